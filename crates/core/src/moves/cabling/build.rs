//! Builds a first graph under constraints: connected, with its ports filled as far as they can be.

use rand::seq::SliceRandom;
use rand::{Rng, RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::graph::{Cabling, Rewiring};
use super::join::join;
use super::mover::{Mover, rotated};
use super::symmetry::GridSymmetry;
use crate::problem::constraints::Adjacency;
use crate::support::halt::{Halt, Halted, to_the_end};
use crate::{Constraints, Graph};

/// The longest edge on offer is taken, give or take this share of the limit. Edges of one length alone would keep
/// a grid's two colours apart.
const LENGTH_NOISE: f64 = 0.35;
/// The tries for a graph with symmetry, and for one whose filled ports leave it connected.
const TRIES: usize = 4;
/// A witness gets as many tries as make this many edges, within these limits.
const WITNESS_EDGES: usize = 20_000;
const WITNESS_TRIES: [usize; 2] = [2, 40];
/// The search for two free ports to use up ends after this many vain walks, and this many more per node.
const VAIN_WALKS: usize = 1000;
const VAIN_WALKS_PER_NODE: usize = 20;

/// A random graph, with the symmetry if it finds one. The constraints must have a [`witness`].
pub fn build(
    constraints: &Constraints,
    symmetry: GridSymmetry,
    rng: &mut impl Rng,
    halt: &Halt,
) -> Result<Cabling, Halted> {
    for _ in (0..TRIES).filter(|_| symmetry != GridSymmetry::None) {
        let mut cabling = Cabling::empty(constraints, symmetry);
        fill(&mut cabling, rng, halt)?;
        augment(&mut cabling, rng, halt)?;
        if cabling.components().count() == 1 {
            return Ok(cabling);
        }
    }
    let connected = match connect(constraints, rng, halt)? {
        Ok(cabling) => cabling,
        Err(_) => witness(constraints, halt)?.expect("the constraints were checked"),
    };
    use_up_ports(connected, rng, halt)
}

/// Like [`Graph::random`], under constraints that have a [`witness`].
pub fn random_graph(constraints: &Constraints, seed: u64) -> Graph {
    let mut rng = Pcg64::seed_from_u64(seed);
    to_the_end(|halt| build(constraints, GridSymmetry::None, &mut rng, halt)).graph()
}

/// A connected graph that shows that the constraints can be met, the same one each time. Or else the nodes left apart.
pub fn witness(
    constraints: &Constraints,
    halt: &Halt,
) -> Result<Result<Cabling, Vec<u32>>, Halted> {
    let [fewest, most] = WITNESS_TRIES;
    let tries = (WITNESS_EDGES / constraints.problem().edges()).clamp(fewest, most);
    let mut rng = Pcg64::seed_from_u64(0);
    let mut least_apart: Vec<u32> = constraints.terms().nodes().collect();
    for _ in 0..tries {
        match connect(constraints, &mut rng, halt)? {
            Ok(cabling) => return Ok(Ok(cabling)),
            Err(apart) => least_apart = std::cmp::min_by_key(least_apart, apart, Vec::len),
        }
    }
    Ok(Err(least_apart))
}

fn connect(
    constraints: &Constraints,
    rng: &mut impl Rng,
    halt: &Halt,
) -> Result<Result<Cabling, Vec<u32>>, Halted> {
    let mut cabling = Cabling::forced(constraints);
    fill(&mut cabling, rng, halt)?;
    Ok(match join(&mut cabling, rng, halt)? {
        true => Ok(cabling),
        false => Err(cabling.components().outside_largest()),
    })
}

fn use_up_ports(
    mut connected: Cabling,
    rng: &mut impl Rng,
    halt: &Halt,
) -> Result<Cabling, Halted> {
    for _ in 0..TRIES {
        let mut fuller = connected.clone();
        augment(&mut fuller, rng, halt)?;
        if join(&mut fuller, rng, halt)? {
            connected = fuller;
            break;
        }
    }
    fill(&mut connected, rng, halt)?;
    Ok(connected)
}

/// Adds edges until none fits. Nodes take turns, so that none is left with nothing.
fn fill(cabling: &mut Cabling, rng: &mut impl Rng, halt: &Halt) -> Result<(), Halted> {
    let mut open: Vec<u32> = cabling.nodes().collect();
    while !open.is_empty() {
        halt.check()?;
        open.retain(|&node| cabling.has_free_port(node));
        open.shuffle(rng);
        let pool = open.clone();
        open.retain(|&node| {
            let partner = partner(cabling, node, &pool, rng);
            partner.is_some_and(|other| cabling.apply(&Rewiring::adding(node, other)).is_some())
        });
    }
    Ok(())
}

fn partner(cabling: &Cabling, node: u32, pool: &[u32], rng: &mut impl Rng) -> Option<u32> {
    if !cabling.has_free_port(node) {
        return None;
    }
    let rules = cabling.rules();
    let terms = rules.terms();
    // Two nodes of one port each would be cut off for good.
    let leads_on = |other| terms.usable_ports(node) + terms.usable_ports(other) > 2;
    let fits = |&other: &u32| {
        cabling.has_free_port(other) && cabling.may_add(node, other) && leads_on(other)
    };
    let Some((reach, limit)) = rules.reach().zip(rules.max_length()) else {
        return rotated(pool, rng).find(fits);
    };
    let merit = |other| terms.length(node, other) / limit + LENGTH_NOISE * rng.random::<f64>();
    let fitting = reach.partners(node).iter().copied().filter(fits);
    let merits = fitting.clone().map(merit);
    let best = fitting
        .zip(merits)
        .max_by(|left, right| left.1.total_cmp(&right.1));
    best.map(|(other, _)| other)
}

/// Uses up free ports that no single edge can join, by walks that move other edges aside.
fn augment(cabling: &mut Cabling, rng: &mut impl Rng, halt: &Halt) -> Result<(), Halted> {
    let rules = cabling.rules().clone();
    let patience = VAIN_WALKS + VAIN_WALKS_PER_NODE * cabling.nodes().len();
    let mut mover = Mover::new(cabling);
    let mut vain_walks = 0;
    while vain_walks < patience && (mover.can_gain(cabling) || rules.keeps_degrees()) {
        halt.check()?;
        vain_walks += 1;
        let Some(rewiring) = mover.draw_open(cabling, rng) else {
            continue;
        };
        let Some(edit) = cabling.apply(&rewiring) else {
            continue;
        };
        // A free port may wander until it meets another, but not at the cost of the user's edges.
        let origin = rewiring.added[0].0;
        let may_wander = rules.start().is_none() || !rules.may_free_port(origin);
        if edit.gain() > 0 || (edit.gain() == 0 && may_wander) {
            mover.follow(cabling, &edit);
        } else {
            cabling.undo(&edit);
        }
        if edit.gain() > 0 {
            vain_walks = 0;
        }
    }
    Ok(())
}
