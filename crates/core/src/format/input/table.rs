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

pub use super::decode;
pub use super::encoding::Decoded;
pub use super::lines::Line;
pub use super::number::{NumberStyle, number, whole_number};
pub use super::rows::Row;
pub use super::split::Cell;

use super::lines::{Lines, MAX_HEADINGS, SAMPLE_LINES};
use super::number::{Evidence, is_whole};
use super::rows::{Header, Rows};
use super::split::{Separator, is_arrow};
use crate::format::ReadError;

/// In order of preference.
const SEPARATORS: [Separator; 8] = [
    Separator::Tuple,
    Separator::TAB,
    Separator::Blanks,
    Separator::Delimiter(b';'),
    Separator::Delimiter(b','),
    Separator::Delimiter(b'|'),
    Separator::Arrow,
    Separator::Gaps,
];
/// How far down a header is looked for. Exports put up to a handful of details above it.
const HEADER_ROWS: usize = 10;

/// A text and its one separator: `0,4` is an edge in one file and a node in another.
pub struct Table<'a> {
    lines: Lines<'a>,
    pub(crate) separator: Separator,
    /// Whether the rows start with numbers, so that `c` starts a comment.
    pub(crate) numeric: bool,
    /// The first rows.
    pub(crate) sample: Vec<Row<'a>>,
    header: Option<Header>,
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
        // The cap keeps a file of nothing but comments from being split over and over.
        let rows = table
            .rows()
            .take(64 * SAMPLE_LINES)
            .filter(|row| !row.line.starts_with_c());
        let rows: Vec<Row> = rows.take(SAMPLE_LINES).collect();
        let data = &rows[MAX_HEADINGS.min(rows.len().saturating_sub(1))..];
        table.numeric =
            !data.is_empty() && data.iter().all(|row| row.texts().take(2).all(is_whole));
        let mut top = table.rows();
        let mut top = std::iter::from_fn(|| top.next_heading()).take(HEADER_ROWS);
        let above_numbers =
            top.find(|row| is_header(row) || row.width() > 1 && row.texts().all(is_whole));
        table.header = above_numbers.filter(is_header).map(|row| Header {
            line: row.line.number,
            width: row.width(),
        });
        table.sample = table.rows().take(SAMPLE_LINES).collect();
        table
    }

    /// Which of the rows is the header. Those above it are titles.
    pub fn header(&self) -> Option<usize> {
        let line = self.header?.line;
        self.sample.iter().position(|row| row.line.number == line)
    }

    /// All rows but comments and empty ones. Below a header, a row may start with `#` or `%` if no blank follows.
    pub fn rows(&self) -> Rows<'a> {
        Rows::new(
            self.lines.clone(),
            self.separator,
            self.numeric,
            self.header,
        )
    }

    /// How the numbers in `column` are written. If all are like `1,200`, those in the columns `beside` decide.
    pub fn number_style(&self, column: usize, beside: &[usize]) -> Result<NumberStyle, ReadError> {
        let evidence = |columns: &[usize]| {
            let mut evidence = Evidence::default();
            for row in self.rows().skip(self.header().map_or(0, |index| index + 1)) {
                (columns.iter())
                    .for_each(|&column| evidence.add(row.line.number, row.cell(column)));
            }
            evidence
        };
        // Semicolons come from the places where a point groups thousands.
        evidence(&[column]).style(
            || evidence(beside),
            self.separator == Separator::Delimiter(b';'),
        )
    }

    /// How many cells a row has, with the empty ones at its end.
    pub(crate) fn span(&self, row: &Row) -> usize {
        let Separator::Delimiter(delimiter) = self.separator else {
            return row.width();
        };
        let is_filler = |&byte: &u8| byte == delimiter || b" \"".contains(&byte);
        let end = row.line.text.bytes().rev().take_while(is_filler);
        row.width() + end.filter(|&byte| byte == delimiter).count()
    }

    /// The commonest number of cells in the sample, and the later one of a tie.
    pub(crate) fn width(&self) -> usize {
        let widths = self.sample.iter().map(Row::width);
        let rows_of = |width: &usize| widths.clone().filter(|other| other == width).count();
        widths.clone().max_by_key(rows_of).unwrap_or(0)
    }

    /// Ranks this separator against the others. The least is best.
    fn flaws(&self) -> (bool, bool, usize) {
        let header = self.header().map(|index| &self.sample[index]);
        if self.separator == Separator::Gaps && header.is_none() {
            return (true, true, usize::MAX);
        } else if header.is_some_and(|header| header.width() == 1) {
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
            .skip(self.header().unwrap_or(0));
        let has_marks_in_names = self.separator == Separator::Blanks && self.has_marks_in_names();
        let flaws = rows.map(|(index, row)| {
            let is_aligned =
                index == 0 || header.is_some_and(|header| header.width() == row.width());
            // The first rows may be titles, and count less.
            self.flaws_of(row, is_aligned, has_marks_in_names) * (1 + index.min(MAX_HEADINGS))
        });
        let per_thousand_rows = 1000 * flaws.sum::<usize>() / self.sample.len().max(1);
        (header.is_none(), self.sample.is_empty(), per_thousand_rows)
    }

    /// Whether commas and the like lie inside names: the rows are equally wide, and a first cell has such a mark
    /// and stands beside another that has, or is a second cell elsewhere.
    fn has_marks_in_names(&self) -> bool {
        let rows = self.sample.get(1..).unwrap_or_default();
        let is_name = |row: &Row| {
            let is_second = || rows.iter().any(|other| other.cell(1) == row.cell(0));
            let is_beside_another = has_mark(row.cell(1)) && number(row.cell(1)).is_none();
            has_mark(row.cell(0)) && (is_beside_another || is_second())
        };
        rows.iter().all(|row| row.width() == rows[0].width()) && rows.iter().any(is_name)
    }

    /// Whether the row is `a<tab>b 1`, and another row shows `b` to be a node.
    fn has_weight_after_blank(&self, row: &Row) -> bool {
        let is_node = |name: &str| self.sample.iter().any(|other| other.cell(0) == name);
        let last_word = row.cell(1).rsplit_once(' ');
        last_word.is_some_and(|(node, weight)| number(weight).is_some() && is_node(node))
    }

    /// 0 if the row suits this separator, 1 if it would be odd, and more if the row cannot have it.
    fn flaws_of(&self, row: &Row, is_aligned: bool, has_marks_in_names: bool) -> usize {
        if self.separator == Separator::Tuple && row.width() < 2 && row.line.text.starts_with('(') {
            // Where a row has several tuples, they are nodes, however many others stand alone.
            return 2 * SAMPLE_LINES;
        } else if row.width() < 2 || row.cells[..2].iter().any(Cell::is_badly_split) {
            return 2;
        }
        let mut bare = row.cells.iter().filter(|cell| !cell.quoted);
        match self.separator {
            Separator::Blanks if is_arrow(row.cell(1)) => 2,
            Separator::Blanks if self.header.is_some() && !is_aligned && row.width() > 3 => 1,
            Separator::Blanks => usize::from(!has_marks_in_names && shows_another_separator(row)),
            // In `a b<tab>1` the tab sets off a weight.
            Separator::TAB
                if row.width() == 2 && row.cell(0).contains(' ') && is_whole(row.cell(1)) =>
            {
                2
            }
            Separator::TAB if self.has_weight_after_blank(row) => 2 * SAMPLE_LINES,
            // Tabs that only indent or align leave empty cells.
            Separator::TAB => usize::from(!is_aligned && row.texts().take(2).any(str::is_empty)),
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
        [] | b"\\t" => Some(Separator::TAB),
        &[delimiter] if delimiter != b'"' => Some(Separator::Delimiter(delimiter)),
        _ => None,
    }
}

fn has_mark(cell: &str) -> bool {
    cell.contains([',', ';', '|']) || cell.contains("->")
}

/// Whether the blanks of a row seem to lie inside its cells, as in `leaf 1,spine 2` but not in `0,4 2,4`.
fn shows_another_separator(row: &Row) -> bool {
    let is_attribute = |cell: &str| number(cell).is_some() || cell.starts_with('{');
    let nodes =
        (row.cells.iter().enumerate()).filter(|(column, cell)| *column < 2 || !is_attribute(cell));
    let marks = nodes.map(|(_, cell)| !cell.quoted && has_mark(cell));
    let is_uneven = marks.clone().any(|marked| marked) && !marks.clone().all(|marked| marked);
    let text = row.line.text.trim();
    is_uneven || text.contains('\t') && text.split('\t').any(|cell| cell.trim().contains(' '))
}
