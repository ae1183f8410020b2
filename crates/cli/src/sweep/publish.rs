//! Writes the files that all jobs of a sweep share: the list of jobs, `results.csv` and the best graphs.

use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, ensure};
use serde_json::Value;

use super::best;
use super::manifest::{self, Manifest};
use super::plan::Sweep;
use super::results::{Row, Table, gather};
use crate::directory;
use crate::directory::files::{make_directory, write_whole};
use crate::directory::lock::Lock;
use crate::keywords::bare;

const RESULTS: &str = "results.csv";

/// The fields of a [`Row`] that follow the swept keys in `results.csv`. New ones go last.
const COLUMNS: [&str; 19] = [
    "status",
    "order",
    "degree",
    "diameter",
    "distance_sum",
    "aspl",
    "aspl_bound",
    "gap",
    "optimal",
    "seconds",
    "steps",
    "stop_reason",
    "error",
    "exact",
    "pairs_too_far",
    "server_diameter",
    "server_aspl",
    "throughput",
    "cable_cost",
];

/// Checks that a sweep in `directory` would overwrite only its own files.
pub fn check_is_free(directory: &Path) -> anyhow::Result<()> {
    let name = directory.display();
    ensure!(
        directory.is_dir() || !directory.exists(),
        "{name} is a file; name a directory"
    );
    ensure!(
        directory::checkpoint_age(directory).is_none(),
        "{name} holds a single run; choose another --out"
    );
    // In this order, because a job that starts beside this one writes the manifest first.
    let free = directory::refuse_to_overwrite(directory, "sweep", &[RESULTS, best::FOLDER]);
    if Manifest::read(directory)?.is_some() {
        Ok(())
    } else {
        free
    }
}

/// Makes the directory and lists the jobs in it.
pub fn begin(sweep: &Sweep) -> anyhow::Result<()> {
    let _turn = take_turn(&sweep.directory)?;
    sweep.manifest.write(&sweep.directory)
}

/// Writes `results.csv`, and the best graph of each problem that has a row for which `has_run` holds.
pub fn results(directory: &Path, has_run: impl Fn(&Row) -> bool) -> anyhow::Result<Table> {
    let _turn = take_turn(directory)?;
    let table = gather(directory)?
        .with_context(|| format!("{} has lost its {}", directory.display(), manifest::FILE))?;
    write_whole(&directory.join(RESULTS), |file| write_csv(&table, file))?;
    best::update(directory, &table, has_run)?;
    Ok(table)
}

/// Keeps the shared files true after `run` has been continued alone, if it is a job of a sweep.
pub fn after_run(run: &Path) {
    let update = || {
        let run = run.canonicalize()?;
        let Some(directory) = run.ancestors().nth(2) else {
            return Ok(());
        };
        let is_this = |job: &str| directory.join(job) == run;
        let manifest = Manifest::read(directory).ok().flatten();
        if manifest.is_some_and(|sweep| sweep.jobs.iter().any(|job| is_this(&job.directory))) {
            results(directory, |row| is_this(&row.directory))?;
        }
        anyhow::Ok(())
    };
    if let Err(error) = update() {
        tracing::warn!("{error:#}; run the sweep once more to update its {RESULTS}");
    }
}

fn write_csv(table: &Table, file: impl Write) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(file);
    let keys = table.keys.iter().map(String::as_str);
    writer.write_record(["job", "directory"].into_iter().chain(keys).chain(COLUMNS))?;
    for row in &table.rows {
        let fields = serde_json::to_value(row)?;
        let mut cells = vec![row.job.to_string(), row.directory.clone()];
        cells.extend_from_slice(&row.values);
        cells.extend(COLUMNS.map(|column| match &fields[column] {
            Value::Null => String::new(),
            value => bare(value),
        }));
        writer.write_record(cells.into_iter().map(never_a_formula))?;
    }
    writer.flush()
}

/// Waits until no other process writes the files that all jobs share.
fn take_turn(directory: &Path) -> anyhow::Result<Lock> {
    make_directory(directory)?;
    Lock::wait_for(&directory.join("sweep.lock"))
}

/// A spreadsheet would run a cell that starts like a formula; after an apostrophe it is text.
fn never_a_formula(cell: String) -> String {
    let is_formula =
        cell.starts_with(['=', '+', '-', '@', '\t', '\r']) && cell.parse::<f64>().is_err();
    if is_formula { format!("'{cell}") } else { cell }
}
