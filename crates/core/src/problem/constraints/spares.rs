//! Cables that run beside another between the same two nodes. They shorten no path, but each holds a port.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// Each spare from both of its ends, in ascending order.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Spares(Vec<(u32, u32)>);

impl FromIterator<(u32, u32)> for Spares {
    fn from_iter<I: IntoIterator<Item = (u32, u32)>>(spares: I) -> Self {
        let mut arcs = Vec::from_iter(spares.into_iter().flat_map(|(u, v)| [(u, v), (v, u)]));
        arcs.sort_unstable();
        Self(arcs)
    }
}

impl Spares {
    /// All of `cables` but one between each two nodes.
    pub fn among(cables: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let mut pairs = Vec::from_iter(cables.into_iter().map(|(u, v)| (u.min(v), u.max(v))));
        pairs.sort_unstable();
        let repeats = pairs.windows(2).filter(|pair| pair[0] == pair[1]);
        repeats.map(|pair| pair[0]).collect()
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Each once, with its lower end first.
    pub fn iter(&self) -> impl Iterator<Item = (u32, u32)> + '_ {
        self.0.iter().copied().filter(|(u, v)| u < v)
    }

    /// Those at `node`, which is their first end.
    #[inline]
    pub fn at(&self, node: u32) -> &[(u32, u32)] {
        let from = &self.0[self.0.partition_point(|arc| arc.0 < node)..];
        &from[..from.partition_point(|arc| arc.0 == node)]
    }

    #[inline]
    pub fn between(&self, u: u32, v: u32) -> usize {
        self.at(u).iter().filter(|arc| arc.1 == v).count()
    }

    /// These, less one for each of `others`.
    pub fn without(&self, others: &Self) -> Self {
        let alike = self.0.chunk_by(|left, right| left == right);
        let rest = alike.flat_map(|arcs| arcs.iter().skip(others.between(arcs[0].0, arcs[0].1)));
        Self(rest.copied().collect())
    }

    /// The spares that must make way for the links of a graph. Any other stays as long as its link does.
    ///
    /// `nodes` must include all that would have more cables than ports.
    pub fn making_way(
        &self,
        nodes: impl Iterator<Item = u32>,
        free_ports: impl Fn(u32) -> isize,
        is_linked: impl Fn(u32, u32) -> bool,
    ) -> Vec<(u32, u32)> {
        let standing = |node| (self.at(node).iter().copied()).filter(|&(u, v)| is_linked(u, v));
        let mut excess: BTreeMap<u32, isize> = nodes
            .map(|node| (node, standing(node).count() as isize - free_ports(node)))
            .filter(|&(_, excess)| excess > 0)
            .collect();
        let mut candidates: Vec<_> = (excess.keys().flat_map(|&node| standing(node)))
            .filter(|(u, v)| u < v || !excess.contains_key(v))
            .collect();
        let mut pulled = Vec::new();
        // A spare between two overfull nodes relieves both, so those go first.
        for relieved in [2, 1] {
            pulled.extend(candidates.extract_if(.., |&mut (u, v)| {
                let is_overfull = |end: &u32| excess.get(end).is_some_and(|&excess| excess > 0);
                let goes = [u, v].into_iter().filter(is_overfull).count() >= relieved;
                for end in [u, v].into_iter().filter(|_| goes) {
                    excess.entry(end).and_modify(|excess| *excess -= 1);
                }
                goes
            }));
        }
        pulled
    }
}
