//! When a graph is good enough to end the run.

use crate::objective::scored::Scored;
use crate::objective::{Rank, Ranking};
use crate::{Budget, Settings, StopReason};

/// Only an exact score can end a run.
pub fn reason(settings: &Settings, budget: Budget, best: &Scored) -> Option<StopReason> {
    let rank = best.exact_rank()?;
    match Ranking::of(settings).is_optimal(&best.measure) {
        true => Some(StopReason::Optimal),
        false => meets_target(settings, budget, rank).then_some(StopReason::Target),
    }
}

/// Whether a prediction or an estimate would end the run if it held, so that an exact score is worth its work.
pub fn seems_due(settings: &Settings, budget: Budget, rank: Rank) -> bool {
    Ranking::of(settings).seems_optimal(rank) || meets_target(settings, budget, rank)
}

fn meets_target(settings: &Settings, budget: Budget, rank: Rank) -> bool {
    if let Some(largest) = settings.largest {
        let target = budget
            .target_order
            .unwrap_or(largest.ceiling(settings.problem.degree()));
        return rank.far_pairs() == 0 && rank.order() >= Some(target);
    }
    let hops = rank.hops();
    let aspl = budget.target_aspl.map(|target| hops.aspl <= target);
    let diameter = budget.target_diameter.map(|target| hops.diameter <= target);
    let is_one_missed = [aspl, diameter].contains(&Some(false));
    [aspl, diameter].contains(&Some(true)) && !(budget.all_targets && is_one_missed)
}

/// The diameter that the search aims at alone.
pub fn hunted_diameter(settings: &Settings, budget: Budget, best: Option<&Scored>) -> Option<u32> {
    let is_reached = best
        .and_then(Scored::exact_rank)
        .is_some_and(|rank| rank.far_pairs() == 0);
    settings.aim.filter(|_| !(budget.all_targets && is_reached))
}
