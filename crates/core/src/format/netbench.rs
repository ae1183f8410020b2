//! The topology files of the NetBench simulator: `|V|=N` and other settings, then each link in both directions.
//!
//! An older form has the sections `START PARAMS`, `START NODES` and `START LINKS`.

use super::collect::cables::Mirroring;
use super::collect::declared::Declared;
use super::input::lines::{Line, Lines};
use super::input::number::whole_number;
use super::{Parsed, ReadError};

pub const KEYS: [&str; 7] = [
    "|V|",
    "|E|",
    "N",
    "Servers",
    "Switches",
    "ToRs",
    "AutoExtended",
];

pub fn setting(line: Line<'_>) -> Option<(&str, &str)> {
    let (key, value) = line.text.split_once('=')?;
    Some((key.trim(), value.trim()))
}

pub fn read(lines: Lines) -> Result<Parsed, ReadError> {
    let mut graph = None;
    let mut size = None;
    // The line that opened the section, in the older form.
    let mut section: Option<Line> = None;
    for line in lines {
        let count = |value| whole_number(value).ok_or_else(|| line.error("needs a whole number"));
        match (setting(line), line.first_words(), &mut graph) {
            (Some(("|V|" | "N", _)), _, Some(_)) => {
                let cause = "is a second header: the file holds several graphs; keep one";
                return Err(line.error(cause));
            }
            (Some(("|V|" | "N", order)), ..) => {
                graph = Some(Declared::new(line, 0, count(order)?)?)
            }
            (Some(("|E|", value)), ..) => size = Some((line, count(value)?)),
            (Some((key, _)), ..) if KEYS.contains(&key) => {}
            (None, [Some("START"), Some(_), None], _) => section = Some(line),
            (None, [Some("END"), Some(_), None], _) => section = None,
            // These rows give each node's weight.
            _ if section.is_some_and(|start| start.text == "START NODES") => {}
            (None, [Some(from), Some(to), None], Some(graph)) => graph.edge(line, [from, to])?,
            (None, _, None) => return Err(line.error("needs `|V|=NODES` above it")),
            _ => {
                return Err(line.error(
                    "is neither a setting of NetBench nor a link `0 1`; is the line truncated?",
                ));
            }
        }
    }
    if let Some(start) = section {
        return Err(start.error("has no `END`; is the file truncated?"));
    }
    let graph = graph.ok_or_else(|| ReadError::new("NetBench's `|V|=NODES` is missing"))?;
    graph.finish(size, Mirroring::Free)
}
