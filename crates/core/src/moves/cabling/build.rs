//! Builds a first graph under constraints: connected, with its ports filled as far as they can be.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use super::fill::{Choice, augment, fill, lay_all};
use super::graph::Cabling;
use super::join::{Idling, join};
use super::span::span;
use super::symmetry::GridSymmetry;
use crate::score::hops::Hops;
use crate::score::measure::{Measure, Sources};
use crate::support::halt::{Halt, Halted, to_the_end};
use crate::{Constraints, Graph};

/// The tries for a graph with symmetry, and for one whose filled ports leave it connected.
const TRIES: usize = 4;
/// A witness gets as many tries as make this many edges, within these limits.
const WITNESS_EDGES: usize = 20_000;
const WITNESS_TRIES: [usize; 2] = [3, 40];
/// While more nodes than this are left apart, it gets only the fewest.
const MOST_STRAYS: usize = 40;
/// Under a limit on cost, a first graph is built for each of these shares of dear edges. No later move changes that much.
const DEAR_SHARES: [f64; 3] = [Choice::ANY.dear_share, 0.1, 0.45];
/// As many first graphs are compared as have this many edges, by the distances from this many nodes.
const COMPARED_EDGES: usize = 500_000;
const SAMPLE: usize = 256;

/// A random graph, with the symmetry if it finds one. The constraints must have a [`witness`].
pub fn build(
    constraints: &Constraints,
    symmetry: GridSymmetry,
    rng: &mut impl Rng,
    halt: &Halt,
) -> Result<Cabling, Halted> {
    let choices = choices(constraints);
    if let [only] = choices[..] {
        return build_by(constraints, symmetry, only, rng, halt);
    }
    let mut best: Option<(Hops, Cabling)> = None;
    for choice in choices {
        let cabling = build_by(constraints, symmetry, choice, rng, halt)?;
        let hops = Measure::of(&cabling.graph(), Sources::Sample(SAMPLE), halt)?.hops();
        if best.as_ref().is_none_or(|(least, _)| hops < *least) {
            best = Some((hops, cabling));
        }
    }
    Ok(best.expect("there is a choice").1)
}

/// Those that are worth a try, the safest first.
fn choices(constraints: &Constraints) -> Vec<Choice> {
    let problem = constraints.problem();
    // Long edges pay where paths are long because of the room. In a small one they only join its ends to each other.
    let preferences: &[bool] = match constraints.limits_lengths() {
        false => &[false],
        true if constraints.bounds().diameter > 2 * problem.diameter_bound() => &[true],
        true => &[false, true],
    };
    let shares = &DEAR_SHARES[..if constraints.limits_cost() {
        DEAR_SHARES.len()
    } else {
        1
    }];
    let choices = preferences.iter().flat_map(|&prefers_far| {
        (shares.iter()).map(move |&dear_share| Choice {
            prefers_far,
            dear_share,
        })
    });
    choices
        .take((COMPARED_EDGES / problem.edges()).max(1))
        .collect()
}

fn build_by(
    constraints: &Constraints,
    symmetry: GridSymmetry,
    choice: Choice,
    rng: &mut impl Rng,
    halt: &Halt,
) -> Result<Cabling, Halted> {
    for _ in (0..TRIES).filter(|_| symmetry != GridSymmetry::None) {
        let mut cabling = Cabling::empty(constraints, symmetry);
        fill(&mut cabling, choice, rng, halt)?;
        augment(&mut cabling, rng, halt)?;
        if cabling.components().count() == 1 {
            return Ok(cabling);
        }
    }
    complete(Cabling::forced(constraints), choice, rng, halt)
}

/// Like [`Graph::random`], under constraints that have a [`witness`].
pub fn random_graph(constraints: &Constraints, seed: u64) -> Graph {
    let mut rng = Pcg64::seed_from_u64(seed);
    to_the_end(|halt| build(constraints, GridSymmetry::None, &mut rng, halt)).graph()
}

/// A graph within the constraints that has as many edges of `wish` as fit. They must have a [`witness`].
pub fn repair(
    constraints: &Constraints,
    wish: &Graph,
    rng: &mut impl Rng,
    halt: &Halt,
) -> Result<Graph, Halted> {
    let mut cabling = Cabling::forced(constraints);
    if lay_all(&mut cabling, wish.edges().collect(), rng) && cabling.components().count() == 1 {
        // Another edge can only shorten paths, but to move one aside for it could spoil a construction.
        fill(&mut cabling, Choice::ANY, rng, halt)?;
        return Ok(cabling.graph());
    }
    Ok(complete(cabling, Choice::ANY, rng, halt)?.graph())
}

fn complete(
    mut cabling: Cabling,
    choice: Choice,
    rng: &mut impl Rng,
    halt: &Halt,
) -> Result<Cabling, Halted> {
    fill(&mut cabling, choice, rng, halt)?;
    if !join(&mut cabling, Idling::InAll, rng, halt)? {
        cabling = witness(cabling.rules(), halt)?.expect("the constraints were checked");
        fill(&mut cabling, choice, rng, halt)?;
    }
    for _ in 0..TRIES {
        let mut fuller = cabling.clone();
        augment(&mut fuller, rng, halt)?;
        if join(&mut fuller, Idling::InAll, rng, halt)? {
            cabling = fuller;
            break;
        }
    }
    fill(&mut cabling, choice, rng, halt)?;
    Ok(cabling)
}

/// Whether the shortest cables connect the nodes, which is quick to find and mostly so. There is then a [`witness`].
pub fn is_spanned(constraints: &Constraints) -> bool {
    let mut cabling = Cabling::forced(constraints);
    to_the_end(|halt| span(&mut cabling, halt));
    cabling.is_affordable() && cabling.components().count() == 1
}

/// A connected graph that shows that the constraints can be met, the same one each time. Or else the nodes left apart.
pub fn witness(
    constraints: &Constraints,
    halt: &Halt,
) -> Result<Result<Cabling, Vec<u32>>, Halted> {
    let [fewest, most] = WITNESS_TRIES;
    let tries = (WITNESS_EDGES / constraints.problem().edges()).clamp(fewest, most);
    let rng = &mut Pcg64::seed_from_u64(0);
    let mut least_apart: Vec<u32> = constraints.terms().nodes().collect();
    for attempt in 0..tries {
        // Luck may join a few more nodes, but not so many.
        if attempt >= fewest && least_apart.len() > MOST_STRAYS {
            break;
        }
        // The second does without the start graph, and cannot fail if ports are the only limit.
        let mut cabling = match attempt {
            1 => Cabling::kept(constraints),
            _ => Cabling::forced(constraints),
        };
        if !cabling.is_affordable() {
            continue;
        } else if attempt < 2 || attempt % 2 == 1 {
            span(&mut cabling, halt)?;
        } else {
            fill(&mut cabling, Choice::ANY, rng, halt)?;
        }
        if join(&mut cabling, Idling::InARow, rng, halt)? {
            return Ok(Ok(cabling));
        }
        let apart = cabling.components().outside_largest();
        least_apart = std::cmp::min_by_key(least_apart, apart, Vec::len);
    }
    Ok(Err(least_apart))
}
