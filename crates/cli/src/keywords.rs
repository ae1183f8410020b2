//! Fills a command's arguments from Python's keywords, as clap fills them from a command line.

use std::ffi::OsString;
use std::fmt::Display;
use std::path::PathBuf;
use std::str::FromStr;

use anyhow::Context;
use serde::de::{self, Deserialize, DeserializeOwned, Deserializer};
use serde_json::{Map, Value, json};

use crate::failure::{Failure, Outcome};

/// Values by the name of their flag or operand, with `_` for `-`. A path is an `OsString`, since it may not be UTF-8.
pub type Keywords = Map<String, Value>;

/// `Args` must have a default for every field.
pub fn arguments<Args: DeserializeOwned>(keywords: &Keywords) -> Outcome<Args> {
    // One by one first, because serde does not say which field it refuses.
    for (keyword, value) in keywords {
        let alone = Args::deserialize(json!({keyword: value}));
        alone.context(keyword.clone()).map_err(Failure::Input)?;
    }
    Ok(Args::deserialize(keywords)?)
}

/// For `deserialize_with` on a path or an optional one.
pub fn path<'de, D: Deserializer<'de>, T: From<PathBuf>>(value: D) -> Result<T, D::Error> {
    Ok(PathBuf::from(OsString::deserialize(value)?).into())
}

/// For `deserialize_with` on an option that checks itself in `FromStr`.
pub fn parsed<'de, D: Deserializer<'de>, T: FromStr<Err: Display>>(
    value: D,
) -> Result<Option<T>, D::Error> {
    let parsed = bare(&Value::deserialize(value)?).parse();
    parsed.map(Some).map_err(de::Error::custom)
}

/// A value as it is typed: text without its quotes.
pub fn bare(value: &Value) -> String {
    value
        .as_str()
        .map_or_else(|| value.to_string(), str::to_owned)
}
