//! Puts the nodes and edges at fault into a message.

use crate::Names;

/// A list names this many, and counts the rest.
const LISTED: usize = 6;

/// Calls nodes by their names, or else by their numbers.
#[derive(Clone, Copy)]
pub struct Naming<'a>(pub Option<&'a Names>);

impl Naming<'_> {
    pub fn node(self, node: u32) -> String {
        match self.0 {
            Some(names) => format!("{:?}", names.get(node)),
            None => format!("node {node}"),
        }
    }

    pub fn edge(self, (u, v): (u32, u32)) -> String {
        format!("{} to {}", self.node(u), self.node(v))
    }
}

/// `None` if there are no items.
pub fn listing<T>(
    mut items: impl Iterator<Item = T>,
    word: impl FnMut(T) -> String,
) -> Option<String> {
    let first: Vec<String> = items.by_ref().take(LISTED).map(word).collect();
    match items.count() {
        _ if first.is_empty() => None,
        0 => Some(first.join(", ")),
        rest => Some(format!("{} and {rest} more", first.join(", "))),
    }
}

pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// A length without the noise of its last binary digits.
pub fn figure(length: f64) -> f64 {
    (length * 1e9).round() / 1e9
}
