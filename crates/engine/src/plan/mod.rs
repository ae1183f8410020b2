//! Which stages a run goes through. A plan hands out one stage at a time and hears how it went.

pub mod choice;
mod descent;
mod direct;
pub mod race;
pub mod stage;
pub mod thrift;
pub mod validate;

pub use direct::{Direct, START_GRAPH};
use serde::{Deserialize, Serialize};

use crate::landscape::state::State;
use crate::objective::scorer::{Cost, Scorer};
use crate::plan::race::Race;
use crate::plan::stage::{Context, Outcome, Purpose, Stage};

#[derive(Debug, Serialize, Deserialize)]
pub enum Plan {
    Direct(Direct),
    Race(Race),
}

impl Plan {
    /// The next stage and the states that its chains enter, in turn.
    pub fn next(&mut self, context: &Context) -> (Stage, Vec<State>) {
        match self {
            Self::Direct(direct) => direct.next(context),
            Self::Race(race) => race.next(context),
        }
    }

    /// Whether it was a descent and has reached its end.
    pub fn is_exhausted(&self) -> bool {
        matches!(self, Self::Direct(direct) if direct.is_exhausted())
    }

    /// Makes a descent that has reached its end go on for as long as it has budget.
    pub fn leave_local_optimum(&mut self) {
        if let Self::Direct(direct) = self {
            direct.leave_local_optimum();
        }
    }

    /// Takes the outcomes by chain, and may return a line for the log.
    pub fn absorb(
        &mut self,
        context: &Context,
        outcomes: Vec<Option<Outcome>>,
        all_settled: bool,
    ) -> Option<String> {
        match self {
            Self::Direct(direct) => {
                direct.absorb(context, outcomes, all_settled);
                None
            }
            Self::Race(race) => race.absorb(context, outcomes),
        }
    }

    /// The state that a chain will go on from, between two stages.
    pub fn kept_state(&self, chain: usize) -> Option<&State> {
        match self {
            Self::Direct(direct) => direct.kept_state(chain),
            Self::Race(_) => None,
        }
    }

    /// Takes over from a checkpoint's record, which knows the latest stage and a state per chain.
    pub fn adopt(&mut self, latest: Option<Purpose>, states: Vec<Option<State>>) {
        if let Self::Direct(direct) = self {
            direct.adopt(latest, states);
        }
    }

    /// After a change of budget, shares of the old one are `factor` times as large.
    pub fn rescale(&mut self, stage: Option<&mut Stage>, factor: f64) {
        if let Some(stage) = stage {
            stage.from *= factor;
            // What runs to the end of the budget stretches with it; a race keeps its timetable.
            if !matches!(self, Self::Direct(direct) if direct.stretches(stage.purpose)) {
                stage.until = (stage.until * factor).min(1.0);
            }
        }
        if let Self::Race(race) = self {
            race.rescale(factor);
        }
    }

    /// About the nanoseconds that scoring the last graph will take.
    pub fn closing_work(&self, scorer: Scorer) -> u64 {
        match self {
            Self::Direct(_) => scorer.work(Cost::PLAIN),
            Self::Race(race) => race.closing_work(scorer),
        }
    }
}
