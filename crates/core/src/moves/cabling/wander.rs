//! Lets free ports wander through a graph in pieces, until two of different pieces meet.
//!
//! A step forces an edge in at a node, and so pushes another out, whose far end takes the next step. On a path this is
//! Pósa's rotation, and between pieces it is an augmenting path.

use rand::seq::{IndexedRandom, IteratorRandom};
use rand::{Rng, RngExt};

use super::graph::Cabling;
use super::rewiring::{Edge, Rewiring};
use crate::graph::probe::Probe;
use crate::problem::constraints::Adjacency;

/// The searches for pieces follow each link about this many times at most.
const WORK_PER_LINK: usize = 20;
/// A piece without a free port may break in two to get one, in one of this many tries.
const TRIES_PER_BREAK: u32 = 4;

/// Ends when two pieces have joined, or after a step for each node.
pub fn wander(cabling: &mut Cabling, rng: &mut impl Rng) {
    let order = cabling.nodes().len();
    let strays = cabling.components().outside_largest();
    let open = Vec::from_iter(cabling.nodes().filter(|&node| cabling.has_free_port(node)));
    let mut probe = Probe::new(order);
    let most_work = WORK_PER_LINK * 2 * cabling.rules().problem().edges();
    let mut here = *[&open, &strays][usize::from(open.is_empty() || rng.random_ratio(1, 3))]
        .choose(rng)
        .expect("there are strays");
    for _ in 0..order {
        match step(cabling, here, &mut probe, rng) {
            Some(Outcome::Joined) => return,
            Some(Outcome::Freed(node)) => here = node,
            None => {}
        }
        if probe.work > most_work {
            return;
        }
    }
}

enum Outcome {
    Joined,
    Freed(u32),
}

/// `None` if nothing has changed.
fn step(
    cabling: &mut Cabling,
    here: u32,
    probe: &mut Probe,
    rng: &mut impl Rng,
) -> Option<Outcome> {
    let rules = cabling.rules();
    let other = match rules.reach() {
        Some(reach) => *reach.partners(here).choose(rng)?,
        None => rng.random_range(cabling.nodes()),
    };
    if !cabling.may_add(here, other) || !cabling.leads_on(here, other) {
        return None;
    }
    let is_full = !cabling.has_free_port(here);
    let mut rewiring = Rewiring::adding(here, other);
    for end in [here, other] {
        if !cabling.has_free_port(end) {
            rewiring.removed.push(cut(cabling, end, rng)?);
        }
    }
    let joins = usize::from(!probe.connects(cabling.links(), here, other));
    let edit = cabling.apply(&rewiring)?;
    let cuts = rewiring.removed.iter();
    let breaks = (cuts.filter(|&&(u, v)| !probe.connects(cabling.links(), u, v))).count();
    let may_break = is_full && rng.random_ratio(1, TRIES_PER_BREAK);
    let freed = rewiring.removed.choose(rng).map(|&(_, far)| far);
    if breaks < joins {
        Some(Outcome::Joined)
    } else if freed.is_some() && breaks <= joins + usize::from(may_break) {
        freed.map(Outcome::Freed)
    } else {
        cabling.undo(&edit);
        None
    }
}

/// An edge at `node` that may go, and mostly one that is no change.
fn cut(cabling: &Cabling, node: u32, rng: &mut impl Rng) -> Option<Edge> {
    let edges = cabling.neighbours(node).iter().map(|&other| (node, other));
    let removable = edges.filter(|&(u, v)| cabling.may_remove(u, v));
    let is_new = |&(u, v): &Edge| !cabling.rules().terms().is_original(u, v);
    let new = removable.clone().filter(is_new).choose(rng);
    (new.filter(|_| rng.random_ratio(3, 4))).or_else(|| removable.choose(rng))
}
