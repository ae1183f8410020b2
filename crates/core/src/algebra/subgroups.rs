//! Subgroups, and a search for the small ones of a group.

use std::collections::HashSet;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::group::{Element, Group};
use super::integers::divisors;

/// So many sets of generators are drawn from the whole group, and then from each subgroup that is found.
const DRAWS: [usize; 2] = [600, 60];
/// So many random elements as good as surely generate a group. If they do not, a class is listed twice.
const CONJUGATORS: usize = 4;

#[derive(Debug, Clone)]
pub struct Subgroup {
    pub generators: Vec<Element>,
    /// In ascending order.
    pub elements: Vec<Element>,
}

impl Subgroup {
    /// `None` if they generate more than `most` elements.
    pub fn generated(group: &dyn Group, generators: &[Element], most: usize) -> Option<Self> {
        let (mut elements, mut visited) = (vec![0], 0);
        let mut is_known = vec![false; group.order()];
        is_known[0] = true;
        while let Some(&x) = elements.get(visited).filter(|_| elements.len() <= most) {
            let products = generators.iter().map(|&g| group.product(x, g));
            elements
                .extend(products.filter(|&y| !std::mem::replace(&mut is_known[y as usize], true)));
            visited += 1;
        }
        (elements.len() <= most).then(|| {
            elements.sort_unstable();
            let generators = generators.to_vec();
            Self {
                generators,
                elements,
            }
        })
    }

    /// One of each conjugacy class of at most `most` elements, the smallest first. A rare class may be missed.
    pub fn classes(group: &dyn Group, most: usize) -> Vec<Self> {
        let mut rng = Pcg64::seed_from_u64(0);
        let conjugators = [(); CONJUGATORS].map(|()| group.random(&mut rng));
        let mut classes = Vec::from_iter(Self::generated(group, &[], most));
        let mut known = HashSet::from([vec![0]]);
        for draw in 0.. {
            // Small subgroups are likelier within one that is known, and among elements of small order.
            let within = match usize::checked_sub(draw, DRAWS[0]) {
                Some(further) if further / DRAWS[1] == classes.len() => break,
                further => further.map(|further| &classes[further / DRAWS[1]]),
            };
            let count = rng.random_range(1..=3);
            let generators = Vec::from_iter((0..count).map(|_| {
                let x = within.and_then(|own| own.elements.choose(&mut rng).copied());
                let powers = group.powers(x.unwrap_or_else(|| group.random(&mut rng)));
                let steps = divisors(powers.len() as u32);
                let step = steps[rng.random_range(0..(steps.len() - 1).max(1))];
                powers[step as usize % powers.len()]
            }));
            let found = Self::generated(group, &generators, most);
            if let Some(new) = found.filter(|found| known.insert(found.elements.clone())) {
                new.add_conjugates(group, &conjugators, &mut known);
                classes.push(new);
            }
        }
        classes.sort_by_key(|class| class.elements.len());
        classes
    }

    fn add_conjugates(&self, group: &dyn Group, by: &[Element], known: &mut HashSet<Vec<Element>>) {
        let mut unvisited = vec![self.elements.clone()];
        while let Some(elements) = unvisited.pop() {
            for &g in by {
                let conjugate = |&x: &Element| group.product(group.product(g, x), group.inverse(g));
                let mut conjugates = Vec::from_iter(elements.iter().map(conjugate));
                conjugates.sort_unstable();
                if known.insert(conjugates.clone()) {
                    unvisited.push(conjugates);
                }
            }
        }
    }
}
