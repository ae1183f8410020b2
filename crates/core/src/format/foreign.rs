//! Names the formats that cannot be read, and that might otherwise pass for an edge list.

use std::collections::HashSet;

use super::lines::{Line, SAMPLE_LINES};
use crate::MAX_ORDER;

pub fn name(text: &str, sample: &[Line]) -> Option<&'static str> {
    let first = sample[0].text;
    let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| first.starts_with(prefix));
    let second = sample.get(1).map_or("", |line| line.text.trim());
    let marks = [
        (
            starts(&["*Vertices", "*vertices", "*Network"]),
            "a Pajek file",
        ),
        (
            starts(&["graph [", "Creator \""]) || first == "graph" && second == "[",
            "GML",
        ),
        (starts(&["{", "[[", "[{"]) || first == "[", "JSON"),
        (
            starts(&["&", ">>digraph6<<"]) && !first.contains([' ', ',', '\t']),
            "digraph6",
        ),
        (
            sample.iter().take(4).any(|line| is_port(line.text)),
            "an InfiniBand topology",
        ),
        (is_lgl(text), "an LGL file"),
        (is_tgf(text), "a TGF file"),
    ];
    marks
        .into_iter()
        .find_map(|(holds, name)| holds.then_some(name))
}

/// `[1] "s4"[2]`
fn is_port(line: &str) -> bool {
    line.starts_with('[') && line.contains("\"[")
}

/// LGL has `# node`, and then that node's neighbours with their weights.
fn is_lgl(text: &str) -> bool {
    let lines = || text.lines().take(16 * SAMPLE_LINES);
    let heads: HashSet<&str> = lines().filter_map(|line| line.strip_prefix("# ")).collect();
    let starts_with_head = |line: &str| {
        line.split(' ')
            .next()
            .is_some_and(|word| heads.contains(word))
    };
    let has_neighbours =
        |(line, next): (&str, &str)| !line.starts_with('#') || !next.starts_with('#');
    text.starts_with("# ")
        && heads.len() > 1
        && heads.iter().all(|head| !head.contains(' '))
        && lines().zip(lines().skip(1)).take(2).all(has_neighbours)
        && lines().any(starts_with_head)
}

/// TGF has a line for each node, then `#`, then the edges.
fn is_tgf(text: &str) -> bool {
    // An edge list whose first nodes all differ would otherwise be searched to its end.
    let mut lines = text.lines().take(MAX_ORDER + SAMPLE_LINES);
    let mut nodes = HashSet::new();
    let mut labels = Vec::new();
    for line in lines.by_ref().take_while(|line| line.trim() != "#") {
        let (node, label) = line.split_once(' ').unwrap_or((line, ""));
        if node.starts_with('#') || node.contains([',', ';', '\t']) || !nodes.insert(node) {
            return false;
        }
        labels.push((node, label));
    }
    let is_edge = |&(node, label): &(&str, &str)| node != label && nodes.contains(label);
    let mut ends = lines
        .take(SAMPLE_LINES)
        .flat_map(|line| line.split_whitespace().take(2))
        .peekable();
    ends.peek().is_some() && ends.all(|end| nodes.contains(end)) && !labels.iter().all(is_edge)
}
