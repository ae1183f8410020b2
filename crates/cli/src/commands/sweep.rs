//! `fewhops sweep`: one run for every combination of the values in a config's `[sweep]` table.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::anyhow;

use super::misdirected::{self, Kind};
use crate::failure::{Failure, Outcome};
use crate::output;
use crate::runner::{Invocation, InvocationFlags};
use crate::sweep::plan::{Job, Sweep};
use crate::sweep::schedule::{self, End};
use crate::sweep::{publish, slurm, table};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  fewhops sweep configs/sweep.toml --dry-run          List the jobs
  fewhops sweep configs/sweep.toml                    Run them; the same command continues
  fewhops sweep configs/sweep.toml --slurm | sbatch   Run them on a cluster")]
pub struct Args {
    /// A run config with a [sweep] table
    #[arg(value_name = "CONFIG.toml")]
    config: PathBuf,
    /// The sweep directory [default: sweeps/<name of the config>]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// List the jobs with their numbers and memory, and write nothing
    #[arg(long, group = "action")]
    dry_run: bool,
    /// Run only the jobs of these numbers, from 0; others may run beside them
    #[arg(long, value_name = "K,…", value_delimiter = ',', group = "action")]
    job: Vec<usize>,
    /// Print a Slurm job-array script, and write nothing
    #[arg(long, group = "action", conflicts_with_all = ["threads", "wall_limit"])]
    slurm: bool,
    #[command(flatten)]
    invocation: InvocationFlags,
}

pub fn run(args: Args, launcher: &[PathBuf]) -> Outcome {
    let invocation = Invocation::new(&args.invocation);
    misdirected::check(&args.config, &[Kind::SweepConfig])?;
    // With --slurm and --job, other machines run the other jobs.
    let runs_here = |number| !args.slurm && (args.job.is_empty() || args.job.contains(&number));
    let sweep = Sweep::plan(&args.config, args.out, invocation.machine, runs_here)?;
    publish::check_is_free(&sweep.directory).map_err(Failure::Input)?;
    let last = sweep.jobs.len() + sweep.skipped.len() - 1;
    if args.job.iter().any(|&number| number > last) {
        return Err(Failure::input(anyhow!(
            "--job: the jobs are numbered 0 to {last}; --dry-run lists them"
        )));
    }
    if let Some(first) = sweep.skipped.first()
        && args.job.is_empty()
    {
        let count = sweep.skipped.len();
        let (order, degree) = (first.order, first.degree);
        tracing::warn!(
            "skipping {count} impossible of {} jobs, such as order {order} with degree {degree}",
            last + 1
        );
    }
    if args.slurm {
        output::print(slurm::script(&sweep, launcher).map_err(Failure::Input)?)?;
        Ok(ExitCode::SUCCESS)
    } else if args.dry_run {
        output::print(table::of_plan(&sweep))?;
        Ok(ExitCode::SUCCESS)
    } else {
        run_jobs(&sweep, runs_here, &invocation)
    }
}

fn run_jobs(sweep: &Sweep, runs_here: impl Fn(usize) -> bool, invocation: &Invocation) -> Outcome {
    let jobs: Vec<&Job> = sweep
        .jobs
        .iter()
        .filter(|job| runs_here(job.number))
        .collect();
    schedule::check_budgets(sweep, &jobs, invocation.machine)?;
    invocation.catch_signals()?;
    publish::begin(sweep)?;
    let ends = schedule::run_all(sweep, &jobs, invocation);
    let mut results = publish::results(&sweep.directory, &jobs)?;
    results.rows.retain(|row| runs_here(row.job));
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
