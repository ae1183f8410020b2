//! The files of a sweep directory: the list of jobs, their failures, `results.csv` and the best graphs.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use anyhow::Context;
use fewhops_core::Problem;
use serde::{Deserialize, Serialize};

use super::{Sweep, table};
use crate::directory::records::{Figures, write_json};
use crate::directory::{self, BEST, lock, read_json, write_whole};
use crate::failure::Failure;

const MANIFEST: &str = "sweep.json";
const RESULTS: &str = "results.csv";
const BEST_GRAPHS: &str = "best";

/// `sweep.json`: the jobs of the config that was run last.
#[derive(Serialize, Deserialize)]
struct Manifest {
    keys: Vec<String>,
    jobs: Vec<Listed>,
}

#[derive(Serialize, Deserialize)]
struct Listed {
    directory: String,
    values: Vec<String>,
    order: usize,
    degree: usize,
}

/// How every job stands.
#[derive(Debug, Serialize)]
pub struct Table {
    /// The swept keys, dotted.
    pub keys: Vec<String>,
    pub rows: Vec<Row>,
}

#[derive(Debug, Serialize)]
pub struct Row {
    pub job: usize,
    /// Relative to the sweep directory.
    pub directory: String,
    /// One for each swept key.
    pub values: Vec<String>,
    /// `pending`, `running`, `stopped`, `finished` or `failed`.
    pub status: &'static str,
    pub order: usize,
    pub degree: usize,
    #[serde(flatten)]
    pub figures: Figures,
    pub error: Option<String>,
}

/// Reads a sweep, which may be live or partly run. `None` if `directory` holds none.
pub fn gather(directory: &Path) -> anyhow::Result<Option<Table>> {
    let row = |(job, listed): (usize, Listed)| {
        let run = directory.join(&listed.directory);
        let (figures, error) = (
            Figures::read(&run),
            fs::read_to_string(failure_file(directory, &listed.directory)).ok(),
        );
        let status = match &figures {
            _ if lock::is_held(&run) => "running",
            _ if error.is_some() => "failed",
            Some(figures) if figures.is_finished() => "finished",
            Some(_) => "stopped",
            None => "pending",
        };
        let Listed {
            directory,
            values,
            order,
            degree,
        } = listed;
        Row {
            job,
            directory,
            values,
            status,
            order,
            degree,
            figures: figures.unwrap_or_default(),
            error,
        }
    };
    let table = |Manifest { keys, jobs }| Table {
        keys,
        rows: jobs.into_iter().enumerate().map(row).collect(),
    };
    Ok(read_json(&directory.join(MANIFEST))?.map(table))
}

/// Checks that a sweep in `directory` would overwrite only its own files.
pub(super) fn check_is_free(directory: &Path) -> anyhow::Result<()> {
    let name = directory.display();
    anyhow::ensure!(
        directory.is_dir() || !directory.exists(),
        "{name} is a file; name a directory"
    );
    anyhow::ensure!(
        directory::checkpoint_age(directory).is_none(),
        "{name} holds a single run; choose another --out"
    );
    // In this order, because a job that starts beside this one writes the manifest first.
    let free = directory::refuse_to_overwrite(directory, "sweep", &[RESULTS, BEST_GRAPHS]);
    if read_json::<Manifest>(&directory.join(MANIFEST))?.is_some() {
        Ok(())
    } else {
        free
    }
}

/// Makes the directory and lists the jobs in it.
pub fn begin(sweep: &Sweep) -> anyhow::Result<()> {
    let _turn = take_turn(&sweep.directory)?;
    let listed = sweep.jobs.iter().map(|job| Listed {
        directory: job.directory.clone(),
        values: job.values.clone(),
        order: job.problem.order(),
        degree: job.problem.degree(),
    });
    write_json(
        &sweep.directory.join(MANIFEST),
        &Manifest {
            keys: sweep.keys.clone(),
            jobs: listed.collect(),
        },
    )
}

/// Writes `results.csv` and the best graph of each problem, or of `only` one.
pub fn publish(directory: &Path, only: Option<Problem>) -> anyhow::Result<Table> {
    let _turn = take_turn(directory)?;
    let table = gather(directory)?
        .with_context(|| format!("{} has lost its {MANIFEST}", directory.display()))?;
    write_whole(&directory.join(RESULTS), |file| {
        Ok(table::write_csv(&table, file)?)
    })?;

    let mut best = BTreeMap::new();
    for row in &table.rows {
        let graph = directory.join(&row.directory).join(BEST);
        let is_wanted = only
            .is_none_or(|problem| (problem.order(), problem.degree()) == (row.order, row.degree));
        if let Some(rank) = row
            .figures
            .diameter
            .zip(row.figures.distance_sum)
            .filter(|_| is_wanted && graph.exists())
        {
            let leader = best
                .entry((row.order, row.degree))
                .or_insert((rank, graph.clone()));
            if rank < leader.0 {
                *leader = (rank, graph);
            }
        }
    }
    for ((order, degree), (_, graph)) in best {
        let copy =
            make_directory(&directory.join(BEST_GRAPHS))?.join(format!("n{order}-d{degree}.edges"));
        write_whole(&copy, |file| {
            io::copy(&mut File::open(graph)?, file).map(drop)
        })?;
    }
    Ok(table)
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
    directory::remove_if_there(&failure_file(directory, job))
}
