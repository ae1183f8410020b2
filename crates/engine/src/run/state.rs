//! All that a run needs to go on, and the one step by which it does.
//!
//! A tick either happens whole or, if it is halted, leaves a state from which it comes out the same.

use std::sync::Arc;

use fewhops_core::Graph;
use fewhops_core::halt::{Halt, Halted};
use serde::{Deserialize, Serialize};

use super::verdicts::Verdicts;
use crate::checkpoint::as_json;
use crate::ensemble::{Ensemble, Epoch};
use crate::judge::{Judge, Verdict};
use crate::plan::{Choice, Context, Plan, Purpose, Stage};
use crate::{Budget, Progress, Settings, StopReason};

/// The temperature follows the schedule in at least this many epochs, unless they would be shorter than this.
const EPOCHS_PER_STAGE: f64 = 64.0;
const LEAST_EPOCH_WORK: f64 = 2e5;
const MOST_EPOCH_WORK: f64 = 5e7;
/// A random graph is judged first, as something to show, if that takes less work than this.
const QUICK_START: u64 = 300_000_000;
/// A machine with small caches scores a large graph this much slower than estimated.
const CLOSING_MARGIN: u64 = 3;

#[derive(Serialize, Deserialize)]
pub struct State {
    #[serde(with = "crate::checkpoint::with_start")]
    pub settings: Settings,
    #[serde(with = "as_json")]
    pub budget: Budget,
    pub explanation: String,
    pub memory: u64,
    /// When the run was planned. It only sizes the time that is kept back for scoring.
    threads: usize,
    plan: Plan,
    /// Whether the first graph has been judged.
    is_open: bool,
    /// The user's graph, with its ports filled.
    start: Option<Arc<Graph>>,
    stage: Option<Stage>,
    /// Of the latest stage, for reports between two.
    purpose: Option<Purpose>,
    ensemble: Ensemble,
    pub verdicts: Verdicts,
    pub seconds: f64,
    pub finished: Option<StopReason>,
    /// Lines for the log.
    #[serde(skip)]
    pub notes: Vec<String>,
}

impl State {
    pub fn new(mut settings: Settings, budget: Budget, choice: Choice, threads: usize) -> Self {
        let Choice {
            plan,
            chains,
            memory,
            explanation,
        } = choice;
        settings.chains.count = Some(chains);
        let ensemble = Ensemble::new(settings.search.seed, chains);
        let (is_open, start, stage, purpose, verdicts, seconds, finished, notes) =
            Default::default();
        Self {
            settings,
            budget,
            explanation,
            memory,
            threads,
            plan,
            is_open,
            start,
            stage,
            purpose,
            ensemble,
            verdicts,
            seconds,
            finished,
            notes,
        }
    }

    pub fn tick(&mut self, halt: &Halt) -> Result<(), Halted> {
        let (judge, spent) = (self.judge(), self.spent());
        if !self.is_open {
            let is_needed = spent >= 1.0
                || judge.plain_work() < QUICK_START && judge.is_quick(judge.plain_work());
            self.start = self.verdicts.open(
                &self.settings,
                judge,
                is_needed || self.settings.problem.degree() <= 2,
                halt,
            )?;
            self.is_open = true;
        } else if self.ensemble.is_mid_epoch() && !self.is_out_of_time() {
            self.ensemble.run_epoch(&self.settings, halt)?;
        } else if let Some(reason) = self.verdicts.goal_met(self.settings.problem, self.budget) {
            self.finished = Some(reason);
        } else if let Some(stage) = self.stage {
            let progress = stage.progress(spent, self.ensemble.stage_work());
            if spent >= 1.0
                || (self.ensemble.has_stepped()
                    && (progress >= 1.0 || self.ensemble.unsettled() == 0))
            {
                self.conclude(stage, halt)?;
            } else if !self.verdicts.look_in_if_due(
                &self.settings,
                self.budget,
                judge,
                stage,
                &self.ensemble,
                halt,
            )? {
                self.ensemble
                    .begin_epoch(&self.settings, self.epoch(stage, progress));
            }
        } else if self.plan.is_exhausted() {
            self.finished = Some(StopReason::LocalOptimum);
        } else if spent < 1.0 {
            self.begin_stage();
        } else if self.verdicts.best().is_none() {
            self.is_open = false;
        } else {
            self.finished = Some(if self.steps_left() == 0 {
                StopReason::Steps
            } else {
                StopReason::Time
            });
        }
        if self.finished.is_some() {
            self.ensemble
                .chains
                .iter_mut()
                .for_each(crate::chain::Chain::rest);
        }
        Ok(())
    }

    fn begin_stage(&mut self) {
        let (plan, context) = self.planning();
        let (stage, entries) = plan.next(&context);
        self.ensemble.begin_stage(&entries);
        (self.stage, self.purpose) = (Some(stage), Some(stage.purpose));
    }

    fn conclude(&mut self, stage: Stage, halt: &Halt) -> Result<(), Halted> {
        let may_skip = stage.purpose == Purpose::Heat && self.spent() < 1.0;
        let outcomes = self.verdicts.conclude(
            &self.settings,
            self.judge(),
            stage,
            may_skip,
            &self.ensemble,
            halt,
        )?;
        let all_settled = self.ensemble.unsettled() == 0;
        self.ensemble.begin_stage(&[]);
        self.stage = None;
        let (plan, context) = self.planning();
        let note = plan.absorb(&context, outcomes, all_settled);
        self.notes.extend(note);
        Ok(())
    }

    fn planning(&mut self) -> (&mut Plan, Context<'_>) {
        let (judge, spent, chains) = (self.judge(), self.spent(), self.ensemble.chains.len());
        let work_left = self.whole_work() * (1.0 - spent);
        let (settings, start, best) = (&self.settings, self.start.as_ref(), self.verdicts.best());
        (
            &mut self.plan,
            Context {
                settings,
                judge,
                chains,
                spent,
                work_left,
                start,
                best,
            },
        )
    }

    fn epoch(&self, stage: Stage, progress: f64) -> Epoch {
        let share = stage.until - stage.from;
        let by_time = self
            .budget
            .time
            .map_or(f64::MAX, |time| time.as_nanos() as f64 * share);
        let work = by_time.min(stage.work.map_or(f64::MAX, |work| work as f64)) / EPOCHS_PER_STAGE;
        let steps = self.budget.steps.map_or(f64::MAX, |steps| {
            (steps as f64 * share / EPOCHS_PER_STAGE).ceil().max(1.0)
        });
        Epoch {
            progress,
            is_shared: stage.purpose.is_shared(),
            steps: (steps as u64).min(self.steps_left().div_ceil(self.ensemble.unsettled().max(1))),
            work: work.clamp(LEAST_EPOCH_WORK, MOST_EPOCH_WORK) as u64,
        }
    }

    pub fn judge(&self) -> Judge {
        Judge::new(self.settings.problem, self.budget, self.threads)
    }

    /// The seconds at which searching stops, so that the last graph is scored and saved within the budget.
    pub fn deadline(&self) -> Option<f64> {
        let time = self.budget.time?.as_secs_f64();
        let closing = CLOSING_MARGIN * self.plan.closing_work(self.judge())
            + 150 * self.settings.problem.edges() as u64;
        Some(time - (closing as f64 / 1e9).min(0.75 * time))
    }

    fn is_out_of_time(&self) -> bool {
        self.deadline()
            .is_some_and(|deadline| self.seconds >= deadline)
    }

    /// Over all chains. A step budget is their mean, since a chain on a cheap landscape gets further in an epoch.
    fn steps_left(&self) -> u64 {
        let all = self
            .budget
            .steps
            .unwrap_or(u64::MAX)
            .saturating_mul(self.ensemble.chains.len() as u64);
        all.saturating_sub(self.ensemble.totals().steps)
    }

    /// The share of the budget that is spent, which may be above 1.
    fn spent(&self) -> f64 {
        let share = |used: f64, all: f64| if all > 0.0 { used / all } else { 1.0 };
        let steps = self.ensemble.totals().steps as f64 / self.ensemble.chains.len() as f64;
        let by_steps = self
            .budget
            .steps
            .map_or(0.0, |all| share(steps, all as f64));
        by_steps.max(
            self.deadline()
                .map_or(0.0, |deadline| share(self.seconds, deadline)),
        )
    }

    /// The work per chain that the whole budget should buy, at the pace so far.
    fn whole_work(&self) -> f64 {
        let (totals, chains) = (self.ensemble.totals(), self.ensemble.chains.len() as f64);
        let per_step = (totals.work as f64 + 1e4) / (totals.steps as f64 + 1.0);
        let by_steps = self
            .budget
            .steps
            .map_or(f64::MAX, |steps| steps as f64 * per_step);
        let per_second = 1e9 * (self.threads as f64 / chains).min(1.0);
        by_steps.min(
            self.deadline()
                .map_or(f64::MAX, |deadline| deadline * per_second),
        )
    }

    pub fn set_budget(&mut self, budget: Budget) {
        if budget != self.budget {
            let before = self.spent();
            self.budget = budget;
            let factor = if before > 0.0 {
                self.spent() / before
            } else {
                1.0
            };
            self.plan.rescale(self.stage.as_mut(), factor);
            self.finished.take_if(|reason| {
                !matches!(reason, StopReason::Optimal | StopReason::LocalOptimum)
            });
        }
    }

    /// Brings the chains' saved form up to date.
    pub fn sync(&mut self) {
        self.ensemble
            .chains
            .iter_mut()
            .for_each(crate::chain::Chain::sync);
    }

    pub fn reported(&self) -> Option<&Verdict> {
        self.verdicts.reported()
    }

    pub fn progress(&self) -> Progress {
        let quality = self
            .reported()
            .map(Verdict::quality)
            .filter(|quality| quality.is_connected());
        let spent = self.spent().min(1.0);
        let by_time = self
            .budget
            .time
            .map(|time| (time.as_secs_f64() - self.seconds).max(0.0));
        let by_pace = self
            .budget
            .steps
            .filter(|_| spent > 0.0)
            .map(|_| self.seconds * (1.0 - spent) / spent);
        let stage = if self.finished.is_some() {
            "done"
        } else {
            self.purpose.map_or("start", Purpose::name)
        };
        Progress {
            stage: stage.to_owned(),
            seconds: self.seconds,
            spent,
            seconds_left: if self.finished.is_some() {
                Some(0.0)
            } else {
                by_time.into_iter().chain(by_pace).reduce(f64::min)
            },
            diameter: quality.map(|quality| quality.diameter),
            aspl: quality.map(|quality| quality.aspl),
            gap: quality.map(|quality| quality.aspl - self.settings.problem.aspl_bound()),
            ..self.ensemble.progress()
        }
    }
}
