//! Gives each label of a file a key while it is read, and then numbers the nodes in the order of their labels.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use unicode_normalization::UnicodeNormalization;

use super::doubts;
use super::label::{Label, digits};
use crate::format::ReadError;
use crate::format::input::number::{is_rounded, is_whole, whole_number};
use crate::format::input::tally::Tally;
use crate::{GraphError, MAX_ORDER, Names};

/// A number below this is its own key, which spares ordinary files all hashing. Other labels get the keys above.
const FIRST_HASHED: u32 = MAX_ORDER as u32 + 1;

#[derive(Clone, Default)]
pub struct Labels {
    /// Whether `7` and `7.0` are different nodes. `07` always is another.
    by_spelling: bool,
    /// The digits with which each small number was first written, and 0 if it never was.
    widths: Vec<u8>,
    /// The large numbers, and the later spellings of small ones, each with its digits.
    other_numbers: HashMap<(i64, u8), u32>,
    names: HashMap<Box<str>, u32>,
    /// The label and first line of each key from `FIRST_HASHED` on.
    hashed: Vec<(Label, u32)>,
    aliases: HashMap<u32, String>,
    rounded: Tally,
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

impl KeyMap {
    #[inline]
    pub fn node(&self, key: u32) -> u32 {
        match self {
            Self::From(first) => key - first,
            Self::Table(nodes) => nodes[key as usize],
        }
    }
}

impl Labels {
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
        if is_rounded(text) {
            self.rounded.add(line);
        }
        match number {
            Some(value) if is_padded => self.number(line, value, text.len().min(255) as u8),
            Some(value) => self.number(line, value, digits(value)),
            None => self.name(line, text),
        }
    }

    /// The key of a number that was written with `width` digits.
    #[inline(always)]
    pub fn number(&mut self, line: u32, value: i64, width: u8) -> Result<u32, ReadError> {
        match self.widths.get(value as usize) {
            Some(&known) if known == width => Ok(value as u32),
            _ => self.rare_number(line, value, width),
        }
    }

    /// The key of a number, however it was padded before.
    pub fn declare(&mut self, line: u32, value: i64) -> Result<u32, ReadError> {
        let known = self.widths.get(value as usize).copied().unwrap_or(0);
        self.number(line, value, known.max(digits(value)))
    }

    #[inline(never)]
    fn rare_number(&mut self, line: u32, value: i64, width: u8) -> Result<u32, ReadError> {
        if (0..i64::from(FIRST_HASHED)).contains(&value) {
            let place = value as usize;
            self.widths.resize(self.widths.len().max(place + 1), 0);
            if self.widths[place] == 0 {
                self.widths[place] = width;
                return Ok(value as u32);
            }
        }
        if let Some(&key) = self.other_numbers.get(&(value, width)) {
            return Ok(key);
        }
        let key = self.add(line, Label::number(value, width))?;
        self.other_numbers.insert((value, width), key);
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

    /// Notes the name that a file keeps in an attribute, while it calls the node `7`, `n7` or by its GUID.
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
        let is_padded = |(key, width): (u32, u8)| width > digits(key.into());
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
        let mut warnings = Vec::from_iter(self.rounded.warning(doubts::ROUNDED));
        let labels = match self.goes_by_aliases(order) {
            true => (self.aliases.iter())
                .map(|(&key, name)| (Label::text(name), key))
                .collect(),
            false => {
                let small = self
                    .small_numbers()
                    .map(|(key, width)| (Label::number(key.into(), width), key));
                let mut labels: Vec<_> = small.collect();
                warnings.extend(doubts::warnings(&labels, &self.hashed, self.span())?);
                let hashed = self.hashed.into_iter().map(|(label, _)| label);
                labels.extend(hashed.zip(FIRST_HASHED..));
                labels
            }
        };
        Ok(Numbering::of(labels, warnings))
    }

    /// Whether each node has an alias of its own, and no label was chosen by a person.
    fn goes_by_aliases(&self, order: usize) -> bool {
        let is_guid = |digits: &str| {
            digits.len() == 16 && digits.bytes().all(|byte| byte.is_ascii_hexdigit())
        };
        let is_generated = |name: &str| {
            name.strip_prefix('n').is_some_and(is_whole)
                || name.strip_prefix("S-").is_some_and(is_guid)
        };
        let distinct: HashSet<&String> = self.aliases.values().collect();
        distinct.len() == order && self.names.keys().all(|name| is_generated(name))
    }
}

impl Numbering {
    fn of(mut labels: Vec<(Label, u32)>, warnings: Vec<String>) -> Self {
        labels.sort_unstable();
        let highest_key = labels.iter().map(|&(_, key)| key).max().unwrap_or(0);
        let mut nodes = vec![0; highest_key as usize + 1];
        for (node, &(_, key)) in (0..).zip(&labels) {
            nodes[key as usize] = node;
        }
        let names = Names::distinct(labels.iter().map(|(label, _)| label));
        let is_own_number = |(node, name): (u32, &str)| name == node.to_string();
        let says_nothing = (0..).zip(names.iter()).all(is_own_number);
        Self {
            order: labels.len(),
            nodes: KeyMap::Table(nodes),
            names: (!says_nothing).then_some(names),
            warnings,
        }
    }
}
