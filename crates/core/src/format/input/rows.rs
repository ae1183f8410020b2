//! The rows of a table, one after another.

use super::lines::{Digits, Line, Lines, starts_comment};
use super::number::whole_number;
use super::split::{Cell, Separator, Splitter};
use super::tally::Tally;

/// A line with its cells, up to the last that holds something.
#[derive(Clone)]
pub struct Row<'a> {
    /// Where it starts.
    pub line: Line<'a>,
    /// Never none.
    pub cells: Vec<Cell<'a>>,
}

impl Row<'_> {
    /// The text in `column`, which is empty past the end of the row.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    /// The first column that holds `name`, in any case.
    pub fn column(&self, name: &str) -> Option<usize> {
        self.texts()
            .position(|cell| cell.eq_ignore_ascii_case(name))
    }

    /// Whether it starts like a comment, with a `#` or `%` that no quotes protect.
    pub fn is_marked(&self) -> bool {
        !self.cells[0].quoted && starts_comment(self.cell(0))
    }

    pub(crate) fn texts(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().map(|cell| &**cell)
    }

    pub(crate) fn width(&self) -> usize {
        self.cells.len()
    }

    /// The cells, if all are whole numbers.
    pub(crate) fn whole_numbers(&self) -> Option<Vec<i64>> {
        self.texts().map(whole_number).collect()
    }
}

/// Where a table's header stands.
#[derive(Clone, Copy)]
pub struct Header {
    pub line: u32,
    pub width: usize,
}

/// The rows of a [`Table`](super::table::Table).
pub struct Rows<'a> {
    lines: Lines<'a>,
    separator: Separator,
    splitter: Splitter,
    /// Whether the rows start with numbers, so that `c` starts a comment and blanks may stand for a tab.
    is_numeric: bool,
    header: Option<Header>,
    /// The comments below the header that might be rows.
    doubtful_comments: Tally,
}

impl<'a> Rows<'a> {
    pub(super) fn new(
        lines: Lines<'a>,
        separator: Separator,
        is_numeric: bool,
        header: Option<Header>,
    ) -> Self {
        Self {
            lines,
            separator,
            splitter: Splitter::new(separator),
            is_numeric,
            header,
            doubtful_comments: Tally::default(),
        }
    }

    /// See [`Lines::next_plain_pair`].
    #[inline]
    pub(crate) fn next_plain_pair(&mut self, separator: u8) -> Option<(u32, [Digits; 2])> {
        self.lines.next_plain_pair(separator)
    }

    /// The text of the rows to come.
    pub(crate) fn rest(&self) -> &'a str {
        self.lines.rest()
    }

    /// The warning on the comments so far that might have been meant as rows.
    pub fn warning(&self) -> Option<String> {
        self.doubtful_comments
            .warning("skipped a line that starts with `#` or `%` as a comment")
    }

    /// The next row that may be a header, whose first column may be called `#`.
    pub(super) fn next_heading(&mut self) -> Option<Row<'a>> {
        loop {
            let line = self.lines.next_or_comment()?;
            let is_numbered = matches!(
                (line.text.replacen("\"#\"", "#", 1).as_bytes(), self.separator),
                ([b'#', next, ..], Separator::Delimiter(delimiter)) if *next == delimiter
            );
            if let Some(row) = (is_numbered || !line.is_comment())
                .then(|| self.split(line, usize::MAX))
                .flatten()
            {
                return Some(row);
            }
        }
    }

    /// Whether a line that starts like a comment is a row all the same, as `#2,8` is below `name,ports`.
    fn is_row(&mut self, line: Line) -> bool {
        let Some(header) = self.header.filter(|header| header.line <= line.number) else {
            return false;
        };
        let marked = line
            .text
            .trim_start_matches(|character| !"#%".contains(character));
        let is_joined = marked[1..].starts_with(|next: char| !next.is_whitespace() && next != '#')
            && marked.contains(char::is_alphanumeric);
        let (has_cells, is_row) = match self.separator {
            Separator::Delimiter(delimiter) => {
                let has_cells = line
                    .text
                    .trim_end_matches(char::from(delimiter))
                    .contains(char::from(delimiter));
                (
                    has_cells,
                    is_joined && (line.text.contains(char::from(delimiter)) || header.width == 1),
                )
            }
            _ => (false, false),
        };
        if !is_row && (is_joined || has_cells) {
            self.doubtful_comments.add(line.number);
        }
        is_row
    }

    fn split(&mut self, line: Line<'a>, columns: usize) -> Option<Row<'a>> {
        if self.is_numeric && line.starts_with_c() && !line.text.starts_with("c,") {
            return None;
        }
        let text = self.lines.current();
        let lacks_tab = || self.separator == Separator::TAB && !line.text.contains('\t');
        let (cells, end) = match self.is_numeric && lacks_tab() {
            true => Splitter::new(Separator::Blanks).split(text, line.text.len(), 0),
            false => self.splitter.split(text, line.text.len(), columns),
        };
        if end > line.text.len() {
            self.lines.pass(end);
        }
        (!cells.is_empty()).then_some(Row { line, cells })
    }
}

impl<'a> Iterator for Rows<'a> {
    type Item = Row<'a>;

    fn next(&mut self) -> Option<Row<'a>> {
        loop {
            let line = match self.header {
                Some(_) => self.lines.next_or_comment()?,
                None => self.lines.next()?,
            };
            if (!line.is_comment() || self.is_row(line))
                && let Some(row) = self.split(line, self.header.map_or(0, |header| header.width))
            {
                return Some(row);
            }
        }
    }
}
