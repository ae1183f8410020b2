//! When a graph is good enough to end the run.

use fewhops_core::score::hops::Hops;

use crate::objective::scored::Scored;
use crate::{Budget, Settings, StopReason};

/// Only an exact score can meet a goal.
pub fn met(settings: &Settings, budget: Budget, best: &Scored) -> Option<StopReason> {
    let hops = best.hops()?;
    match best.measure.is_optimal(settings.bounds()) {
        true => Some(StopReason::Optimal),
        false => meets_target(budget, hops).then_some(StopReason::Target),
    }
}

/// Whether a prediction or an estimate would end the run if it held, so that an exact score is worth its price.
pub fn seems_met(settings: &Settings, budget: Budget, figures: Hops) -> bool {
    let least_aspl = settings.bounds().distance_sum as f64 / settings.problem.pairs() as f64;
    figures.aspl <= least_aspl * (1.0 + 1e-12) || meets_target(budget, figures)
}

fn meets_target(budget: Budget, hops: Hops) -> bool {
    Some(hops.aspl) <= budget.target_aspl || Some(hops.diameter) <= budget.target_diameter
}
