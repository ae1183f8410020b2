//! Keeps a name text when it is written into a cell of a spreadsheet.

use std::borrow::Cow;

/// What programs write for a value that is missing.
pub const MISSING: [&str; 5] = ["NaN", "nan", "n/a", "N/A", "<NA>"];

/// Puts `'` before a name that a spreadsheet would take for a formula, or a reader of graphs for a comment or a
/// missing value. Quoting the cell is left to the CSV writer.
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
    let is_comment = bare.trim_start_matches('"').starts_with(['#', '%']) || bare.contains(" #");
    is_formula || is_comment || bare.starts_with(char::is_whitespace) || MISSING.contains(&bare)
}
