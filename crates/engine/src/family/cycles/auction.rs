//! Annealing of the pairs beyond distance 2 by auctions of edges, each of which runs on all threads.
//!
//! An auction tries an edge for every two nodes, so it counts as n/2 steps. The first holds it, and the others only
//! book their share of it.

use std::sync::Arc;

use fewhops_core::moves::auction::Auctions;
use fewhops_core::score::hops::Hops;
use fewhops_core::support::halt::{Halt, Halted};
use fewhops_core::support::kernel::Kernel;
use fewhops_core::{Graph, Problem};
use rand::RngExt;

use super::anneal::within_three;
use super::rules::{Rules, Tally};
use crate::landscape::random::Generator;
use crate::landscape::schedule::Cooling;
use crate::landscape::state::State;
use crate::landscape::{Landscape, Step};

pub struct Auctioning {
    problem: Problem,
    auctions: Auctions,
    tally: Tally,
}

impl Auctioning {
    pub fn new(problem: Problem, graph: &Graph, tally: Tally, halt: &Halt) -> Result<Self, Halted> {
        Ok(Self {
            problem,
            auctions: Auctions::new(graph, Kernel::best(), halt)?,
            tally,
        })
    }
}

impl Landscape for Auctioning {
    fn step(&mut self, temperature: f64, rng: &mut Generator, halt: &Halt) -> Result<Step, Halted> {
        let (order, degree) = (self.problem.order(), self.problem.degree());
        let tally = &mut self.tally;
        if tally.steps == 0 {
            tally.moves = self.auctions.hold(temperature, rng.random(), halt)?;
            tally.steps = order / 2;
        }
        // Spread evenly, so that any stretch of steps shows the auction's acceptance.
        let moved = rng.random_range(0..tally.steps) < tally.moves;
        tally.steps -= 1;
        tally.moves -= usize::from(moved);
        // Fitted to timings at (2000, 28), (4096, 60) and (10000, 60).
        let work = (1500 + 2 * degree * degree + order * degree / 100) as u64;
        Ok(Step { moved, work })
    }

    fn energy(&self) -> f64 {
        self.auctions.pairs_beyond_two() as f64
    }

    /// Exact up to diameter 3.
    fn prediction(&self) -> Hops {
        within_three(self.problem, self.auctions.pairs_beyond_two())
    }

    fn cooling(&self) -> Cooling {
        // Costs that are one auction old are a heat of their own, so little more is needed.
        match self.tally.descends {
            true => Cooling::FROZEN,
            false => Cooling::Temperatures {
                hot: 0.45,
                cold: 0.15,
            },
        }
    }

    fn state(&self) -> State {
        Rules::auctions(self.tally.descends).at(Arc::new(self.auctions.graph()))
    }

    fn suspend(&self) -> State {
        Rules::Auction(self.tally).at(Arc::new(self.auctions.graph()))
    }

    fn copy_work(&self) -> u64 {
        self.problem.edges() as u64
    }
}
