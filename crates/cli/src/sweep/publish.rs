//! Writes the files that all jobs of a sweep share: the list of jobs, `results.csv` and the best graphs.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use serde_json::Value;

use super::manifest::{self, Manifest};
use super::plan::{Job, Sweep};
use super::results::{Row, Table, gather};
use crate::directory::files::{remove_if_there, write_whole};
use crate::directory::{self, BEST, NAMED_BEST};
use crate::keywords::bare;

const RESULTS: &str = "results.csv";
const BEST_GRAPHS: &str = "best";

/// The fields of a [`Row`] that follow the swept keys in `results.csv`. New ones go last.
const COLUMNS: [&str; 15] = [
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
    let free = directory::refuse_to_overwrite(directory, "sweep", &[RESULTS, BEST_GRAPHS]);
    if Manifest::read(directory)?.is_some() {
        Ok(())
    } else {
        free
    }
}

/// Makes the directory and lists the jobs in it.
pub fn begin(sweep: &Sweep) -> anyhow::Result<()> {
    let _turn = take_turn(&sweep.directory)?;
    Manifest::of(sweep).write(&sweep.directory)
}

/// Writes `results.csv`, and the best graph of each problem that one of `jobs` has.
pub fn results(directory: &Path, jobs: &[&Job]) -> anyhow::Result<Table> {
    let _turn = take_turn(directory)?;
    let table = gather(directory)?
        .with_context(|| format!("{} has lost its {}", directory.display(), manifest::FILE))?;
    write_whole(&directory.join(RESULTS), |file| write_csv(&table, file))?;

    let mut rivals: BTreeMap<(usize, usize), Vec<&Row>> = BTreeMap::new();
    for job in jobs {
        rivals
            .entry((job.problem.order(), job.problem.degree()))
            .or_default();
    }
    for row in &table.rows {
        if let Some(rows) = rivals.get_mut(&(row.order, row.degree)) {
            rows.push(row);
        }
    }
    for ((order, degree), rows) in rivals {
        if let Some(run) = best_run(directory, &rows) {
            let copy =
                make_directory(&directory.join(BEST_GRAPHS))?.join(format!("n{order}-d{degree}"));
            mirror(&run.join(BEST), &copy.with_extension("edges"))?;
            mirror(&run.join(NAMED_BEST), &copy.with_extension("csv"))?;
        }
    }
    Ok(table)
}

/// Without an `original`, an earlier copy goes, since it shows another graph.
fn mirror(original: &Path, copy: &Path) -> anyhow::Result<()> {
    if !original.exists() {
        return remove_if_there(copy);
    }
    write_whole(copy, |file| {
        io::copy(&mut File::open(original)?, file).map(drop)
    })
}

/// An estimate cannot be ranked against an exact score, so it wins only where there is none.
fn best_run(directory: &Path, rows: &[&Row]) -> Option<PathBuf> {
    let ranked = |row: &&Row| {
        let is_estimate = row.figures.exact == Some(false);
        let rank = (
            is_estimate,
            row.figures.diameter?,
            row.figures.distance_sum?,
        );
        let run = directory.join(&row.directory);
        run.join(BEST).exists().then_some((rank, run))
    };
    let (_, run) = rows
        .iter()
        .filter_map(ranked)
        .min_by_key(|(rank, _)| *rank)?;
    Some(run)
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

/// Waits until no other process writes the files that all jobs share. Dropping the file ends the turn.
fn take_turn(directory: &Path) -> anyhow::Result<File> {
    let path = make_directory(directory)?.join("sweep.lock");
    let file = File::create(&path).with_context(|| format!("cannot write {}", path.display()))?;
    if let Err(error) = file.lock() {
        tracing::warn!(
            "cannot lock {}: {error}; run the sweep once more when all jobs have ended",
            path.display()
        );
    }
    Ok(file)
}

fn make_directory(path: &Path) -> anyhow::Result<PathBuf> {
    fs::create_dir_all(path)
        .with_context(|| format!("cannot make the directory {}", path.display()))?;
    Ok(path.to_owned())
}

/// A spreadsheet would run a cell that starts like a formula; after an apostrophe it is text.
fn never_a_formula(cell: String) -> String {
    let is_formula =
        cell.starts_with(['=', '+', '-', '@', '\t', '\r']) && cell.parse::<f64>().is_err();
    if is_formula { format!("'{cell}") } else { cell }
}
