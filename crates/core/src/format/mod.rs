//! Reading and writing graph files.
//!
//! ```
//! use fewhops_core::format::{self, Format};
//!
//! let parsed = format::read("source,target\r\n0,1\r\n1,2\r\n".as_bytes())?;
//! let mut dimacs = Vec::new();
//! format::write(&parsed.graph, Format::Dimacs, &mut dimacs)?;
//! assert_eq!(dimacs, b"p edge 3 2\ne 1 2\ne 2 3\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// A file goes through `input`, which makes text of it, and `detect`, which chooses among the parsers. Each of those
// is a module named after its format, and hands what it finds to `collect`.
mod adjacency;
mod anynet;
mod collect;
mod csv_file;
mod detect;
mod dimacs;
mod dot;
mod edge_list;
mod gml;
mod graph6;
mod graphml;
mod host_switch;
mod infiniband;
mod input;
mod lift;
mod matrix;
mod memory;
mod neighbours;
mod netbench;
mod node_link;
mod node_table;
mod options;
mod output;
mod price_list;
mod sparse6;
#[cfg(test)]
mod tests;

use std::io::Read;

pub use input::cell::{escape_cell, unescape_cell};
pub use input::encoding::text;
// For readers of other tables in this workspace. It may change in any release.
#[doc(hidden)]
pub use input::table;
#[doc(hidden)]
pub use memory::from_memory;
pub use options::{Columns, InputFormat, ReadOptions, TableOptions};
pub use output::{Format, write, write_fabric, write_named};

use crate::construct::lift::Lift;
use crate::{Graph, Hardware, NamedGraph, Names};

/// The most bytes that [`read`] accepts, before and after decompression.
pub const MAX_BYTES: u64 = 2 << 30;

/// How deep GraphML, GML, JSON and DOT may nest.
const MAX_NESTING: usize = 64;

/// A graph that was read from a file.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Parsed {
    /// Its nodes are numbered in the order of their labels, so the labels 0 to n − 1 keep their numbers.
    pub graph: Graph,
    /// The labels that the file gave the nodes, unless those are just 0 to n − 1.
    pub names: Option<Names>,
    /// The cables and servers, as far as the file tells of them.
    pub hardware: Hardware,
    /// The group and the voltages, if the file is a lift.
    #[doc(hidden)]
    pub lift: Option<Lift>,
    /// What was skipped, dropped or doubted, in words for the user.
    pub warnings: Vec<String>,
    /// The loops, and the edges that are repeated without a reason, which speak against a reading.
    oddities: usize,
}

impl From<Parsed> for NamedGraph {
    fn from(parsed: Parsed) -> Self {
        let mut named = Self::new(parsed.graph, parsed.names).with_hardware(parsed.hardware);
        named.lift = parsed.lift;
        named
    }
}

/// Why a file cannot be read. It displays the cause, and the line if there is one.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct ReadError(String);

impl ReadError {
    fn new(cause: impl ToString) -> Self {
        Self(cause.to_string())
    }

    #[cold]
    fn at(line: u32, cause: impl std::fmt::Display) -> Self {
        Self(format!("line {line}: {cause}"))
    }
}

/// Reads a graph in any [`InputFormat`], plain, in gzip or xz, or in a workbook. The content decides which.
pub fn read(input: impl Read) -> Result<Parsed, ReadError> {
    read_with(input, &ReadOptions::default())
}

/// Like [`read`], but does not guess what `options` say.
pub fn read_with(input: impl Read, options: &ReadOptions) -> Result<Parsed, ReadError> {
    let file = input::decode_fittest(input, &options.sheets, |sheet| {
        detect::fitness(sheet, options)
    })?;
    let mut parsed =
        detect::read(&file.text, options).map_err(|error| ReadError(file.locate(error)))?;
    parsed.warnings.extend(file.sheet_warning());
    if let (Some(line), Some(names)) = (file.guessed_line, &parsed.names)
        && !names.iter().all(str::is_ascii)
    {
        parsed.warnings.push(format!(
            "line {line}: took text that is not UTF-8 as Windows-1252; if names look wrong, save the file as UTF-8"
        ));
    }
    Ok(parsed)
}
