//! Reads a config file into dotted keys, each with its line.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow, ensure};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::assignment::Assignment;

const MAX_BYTES: u64 = 1_000_000;

pub struct ConfigFile {
    pub assignments: Vec<Assignment>,
    /// The `[sweep]` table in the order of the file, if there is one.
    pub sweep: Option<Vec<Entry>>,
}

/// A key and its value, not yet checked.
pub struct Entry {
    pub key: String,
    /// The value as TOML.
    pub literal: String,
    /// The items as TOML, if the value is a list.
    pub items: Option<Vec<String>>,
    pub origin: String,
    base: PathBuf,
}

impl Entry {
    /// An assignment that stems from this line.
    pub fn assign(&self, key: &str, literal: &str) -> anyhow::Result<Assignment> {
        let mut assignment = Assignment::new(key, literal, &format!("{}: {key}", self.origin))?;
        assignment.path = assignment.path.map(|path| self.base.join(path));
        Ok(assignment)
    }
}

impl ConfigFile {
    pub fn read(path: &Path) -> anyhow::Result<Self> {
        let text = read_text(path)
            .with_context(|| format!("cannot read the config {}", path.display()))?;
        let source = Source { path, text: &text };
        let root = DeTable::parse(&text).map_err(|error| source.syntax_error(&error))?;

        let (mut entries, mut sweep) = (Vec::new(), None);
        for (name, value) in in_file_order(root.get_ref()) {
            match value.get_ref() {
                DeValue::Table(table) if name == "sweep" => {
                    let swept = sweep.insert(Vec::new());
                    in_file_order(table).for_each(|(key, value)| source.flatten(key, value, swept));
                }
                _ => source.flatten(name, value, &mut entries),
            }
        }
        let assignments = entries
            .iter()
            .map(|entry| entry.assign(&entry.key, &entry.literal));
        Ok(Self {
            assignments: assignments.collect::<Result<_, _>>()?,
            sweep,
        })
    }

    /// Whether the file starts as a config does, whatever mistakes follow.
    pub fn is_toml(path: &Path) -> bool {
        let text = read_text(path).unwrap_or_default();
        let mut lines = text.lines().map(str::trim);
        let first = lines.find(|line| !line.is_empty() && !line.starts_with('#'));
        first.is_some_and(|line| DeTable::parse(line).is_ok())
    }
}

fn read_text(path: &Path) -> anyhow::Result<String> {
    ensure!(
        !path.is_dir(),
        io::Error::new(ErrorKind::IsADirectory, "it is a directory")
    );
    let mut bytes = Vec::new();
    File::open(path)?
        .take(MAX_BYTES + 1)
        .read_to_end(&mut bytes)?;
    ensure!(
        bytes.len() as u64 <= MAX_BYTES,
        "it is larger than {MAX_BYTES} bytes"
    );
    Ok(fewhops_core::format::text(&bytes)?)
}

fn in_file_order<'a, 'i>(
    table: &'a DeTable<'i>,
) -> impl Iterator<Item = (&'a str, &'a Spanned<DeValue<'i>>)> {
    let mut pairs: Vec<_> = table.iter().collect();
    pairs.sort_by_key(|(key, _)| key.span().start);
    pairs
        .into_iter()
        .map(|(key, value)| (key.get_ref().as_ref(), value))
}

struct Source<'a> {
    path: &'a Path,
    text: &'a str,
}

impl Source<'_> {
    /// Descends through tables until the key has the form `table.key`.
    fn flatten(&self, key: &str, value: &Spanned<DeValue>, entries: &mut Vec<Entry>) {
        let literal = |value: &Spanned<DeValue>| self.text[value.span()].to_owned();
        let origin = self.origin(value.span().start);
        let (literal, items) = match value.get_ref() {
            DeValue::Table(table) if !key.contains('.') => {
                return in_file_order(table).for_each(|(name, value)| {
                    self.flatten(&format!("{key}.{name}"), value, entries)
                });
            }
            // The span of a table that is not inline covers only its header.
            DeValue::Table(table) => {
                let pairs: Vec<_> = in_file_order(table)
                    .map(|(name, value)| format!("{name:?} = {}", literal(value)))
                    .collect();
                (format!("{{ {} }}", pairs.join(", ")), None)
            }
            DeValue::Array(items) => (literal(value), Some(items.iter().map(literal).collect())),
            _ => (literal(value), None),
        };
        let base = self.path.parent().unwrap_or(self.path).to_owned();
        entries.push(Entry {
            key: key.to_owned(),
            literal,
            items,
            origin,
            base,
        });
    }

    /// The index of the line that holds the byte at `offset`.
    fn line_at(&self, offset: usize) -> usize {
        self.text
            .bytes()
            .take(offset)
            .filter(|&byte| byte == b'\n')
            .count()
    }

    fn origin(&self, offset: usize) -> String {
        format!("{}, line {}", self.path.display(), self.line_at(offset) + 1)
    }

    fn syntax_error(&self, error: &toml::de::Error) -> anyhow::Error {
        let offset = error.span().map_or(0, |span| span.start);
        let line: String = self
            .text
            .lines()
            .nth(self.line_at(offset))
            .unwrap_or("")
            .chars()
            .take(100)
            .collect();
        let hint = if line.contains('\\') {
            "; write a Windows path with / or in 'single quotes'"
        } else if line.contains(['“', '”', '‘', '’']) {
            "; use straight quotes"
        } else if line.contains('\u{a0}') {
            "; the line holds a no-break space"
        } else {
            ""
        };
        anyhow!(
            "{}: {}, in `{}`{hint}",
            self.origin(offset),
            error.message(),
            line.trim()
        )
    }
}
