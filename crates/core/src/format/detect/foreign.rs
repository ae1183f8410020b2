//! Names the formats that cannot be read, and that might otherwise pass for an edge list.

use std::collections::HashSet;

use crate::MAX_ORDER;
use crate::format::adjacency::split_at_colon;
use crate::format::input::lines::{Line, SAMPLE_LINES};
use crate::format::input::number::{is_whole, number};

pub fn name(text: &str, sample: &[Line]) -> Option<&'static str> {
    let first = sample[0].text;
    let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| first.starts_with(prefix));
    let share =
        |test: &dyn Fn(&str) -> bool| sample.iter().filter(|line| test(line.text.trim())).count();
    let most = |test: &dyn Fn(&str) -> bool| 2 * share(test) > sample.len();
    let is_dense = |banner: String| banner.contains(" array");
    let marks = [
        (
            starts(&["*Vertices", "*vertices", "*Network"]),
            "a Pajek file",
        ),
        (starts(&["?SNDlib", "NODES ("]), "an SNDlib file"),
        (
            starts(&["{", "[[", "[{"]) || first == "[",
            "JSON that is not in the node-link form",
        ),
        (
            starts(&["<"]) && text.contains("</"),
            "XML that is not GraphML",
        ),
        (
            starts(&["&", ">>digraph6<<"]) && !first.contains([' ', ',', '\t']),
            "digraph6",
        ),
        (
            matrix_market_banner(text).is_some_and(is_dense),
            "a dense Matrix Market array",
        ),
        (
            most(&is_printed_entry),
            "a sparse matrix as SciPy prints it",
        ),
        (
            first.split_whitespace().take(3).all(is_whole) && is_ns3(sample),
            "an ns-3 topology",
        ),
        (
            share(&|line| line.to_lowercase().starts_with("switchname=")) > 0,
            "Slurm's topology.conf",
        ),
        (is_yaml(text, sample), "YAML"),
        (most(&is_setting), "a file of settings"),
        (is_lgl(text), "an LGL file"),
        (is_tgf(text), "a TGF file"),
    ];
    marks
        .into_iter()
        .find_map(|(holds, name)| holds.then_some(name))
}

/// The first line in lower case, if it is that of Matrix Market.
pub fn matrix_market_banner(text: &str) -> Option<String> {
    let first: String = text
        .trim_start()
        .chars()
        .take(80)
        .take_while(|&character| character != '\n')
        .collect();
    Some(first.to_lowercase()).filter(|first| first.starts_with("%%matrixmarket"))
}

/// `(0, 4)<tab>1`
fn is_printed_entry(line: &str) -> bool {
    let entry = line.strip_prefix('(').and_then(|line| line.split_once(')'));
    entry.is_some_and(|(place, value)| {
        let value = value.trim_start_matches([' ', '\t']);
        place.split(", ").filter(|index| is_whole(index)).count() == 2
            && (number(value).is_some() || value == "True")
    })
}

/// `key=value` or `key = value`, but not `a => b`.
fn is_setting(line: &str) -> bool {
    let is_key = |key: &str| {
        key.starts_with(char::is_alphabetic) && !key.trim_end().contains([',', ' ', '\t', '<'])
    };
    line.split_once('=')
        .is_some_and(|(key, value)| is_key(key) && !value.starts_with('>'))
}

/// Counts and a line of switches, and then links with their rates.
fn is_ns3(sample: &[Line]) -> bool {
    let has_rate = |line: &Line| {
        line.words()
            .nth(2)
            .is_some_and(|word| word.ends_with("bps"))
    };
    !has_rate(&sample[0]) && sample.get(2).is_some_and(has_rate)
}

/// Keys that hold other keys or lists, or lines of `key: value` in which nothing links one line to another.
fn is_yaml(text: &str, sample: &[Line]) -> bool {
    let lines = || {
        text.lines()
            .take(SAMPLE_LINES)
            .filter(|line| !line.trim().is_empty())
    };
    let indent = |line: &str| line.len() - line.trim_start().len();
    let is_word = |key: &str| key.starts_with(char::is_alphabetic) && !key.contains(' ');
    let is_key = |line: &str| {
        line.trim()
            .split_once(':')
            .is_some_and(|(key, _)| is_word(key))
    };
    let is_item = |line: &str| line.trim_start().starts_with("- ");
    let nests = |(line, next): (&str, &str)| {
        line.trim_end().ends_with(':')
            && is_key(line)
            && (is_item(next) || is_key(next) && indent(next) > indent(line))
    };
    let entries: Vec<(&str, &str)> = sample
        .iter()
        .filter_map(|&line| split_at_colon(line))
        .collect();
    let mut seen = HashSet::new();
    let mut words = (entries.iter())
        .flat_map(|&(key, value)| value.split([' ', '\t', ',', ';', '[', ']']).chain([key]));
    let is_flat = entries.len() > 1
        && 2 * entries.len() > sample.len()
        && entries.iter().all(|(key, _)| is_word(key))
        && words.all(|word| {
            word.is_empty()
                || number(word).is_some()
                || ["true", "false"].contains(&word)
                || seen.insert(word)
        });
    let is_list =
        sample.len() > 1 && is_item(sample[0].text) && is_item(sample[sample.len() - 1].text);
    sample[0].text == "---" || lines().zip(lines().skip(1)).any(nests) || is_flat || is_list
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
