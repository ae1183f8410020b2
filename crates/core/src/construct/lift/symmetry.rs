//! A group with the sizes of its orbits, and the ways in which those add up to an order.

use std::sync::Arc;

use rand::{Rng, RngExt};
use serde::{Deserialize, Serialize};

use super::cosets::Cosets;
use super::orbits::Orbits;
use super::twisted::Twisted;
use crate::algebra::catalogue::{GroupSpec, groups_dividing};
use crate::algebra::group::{Element, Group};
use crate::algebra::integers::gcd;
use crate::algebra::metacyclic::MetacyclicGroup;
use crate::algebra::table::Table;

/// With more, rows as short as those of the small groups are slow to search.
const MOST_ORBITS: usize = 16;
/// The orders that a stabiliser may have.
const STABILISERS: [usize; 2] = [2, 3];

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Symmetry {
    pub group: Arc<GroupSpec>,
    /// The first orbits, which have a node for each element.
    pub full_orbits: usize,
    /// For each further orbit, the order of its stabiliser.
    pub stabilisers: Vec<usize>,
}

impl Symmetry {
    /// With full orbits alone. The group's order must divide `order`.
    pub fn free(group: GroupSpec, order: usize) -> Self {
        Self {
            full_orbits: order / group.order(),
            group: group.into(),
            stabilisers: Vec::new(),
        }
    }

    pub fn orbits(&self) -> usize {
        self.full_orbits + self.stabilisers.len()
    }

    /// The nodes of each orbit.
    pub fn sizes(&self) -> impl Iterator<Item = usize> {
        let full = std::iter::repeat_n(self.group.order(), self.full_orbits);
        full.chain(
            self.stabilisers
                .iter()
                .map(|order| self.group.order() / order),
        )
    }

    /// Of the graph.
    pub fn order(&self) -> usize {
        self.sizes().sum()
    }

    /// The fewest equal runs of nodes of which each lies in one orbit. A node of each stands for all in a score.
    pub fn runs(&self) -> usize {
        self.order() / self.sizes().fold(0, |run, size| gcd(run, size as u32)) as usize
    }

    /// `choose` gives the generators of each short orbit's stabiliser, which are returned too.
    pub(super) fn build(
        &self,
        choose: impl FnOnce(&dyn Group) -> Vec<Vec<Element>>,
    ) -> (Box<dyn Orbits>, Vec<Vec<Element>>) {
        let group: Box<dyn Group> = match self.group.as_ref() {
            GroupSpec::Metacyclic(numbers) if self.stabilisers.is_empty() => {
                return (Box::new(Twisted::new(*numbers)), Vec::new());
            }
            GroupSpec::Metacyclic(numbers) => Box::new(MetacyclicGroup::new(*numbers)),
            GroupSpec::Product(factors) => Box::new(Table::new(factors)),
        };
        let generators = choose(group.as_ref());
        let mut stabilisers = vec![vec![0]; self.full_orbits];
        stabilisers.extend(generators.iter().map(|own| group.powers(own[0])));
        (Box::new(Cosets::new(group, &stabilisers)), generators)
    }

    /// The generators of the stabiliser of each short orbit.
    pub(super) fn random_stabilisers(
        &self,
        group: &dyn Group,
        rng: &mut impl Rng,
    ) -> Vec<Vec<Element>> {
        let Some(&order) = self.stabilisers.first() else {
            return Vec::new();
        };
        // A prime that divides a group's order is that of an element.
        loop {
            let powers = group.powers(group.random(rng));
            if powers.len().is_multiple_of(order) {
                let generator = powers[powers.len() / order * rng.random_range(1..order)];
                return vec![vec![generator]; self.stabilisers.len()];
            }
        }
    }
}

impl std::fmt::Display for Symmetry {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (group, orbits) = (&self.group, self.orbits());
        if self.stabilisers.is_empty() {
            return match orbits {
                1 => write!(formatter, "a Cayley graph of {group}"),
                _ => write!(
                    formatter,
                    "a lift of a voltage graph on {orbits} nodes over {group}"
                ),
            };
        }
        let sizes: Vec<usize> = self.sizes().collect();
        let words = |alike: &[usize]| match alike.len() {
            1 => format!("1 orbit of {} nodes", alike[0]),
            count => format!("{count} orbits of {} nodes", alike[0]),
        };
        let orbits = Vec::from_iter(sizes.chunk_by(usize::eq).map(words)).join(" and ");
        write!(formatter, "a graph on which {group} acts with {orbits}")
    }
}

/// Those of the small groups, but for the metacyclic groups with full orbits alone. See [`groups_dividing`] for `draws`.
pub fn symmetries(order: usize, draws: usize, rng: &mut impl Rng) -> Vec<Symmetry> {
    let short = STABILISERS.map(|size| (1..=size).map(move |count| vec![size; count]));
    let choices = Vec::from_iter([Vec::new()].into_iter().chain(short.into_iter().flatten()));
    let mut all = Vec::new();
    for group in groups_dividing(order * STABILISERS.iter().product::<usize>(), draws, rng) {
        let (size, has_own_list) = (group.order(), group.is_metacyclic());
        let group = Arc::new(group);
        for stabilisers in &choices[usize::from(has_own_list)..] {
            let in_short: usize = stabilisers.iter().map(|stabiliser| size / stabiliser).sum();
            let symmetry = Symmetry {
                group: group.clone(),
                full_orbits: order.saturating_sub(in_short) / size,
                stabilisers: stabilisers.clone(),
            };
            let divides = stabilisers.iter().all(|&part| size.is_multiple_of(part));
            if divides && symmetry.orbits() <= MOST_ORBITS && symmetry.order() == order {
                all.push(symmetry);
            }
        }
    }
    all
}
