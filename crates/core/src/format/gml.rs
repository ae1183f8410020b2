//! GML, as the Topology Zoo, NetworkX, igraph and yEd write it: lists of keys and values in brackets.

use std::borrow::Cow;

use quick_xml::escape::unescape;

use super::collect::cables::Mirroring;
use super::collect::elements::Elements;
use super::input::lines::{excerpt, take_counting};
use super::input::number::number;
use super::{MAX_NESTING, Parsed, ReadError};

/// Whether the text is keys and values up to `graph [`.
pub fn opens(text: &str) -> bool {
    const MAX_SETTINGS: usize = 8;
    let mut entries = Entries {
        rest: text,
        line: 1,
    };
    let mut entries = std::iter::from_fn(|| entries.next().ok()?).take(MAX_SETTINGS);
    let is_setting = |entry: &Entry| matches!(entry, Entry::Value(..));
    matches!(
        entries.find(|entry| !is_setting(entry)),
        Some(Entry::Open("graph"))
    )
}

pub fn read(text: &str) -> Result<Parsed, ReadError> {
    let mut entries = Entries {
        rest: text,
        line: 1,
    };
    let mut elements = Elements::default();
    let mut open = Vec::new();
    let mut record = Record::default();
    let mut graphs = 0;
    while let Some(entry) = entries.next()? {
        let line = entries.line;
        match (entry, &open[..]) {
            (Entry::Open(_), _) if open.len() == MAX_NESTING => {
                return Err(ReadError::at(
                    line,
                    format!("lists are nested deeper than the limit of {MAX_NESTING}"),
                ));
            }
            (Entry::Open("graph"), []) if graphs > 0 => {
                let cause =
                    "a second graph starts, so the file holds several graphs; keep one per file";
                return Err(ReadError::at(line, cause));
            }
            (Entry::Open("node" | "edge"), [] | ["graph", "node" | "edge"]) => {
                return Err(ReadError::at(
                    line,
                    "a node or edge is not directly in `graph`; is a bracket missing?",
                ));
            }
            (Entry::Open(key), _) => {
                graphs += usize::from(open.is_empty() && key == "graph");
                if open.len() == 1 {
                    record = Record {
                        line,
                        ..Record::default()
                    };
                }
                open.push(key);
            }
            (Entry::Value("directed", "1"), ["graph"]) => elements.listing.ignore_directions(line),
            (Entry::Value(key, value), ["graph", "node" | "edge"]) => record.set(key, value)?,
            (Entry::Value(..), _) => {}
            (Entry::Close, []) => return Err(ReadError::at(line, "a `]` closes no list")),
            (Entry::Close, lists) => {
                match lists {
                    ["graph", "node"] => record.add_node(&mut elements)?,
                    ["graph", "edge"] => record.add_edge(&mut elements)?,
                    _ => {}
                }
                open.pop();
            }
        }
    }
    if !open.is_empty() {
        return Err(ReadError::at(
            entries.line,
            "the GML ends inside a list; is the file truncated?",
        ));
    }
    elements.finish(Mirroring::Expected)
}

const KEYS: [&str; 7] = [
    "id", "source", "target", "name", "label", "weight", "isGroup",
];

/// The values of [`KEYS`] in a node or an edge.
#[derive(Default)]
struct Record<'a> {
    line: u32,
    values: [Option<&'a str>; KEYS.len()],
}

impl<'a> Record<'a> {
    fn set(&mut self, key: &str, value: &'a str) -> Result<(), ReadError> {
        let earlier = KEYS
            .iter()
            .position(|&own| own == key)
            .and_then(|place| self.values[place].replace(value));
        match earlier.filter(|_| ["id", "source", "target"].contains(&key)) {
            Some(_) => Err(ReadError::at(
                self.line,
                format!("a node or edge has its `{key}` twice"),
            )),
            None => Ok(()),
        }
    }

    /// Strings escape their characters as XML does, but a bare `&` is common.
    fn get(&self, key: &str) -> Option<Cow<'a, str>> {
        let value = self.values[KEYS.iter().position(|&own| own == key)?]?;
        Some(unescape(value).unwrap_or(value.into())).filter(|value| !value.is_empty())
    }

    fn required(&self, key: &str) -> Result<Cow<'a, str>, ReadError> {
        (self.get(key))
            .ok_or_else(|| ReadError::at(self.line, format!("a node or edge lacks its `{key}`")))
    }

    fn add_node(&self, elements: &mut Elements) -> Result<(), ReadError> {
        if self.get("isGroup").is_some_and(|value| value == "1") {
            elements.groups += 1;
            return Ok(());
        }
        let name = self.get("name").or(self.get("label")).unwrap_or_default();
        elements.node(self.line, &self.required("id")?, &name)
    }

    fn add_edge(&self, elements: &mut Elements) -> Result<(), ReadError> {
        let weight = self
            .get("weight")
            .map_or(Some(1.0), |weight| number(&weight));
        elements
            .listing
            .weight(self.line, weight.unwrap_or(f64::NAN));
        let [from, to] = [self.required("source")?, self.required("target")?];
        elements.listing.edge(self.line, [&from, &to], ["", ""])
    }
}

enum Entry<'a> {
    /// A key, and its value without quotes.
    Value(&'a str, &'a str),
    /// A key and `[`.
    Open(&'a str),
    Close,
}

struct Entries<'a> {
    rest: &'a str,
    line: u32,
}

impl<'a> Entries<'a> {
    fn next(&mut self) -> Result<Option<Entry<'a>>, ReadError> {
        let key = match self.token()? {
            "" => return Ok(None),
            "]" => return Ok(Some(Entry::Close)),
            key if key.starts_with(|first: char| first.is_alphabetic() || first == '_') => key,
            other => {
                let cause = format!(
                    "GML needs a key in place of {}; is a quote missing?",
                    excerpt(other)
                );
                return Err(ReadError::at(self.line, cause));
            }
        };
        match self.token()? {
            "" | "]" => Err(ReadError::at(
                self.line,
                format!("{} has no value; is the file truncated?", excerpt(key)),
            )),
            "[" => Ok(Some(Entry::Open(key))),
            value => Ok(Some(Entry::Value(key, value.trim_matches('"')))),
        }
    }

    /// A bracket, a word, or a string with its quotes. It is empty at the end.
    fn token(&mut self) -> Result<&'a str, ReadError> {
        loop {
            self.take(self.rest.len() - self.rest.trim_start().len());
            let length = match self.rest.as_bytes() {
                [b'#', ..] | [b'`', b'`', b'`', ..] => {
                    self.take(self.rest.find('\n').unwrap_or(self.rest.len()));
                    continue;
                }
                [b'[' | b']', ..] => 1,
                [b'"', ..] => {
                    let unclosed = || {
                        ReadError::at(self.line, "a quote is never closed; is the file truncated?")
                    };
                    self.rest[1..].find('"').ok_or_else(unclosed)? + 2
                }
                _ => (self
                    .rest
                    .find(|next: char| next.is_whitespace() || "[]\"".contains(next)))
                .unwrap_or(self.rest.len()),
            };
            return Ok(self.take(length));
        }
    }

    fn take(&mut self, length: usize) -> &'a str {
        take_counting(&mut self.rest, length, &mut self.line)
    }
}
