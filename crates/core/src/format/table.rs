//! A text as rows of cells, in whichever dialect it was saved. It knows nothing of what the cells mean.
//!
//! ```
//! use fewhops_core::format::table::{Row, Table, decode};
//!
//! let file = decode("sep=;\r\nRacks;\r\n;\r\nname;ports\r\nleaf 1;4\r\n".as_bytes())?;
//! let table = Table::new(&file.text, |row: &Row| row.column("name").is_some());
//! let header = table.header().unwrap();
//! let row = table.rows().nth(header + 1).unwrap();
//! assert_eq!((row.line.number, row.cell(0)), (5, "leaf 1"));
//! # Ok::<(), fewhops_core::format::ReadError>(())
//! ```

use std::io::Read;

pub use super::encoding::Decoded;
pub use super::label::{number, whole_number};
pub use super::lines::Line;
pub use super::split::Cell;

use super::label::is_whole;
use super::lines::{Digits, Lines, MAX_HEADINGS, SAMPLE_LINES};
use super::split::{Separator, Splitter, is_arrow};
use super::{MAX_BYTES, ReadError, archive, encoding};

/// In order of preference.
const SEPARATORS: [Separator; 7] = [
    Separator::Tuple,
    TAB,
    Separator::Blanks,
    Separator::Delimiter(b';'),
    Separator::Delimiter(b','),
    Separator::Delimiter(b'|'),
    Separator::Arrow,
];
const TAB: Separator = Separator::Delimiter(b'\t');
/// How far down a header is looked for. Exports put up to a handful of details above it.
const HEADER_ROWS: usize = 10;

/// Unpacks and decodes a file within [`MAX_BYTES`].
pub fn decode(input: impl Read) -> Result<Decoded, ReadError> {
    encoding::text_in_any_code_page(archive::unpack(input, MAX_BYTES)?)
}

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

    pub(super) fn texts(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().map(|cell| &**cell)
    }

    pub(super) fn width(&self) -> usize {
        self.cells.len()
    }

    /// The cells, if all are whole numbers.
    pub(super) fn whole_numbers(&self) -> Option<Vec<i64>> {
        self.texts().map(whole_number).collect()
    }
}

/// A text and its one separator: `0,4` is an edge in one file and a node in another.
pub struct Table<'a> {
    lines: Lines<'a>,
    pub(super) separator: Separator,
    /// Whether the rows start with numbers, so that `c` starts a comment.
    pub(super) numeric: bool,
    /// The first rows.
    pub(super) sample: Vec<Row<'a>>,
    header: Option<usize>,
}

impl<'a> Table<'a> {
    /// Picks the separator that a `sep=` line names, or else one that shows a header, and that splits most cleanly.
    pub fn new(text: &'a str, is_header: impl Fn(&Row) -> bool) -> Self {
        let mut lines = Lines::new(text);
        let declared = lines.clone().next().and_then(declared_separator);
        if declared.is_some() {
            lines.next();
        }
        let split_at = |separator| Self::split_at(lines.clone(), separator, &is_header);
        let best = || SEPARATORS.map(split_at).into_iter().min_by_key(Self::flaws);
        declared
            .map(split_at)
            .or_else(best)
            .expect("there are separators")
    }

    fn split_at(lines: Lines<'a>, separator: Separator, is_header: impl Fn(&Row) -> bool) -> Self {
        let mut table = Self {
            lines,
            separator,
            numeric: false,
            sample: Vec::new(),
            header: None,
        };
        // The cap keeps a file of nothing but comments from being split seven times over.
        let rows = table
            .rows()
            .take(64 * SAMPLE_LINES)
            .filter(|row| !row.line.starts_with_c());
        let rows: Vec<Row> = rows.take(SAMPLE_LINES).collect();
        let data = &rows[MAX_HEADINGS.min(rows.len().saturating_sub(1))..];
        table.numeric =
            !data.is_empty() && data.iter().all(|row| row.texts().take(2).all(is_whole));
        table.sample = table.rows().take(SAMPLE_LINES).collect();
        let above_numbers = (table.sample.iter().take(HEADER_ROWS))
            .position(|row| is_header(row) || row.width() > 1 && row.texts().all(is_whole));
        table.header = above_numbers.filter(|&index| is_header(&table.sample[index]));
        table
    }

    /// Which of the rows is the header. Those above it are titles.
    pub fn header(&self) -> Option<usize> {
        self.header
    }

    /// All rows but comments and empty ones.
    pub fn rows(&self) -> Rows<'a> {
        Rows {
            lines: self.lines.clone(),
            splitter: Splitter::new(self.separator),
            mixes_blanks: self.numeric && self.separator == TAB,
            skips_c: self.numeric,
        }
    }

    /// The commonest number of cells in the sample, and the later one of a tie.
    pub(super) fn width(&self) -> usize {
        let widths = self.sample.iter().map(Row::width);
        let rows_of = |width: &usize| widths.clone().filter(|other| other == width).count();
        widths.clone().max_by_key(rows_of).unwrap_or(0)
    }

    /// Ranks this separator against the others. The least is best.
    fn flaws(&self) -> (bool, bool, usize) {
        let header = self.header.map(|index| &self.sample[index]);
        if header.is_some_and(|header| header.width() == 1) {
            // A single column shows no separator, and commas are the likeliest.
            return (
                false,
                true,
                usize::from(self.separator != Separator::Delimiter(b',')),
            );
        }
        let rows = self
            .sample
            .iter()
            .enumerate()
            .skip(self.header.unwrap_or(0));
        let flaws = rows.map(|(index, row)| {
            let is_aligned =
                index == 0 || header.is_some_and(|header| header.width() == row.width());
            // The first rows may be titles, and count less.
            self.flaws_of(row, is_aligned) * (1 + index.min(MAX_HEADINGS))
        });
        let per_thousand_rows = 1000 * flaws.sum::<usize>() / self.sample.len().max(1);
        (header.is_none(), self.sample.is_empty(), per_thousand_rows)
    }

    /// Whether the row is `a<tab>b 1`, and another row shows `b` to be a node.
    fn has_weight_after_blank(&self, row: &Row) -> bool {
        let is_node = |name: &str| self.sample.iter().any(|other| other.cell(0) == name);
        let last_word = row.cell(1).rsplit_once(' ');
        last_word.is_some_and(|(node, weight)| number(weight).is_some() && is_node(node))
    }

    /// 0 if the row suits this separator, 1 if it would be odd, and more if the row cannot have it.
    fn flaws_of(&self, row: &Row, is_aligned: bool) -> usize {
        if self.separator == Separator::Tuple && row.width() < 2 && row.line.text.starts_with('(') {
            // Where a row has several tuples, they are nodes, however many others stand alone.
            return 2 * SAMPLE_LINES;
        } else if row.width() < 2 || row.cells[..2].iter().any(Cell::is_badly_split) {
            return 2;
        }
        let mut bare = row.cells.iter().filter(|cell| !cell.quoted);
        match self.separator {
            Separator::Blanks if is_arrow(row.cell(1)) => 2,
            Separator::Blanks => usize::from(shows_another_separator(row)),
            // In `a b<tab>1` the tab sets off a weight.
            TAB if row.width() == 2 && row.cell(0).contains(' ') && is_whole(row.cell(1)) => 2,
            TAB if self.has_weight_after_blank(row) => 2 * SAMPLE_LINES,
            // Tabs that only indent or align leave empty cells.
            TAB => usize::from(!is_aligned && row.texts().take(2).any(str::is_empty)),
            Separator::Delimiter(b',') => {
                usize::from(bare.any(|cell| cell.contains(['\t', ';', '|'])))
            }
            Separator::Arrow if row.width() > 2 => 2,
            _ => 0,
        }
    }
}

/// Excel's `sep=;`.
fn declared_separator(line: Line) -> Option<Separator> {
    match line.text.trim_matches('"').strip_prefix("sep=")?.as_bytes() {
        [] | b"\\t" => Some(TAB),
        &[delimiter] if delimiter != b'"' => Some(Separator::Delimiter(delimiter)),
        _ => None,
    }
}

/// Whether the blanks of a row seem to lie inside its cells, as in `leaf 1,spine 2` but not in `0,4 2,4`.
fn shows_another_separator(row: &Row) -> bool {
    let is_attribute = |cell: &str| number(cell).is_some() || cell.starts_with('{');
    let nodes =
        (row.cells.iter().enumerate()).filter(|(column, cell)| *column < 2 || !is_attribute(cell));
    let marks = nodes
        .map(|(_, cell)| !cell.quoted && (cell.contains([',', ';', '|']) || cell.contains("->")));
    let is_uneven = marks.clone().any(|marked| marked) && !marks.clone().all(|marked| marked);
    let text = row.line.text.trim();
    is_uneven || text.contains('\t') && text.split('\t').any(|cell| cell.trim().contains(' '))
}

/// The rows of a [`Table`].
pub struct Rows<'a> {
    lines: Lines<'a>,
    splitter: Splitter,
    mixes_blanks: bool,
    skips_c: bool,
}

impl<'a> Rows<'a> {
    /// See [`Lines::next_plain_pair`].
    #[inline]
    pub(super) fn next_plain_pair(&mut self, separator: u8) -> Option<(u32, [Digits; 2])> {
        self.lines.next_plain_pair(separator)
    }

    /// The text of the rows to come.
    pub(super) fn rest(&self) -> &'a str {
        self.lines.rest()
    }
}

impl<'a> Iterator for Rows<'a> {
    type Item = Row<'a>;

    fn next(&mut self) -> Option<Row<'a>> {
        loop {
            let line = self.lines.next()?;
            if self.skips_c && line.starts_with_c() && !line.text.starts_with("c,") {
                continue;
            }
            let text = self.lines.current();
            let (cells, end) = match self.mixes_blanks && !line.text.contains('\t') {
                true => Splitter::new(Separator::Blanks).split(text, line.text.len()),
                false => self.splitter.split(text, line.text.len()),
            };
            if end > line.text.len() {
                self.lines.pass(end);
            }
            if !cells.is_empty() {
                return Some(Row { line, cells });
            }
        }
    }
}
