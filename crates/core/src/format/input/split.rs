//! Splits a line into cells.

use std::borrow::Cow;
use std::ops::{Deref, Range};

use csv_core::ReadFieldResult;

use super::lines::starts_comment;
use super::number::{is_whole, number};
use crate::MAX_ORDER;

/// One more than the longest row of any format, which is a METIS row with weights.
const MAX_CELLS: usize = 2 * MAX_ORDER + 1;
/// A bracket that is not closed within so many bytes is an ordinary character.
const MAX_TUPLE: usize = 256;
/// An arrow precedes those that it starts with.
const ARROWS: [&str; 14] = [
    "<-->", "<->", "<=>", "<-", "---", "-->", "--", "->", "=>", "↔", "→", " — ", " – ", " - ",
];

/// What stands between the cells of a row.
#[derive(Clone, Copy, PartialEq)]
pub enum Separator {
    /// Any run of white space.
    Blanks,
    /// Two blanks or more, between the aligned columns that a switch prints.
    Gaps,
    /// One character, as in CSV.
    Delimiter(u8),
    /// `a -> b`, `a -- b` or `0-1`.
    Arrow,
    /// `(a, b)` or `[a b]`, as Python prints them.
    Tuple,
}

impl Separator {
    pub const TAB: Self = Self::Delimiter(b'\t');
}

/// A trimmed cell, without its quotes.
#[derive(Clone)]
pub struct Cell<'a> {
    text: Cow<'a, str>,
    pub(crate) quoted: bool,
}

impl Deref for Cell<'_> {
    type Target = str;

    fn deref(&self) -> &str {
        &self.text
    }
}

impl<'a> Cell<'a> {
    fn plain(text: &'a str) -> Self {
        Self {
            text: text.into(),
            quoted: false,
        }
    }

    /// Whether it shows that its line was split at the wrong separator, like the middle of `0,4 2,4` at commas.
    pub(crate) fn is_badly_split(&self) -> bool {
        if self.quoted
            || !self
                .bytes()
                .any(|byte| matches!(byte, b' '..=b',' | b';' | b'['..=b']' | b'{'..))
        {
            return false;
        }
        let is_numbers =
            self.contains(' ') && self.split_whitespace().all(|word| number(word).is_some());
        let is_balanced = self.matches(['(', '[']).count() == self.matches([')', ']']).count();
        is_numbers
            || !is_balanced
            || self.starts_with([',', ';', '|', '{', '"'])
            || self.ends_with([',', ';', '|'])
            || self.contains(" {")
    }
}

pub fn is_arrow(text: &str) -> bool {
    !text.starts_with(char::is_alphanumeric) && ARROWS.iter().any(|arrow| arrow.trim() == text)
}

pub struct Splitter {
    separator: Separator,
    /// Reads the quoted cells of CSV. Whole records are beyond it, as they may hold comments and bare tuples.
    csv: Option<Box<csv_core::Reader>>,
    unquoted: Vec<u8>,
}

impl Splitter {
    pub fn new(separator: Separator) -> Self {
        Self {
            separator,
            csv: None,
            unquoted: Vec::new(),
        }
    }

    /// Splits the line `text[..end]`, and says where the row ends: further on if a quoted cell holds a line break.
    /// Of so many `columns` of CSV, only the last can start a comment that holds the delimiter.
    pub fn split<'a>(
        &mut self,
        text: &'a str,
        end: usize,
        columns: usize,
    ) -> (Vec<Cell<'a>>, usize) {
        let line = &text[..end];
        match self.separator {
            Separator::Tuple => (tuple_cells(line), end),
            Separator::Arrow => match line.split_once('-') {
                Some((from, to)) if is_whole(from) && is_whole(to) && !to.starts_with('-') => {
                    (vec![Cell::plain(from), Cell::plain(to)], end)
                }
                _ => (self.cells(text, line.trim_end_matches(';').len(), 0).0, end),
            },
            Separator::Delimiter(_) => self.cells(text, end, columns),
            _ => self.cells(text, end, 0),
        }
    }

    fn cells<'a>(
        &mut self,
        text: &'a str,
        mut end: usize,
        columns: usize,
    ) -> (Vec<Cell<'a>>, usize) {
        let mut cells = Vec::with_capacity(4);
        let mut start = 0;
        while cells.len() < MAX_CELLS {
            let rest = text[start..end].trim_start_matches(|character| self.is_padding(character));
            start = end - rest.len();
            let is_inside = cells.len() + 1 < columns && self.find(rest).is_some();
            if rest.is_empty() || !is_inside && self.starts_comment(rest) {
                break;
            }
            let quoted = self.quoted(&text[start..], rest);
            let enclosed = match &quoted {
                Some((_, length)) => start + length,
                None => start + self.bracketed(rest, cells.len()),
            };
            if enclosed > end {
                end = (text[enclosed..].find('\n')).map_or(text.len(), |at| enclosed + at);
            }
            let tail = &text[enclosed..end];
            let gap = self.find(tail).unwrap_or(tail.len()..tail.len());
            // An apostrophe marks the whole cell as text.
            let comment = trailing_comment(&tail[..gap.start])
                .filter(|_| !is_inside && !rest.starts_with('\''));
            let cell_end = enclosed + comment.unwrap_or(gap.start);
            cells.push(match quoted {
                Some((cell, _)) if text[enclosed..cell_end].trim().is_empty() => cell,
                _ => Cell::plain(text[start..cell_end].trim_end()),
            });
            if comment.is_some() {
                break;
            }
            start = enclosed + gap.end;
        }
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        (cells, end)
    }

    fn is_padding(&self, character: char) -> bool {
        character.is_whitespace() && (character != '\t' || self.separator != Separator::TAB)
    }

    /// In CSV, `#ff0000` is a cell.
    fn starts_comment(&self, rest: &str) -> bool {
        let is_csv = matches!(self.separator, Separator::Delimiter(_));
        starts_comment(rest) && (!is_csv || rest[1..].starts_with(' '))
    }

    /// The next separator.
    fn find(&self, text: &str) -> Option<Range<usize>> {
        match self.separator {
            Separator::Delimiter(delimiter) => {
                let at = text.bytes().position(|byte| byte == delimiter)?;
                Some(at..at + 1)
            }
            Separator::Arrow => text.char_indices().find_map(|(at, _)| {
                let arrow = ARROWS.iter().find(|&arrow| text[at..].starts_with(arrow))?;
                Some(at..at + arrow.len())
            }),
            Separator::Gaps => text.find("  ").map(|at| at..at),
            _ => text.find(char::is_whitespace).map(|at| at..at),
        }
    }

    /// The quoted cell that `text` and its first `line` start with, and its length with the quotes.
    fn quoted<'a>(&mut self, text: &'a str, line: &'a str) -> Option<(Cell<'a>, usize)> {
        let inside = line.strip_prefix('"')?;
        let closing = inside.find('"');
        let is_simple = closing.is_some_and(|at| !inside[at + 1..].starts_with('"'));
        let (text, length) = match self.separator {
            Separator::Delimiter(delimiter) if !is_simple => {
                let (text, length) = self.csv_field(text, delimiter)?;
                (text.into(), length)
            }
            _ => (inside[..closing?].trim().into(), closing? + 2),
        };
        Some((Cell { text, quoted: true }, length))
    }

    /// Reads a field with doubled quotes or line breaks. `None` if its quotes do not pair up.
    fn csv_field(&mut self, text: &str, delimiter: u8) -> Option<(String, usize)> {
        let build = || Box::new(csv_core::ReaderBuilder::new().delimiter(delimiter).build());
        let reader = self.csv.get_or_insert_with(build);
        reader.reset();
        self.unquoted.clear();
        let mut read = 0;
        loop {
            let mut chunk = [0; 256];
            let (result, taken, given) = reader.read_field(&text.as_bytes()[read..], &mut chunk);
            read += taken;
            self.unquoted.extend(&chunk[..given]);
            if result != ReadFieldResult::OutputFull {
                break;
            }
        }
        let field = text[..read].trim_end_matches([char::from(delimiter), '\n', ' ']);
        let is_closed = field.ends_with('"') && field.matches('"').count().is_multiple_of(2);
        let unquoted = String::from_utf8_lossy(&self.unquoted);
        is_closed.then(|| (unquoted.trim().to_owned(), field.len()))
    }

    /// The length of the tuple or of NetworkX's `{…}` that starts the cell in `column`, or else 0.
    fn bracketed(&self, rest: &str, column: usize) -> usize {
        let is_csv = matches!(self.separator, Separator::Delimiter(_));
        match rest.as_bytes() {
            [b'{', b'\'' | b'}', ..] if column >= 2 => rest.rfind('}').unwrap_or(rest.len()),
            [b'{', ..] if !is_csv => rest.rfind('}').unwrap_or(rest.len()),
            [b'(', ..] => {
                let tuple = &rest[..closing_bracket(rest).unwrap_or(0)];
                // In CSV, `(a` may be one name and `b)` the next.
                let is_words = tuple.contains(char::is_alphabetic) && !tuple.contains('\'');
                if is_csv && is_words { 0 } else { tuple.len() }
            }
            _ => 0,
        }
    }
}

/// Where ` #` ends the data in an unquoted cell. In `rack #3` it does not.
pub fn trailing_comment(cell: &str) -> Option<usize> {
    let at = cell.bytes().position(|byte| byte == b'#')?;
    let before = cell[..at].strip_suffix(' ')?;
    let is_numbered = cell[at + 1..].starts_with(|next: char| next.is_ascii_digit());
    (!is_numbered || is_whole(before.trim())).then_some(before.len())
}

/// Where the bracket that starts `text` is closed.
pub fn closing_bracket(text: &str) -> Option<usize> {
    let mut depth = 0;
    text.bytes().take(MAX_TUPLE).position(|byte| {
        match byte {
            b'(' | b'[' => depth += 1,
            b')' | b']' => depth -= 1,
            _ => {}
        }
        depth == 0
    })
}

/// The items of a line that is one tuple, perhaps the first or last of a list. Any other line is a single cell.
fn tuple_cells(line: &str) -> Vec<Cell<'_>> {
    let mut tuple = line.trim().trim_end_matches(',');
    if tuple.starts_with("[(") {
        tuple = &tuple[1..];
    }
    if tuple.starts_with('(') && tuple.ends_with(")]") {
        tuple = &tuple[..tuple.len() - 1];
    }
    if !tuple.starts_with(['(', '[']) || closing_bracket(tuple) != Some(tuple.len() - 1) {
        return vec![Cell::plain(line)];
    }
    let items = &tuple[1..tuple.len() - 1];
    let separator = match items.contains(',') {
        true => Separator::Delimiter(b','),
        false => Separator::Blanks,
    };
    let (mut cells, _) = Splitter::new(separator).cells(items, items.len(), 0);
    for cell in &mut cells {
        if let Some(string) = cell
            .strip_prefix('\'')
            .and_then(|rest| rest.strip_suffix('\''))
        {
            cell.text = string.to_owned().into();
            cell.quoted = true;
        }
    }
    cells
}
