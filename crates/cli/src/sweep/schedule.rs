//! Runs the jobs of a sweep side by side, as many as cores and memory allow.
//!
//! Jobs are threads, not child processes, so a killed sweep leaves no orphans that hold its jobs.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::thread;
use std::time::Duration;

use anyhow::anyhow;
use tracing::{error, info, warn};

use super::{Job, Sweep, results};
use crate::directory::lock::InUse;
use crate::failure::{Failure, Outcome};
use crate::runner::{Display, Invocation, Runner, summary};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum End {
    Finished,
    /// Stopped early, never started, or in the hands of another process.
    Unfinished,
    Failed,
}

/// Starts the first waiting job that fits whenever one ends. Returns an end for each job, in no fixed order.
pub fn run_all(sweep: &Sweep, invocation: &Invocation) -> Vec<End> {
    let machine = invocation.machine;
    let may_start =
        || !invocation.is_interrupted() && invocation.time_left() != Some(Duration::ZERO);
    let (mut waiting, mut ends) = (Vec::from_iter(&sweep.jobs), Vec::new());
    let (mut free_threads, mut free_memory) = (machine.threads, machine.memory);
    let (sender, ended) = crossbeam::channel::unbounded();
    thread::scope(|scope| {
        loop {
            let fits =
                |job: &&Job| threads(job, invocation) <= free_threads && job.memory <= free_memory;
            if let Some(next) = waiting.iter().position(fits).filter(|_| may_start()) {
                let (job, sender) = (waiting.remove(next), &sender);
                free_threads -= threads(job, invocation);
                free_memory -= job.memory;
                scope.spawn(move || {
                    sender.send((job, run_job(sweep, job, invocation, Display::Silent)))
                });
            } else if free_threads < machine.threads
                && let Ok((job, end)) = ended.recv()
            {
                free_threads += threads(job, invocation);
                free_memory += job.memory;
                ends.push(end);
            } else {
                break;
            }
        }
    });
    ends.resize(sweep.jobs.len(), End::Unfinished);
    ends
}

fn threads(job: &Job, invocation: &Invocation) -> usize {
    job.chains.min(invocation.machine.threads)
}

/// Runs one job, and logs and records how it ended.
pub fn run_job(sweep: &Sweep, job: &Job, invocation: &Invocation, display: Display) -> End {
    let label = sweep.label(job.number, &job.values);
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        drive(sweep, job, &label, invocation, display)
    }));
    match outcome.unwrap_or_else(|_| Err(anyhow!("it crashed").into())) {
        Ok(end) => end,
        Err(Failure::Input(error)) if error.is::<InUse>() => {
            warn!("{label} is left to the process that holds it");
            End::Unfinished
        }
        Err(failure) => {
            error!("{label} failed: {failure}");
            if let Err(error) = results::record_failure(&sweep.directory, &job.directory, &failure)
            {
                warn!("{error:#}");
            }
            End::Failed
        }
    }
}

fn drive(
    sweep: &Sweep,
    job: &Job,
    label: &str,
    invocation: &Invocation,
    display: Display,
) -> Outcome<End> {
    let mut machine = invocation.machine;
    machine.threads = threads(job, invocation);
    let settings = sweep.settings(&job.request, Some(job.chains))?;
    let runner = Runner::open(
        &sweep.directory.join(&job.directory),
        &job.request,
        Some(settings),
        machine,
    )?;
    results::forget_failure(&sweep.directory, &job.directory)?;
    if runner.is_complete() {
        return Ok(End::Finished);
    }
    info!("{label} is running");
    let ending = runner.drive(invocation, display)?;
    let aspl = ending
        .score
        .and_then(|score| score.aspl)
        .map(|aspl| format!(" with ASPL {aspl:.6}"));
    info!(
        "{label} stopped {}{}",
        summary::reason(ending.stop_reason),
        aspl.unwrap_or_default()
    );
    Ok(if ending.stop_reason.is_finished() {
        End::Finished
    } else {
        End::Unfinished
    })
}
