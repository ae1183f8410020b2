//! The group Z_s ⋊ Z_t, with (u, w)·(p, q) = (u + rʷp, w + q).

use rand::{Rng, RngExt};
use serde::{Deserialize, Serialize};

/// Past this, trying every r is slow, and too little of the order is left for t to be of use.
pub const MAX_TWISTED_S: u32 = 16_384;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Group {
    pub(super) s: u32,
    pub(super) t: u32,
    pub(super) r: u32,
    /// With each voltage (p, q), a lift also has (kp, q), (k²p, q) and so on, on parallel edges. That makes
    /// p ↦ kp a further symmetry, and leaves fewer voltages to find. It is 1 for none.
    pub(super) k: u32,
}

/// (p, q), with p in Z_s and q in Z_t.
pub type Element = (u32, u32);

pub(super) fn gcd(x: u32, y: u32) -> u32 {
    if y == 0 { x } else { gcd(y, x % y) }
}

pub fn divisors(number: u32) -> Vec<u32> {
    let small = (1..=number.isqrt()).filter(|&factor| number.is_multiple_of(factor));
    let mut all: Vec<u32> = small.flat_map(|factor| [factor, number / factor]).collect();
    all.sort_unstable();
    all.dedup();
    all
}

impl Group {
    /// `None` unless s, t ≥ 1 and r^t ≡ 1 mod s.
    pub fn new(s: u32, t: u32, r: u32) -> Option<Self> {
        let group = Self {
            s,
            t,
            r: r.checked_rem(s)?,
            k: 1,
        };
        (t > 0 && group.power(t) == 1 % s).then_some(group)
    }

    pub fn order(self) -> usize {
        self.s as usize * self.t as usize
    }

    /// The bits in one rotation.
    pub fn s(self) -> u32 {
        self.s
    }

    /// The multiplicative order of r, which is the index of the abelian subgroup around Z_s.
    pub fn twist(self) -> u32 {
        self.powers_of(self.r).count() as u32
    }

    /// 1, k, k², …: one for each edge of a bundle.
    pub fn multipliers(self) -> impl Iterator<Item = u32> {
        self.powers_of(self.k)
    }

    /// The same group with a multiplier whose powers make bundles of `size` edges, if there is one.
    pub fn bundled(self, size: usize) -> Option<Self> {
        let units = (2..self.s.min(MAX_TWISTED_S))
            .filter(|&k| Self { r: k, ..self }.power(size as u32) == 1);
        // Where k fixes p, a bundle would fall together into one edge.
        let fixed = |&k: &u32| {
            self.powers_of(k)
                .skip(1)
                .map(|power| gcd(power - 1, self.s))
                .max()
        };
        units
            .filter(|&k| self.powers_of(k).count() == size)
            .min_by_key(fixed)
            .filter(|k| fixed(k) <= Some(self.s / 8))
            .map(|k| Self { k, ..self })
    }

    fn powers_of(self, unit: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(1), move |&power| {
            Some(self.times(power, unit)).filter(|&next| next > 1)
        })
    }

    /// The number of elements that commute with all others.
    pub fn centre(self) -> u32 {
        gcd(self.r + self.s - 1, self.s) * (self.t / self.twist())
    }

    #[inline]
    pub(super) fn times(self, x: u32, y: u32) -> u32 {
        (u64::from(x) * u64::from(y) % u64::from(self.s)) as u32
    }

    /// r^exponent mod s.
    pub(super) fn power(self, mut exponent: u32) -> u32 {
        let (mut result, mut square) = (1 % self.s, self.r);
        while exponent > 0 {
            if exponent % 2 == 1 {
                result = self.times(result, square);
            }
            (square, exponent) = (self.times(square, square), exponent / 2);
        }
        result
    }

    pub(super) fn product(self, (u, w): Element, (p, q): Element) -> Element {
        (
            (u + self.times(self.power(w), p)) % self.s,
            (w + q) % self.t,
        )
    }

    pub(super) fn inverse(self, (p, q): Element) -> Element {
        let back = (self.t - q) % self.t;
        ((self.s - self.times(self.power(back), p)) % self.s, back)
    }

    pub(super) fn random(self, rng: &mut impl Rng) -> Element {
        (rng.random_range(0..self.s), rng.random_range(0..self.t))
    }

    /// Each m below s for which Z_m ⋊ Z_t is a quotient.
    pub fn moduli(self) -> Vec<u32> {
        let mut moduli = divisors(self.s);
        moduli.pop();
        moduli
    }

    /// Another element with the same image in the quotient for one of the [`moduli`](Self::moduli).
    pub(super) fn random_congruent(
        self,
        (p, q): Element,
        modulus: u32,
        rng: &mut impl Rng,
    ) -> Element {
        (
            (p + modulus * rng.random_range(1..self.s / modulus)) % self.s,
            q,
        )
    }

    /// An element of order 2. The group's order must be even.
    pub(super) fn random_involution(self, rng: &mut impl Rng) -> Element {
        // (p, t/2) squares to the identity when (1 + r^(t/2))·p ≡ 0. The only other involution is (s/2, 0).
        let halfway = if self.t.is_multiple_of(2) {
            gcd(1 + self.power(self.t / 2), self.s)
        } else {
            0
        };
        match rng.random_range(0..halfway + u32::from(self.s.is_multiple_of(2))) {
            index if index < halfway => (index * (self.s / halfway), self.t / 2),
            _ => (self.s / 2, 0),
        }
    }
}

impl std::fmt::Display for Group {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { s, t, r, k } = self;
        match (t, k) {
            (1, 1) => write!(formatter, "Z_{s}"),
            (1, _) => write!(formatter, "Z_{s} (multiplier {k})"),
            (_, 1) => write!(formatter, "Z_{s} ⋊ Z_{t} (r = {r})"),
            _ => write!(formatter, "Z_{s} ⋊ Z_{t} (r = {r}, multiplier {k})"),
        }
    }
}
