//! The stages that lower the best graph's cost and changes at no loss in hops. They follow any plan: in the last share of
//! the budget, or as soon as the hops are good enough.

use fewhops_core::problem::constraints::Outlay;
use fewhops_core::problem::prices::Money;
use serde::{Deserialize, Serialize};

use super::stage::{Context, Purpose, Stage};
use crate::config::tuning::TUNING;
use crate::family::exact::{self, Rules};
use crate::family::{Family, Placing};
use crate::landscape::state::State;
use crate::objective::Rank;
use crate::{Goal, Settings, StopReason};

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Thrift {
    stages: u32,
    /// Those in a row that have saved nothing.
    idle_stages: u32,
    /// Of the best graph when the latest one began.
    latest: Option<Outlay>,
}

/// Rewirings must see all pairs to tell that a move costs no hops, and they see no load.
fn rewires(settings: &Settings) -> bool {
    let has_prices = (settings.constraints.as_ref()).is_some_and(|own| own.prices().is_some());
    (has_prices || settings.start.is_some())
        && exact::sees_all_pairs(settings)
        && settings.demand.goal() == Goal::Hops
}

impl Thrift {
    /// The last share of the budget, which the plan leaves over. It is 0 if there is nothing to save.
    pub fn share(settings: &Settings) -> f64 {
        match Placing::constraints(settings) {
            Some(_) => TUNING.placing_share,
            None => f64::from(rewires(settings)) * TUNING.thrift_share,
        }
    }

    /// The most bytes that one chain takes.
    pub fn memory(settings: &Settings) -> u64 {
        let placing = Placing::constraints(settings).map(|_| Placing.memory(settings));
        placing.unwrap_or(0) + u64::from(rewires(settings)) * exact::rewiring_memory(settings)
    }

    /// Whether the run goes on to save on `best`, although its hops are a `reason` to stop.
    pub fn goes_on(&self, settings: &Settings, best: Rank, reason: StopReason, spent: f64) -> bool {
        let Outlay { cost, changes } = best.outlay();
        let is_gaining = spent < 1.0 && f64::from(self.idle_stages) < TUNING.idle_thrift;
        Self::share(settings) > 0.0
            && match (reason, cost > Money::ZERO) {
                // No bound tells that a cost is the lowest, so it has the whole budget, and any that is added.
                (StopReason::Optimal, true) => true,
                (StopReason::Optimal, false) => changes > 0 && is_gaining,
                (_, has_cost) => has_cost && is_gaining,
            }
    }

    /// Placing and rewiring take turns. Unless it `is_closing`, each stage is twice as long as the last.
    pub fn next(&mut self, context: &Context, is_closing: bool) -> (Stage, Vec<State>) {
        let (settings, best) = (
            context.settings,
            context.best.expect("a run has a first graph"),
        );
        let first = TUNING
            .first_thrift
            .min(TUNING.thrift_per_pair * (settings.problem.edges() as f64).powi(2));
        let work = first * f64::from(self.stages).exp2();
        let work = Some(work as u64).filter(|_| !is_closing && 3.0 * work < context.work_left);
        let places = self.stages.is_multiple_of(2) || !rewires(settings);
        let (state, part) = match Placing::constraints(settings).filter(|_| places) {
            Some(constraints) => {
                let leaves_some = rewires(settings) && work.is_none();
                (
                    Placing::state(constraints, best),
                    if leaves_some {
                        TUNING.placing_part
                    } else {
                        1.0
                    },
                )
            }
            None => (
                Rules::thrift()
                    .at(None)
                    .continuing(best.graph.clone(), best.origin.clone()),
                1.0,
            ),
        };
        self.latest = Some(best.rank.outlay());
        self.stages += 1;
        let stage = Stage {
            purpose: Purpose::Thrift,
            from: context.spent,
            until: context.spent + part * (1.0 - context.spent),
            work,
            predictions_bind: settings.demand.is_plain(),
        };
        (stage, vec![state])
    }

    /// After one of its stages.
    pub fn absorb(&mut self, best: Rank) {
        let is_idle = (self.latest).is_some_and(|before| before.total_cmp(&best.outlay()).is_le());
        self.idle_stages = if is_idle { self.idle_stages + 1 } else { 0 };
    }
}
