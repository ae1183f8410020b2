//! How much of the budget is spent, and what the rest will buy.

use std::time::Duration;

use crate::Budget;
use crate::anneal::chain::Counters;
use crate::anneal::ensemble::Epoch;
use crate::config::tuning::TUNING;
use crate::plan::stage::Stage;

/// The work per edge of saving a checkpoint and writing the best graph, measured at a million edges.
const SAVING_PER_EDGE: f64 = 100.0;

/// The budget beside what has been used of it.
#[derive(Debug, Clone, Copy)]
pub struct Spending {
    pub budget: Budget,
    pub seconds: f64,
    /// Over all chains.
    pub totals: Counters,
    pub chains: usize,
    pub threads: usize,
    /// The seconds at which searching stops.
    pub deadline: Option<f64>,
}

/// The seconds at which searching stops, so that the last graph is scored and saved within the budget.
pub fn deadline(budget: Budget, scoring_nanoseconds: f64, edges: usize) -> Option<f64> {
    let time = budget.time?.as_secs_f64();
    let scoring = TUNING.closing_margin * scoring_nanoseconds / 1e9;
    let saving = SAVING_PER_EDGE * edges as f64 / 1e9;
    let kept_back = (scoring + saving)
        .min(TUNING.most_kept_back * time)
        .max(scoring - TUNING.grace_seconds);
    Some(time - kept_back.min((1.0 - TUNING.least_search_share) * time))
}

impl Spending {
    /// The share of the budget that is spent, which may be above 1.
    pub fn share(&self) -> f64 {
        let share = |used: f64, all: f64| if all > 0.0 { used / all } else { 1.0 };
        let steps = self.totals.steps as f64 / self.chains as f64;
        let by_steps = self
            .budget
            .steps
            .map_or(0.0, |all| share(steps, all as f64));
        let by_time = self
            .deadline
            .map_or(0.0, |deadline| share(self.seconds, deadline));
        by_steps.max(by_time)
    }

    pub fn is_out_of_time(&self) -> bool {
        self.deadline
            .is_some_and(|deadline| self.seconds >= deadline)
    }

    /// Whether more time was kept back for the last scoring than it took, by so much that the search should go on.
    pub fn would_end_early(&self) -> bool {
        let is_early = |time: Duration| {
            self.seconds < (1.0 - TUNING.most_kept_back) * time.as_secs_f64() * 0.999
        };
        self.steps_left() > 0 && self.budget.time.is_some_and(is_early)
    }

    /// The seconds at which a run that has a graph ends, whatever it is doing.
    pub fn last_moment(&self) -> Option<f64> {
        Some(TUNING.overdue_share * self.budget.time?.as_secs_f64() + TUNING.overdue_seconds)
    }

    pub fn is_overdue(&self) -> bool {
        self.last_moment()
            .is_some_and(|moment| self.seconds >= moment)
    }

    /// Over all chains. A step budget is their mean, since a chain on a cheap landscape gets further in an epoch.
    pub fn steps_left(&self) -> u64 {
        let per_chain = self.budget.steps.unwrap_or(u64::MAX);
        per_chain
            .saturating_mul(self.chains as u64)
            .saturating_sub(self.totals.steps)
    }

    /// The work per chain that the rest of the budget should buy, at the pace so far.
    pub fn work_left(&self) -> f64 {
        let per_step = (self.totals.work as f64 + 1e4) / (self.totals.steps as f64 + 1.0);
        let by_steps = self
            .budget
            .steps
            .map_or(f64::MAX, |steps| steps as f64 * per_step);
        let per_second = 1e9 * (self.threads as f64 / self.chains as f64).min(1.0);
        let by_time = self
            .deadline
            .map_or(f64::MAX, |deadline| deadline * per_second);
        by_steps.min(by_time) * (1.0 - self.share())
    }

    pub fn seconds_left(&self) -> Option<f64> {
        let spent = self.share().min(1.0);
        let by_time = self
            .budget
            .time
            .map(|time| (time.as_secs_f64() - self.seconds).max(0.0));
        let has_pace = self.budget.steps.is_some() && spent > 0.0;
        let by_pace = has_pace.then(|| self.seconds * (1.0 - spent) / spent);
        by_time.into_iter().chain(by_pace).reduce(f64::min)
    }

    /// The next epoch of a stage in which `running` chains have not settled.
    pub fn epoch(&self, stage: Stage, progress: f64, running: u64) -> Epoch {
        let share = stage.until - stage.from;
        let by_time = self
            .budget
            .time
            .map_or(f64::MAX, |time| time.as_nanos() as f64 * share);
        let work =
            by_time.min(stage.work.map_or(f64::MAX, |work| work as f64)) / TUNING.epochs_per_stage;
        let steps = self.budget.steps.map_or(f64::MAX, |steps| {
            steps as f64 * share / TUNING.epochs_per_stage
        });
        Epoch {
            progress,
            is_shared: stage.purpose.is_shared(),
            is_timed: self.budget.steps.is_none(),
            steps: (steps.ceil().max(1.0) as u64).min(self.steps_left().div_ceil(running.max(1))),
            work: work.clamp(TUNING.least_epoch, TUNING.most_epoch) as u64,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_search_stops_in_time_for_its_last_scoring_and_a_late_one_is_given_up() {
        let budget = Budget::time(Duration::from_secs(100));
        let at = |seconds: f64, scoring_seconds: f64| Spending {
            budget,
            seconds,
            totals: Counters::default(),
            chains: 2,
            threads: 2,
            deadline: deadline(budget, 1e9 * scoring_seconds, 1000),
        };
        for scoring in [0.0, 1.0, 10.0, 50.0] {
            let stop = at(0.0, scoring).deadline.unwrap();
            assert!((98.0 - 1.3 * scoring..=100.0 - scoring).contains(&stop));
            assert!(!at(stop - 0.01, scoring).is_out_of_time());
            assert!(at(stop, scoring).is_out_of_time() && at(stop, scoring).share() == 1.0);
        }
        assert!(
            !at(24.0, 1000.0).is_out_of_time(),
            "the search gets its share"
        );
        assert!(at(70.0, 50.0).would_end_early() && !at(90.0, 50.0).would_end_early());
        assert!(!at(105.0, 1.0).is_overdue() && at(106.0, 1.0).is_overdue());
    }
}
