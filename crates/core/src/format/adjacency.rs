//! Adjacency lists: a node and its neighbours on each line.

use std::collections::HashSet;

use super::label::{Label, whole_number};
use super::lines::{Line, Lines, MAX_HEADINGS, starts_comment};
use super::listing::{Listing, Lopsided};
use super::{Parsed, ReadError};

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// `1: 25 26`
    Colon,
    /// `1 25 26`, which only the time stamp in NetworkX's opening comments tells from a weighted edge.
    NetworkX,
}

impl Style {
    pub fn of(text: &str, sample: &[Line]) -> Option<Self> {
        let rows = sample
            .iter()
            .filter(|&&line| Self::Colon.split(line).is_some())
            .count();
        if 2 * rows > sample.len() {
            Some(Self::Colon)
        } else {
            // Its multiline lists have the same stamp, and attributes in braces.
            let stamped = text
                .lines()
                .nth(1)
                .is_some_and(|line| line.starts_with("# GMT "));
            (stamped && !text.contains('{')).then_some(Self::NetworkX)
        }
    }

    /// The node, and the part of the line that lists its neighbours.
    fn split(self, line: Line<'_>) -> Option<(&str, Line<'_>)> {
        let (node, rest) = match self {
            Self::Colon => line.text.split_once(':')?,
            Self::NetworkX => line.text.split_once(' ').unwrap_or((line.text, "")),
        };
        let node = node.trim();
        // A colon may also be part of a name in an edge list, as in `sw:1 sw:2`.
        let stands_free =
            rest.chars().next().is_none_or(char::is_whitespace) || self == Self::NetworkX;
        let is_row = stands_free || whole_number(node).is_some() && !rest.contains(':');
        (is_row && !node.is_empty() && !node.contains([' ', '\t', '{']))
            .then_some((node, Line { text: rest, ..line }))
    }
}

pub fn read(lines: Lines, style: Style) -> Result<Parsed, ReadError> {
    let mut listing = Listing::default();
    let mut listed = HashSet::new();
    let named = lines
        .sample()
        .last()
        .and_then(|&line| style.split(line))
        .is_some_and(|row| whole_number(row.0).is_none());
    for line in lines {
        let row = style
            .split(line)
            .filter(|(node, _)| named || !listed.is_empty() || whole_number(node).is_some());
        let Some((node, neighbours)) = row else {
            if line.starts_with_c() {
                continue;
            } else if listed.is_empty() && listing.warnings.len() < MAX_HEADINGS {
                listing.warnings.push(line.skipped_as_title());
                continue;
            }
            return Err(line
                .error("is not an adjacency list of the form `1: 25 26`; is the line truncated?"));
        };
        let node = Label::new(node);
        if !listed.insert(listing.node(line.number, node)?) {
            return Err(line.error(
                "is this node's second list, so the file holds several graphs; keep one per file",
            ));
        }
        // Commas separate numbers, but belong to names such as `0,4`.
        let separates = |character: char| {
            character.is_whitespace()
                || character == ';'
                || node.is_number() && matches!(character, ',' | '[' | ']')
        };
        let words = neighbours
            .text
            .split(separates)
            .map(|word| word.trim_matches(','));
        for word in words
            .filter(|word| !word.is_empty())
            .take_while(|word| !starts_comment(word))
        {
            listing.edge(line.number, [node, Label::new(word)])?;
        }
    }
    listing.finish(Lopsided::Refuse)
}
