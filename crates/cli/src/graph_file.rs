//! Loads the graph files and node tables that a user names.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::Path;

use anyhow::{Context, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use fewhops_core::format::{
    self, Columns, InputFormat, MAX_BYTES, Parsed, ReadOptions, TableOptions,
};
use fewhops_core::{NamedGraph, Nodes, Prices};
use serde::Deserialize;

use crate::failure::{Failure, Outcome};
use crate::keywords;

/// The flags of every command that reads a graph file.
#[derive(Clone, Debug, Default, clap::Args, Deserialize)]
#[serde(default)]
pub struct ReadFlags {
    /// Read the graph file as this format [default: from its content]
    #[arg(long, value_name = "FORMAT", value_parser = format_parser())]
    #[serde(deserialize_with = "keywords::parsed")]
    pub from: Option<InputFormat>,
    /// The two columns that hold the nodes, by name or by number from 1
    #[arg(long, value_name = "A,B")]
    #[serde(deserialize_with = "keywords::parsed")]
    pub columns: Option<Columns>,
    /// The sheet to read where several of a workbook fit; for several files, a list
    #[arg(long, value_name = "A,B")]
    pub sheet: Option<String>,
}

impl ReadFlags {
    /// For a file other than the graph: only the choice of sheets holds for all.
    pub fn for_others(&self) -> Self {
        Self {
            sheet: self.sheet.clone(),
            ..Self::default()
        }
    }

    /// The whole text is one of them, since a sheet's name may hold a comma.
    fn sheets(&self) -> Vec<String> {
        let names = self
            .sheet
            .iter()
            .flat_map(|list| list.split(',').chain([&**list]));
        names.map(str::to_owned).collect()
    }
}

fn format_parser() -> impl TypedValueParser<Value = InputFormat> {
    let names = InputFormat::ALL.iter().map(|format| format.name());
    PossibleValuesParser::new(names).try_map(|name| name.parse::<InputFormat>())
}

/// Reads `path`, or standard input for `-`, and logs the reader's warnings.
pub fn read(path: &Path, flags: &ReadFlags) -> Outcome<Parsed> {
    let mut options = ReadOptions::default();
    options.from = flags.from;
    options.columns = flags.columns.clone();
    options.sheets = flags.sheets();
    let (name, parsed) = if path == Path::new("-") {
        (
            "standard input".to_owned(),
            format::read_with(io::stdin().lock(), &options).map_err(Into::into),
        )
    } else {
        (path.display().to_string(), read_file(path, &options))
    };
    let parsed = parsed
        .with_context(|| format!("cannot read {name}"))
        .map_err(Failure::Input)?;
    for warning in &parsed.warnings {
        tracing::warn!("{name}: {warning}");
    }
    Ok(parsed)
}

pub fn read_named(path: &Path, flags: &ReadFlags) -> Outcome<NamedGraph> {
    let parsed = read(path, flags)?;
    Ok(parsed.into())
}

pub fn read_nodes(path: &Path, flags: &ReadFlags, server_column: Option<&str>) -> Outcome<Nodes> {
    let mut options = TableOptions::default();
    options.sheets = flags.sheets();
    options.server_column = server_column.map(str::to_owned);
    read_table(path, "node table", |input| {
        Ok(Nodes::read_with(input, &options)?)
    })
}

pub fn read_prices(path: &Path) -> Outcome<Prices> {
    read_table(path, "price list", |input| Ok(Prices::read(input)?))
}

/// Reads `path`, or standard input for `-`, and logs the reader's warnings.
fn read_table<T>(
    path: &Path,
    kind: &str,
    read: impl Fn(&mut dyn io::Read) -> anyhow::Result<(T, Vec<String>)>,
) -> Outcome<T> {
    let name = path.display();
    let read = || match path == Path::new("-") {
        true => read(&mut io::stdin().lock()),
        false => read(&mut File::open(path)?),
    };
    let (table, warnings) = read()
        .with_context(|| format!("cannot read the {kind} {name}"))
        .map_err(Failure::Input)?;
    for warning in warnings {
        tracing::warn!("{name}: {warning}");
    }
    Ok(table)
}

fn read_file(path: &Path, options: &ReadOptions) -> anyhow::Result<Parsed> {
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    let remedy = "it is a directory; name a graph file, such as a run's best.edges";
    ensure!(
        !metadata.is_dir(),
        io::Error::new(ErrorKind::IsADirectory, remedy)
    );
    ensure!(
        metadata.len() <= MAX_BYTES,
        "the file is larger than the limit of {MAX_BYTES} bytes"
    );
    Ok(format::read_with(file, options)?)
}
