//! `fewhops sweep`: one run for every combination of the values in a config's `[sweep]` table.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::anyhow;

use crate::failure::{Failure, Outcome};
use crate::output;
use crate::runner::{Display, Invocation, InvocationFlags};
use crate::sweep::schedule::{self, End};
use crate::sweep::{Sweep, results, slurm, table};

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
    /// Run only the job of this number, from 0; others may run beside it
    #[arg(long, value_name = "K", group = "action")]
    job: Option<usize>,
    /// Print a Slurm job-array script, and write nothing
    #[arg(long, group = "action", conflicts_with_all = ["threads", "wall_limit"])]
    slurm: bool,
    #[command(flatten)]
    invocation: InvocationFlags,
}

pub fn run(args: Args) -> Outcome {
    let invocation = Invocation::new(&args.invocation);
    // With --slurm and --job, other machines run the other jobs.
    let runs_here = |number| !args.slurm && args.job.is_none_or(|job| job == number);
    let sweep = Sweep::plan(&args.config, args.out, invocation.machine, runs_here)?;
    if args.dry_run || args.slurm {
        let text = if args.slurm {
            slurm::script(&sweep, &args.config)
        } else {
            Ok(table::of_plan(&sweep))
        };
        output::print(text.map_err(Failure::Input)?)?;
        return Ok(ExitCode::SUCCESS);
    }
    let last = sweep.jobs.len() - 1;
    let no_such_job = || {
        Failure::input(anyhow!(
            "--job: the jobs are numbered 0 to {last}; --dry-run lists them"
        ))
    };
    let only = args
        .job
        .map(|number| sweep.jobs.get(number).ok_or_else(no_such_job))
        .transpose()?;

    invocation.catch_signals()?;
    results::begin(&sweep)?;
    let ends = match only {
        Some(job) => vec![schedule::run_job(
            &sweep,
            job,
            &invocation,
            Display::for_stderr(),
        )],
        None => schedule::run_all(&sweep, &invocation),
    };
    let mut results = results::publish(&sweep.directory, only.map(|job| job.problem))?;
    results
        .rows
        .retain(|row| only.is_none_or(|job| job.directory == row.directory));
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
