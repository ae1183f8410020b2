//! Takes links from a template: its loops, and those past a degree.

use crate::graph::builder::Builder;
use crate::graph::neighbours::Neighbours;
use crate::support::halt::{Halt, Halted};

/// Removes the loops, and returns the nodes that had one.
pub fn take_loops(graph: &mut Builder, halt: &Halt) -> Result<Vec<u32>, Halted> {
    let mut looped = Vec::new();
    for node in graph.nodes() {
        halt.check()?;
        if let Some(place) = graph.neighbours(node).iter().position(|&next| next == node) {
            graph.unlink_at(node, place);
            looped.push(node);
        }
    }
    Ok(looped)
}

/// Brings each node down to `degree`, by dropping its edges to the neighbours that have the most. Most distances
/// survive that, but the diameter does not.
pub fn trim(graph: &mut Builder, degree: usize, halt: &Halt) -> Result<(), Halted> {
    // Level by level, or the last nodes would have no neighbour left with an edge to spare.
    for level in (degree..graph.degree()).rev() {
        for node in graph.nodes() {
            halt.check()?;
            let row = graph.neighbours(node);
            if row.len() > level {
                let place = (0..row.len()).max_by_key(|&place| graph.neighbours(row[place]).len());
                graph.unlink_at(node, place.expect("the node has neighbours"));
            }
        }
    }
    Ok(())
}
