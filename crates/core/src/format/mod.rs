//! Reading and writing graph files.
//!
//! ```
//! use fewhops_core::format::{self, Format};
//!
//! let parsed = format::read("source,target\r\n0,1\r\n1,2\r\n".as_bytes())?;
//! let mut dimacs = Vec::new();
//! format::write(&parsed.graph, Format::Dimacs, &mut dimacs)?;
//! assert_eq!(dimacs, b"p edge 3 2\ne 1 2\ne 2 3\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod adjacency;
mod anynet;
mod archive;
mod cell;
mod columns;
mod csv_file;
mod dimacs;
mod edge_list;
mod encoding;
mod graph6;
mod graphml;
mod label;
mod lines;
mod listing;
mod options;
#[cfg(test)]
mod tests;

use std::io::{self, BufWriter, Read, Write};

pub use cell::{escape_cell, unescape_cell};
pub use encoding::text;
pub use options::{Columns, InputFormat, ReadOptions};

use crate::{Graph, Names};
use lines::Lines;

/// The most bytes that [`read`] accepts, before and after decompression.
pub const MAX_BYTES: u64 = 2 << 30;

/// A format that [`write()`] can produce.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Sorted `u v` lines with u < v, from 0, as in Graph Golf. It leaves out nodes that have no edges.
    EdgeList,
    /// `p edge N M`, then `e u v` lines, from 1.
    Dimacs,
    /// nauty's graph6, which takes order² / 12 bytes.
    Graph6,
    /// GraphML.
    GraphMl,
    /// BookSim's anynet, with one terminal per router.
    Anynet,
    /// A table with the header `source,target`. It leaves out nodes that have no edges.
    Csv,
}

/// A graph that was read from a file.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Parsed {
    /// Its nodes are numbered in the order of their labels, so the labels 0 to n − 1 keep their numbers.
    pub graph: Graph,
    /// The labels that the file gave the nodes, unless those are just 0 to n − 1.
    pub names: Option<Names>,
    /// What was renumbered, skipped or dropped, in words for the user.
    pub warnings: Vec<String>,
}

/// Why a file cannot be read. It displays the cause, and the line if there is one.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct ReadError(String);

impl ReadError {
    fn new(cause: impl ToString) -> Self {
        Self(cause.to_string())
    }

    #[cold]
    fn at(line: u32, cause: impl std::fmt::Display) -> Self {
        Self(format!("line {line}: {cause}"))
    }
}

/// Reads an edge list, DIMACS, adjacency lists or graph6, plain or in gzip or xz. The content decides which.
pub fn read(input: impl Read) -> Result<Parsed, ReadError> {
    read_with(input, &ReadOptions::default())
}

/// Like [`read`], but does not guess what `options` say.
pub fn read_with(input: impl Read, options: &ReadOptions) -> Result<Parsed, ReadError> {
    let text = encoding::text_in_any_code_page(archive::unpack(input, MAX_BYTES)?)?;
    let lines = Lines::new(&text);
    let sample = lines.sample();
    let Some(first) = sample.first() else {
        return Err(ReadError::new("the file is empty: it lists no edges"));
    };
    match options
        .from
        .or(options.columns.as_ref().map(|_| InputFormat::EdgeList))
    {
        Some(InputFormat::EdgeList) => return edge_list::read(lines, &sample, options),
        Some(InputFormat::Adjacency) => {
            let style = adjacency::Style::of(&text, &sample);
            return adjacency::read(lines, style.unwrap_or(adjacency::Style::NetworkX));
        }
        Some(InputFormat::Dimacs) => return dimacs::read(lines),
        Some(InputFormat::Graph6) if !graph6::matches(&sample) => {
            return Err(first.error("is not graph6"));
        }
        _ => {}
    }
    // graph6 comes first because it may open with a bracket, like JSON.
    if graph6::matches(&sample) {
        graph6::read(&sample)
    } else if let Some(name) = foreign_format(&text, first.text) {
        let remedy = "save it as an edge list, DIMACS, adjacency lists or graph6";
        Err(ReadError::at(
            first.number,
            format!("this looks like {name}, which cannot be read; {remedy}"),
        ))
    } else if dimacs::matches(&sample) {
        dimacs::read(lines)
    } else if let Some(style) = adjacency::Style::of(&text, &sample) {
        adjacency::read(lines, style)
    } else {
        edge_list::read(lines, &sample, options)
    }
}

/// Writes `graph` through a buffer of its own, and flushes it.
pub fn write(graph: &Graph, format: Format, output: impl Write) -> io::Result<()> {
    let numbers = graph.nodes().map(|node| node.to_string()).collect();
    write_named(graph, &Names::distinct(numbers), format, output)
}

/// Like [`write()`], but with `names` in place of numbers in edge lists and CSV.
pub fn write_named(
    graph: &Graph,
    names: &Names,
    format: Format,
    output: impl Write,
) -> io::Result<()> {
    let mut output = BufWriter::with_capacity(1 << 16, output);
    match format {
        Format::EdgeList => edge_list::write(graph, names, &mut output),
        Format::Dimacs => dimacs::write(graph, &mut output),
        Format::Graph6 => graph6::write(graph, &mut output),
        Format::GraphMl => graphml::write(graph, &mut output),
        Format::Anynet => anynet::write(graph, &mut output),
        Format::Csv => csv_file::write(graph, names, &mut output),
    }?;
    output.flush()
}

/// Names the formats that might otherwise pass for an edge list with a title.
fn foreign_format(text: &str, first_line: &str) -> Option<&'static str> {
    let words: Vec<&str> = first_line.split_whitespace().take(4).collect();
    let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| first_line.starts_with(prefix));
    match words[..] {
        _ if text.starts_with("%%MatrixMarket") => Some("a Matrix Market file"),
        _ if starts(&["<?xml", "<graphml", "<gexf"]) => Some("GraphML or other XML"),
        _ if starts(&["*Vertices", "*vertices"]) => Some("a Pajek file"),
        _ if starts(&["graph [", "Creator \""]) => Some("GML"),
        _ if starts(&["{", "[[", "[{"]) || first_line == "[" => Some("JSON"),
        ["router" | "node", _, "router" | "node", _] => Some("a BookSim anynet file"),
        ["graph" | "digraph" | "strict", ..] if first_line.contains('{') => Some("a Graphviz file"),
        [_] if starts(&[":", "&", ">>sparse6<<", ">>digraph6<<"]) => Some("sparse6 or digraph6"),
        _ => None,
    }
}
