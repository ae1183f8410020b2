//! How each job of a sweep stands, read from its directory.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Context;
use serde::Serialize;

use super::manifest::{Listed, Manifest};
use crate::config::size_name;
use crate::directory::records::Figures;
use crate::directory::{files, lock};
use crate::failure::Failure;

/// How every job stands.
#[derive(Debug, Serialize)]
pub struct Table {
    /// The swept keys, dotted.
    pub keys: Vec<String>,
    /// Those that make one problem differ from another.
    #[serde(skip)]
    pub posing: Vec<String>,
    pub rows: Vec<Row>,
}

#[derive(Debug, Serialize)]
pub struct Row {
    pub job: usize,
    /// Relative to the sweep directory.
    pub directory: String,
    /// One for each swept key.
    pub values: Vec<String>,
    /// `pending`, `running`, `stopped`, `finished`, `failed` or `skipped`.
    pub status: &'static str,
    /// As it was asked for, in the words of a file name. The search may have changed the order.
    #[serde(skip)]
    pub size: String,
    pub order: usize,
    pub degree: usize,
    #[serde(skip)]
    pub largest: Option<u32>,
    #[serde(flatten)]
    pub figures: Figures,
    /// Why it failed or was skipped.
    pub error: Option<String>,
}

/// Reads a sweep, which may be live or partly run. `None` if `directory` holds none.
pub fn gather(directory: &Path) -> anyhow::Result<Option<Table>> {
    let Some(Manifest {
        keys, posing, jobs, ..
    }) = Manifest::read(directory)?
    else {
        return Ok(None);
    };
    let jobs = jobs.into_iter().enumerate();
    let rows = jobs
        .map(|(job, listed)| row(directory, job, listed))
        .collect();
    Ok(Some(Table { keys, posing, rows }))
}

fn row(directory: &Path, job: usize, listed: Listed) -> Row {
    let mut row = Row {
        job,
        directory: listed.directory,
        values: listed.values,
        status: "skipped",
        size: size_name(listed.order, listed.degree, listed.largest),
        order: listed.order,
        degree: listed.degree,
        largest: listed.largest,
        figures: Figures::default(),
        error: listed.skipped,
    };
    if row.error.is_some() {
        return row;
    }
    let run = directory.join(&row.directory);
    let figures = Figures::read(&run);
    row.error = fs::read_to_string(failure_file(directory, &row.directory)).ok();
    row.status = match &figures {
        _ if lock::is_held(&run) => "running",
        _ if row.error.is_some() => "failed",
        Some(figures) if figures.is_finished() => "finished",
        Some(_) => "stopped",
        None => "pending",
    };
    row.figures = figures.unwrap_or_default();
    row.order = row.figures.order.unwrap_or(row.order);
    row
}

/// Beside the job's directory, since that may be the very thing that cannot be written.
fn failure_file(directory: &Path, job: &str) -> PathBuf {
    directory.join(format!("{job}.error"))
}

pub(super) fn record_failure(directory: &Path, job: &str, failure: &Failure) -> anyhow::Result<()> {
    let path = failure_file(directory, job);
    fs::write(&path, failure.to_string())
        .with_context(|| format!("cannot write {}", path.display()))
}

pub(super) fn forget_failure(directory: &Path, job: &str) -> anyhow::Result<()> {
    files::remove_if_there(&failure_file(directory, job))
}
