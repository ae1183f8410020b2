//! Which stages a run goes through. A plan hands out one stage at a time and hears how it went.

mod choice;
mod entrants;
mod meet;
mod race;
mod ranking;
mod switching;
mod validate;

use std::sync::Arc;

pub use choice::{Choice, choose};
use fewhops_core::Graph;
use race::Race;
use serde::{Deserialize, Serialize};
use switching::Switching;
pub use validate::{validate, validate_budget};

use crate::Settings;
use crate::chain::Record;
use crate::judge::{Judge, Verdict};
use crate::landscape::Entry;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Purpose {
    Anneal,
    Descent,
    /// One of many short trials.
    Heat,
    /// All chains on the winner of the heats.
    Final,
    /// Descent on the winner's graph.
    Finish,
}

impl Purpose {
    pub fn name(self) -> &'static str {
        match self {
            Self::Anneal => "anneal",
            Self::Descent => "descent",
            Self::Heat => "race",
            Self::Final => "final",
            Self::Finish => "finish",
        }
    }

    /// Whether all chains anneal the same landscape.
    pub fn is_shared(self) -> bool {
        matches!(self, Self::Anneal | Self::Final)
    }
}

/// A stretch of the run. It ends at the first of its two limits, or when every chain has settled.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Stage {
    pub purpose: Purpose,
    /// The shares of the budget at which its cooling starts and ends.
    pub from: f64,
    pub until: f64,
    /// Per chain.
    pub work: Option<u64>,
    /// Whether a chain's graph can be no better than it claims, so that a poor claim needs no judging.
    pub claims_bind: bool,
}

impl Stage {
    /// From 0 to 1.
    pub fn progress(&self, spent: f64, work: u64) -> f64 {
        let by_budget = if spent >= self.until {
            1.0
        } else {
            (spent - self.from) / (self.until - self.from)
        };
        by_budget
            .max(
                self.work
                    .map_or(0.0, |limit| work as f64 / limit.max(1) as f64),
            )
            .clamp(0.0, 1.0)
    }
}

/// What a plan may look at.
pub struct Context<'a> {
    pub settings: &'a Settings,
    pub judge: Judge,
    pub chains: usize,
    /// The share of the budget that is spent.
    pub spent: f64,
    /// The work per chain that the rest of the budget should buy.
    pub work_left: f64,
    /// The user's graph, with its ports filled.
    pub start: Option<&'a Arc<Graph>>,
    pub best: Option<&'a Verdict>,
}

/// What one chain made of a stage.
pub struct Outcome {
    pub record: Record,
    pub verdict: Option<Verdict>,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Plan {
    Switching(Switching),
    Race(Race),
}

impl Plan {
    /// The next stage and what its chains enter, in turn.
    pub fn next(&mut self, context: &Context) -> (Stage, Vec<Entry>) {
        match self {
            Self::Switching(switching) => switching.next(context),
            Self::Race(race) => race.next(context),
        }
    }

    /// Whether it was a descent and has reached its end.
    pub fn is_exhausted(&self) -> bool {
        matches!(self, Self::Switching(switching) if switching.is_exhausted())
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
                switching.absorb(outcomes, all_settled);
                None
            }
            Self::Race(race) => race.absorb(context, outcomes),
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

    /// About the nanoseconds that judging the last graph will take.
    pub fn closing_work(&self, judge: Judge) -> u64 {
        match self {
            Self::Race(race) if race.is_all_symmetric() => judge.symmetric_work(1),
            Self::Race(_) => judge.construction_work(),
            Self::Switching(_) => judge.plain_work(),
        }
    }
}
