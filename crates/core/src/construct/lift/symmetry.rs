//! A group with the sizes of its orbits.

use std::sync::Arc;

use rand::{Rng, RngExt};
use serde::{Deserialize, Serialize};

use super::cosets::Cosets;
use super::orbits::Orbits;
use super::twisted::Twisted;
use crate::algebra::group::{Element, Group};
use crate::algebra::integers::gcd;
use crate::algebra::spec::GroupSpec;
use crate::algebra::subgroups::Subgroup;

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

    /// Whether its orbits are looked up in tables, and not worked out by formula.
    pub fn has_tables(&self) -> bool {
        !matches!(*self.group, GroupSpec::Metacyclic(_)) || !self.stabilisers.is_empty()
    }

    /// Whether one has more than three elements.
    pub fn has_large_stabiliser(&self) -> bool {
        self.stabilisers.iter().any(|&order| order > 3)
    }

    /// About how many orbits of edges a graph of this degree has, where a bundle counts as one.
    pub fn edge_orbits(&self, degree: usize) -> f64 {
        let bundle = match *self.group {
            GroupSpec::Metacyclic(group) => group.powers_of(group.k).count(),
            GroupSpec::Product(_) => 1,
        };
        (self.order() * degree) as f64 / (2 * self.group.order() * bundle) as f64
    }

    /// `choose` gives the generators of each short orbit's stabiliser, which are returned too.
    pub(super) fn build(
        &self,
        choose: impl FnOnce(&dyn Group) -> Vec<Vec<Element>>,
    ) -> (Box<dyn Orbits>, Vec<Vec<Element>>) {
        if let (GroupSpec::Metacyclic(numbers), []) = (self.group.as_ref(), &self.stabilisers[..]) {
            return (Box::new(Twisted::new(*numbers)), Vec::new());
        }
        let group = self.group.build();
        let generators = choose(group.as_ref());
        let mut stabilisers = vec![vec![0]; self.full_orbits];
        let subgroups = generators
            .iter()
            .filter_map(|own| Subgroup::generated(group.as_ref(), own, usize::MAX));
        stabilisers.extend(subgroups.map(|subgroup| subgroup.elements));
        (Box::new(Cosets::new(group, &stabilisers)), generators)
    }

    /// The generators of one stabiliser of prime order, for each short orbit.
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
