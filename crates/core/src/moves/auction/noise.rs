//! The heat of an auction: a random amount on the cost of every edge, the same on whichever thread it is drawn.

use crate::moves::bidding::UNIT;

const QUANTILES: usize = 1024;
/// Far above any cost, and far below an overflow.
const HOTTEST: f64 = 1000.0;

/// With logistic noise of scale T, an edge on its own is cheaper than none with the odds exp(−cost / T).
pub struct Noise {
    quantiles: [i32; QUANTILES],
    salt: u64,
}

impl Noise {
    pub fn new(temperature: f64, salt: u64) -> Self {
        let scale = temperature.min(HOTTEST) * f64::from(UNIT);
        let quantile = |index: usize| {
            let below = (index as f64 + 0.5) / QUANTILES as f64;
            (scale * (below / (1.0 - below)).ln()).round() as i32
        };
        Self {
            quantiles: std::array::from_fn(quantile),
            salt,
        }
    }

    /// Random bits for an unordered pair.
    #[inline(always)]
    pub fn bits(&self, u: u16, v: u16) -> u32 {
        let pair = u64::from(u.min(v)) << 16 | u64::from(u.max(v));
        let mixed = (pair ^ self.salt).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        ((mixed ^ mixed >> 32).wrapping_mul(0xD6E8_FEB8_6659_FD93) >> 32) as u32
    }

    /// The cost of the edge uv, which wastes so many pairs.
    #[inline(always)]
    pub fn cost(&self, u: u16, v: u16, waste: i32) -> i32 {
        UNIT * waste + self.quantiles[self.bits(u, v) as usize % QUANTILES]
    }
}
