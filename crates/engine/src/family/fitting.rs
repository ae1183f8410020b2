//! The step from a construction to a graph within the constraints: place its nodes, then repair what still breaks a limit.

use std::sync::Arc;

use fewhops_core::moves::cabling::repair;
use fewhops_core::moves::placement::{Aim, Placement};
use fewhops_core::support::halt::{Halt, Halted};
use fewhops_core::{Constraints, Graph};

use crate::landscape::random::Generator;

/// Returns the graph, and words for what was done to it. Placing takes about `work` at most.
pub fn fit(
    constraints: &Constraints,
    graph: Arc<Graph>,
    work: u64,
    rng: &mut Generator,
    halt: &Halt,
) -> Result<(Graph, &'static str), Halted> {
    let mut placement = Placement::new(constraints, graph, None);
    let steps = work / Placement::step_work(constraints);
    placement.anneal(Aim::Flaws, steps, rng, halt)?;
    // A mere tie-break can wait until the graph has won.
    if constraints.limits_cost() {
        placement.anneal(Aim::Cost, steps, rng, halt)?;
    }
    let placed = placement.graph();
    let repaired = repair(constraints, &placed, rng, halt)?;
    let words = if repaired == placed {
        "placed"
    } else {
        "placed and repaired"
    };
    Ok((repaired, words))
}
