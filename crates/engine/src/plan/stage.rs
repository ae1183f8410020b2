//! What passes between a plan and the solver: a stretch of the run, and what the chains made of it.

use serde::{Deserialize, Serialize};

use crate::Settings;
use crate::anneal::chain::Snapshot;
use crate::objective::scored::Scored;
use crate::objective::scorer::Scorer;
use crate::objective::{Rank, Ranking};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Purpose {
    Anneal,
    Descent,
    /// Short trials of a race's candidates.
    Trial,
    /// The winners of the trials.
    Final,
    /// An improver's work on the best graphs of a race.
    Polish,
    /// Work on the best graph's cost and changes.
    Thrift,
}

impl Purpose {
    const ALL: [Self; 6] = [
        Self::Anneal,
        Self::Descent,
        Self::Trial,
        Self::Final,
        Self::Polish,
        Self::Thrift,
    ];

    /// As `Progress::stage` and the checkpoint's record have it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Anneal => "anneal",
            Self::Descent => "descent",
            Self::Trial => "race",
            Self::Final => "final",
            Self::Polish => "finish",
            Self::Thrift => "thrift",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|purpose| purpose.name() == name)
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
    /// Whether a chain's graph can be no better than it predicts, so that a poor prediction needs no scoring.
    pub predictions_bind: bool,
}

impl Stage {
    /// From 0 to 1.
    pub fn progress(&self, spent: f64, work: u64) -> f64 {
        let by_budget = match spent < self.until {
            true => (spent - self.from) / (self.until - self.from),
            false => 1.0,
        };
        let by_work = self
            .work
            .map_or(0.0, |limit| work as f64 / limit.max(1) as f64);
        by_budget.max(by_work).clamp(0.0, 1.0)
    }
}

/// What a plan may look at.
pub struct Context<'a> {
    pub settings: &'a Settings,
    pub scorer: Scorer,
    pub chains: usize,
    /// The share of the budget that is spent.
    pub spent: f64,
    /// The work per chain that the rest of the budget should buy.
    pub work_left: f64,
    /// The user's graph, with its ports filled.
    pub start: Option<&'a Scored>,
    pub best: Option<&'a Scored>,
    pub target_diameter: Option<u32>,
}

impl Context<'_> {
    /// As a plan sees it that has only this first `share` of the budget.
    pub fn within(self, share: f64) -> Self {
        if share == 1.0 {
            return self;
        }
        let left = (share - self.spent).max(0.0) / (1.0 - self.spent).max(f64::EPSILON);
        Self {
            spent: self.spent / share,
            work_left: self.work_left * left,
            ..self
        }
    }

    pub fn ranking(&self) -> Ranking<'_> {
        Ranking::of(self.settings)
    }

    pub fn best_rank(&self) -> Rank {
        self.best.map_or(Rank::WORST, |best| best.rank)
    }
}

/// What one chain made of a stage.
pub struct Outcome {
    pub best: Snapshot,
    pub scored: Option<Scored>,
    pub steps: u64,
}

impl Outcome {
    /// The score if there is one, or else the prediction.
    pub fn rank(&self) -> Rank {
        (self.scored.as_ref()).map_or(self.best.merit.rank, |scored| scored.rank)
    }
}
