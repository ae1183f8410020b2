//! What a lift needs of a finite group.

use rand::{Rng, RngExt};

/// The number of an element. The identity is 0.
pub type Element = u32;

pub trait Group: Send + Sync {
    fn order(&self) -> usize;

    fn product(&self, x: Element, y: Element) -> Element;

    /// Turns each x into x·y.
    fn multiply_all(&self, all: &mut [Element], y: Element) {
        all.iter_mut().for_each(|x| *x = self.product(*x, y));
    }

    fn inverse(&self, x: Element) -> Element;

    fn random(&self, rng: &mut dyn Rng) -> Element {
        rng.random_range(0..self.order() as Element)
    }

    /// The identity, x, x² and so on.
    fn powers(&self, x: Element) -> Vec<Element> {
        let next = |&power: &Element| Some(self.product(power, x)).filter(|&next| next != 0);
        std::iter::successors(Some(0), next).collect()
    }
}
