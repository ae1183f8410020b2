//! All that a run needs to go on, and the one tick by which it does.
//!
//! A tick either happens whole or, if it is halted, leaves a solver with which it comes out the same.

mod budgeting;
mod opening;
mod reporting;
mod scoring;
mod spending;
mod stopping;
mod trials;

use fewhops_core::support::halt::{Halt, Halted};
use opening::Opening;
use scoring::{Inputs, Scoring};
use serde::{Deserialize, Serialize};
pub use trials::Trials;

use crate::anneal::chain::Chain;
use crate::anneal::ensemble::Ensemble;
use crate::config::tuning::TUNING;
use crate::objective::Rank;
use crate::objective::incumbents::Incumbents;
use crate::objective::scored::Scored;
use crate::objective::scorer::{Built, Cost, Scorer};
use crate::plan::Plan;
use crate::plan::choice::{Choice, choose};
use crate::plan::stage::{Context, Purpose, Stage};
use crate::{Budget, Error, Machine, Settings, StopReason};

pub struct Solver {
    pub settings: Settings,
    pub budget: Budget,
    pub seconds: f64,
    pub finished: Option<StopReason>,
    pub explanation: String,
    /// Those that could work at once when the run was planned. It only sizes what a time budget can pay for.
    pub threads: usize,
    pub incumbents: Incumbents,
    /// A graph that outlived a damaged checkpoint. It is reported until it is beaten, and steers nothing.
    pub salvaged: Incumbents,
    pub trials: Trials,
    /// Lines for the log.
    pub notes: Vec<String>,
    pub working: Working,
}

/// The part that is this release's own, and that another may drop from a checkpoint.
#[derive(Serialize, Deserialize)]
pub struct Working {
    memory: u64,
    pub plan: Plan,
    pub opening: Opening,
    pub stage: Option<Stage>,
    /// Of the latest stage, for reports between two.
    pub purpose: Option<Purpose>,
    pub ensemble: Ensemble,
    scoring: Scoring,
    /// The nanoseconds per unit of work in the latest long scoring.
    slowness: f64,
    /// Of the stages that are over, in a search for the largest graph.
    nearest_miss: Option<Rank>,
}

impl Solver {
    /// The settings must have been validated.
    pub fn new(settings: Settings, budget: Budget, machine: Machine) -> Result<Self, Error> {
        // Threads beyond the cores add no speed that a time budget could count on.
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let threads = machine.threads.min(cores);
        let Choice {
            settings,
            plan,
            families,
            memory,
            explanation,
        } = choose(settings.aimed_by(budget), budget, machine)?;
        let working = Working {
            memory,
            opening: Opening::new(families),
            plan,
            stage: None,
            purpose: None,
            ensemble: Ensemble::new(settings.search.seed, settings.chains.count.unwrap_or(1)),
            scoring: Scoring::default(),
            slowness: TUNING.first_slowness,
            nearest_miss: None,
        };
        Ok(Self::with_working(
            settings,
            budget,
            explanation,
            threads,
            working,
        ))
    }

    pub fn with_working(
        settings: Settings,
        budget: Budget,
        explanation: String,
        threads: usize,
        working: Working,
    ) -> Self {
        Self {
            settings: settings.aimed_by(budget),
            budget,
            seconds: 0.0,
            finished: None,
            explanation,
            threads,
            incumbents: Incumbents::default(),
            salvaged: Incumbents::default(),
            trials: Trials::default(),
            notes: Vec::new(),
            working,
        }
    }

    /// Asks what is due, in order of urgency, and does that one thing.
    pub fn tick(&mut self, halt: &Halt) -> Result<(), Halted> {
        let spending = self.spending();
        if !self.working.opening.has_first_graph {
            self.open(halt)?;
        } else if spending.is_overdue() {
            self.finish(self.reason_to_stop().unwrap_or(StopReason::Time));
        } else if self.working.ensemble.is_mid_epoch() && !spending.is_out_of_time() {
            self.working.ensemble.run_epoch(&self.settings, halt)?;
        } else if let Some(estimated) = self.estimate_to_confirm() {
            self.confirm(estimated.clone(), halt)?;
        } else if let Some(reason) = self.reason_to_stop() {
            self.finish(reason);
        } else if self.has_constructions_left() {
            self.construct(halt)?;
        } else if let Some(stage) = self.working.stage {
            self.go_on_with(stage, halt)?;
        } else if self.working.plan.is_exhausted() && self.goal_met().is_none() {
            self.finish(StopReason::LocalOptimum);
        } else if spending.share() < 1.0 {
            self.begin_stage();
        } else if spending.would_end_early() {
            self.working.slowness /= 2.0;
        } else if spending.steps_left() == 0 {
            self.finish(StopReason::Steps);
        } else {
            self.finish(StopReason::Time);
        }
        Ok(())
    }

    fn open(&mut self, halt: &Halt) -> Result<(), Halted> {
        let scorer = self.scorer();
        for scored in self
            .working
            .opening
            .first_graphs(&self.settings, scorer, halt)?
        {
            self.incumbents.offer(&scored);
        }
        let is_whole_scoring = self.settings.start.is_none() && scorer.hasty().is_exact();
        self.working.scoring.work_done = is_whole_scoring.then(|| scorer.work(Cost::PLAIN));
        Ok(())
    }

    /// A budget of no steps yields the first graph.
    fn has_constructions_left(&self) -> bool {
        self.working.opening.has_families_left() && self.budget.steps != Some(0)
    }

    fn construct(&mut self, halt: &Halt) -> Result<(), Halted> {
        let scorer = self.scorer();
        let scored = (self.working.opening).construct(&self.settings, scorer, halt)?;
        scored.inspect(|scored| self.incumbents.offer(scored));
        Ok(())
    }

    /// An estimate that may be the best graph, if the budget pays for its exact score and it is time for that.
    fn estimate_to_confirm(&self) -> Option<&Scored> {
        let estimated = self.incumbents.estimated()?;
        let scorer = self.scorer();
        // A search that is shorter than a scoring would only take the time that this one needs.
        let is_ending = self.spending().work_left() <= scorer.work(Cost::PLAIN) as f64;
        let has_searched = self.working.ensemble.mean_work() > 0;
        let is_last = (self.spent() >= 1.0 || (is_ending && has_searched))
            && self.working.stage.is_none()
            && !self.has_constructions_left();
        let is_cheap = self.working.ensemble.mean_work() as f64
            >= TUNING.work_per_confirmation * scorer.work(Cost::PLAIN) as f64;
        let is_due =
            is_last || is_cheap || stopping::seems_due(&self.settings, self.budget, estimated.rank);
        (scorer.is_exact() && is_due).then_some(estimated)
    }

    fn confirm(&mut self, estimated: Scored, halt: &Halt) -> Result<(), Halted> {
        let built = Built::plain(estimated.graph);
        let scored = self
            .scorer()
            .score(&self.settings, built, estimated.origin, halt)?;
        self.incumbents.offer(&scored);
        self.working.scoring.work_done = Some(self.scorer().work(Cost::PLAIN));
        Ok(())
    }

    /// Why the hops need no more search.
    fn goal_met(&self) -> Option<StopReason> {
        stopping::reason(&self.settings, self.budget, self.incumbents.best()?)
    }

    fn reason_to_stop(&self) -> Option<StopReason> {
        let (reason, best) = (self.goal_met()?, self.incumbents.best()?.rank);
        let thrift = &self.working.plan.thrift;
        (!thrift.goes_on(&self.settings, best, reason, self.spent())).then_some(reason)
    }

    fn finish(&mut self, reason: StopReason) {
        self.finished = Some(reason);
        self.working
            .ensemble
            .chains
            .iter_mut()
            .for_each(Chain::rest);
    }

    fn begin_stage(&mut self) {
        let hops_suffice = self.goal_met().is_some();
        let (plan, context) = self.planning();
        let (stage, states) = plan.next(context, hops_suffice);
        self.working.ensemble.begin_stage(&states);
        self.working.stage = Some(stage);
        self.working.purpose = Some(stage.purpose);
    }

    fn go_on_with(&mut self, stage: Stage, halt: &Halt) -> Result<(), Halted> {
        let spending = self.spending();
        let ensemble = &self.working.ensemble;
        let progress = stage.progress(spending.share(), ensemble.stage_work());
        let running = ensemble.unsettled();
        let is_over = ensemble.has_stepped() && (progress >= 1.0 || running == 0);
        let is_moot = stage.purpose != Purpose::Thrift && self.goal_met().is_some();
        if is_over || is_moot || spending.share() >= 1.0 {
            return self.conclude(stage, halt);
        }
        let (scoring, inputs) = self.scoring(halt);
        if !scoring.look_in_if_due(inputs, stage)? {
            let epoch = spending.epoch(stage, progress, running);
            self.working.ensemble.begin_epoch(&self.settings, epoch);
        }
        Ok(())
    }

    fn conclude(&mut self, stage: Stage, halt: &Halt) -> Result<(), Halted> {
        let may_skip = stage.purpose == Purpose::Trial && self.spending().share() < 1.0;
        let (scoring, inputs) = self.scoring(halt);
        let outcomes = scoring.conclude(inputs, stage, may_skip)?;
        if matches!(stage.purpose, Purpose::Trial | Purpose::Final) {
            for outcome in outcomes.iter().flatten() {
                self.trials.add(&self.settings, outcome);
            }
        }
        self.working.nearest_miss = self.nearest_miss();
        let all_settled = self.working.ensemble.unsettled() == 0;
        self.working.ensemble.begin_stage(&[]);
        self.working.stage = None;
        let (plan, context) = self.planning();
        let note = plan.absorb(context, stage.purpose, outcomes, all_settled);
        self.notes.extend(note);
        Ok(())
    }

    fn scoring<'a>(&'a mut self, halt: &'a Halt) -> (&'a mut Scoring, Inputs<'a>) {
        let inputs = Inputs {
            scorer: self.scorer(),
            settings: &self.settings,
            budget: self.budget,
            ensemble: &self.working.ensemble,
            incumbents: &mut self.incumbents,
            halt,
        };
        (&mut self.working.scoring, inputs)
    }

    fn planning(&mut self) -> (&mut Plan, Context<'_>) {
        let spending = self.spending();
        let context = Context {
            scorer: self.scorer(),
            settings: &self.settings,
            chains: spending.chains,
            spent: spending.share(),
            work_left: spending.work_left(),
            start: self.working.opening.start.as_ref(),
            target_diameter: stopping::hunted_diameter(
                &self.settings,
                self.budget,
                self.incumbents.best(),
            ),
            best: self.incumbents.best(),
        };
        (&mut self.working.plan, context)
    }

    pub fn scorer(&self) -> Scorer {
        Scorer::new(&self.settings, self.budget, self.threads)
    }

    /// Brings the chains' saved form up to date.
    pub fn sync(&mut self) {
        self.working
            .ensemble
            .chains
            .iter_mut()
            .for_each(Chain::sync);
    }
}
