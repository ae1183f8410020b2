//! The files of a run directory. The engine writes the checkpoints and `best.edges`; the rest is written here.

pub mod history;
pub mod lock;
pub mod records;

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, ensure};
use fewhops_core::format::{self, Format};
use fewhops_engine::Run;
use serde::de::DeserializeOwned;

use crate::config::Config;

pub const BEST: &str = "best.edges";
pub const CONFIG: &str = "config.toml";
/// DIMACS, because an edge list cannot hold a node without links.
pub const START: &str = "start.dimacs";
const CHECKPOINTS: [&str; 2] = ["checkpoint.bin", "checkpoint.prev.bin"];

/// The time since the newest checkpoint was written, if there is one.
pub fn checkpoint_age(directory: &Path) -> Option<Duration> {
    let written = CHECKPOINTS
        .iter()
        .find_map(|name| directory.join(name).metadata().ok()?.modified().ok())?;
    // The clock of a file server may be ahead.
    Some(written.elapsed().unwrap_or_default())
}

/// Checks that a new run in `directory` would overwrite nothing of value.
pub fn check_is_free(directory: &Path) -> anyhow::Result<()> {
    // A run that was killed before its first checkpoint leaves its lock file and these, but no result.
    let early = [CONFIG, START, history::FILE, records::LIVE];
    let early = if directory.join(lock::FILE).exists() {
        &[][..]
    } else {
        &early
    };
    refuse_to_overwrite(
        directory,
        "run",
        &[&[BEST, records::RESULT], early].concat(),
    )
}

/// Fails if `directory`, which holds no run or sweep (`kind`), has any of the files `names`.
pub fn refuse_to_overwrite(directory: &Path, kind: &str, names: &[&str]) -> anyhow::Result<()> {
    let found: Vec<&str> = names
        .iter()
        .copied()
        .filter(|name| directory.join(name).exists())
        .collect();
    ensure!(
        found.is_empty(),
        "{} holds no {kind} to continue, and a new one would overwrite {}; move that away or choose another --out",
        directory.display(),
        found.join(", ")
    );
    Ok(())
}

/// Writes what it takes to repeat `run`: its settings, and its start graph beside them.
pub fn write_config(directory: &Path, run: &Run, checkpoint_every: Duration) -> anyhow::Result<()> {
    let mut config = Config::of(run.settings(), run.budget());
    config.output.checkpoint_every = Some(checkpoint_every);
    if let Some(start) = &run.settings().start {
        config.search.start = Some(START.into());
        if checkpoint_age(directory).is_none() || !directory.join(START).exists() {
            write_whole(&directory.join(START), |file| {
                format::write(start, Format::Dimacs, file)
            })?;
        }
    }
    let heading = "# The settings of this run, rewritten whenever it continues. Running this file repeats the run.";
    let text = toml::to_string(&config)?;
    write_whole(&directory.join(CONFIG), |file| {
        write!(file, "{heading}\n\n{text}")
    })
}

/// Replaces the file at `path` in one step, so that a reader or a crash sees the old one or the new one.
///
/// The caller holds the directory's lock. The temporary can thus have a fixed name, and kills leave no pile of them.
pub fn write_whole(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
) -> anyhow::Result<()> {
    let temporary = path.with_file_name(".partial");
    let replace = || {
        let mut file = BufWriter::new(File::create(&temporary)?);
        write(&mut file)?;
        file.into_inner()?.sync_all()?;
        fs::rename(&temporary, path)
    };
    replace().with_context(|| format!("cannot write {}", path.display()))
}

pub fn remove_if_there(path: &Path) -> anyhow::Result<()> {
    unless_missing(fs::remove_file(path))
        .map(drop)
        .with_context(|| format!("cannot remove {}", path.display()))
}

/// `None` if there is no such file.
pub fn read_json<T: DeserializeOwned>(path: &Path) -> anyhow::Result<Option<T>> {
    let read = || {
        anyhow::Ok(
            unless_missing(fs::read(path))?
                .map(|json| serde_json::from_slice(&json))
                .transpose()?,
        )
    };
    read().with_context(|| format!("cannot read {}", path.display()))
}

fn unless_missing<T>(result: io::Result<T>) -> io::Result<Option<T>> {
    match result {
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
            Ok(None)
        }
        result => result.map(Some),
    }
}
