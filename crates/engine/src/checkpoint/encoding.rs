//! The bytes of a checkpoint: magic, format version, the state in postcard, and a CRC-32 of all that.
//!
//! Postcard writes no field names, so any change to a saved type needs a new version and a migration here. The
//! fixtures in the tests catch a change that forgets. Settings and budget are JSON inside, and may gain keys freely.

use crate::run::State;

const MAGIC: &[u8; 8] = b"FEWHOPS\n";
pub const VERSION: u32 = 1;

#[derive(Debug, thiserror::Error)]
pub enum Fault {
    #[error("is missing")]
    Missing,
    #[error("is damaged ({0})")]
    Damaged(String),
    #[error("has format version {0}, newer than the version {VERSION} of this release")]
    Newer(u32),
}

pub fn encode(state: &State) -> Vec<u8> {
    let header = [&MAGIC[..], &VERSION.to_le_bytes()].concat();
    let mut bytes =
        postcard::to_extend(state, header).expect("every part of the state can be written");
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}

pub fn decode(bytes: &[u8]) -> Result<State, Fault> {
    let damaged = |reason: &str| Fault::Damaged(reason.to_owned());
    let (content, checksum) = bytes
        .split_last_chunk()
        .ok_or_else(|| damaged("it is cut short"))?;
    let versioned = content
        .strip_prefix(MAGIC)
        .ok_or_else(|| damaged("it does not start like a checkpoint"))?;
    // Every version ends in this checksum, so that a flipped bit in the version is not taken for a newer release.
    if crc32fast::hash(content) != u32::from_le_bytes(*checksum) {
        return Err(damaged("its checksum does not match"));
    }
    let (version, body) = versioned
        .split_first_chunk()
        .ok_or_else(|| damaged("it is cut short"))?;
    match u32::from_le_bytes(*version) {
        VERSION => postcard::from_bytes(body).map_err(|error| Fault::Damaged(error.to_string())),
        0 => Err(damaged("it has no version")),
        newer => Err(Fault::Newer(newer)),
    }
}

/// Saves a field as JSON text.
pub mod as_json {
    use serde::de::{DeserializeOwned, Error as _};
    use serde::ser::Error as _;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    pub fn serialize<T: Serialize, S: Serializer>(
        value: &T,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        serde_json::to_string(value)
            .map_err(S::Error::custom)?
            .serialize(serializer)
    }

    pub fn deserialize<'de, T: DeserializeOwned, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<T, D::Error> {
        serde_json::from_str(&String::deserialize(deserializer)?).map_err(D::Error::custom)
    }
}

/// Saves settings as JSON text, followed by their start graph.
pub mod with_start {
    use std::borrow::Cow;

    use fewhops_core::Graph;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use crate::Settings;

    #[derive(Serialize, Deserialize)]
    struct Saved<'a>(
        #[serde(with = "super::as_json")] Cow<'a, Settings>,
        Cow<'a, Option<Graph>>,
    );

    pub fn serialize<S: Serializer>(settings: &Settings, serializer: S) -> Result<S::Ok, S::Error> {
        Saved(Cow::Borrowed(settings), Cow::Borrowed(&settings.start)).serialize(serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Settings, D::Error> {
        let Saved(settings, start) = Saved::deserialize(deserializer)?;
        Ok(Settings {
            start: start.into_owned(),
            ..settings.into_owned()
        })
    }
}
