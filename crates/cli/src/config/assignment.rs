//! One key with its value and the place where it was given. Files, flags and sweeps all come down to these.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::LazyLock;

use anyhow::bail;
use serde::Deserialize;
use serde_json::Value;
use toml::de::{DeValue, ValueDeserializer};

use super::tables::Config;

static KEYS: LazyLock<Vec<String>> =
    LazyLock::new(|| Config::default().values().into_keys().collect());

/// A known key with a value of its type.
#[derive(Debug, Clone)]
pub struct Assignment {
    /// Dotted, such as `search.seed`.
    pub key: String,
    /// The value as TOML.
    literal: String,
    /// For messages, as the user wrote it: a flag, or a file with its line and the key.
    pub origin: String,
    /// Where the value leads, if it is text.
    pub path: Option<PathBuf>,
    /// Whether the value is added to a run's budget, and does not replace it.
    pub adds: bool,
}

impl Assignment {
    pub fn new(key: &str, literal: &str, origin: &str) -> anyhow::Result<Self> {
        if !KEYS.iter().any(|known| known == key) {
            bail!("{origin}: unknown key; {}", allowed_near(key));
        }
        // The engine keeps a group's numbers and its name apart.
        let is_text = literal.starts_with(['"', '\'']);
        let key = if key == "search.group" && is_text {
            "search.group_name"
        } else {
            key
        };
        let assignment = Self {
            key: key.to_owned(),
            literal: literal.to_owned(),
            origin: origin.to_owned(),
            path: ValueDeserializer::parse(literal)
                .and_then(PathBuf::deserialize)
                .ok(),
            adds: false,
        };
        match toml::from_str::<Config>(&assignment.line()) {
            Ok(_) => Ok(assignment),
            // Only for text does the error list the names that are allowed.
            Err(error) if error.message().ends_with("expected string or map") => {
                Self::new(key, &quoted(literal), origin)
            }
            Err(error)
                if error.message().contains("floating point")
                    && let Some(whole) = whole_number(literal) =>
            {
                Self::new(key, &whole.to_string(), origin)
            }
            Err(error) => bail!("{origin}: {}", in_plain_words(error.message())),
        }
    }

    /// From a flag or a keyword, where text needs no quotes and a `+` adds to the time or the steps.
    pub fn from_flag(flag: &str, key: &str, value: &Value) -> anyhow::Result<Self> {
        let assign = |literal: &str| Self::new(key, literal, flag);
        if let Ok(path) = OsString::deserialize(value) {
            let assignment = assign(&quoted(&path.to_string_lossy()))?;
            return Ok(Self {
                path: Some(path.into()),
                ..assignment
            });
        }
        let Some(value) = value.as_str() else {
            return assign(&value.to_string());
        };
        let extra = value
            .strip_prefix('+')
            .filter(|_| matches!(key, "budget.time" | "budget.steps"));
        let value = extra.unwrap_or(value);
        let as_text = assign(&quoted(value));
        let mut assignment = match DeValue::parse(value) {
            Ok(_) => match assign(value) {
                // Such as the grid `0x5`, which TOML takes for a number.
                Err(error)
                    if as_text.is_ok() || error.to_string().ends_with("expected a string") =>
                {
                    as_text?
                }
                typed => typed?,
            },
            Err(_) => as_text?,
        };
        assignment.adds = extra.is_some();
        Ok(assignment)
    }

    /// As a line of a config file.
    pub fn line(&self) -> String {
        format!("{} = {}\n", self.key, self.literal)
    }
}

fn quoted(text: &str) -> String {
    toml::Value::from(text).to_string()
}

/// The value of a literal such as `1e6`, which TOML takes for a fraction.
fn whole_number(literal: &str) -> Option<u64> {
    // By its digits, since a float would round those of a large number.
    let literal = literal.replace('_', "").to_lowercase();
    let (mantissa, exponent) = literal.split_once('e').unwrap_or((&literal, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits: u128 = format!("{whole}{fraction}").parse().ok()?;
    let shift = exponent
        .parse::<i32>()
        .ok()?
        .checked_sub(fraction.len() as i32)?;
    let scale = 10u128.checked_pow(shift.unsigned_abs())?;
    let value = match shift {
        0.. => digits.checked_mul(scale)?,
        _ => digits.is_multiple_of(scale).then_some(digits / scale)?,
    };
    value.try_into().ok()
}

/// The keys of the table that `key` names, or else the tables and where such a key belongs.
fn allowed_near(key: &str) -> String {
    let (table, name) = key.split_once('.').unwrap_or(("", key));
    let known = || KEYS.iter().filter_map(|known| known.split_once('.'));
    if let Some((home, _)) = known().find(|known| known.1 == name) {
        return format!("`{name}` belongs in [{home}], as `{home}.{name}`");
    }
    let names: Vec<&str> = known()
        .filter(|known| known.0 == table)
        .map(|known| known.1)
        .collect();
    if names.is_empty() {
        let tables = Vec::from_iter(
            known()
                .map(|known| known.0)
                .chain(["sweep"])
                .collect::<BTreeSet<_>>(),
        );
        format!("the tables are {}", tables.join(", "))
    } else {
        format!("[{table}] allows {}", names.join(", "))
    }
}

/// Serde names Rust's types.
fn in_plain_words(message: &str) -> String {
    const WHOLE: &str = "expected a whole number from 0";
    [
        ("expected usize", WHOLE),
        ("expected u64", WHOLE),
        ("expected u32", WHOLE),
        ("expected f64", "expected a number"),
        ("expected a sequence", "expected a list such as [1, 2]"),
        ("unknown variant", "unknown value"),
    ]
    .iter()
    .fold(message.to_owned(), |message, (from, to)| {
        message.replace(from, to)
    })
}
