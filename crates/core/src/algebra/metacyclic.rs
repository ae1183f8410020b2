//! The groups Z_s ⋊ Z_t, with (u, w)·(p, q) = (u + rʷp, w + q), and the list of those that divide an order.

use serde::{Deserialize, Serialize};

use super::group::{Element, Group};
use super::integers::{divisors, gcd, power, prime_powers, roots_of_unity};

/// Past this, too little of the order is left for t to be of use.
const MOST_TWISTED_S: u32 = 16_384;

/// The numbers that name one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Metacyclic {
    pub s: u32,
    pub t: u32,
    pub r: u32,
    /// With each voltage (p, q), a lift also has (kp, q), (k²p, q) and so on, on parallel edges. That makes
    /// p ↦ kp a further symmetry, and leaves fewer voltages to find. It is 1 for none.
    pub k: u32,
}

impl Metacyclic {
    /// `None` unless s, t ≥ 1 and r^t ≡ 1 mod s.
    pub fn new(s: u32, t: u32, r: u32) -> Option<Self> {
        let r = r.checked_rem(s)?;
        let group = Self { s, t, r, k: 1 };
        (t > 0 && power(r, t, s) == 1 % s).then_some(group)
    }

    pub fn order(self) -> usize {
        self.s as usize * self.t as usize
    }

    /// The multiplicative order of r, which is the index of the abelian subgroup around Z_s.
    pub fn twist(self) -> u32 {
        self.powers_of(self.r).count() as u32
    }

    /// The number of elements that commute with all others.
    pub fn centre(self) -> u32 {
        gcd(self.r + self.s - 1, self.s) * (self.t / self.twist())
    }

    /// The same group with a multiplier whose powers make bundles of `size` edges, if there is one.
    pub fn bundled(self, size: u32) -> Option<Self> {
        // Where k fixes p, a bundle would fall together into one edge.
        let fixed = |&k: &u32| {
            let powers = self.powers_of(k).skip(1);
            powers.map(|power| gcd(power - 1, self.s)).max()
        };
        roots_of_unity(size, self.s)
            .into_iter()
            .filter(|&k| self.powers_of(k).count() == size as usize)
            .min_by_key(fixed)
            .filter(|k| fixed(k) <= Some(self.s / 8))
            .map(|k| Self { k, ..self })
    }

    /// 1, the unit, its square and so on, modulo s.
    pub fn powers_of(self, unit: u32) -> impl Iterator<Item = u32> {
        let next = move |&power: &u32| Some(self.times(power, unit)).filter(|&next| next > 1);
        std::iter::successors(Some(1), next)
    }

    #[inline]
    pub fn times(self, x: u32, y: u32) -> u32 {
        (u64::from(x) * u64::from(y) % u64::from(self.s)) as u32
    }

    /// The number of conjugacy classes. The fewer there are, the more rarely two elements commute.
    pub fn classes(self) -> usize {
        // The pairs (w, q) that generate the subgroup of index `step` in Z_t, each with its share of commuting (u, p).
        let pairs = |step: u32| {
            let primes = prime_powers(self.t / step).into_iter();
            let generating: usize = primes
                .map(|(p, part)| (part as usize).pow(2) - (part as usize / p as usize).pow(2))
                .product();
            generating * gcd(power(self.r, step, self.s) + self.s - 1, self.s) as usize
        };
        divisors(self.t).into_iter().map(pairs).sum::<usize>() / self.t as usize
    }

    /// The cyclic groups and the non-abelian Z_s ⋊ Z_t whose order divides `order`, without the obvious repeats.
    pub fn dividing(order: usize) -> Vec<Self> {
        let (order, mut groups) = (order as u32, Vec::new());
        for s in divisors(order).into_iter().skip(1) {
            groups.extend(Self::new(s, 1, 1));
            if s > MOST_TWISTED_S || s == order {
                continue;
            }
            let (lengths, mut seen) = (divisors(order / s), vec![false; s as usize]);
            for r in roots_of_unity(order / s, s).into_iter().skip(1) {
                if seen[r as usize] {
                    continue;
                }
                // Every generator of ⟨r⟩ gives the same group.
                let widest = Self {
                    s,
                    t: order / s,
                    r,
                    k: 1,
                };
                let twist = widest.twist();
                for (exponent, power) in (0..).zip(widest.powers_of(r)) {
                    seen[power as usize] |= gcd(exponent, twist) == 1;
                }
                // A factor of t that is prime to the rest is central, and is listed as a factor of s instead.
                let is_tight = |t: u32| {
                    divisors(t)[1..]
                        .iter()
                        .all(|&part| gcd(part, twist * s) > 1)
                };
                let fits = |&&t: &&u32| t.is_multiple_of(twist) && is_tight(t);
                groups.extend(lengths.iter().filter(fits).map(|&t| Self { t, ..widest }));
            }
        }
        groups
    }
}

impl std::fmt::Display for Metacyclic {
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

/// One that is ready to multiply. The element (p, q) has the number q·s + p.
pub struct MetacyclicGroup {
    pub numbers: Metacyclic,
    /// rʷ for each w.
    pub twists: Vec<u32>,
}

impl MetacyclicGroup {
    pub fn new(numbers: Metacyclic) -> Self {
        let period: Vec<u32> = numbers.powers_of(numbers.r).collect();
        let twists = period.repeat(numbers.t as usize / period.len());
        Self { numbers, twists }
    }
}

impl Group for MetacyclicGroup {
    fn order(&self) -> usize {
        self.numbers.order()
    }

    fn product(&self, x: Element, y: Element) -> Element {
        let Metacyclic { s, t, .. } = self.numbers;
        let u = x % s + self.numbers.times(self.twists[(x / s) as usize], y % s);
        let w = x / s + y / s;
        w.min(w.wrapping_sub(t)) * s + u.min(u.wrapping_sub(s))
    }

    fn inverse(&self, x: Element) -> Element {
        let Metacyclic { s, t, .. } = self.numbers;
        self.product((t - x / s) % t * s, (s - x % s) % s)
    }
}
