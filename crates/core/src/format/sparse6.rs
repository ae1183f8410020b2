//! sparse6: `:`, the order as in graph6, then steps of one bit and a node, six bits to a character.

use super::collect::cables::Mirroring;
use super::collect::declared::Declared;
use super::graph6::{ZERO, refuse_second_graph, split_order};
use super::input::lines::Line;
use super::{Parsed, ReadError};

pub fn characters(line: Line<'_>) -> Option<&[u8]> {
    let text = line.text.trim_start().trim_start_matches(">>sparse6<<");
    text.strip_prefix(':').map(str::as_bytes)
}

pub fn read(sample: &[Line]) -> Result<Parsed, ReadError> {
    let line = sample[0];
    let characters =
        characters(line).ok_or_else(|| line.error("lacks the `:` that starts sparse6"))?;
    let (order, steps) = split_order(line, characters, "sparse6")?;
    refuse_second_graph(sample)?;
    let mut graph = Declared::new(line, 0, order.into())?;
    let node_bits = (order - 1).ilog2() as usize + 1;
    let bit = |index: usize| u32::from(steps[index / 6] - ZERO) >> (5 - index % 6) & 1;
    let mut current = 0;
    let mut start = 0;
    // An unfinished step at the end is padding, and so is one that leaves the nodes.
    while start + node_bits < 6 * steps.len() {
        current += bit(start);
        let node = (1..=node_bits).fold(0, |node, offset| node << 1 | bit(start + offset));
        if node.max(current) >= order {
            break;
        } else if node > current {
            current = node;
        } else {
            graph.listing.join(line.number, [node, current])?;
        }
        start += 1 + node_bits;
    }
    if 6 * steps.len() - start >= 6 {
        return Err(line.error(
            "has more than padding after its last edge, so it is truncated or not sparse6",
        ));
    }
    graph.finish(None, Mirroring::Free)
}
