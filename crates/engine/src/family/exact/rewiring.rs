//! The true diameter and distance sum under any constraints, from distances that are kept up to date.
//!
//! A step forecasts many moves from the distances at their ends, and measures only the most promising.

use std::sync::Arc;

use fewhops_core::Constraints;
use fewhops_core::graph::swap::Swap;
use fewhops_core::moves::cabling::{
    Cabling, DRAWS_PER_MOVE, Distances, FarPenalty, GridSymmetry, Mover, Rewiring,
};
use fewhops_core::problem::constraints::Outlay;
use fewhops_core::score::hops::{Hops, distance_sum};
use fewhops_core::support::halt::{Halt, Halted};
use fewhops_core::support::kernel::Kernel;
use rand::RngExt;

use super::enumeration::{Enumeration, slack};
use super::rules::Rules;
use super::toll::Toll;
use crate::landscape::random::Generator;
use crate::landscape::schedule::Cooling;
use crate::landscape::state::State;
use crate::landscape::{Landscape, Step};
use crate::objective::energy::Energy;

/// A step of a descent looks through this many pairs of ports for a swap that is allowed.
const PAIRS_PER_STEP: usize = 1024;
/// About the nanoseconds of a step, of a draw, of a forecast and of reading ten blocks of distances.
const STEP_WORK: u64 = 200;
const DRAW_WORK: u64 = 90;
const FORECAST_WORK: u64 = 60;
const TEN_READS_WORK: u64 = 10;
/// The share of forecast moves that are made at the start and at the end of a cooling, and the most that this may
/// come to per step. Fitted on grids of 100 and 400 nodes, and on random start graphs of 1009.
const HOT: [f64; 2] = [0.01, 0.3];
const COLD: [f64; 2] = [0.0008, 0.02];
/// A move is measured if its forecast is within this times the root of the order. More gained nothing on those grids.
const MARGIN: f64 = 0.2;

/// How many moves a step forecasts, so that they take about as long as measuring one. Short edges keep a move's
/// effects near, and so make that cheap.
fn shortlist(orbits: usize, has_short_edges: bool) -> usize {
    let most = if has_short_edges { 32 } else { 128 };
    (orbits / 8).clamp(4, most)
}

pub struct Rewirings {
    constraints: Constraints,
    cabling: Cabling,
    mover: Mover,
    distances: Distances,
    /// On ordered pairs, and so twice the energy.
    objective: Energy,
    /// Without the toll.
    energy: f64,
    toll: Option<Toll>,
    rules: Rules,
    /// The moves that a step forecasts.
    shortlist: usize,
    /// How far a forecast may be off.
    margin: f64,
    work: u64,
}

impl Rewirings {
    pub fn new(
        constraints: Constraints,
        cabling: Cabling,
        rules: Rules,
        halt: &Halt,
    ) -> Result<Self, Halted> {
        let distances = Distances::new(&cabling, Kernel::best(), halt)?;
        let (order, symmetry) = (constraints.problem().order(), cabling.symmetry());
        let objective = rules.energy(constraints.problem()).adapted(
            distances.layers().iter().sum(),
            constraints.bounds().diameter,
            2.0 * symmetry.order() as f64,
        );
        Ok(Self {
            mover: Mover::with_thrift(&cabling, rules.is_thrifty),
            toll: rules.is_thrifty.then(|| Toll::new(&constraints)),
            energy: objective.of(distances.layers()) / 2.0,
            rules: Rules {
                symmetry: Some(symmetry),
                ..rules
            },
            shortlist: shortlist(order / symmetry.order(), constraints.limits_lengths()),
            margin: MARGIN * (order as f64).sqrt(),
            work: 0,
            constraints,
            cabling,
            distances,
            objective,
        })
    }

    /// What a pair in a thin last layer, or past a thick one, adds to the energy, in the units of a forecast.
    fn far_penalty(&self) -> FarPenalty {
        let layers = self.distances.layers();
        let last = layers.last().copied().unwrap_or(0);
        let is_thin = layers.len() as u32 > self.objective.lowest_diameter
            && last <= 2 * self.constraints.problem().order() as u64;
        let (from, pairs) = match is_thin {
            true => (layers.len(), last),
            false => (layers.len() + 1, 0),
        };
        // A pair counts in both directions and all images, and the ends see about half of what a move does.
        let alike = 2 * self.cabling.symmetry().order() as u64;
        let waste = self.objective.pull_on(pairs.max(alike), alike) / (2 * alike) as f64;
        FarPenalty {
            from: from.min(usize::from(u8::MAX)) as u8,
            waste: waste.min(100.0) as u8,
        }
    }

    #[inline]
    fn toll_on(&self, rewiring: &Rewiring) -> f64 {
        (self.toll).map_or(0.0, |toll| toll.on_move(&self.cabling, rewiring))
    }

    /// `None` if even that is forecast to raise the energy by well over `slack`.
    fn most_promising(&mut self, slack: f64, rng: &mut Generator) -> Option<Rewiring> {
        let far = self.far_penalty();
        let mut best: Option<(f64, Rewiring)> = None;
        let mut wanted = self.shortlist;
        for _ in 0..DRAWS_PER_MOVE * self.shortlist {
            self.work += DRAW_WORK;
            let Some(rewiring) = self.mover.draw(&self.cabling, rng) else {
                continue;
            };
            self.work += FORECAST_WORK;
            let forecast = self.distances.forecast(&self.cabling, &rewiring, far);
            let forecast = f64::from(forecast) + self.toll_on(&rewiring);
            if best.is_none_or(|(least, _)| forecast < least) {
                best = Some((forecast, rewiring));
            }
            wanted -= 1;
            if wanted == 0 {
                break;
            }
        }
        let (forecast, rewiring) = best?;
        let bar = slack / self.cabling.symmetry().order() as f64 + self.margin;
        (forecast <= bar).then_some(rewiring)
    }

    /// Each node is taken to have the most ports, some of them without an edge.
    fn port_count(&self) -> u64 {
        let problem = self.constraints.problem();
        (problem.order() * problem.degree()) as u64
    }

    fn next_swap(&mut self) -> Option<Rewiring> {
        let ports = self.port_count();
        let degree = self.constraints.problem().degree();
        let edge_at = |port: usize| {
            let node = (port / degree) as u32;
            Some((node, *self.cabling.neighbours(node).get(port % degree)?))
        };
        let enumeration = self.rules.enumeration.as_mut()?;
        for _ in 0..PAIRS_PER_STEP {
            self.work += DRAW_WORK / 4;
            if let [Some((a, b)), Some((c, e))] = enumeration.next_ports(ports).map(edge_at)
                && let swap = (Swap { a, b, c, e })
                && swap.starts_at_lowest()
                && swap.is_allowed(&self.cabling)
            {
                return Some(swap.into());
            }
        }
        None
    }

    /// Makes the move, unless the energy would then top `ceiling`. Returns whether it has.
    fn try_move(&mut self, rewiring: &Rewiring, ceiling: f64) -> bool {
        let Some(edit) = self.cabling.apply(rewiring) else {
            return false;
        };
        let sum = distance_sum(self.distances.layers()) as i64;
        let change = self.distances.update(&self.cabling, &edit);
        // The energy is at least the distance sum, which is known sooner.
        let may_pass = change.is_some_and(|change| (sum + change) as f64 / 2.0 <= ceiling);
        if may_pass {
            self.distances.recount();
            let layers = self.distances.layers();
            debug_assert_eq!(change, Some(distance_sum(layers) as i64 - sum));
            let energy = self.objective.of(layers) / 2.0;
            if energy <= ceiling {
                self.energy = energy;
                self.mover.follow(&self.cabling, &edit);
                return true;
            }
        }
        self.distances.revert(may_pass);
        self.cabling.undo(&edit);
        false
    }
}

impl Landscape for Rewirings {
    fn step(&mut self, temperature: f64, rng: &mut Generator, _: &Halt) -> Result<Step, Halted> {
        let before = self.energy;
        let ceiling = before + slack(self.rules.enumeration, temperature, rng);
        let enumerates =
            self.rules.enumeration.is_some() && (self.rules.by_rank || rng.random_ratio(1, 8));
        let rewiring = match enumerates {
            true => self.next_swap(),
            false => self.most_promising(ceiling - before, rng),
        };
        let moved = rewiring.is_some_and(|rewiring| {
            let toll = self.toll_on(&rewiring);
            self.try_move(&rewiring, ceiling - toll) && (self.energy != before || toll != 0.0)
        });
        if let Some(enumeration) = self.rules.enumeration.as_mut().filter(|_| moved) {
            enumeration.restart();
        }
        let reading = self.distances.take_reads() * TEN_READS_WORK / 10;
        Ok(Step {
            moved,
            work: STEP_WORK + reading + std::mem::take(&mut self.work),
        })
    }

    fn energy(&self) -> f64 {
        self.energy + self.toll.map_or(0.0, |toll| toll.on_graph(&self.cabling))
    }

    fn outlay(&self) -> Outlay {
        self.cabling.outlay()
    }

    fn prediction(&self) -> Hops {
        Hops::of(self.distances.layers(), self.objective.pairs)
    }

    fn cooling(&self) -> Cooling {
        let warmth = std::f64::consts::SQRT_2.powi(self.rules.warmth.into());
        let per_step = |[share, most]: [f64; 2]| (warmth * share * self.shortlist as f64).min(most);
        match (self.rules.enumeration, self.toll) {
            (Some(_), _) => Cooling::FROZEN,
            (None, Some(_)) => Toll::COOLING,
            (None, None) => Cooling::Acceptance {
                hot: per_step(HOT),
                cold: per_step(COLD),
                guess: 1.0,
            },
        }
    }

    fn state(&self) -> State {
        self.rules.afresh().at(Arc::new(self.cabling.graph()))
    }

    fn suspend(&self) -> State {
        self.rules.at(Arc::new(self.cabling.graph()))
    }

    fn copy_work(&self) -> u64 {
        self.port_count()
    }

    /// Only if every swap was measured on all pairs.
    fn is_settled(&self) -> bool {
        let has_tried_all = |enumeration: Enumeration| enumeration.has_met_all(self.port_count());
        self.rules.enumeration.is_some_and(has_tried_all)
            && self.cabling.symmetry() == GridSymmetry::None
            && Distances::is_complete(self.constraints.problem().order(), GridSymmetry::None)
            && !self.distances.is_saturated()
    }
}
