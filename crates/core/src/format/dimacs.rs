//! DIMACS: `p edge N M`, then one `e u v` line per edge, with nodes from 1. PACE leaves out the `e`.

use std::io::{self, Write};

use super::collect::cables::Mirroring;
use super::collect::declared::Declared;
use super::input::lines::{Line, Lines, MAX_HEADINGS};
use super::input::number::{is_whole, whole_number};
use super::{Parsed, ReadError};
use crate::Graph;

/// The order and the number of edges.
pub fn header(line: Line) -> Option<(i64, i64)> {
    match line.first_words() {
        [Some("p"), Some(kind), Some(order), Some(size), None] if !is_whole(kind) => {
            whole_number(order).zip(whole_number(size))
        }
        _ => None,
    }
}

pub fn read(mut lines: Lines) -> Result<Parsed, ReadError> {
    let is_data = |line: &Line| !line.starts_with_c();
    let mut titles = Vec::new();
    let (header_line, (order, size)) = loop {
        let line = lines
            .find(is_data)
            .filter(|_| titles.len() <= MAX_HEADINGS)
            .ok_or_else(|| ReadError::new("the DIMACS header `p edge NODES EDGES` is missing"))?;
        match header(line) {
            Some(sizes) => break (line, sizes),
            None if line.first_words() == [Some("e")] => {
                return Err(line.error("needs `p edge NODES EDGES` above it"));
            }
            None => titles.push(line.skipped_as("a title")),
        }
    };
    let mut graph = Declared::new(header_line, 1, order)?;
    graph.listing.warnings = titles;
    loop {
        list_plain_edges(&mut lines, &mut graph)?;
        let Some(line) = lines.find(is_data) else {
            break;
        };
        let malformed = || line.error("is not an edge of the form `e 1 2`; is the line truncated?");
        match line.first_words() {
            // Flow problems, which igraph writes, have arcs.
            [Some("e" | "a"), Some(from), Some(to), weight, None] => {
                graph.edge(line, [from, to])?;
                let weight = weight.map_or(Ok(1.0), str::parse);
                graph
                    .listing
                    .weight(line.number, weight.map_err(|_| malformed())?);
            }
            // A node's value, the geometry, a node's position, and a parameter of the generator.
            [Some("n" | "d" | "v" | "x"), ..] => {}
            [Some("p"), ..] => {
                let cause = "is a second header: the file holds several graphs; keep one";
                return Err(line.error(cause));
            }
            [Some(from), Some(to), None, ..] if is_whole(from) => graph.edge(line, [from, to])?,
            _ => return Err(malformed()),
        }
    }
    graph.finish(Some((header_line, size)), Mirroring::Expected)
}

/// Takes the lines that are just `e 1 2`, as nearly all of a large file are.
fn list_plain_edges(lines: &mut Lines, graph: &mut Declared) -> Result<(), ReadError> {
    while let Some(mut ahead) = lines.past("e ")
        && let Some((line, [(from, _), (to, _)])) = ahead.next_plain_pair(b' ')
        && graph.has(from)
        && graph.has(to)
    {
        graph.listing.join(line, [from, to])?;
        *lines = ahead;
    }
    Ok(())
}

pub fn write(graph: &Graph, output: &mut impl Write) -> io::Result<()> {
    writeln!(output, "p edge {} {}", graph.order(), graph.edge_count())?;
    graph
        .edges()
        .try_for_each(|(from, to)| writeln!(output, "e {} {}", from + 1, to + 1))
}
