//! The Slurm script of a sweep: a job array whose tasks save before their time limit and requeue themselves.

use std::path::{self, Path, PathBuf};

use anyhow::{Context, ensure};

use super::plan::{Job, Sweep};
use crate::config::Assignment;
use crate::output::shell_word;

/// Slurm's default `MaxArraySize`.
const MOST_TASKS: usize = 1001;
/// Short tasks are scheduled sooner, and few clusters refuse this.
const LONGEST_MINUTES: u64 = 240;
/// For starting and saving, and for the warning, which comes one to two minutes before the limit.
const SPARE_MINUTES: u64 = 5;
const SPARE_MEBIBYTES: u64 = 256;

pub fn script(sweep: &Sweep, launcher: &[PathBuf]) -> anyhow::Result<String> {
    // By their chains, so that the jobs of a task need about the same cores.
    let mut jobs: Vec<&Job> = sweep.jobs.iter().collect();
    jobs.sort_by_key(|job| job.chains);
    let tasks: Vec<&[&Job]> = jobs.chunks(jobs.len().div_ceil(MOST_TASKS)).collect();
    let most = |need: fn(&[&Job]) -> u64| tasks.iter().map(|task| need(task)).max().unwrap_or(1);
    let list = |word: fn(&[&Job]) -> String| {
        let words: Vec<String> = tasks.iter().map(|task| word(task)).collect();
        words.join(" ")
    };
    let program = match launcher {
        [] => quoted(&std::env::current_exe().context("cannot find the path of fewhops")?)?,
        words => Vec::from_iter(words.iter().map(|word| shell_word(word))).join(" "),
    };
    let fewest_cores = cores(tasks[0]);
    // Any task may have to make do with the array's cores, and needs all its memory even so.
    let mebibytes = most(mebibytes);
    let (enter, overrides) = overrides(sweep)?;
    let script = format!(
        include_str!("slurm.template"),
        last = tasks.len() - 1,
        fewest_cores = fewest_cores,
        mebibytes = mebibytes,
        per_core = mebibytes.div_ceil(fewest_cores),
        enter = enter,
        overrides = overrides,
        minutes = most(minutes).min(LONGEST_MINUTES),
        jobs = list(numbers),
        cores = list(|task| cores(task).to_string()),
        program = program,
        config = quoted(&sweep.config)?,
        directory = quoted(&sweep.directory)?,
    );
    Ok(script.trim_end().to_owned())
}

/// As `--job` takes them.
fn numbers(task: &[&Job]) -> String {
    let numbers: Vec<String> = task.iter().map(|job| job.number.to_string()).collect();
    numbers.join(",")
}

fn cores(task: &[&Job]) -> u64 {
    task.iter().map(|job| job.chains as u64).max().unwrap_or(1)
}

fn mebibytes(task: &[&Job]) -> u64 {
    let memory = task.iter().map(|job| job.memory).max().unwrap_or(0);
    (memory + memory / 4).div_ceil(1 << 20) + SPARE_MEBIBYTES
}

/// The flags that override the config, and before them a line that enters the directory which their paths start from.
fn overrides(sweep: &Sweep) -> anyhow::Result<(String, String)> {
    let flag = |line: String| format!(" --set {}", shell_word(Path::new(line.trim_end())));
    let flags = String::from_iter(sweep.overrides.iter().map(Assignment::line).map(flag));
    let enter = match flags.is_empty() {
        true => String::new(),
        false => format!("cd {} || exit\n", quoted(Path::new("."))?),
    };
    Ok((enter, flags))
}

/// For its jobs one after another.
fn minutes(task: &[&Job]) -> u64 {
    let seconds = |job: &&Job| {
        let budget = job.request.budget();
        match (budget.time, budget.steps) {
            (Some(time), _) => time.as_secs(),
            (None, Some(_)) => 60 * LONGEST_MINUTES,
            (None, None) => 60,
        }
    };
    task.iter().map(seconds).sum::<u64>().div_ceil(60) + SPARE_MINUTES
}

/// The absolute path as one word of the shell.
fn quoted(path: &Path) -> anyhow::Result<String> {
    let path = path::absolute(path)?;
    ensure!(
        path.to_str().is_some(),
        "the path {} is not UTF-8; rename it",
        path.display()
    );
    Ok(shell_word(&path))
}
