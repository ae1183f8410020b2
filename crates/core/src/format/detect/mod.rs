//! Decides what a text is, and calls its parser. No parser imports anything from here.
//!
//! Most formats carry a mark. Any other text is a table, whose readings are held against each other.

mod counts;
mod edges;
mod ends;
mod foreign;
mod head;
mod headings;
mod marks;
mod readings;
#[rustfmt::skip]
mod words;

use std::cell::LazyCell;

use super::collect::cables::Mirroring;
use super::input::lines::Lines;
use super::options::{InputFormat, ReadOptions};
use super::{Parsed, ReadError};
use super::{adjacency, anynet, dimacs, dot, gml, graph6, graphml, host_switch, infiniband};
use super::{lift, matrix, neighbours, netbench, node_link, node_table, sparse6};
use counts::FirstLine;

pub fn read(text: &str, options: &ReadOptions) -> Result<Parsed, ReadError> {
    let lines = Lines::new(text);
    let sample = lines.sample();
    if sample.is_empty() {
        return Err(head::empty());
    }
    let columns = options.columns.as_ref();
    // Formats with a mark may have lines of any length, which are not worth splitting.
    let split = LazyCell::new(|| head::table(text, columns));
    let table = || split.as_ref().ok_or_else(head::empty);
    let format = match options.from {
        Some(format) => Some(format),
        None => marks::format(text, &sample, table)?
            .filter(|format| columns.is_none() || !marks::may_be_chance(*format)),
    };
    let is_told = options.from.is_some();
    let edges = |first_line| readings::edges(table()?, columns, first_line);
    match format {
        Some(InputFormat::EdgeList) => edges(FirstLine::Edge),
        Some(InputFormat::Counted) => edges(FirstLine::Counts),
        None if columns.is_none() => readings::any(table()?),
        None | Some(InputFormat::Csv) => edges(FirstLine::Unknown),
        Some(format) if columns.is_some() => Err(ReadError::new(format!(
            "`--columns` is for edge lists, and not for the format `{}`",
            format.name()
        ))),
        Some(InputFormat::Adjacency) if marks::has_colons(&sample) => adjacency::read_colons(lines),
        Some(InputFormat::Adjacency) => adjacency::read(table()?, !is_told, Mirroring::AllOrNone),
        Some(InputFormat::Neighbours) => neighbours::read(table()?, false),
        Some(InputFormat::Metis) => neighbours::read(table()?, true),
        Some(InputFormat::Matrix) => matrix::read(table()?, true),
        Some(InputFormat::Dimacs) => dimacs::read(lines),
        Some(InputFormat::Graph6) => graph6::read(&sample),
        Some(InputFormat::Sparse6) => sparse6::read(&sample),
        Some(InputFormat::GraphMl) => graphml::read(text),
        Some(InputFormat::Gml) => gml::read(text),
        Some(InputFormat::NodeLink) => node_link::read(text),
        Some(InputFormat::Lift) => lift::read(text),
        Some(InputFormat::Dot) => dot::read(text),
        Some(InputFormat::Anynet) => anynet::read(lines),
        Some(InputFormat::NetBench) => netbench::read(lines),
        Some(InputFormat::Ibsim) => infiniband::read(lines),
        Some(InputFormat::HostSwitch) => host_switch::read(lines),
    }
}

/// How likely a sheet is to be the graph: a header that names the ends counts most, and then being readable.
pub fn fitness(sheet: &str, options: &ReadOptions) -> u8 {
    if head::table(sheet, options.columns.as_ref()).is_some_and(|table| table.header().is_some()) {
        2
    } else {
        u8::from(node_table::fitness(sheet) == 0 && read(sheet, options).is_ok())
    }
}
