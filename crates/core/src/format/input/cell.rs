//! Keeps a name text when it is written into a cell of a spreadsheet.

use std::borrow::Cow;

use super::split::{closing_bracket, is_arrow, trailing_comment};

/// What programs write for a value that is missing.
const MISSING: [&str; 9] = ["", "-", "–", "—", "NaN", "nan", "n/a", "N/A", "<NA>"];

/// What spreadsheets call a last row of sums.
const TOTALS: [&str; 4] = ["total", "totals", "grand total", "sum"];

pub fn is_total(cell: &str) -> bool {
    let cell = cell.trim_end_matches(':');
    TOTALS.iter().any(|total| total.eq_ignore_ascii_case(cell))
}

/// Whether a cell stands in for a node that is not there.
pub fn is_placeholder(cell: &str) -> bool {
    MISSING.contains(&cell) || is_arrow(cell)
}

/// Puts `'` before a name that a spreadsheet would take for a formula, or a reader of graphs for a comment, a
/// total or a missing value. Quoting the cell is left to the CSV writer.
///
/// ```
/// use fewhops_core::format::{escape_cell, unescape_cell};
///
/// assert_eq!(escape_cell("=1+1"), "'=1+1");
/// assert_eq!(escape_cell("leaf-01"), "leaf-01");
/// assert_eq!(unescape_cell("'=1+1"), "=1+1");
/// ```
pub fn escape_cell(name: &str) -> Cow<'_, str> {
    if needs_escape(name) {
        format!("'{name}").into()
    } else {
        name.into()
    }
}

/// The inverse of [`escape_cell`].
pub fn unescape_cell(cell: &str) -> &str {
    cell.strip_prefix('\'')
        .filter(|name| needs_escape(name))
        .unwrap_or(cell)
}

fn needs_escape(name: &str) -> bool {
    // A name that looks escaped gets one more mark, so that no two names share a cell.
    let bare = name.trim_start_matches('\'');
    let is_formula = bare.starts_with(['=', '+', '-', '@']) && bare.parse::<i64>().is_err();
    // A row that starts with separators and then `#` is a comment too.
    let opening = bare.trim_start_matches(['"', ',', ';', ' ']);
    let is_comment =
        opening.starts_with(['#', '%']) || opening.is_empty() || trailing_comment(bare).is_some();
    let is_open = bare.starts_with('(') && closing_bracket(bare).is_none();
    is_formula
        || is_comment
        || is_open
        || bare.starts_with(char::is_whitespace)
        || is_placeholder(bare)
        || is_total(bare)
}
