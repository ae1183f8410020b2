//! Writes nodes, cables, prices and work as CSV, by name.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use fewhops_core::format::escape_cell;
use fewhops_core::format::table::{Row, Table, decode};
use fewhops_core::{Bill, Graph, Names, Prices};

use super::{BILL, CHANGES, WORK_ORDER};
use crate::changes::{Labels, Work, edges_only_in};
use crate::output::length;

/// The heading of the servers, in the run's own copy of a node table and in `servers.csv`.
pub const SERVER_COLUMN: &str = "servers";
const CHANGES_COLUMNS: [&str; 3] = ["action", "source", "target"];
pub const BILL_COLUMNS: [&str; 4] = ["type", "count", "length", "cost"];

/// Whether the file is there and is not the table that a run writes under its name, however a spreadsheet has saved that
/// since. Earlier releases wrote no such files, so one in their directories may be the user's.
pub fn is_foreign(path: &Path) -> bool {
    let columns: &[&str] = match path.file_name().and_then(|name| name.to_str()) {
        Some(CHANGES) => &CHANGES_COLUMNS,
        Some(BILL) => &BILL_COLUMNS,
        Some(WORK_ORDER) => &Work::COLUMNS,
        _ => return false,
    };
    let is_header = |row: &Row| {
        (0..)
            .zip(columns)
            .all(|(index, name)| row.cell(index) == *name)
    };
    let is_ours =
        |file| decode(file).is_ok_and(|own| Table::new(&own.text, is_header).header() == Some(0));
    File::open(path).is_ok_and(|file| !is_ours(file))
}

fn write_table<Cells: IntoIterator<Item = String>>(
    columns: impl IntoIterator<Item = &'static str>,
    rows: impl IntoIterator<Item = Cells>,
    output: impl Write,
) -> io::Result<()> {
    let mut table = csv::Writer::from_writer(output);
    table.write_record(columns)?;
    for row in rows {
        table.write_record(row)?;
    }
    table.flush()
}

/// Keeps a user's text from being taken for a formula.
fn text(cell: &str) -> String {
    match cell {
        "" => String::new(),
        _ => escape_cell(cell).into_owned(),
    }
}

/// A node without a name goes by its number.
pub(super) fn cell(names: Option<&Names>, node: u32) -> String {
    names.map_or_else(|| node.to_string(), |names| text(names.get(node)))
}

fn name(labels: Labels, node: u32) -> String {
    text(&labels.of(node))
}

/// With the column `length` if there are positions.
pub fn write_cables(cables: &[(u32, u32)], labels: Labels, output: impl Write) -> io::Result<()> {
    let measured = labels.constraints.positions().map(|_| "length");
    let row = |&(u, v): &(u32, u32)| {
        let length = labels.constraints.length(u, v).map(length);
        [name(labels, u), name(labels, v)].into_iter().chain(length)
    };
    let columns = ["source", "target"].into_iter().chain(measured);
    write_table(columns, cables.iter().map(row), output)
}

pub fn write_kept_cables(labels: Labels, output: impl Write) -> io::Result<()> {
    let cables = labels.constraints.kept_cables().into_iter();
    let rows = cables.map(|(u, v)| [name(labels, u), name(labels, v)]);
    write_table(["source", "target"], rows, output)
}

pub fn write_start_cables(labels: Labels, output: impl Write) -> io::Result<()> {
    let rows = labels.constraints.start_cables().into_iter().map(|cable| {
        let [from, to] = cable
            .ports
            .map(|port| text(port.as_deref().unwrap_or_default()));
        [
            name(labels, cable.ends[0]),
            from,
            name(labels, cable.ends[1]),
            to,
        ]
    });
    write_table(
        ["source", "source_port", "target", "target_port"],
        rows,
        output,
    )
}

/// The edges that differ from those of the start graph, removals first.
pub fn write_changes(best: &Graph, labels: Labels, output: impl Write) -> io::Result<()> {
    let start = labels.constraints.start().unwrap_or(best);
    let kinds = [("remove", start, best), ("add", best, start)];
    let rows = kinds.into_iter().flat_map(|(action, own, other)| {
        edges_only_in(own, other)
            .map(move |(u, v)| [action.into(), name(labels, u), name(labels, v)])
    });
    write_table(CHANGES_COLUMNS, rows, output)
}

pub fn write_work_order(work: &Work, names: Option<&Names>, output: impl Write) -> io::Result<()> {
    let rows = work.rows(names).map(|row| row.map(|cell| text(&cell)));
    write_table(Work::COLUMNS, rows, output)
}

/// The cells of each item, as plain text.
pub fn bill_rows(bill: &Bill) -> impl Iterator<Item = [String; 4]> {
    bill.items.iter().map(|item| {
        [
            item.name.clone(),
            item.count.to_string(),
            length(item.length),
            item.cost.to_string(),
        ]
    })
}

pub fn write_bill(bill: &Bill, output: impl Write) -> io::Result<()> {
    let rows = bill_rows(bill).map(|row| row.map(|cell| text(&cell)));
    write_table(BILL_COLUMNS, rows, output)
}

pub fn write_prices(prices: &Prices, output: impl Write) -> io::Result<()> {
    let rows = prices.types().iter().map(|row| {
        let figures = [row.max_length, Some(row.price), Some(row.price_per_length)];
        let figures = figures.map(|figure| figure.map(|own| own.to_string()).unwrap_or_default());
        [text(&row.name)].into_iter().chain(figures)
    });
    write_table(
        ["type", "max_length", "price", "price_per_length"],
        rows,
        output,
    )
}

/// A grid gives its own positions. A retired node is listed only for its position.
pub fn write_nodes(labels: Labels, servers: Option<&[u32]>, output: impl Write) -> io::Result<()> {
    let constraints = labels.constraints;
    let position = |node| (constraints.position(node)).filter(|_| constraints.grid().is_none());
    let order = constraints.ports().len();
    let nodes = 0..(order + constraints.retired().len()) as u32;
    let listed = nodes.filter(|&node| (node as usize) < order || position(node).is_some());
    let rows = listed.map(|node| {
        let count = |all: &[u32]| all.get(node as usize).unwrap_or(&0).to_string();
        let cells = [name(labels, node), count(constraints.ports())].into_iter();
        let axes = position(node).into_iter().flatten();
        (cells.chain(servers.map(count))).chain(axes.map(|along| along.to_string()))
    });
    let columns = ["name", "ports"]
        .into_iter()
        .chain(servers.map(|_| SERVER_COLUMN));
    let axes = position(0).into_iter().flat_map(|_| ["x", "y", "z"]);
    write_table(columns.chain(axes), rows, output)
}
