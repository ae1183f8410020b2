//! The full orbits of Z_s ⋊ Z_t, by formula: the node (u, w) has the place u in the row w.

use rand::seq::IndexedRandom;
use rand::{Rng, RngExt};

use super::orbits::{Orbits, Place, Widths};
use crate::algebra::group::{Element, Group};
use crate::algebra::integers::{divisors, gcd};
use crate::algebra::metacyclic::{Metacyclic, MetacyclicGroup};

pub struct Twisted {
    group: MetacyclicGroup,
    /// k, k², …: one for each further edge of a bundle.
    multipliers: Vec<u32>,
    /// Each m below s for which Z_m ⋊ Z_t is a quotient.
    moduli: Vec<u32>,
}

impl Twisted {
    pub fn new(numbers: Metacyclic) -> Self {
        let mut moduli = divisors(numbers.s);
        moduli.pop();
        Self {
            group: MetacyclicGroup::new(numbers),
            multipliers: numbers.powers_of(numbers.k).skip(1).collect(),
            moduli,
        }
    }

    fn random_involution(&self, rng: &mut dyn Rng) -> Option<Element> {
        let Metacyclic { s, t, .. } = self.group.numbers;
        // (p, t/2) squares to the identity when (1 + r^(t/2))·p ≡ 0. The only other involution is (s/2, 0).
        let halfway = (1 - t % 2) * gcd(1 + self.group.twists[t as usize / 2], s);
        let count = halfway + 1 - s % 2;
        (count > 0).then(|| match rng.random_range(0..count) {
            index if index < halfway => t / 2 * s + index * (s / halfway),
            _ => s / 2,
        })
    }
}

impl Orbits for Twisted {
    fn group(&self) -> &dyn Group {
        &self.group
    }

    fn row_length(&self) -> u32 {
        self.group.numbers.s
    }

    fn node(&self, _: usize, x: Element) -> u32 {
        x
    }

    fn element(&self, _: usize, node: u32) -> Element {
        node
    }

    fn links(&self, _: [usize; 2], voltage: Element, links: &mut Vec<Element>) {
        links.push(voltage);
        for &k in &self.multipliers {
            let p = voltage % self.row_length();
            links.push(voltage - p + self.group.numbers.times(k, p));
        }
    }

    fn hops(&self, _: [usize; 2], link: Element, hops: &mut Vec<Place>) {
        let Metacyclic { s, t, .. } = self.group.numbers;
        let (p, q) = (link % s, link / s);
        // With p/s as a binary fraction, each rʷp mod s needs no division.
        let fraction = (u64::from(p) << 32) / u64::from(s);
        hops.extend((q..q + t).zip(&self.group.twists).map(|(w, &twist)| {
            let quotient = ((u64::from(twist) * fraction) >> 32) as u32;
            let u = twist.wrapping_mul(p).wrapping_sub(quotient.wrapping_mul(s));
            (w.min(w.wrapping_sub(t)), u.min(u.wrapping_sub(s)))
        }));
    }

    fn random_voltage(
        &self,
        _: [usize; 2],
        is_folded: bool,
        fits: &dyn Fn(Widths) -> bool,
        rng: &mut dyn Rng,
    ) -> Option<(Element, Widths)> {
        let widths = [1 + self.multipliers.len() as u32; 2];
        let voltage = match is_folded {
            true => self.random_involution(rng)?,
            false => self.group.random(rng),
        };
        fits(widths).then_some((voltage, widths))
    }

    fn random_congruent(&self, voltage: Element, rng: &mut dyn Rng) -> Option<Element> {
        let modulus = self.moduli.choose(rng)?;
        let multiple = modulus * rng.random_range(1..self.row_length() / modulus);
        Some(self.group.product(multiple, voltage))
    }
}
