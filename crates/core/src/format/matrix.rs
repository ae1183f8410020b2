//! Adjacency matrices, with or without labels.

use std::collections::HashMap;

use super::collect::cables::Mirroring;
use super::collect::listing::Listing;
use super::input::cell::unescape_cell;
use super::input::lines::MAX_HEADINGS;
use super::input::number::{is_whole, number};
use super::input::table::{Row, Table};
use super::{Parsed, ReadError};

/// Where the entries are.
#[derive(Clone, Copy)]
struct Shape {
    /// The rows above the entries.
    above: usize,
    has_column_labels: bool,
    has_row_labels: bool,
    order: usize,
}

/// Whether the row is written without separators, as `0110`.
pub fn is_packed(row: &Row) -> bool {
    row.width() == 1
        && row.cell(0).len() > 2
        && row.cell(0).bytes().all(|byte| matches!(byte, b'0' | b'1'))
}

fn entry_count(row: &Row) -> usize {
    if is_packed(row) {
        row.cell(0).len()
    } else {
        row.width()
    }
}

/// Unless the user `is_told` that this is a matrix, one of distances is refused.
pub fn read(table: &Table, is_told: bool) -> Result<Parsed, ReadError> {
    let shape = shape(table)?;
    let mut reader = Reader::new(table, shape)?;
    for (index, row) in table.rows().skip(shape.above).enumerate() {
        reader.row(index, &row)?;
    }
    let is_weighted = reader.lowest != reader.highest;
    let parsed = reader.listing.finish(Mirroring::AllOrNone)?;
    let is_complete = 2 * parsed.graph.edge_count() == shape.order * (shape.order - 1);
    if is_complete && is_weighted && !is_told {
        return Err(ReadError::new(
            "this matrix joins all pairs of nodes, so it may hold distances; \
             write 1 for an edge and 0 for none, or give `--from matrix`",
        ));
    }
    Ok(parsed)
}

/// Tells labels from entries by the numbers of rows and columns.
fn shape(table: &Table) -> Result<Shape, ReadError> {
    let sample = &table.sample;
    let width = sample
        .iter()
        .map(entry_count)
        .skip(sample.len().min(MAX_HEADINGS + 1) - 1)
        .max()
        .unwrap_or(0);
    let is_title = |row: &&Row| entry_count(row) + 1 < width && !row.cell(0).is_empty();
    let titles = sample
        .iter()
        .take(MAX_HEADINGS)
        .take_while(is_title)
        .count();
    let first = sample.get(titles).unwrap_or(&sample[0]);
    // Blank entries at the end of a row are not among its cells.
    let width = width.max(entry_count(first));
    let height = table.rows().skip(titles).take(width + 2).count();
    let is_entry = |cell: &str| {
        cell.is_empty()
            || number(cell).is_some()
            || ["true", "false"].contains(&cell.to_lowercase().as_str())
    };
    let is_distinct = |cells: Vec<&str>| {
        cells.len() > 2 && cells[1..].iter().all(|cell| *cell != cells[0]) && cells[1] != cells[2]
    };
    let has_corner = first.cell(0).is_empty() || !is_entry(first.cell(0));
    let counts_up =
        is_distinct(first.texts().skip(1).take(3).collect()) && first.texts().all(is_whole);
    let is_header = first.cell(0).is_empty() || !first.texts().skip(1).all(is_entry);
    let (has_column_labels, has_row_labels) = match (
        height as i64 - width as i64,
        entry_count(first) == width,
    ) {
        (0, true) if is_header && has_corner => (true, true),
        (0, true) => (false, false),
        // R leaves out the corner.
        (0, false) => (true, true),
        (1, true) if is_header || counts_up => (true, false),
        (-1, true) if !is_header => (false, true),
        _ => {
            let cause = format!(
                "starts a matrix of {width} columns, which needs as many rows; is the file truncated?"
            );
            return Err(first.line.error(cause));
        }
    };
    Ok(Shape {
        above: titles + usize::from(has_column_labels),
        has_column_labels,
        has_row_labels,
        order: width - usize::from(has_row_labels),
    })
}

struct Reader {
    shape: Shape,
    listing: Listing,
    /// The keys of the rows' nodes, and of the columns'.
    rows: Vec<u32>,
    columns: Vec<u32>,
    /// The range of the entries that are edges.
    lowest: f64,
    highest: f64,
}

impl Reader {
    fn new(table: &Table, shape: Shape) -> Result<Self, ReadError> {
        let titles = &table.sample[..shape.above - usize::from(shape.has_column_labels)];
        let header = table.sample.get(titles.len()).unwrap_or(&table.sample[0]);
        let label = |cell: &str| unescape_cell(cell).to_owned();
        let column_labels: Vec<String> = match shape.has_column_labels {
            true => header
                .texts()
                .skip(header.width().saturating_sub(shape.order))
                .map(label)
                .collect(),
            false => (0..shape.order).map(|node| node.to_string()).collect(),
        };
        let row_labels: Vec<String> = match shape.has_row_labels {
            true => table
                .rows()
                .skip(shape.above)
                .map(|row| label(row.cell(0)))
                .collect(),
            false => column_labels.clone(),
        };
        let mut listing = Listing::new(!row_labels.iter().all(|label| is_whole(label)));
        listing
            .warnings
            .extend(titles.iter().map(|row| row.line.skipped_as("a title")));
        let mut keys = HashMap::new();
        for label in &row_labels {
            keys.insert(label, listing.nodes.key(header.line.number, label)?);
        }
        if listing.nodes.count() != shape.order
            || row_labels.len() != shape.order
            || row_labels.iter().any(String::is_empty)
        {
            return Err(header
                .line
                .error("starts a matrix that lacks a label of its own for each node"));
        }
        let rows: Vec<u32> = row_labels.iter().map(|label| keys[label]).collect();
        let named: Vec<u32> = column_labels
            .iter()
            .filter_map(|label| keys.remove(label))
            .collect();
        // R calls the columns V1, V2, …, whatever the rows are called.
        let are_counted = column_labels
            .iter()
            .all(|label| is_whole(label.trim_start_matches(['V', 'X'])));
        let columns = match named.len() == shape.order && shape.has_column_labels {
            true => named,
            false if are_counted => rows.clone(),
            false => {
                return Err(header.line.error(
                    "labels the columns of a matrix unlike its rows; give both the same labels",
                ));
            }
        };
        Ok(Self {
            shape,
            listing,
            rows,
            columns,
            lowest: f64::INFINITY,
            highest: f64::NEG_INFINITY,
        })
    }

    fn row(&mut self, index: usize, row: &Row) -> Result<(), ReadError> {
        let line = row.line;
        let entries: Vec<&str> = match is_packed(row) && !self.shape.has_row_labels {
            true => row.cell(0).split_inclusive(['0', '1']).collect(),
            false => row
                .texts()
                .skip(usize::from(self.shape.has_row_labels))
                .collect(),
        };
        // In a spreadsheet, a blank cell stands for 0.
        let blanks = line
            .text
            .bytes()
            .rev()
            .take_while(|byte| b",;".contains(byte))
            .count();
        let is_whole_row = (entries.len()..=entries.len() + blanks).contains(&self.shape.order);
        let Some(&node) = self.rows.get(index).filter(|_| is_whole_row) else {
            let order = self.shape.order;
            return Err(line.error(format!(
                "is not a row of a matrix of {order} nodes; is the line truncated?"
            )));
        };
        for (entry, &other) in entries.into_iter().zip(&self.columns) {
            let weight = match entry {
                "" | "0" | "False" | "FALSE" | "false" => continue,
                "True" | "TRUE" | "true" => 1.0,
                _ => number(entry)
                    .filter(|weight| weight.is_finite())
                    .ok_or_else(|| {
                        line.error(
                            "has an entry that is no number; write 1 for an edge and 0 for none",
                        )
                    })?,
            };
            if weight != 0.0 {
                self.listing.join(line.number, [node, other])?;
                self.listing.weight(line.number, weight);
                self.lowest = self.lowest.min(weight);
                self.highest = self.highest.max(weight);
            }
        }
        Ok(())
    }
}
