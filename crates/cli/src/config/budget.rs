//! Changes the budget of a saved run: new totals, or more on top.

use std::time::Duration;

use anyhow::{bail, ensure};
use fewhops_engine::{Budget, Run, StopReason};

use super::duration::{self, exact, rounded};

/// The error for a total that would end a run at once.
#[derive(Debug, thiserror::Error)]
#[error(
    "the run has already spent {spent}, more than the total of {total} that is asked for; \
     raise that, or add to its budget with `--time +1d` or `--steps +1e6`"
)]
pub struct Overspent {
    pub spent: String,
    pub total: String,
}

/// The budget of `run` with the time and the steps that are `asked`. `adds` says of each whether it comes on top.
pub fn change(run: &Run, asked: Budget, adds: [bool; 2]) -> anyhow::Result<Budget> {
    let mut budget = run.budget();
    // Nothing is left to find, so no limit can cut this run short.
    if run.stop_reason() == Some(StopReason::Optimal) {
        return Ok(budget);
    }
    let time = asked
        .time
        .map(|asked| time(run, asked, adds[0]))
        .transpose()?;
    let steps = asked
        .steps
        .map(|asked| steps(run, asked, adds[1]))
        .transpose()?;
    if time.is_none() && steps.is_none() {
        return Ok(budget);
    }
    // A total replaces both limits, and an addition drops the one that is spent. That would end the run at once.
    let keeps = |spent: StopReason| adds.contains(&true) && run.stop_reason() != Some(spent);
    budget.time = time.or(budget.time.filter(|_| keeps(StopReason::Time)));
    budget.steps = steps.or(budget.steps.filter(|_| keeps(StopReason::Steps)));
    Ok(budget)
}

fn time(run: &Run, asked: Duration, adds: bool) -> anyhow::Result<Duration> {
    let saved = run.budget().time;
    let seconds = run.progress().seconds;
    let spent = Duration::from_millis((seconds * 1000.0).ceil() as u64);
    let total = match (adds, saved) {
        // The last step may have run past the run's own limit.
        (false, _) if asked < spent && Some(asked) != saved => bail!(Overspent {
            spent: if seconds < 60.0 {
                exact(spent)
            } else {
                rounded(seconds)
            },
            total: exact(asked),
        }),
        (false, _) => asked,
        (true, Some(saved)) if saved + asked > spent => saved + asked,
        (true, None) if run.stop_reason().is_none() => bail!(
            "the run has steps left and no time limit to add to; add steps, as in `--steps +1e6`, or give a total time without +"
        ),
        (true, _) => spent + asked,
    };
    ensure!(
        total <= duration::LONGEST,
        "the time may be at most {} in all",
        exact(duration::LONGEST)
    );
    Ok(total)
}

fn steps(run: &Run, asked: u64, adds: bool) -> anyhow::Result<u64> {
    let saved = run.budget().steps;
    let spent = run.progress().steps;
    Ok(match (adds, saved) {
        (false, _) if asked < spent && Some(asked) != saved => bail!(Overspent {
            spent: format!("{spent} steps"),
            total: asked.to_string(),
        }),
        (false, _) => asked,
        (true, None) if run.stop_reason().is_none() => bail!(
            "the run has time left and no step limit to add to; add time, as in `--time +1d`, or give total steps without +"
        ),
        (true, _) => saved.unwrap_or(0).max(spent).saturating_add(asked),
    })
}
