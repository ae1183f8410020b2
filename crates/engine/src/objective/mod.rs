//! How two graphs rank, the energy that follows from that, and the bound.
//!
//! The race and the chains only compare the [`Rank`]s that are made here. Another goal or tie-break is a field of
//! `Rank` and a case in [`Ranking`].

pub mod energy;
pub mod incumbents;
mod rank;
pub mod scored;
pub mod scorer;

use fewhops_core::score::hops::Hops;
use fewhops_core::score::measure::Measure;
use fewhops_core::score::waste::far_nodes;
use fewhops_core::{Graph, Problem};
pub use rank::{Merit, Rank};

use crate::Settings;
use crate::config::tuning::TUNING;
use crate::landscape::Landscape;

/// Added to every gap, so that a graph can still be near one that is all but optimal.
const LEAST_GAP: f64 = 0.004;

/// The objective of a run: the lowest diameter, and then the lowest ASPL.
#[derive(Debug, Clone, Copy)]
pub struct Ranking<'a> {
    settings: &'a Settings,
}

impl<'a> Ranking<'a> {
    pub fn of(settings: &'a Settings) -> Self {
        Self { settings }
    }

    /// It is called again when a checkpoint is read, so whatever is slow to find belongs in the measure.
    pub fn rank(self, _graph: &Graph, measure: &Measure) -> Rank {
        self.expect(measure.hops())
    }

    /// What a graph of the settings' problem with these hops should come to.
    pub fn expect(self, hops: Hops) -> Rank {
        Rank { hops }
    }

    /// What a landscape expects of its present state.
    pub fn merit(self, landscape: &dyn Landscape) -> Merit {
        Merit {
            shortfall: landscape.shortfall(),
            rank: self.expect(landscape.prediction()),
        }
    }

    /// The one test of whether no graph ranks higher. An estimate never passes it.
    pub fn is_optimal(self, measure: &Measure) -> bool {
        measure.is_optimal(self.settings.bounds())
    }

    /// Whether a prediction or an estimate would be optimal if it held.
    pub fn seems_optimal(self, rank: Rank) -> bool {
        let least = self.settings.bounds().distance_sum as f64;
        rank.hops.aspl <= least / self.settings.problem.pairs() as f64 * (1.0 + 1e-12)
    }

    /// How far a graph is above the bound of the problem as it is posed.
    pub fn gap(self, rank: Rank) -> f64 {
        rank.hops.aspl - self.settings.bounds().aspl
    }

    /// How many times the leader's gap a graph has.
    pub fn lag(self, own: Rank, leader: Rank) -> f64 {
        (self.gap(own) + LEAST_GAP) / (self.gap(leader) + LEAST_GAP)
    }

    /// What a graph should come to once the `far_pairs` of its last layer are repaired.
    pub fn after_repair(self, mut rank: Rank, far_pairs: u64) -> Rank {
        let problem = self.settings.problem;
        if rank.hops.diameter > self.settings.bounds().diameter {
            // Each pair takes a swap, which adds about this to the distance sum of a good graph, dense or sparse.
            let waste = (2 * problem.degree()).max(problem.order() / (2 * problem.degree()));
            rank.hops.diameter -= 1;
            rank.hops.aspl += (far_pairs * waste as u64) as f64 / problem.pairs() as f64;
        }
        rank
    }

    /// The orders and degrees that are worth a search, now that `_best` is in hand.
    pub fn problems(self, _best: Rank) -> Vec<Problem> {
        vec![self.settings.problem]
    }

    /// The diameters that are worth a hunt: the one below the best graph's if that is plausible, and its own if that is
    /// hard to keep.
    pub fn aims(self, problem: Problem, best: Rank) -> Vec<u32> {
        let is_worth_it = |&aim: &u32| {
            best.hops.is_connected()
                && aim >= problem.diameter_bound()
                && (TUNING.easiest_hunt..=TUNING.hardest_hunt).contains(&far_nodes(problem, aim))
        };
        let near = [best.hops.diameter - 1, best.hops.diameter];
        near.into_iter().filter(is_worth_it).collect()
    }

    /// Whether the best graph has this diameter already.
    pub fn holds(self, best: Rank, aim: u32) -> bool {
        best.hops.diameter <= aim
    }
}

#[cfg(test)]
mod tests;
