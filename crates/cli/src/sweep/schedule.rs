//! Runs the jobs of a sweep side by side, as many as cores and memory allow.
//!
//! Jobs are threads, not child processes, so a killed sweep leaves no orphans that hold its jobs.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::thread;
use std::time::Duration;

use anyhow::anyhow;
use fewhops_engine::{Machine, Run};
use tracing::{error, info, warn};

use super::plan::{Job, Sweep};
use super::results;
use crate::config::Overspent;
use crate::directory::lock::InUse;
use crate::directory::records::Figures;
use crate::failure::{Failure, Outcome};
use crate::runner::{Display, Invocation, Runner, budgets, summary};
use crate::terminal::{self, Bar};

const REDRAW_EVERY: Duration = Duration::from_millis(200);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum End {
    Finished,
    /// Stopped early, never started, or in the hands of another process.
    Unfinished,
    Failed,
}

/// Refuses a budget that would end a job in mid-search, before any job is touched.
pub fn check_budgets(sweep: &Sweep, machine: Machine) -> Outcome<()> {
    for job in &sweep.jobs {
        let directory = sweep.directory.join(&job.directory);
        let is_midway = Figures::read(&directory).is_some_and(|figures| !figures.is_finished());
        // A job that does not open fails in its turn, and stops no other.
        if is_midway
            && let Ok(Some(run)) = Run::load(&directory, machine)
            && run.stop_reason().is_none()
            && let Err(Failure::Input(error)) = budgets::next(&directory, &job.request, &run)
            && let Some(Overspent { spent, total }) = error.downcast_ref()
        {
            return Err(Failure::input(anyhow!(
                "{} has already spent {spent}, more than the total of {total} that is asked for; raise the budget in {} or by a flag",
                sweep.label(job),
                sweep.config.display()
            )));
        }
    }
    Ok(())
}

/// Starts the first waiting job that fits whenever one ends. Returns an end for each job, in no fixed order.
pub fn run_all(sweep: &Sweep, invocation: &Invocation) -> Vec<End> {
    let jobs = &sweep.jobs;
    let may_start =
        || !invocation.is_interrupted() && invocation.time_left() != Some(Duration::ZERO);
    // A job that is alone shows its own progress.
    let is_alone = jobs.len() == 1;
    let bar = Bar::new().filter(|_| !is_alone);
    let mut waiting = Vec::from_iter(jobs);
    let mut running = 0;
    let mut ends = Vec::new();
    let mut free = invocation.machine;
    let (sender, ended) = crossbeam::channel::unbounded();
    thread::scope(|scope| {
        loop {
            let fits =
                |job: &&Job| threads(job, invocation) <= free.threads && job.memory <= free.memory;
            if let Some(next) = waiting.iter().position(fits).filter(|_| may_start()) {
                let job = waiting.remove(next);
                let display = if is_alone {
                    Display::for_stderr()
                } else {
                    Display::Silent
                };
                let sender = &sender;
                running += 1;
                free.threads -= threads(job, invocation);
                free.memory -= job.memory;
                scope.spawn(move || sender.send((job, run_job(sweep, job, invocation, display))));
            } else if running == 0 {
                break;
            } else if let Ok((job, end)) = ended.recv_timeout(REDRAW_EVERY) {
                running -= 1;
                free.threads += threads(job, invocation);
                free.memory += job.memory;
                ends.push(end);
            }
            if let Some(bar) = &bar {
                let text = format!(
                    "{} of {} jobs done, {running} running",
                    ends.len(),
                    jobs.len()
                );
                bar.draw(ends.len() as f64 / jobs.len() as f64, &text);
            }
        }
    });
    ends.resize(jobs.len(), End::Unfinished);
    ends
}

fn threads(job: &Job, invocation: &Invocation) -> usize {
    job.chains.min(invocation.machine.threads)
}

/// Runs one job, and logs and records how it ended.
fn run_job(sweep: &Sweep, job: &Job, invocation: &Invocation, display: Display) -> End {
    // On a terminal the full label would wrap, and the table that follows gives the values.
    let label = if terminal::is_watched() {
        format!("job {}", job.number)
    } else {
        sweep.label(job)
    };
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        drive(sweep, job, &label, invocation, display)
    }));
    match outcome.unwrap_or_else(|_| Err(anyhow!("it crashed").into())) {
        Ok(end) => end,
        Err(Failure::Input(error)) if error.is::<InUse>() => {
            warn!("{label} is left to the process that holds it");
            End::Unfinished
        }
        // It is finished, or `check_budgets` would have refused.
        Err(Failure::Input(error)) if error.is::<Overspent>() => {
            warn!("{label} has had more than this budget, and is left as it is");
            End::Finished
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
    let aspl = ending.score.and_then(|score| {
        let about = if score.exact { "" } else { "about " };
        Some(format!(" with ASPL {about}{:.6}", score.aspl?))
    });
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
