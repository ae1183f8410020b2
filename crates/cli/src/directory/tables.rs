//! Writes nodes, edges and changes as CSV, by name.

use std::borrow::Cow;
use std::io::{self, Write};

use fewhops_core::format::escape_cell;
use fewhops_core::{Constraints, Graph, Names};

use crate::changes::edges_only_in;
use crate::output::length;

/// The heading of the servers, in the run's own copy of a node table and in `servers.csv`.
pub const SERVER_COLUMN: &str = "servers";
pub const CHANGES_HEADER: [&str; 3] = ["action", "source", "target"];

/// A node without a name goes by its number.
pub(super) fn cell(names: Option<&Names>, node: u32) -> String {
    names.map_or_else(
        || node.to_string(),
        |names| Cow::into_owned(escape_cell(names.get(node))),
    )
}

/// With the column `length` if the constraints have positions.
pub fn write_edges(
    graph: &Graph,
    names: Option<&Names>,
    constraints: Option<&Constraints>,
    output: impl Write,
) -> io::Result<()> {
    let measured = constraints.filter(|own| own.positions().is_some());
    let mut table = csv::Writer::from_writer(output);
    table.write_record(
        ["source", "target"]
            .into_iter()
            .chain(measured.map(|_| "length")),
    )?;
    for (u, v) in graph.edges() {
        let length = measured.and_then(|own| own.length(u, v)).map(length);
        table.write_record([cell(names, u), cell(names, v)].into_iter().chain(length))?;
    }
    table.flush()
}

/// Removals come first, since they free the ports.
pub fn write_changes(
    start: &Graph,
    best: &Graph,
    names: Option<&Names>,
    output: impl Write,
) -> io::Result<()> {
    let mut table = csv::Writer::from_writer(output);
    table.write_record(CHANGES_HEADER)?;
    for (action, own, other) in [("remove", start, best), ("add", best, start)] {
        for (u, v) in edges_only_in(own, other) {
            table.write_record([action, &cell(names, u), &cell(names, v)])?;
        }
    }
    table.flush()
}

/// A grid gives its own positions.
pub fn write_nodes(
    constraints: &Constraints,
    names: Option<&Names>,
    servers: Option<&[u32]>,
    output: impl Write,
) -> io::Result<()> {
    let positions = constraints
        .positions()
        .filter(|_| constraints.grid().is_none());
    let axes = positions.into_iter().flat_map(|_| ["x", "y", "z"]);
    let mut table = csv::Writer::from_writer(output);
    table.write_record(
        ["name", "ports"]
            .into_iter()
            .chain(servers.map(|_| SERVER_COLUMN))
            .chain(axes),
    )?;
    for (node, ports) in (0..).zip(constraints.ports()) {
        let position = positions.into_iter().flat_map(|all| all[node as usize]);
        let cells = [cell(names, node), ports.to_string()].into_iter();
        let cells = cells.chain(servers.map(|all| all[node as usize].to_string()));
        table.write_record(cells.chain(position.map(|along| along.to_string())))?;
    }
    table.flush()
}
