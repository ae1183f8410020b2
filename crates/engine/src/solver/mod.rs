//! All that a run needs to go on, and the one tick by which it does.
//!
//! A tick either happens whole or, if it is halted, leaves a solver with which it comes out the same.

mod budgeting;
mod goal;
mod opening;
mod reporting;
mod scoring;
mod spending;
mod trials;

use fewhops_core::support::halt::{Halt, Halted};
use opening::Opening;
use scoring::{Inputs, Scoring};
use serde::{Deserialize, Serialize};
pub use trials::Trials;

use crate::anneal::chain::Chain;
use crate::anneal::ensemble::Ensemble;
use crate::objective::scored::{Incumbents, Scored};
use crate::objective::scorer::{Built, Cost, FIRST_SLOWNESS, Scorer};
use crate::plan::Plan;
use crate::plan::choice::{Choice, choose};
use crate::plan::stage::{Context, Purpose, Stage};
use crate::{Budget, Error, Machine, Settings, StopReason};

/// An estimate gets its exact score once the search has done this many times the work of that.
const WORK_PER_CONFIRMATION: u64 = 10;

pub struct Solver {
    pub settings: Settings,
    pub budget: Budget,
    pub seconds: f64,
    pub finished: Option<StopReason>,
    pub explanation: String,
    /// When the run was planned. It only sizes what a time budget can pay for.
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
}

impl Solver {
    /// The settings must have been validated.
    pub fn new(settings: Settings, budget: Budget, machine: Machine) -> Result<Self, Error> {
        let Choice {
            settings,
            plan,
            memory,
            explanation,
        } = choose(settings, budget, machine)?;
        let working = Working {
            memory,
            opening: Opening::new(plan.families()),
            plan,
            stage: None,
            purpose: None,
            ensemble: Ensemble::new(settings.search.seed, settings.chains.count.unwrap_or(1)),
            scoring: Scoring::default(),
            slowness: FIRST_SLOWNESS,
        };
        Ok(Self::with_working(
            settings,
            budget,
            explanation,
            machine.threads,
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
            settings,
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
            self.finish(self.goal_met().unwrap_or(StopReason::Time));
        } else if self.working.ensemble.is_mid_epoch() && !spending.is_out_of_time() {
            self.working.ensemble.run_epoch(&self.settings, halt)?;
        } else if let Some(estimated) = self.estimate_to_confirm() {
            self.confirm(estimated.clone(), halt)?;
        } else if let Some(reason) = self.goal_met() {
            self.finish(reason);
        } else if self.working.opening.has_floors_left() && self.may_build_floor() {
            self.build_floor(halt)?;
        } else if let Some(stage) = self.working.stage {
            self.go_on_with(stage, halt)?;
        } else if self.working.plan.is_exhausted() {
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
    fn may_build_floor(&self) -> bool {
        self.budget.steps != Some(0)
    }

    fn build_floor(&mut self, halt: &Halt) -> Result<(), Halted> {
        let scorer = self.scorer();
        if let Some(scored) = self
            .working
            .opening
            .next_floor(&self.settings, scorer, halt)?
        {
            self.incumbents.offer(&scored);
        }
        Ok(())
    }

    /// An estimate that may be the best graph, if the budget pays for its exact score and it is time for that.
    fn estimate_to_confirm(&self) -> Option<&Scored> {
        let estimated = self.incumbents.estimated()?;
        let figures = estimated.as_prediction();
        let scorer = self.scorer();
        let may_be_best = self
            .incumbents
            .iter()
            .all(|held| figures <= held.as_prediction());
        let has_floors_left = self.working.opening.has_floors_left() && self.may_build_floor();
        // A search that is shorter than a scoring would only take the time that this one needs.
        let is_ending = self.spending().work_left() <= scorer.work(Cost::PLAIN) as f64;
        let has_searched = self.working.ensemble.mean_work() > 0;
        let is_last = (self.spent() >= 1.0 || (is_ending && has_searched))
            && self.working.stage.is_none()
            && !has_floors_left;
        let is_cheap =
            self.working.ensemble.mean_work() >= WORK_PER_CONFIRMATION * scorer.work(Cost::PLAIN);
        let is_due = is_last || is_cheap || goal::seems_met(&self.settings, self.budget, figures);
        (scorer.is_exact() && may_be_best && is_due).then_some(estimated)
    }

    fn confirm(&mut self, estimated: Scored, halt: &Halt) -> Result<(), Halted> {
        let built = Built::plain(estimated.graph);
        let scored = self.scorer().score(built, &estimated.construction, halt)?;
        self.incumbents.offer(&scored);
        self.working.scoring.work_done = Some(self.scorer().work(Cost::PLAIN));
        Ok(())
    }

    fn goal_met(&self) -> Option<StopReason> {
        goal::met(&self.settings, self.budget, self.incumbents.best()?)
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
        let (plan, context) = self.planning();
        let (stage, states) = plan.next(&context);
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
        if is_over || spending.share() >= 1.0 {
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
        let all_settled = self.working.ensemble.unsettled() == 0;
        self.working.ensemble.begin_stage(&[]);
        self.working.stage = None;
        let (plan, context) = self.planning();
        let note = plan.absorb(&context, outcomes, all_settled);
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
            target_diameter: self.budget.target_diameter,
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
