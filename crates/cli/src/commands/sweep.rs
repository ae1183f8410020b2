//! `fewhops sweep`: one run for every combination of the values in a config's `[sweep]` table.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::anyhow;
use fewhops_engine::Machine;
use serde::Deserialize;

use super::misdirected::{self, Kind};
use crate::config::flags::{Flags, SWEEP};
use crate::failure::{Failure, Outcome};
use crate::runner::{Invocation, InvocationFlags};
use crate::sweep::numbers::{self, JobNumbers};
use crate::sweep::plan::Sweep;
use crate::sweep::results::Table;
use crate::sweep::schedule::{self, End};
use crate::sweep::{publish, slurm, table};
use crate::{keywords, output};

#[derive(Default, clap::Args, Deserialize)]
#[serde(default)]
#[command(after_help = "Examples:
  fewhops sweep configs/sweep.toml --dry-run          List the jobs
  fewhops sweep configs/sweep.toml                    Run them; the same command continues
  fewhops sweep configs/sweep.toml --time 1s          The same with another budget
  fewhops sweep configs/sweep.toml --slurm | sbatch   Run them on a cluster")]
pub struct Args {
    /// A run config with a [sweep] table
    #[arg(value_name = "CONFIG.toml")]
    #[serde(deserialize_with = "keywords::path")]
    config: PathBuf,
    /// The sweep directory [default: sweeps/<name of the config>]
    #[arg(long, value_name = "DIR")]
    #[serde(deserialize_with = "keywords::path")]
    out: Option<PathBuf>,
    /// List the jobs with their numbers and memory, and write nothing
    #[arg(long, group = "action")]
    pub dry_run: bool,
    /// Run only the jobs of these numbers from 0, such as 0-3,7; others may run beside them
    #[arg(long, value_name = "K,…", group = "action")]
    #[serde(with = "numbers")]
    job: Vec<JobNumbers>,
    /// Print a Slurm job-array script, and write nothing
    #[arg(long, group = "action", conflicts_with_all = ["threads", "wall_limit"])]
    slurm: bool,
    #[command(flatten)]
    #[serde(flatten)]
    flags: Flags<SWEEP>,
    #[command(flatten)]
    #[serde(flatten)]
    pub invocation: InvocationFlags,
}

impl Args {
    /// The sweep, once nothing stands in its way. Nothing is written.
    pub fn plan(&self, machine: Machine) -> Outcome<Sweep> {
        misdirected::check(&self.config, &[Kind::SweepConfig])?;
        let overrides = self.flags.assignments().map_err(Failure::Input)?;
        let (out, here) = (self.out.clone(), (!self.slurm).then_some(machine));
        let sweep = Sweep::plan(&self.config, overrides, out, here, |job| self.has(job))?;
        publish::check_is_free(&sweep.directory).map_err(Failure::Input)?;
        let count = sweep.manifest.jobs.len();
        if self
            .job
            .iter()
            .flat_map(|list| &list.0)
            .any(|range| *range.end() >= count)
        {
            return Err(Failure::input(anyhow!(
                "--job: the jobs are numbered 0 to {}; --dry-run lists them",
                count - 1
            )));
        }
        let skipped = Vec::from_iter(
            sweep
                .manifest
                .jobs
                .iter()
                .filter(|job| job.skipped.is_some()),
        );
        if let Some(first) = skipped.first().filter(|_| self.job.is_empty()) {
            let (skipped, order, degree) = (skipped.len(), first.order, first.degree);
            tracing::warn!(
                "skipping {skipped} impossible of {count} jobs, such as order {order} with degree {degree}"
            );
        }
        if !self.dry_run && !self.slurm {
            schedule::check_budgets(&sweep, machine)?;
        }
        Ok(sweep)
    }

    /// How the chosen jobs stand afterwards, and how those that are not skipped have ended.
    pub fn run_jobs(&self, sweep: &Sweep, invocation: &Invocation) -> Outcome<(Table, Vec<End>)> {
        publish::begin(sweep)?;
        let ends = schedule::run_all(sweep, invocation);
        let mut results = publish::results(&sweep.directory, |row| self.has(row.job))?;
        results.rows.retain(|row| self.has(row.job));
        Ok((results, ends))
    }

    fn has(&self, job: usize) -> bool {
        let mut ranges = self.job.iter().flat_map(|list| &list.0);
        self.job.is_empty() || ranges.any(|range| range.contains(&job))
    }
}

pub fn run(args: Args, launcher: &[PathBuf]) -> Outcome {
    let invocation = Invocation::new(&args.invocation);
    let sweep = args.plan(invocation.machine)?;
    if args.slurm {
        output::print(slurm::script(&sweep, launcher).map_err(Failure::Input)?)?;
        return Ok(ExitCode::SUCCESS);
    } else if args.dry_run {
        output::print(table::of_plan(&sweep))?;
        return Ok(ExitCode::SUCCESS);
    }
    invocation.catch_signals()?;
    let (results, ends) = args.run_jobs(&sweep, &invocation)?;
    let printed = output::print(table::of_results(&results));

    let failed = ends.iter().filter(|&&end| end == End::Failed).count();
    let unfinished = ends.contains(&End::Unfinished);
    if failed > 0 && !(unfinished && invocation.is_interrupted()) {
        Err(anyhow!(
            "{failed} of {} jobs failed; the same command tries them again",
            ends.len()
        )
        .into())
    } else if unfinished {
        tracing::info!("the sweep is not finished; the same command continues it");
        Ok(invocation.unfinished())
    } else {
        printed.map(|()| ExitCode::SUCCESS)
    }
}
