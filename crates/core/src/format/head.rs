//! Finds the rows above the edges of a table: titles, a header and units.

use super::cell::is_placeholder;
use super::column_names::{certain_ends, is_index, likely_ends};
use super::label::{is_whole, number, whole_number};
use super::lines::MAX_HEADINGS;
use super::options::Columns;
use super::split::Separator;
use super::table::{Row, Table};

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
        // In a plain list, `source` may be a node.
        let is_edge =
            |index| columns.is_none() && table.separator == Separator::Blanks && head.recurs(index);
        if let Some(index) = table.header().filter(|&index| !is_edge(index)) {
            let header = &sample[index];
            let chosen = columns.and_then(|columns| columns.find(Some(header)));
            let ends = chosen.or_else(|| certain_ends(header));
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
        let width = head.data().first().map_or(0, Row::width);
        let mut fitting = (head.rows.iter())
            .filter(|row| row.width() > 1 && [0, 1].contains(&width.wrapping_sub(row.width())));
        let named = fitting.clone().rfind(|row| likely_ends(row).is_some());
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
        } else if row.width() > 1 && is_placeholder(first) != is_placeholder(second) {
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
        let is_odd = from == to || is_bracketed(from) && is_bracketed(to) || is_above_numbers;
        is_placeholder(from) && is_placeholder(to)
            || is_odd && !is_whole(from) && !is_whole(to) && !self.comes_again(index, &[from, to])
    }

    /// Whether a name at the start of the row at `index` is in another row too, and so is a node.
    pub fn recurs(&self, index: usize) -> bool {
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
        let mut rows = self.table.rows();
        let own = rows.nth(index).map(|row| row.line.text);
        // Searching the text is far quicker than splitting it. Quotes would be doubled there.
        let may_occur = |name: &&str| name.contains('"') || rows.rest().contains(name);
        let names: Vec<&str> = names.iter().copied().filter(may_occur).collect();
        let is_edge = |row: &Row| Some(row.line.text) != own && certain_ends(row).is_none();
        !names.is_empty()
            && rows.any(|row| row.texts().any(|cell| names.contains(&cell)) && is_edge(&row))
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
    } else if likely_ends(row).is_some()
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

/// What names of one family share: `leaf-01` and `leaf-7`, or `rack a` and `rack b`.
fn shape(name: &str) -> (&str, bool) {
    let stem = name.trim_end_matches(|character: char| !character.is_alphabetic());
    if stem.len() < name.len() {
        return (stem, true);
    }
    let stem = name.trim_end_matches(char::is_alphabetic);
    let ends_in_letter = name[stem.len()..].chars().count() == 1;
    (if ends_in_letter { stem } else { name }, false)
}
