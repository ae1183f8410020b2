//! The numbered lines of a text, without blank lines and comments.

use crate::format::ReadError;

/// How many lines may stand above the data, as titles or column names.
pub const MAX_HEADINGS: usize = 4;
/// How many lines suggest the layouts that are then tried on the whole file.
pub const SAMPLE_LINES: usize = 64;

/// A trimmed line that holds something.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    /// From 1.
    pub number: u32,
    /// Without its line end.
    pub text: &'a str,
    /// The blank lines between this one and the last that held something.
    pub(crate) blanks_above: u32,
}

impl<'a> Line<'a> {
    pub(crate) fn is_comment(self) -> bool {
        starts_comment(self.text.trim_start_matches(is_padding))
    }

    /// Whether it has the form of a DIMACS comment. In an edge list, `c` may also be a node.
    pub(crate) fn starts_with_c(self) -> bool {
        let rest = self.text.trim_start_matches(is_padding).strip_prefix('c');
        rest.is_some_and(|rest| rest.chars().next().is_none_or(is_padding))
    }

    /// Split at blanks, commas and semicolons, up to a trailing comment.
    pub(crate) fn words(self) -> impl Iterator<Item = &'a str> {
        let words = self.text.split(is_padding).filter(|word| !word.is_empty());
        words.take_while(|word| !starts_comment(word))
    }

    /// The first words, without quotes.
    pub(crate) fn first_words<const COUNT: usize>(self) -> [Option<&'a str>; COUNT] {
        let mut words = self.words().map(|word| word.trim_matches('"'));
        std::array::from_fn(|_| words.next())
    }

    /// An error that quotes the line, and goes on with `cause`.
    pub fn error(self, cause: impl std::fmt::Display) -> ReadError {
        ReadError::at(self.number, format!("{} {cause}", excerpt(self.text)))
    }

    /// A warning that the line was skipped as `what`.
    pub fn skipped_as(self, what: &str) -> String {
        let text = excerpt(self.text);
        format!("line {}: skipped {text} as {what}", self.number)
    }
}

/// The start of a text in quotes, fit for a terminal.
pub fn excerpt(text: &str) -> String {
    match text.char_indices().nth(50) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// Takes `length` bytes off the start of `text`, and adds their line breaks to `line`.
pub fn take_counting<'a>(text: &mut &'a str, length: usize, line: &mut u32) -> &'a str {
    let (taken, rest) = text.split_at(length);
    *line += taken.bytes().filter(|&byte| byte == b'\n').count() as u32;
    *text = rest;
    taken
}

/// Spreadsheets fill empty cells with separators.
fn is_padding(character: char) -> bool {
    character.is_whitespace() || matches!(character, ',' | ';')
}

pub fn starts_comment(text: &str) -> bool {
    let text = text.trim_start_matches('"');
    // Taken for a comment, a spreadsheet's error would drop its edge without a word.
    text.starts_with(['#', '%']) && !starts_cell_error(text)
}

/// `#N/A`, `#REF!`, `#NAME?` and their like in other languages.
pub fn starts_cell_error(text: &str) -> bool {
    let is_in_word = |character: char| character.is_uppercase() || "/0".contains(character);
    text.strip_prefix('#').is_some_and(|rest| {
        let end = rest.trim_start_matches(is_in_word);
        let word = &rest[..rest.len() - end.len()];
        ["N/A", "NV"].contains(&word) || word.len() > 2 && end.starts_with(['!', '?'])
    })
}

/// Whether the line is a Markdown fence, as around text that was copied from a page.
fn is_fence(text: &str) -> bool {
    let language = text.trim_end().strip_prefix("```");
    language.is_some_and(|language| language.chars().all(char::is_alphanumeric))
}

/// A number, and the digits that it was written with.
pub type Digits = (u32, u8);

#[derive(Clone)]
pub struct Lines<'a> {
    /// The text from the start of the last line that was given.
    current: &'a str,
    rest: &'a str,
    number: u32,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            current: text,
            rest: text,
            number: 0,
        }
    }

    /// The first lines that are certainly no comments.
    pub fn sample(&self) -> Vec<Line<'a>> {
        let lines = self.clone().filter(|line| !line.starts_with_c());
        let sample: Vec<Line> = lines.take(SAMPLE_LINES).collect();
        // In a star around node c, every line starts like a comment.
        let is_star = || self.clone().all(|line| line.words().count() == 2);
        if sample.is_empty() && self.clone().nth(1).is_some() && is_star() {
            return self.clone().take(SAMPLE_LINES).collect();
        }
        sample
    }

    /// The text from the start of the last line that was given, to the end of the file.
    pub fn current(&self) -> &'a str {
        self.current
    }

    /// The text below the last line that was given.
    pub fn rest(&self) -> &'a str {
        self.rest
    }

    /// Goes on below the first `length` bytes of [`current`](Self::current), which end a line.
    pub fn pass(&mut self, length: usize) {
        let (passed, rest) = self.current.split_at(length);
        self.number += passed.matches('\n').count() as u32;
        self.rest = rest.strip_prefix('\n').unwrap_or(rest);
    }

    pub fn next_or_comment(&mut self) -> Option<Line<'a>> {
        self.advance(true)
    }

    fn advance(&mut self, keeps_comments: bool) -> Option<Line<'a>> {
        let mut blanks_above = 0;
        while !self.rest.is_empty() {
            // A leading tab stays, because it may mark an empty cell.
            self.current = self.rest.trim_start_matches(' ');
            let (text, rest) = self.current.split_once('\n').unwrap_or((self.current, ""));
            self.rest = rest;
            self.number += 1;
            let content = text.trim_start_matches(is_padding);
            if content.is_empty() {
                blanks_above += 1;
            } else if (keeps_comments || !starts_comment(content)) && !is_fence(content) {
                return Some(Line {
                    number: self.number,
                    text: text.trim_end(),
                    blanks_above,
                });
            }
        }
        None
    }

    /// A copy that has passed `prefix`, if the next line starts with it.
    #[inline]
    pub fn past(&self, prefix: &str) -> Option<Self> {
        let rest = self.rest.strip_prefix(prefix)?;
        Some(Self { rest, ..*self })
    }

    /// Takes the next line only if it is just two short numbers around `separator`, and gives its number too.
    /// Nearly all lines of large files are, and this is several times faster than splitting them.
    #[inline]
    pub fn next_plain_pair(&mut self, separator: u8) -> Option<(u32, [Digits; 2])> {
        let (first, rest) = number_before(separator, self.rest.as_bytes())?;
        let (second, rest) = number_before(b'\n', rest)?;
        self.rest = &self.rest[self.rest.len() - rest.len()..];
        self.number += 1;
        Some((self.number, [first, second]))
    }
}

/// A number of one to seven digits that is followed by `end`, and the bytes after that.
#[inline]
fn number_before(end: u8, bytes: &[u8]) -> Option<(Digits, &[u8])> {
    // All eight bytes are looked at in one word, since a loop would mispredict its end at every other number.
    let word = u64::from_le_bytes(*bytes.first_chunk()?) ^ 0x3030_3030_3030_3030;
    let no_digits = (word.wrapping_add(0x7676_7676_7676_7676) | word) & 0x8080_8080_8080_8080;
    let width = no_digits.trailing_zeros() as usize / 8;
    if !(1..8).contains(&width) || bytes[width] != end {
        return None;
    }
    // Each step joins neighbouring groups of digits.
    let ones = word << (64 - 8 * width);
    let tens = (ones * 10 + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
    let hundreds = (tens * 100 + (tens >> 16)) & 0x0000_ffff_0000_ffff;
    let value = hundreds as u32 * 10_000 + (hundreds >> 32) as u32;
    Some(((value, width as u8), &bytes[width + 1..]))
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    fn next(&mut self) -> Option<Line<'a>> {
        self.advance(false)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::config;

    proptest! {
        #![proptest_config(config(2000))]

        #[test]
        fn a_number_is_read_as_by_a_loop(
            bytes in prop::collection::vec(prop_oneof![8 => b'0'..=b'9', 2 => Just(b' '), 1 => any::<u8>()], 8..12),
        ) {
            let width = bytes.iter().take_while(|byte| byte.is_ascii_digit()).count();
            let expected = ((1..8).contains(&width) && bytes[width] == b' ').then(|| {
                let value = str::from_utf8(&bytes[..width]).unwrap().parse().unwrap();
                ((value, width as u8), &bytes[width + 1..])
            });
            prop_assert_eq!(number_before(b' ', &bytes), expected);
        }
    }
}
