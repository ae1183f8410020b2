//! DIMACS: `p edge N M`, then one `e u v` line per edge, with nodes from 1.

use std::io::{self, Write};

use super::label::{Label, whole_number};
use super::lines::{Line, Lines, MAX_HEADINGS};
use super::listing::{Listing, Lopsided};
use super::{Parsed, ReadError};
use crate::{Graph, GraphError, MAX_ORDER};

pub fn matches(sample: &[Line]) -> bool {
    let is_edge = |&line: &Line| matches!(words(line), [Some("e"), Some(_), Some(_), None, _]);
    sample
        .iter()
        .take(MAX_HEADINGS)
        .any(|&line| header(line).is_some())
        || sample.len() > 1 && sample.iter().all(is_edge)
}

fn words(line: Line<'_>) -> [Option<&str>; 5] {
    let mut words = line.words().map(|word| word.trim_matches('"'));
    std::array::from_fn(|_| words.next())
}

/// The order and the number of edges.
fn header(line: Line) -> Option<(i64, i64)> {
    match words(line) {
        [Some("p"), Some(kind), Some(order), Some(size), None] if whole_number(kind).is_none() => {
            whole_number(order).zip(whole_number(size))
        }
        _ => None,
    }
}

pub fn read(lines: Lines) -> Result<Parsed, ReadError> {
    let mut lines = lines.filter(|line| !line.starts_with_c());
    let mut listing = Listing::default();
    let (header_line, (order, size)) = loop {
        let line = lines
            .next()
            .ok_or_else(|| ReadError::new("the DIMACS header `p edge NODES EDGES` is missing"))?;
        match header(line) {
            Some(sizes) => break (line, sizes),
            None if words(line)[0] == Some("e") => {
                return Err(line.error("needs `p edge NODES EDGES` above it"));
            }
            None => listing.warnings.push(line.skipped_as_title()),
        }
    };
    if order > MAX_ORDER as i64 {
        return Err(header_line.error(format!("is too large: {}", GraphError::TooLarge)));
    }
    for node in 1..=order {
        listing.node(header_line.number, Label::Number(node))?;
    }
    for line in lines {
        let malformed = || line.error("is not an edge of the form `e 1 2`; is the line truncated?");
        let node = |word: &str| match whole_number(word).ok_or_else(malformed)? {
            node if (1..=order).contains(&node) => Ok(Label::Number(node)),
            node => Err(line.error(format!(
                "names node {node}, but by the header the nodes are 1 to {order}"
            ))),
        };
        // Flow problems, which igraph writes, have arcs (`a`) and mark two nodes (`n`).
        match words(line) {
            [Some("e" | "a"), Some(from), Some(to), weight, None] => {
                listing.edge(line.number, [node(from)?, node(to)?])?;
                listing.weight(
                    line.number,
                    weight
                        .map_or(Ok(1.0), str::parse)
                        .map_err(|_| malformed())?,
                );
            }
            [Some("n"), ..] => {}
            [Some("p"), ..] => {
                return Err(
                    line.error("is a second header: the file holds several graphs; keep one")
                );
            }
            _ => return Err(malformed()),
        }
    }
    // Where edges are listed in both directions, some headers count lines and some count edges.
    let listed = listing.listed() as i64;
    let parsed = listing.finish(Lopsided::Warn)?;
    if size != listed && size != parsed.graph.edge_count() as i64 {
        let cause = format!(
            "promises {size} edges, but the file lists {listed}; it is truncated or the header is wrong"
        );
        return Err(header_line.error(cause));
    }
    Ok(parsed)
}

pub fn write(graph: &Graph, output: &mut impl Write) -> io::Result<()> {
    writeln!(output, "p edge {} {}", graph.order(), graph.edge_count())?;
    graph
        .edges()
        .try_for_each(|(from, to)| writeln!(output, "e {} {}", from + 1, to + 1))
}
