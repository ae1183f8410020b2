//! All that a run needs to go on, and the one tick by which it does.
//!
//! A tick either happens whole or, if it is halted, leaves a solver with which it comes out the same.

mod scoring;
mod spending;
mod trials;

use std::sync::Arc;

use fewhops_core::Graph;
use fewhops_core::halt::{Halt, Halted};
use scoring::{Inputs, Scoring};
use serde::{Deserialize, Serialize};
use spending::Spending;
pub use trials::Trials;

use crate::chain::Chain;
use crate::choice::{Choice, choose};
use crate::ensemble::Ensemble;
use crate::plan::Plan;
use crate::scored::{Incumbents, Scored};
use crate::scorer::{Built, Cost, Scorer};
use crate::stage::{Context, Purpose, Stage};
use crate::{Budget, Error, Machine, Progress, Settings, StopReason};

/// A random graph is scored first, as something to show, if that takes less work than this.
const QUICK_START: u64 = 300_000_000;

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
    /// Whether the first graph has been scored.
    pub is_open: bool,
    /// The user's graph, with its ports filled.
    start: Option<Arc<Graph>>,
    pub stage: Option<Stage>,
    /// Of the latest stage, for reports between two.
    pub purpose: Option<Purpose>,
    pub ensemble: Ensemble,
    scoring: Scoring,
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
            plan,
            is_open: false,
            start: None,
            stage: None,
            purpose: None,
            ensemble: Ensemble::new(settings.search.seed, settings.chains.count.unwrap_or(1)),
            scoring: Scoring::default(),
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
        if !self.working.is_open {
            self.open(halt)?;
        } else if self.working.ensemble.is_mid_epoch() && !spending.is_out_of_time() {
            self.working.ensemble.run_epoch(&self.settings, halt)?;
        } else if self.can_replace_estimate() {
            self.replace_estimate(halt)?;
        } else if let Some(reason) = self.goal_met() {
            self.finish(reason);
        } else if let Some(stage) = self.working.stage {
            self.go_on_with(stage, halt)?;
        } else if self.working.plan.is_exhausted() {
            self.finish(StopReason::LocalOptimum);
        } else if spending.share() < 1.0 {
            self.begin_stage();
        } else if self.incumbents.best().is_none() {
            self.working.is_open = false;
        } else if spending.steps_left() == 0 {
            self.finish(StopReason::Steps);
        } else {
            self.finish(StopReason::Time);
        }
        Ok(())
    }

    fn open(&mut self, halt: &Halt) -> Result<(), Halted> {
        let price = self.scorer().work(Cost::PLAIN);
        let is_quick = price < QUICK_START && self.scorer().is_quick(price);
        let draws =
            is_quick || self.spending().share() >= 1.0 || self.settings.problem.degree() <= 2;
        let (scoring, inputs) = self.scoring(halt);
        self.working.start = scoring.open(inputs, draws)?;
        self.working.is_open = true;
        Ok(())
    }

    /// A larger budget may pay for the exact score that the first one could not.
    fn can_replace_estimate(&self) -> bool {
        self.incumbents.estimated().is_some() && self.scorer().is_exact()
    }

    fn replace_estimate(&mut self, halt: &Halt) -> Result<(), Halted> {
        if let Some(Scored {
            graph,
            construction,
            ..
        }) = self.incumbents.estimated()
        {
            let scored = self
                .scorer()
                .score(Built::plain(graph.clone()), construction, halt)?;
            self.incumbents.offer(&scored);
        }
        Ok(())
    }

    /// Only an exact score can meet a goal.
    fn goal_met(&self) -> Option<StopReason> {
        let best = self.incumbents.best()?;
        let quality = best.quality()?;
        if best.measure.is_optimal(self.settings.problem) {
            Some(StopReason::Optimal)
        } else {
            let Budget {
                target_aspl,
                target_diameter,
                ..
            } = self.budget;
            let is_enough =
                Some(quality.aspl) <= target_aspl || Some(quality.diameter) <= target_diameter;
            is_enough.then_some(StopReason::Target)
        }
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
            start: self.working.start.as_ref(),
            best: self.incumbents.best(),
        };
        (&mut self.working.plan, context)
    }

    pub fn scorer(&self) -> Scorer {
        Scorer::new(self.settings.problem, self.budget, self.threads)
    }

    /// The seconds at which searching stops.
    pub fn deadline(&self) -> Option<f64> {
        let closing = self.working.plan.closing_work(self.scorer());
        spending::deadline(self.budget, closing, self.settings.problem.edges())
    }

    fn spending(&self) -> Spending {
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
        let ended = self
            .finished
            .take_if(|reason| *reason != StopReason::Optimal);
        if ended == Some(StopReason::LocalOptimum) {
            self.working.plan.leave_local_optimum();
        }
    }

    /// Brings the chains' saved form up to date.
    pub fn sync(&mut self) {
        self.working
            .ensemble
            .chains
            .iter_mut()
            .for_each(Chain::sync);
    }

    pub fn memory(&self) -> u64 {
        self.working.memory
    }

    pub fn is_race(&self) -> bool {
        matches!(self.working.plan, Plan::Race(_))
    }

    pub fn reported(&self) -> Option<&Scored> {
        match (self.incumbents.best(), self.salvaged.best()) {
            (Some(own), Some(salvaged)) if salvaged.outranks(own) => Some(salvaged),
            (own, salvaged) => own.or(salvaged),
        }
    }

    pub fn progress(&self) -> Progress {
        let spending = self.spending();
        let reported = self.reported();
        let figures = reported
            .map(Scored::as_prediction)
            .filter(|figures| figures.is_connected());
        let (stage, seconds_left) = match self.finished {
            Some(_) => ("done", Some(0.0)),
            None => (
                self.working.purpose.map_or("start", Purpose::name),
                spending.seconds_left(),
            ),
        };
        Progress {
            stage: stage.to_owned(),
            seconds: self.seconds,
            spent: spending.share().min(1.0),
            seconds_left,
            diameter: figures.map(|figures| figures.diameter),
            aspl: figures.map(|figures| figures.aspl),
            gap: figures.map(|figures| figures.aspl - self.settings.problem.aspl_bound()),
            estimated: reported.is_some_and(|scored| scored.quality().is_none()),
            ..self.working.ensemble.progress()
        }
    }
}
