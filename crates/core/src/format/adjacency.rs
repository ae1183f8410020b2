//! Adjacency lists: a node and its neighbours on each line.

use std::collections::HashSet;

use super::collect::cables::Mirroring;
use super::collect::listing::Listing;
use super::input::lines::{Line, Lines, MAX_HEADINGS, starts_comment};
use super::input::number::is_whole;
use super::input::table::Table;
use super::{Parsed, ReadError};

/// The node, and the part of the line that lists its neighbours.
pub fn split_at_colon(line: Line<'_>) -> Option<(&str, &str)> {
    let (node, rest) = line.text.split_once(':')?;
    let node = node.trim();
    // A colon may also be part of a name in an edge list, as in `sw:1 sw:2`.
    let stands_free = rest.chars().next().is_none_or(char::is_whitespace);
    let is_list = stands_free || is_whole(node) && !rest.contains(':');
    (is_list && !node.is_empty() && !node.contains([' ', '\t', '{'])).then_some((node, rest))
}

#[derive(Default)]
struct Lists {
    listing: Listing,
    /// The nodes that have had their list.
    listed: HashSet<u32>,
}

impl Lists {
    fn new(has_names: bool) -> Self {
        Self {
            listing: Listing::new(has_names),
            ..Self::default()
        }
    }

    fn add<'a>(
        &mut self,
        line: Line,
        node: &str,
        neighbours: impl Iterator<Item = &'a str>,
    ) -> Result<(), ReadError> {
        let key = self.listing.nodes.key(line.number, node)?;
        if !self.listed.insert(key) {
            let cause =
                "is this node's second list, so the file holds several graphs; keep one per file";
            return Err(line.error(cause));
        }
        for neighbour in neighbours {
            let neighbour = self.listing.nodes.key(line.number, neighbour)?;
            self.listing.join(line.number, [key, neighbour])?;
        }
        Ok(())
    }
}

/// Reads lines such as `1: 25 26`.
pub fn read_colons(lines: Lines) -> Result<Parsed, ReadError> {
    let sample = lines.sample();
    let nodes = || sample.iter().filter_map(|&line| split_at_colon(line));
    // Programs print their findings below the lists, as in `Girth: 5`. Those words are nobody's neighbours.
    let is_neighbour = |name: &str| {
        nodes().any(|(_, rest)| rest.split([' ', '\t', ',', ';']).any(|word| word == name))
    };
    let has_names = !nodes().any(|(node, _)| is_whole(node))
        || nodes().any(|(node, _)| !is_whole(node) && is_neighbour(node));
    let mut lists = Lists::new(has_names);
    for line in lines {
        let list = split_at_colon(line).filter(|(node, _)| has_names || is_whole(node));
        let Some((node, neighbours)) = list else {
            if line.starts_with_c() {
                continue;
            } else if lists.listed.is_empty() && lists.listing.warnings.len() < MAX_HEADINGS {
                lists.listing.warnings.push(line.skipped_as("a title"));
                continue;
            }
            let cause = "is not an adjacency list of the form `1: 25 26`; is the line truncated, or no part of the graph?";
            return Err(line.error(cause));
        };
        // Commas separate numbers, but belong to names such as `0,4`.
        let is_number = is_whole(node);
        let separates = |character: char| {
            character.is_whitespace()
                || character == ';'
                || is_number && matches!(character, ',' | '[' | ']')
        };
        let neighbours = neighbours.trim();
        let bracketed = neighbours
            .strip_prefix('[')
            .and_then(|list| list.strip_suffix(']'));
        let words = bracketed
            .unwrap_or(neighbours)
            .split(separates)
            .map(|word| word.trim_matches(','));
        let words = words.filter(|word| !word.is_empty());
        lists.add(line, node, words.take_while(|word| !starts_comment(word)))?;
    }
    lists.listing.finish(Mirroring::AllOrNone)
}

/// Reads rows such as `1 25 26`. If `is_complete`, every node must have its row, as in NetworkX's files.
pub fn read(table: &Table, is_complete: bool, mirroring: Mirroring) -> Result<Parsed, ReadError> {
    let mut lists = Lists::new(!table.numeric);
    for row in table.rows() {
        if row
            .cells
            .iter()
            .any(|cell| cell.is_empty() || cell.is_badly_split())
        {
            return Err(row
                .line
                .error("has a stray separator, or one unlike the other lines"));
        }
        lists.add(row.line, row.cell(0), row.texts().skip(1))?;
    }
    let order = lists.listing.nodes.count();
    if is_complete && lists.listed.len() < order {
        return Err(ReadError::new(format!(
            "only {} of the {order} nodes have their adjacency list; is the file truncated? If not, give `--from adjacency`",
            lists.listed.len()
        )));
    }
    lists.listing.finish(mirroring)
}
