//! The graph that joins each line of a geometry to its points.

use crate::graph::builder::Builder;
use crate::support::halt::{Halt, Halted};

/// The points, and then the lines. There are `count` of each, and each meets q + 1 of the others.
pub fn graph(
    count: usize,
    q: u32,
    lines: impl Iterator<Item = Vec<u32>>,
    halt: &Halt,
) -> Result<Builder, Halted> {
    let mut graph = Builder::with_ports(std::iter::repeat_n(q as usize + 1, 2 * count));
    for (line, points) in (count as u32..).zip(lines) {
        halt.check()?;
        points.into_iter().for_each(|point| graph.link(line, point));
    }
    Ok(graph)
}
