//! Which stages a run goes through. A plan hands out one stage at a time and hears how it went.

mod descent;
mod switching;

use serde::{Deserialize, Serialize};
pub use switching::{START_GRAPH, Switching};

use crate::race::Race;
use crate::scorer::{Cost, Scorer};
use crate::stage::{Context, Outcome, Purpose, Stage};
use crate::state::State;

#[derive(Debug, Serialize, Deserialize)]
pub enum Plan {
    Switching(Switching),
    Race(Race),
}

impl Plan {
    /// The next stage and the states that its chains enter, in turn.
    pub fn next(&mut self, context: &Context) -> (Stage, Vec<State>) {
        match self {
            Self::Switching(switching) => switching.next(context),
            Self::Race(race) => race.next(context),
        }
    }

    /// The names of the families that race.
    pub fn families(&self) -> Vec<String> {
        match self {
            Self::Switching(_) => Vec::new(),
            Self::Race(race) => race.families(),
        }
    }

    /// Whether it was a descent and has reached its end.
    pub fn is_exhausted(&self) -> bool {
        matches!(self, Self::Switching(switching) if switching.is_exhausted())
    }

    /// Makes a descent that has reached its end go on for as long as it has budget.
    pub fn leave_local_optimum(&mut self) {
        if let Self::Switching(switching) = self {
            switching.leave_local_optimum();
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
            Self::Switching(switching) => {
                switching.absorb(context, outcomes, all_settled);
                None
            }
            Self::Race(race) => race.absorb(context, outcomes),
        }
    }

    /// The state that a chain will go on from, between two stages.
    pub fn kept_state(&self, chain: usize) -> Option<&State> {
        match self {
            Self::Switching(switching) => switching.kept_state(chain),
            Self::Race(_) => None,
        }
    }

    /// Takes over from a checkpoint's record, which knows the latest stage and a state per chain.
    pub fn adopt(&mut self, latest: Option<Purpose>, states: Vec<Option<State>>) {
        if let Self::Switching(switching) = self {
            switching.adopt(latest, states);
        }
    }

    /// After a change of budget, shares of the old one are `factor` times as large.
    pub fn rescale(&mut self, stage: Option<&mut Stage>, factor: f64) {
        if let Some(stage) = stage {
            stage.from *= factor;
            // What runs to the end of the budget stretches with it; a race keeps its timetable.
            if !matches!(self, Self::Switching(switching) if switching.stretches(stage.purpose)) {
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
            Self::Switching(_) => scorer.work(Cost::PLAIN),
            Self::Race(race) => race.closing_work(scorer),
        }
    }
}
