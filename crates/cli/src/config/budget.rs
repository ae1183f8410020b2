//! Changes the budget of a saved run: new totals, or more on top.

use std::time::Duration;

use anyhow::{bail, ensure};
use fewhops_engine::{Budget, Run, StopReason};

use super::duration::{self, exact, rounded};

/// The time or the steps, as a user gave them.
#[derive(Clone, Copy)]
pub enum Limit<T> {
    Total(T),
    Extra(T),
}

pub struct Limits {
    pub time: Option<Limit<Duration>>,
    pub steps: Option<Limit<u64>>,
}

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

/// The budget of `run` with `limits` on top.
pub fn change(run: &Run, limits: &Limits) -> anyhow::Result<Budget> {
    let mut budget = run.budget();
    // Nothing is left to find, so no limit can cut this run short.
    if run.stop_reason() == Some(StopReason::Optimal) {
        return Ok(budget);
    }
    let time = limits.time.map(|limit| time(run, limit)).transpose()?;
    let steps = limits.steps.map(|limit| steps(run, limit)).transpose()?;
    if time.is_none() && steps.is_none() {
        return Ok(budget);
    }
    // A total replaces both limits, and an addition drops the one that is spent. That would end the run at once.
    let keeps = |spent: StopReason| limits.adds() && run.stop_reason() != Some(spent);
    budget.time = time.or(budget.time.filter(|_| keeps(StopReason::Time)));
    budget.steps = steps.or(budget.steps.filter(|_| keeps(StopReason::Steps)));
    Ok(budget)
}

impl Limits {
    pub fn adds(&self) -> bool {
        matches!(self.time, Some(Limit::Extra(_))) || matches!(self.steps, Some(Limit::Extra(_)))
    }
}

fn time(run: &Run, limit: Limit<Duration>) -> anyhow::Result<Duration> {
    let saved = run.budget().time;
    let seconds = run.progress().seconds;
    let spent = Duration::from_millis((seconds * 1000.0).ceil() as u64);
    let total = match (limit, saved) {
        // The last step may have run past the run's own limit.
        (Limit::Total(total), _) if total < spent && Some(total) != saved => bail!(Overspent {
            spent: if seconds < 60.0 {
                exact(spent)
            } else {
                rounded(seconds)
            },
            total: exact(total),
        }),
        (Limit::Total(total), _) => total,
        (Limit::Extra(extra), Some(saved)) if saved + extra > spent => saved + extra,
        (Limit::Extra(_), None) if run.stop_reason().is_none() => bail!(
            "the run has steps left and no time limit to add to; add steps, as in `--steps +1e6`, or give a total time without +"
        ),
        (Limit::Extra(extra), _) => spent + extra,
    };
    ensure!(
        total <= duration::LONGEST,
        "the time may be at most {} in all",
        exact(duration::LONGEST)
    );
    Ok(total)
}

fn steps(run: &Run, limit: Limit<u64>) -> anyhow::Result<u64> {
    let saved = run.budget().steps;
    let spent = run.progress().steps;
    Ok(match (limit, saved) {
        (Limit::Total(total), _) if total < spent && Some(total) != saved => bail!(Overspent {
            spent: format!("{spent} steps"),
            total: total.to_string(),
        }),
        (Limit::Total(total), _) => total,
        (Limit::Extra(_), None) if run.stop_reason().is_none() => bail!(
            "the run has time left and no step limit to add to; add time, as in `--time +1d`, or give total steps without +"
        ),
        (Limit::Extra(extra), _) => saved.unwrap_or(0).max(spent).saturating_add(extra),
    })
}
