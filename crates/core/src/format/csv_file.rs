//! Writes the edges as a table for spreadsheets.

use std::io::{self, Write};

use super::input::cell::escape_cell;
use crate::{Graph, Names};

pub fn write(graph: &Graph, names: &Names, output: &mut impl Write) -> io::Result<()> {
    let cells: Vec<_> = names.iter().map(escape_cell).collect();
    let mut table = csv::Writer::from_writer(output);
    table.write_record(["source", "target"])?;
    for (from, to) in graph.edges() {
        table.write_record([from, to].map(|node| cells[node as usize].as_bytes()))?;
    }
    table.flush()
}
