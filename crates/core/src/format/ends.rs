//! Which columns of a table can hold the two ends of its edges.

use std::collections::HashSet;

use super::ReadError;
use super::column_names::{certain_ends, is_index, likely_ends};
use super::head::{Head, counts_rows};
use super::label::{is_whole, number};
use super::lines::excerpt;
use super::options::Columns;
use super::split::is_arrow;
use super::table::Row;
use crate::MAX_ORDER;

/// That of a run's `best.csv`, whose lengths follow from the nodes' positions.
const MEASURED_HEADER: [&str; 3] = ["source", "target", "length"];

#[derive(Clone, Copy)]
pub struct Ends {
    pub columns: [usize; 2],
    pub weight: Option<usize>,
    /// How many columns are accounted for. Without a number, there are two and an optional weight.
    pub width: Option<usize>,
    /// Whether only a connected simple graph would bear this choice out.
    pub is_speculative: bool,
}

impl Ends {
    const PLAIN: Self = Self {
        columns: [0, 1],
        weight: None,
        width: None,
        is_speculative: false,
    };

    fn among(width: usize, columns: [usize; 2]) -> Self {
        Self {
            columns,
            width: Some(width),
            ..Self::PLAIN
        }
    }

    /// The columns that the user gave.
    pub fn chosen(head: &Head, chosen: &Columns) -> Result<Self, ReadError> {
        let first = head.header.unwrap_or(&head.table.sample[0]);
        let widest = head
            .data()
            .iter()
            .map(Row::width)
            .max()
            .unwrap_or(usize::MAX);
        let mut columns = (chosen.find(head.header))
            .filter(|&[from, to]| from != to && from.max(to) < widest.max(first.width()))
            .ok_or_else(|| {
                first.line.error(format!(
                    "lacks the columns `{chosen}`; give two of its names, or numbers from 1"
                ))
            })?;
        if chosen.has_names() && has_unnamed_index(head) {
            columns = columns.map(|column| column + 1);
        }
        Ok(Self::among(usize::MAX, columns))
    }

    /// Every choice that the header and the cells allow. The first is the one to blame if none fits.
    pub fn candidates(head: &Head) -> Vec<Self> {
        let data = head.data();
        let Some(header) = head.header else {
            return unnamed_candidates(head);
        };
        let shift = usize::from(has_unnamed_index(head));
        let named = |columns: [usize; 2]| Self {
            weight: header.column("weight").map(|column| column + shift),
            ..Self::among(header.width() + shift, columns.map(|column| column + shift))
        };
        let has_index = is_index(header.cell(0)) && header.width() > 2;
        let first = usize::from(has_index);
        let is_weight = |column: usize| {
            data.iter()
                .all(|row| number(row.cell(column + shift)).is_some())
        };
        let is_plain =
            header.width() == first + 2 || header.width() == first + 3 && is_weight(first + 2);
        let is_narrow = header.width() <= 3 && !has_index && shift == 0;
        match certain_ends(header).or_else(|| likely_ends(header)) {
            // A third column has no name here, and a guessed header may be a mere title.
            Some([0, 1])
                if is_narrow
                    && header.width() == 2
                    && (!head.is_certain || is_short(head) && counts_rows(data)) =>
            {
                unnamed_candidates(head)
            }
            Some(columns) => vec![named(columns)],
            None if is_plain && !is_narrow => vec![named([first, first + 1])],
            None => unnamed_candidates(head),
        }
    }

    /// The warning that names the columns which hold neither a node nor a weight.
    pub fn ignored(&self, head: &Head) -> Option<String> {
        let width = self.width.filter(|&width| width != usize::MAX)?;
        let name = |column: usize| {
            let header = head.header.filter(|header| header.width() <= width);
            let name = header
                .and_then(|header| Some(header.cell(column.checked_sub(width - header.width())?)));
            match name {
                None | Some("") => format!("column {}", column + 1),
                Some(name) => excerpt(name),
            }
        };
        let is_own_table = |header: &Row| header.texts().eq(MEASURED_HEADER);
        if self.columns == [0, 1] && width == 3 && head.header.is_some_and(is_own_table) {
            return None;
        }
        let ignored = (0..width)
            .filter(|column| !self.columns.contains(column) && self.weight != Some(*column));
        let mut names: Vec<String> = ignored.take(9).map(name).collect();
        if let Some(ninth) = names.get_mut(8) {
            *ninth = "more".to_owned();
        }
        let [from, to] = self.columns.map(name);
        (!names.is_empty()).then(|| {
            format!(
                "took the nodes from {from} and {to}, and ignored {}",
                names.join(", ")
            )
        })
    }
}

/// Whether the header has one name fewer than each row has cells.
fn is_short(head: &Head) -> bool {
    let is_short = |header: &Row| {
        head.data()
            .iter()
            .all(|row| row.width() == header.width() + 1)
    };
    head.header.is_some_and(is_short) && !head.data().is_empty()
}

/// Whether the column without a name is plainly a first one that numbers the rows, as from R's `write.table`.
fn has_unnamed_index(head: &Head) -> bool {
    let data = head.data();
    // R quotes its row names, but no numbers. Filtered rows keep their old names.
    let is_quoted_number =
        |row: &Row, column: usize| row.cells[column].quoted && is_whole(row.cell(column));
    let has_row_name = |row: &Row| is_quoted_number(row, 0) && !is_quoted_number(row, 1);
    let has_name = |row: &Row| number(row.cell(1)).is_none() || row.width() > 3;
    is_short(head)
        && (data.iter().all(has_row_name) && is_distinct(head)
            || counts_rows(data) && data.iter().all(has_name))
}

/// Of three columns without telling names, the odd one may be a weight, an index, a keyword or a relation.
fn unnamed_candidates(head: &Head) -> Vec<Ends> {
    let mut candidates = vec![Ends::PLAIN];
    let data = head.data();
    if data.is_empty() || data.iter().any(|row| row.width() != 3) {
        return candidates;
    }
    let values = |column: usize| data.iter().map(move |row| row.cell(column));
    let is_numbers = |column: usize| values(column).all(is_whole);
    let is_names =
        |column: usize| values(column).all(|cell| number(cell).is_none() && !cell.starts_with('{'));
    let are_alike =
        |a: usize, b: usize| is_numbers(a) && is_numbers(b) || is_names(a) && is_names(b);
    let is_constant = |column: usize| values(column).all(|cell| cell == data[0].cell(column));
    let overlap = |a: usize, b: usize| values(a).any(|cell| values(b).any(|other| other == cell));
    if values(1).all(is_arrow) {
        return vec![Ends::among(3, [0, 2])];
    } else if is_constant(2) {
        return candidates;
    }
    let is_keyword = is_names(0) && is_constant(0) && (is_numbers(1) || overlap(1, 2));
    if are_alike(1, 2) && (is_keyword || is_numbers(0) && is_distinct(head)) {
        candidates.push(Ends {
            is_speculative: !counts_rows(data),
            ..Ends::among(3, [1, 2])
        });
    }
    let is_relation = is_names(1) && !overlap(0, 1) && !overlap(1, 2);
    if is_relation && are_alike(0, 2) && (overlap(0, 2) || is_constant(1) && is_numbers(0)) {
        candidates.push(Ends {
            is_speculative: !is_constant(1),
            ..Ends::among(3, [0, 2])
        });
    }
    candidates
}

/// Whether no value comes twice in the first column. More values than a graph has nodes settle it.
fn is_distinct(head: &Head) -> bool {
    let mut seen = HashSet::new();
    let mut rows = head.all_data().take(MAX_ORDER + 1);
    rows.all(|row| seen.insert(row.cell(0).to_owned()))
}
