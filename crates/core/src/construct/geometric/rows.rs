//! The form in which templates are made and multiplied.

use crate::support::halt::{Halt, Halted};

/// The neighbours of each node. Unlike in a `Graph`, a node may be its own neighbour, as in a polarity graph.
pub type Rows = Vec<Vec<u32>>;

pub fn tabulate(
    order: usize,
    halt: &Halt,
    mut row_of: impl FnMut(usize) -> Vec<u32>,
) -> Result<Rows, Halted> {
    (0..order)
        .map(|node| halt.check().map(|()| row_of(node)))
        .collect()
}

/// Removes the loops, and returns the nodes that had one.
pub fn take_loops(rows: &mut Rows, halt: &Halt) -> Result<Vec<u32>, Halted> {
    let mut looped = Vec::new();
    for (node, row) in (0..).zip(rows) {
        halt.check()?;
        if let Some(index) = row.iter().position(|&next| next == node) {
            row.swap_remove(index);
            looped.push(node);
        }
    }
    Ok(looped)
}
