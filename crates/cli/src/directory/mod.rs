//! The files of a run directory. The engine writes the checkpoints and `best.edges`; the rest is written here.

pub mod files;
pub mod history;
pub mod lock;
pub mod records;

use std::io::Write;
use std::path::Path;
use std::time::Duration;

use anyhow::ensure;
use fewhops_core::format::{self, Format};
use fewhops_engine::Run;

use crate::config::Config;
use files::write_whole;

pub const BEST: &str = "best.edges";
pub const CONFIG: &str = "config.toml";
/// DIMACS, because an edge list cannot hold a node without links.
pub const START: &str = "start.dimacs";
/// The names of the start graph's nodes, which DIMACS cannot hold.
pub const NAMES: &str = "start.names.json";
/// `best.edges` by those names.
pub const NAMED_BEST: &str = "best.csv";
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
pub fn check_is_free(directory: &Path, has_names: bool) -> anyhow::Result<()> {
    // A run that was killed before its first checkpoint leaves its lock file and these, but no result.
    let early = [CONFIG, START, NAMES, history::FILE, records::LIVE];
    let mut names = vec![BEST, records::RESULT];
    names.extend(has_names.then_some(NAMED_BEST));
    if !directory.join(lock::FILE).exists() {
        names.extend(early);
    }
    refuse_to_overwrite(directory, "run", &names)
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

/// Writes the settings of `run`, and its start graph beside them.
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
    let heading = "# The settings of this run, rewritten whenever it continues. Running this file gives the same\n\
                   # graph if the budget is in steps alone and was never changed.";
    let text = toml::to_string(&config)?;
    write_whole(&directory.join(CONFIG), |file| {
        write!(file, "{heading}\n\n{text}")
    })
}
