//! Descent on the exact score from another family's graph. It also repairs a thin last layer.
//!
//! What a repair under constraints has spoilt takes more than a descent, so such a graph is annealed if time allows.

use fewhops_core::moves::repair;
use fewhops_core::score::measure::search_work;

use super::exact::{ExactSwaps, Rules, may_use_tables};
use super::interface::{Family, Improver};
use crate::landscape::state::State;
use crate::objective::scored::Scored;
use crate::objective::{Rank, Ranking};
use crate::{Proposal, Settings};

/// A polish is left out unless it can try this many swaps.
const LEAST_SWAPS: f64 = 16.0;
/// A graph under constraints is annealed if there is this much work per node and edge, or about ten moves an edge.
const ANNEALING_WORK: f64 = 1200.0;

pub struct Polish;

impl Improver for Polish {
    fn key(&self) -> &'static str {
        "polish"
    }

    fn memory(&self, settings: &Settings) -> u64 {
        ExactSwaps.memory(settings)
    }

    fn promise(&self, settings: &Settings, graph: &Scored, work: f64) -> Option<Rank> {
        let (problem, order) = (settings.problem, settings.problem.order());
        let searches = |sources: usize| work / search_work(problem, sources) as f64;
        // A far pair takes about one search from every node, and on tables none.
        let repairable = match (may_use_tables(settings), repair::suits(problem)) {
            (true, _) => searches(1).min(order as f64 / 4.0),
            (false, true) => searches(order).min(repair::most_far_pairs(problem) as f64),
            (false, false) => searches(order).min(order as f64 / 4.0),
        };
        // The search for the largest graph has moved on to other orders, and a demand has an improver of its own.
        let far_pairs = *graph
            .measure
            .layers
            .last()
            .filter(|_| settings.largest.is_none() && settings.demand.is_plain())?;
        (searches(order) >= LEAST_SWAPS).then(|| match far_pairs as f64 <= repairable {
            true => Ranking::of(settings).after_repair(graph.rank, far_pairs),
            false => graph.rank,
        })
    }

    fn state(&self, settings: &Settings, graph: &Scored, work: f64) -> State {
        let problem = settings.problem;
        let is_ample = work >= ANNEALING_WORK * (problem.order() * problem.edges()) as f64;
        let hopes_for_repair = self.promise(settings, graph, work) < Some(graph.rank);
        if settings.restriction().is_some() && is_ample && !hopes_for_repair {
            return Rules::annealing(false, Proposal::Scan).at(None);
        }
        let building = (problem.order().pow(2) * (problem.degree() + 40) / 16) as f64;
        // Tables pay off only if building them is a small part of the work.
        let on_tables =
            may_use_tables(settings) && graph.hops().diameter <= 4 && 2.0 * building < work;
        Rules::descent(on_tables, Proposal::Scan).at(None)
    }
}
