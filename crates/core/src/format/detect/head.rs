//! Finds the rows above the edges of a table: titles, a header and units.

use super::headings::{self, is_index};
use crate::format::collect::doubts::is_no_number;
use crate::format::edge_list::{Ends, split_port};
use crate::format::input::cell::is_placeholder;
use crate::format::input::lines::{MAX_HEADINGS, excerpt};
use crate::format::input::number::{is_whole, number, whole_number};
use crate::format::input::rows::Rows;
use crate::format::input::split::Separator;
use crate::format::input::table::{Row, Table};
use crate::format::{Columns, ReadError};

/// That of a run's `best.csv`, whose lengths follow from the nodes' positions.
const MEASURED_HEADER: [&str; 3] = ["source", "target", "length"];

pub fn empty() -> ReadError {
    ReadError::new("the file is empty: it lists no edges")
}

/// Splits a text into rows. Its header has the `columns` that were given by name, or else words that leave no doubt.
/// `None` if there are no rows.
pub fn table<'a>(text: &'a str, columns: Option<&Columns>) -> Option<Table<'a>> {
    let mut table = match columns.filter(|columns| columns.has_names()) {
        Some(columns) => Table::new(text, |row| columns.find(Some(row)).is_some()),
        None => Table::new(text, headings::is_certain),
    };
    // `switch a` may be a node as well as a heading, and in a plain list so may `source`.
    let is_edge = |header: &Row| {
        let may_be_edge =
            table.separator == Separator::Blanks || headings::plain_ends(header).is_none();
        let names =
            headings::ends(header).map(|named| named.nodes.map(|column| header.cell(column)));
        may_be_edge && names.is_some_and(|names| occur_beside(header, &names, table.rows()))
    };
    if !columns.is_some_and(Columns::has_names)
        && table
            .header()
            .is_some_and(|index| is_edge(&table.sample[index]))
    {
        table = Table::new(text, |_| false);
    }
    (!table.sample.is_empty()).then_some(table)
}

/// Whether one of `names` is in one of `rows` that is no copy of `own`, and no plain header.
fn occur_beside(own: &Row, names: &[&str], mut rows: Rows) -> bool {
    // Searching the text is far quicker than splitting it. Quotes would be doubled there.
    let elsewhere = |name: &&str| {
        let is_outside = |found: &str| {
            !own.line
                .text
                .as_bytes()
                .as_ptr_range()
                .contains(&found.as_ptr())
        };
        name.contains('"') || rows.rest().matches(name).any(is_outside)
    };
    let names: Vec<&str> = names.iter().copied().filter(elsewhere).collect();
    let is_edge = |row: &Row| row.line.text != own.line.text && headings::plain_ends(row).is_none();
    !names.is_empty()
        && rows.any(|row| row.texts().any(|cell| names.contains(&cell)) && is_edge(&row))
}

pub struct Head<'a> {
    pub table: &'a Table<'a>,
    /// The rows above the edges.
    pub rows: &'a [Row<'a>],
    /// The one of them that names the columns.
    pub header: Option<&'a Row<'a>>,
    /// Whether the header has names that leave no doubt.
    pub is_certain: bool,
    /// Whether the first edge, which shares no node with another, might as well be a header.
    pub is_doubtful: bool,
}

enum Kind {
    Heading,
    Either,
    Data,
}

impl<'a> Head<'a> {
    pub fn of(table: &'a Table<'a>, columns: Option<&Columns>) -> Self {
        let sample = &table.sample[..];
        let mut head = Self {
            table,
            rows: &[],
            header: None,
            is_certain: false,
            is_doubtful: false,
        };
        if let Some(index) = table.header() {
            let header = &sample[index];
            let chosen = columns.and_then(|columns| columns.find(Some(header)));
            let ends = chosen.or_else(|| Some(headings::ends(header)?.nodes));
            let has_units = ends.is_some_and(|ends| head.holds_units(index + 1, ends));
            head.rows = &sample[..=index + usize::from(has_units)];
            head.header = Some(header);
            head.is_certain = true;
            return head;
        }
        for index in 0..MAX_HEADINGS.min(sample.len()) {
            match head.kind(index) {
                Kind::Heading => head.rows = &sample[..=index],
                kind => {
                    head.is_doubtful = matches!(kind, Kind::Either);
                    break;
                }
            }
        }
        // R gives the column of row names no name.
        let [width, span] = head
            .data()
            .first()
            .map_or([0; 2], |row| [row.width(), table.span(row)]);
        let fits =
            |row: &&Row| row.width() > 1 && (width.saturating_sub(1)..=span).contains(&row.width());
        let mut fitting = head.rows.iter().filter(fits);
        let named = fitting.clone().rfind(|row| headings::ends(row).is_some());
        head.header = named.or(fitting.next_back());
        head
    }

    /// The sample's rows below the head.
    pub fn data(&self) -> &'a [Row<'a>] {
        &self.table.sample[self.rows.len()..]
    }

    /// The rows below the head, to the end of the file.
    pub fn all_data(&self) -> impl Iterator<Item = Row<'a>> {
        self.table.rows().skip(self.rows.len())
    }

    pub fn warnings(&self) -> Vec<String> {
        let header = self.header.map(|header| header.line.number);
        let warning = |row: &Row| match header {
            Some(header) if row.line.number > header => Some(row.line.skipped_as("units")),
            Some(header) if row.line.number == header && self.is_certain => None,
            Some(header) if row.line.number == header => {
                Some(row.line.skipped_as("a title or header"))
            }
            _ => Some(row.line.skipped_as("a title")),
        };
        self.rows.iter().filter_map(warning).collect()
    }

    /// The warning that names the columns which hold neither a node nor a weight.
    pub fn ignored_columns(&self, ends: Ends) -> Option<String> {
        let width = ends.width.filter(|&width| width != usize::MAX)?;
        let name = |column: usize| {
            let header = self.header.filter(|header| header.width() <= width);
            let name = header
                .and_then(|header| Some(header.cell(column.checked_sub(width - header.width())?)));
            match name {
                None | Some("") => format!("column {}", column + 1),
                Some(name) => excerpt(name),
            }
        };
        let is_own_table = |header: &Row| header.texts().eq(MEASURED_HEADER);
        if ends.columns == [0, 1] && width == 3 && self.header.is_some_and(is_own_table) {
            return None;
        }
        let ignored = (0..width).filter(|column| {
            !ends.columns.contains(column)
                && ![ends.weight, ends.ports[0], ends.ports[1]].contains(&Some(*column))
        });
        let mut names: Vec<String> = ignored.take(9).map(name).collect();
        if let Some(ninth) = names.get_mut(8) {
            *ninth = "more".to_owned();
        }
        let [from, to] = ends.columns.map(name);
        (!names.is_empty()).then(|| {
            format!(
                "took the nodes from {from} and {to}, and ignored {}",
                names.join(", ")
            )
        })
    }

    /// A check that refuses a row further down if it is a heading.
    pub fn refuse_headings(&self) -> impl FnMut(&Row) -> Result<(), ReadError> {
        // Whether each heading has been found to be an edge as well.
        let mut are_edges = vec![false; self.rows.len()];
        move |row| {
            let is_heading =
                match (self.rows.iter()).position(|heading| heading.line.text == row.line.text) {
                    Some(_) if has_pandas_names(row) => false,
                    Some(index) => {
                        are_edges[index] = are_edges[index] || self.recurs(index);
                        !are_edges[index]
                    }
                    None => {
                        self.table.numeric
                            && row.line.text.starts_with(char::is_alphabetic)
                            && headings::plain_ends(row).is_some()
                    }
                };
            let cause =
                "is a heading below edges, so the file holds several graphs; keep one per file";
            if is_heading {
                Err(row.line.error(cause))
            } else {
                Ok(())
            }
        }
    }

    fn kind(&self, index: usize) -> Kind {
        let row = &self.table.sample[index];
        let below = &self.table.sample[index + 1..];
        let [first, second] = [0, 1].map(|column| row.cell(column));
        let is_heading = if first.is_empty() && row.width() > 2 {
            // The corner above an index.
            index == 0 || below.iter().all(|row| !row.cell(0).is_empty())
        } else if has_pandas_names(row) {
            let has_index = row.width() + 1 == self.table.width() && counts_rows(below);
            let has_numbers = below.iter().any(|row| row.texts().take(2).any(is_whole));
            has_index || !has_numbers && !below.is_empty()
        } else if below.is_empty() || row.texts().take(2).all(is_whole) || self.recurs(index) {
            false
        } else if row.width() > 1 && is_placeholder(first) != is_placeholder(second)
            || is_whole(second) && is_no_number(first)
        {
            // One node beside a missing value is a damaged edge.
            false
        } else if self.table.numeric || is_placeholder(first) {
            true
        } else {
            return kind_above_names(row, below, self.table.width());
        };
        if is_heading {
            Kind::Heading
        } else {
            Kind::Data
        }
    }

    /// Whether the row at `index`, just below a header, has units where the nodes should be.
    fn holds_units(&self, index: usize, ends: [usize; 2]) -> bool {
        let Some([row, below @ ..]) = self.table.sample.get(index..) else {
            return false;
        };
        let [from, to] = ends.map(|column| row.cell(column));
        let is_bracketed = |cell: &str| {
            let is_word =
                !cell.contains(|character: char| character.is_ascii_digit() || character == ',');
            cell.starts_with(['(', '[']) && cell.ends_with([')', ']']) && is_word
        };
        let has_numbers = |row: &Row| ends.iter().all(|&column| is_whole(row.cell(column)));
        let is_above_numbers = below.len() > 1 && below.iter().all(has_numbers);
        let is_rule =
            |cell: &str| cell.len() > 2 && cell.chars().all(|character| "-=:".contains(character));
        let is_odd = from == to
            || is_rule(from)
            || is_bracketed(from) && is_bracketed(to)
            || is_above_numbers;
        is_placeholder(from) && is_placeholder(to)
            || is_odd && !is_whole(from) && !is_whole(to) && !self.comes_again(index, &[from, to])
    }

    /// Whether a name at the start of the row at `index` is in another row too, and so is a node.
    fn recurs(&self, index: usize) -> bool {
        let row = &self.table.sample[index];
        let columns = if row.width() == self.table.width() {
            3
        } else {
            2
        };
        let is_name = |cell: &&str| number(cell).is_none() && !is_placeholder(cell);
        let names: Vec<&str> = row.texts().take(columns).filter(is_name).collect();
        self.comes_again(index, &names)
    }

    fn comes_again(&self, index: usize, names: &[&str]) -> bool {
        let mut below = self.table.rows();
        below.nth(index);
        occur_beside(&self.table.sample[index], names, below)
    }
}

/// Judges a row whose names occur nowhere else by its likeness to the rows `below`, which have `width` cells.
fn kind_above_names(row: &Row, below: &[Row], width: usize) -> Kind {
    let [first, second] = [0, 1].map(|column| row.cell(column));
    let has_weight = |row: &Row| number(row.cell(2)).is_some() || row.cell(2).starts_with('{');
    let lacks_weight = !has_weight(row) && below.iter().all(has_weight);
    let is_as_wide = row.width() == width && !lacks_weight;
    let has_stray_number =
        is_whole(second) && !below.iter().any(|row| row.texts().take(2).any(is_whole));
    let is_edge = row.width() == 2 && width <= 3 || row.width() == 3 && has_weight(row);
    let nodes = || below.iter().flat_map(|row| row.texts().take(3));
    let looks_like_node =
        |cell: &str| !is_whole(cell) && nodes().any(|node| shape(node) == shape(cell));
    let has_digit = |cell: &str| cell.contains(|character: char| character.is_ascii_digit());
    if !(is_edge || is_as_wide) || [first, second] == ["u", "v"] {
        Kind::Heading
    } else if looks_like_node(first) || looks_like_node(second) || is_as_wide && has_weight(row) {
        Kind::Data
    } else if headings::ends(row).is_some()
        || is_index(first)
        || lacks_weight
        || has_stray_number
        || nodes().all(has_digit)
    {
        Kind::Heading
    } else {
        Kind::Either
    }
}

/// Whether the row is `0,1` or `0,1,2`, as pandas calls columns that have no names.
pub fn has_pandas_names(row: &Row) -> bool {
    row.width() > 1
        && (0..)
            .zip(row.texts())
            .all(|(column, cell): (u32, _)| cell == column.to_string())
}

/// Whether the first column counts the rows, from 0 or 1.
pub fn counts_rows(rows: &[Row]) -> bool {
    let counts_from = |first: i64| {
        (first..)
            .zip(rows)
            .all(|(count, row)| whole_number(row.cell(0)) == Some(count))
    };
    rows.len() > 2 && (counts_from(0) || counts_from(1))
}

/// What names of one family share: `leaf-01` and `leaf-7`, or `rack a` and `rack b`, or any two `device:port`.
fn shape(name: &str) -> (&str, bool) {
    if split_port(name).is_some_and(|(_, port)| !port.is_empty()) {
        return (":", true);
    }
    let stem = name.trim_end_matches(|character: char| !character.is_alphabetic());
    if stem.len() < name.len() {
        return (stem, true);
    }
    let stem = name.trim_end_matches(char::is_alphabetic);
    let ends_in_letter = name[stem.len()..].chars().count() == 1;
    (if ends_in_letter { stem } else { name }, false)
}
