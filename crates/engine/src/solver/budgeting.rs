//! How a solver stands with its budget, and when its ticks are cut short.

use super::Solver;
use super::spending::{self, Spending};
use crate::config::tuning::TUNING;
use crate::objective::incumbents::Incumbents;
use crate::objective::scored::Scored;
use crate::plan::Course;
use crate::{Budget, StopReason};

impl Solver {
    /// The seconds at which the next tick is to be halted. One step of a large graph can take minutes.
    pub fn alarm(&self) -> Option<f64> {
        let spending = self.spending();
        if !self.working.opening.has_first_graph {
            None
        } else if self.working.ensemble.is_mid_epoch() && !spending.is_out_of_time() {
            spending.deadline
        } else {
            spending.last_moment()
        }
    }

    /// Whether all that is left is to score the last graph, so that the last save is near.
    pub fn is_closing(&self) -> bool {
        self.spending().is_out_of_time()
    }

    /// Learns from a tick that scored, so that a fast machine does not end early and a slow one not late.
    pub fn observe(&mut self, tick_seconds: f64) {
        let work = self.working.scoring.work_done.take();
        if let Some(work) =
            work.filter(|&work| work as f64 >= TUNING.timed_scoring && self.budget.time.is_some())
        {
            self.working.slowness = 1e9 * tick_seconds / work as f64;
        }
    }

    /// The seconds at which searching stops.
    pub(super) fn deadline(&self) -> Option<f64> {
        let closing = self.working.slowness * self.working.plan.closing_work(self.scorer()) as f64;
        spending::deadline(self.budget, closing, self.settings.problem.edges())
    }

    pub(super) fn spending(&self) -> Spending {
        Spending {
            budget: self.budget,
            seconds: self.seconds,
            totals: self.working.ensemble.totals(),
            chains: self.working.ensemble.chains.len(),
            threads: self.threads,
            deadline: self.deadline(),
        }
    }

    /// The share of the budget that is spent, which may be above 1.
    pub fn spent(&self) -> f64 {
        self.spending().share()
    }

    /// Every rank is then out of date. Annealing keeps its graphs, and a race starts anew.
    fn change_aim(&mut self) {
        self.settings.aim = self.budget.target_diameter;
        let anew = |old: &Scored| {
            Scored::new(
                &self.settings,
                old.graph.clone(),
                old.measure.clone(),
                old.origin.clone(),
            )
        };
        for incumbents in [&mut self.incumbents, &mut self.salvaged] {
            let old: Incumbents = std::mem::take(incumbents);
            old.iter()
                .for_each(|scored| incumbents.offer(&anew(scored)));
        }
        let working = &mut self.working;
        if let Course::Race(race) = &mut working.plan.course {
            (*race, working.stage) = Default::default();
            working.ensemble.begin_stage(&[]);
        }
        for chain in &mut working.ensemble.chains {
            chain.rest();
            chain.best = None;
        }
    }

    pub fn set_budget(&mut self, budget: Budget) {
        if budget == self.budget {
            return;
        }
        let before = self.spent();
        self.budget = budget;
        let factor = if before > 0.0 {
            self.spent() / before
        } else {
            1.0
        };
        self.working
            .plan
            .rescale(self.working.stage.as_mut(), factor);
        if self.settings.largest.is_none() && self.settings.aim != budget.target_diameter {
            self.change_aim();
        }
        let ended = self
            .finished
            .take_if(|reason| *reason != StopReason::Optimal);
        if ended == Some(StopReason::LocalOptimum) {
            self.working.plan.leave_local_optimum();
        }
    }
}
