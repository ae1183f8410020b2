//! The numbered lines of a text, without blank lines and comments.

use super::ReadError;

/// How many lines may stand above the data, as titles or column names.
pub const MAX_HEADINGS: usize = 4;
const SAMPLE_LINES: usize = 64;

/// A trimmed line that holds something.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub number: u32,
    pub text: &'a str,
}

impl<'a> Line<'a> {
    /// Whether it has the form of a DIMACS comment. In an edge list, `c` may also be a node.
    pub fn starts_with_c(self) -> bool {
        self.words().next() == Some("c")
    }

    /// Split at blanks, commas and semicolons, up to a trailing comment.
    pub fn words(self) -> impl Iterator<Item = &'a str> {
        let words = self.text.split(is_padding).filter(|word| !word.is_empty());
        words.take_while(|word| !starts_comment(word))
    }

    /// The start of the line in quotes, fit for a terminal.
    pub fn excerpt(self) -> String {
        match self.text.char_indices().nth(50) {
            Some((end, _)) => format!("{:?}…", &self.text[..end]),
            None => format!("{:?}", self.text),
        }
    }

    pub fn error(self, cause: impl std::fmt::Display) -> ReadError {
        ReadError::at(self.number, format!("{} {cause}", self.excerpt()))
    }

    pub fn skipped_as_title(self) -> String {
        format!(
            "line {}: skipped {} as a title",
            self.number,
            self.excerpt()
        )
    }
}

/// Spreadsheets fill empty cells with separators.
fn is_padding(character: char) -> bool {
    character.is_whitespace() || matches!(character, ',' | ';')
}

pub fn starts_comment(text: &str) -> bool {
    // Taken for a comment, a spreadsheet's error would drop its edge without a word.
    const CELL_ERRORS: [&str; 6] = ["#REF!", "#N/A", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!"];
    let text = text.trim_start_matches('"');
    text.starts_with(['#', '%']) && !CELL_ERRORS.iter().any(|error| text.starts_with(error))
}

#[derive(Clone)]
pub struct Lines<'a> {
    rest: &'a str,
    number: u32,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            rest: text,
            number: 0,
        }
    }

    /// The first lines that are certainly no comments, from which the format is told.
    pub fn sample(&self) -> Vec<Line<'a>> {
        self.clone()
            .filter(|line| !line.starts_with_c())
            .take(SAMPLE_LINES)
            .collect()
    }

    /// Takes the next line only if it is just two short numbers around `separator`, and gives its number too.
    /// Nearly all lines of large files are, and this is several times faster than splitting them.
    #[inline]
    pub fn next_plain_pair(&mut self, separator: u8) -> Option<(u32, [u32; 2])> {
        let (first, rest) = number_before(separator, self.rest.as_bytes())?;
        let (second, rest) = number_before(b'\n', rest)?;
        self.rest = &self.rest[self.rest.len() - rest.len()..];
        self.number += 1;
        Some((self.number, [first, second]))
    }
}

/// A number of one to six digits that is followed by `end`, and the bytes after that.
#[inline]
fn number_before(end: u8, bytes: &[u8]) -> Option<(u32, &[u8])> {
    let mut value = 0;
    for (index, &byte) in bytes.iter().take(7).enumerate() {
        if !byte.is_ascii_digit() {
            return (byte == end && index > 0).then(|| (value, &bytes[index + 1..]));
        }
        value = 10 * value + u32::from(byte - b'0');
    }
    None
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    fn next(&mut self) -> Option<Line<'a>> {
        while !self.rest.is_empty() {
            let (text, rest) = self.rest.split_once('\n').unwrap_or((self.rest, ""));
            (self.rest, self.number) = (rest, self.number + 1);
            let content = text.trim_start_matches(is_padding);
            if !content.is_empty() && !starts_comment(content) {
                // A leading tab may mark an empty cell.
                return Some(Line {
                    number: self.number,
                    text: text.trim_start_matches(' ').trim_end(),
                });
            }
        }
        None
    }
}
