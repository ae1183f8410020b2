//! Joins the components of a graph under constraints, with as few changes to the start graph as it can find.

use std::collections::HashSet;

use rand::Rng;
use rand::seq::SliceRandom;

use super::graph::Cabling;
use super::mover::rotated;
use super::rewiring::{Edge, Rewiring};
use super::wander::wander;
use crate::graph::partition::Partition;
use crate::problem::constraints::Adjacency;
use crate::support::halt::{Halt, Halted};

/// Joining gives up after this many rounds without progress, or once they have gone through this many edges and
/// pairs of nodes.
const MOST_IDLE_ROUNDS: usize = 200;
const MOST_IDLE_EDGES: usize = 1_000_000;
const FEWEST_IDLE_ROUNDS: usize = 8;
/// A round looks at about this many pairs for each part.
const PAIRS_PER_PART: usize = 256;
/// Under a limit on cost, a part is joined only to nodes that are this near on a line of the vicinity.
const NEAR: usize = 16;

/// How the rounds without progress are counted.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Idling {
    /// Where there is another way to a connected graph.
    InAll,
    InARow,
}

/// Returns whether the graph is connected now. It must have no symmetry.
pub fn join(
    cabling: &mut Cabling,
    idling: Idling,
    rng: &mut impl Rng,
    halt: &Halt,
) -> Result<bool, Halted> {
    let problem = cabling.rules().problem();
    let mut fewest = usize::MAX;
    let mut idle_rounds = 0;
    loop {
        halt.check()?;
        let count = cabling.components().count();
        if count < fewest && idling == Idling::InARow {
            idle_rounds = 0;
        }
        fewest = fewest.min(count);
        let patience =
            MOST_IDLE_EDGES / (problem.edges() + (count - 1) * problem.order().min(PAIRS_PER_PART));
        if count == 1 || idle_rounds > patience.clamp(FEWEST_IDLE_ROUNDS, MOST_IDLE_ROUNDS) {
            return Ok(count == 1);
        }
        let mut round = Round::new(cabling, rng);
        round.join_parts(rng);
        if round.parts.count() == count {
            idle_rounds += 1;
            wander(cabling, rng);
        }
    }
}

/// A port for a new edge.
#[derive(Clone, Copy)]
struct Port {
    /// The edge that has to make way.
    cut: Option<Edge>,
    /// 1 if it takes a cable of the start graph away.
    changes: usize,
}

/// With a random spanning forest, whose edges hold the parts together while any others are removed.
struct Round<'a> {
    cabling: &'a mut Cabling,
    parts: Partition,
    forest: HashSet<Edge>,
    nodes: Vec<u32>,
}

impl<'a> Round<'a> {
    fn new(cabling: &'a mut Cabling, rng: &mut impl Rng) -> Self {
        let mut edges: Vec<Edge> = cabling.edges().collect();
        edges.shuffle(rng);
        // The dearest edges go into the forest first, which leaves the cheapest to spare.
        edges.sort_by_cached_key(|&(u, v)| {
            (
                cabling.may_remove(u, v),
                !cabling.rules().terms().is_original(u, v),
            )
        });
        let mut parts = Partition::of(cabling.nodes().len(), []);
        edges.retain(|&(u, v)| parts.join(u, v));
        let mut nodes: Vec<u32> = cabling.nodes().collect();
        nodes.shuffle(rng);
        Self {
            cabling,
            parts,
            forest: edges.into_iter().collect(),
            nodes,
        }
    }

    /// The cheapest joins first. Where changes are scarce, a round pays for one, since that frees ports for others.
    fn join_parts(&mut self, rng: &mut impl Rng) {
        let mut strays = self.parts.outside_largest();
        strays.shuffle(rng);
        let largest = self.parts.largest();
        let count = self.parts.count();
        let is_scarce = !self.cabling.has_changes_left(2 * count);
        for waste in 0..=2 {
            for &node in &strays {
                if is_scarce && waste > 0 && self.parts.count() < count {
                    return;
                } else if self.parts.find(node) != self.parts.find(largest) {
                    self.join_at(node, waste, rng);
                }
            }
        }
    }

    fn join_at(&mut self, node: u32, waste: usize, rng: &mut impl Rng) {
        if self
            .port(node, node)
            .is_none_or(|port| port.changes > waste)
        {
            return;
        }
        let rules = self.cabling.rules().clone();
        let nodes = std::mem::take(&mut self.nodes);
        let candidates: Box<dyn Iterator<Item = u32>> = match rules.reach() {
            _ if rules.limits_cost()
                && let Some(vicinity) = rules.vicinity() =>
            {
                Box::new(vicinity.around(node, NEAR))
            }
            Some(reach) => Box::new(rotated(reach.partners(node), rng).chain(reach.around(node))),
            None => Box::new(rotated(&nodes, rng)),
        };
        for other in candidates {
            if self.parts.find(other) == self.parts.find(node)
                || !self.cabling.may_add(node, other)
                || !self.cabling.leads_on(node, other)
            {
                continue;
            }
            if let (Some(own), Some(far)) = (self.port(node, other), self.port(other, node))
                && own.changes + far.changes <= waste
                && self.link((node, other), [own.cut, far.cut])
            {
                self.parts.join(node, other);
                self.forest.insert(ordered(node, other));
                break;
            }
        }
        self.nodes = nodes;
    }

    /// The cheapest port at `node` that splits no part. It prefers to free a node that `partner` can link to as well.
    fn port(&self, node: u32, partner: u32) -> Option<Port> {
        if self.cabling.has_free_port(node) {
            let changes = usize::from(self.cabling.idle_ports(node) == 0);
            return Some(Port { cut: None, changes });
        }
        let changes = |other: u32| {
            self.cabling
                .rules()
                .terms()
                .changes_without(node, other)
                .min(1)
        };
        let spare =
            (self.removable(node)).filter(|&other| !self.forest.contains(&ordered(node, other)));
        let other =
            spare.min_by_key(|&other| (changes(other), !self.cabling.may_add(other, partner)))?;
        Some(Port {
            cut: Some((node, other)),
            changes: changes(other),
        })
    }

    fn removable(&self, node: u32) -> impl Iterator<Item = u32> + '_ {
        let others = self.cabling.neighbours(node).iter().copied();
        others.filter(move |&other| self.cabling.may_remove(node, other))
    }

    fn link(&mut self, (u, v): Edge, cuts: [Option<Edge>; 2]) -> bool {
        let mut rewiring = Rewiring::adding(u, v);
        rewiring.removed.extend(cuts.into_iter().flatten());
        self.cabling.apply(&rewiring).is_some()
    }
}

fn ordered(u: u32, v: u32) -> Edge {
    (u.min(v), u.max(v))
}
