//! How two graphs rank, the energy that follows from that, and the bound.
//!
//! The race and the chains only compare the [`Rank`]s that are made here. Another goal or tie-break is a field of
//! `Rank` and a case in [`Ranking`].

pub mod energy;
mod fabric;
pub mod incumbents;
mod rank;
pub mod scored;
pub mod scorer;

use fewhops_core::problem::constraints::Outlay;
use fewhops_core::score::hops::Hops;
use fewhops_core::score::measure::Measure;
use fewhops_core::score::waste::far_nodes;
use fewhops_core::{Graph, Problem};
pub use rank::{Merit, Rank};

use crate::Settings;
use crate::config::tuning::TUNING;
use crate::landscape::{Insight, Landscape};

/// Added to every gap, so that a graph can still be near one that is all but optimal.
const LEAST_GAP: f64 = 0.004;

/// The objective of a run: the lowest diameter, the lowest ASPL, the lowest cost and the fewest changes. With a diameter
/// to reach, the fewest pairs beyond it count first, and then, in a search for the largest graph, the most nodes. A demand
/// counts the hops between servers, or puts throughput first.
#[derive(Debug, Clone, Copy)]
pub struct Ranking<'a> {
    settings: &'a Settings,
}

impl<'a> Ranking<'a> {
    pub fn of(settings: &'a Settings) -> Self {
        Self { settings }
    }

    /// It is called again when a checkpoint is read, so whatever is slow to find belongs in the measure.
    pub fn rank(self, graph: &Graph, measure: &Measure) -> Rank {
        let within = self.settings.aim.map_or(usize::MAX, |aim| aim as usize);
        let far_pairs = measure.layers.iter().skip(within).sum();
        let mut rank = match measure.service {
            Some(own) => self.of_fabric(graph.order(), own.hops, own.throughput),
            None => self.with(graph.order(), measure.hops(), far_pairs),
        };
        if self.settings.constraints.is_some() || self.settings.start.is_some() {
            rank.outlay = self.settings.rules().outlay(graph);
        }
        rank
    }

    /// What a graph of the settings' problem with these hops should come to at best.
    pub fn expect(self, hops: Hops) -> Rank {
        match self.demand().is_plain() {
            true => self.with(self.settings.problem.order(), hops, 1),
            false => self.expect_of_fabric(hops, 1.0),
        }
    }

    /// The `far_pairs` count only if the diameter is above the aim.
    fn with(self, order: usize, hops: Hops, far_pairs: u64) -> Rank {
        let misses = self.settings.aim.is_some_and(|aim| hops.diameter > aim);
        let rank = Rank {
            far_pairs: far_pairs * u64::from(misses),
            order: self.settings.largest.map_or(0, |_| order),
            traffic: None,
            hops,
            outlay: Outlay::NONE,
        };
        if hops.is_connected() {
            rank
        } else {
            Rank::WORST
        }
    }

    /// What a landscape expects of its present state.
    pub fn merit(self, landscape: &dyn Landscape) -> Merit {
        let hops = landscape.prediction();
        let mut rank = match landscape.insight() {
            None => self.expect(hops),
            Some(Insight::Imbalance(imbalance)) => self.expect_of_fabric(hops, imbalance),
            Some(Insight::Fabric { order, throughput }) => self.of_fabric(order, hops, throughput),
        };
        if rank.far_pairs > 0 {
            rank.far_pairs = rank.far_pairs.max(landscape.far_pairs());
        }
        Merit {
            shortfall: landscape.shortfall(),
            rank: Rank {
                outlay: landscape.outlay(),
                ..rank
            },
        }
    }

    /// The one test of whether no graph has better hops. An estimate never passes it.
    pub fn is_optimal(self, measure: &Measure) -> bool {
        if let Some(own) = measure.service {
            return measure.exact && self.meets_bound(measure.component_sizes[0], own);
        }
        match self.settings.largest {
            None => measure.is_optimal(self.settings.bounds()),
            Some(largest) => {
                measure.exact
                    && measure.layers.len() <= largest.diameter as usize
                    && measure.component_sizes
                        == [largest.moore_bound(self.settings.problem.degree())]
            }
        }
    }

    /// Whether a prediction or an estimate would be optimal if it held.
    pub fn seems_optimal(self, rank: Rank) -> bool {
        let least = self.settings.bounds().distance_sum as f64;
        self.settings.largest.is_none()
            && self.demand().is_plain()
            && rank.hops.aspl <= least / self.settings.problem.pairs() as f64 * (1.0 + 1e-12)
    }

    /// How far a graph is above the bound of the problem as it is posed, at its own order.
    pub fn gap(self, rank: Rank) -> f64 {
        let own = rank
            .order()
            .and_then(|order| Problem::new(order, self.settings.problem.degree()).ok());
        rank.hops.aspl - own.map_or_else(|| self.settings.bounds().aspl, Problem::aspl_bound)
    }

    /// How many times the leader's gap a graph has, or how many times its throughput it would need.
    pub fn lag(self, own: Rank, leader: Rank) -> f64 {
        match own.traffic.zip(leader.traffic) {
            Some((own, leader)) if own.switches < leader.switches => {
                1.0 + own.missing / own.throughput
            }
            Some((own, leader)) => leader.throughput / own.throughput,
            None => (self.gap(own) + LEAST_GAP) / (self.gap(leader) + LEAST_GAP),
        }
    }

    /// What a graph should come to once the `far_pairs` of its last layer are repaired.
    pub fn after_repair(self, mut rank: Rank, far_pairs: u64) -> Rank {
        let problem = self.settings.problem;
        if rank.hops.diameter > self.settings.bounds().diameter {
            // Each pair takes a swap, which adds about this to the distance sum of a good graph, dense or sparse.
            let waste = (2 * problem.degree()).max(problem.order() / (2 * problem.degree()));
            rank.hops.diameter -= 1;
            rank.far_pairs = rank.far_pairs.saturating_sub(far_pairs);
            rank.hops.aspl += (far_pairs * waste as u64) as f64 / problem.pairs() as f64;
        }
        rank
    }

    /// What more search should make of a result: where a lower diameter is easy, a low ASPL soon brings it.
    pub fn prospect(self, mut rank: Rank) -> Rank {
        let lower = rank.hops.diameter - 1;
        if far_nodes(
            self.settings.problem,
            lower.saturating_sub(self.server_links()),
        ) < TUNING.easiest_hunt
        {
            rank.hops.diameter = lower;
        }
        rank
    }

    /// The orders and degrees that are worth a search, now that `best` is in hand.
    pub fn problems(self, best: Rank) -> Vec<Problem> {
        if let Some(sizing) = self.demand().sizing() {
            return self.sizes(sizing, best);
        }
        let first = self.settings.problem;
        let reached = if best.far_pairs == 0 { best.order } else { 0 };
        match self.settings.largest {
            Some(largest) => largest.windows_from(first.order().max(reached + 1), first.degree()),
            None => self.settings.first_problems(),
        }
    }

    /// The diameters that are worth a hunt: the one below the best graph's if that is plausible, and its own if that is
    /// hard to keep.
    pub fn aims(self, problem: Problem, best: Rank) -> Vec<u32> {
        let is_worth_it = |&aim: &u32| {
            best.hops.is_connected()
                && best.traffic.is_none()
                && aim >= problem.diameter_bound()
                && (TUNING.easiest_hunt..=TUNING.hardest_hunt).contains(&far_nodes(problem, aim))
        };
        let own = best.hops.diameter - self.server_links();
        let near = [own.saturating_sub(1), own];
        near.into_iter().filter(is_worth_it).collect()
    }

    /// Whether the best graph has this diameter already.
    pub fn holds(self, best: Rank, aim: u32) -> bool {
        best.hops.diameter <= aim + self.server_links()
    }
}

#[cfg(test)]
mod tests;
