//! What repairing a graph's thin last layer should take, and what it should give.

use fewhops_core::moves::repair;
use fewhops_core::score::hops::Hops;
use fewhops_core::score::measure::search_work;

use crate::family::exact;
use crate::objective::scored::Scored;
use crate::plan::stage::Context;

/// The last pairs are the hardest to repair, by about the work of so many more.
const LAST_PAIRS: u64 = 12;
/// A last layer counts as repairable if this share of the rest of the budget pays for so many full searches per pair.
const REPAIRING_SHARE: f64 = 0.2;
const SEARCHES_PER_PAIR: f64 = 1.0;

pub fn work(scored: &Scored, context: &Context) -> f64 {
    let far_pairs = scored.measure.layers.last().unwrap_or(&0);
    (far_pairs + LAST_PAIRS) as f64 * work_per_far_pair(context)
}

fn work_per_far_pair(context: &Context) -> f64 {
    let problem = context.settings.problem;
    // Tables repair a pair without any search.
    let sources = if exact::may_use_tables(context.settings) {
        1
    } else {
        problem.order()
    };
    SEARCHES_PER_PAIR * search_work(problem, sources) as f64
}

/// Its figures after a polish that the rest of the budget can pay for.
pub fn promise(scored: &Scored, context: &Context) -> Hops {
    let repairable = REPAIRING_SHARE * context.work_left / work_per_far_pair(context);
    let problem = context.settings.problem;
    let most = match exact::may_use_tables(context.settings) || !repair::suits(problem) {
        true => problem.order() as u64 / 4,
        false => repair::most_far_pairs(problem),
    };
    scored.prediction_after_polish(problem, most.min(repairable as u64))
}
