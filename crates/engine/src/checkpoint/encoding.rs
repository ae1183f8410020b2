//! The bytes of a checkpoint: magic, format version, a body, and a CRC-32 of all that.
//!
//! The body of format 2 is, in postcard: the record as JSON text, its graphs, the version of the working state, and
//! the working state.

use super::format1;
use super::record::{Graphs, Record};
use crate::solver::{Solver, Working};

const MAGIC: &[u8; 8] = b"FEWHOPS\n";
pub const VERSION: u32 = 2;
/// Raise this with any change to a type within [`Working`]. A run saved with another goes on from its record.
pub const WORKING_VERSION: u32 = 9;

#[derive(Debug, thiserror::Error)]
pub enum Fault {
    #[error("is missing")]
    Missing,
    #[error("is damaged ({0})")]
    Damaged(String),
    #[error("has format version {0}, newer than the version {VERSION} of this release")]
    Newer(u32),
}

fn damaged(reason: impl ToString) -> Fault {
    Fault::Damaged(reason.to_string())
}

/// The solver must be in sync.
pub fn encode(solver: &Solver) -> Vec<u8> {
    encode_as(solver, WORKING_VERSION)
}

pub fn encode_as(solver: &Solver, working_version: u32) -> Vec<u8> {
    let (record, graphs) = Record::of(solver);
    let json = serde_json::to_string(&record).expect("a record can be written as JSON");
    let header = [&MAGIC[..], &VERSION.to_le_bytes()].concat();
    let body = (json, graphs, working_version, &solver.working);
    let mut bytes = postcard::to_extend(&body, header).expect("every part can be written");
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}

pub fn decode(bytes: &[u8]) -> Result<Solver, Fault> {
    let cut_short = || damaged("it is cut short");
    let (content, checksum) = bytes.split_last_chunk().ok_or_else(cut_short)?;
    let versioned = content
        .strip_prefix(MAGIC)
        .ok_or_else(|| damaged("it does not start like a checkpoint"))?;
    // Every version ends in this checksum, so that a flipped bit in the version is not taken for a newer release.
    if crc32fast::hash(content) != u32::from_le_bytes(*checksum) {
        return Err(damaged("its checksum does not match"));
    }
    let (version, body) = versioned.split_first_chunk().ok_or_else(cut_short)?;
    let (record, graphs, working) = match u32::from_le_bytes(*version) {
        0 => return Err(damaged("it has no version")),
        1 => {
            let (record, graphs) = format1::read(body).map_err(damaged)?;
            (record, graphs, None)
        }
        VERSION => read_body(body)?,
        newer => return Err(Fault::Newer(newer)),
    };
    record.into_solver(&graphs, working).map_err(damaged)
}

fn read_body(body: &[u8]) -> Result<(Record, Graphs, Option<Working>), Fault> {
    let ((json, graphs, working_version), working): ((&str, Graphs, u32), _) =
        postcard::take_from_bytes(body).map_err(damaged)?;
    let record = serde_json::from_str(json).map_err(damaged)?;
    // The checksum held, so a working state that does not decode is that of another build.
    let is_known = working_version == WORKING_VERSION;
    let working = is_known
        .then(|| postcard::take_from_bytes(working).ok())
        .flatten();
    let whole = working.filter(|(_, rest)| rest.is_empty());
    Ok((record, graphs, whole.map(|(working, _)| working)))
}
