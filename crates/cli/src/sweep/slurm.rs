//! The Slurm script of a sweep: a job array whose tasks save before their time limit and requeue themselves.

use std::path::{self, Path};

use anyhow::Context;

use super::{Job, Sweep};

/// Short tasks are scheduled sooner, and few clusters refuse this.
const LONGEST_MINUTES: u64 = 240;
/// For starting and saving, and for the warning, which comes one to two minutes before the limit.
const SPARE_MINUTES: u64 = 5;
const SPARE_MEBIBYTES: u64 = 256;

/// All tasks of an array get the same, so it asks for what the largest job needs.
pub fn script(sweep: &Sweep, config: &Path) -> anyhow::Result<String> {
    let most = |need: fn(&Job) -> u64| sweep.jobs.iter().map(need).max().unwrap_or(1);
    Ok(format!(
        include_str!("slurm.template"),
        last = sweep.jobs.len() - 1,
        cores = most(|job| job.chains as u64),
        mebibytes = most(|job| job.memory + job.memory / 4).div_ceil(1 << 20) + SPARE_MEBIBYTES,
        minutes = most(minutes).min(LONGEST_MINUTES),
        program = quoted(&std::env::current_exe().context("cannot find the path of fewhops")?)?,
        config = quoted(config)?,
        directory = quoted(&sweep.directory)?,
    )
    .trim_end()
    .to_owned())
}

fn minutes(job: &Job) -> u64 {
    let budget = job.request.budget();
    match (budget.time, budget.steps) {
        (Some(time), _) => time.as_secs().div_ceil(60) + SPARE_MINUTES,
        (None, Some(_)) => LONGEST_MINUTES,
        (None, None) => 1 + SPARE_MINUTES,
    }
}

/// The absolute path as one word of the shell, in which nothing is expanded.
fn quoted(path: &Path) -> anyhow::Result<String> {
    let path = path::absolute(path)?;
    let text = path
        .to_str()
        .with_context(|| format!("the path {} is not UTF-8; rename it", path.display()))?;
    Ok(format!("'{}'", text.replace('\'', r"'\''")))
}
