//! Gives each label of a file a key while it is read, and then numbers the nodes in the order of their labels.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use unicode_normalization::UnicodeNormalization;

use super::ReadError;
use super::label::{Label, is_whole, whole_number};
use super::lines::excerpt;
use crate::{GraphError, MAX_ORDER, Names};

/// A number below this is its own key, which spares ordinary files all hashing. Other labels get the keys above.
const FIRST_HASHED: u32 = MAX_ORDER as u32 + 1;

/// As the only name among numbers, one of these is a missing value or the foot of a table.
const NO_NODES: [&str; 7] = ["na", "null", "none", "total", "totals", "sum", "end"];

#[derive(Clone, Default)]
pub struct Nodes {
    /// Whether `7`, `07` and `7.0` are different nodes.
    by_spelling: bool,
    /// The digits with which each small number was written, and 0 if it never was.
    widths: Vec<u8>,
    large_numbers: HashMap<i64, u32>,
    names: HashMap<Box<str>, u32>,
    /// The label and first line of each key from `FIRST_HASHED` on.
    hashed: Vec<(Label, u32)>,
    aliases: HashMap<u32, String>,
}

/// The nodes in the order of their labels.
pub struct Numbering {
    pub order: usize,
    pub nodes: KeyMap,
    pub names: Option<Names>,
    pub warnings: Vec<String>,
}

/// How a key becomes a node.
pub enum KeyMap {
    /// The keys count up from this one, which is far quicker to undo than by a table.
    From(u32),
    Table(Vec<u32>),
}

impl Nodes {
    pub fn new(by_spelling: bool) -> Self {
        Self {
            by_spelling,
            ..Self::default()
        }
    }

    pub fn key(&mut self, line: u32, text: &str) -> Result<u32, ReadError> {
        let is_digits = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        let is_padded = is_digits && text.len() > 1 && text.starts_with('0');
        let number = match self.by_spelling {
            true if is_padded || !is_digits => None,
            _ => whole_number(text),
        };
        match number {
            Some(value) if is_padded => self.number(line, value, text.len().min(255) as u8),
            Some(value) => self.number(line, value, 1),
            None => self.name(line, text),
        }
    }

    /// The key of a number that was written with `width` digits.
    #[inline(always)]
    pub fn number(&mut self, line: u32, value: i64, width: u8) -> Result<u32, ReadError> {
        if !(0..i64::from(FIRST_HASHED)).contains(&value) {
            return self.large_number(line, value, width);
        }
        if self.widths.len() <= value as usize {
            self.widths.resize(value as usize + 1, 0);
        }
        self.widths[value as usize] = width;
        Ok(value as u32)
    }

    #[cold]
    fn large_number(&mut self, line: u32, value: i64, width: u8) -> Result<u32, ReadError> {
        if let Some(&key) = self.large_numbers.get(&value) {
            return Ok(key);
        }
        let key = self.add(line, Label::number(value, width))?;
        self.large_numbers.insert(value, key);
        Ok(key)
    }

    fn name(&mut self, line: u32, text: &str) -> Result<u32, ReadError> {
        // An accent may be part of its letter or follow it, depending on the system that it was typed on.
        let composed: Cow<str> = match text.is_ascii() {
            true => text.into(),
            false => text.nfc().collect(),
        };
        if let Some(&key) = self.names.get(&*composed) {
            return Ok(key);
        }
        let key = self.add(line, Label::text(text))?;
        self.names.insert(composed.into(), key);
        Ok(key)
    }

    fn add(&mut self, line: u32, label: Label) -> Result<u32, ReadError> {
        if self.hashed.len() == MAX_ORDER {
            return Err(ReadError::at(line, GraphError::TooLarge));
        }
        self.hashed.push((label, line));
        Ok(FIRST_HASHED + self.hashed.len() as u32 - 1)
    }

    /// Notes the name that igraph keeps in an attribute, while it calls the node `7` or `n7`.
    pub fn alias(&mut self, key: u32, name: &str) {
        self.aliases.insert(key, name.to_owned());
    }

    fn small_numbers(&self) -> impl Iterator<Item = (u32, u8)> {
        let widths = (0..).zip(self.widths.iter().copied());
        widths.filter(|&(_, width)| width > 0)
    }

    pub fn count(&self) -> usize {
        self.small_numbers().count() + self.hashed.len()
    }

    /// The least and the greatest of the labels that are numbers.
    pub fn span(&self) -> Option<(i64, i64)> {
        let small = self.small_numbers().map(|(key, _)| i64::from(key));
        let large = self.hashed.iter().filter_map(|(label, _)| label.value());
        small.chain(large).fold(None, |span, value| {
            let (low, high) = span.unwrap_or((value, value));
            Some((low.min(value), high.max(value)))
        })
    }

    pub fn into_numbering(self) -> Result<Numbering, ReadError> {
        let order = self.count();
        if order > MAX_ORDER {
            return Err(ReadError::new(GraphError::TooLarge));
        }
        let is_padded = |(key, width): (u32, u8)| u32::from(width) > key.max(1).ilog10() + 1;
        let first = self.small_numbers().next().map_or(0, |(key, _)| key);
        let is_plain = self.hashed.is_empty()
            && self.aliases.is_empty()
            && first as usize + order == self.widths.len()
            && !self.small_numbers().any(is_padded);
        if is_plain {
            return Ok(Numbering {
                order,
                nodes: KeyMap::From(first),
                names: (first > 0).then(|| Names::distinct(first..first + order as u32)),
                warnings: Vec::new(),
            });
        }
        let warnings = self.doubts(order)?;
        let labels = self.sorted_labels(order);
        let highest_key = labels.iter().map(|&(_, key)| key).max().unwrap_or(0);
        let mut nodes = vec![0; highest_key as usize + 1];
        for (node, &(_, key)) in (0..).zip(&labels) {
            nodes[key as usize] = node;
        }
        let names = Names::distinct(labels.iter().map(|(label, _)| label));
        let is_own_number = |(node, name): (u32, &str)| name == node.to_string();
        let says_nothing = (0..).zip(names.iter()).all(is_own_number);
        Ok(Numbering {
            order,
            nodes: KeyMap::Table(nodes),
            names: (!says_nothing).then_some(names),
            warnings,
        })
    }

    fn sorted_labels(self, order: usize) -> Vec<(Label, u32)> {
        let mut labels = Vec::with_capacity(order);
        if self.goes_by_aliases(order) {
            let aliases = self.aliases.iter();
            labels.extend(aliases.map(|(&key, name)| (Label::text(name), key)));
        } else {
            let small = self.small_numbers();
            labels.extend(small.map(|(key, width)| (Label::number(key.into(), width), key)));
            let hashed = self.hashed.into_iter().map(|(label, _)| label);
            labels.extend(hashed.zip(FIRST_HASHED..));
        }
        labels.sort_unstable();
        labels
    }

    fn goes_by_aliases(&self, order: usize) -> bool {
        let is_generated = |name: &str| name.strip_prefix('n').is_some_and(is_whole);
        let distinct: HashSet<&String> = self.aliases.values().collect();
        distinct.len() == order && self.names.keys().all(|name| is_generated(name))
    }

    /// What hints at a node that was lost, or at one that is none.
    fn doubts(&self, order: usize) -> Result<Vec<String>, ReadError> {
        let names: Vec<(&str, u32)> = (self.hashed.iter())
            .filter_map(|(label, line)| match label {
                Label::Name { text, .. } => Some((&**text, *line)),
                Label::Number { .. } => None,
            })
            .collect();
        let mut warnings = Vec::new();
        match (self.span(), &names[..]) {
            (Some((low, high)), []) if low.abs_diff(high) >= order as u64 => {
                warnings.push(format!(
                    "the nodes are the {order} labels that appear ({low} to {high}, with gaps)"
                ));
            }
            (Some(_), &[(name, line)]) if NO_NODES.contains(&name.to_lowercase().as_str()) => {
                let cause =
                    "among numbers is a missing value or a total; correct or remove the line";
                return Err(ReadError::at(line, format!("{name:?} {cause}")));
            }
            (Some(_), [(_, line), ..]) => warnings.push(format!(
                "the nodes are numbers and names, the first name on line {line}"
            )),
            _ => {}
        }
        if let Some((name, line)) = names.iter().find(|(name, _)| name.contains('\n')) {
            let name = excerpt(name);
            warnings.push(format!("line {line}: the name {name} holds a line break"));
        }
        warnings.extend(lookalikes(&names));
        Ok(warnings)
    }
}

/// Warns of the first two names that differ only in case or in the width of their characters.
fn lookalikes(names: &[(&str, u32)]) -> Option<String> {
    let is_folded = |name: &str| name.is_ascii() && !name.contains(char::is_uppercase);
    if names.iter().all(|(name, _)| is_folded(name)) {
        return None;
    }
    let mut seen = HashMap::with_capacity(names.len());
    names.iter().find_map(|&(name, line)| {
        let folded = match name.is_ascii() {
            true => name.to_ascii_lowercase(),
            false => name.nfkc().flat_map(char::to_lowercase).collect(),
        };
        let [first, second] = [seen.insert(folded, name)?, name].map(excerpt);
        Some(format!(
            "line {line}: took {second} and {first} as different nodes"
        ))
    })
}
