//! Annealing of g = 3△ + 2□ on the tables, with the paper's proposal or the row scan.

use fewhops_core::Problem;
use fewhops_core::graph::swap::Swap;
use fewhops_core::moves::tables::{Scope, Width};
use fewhops_core::score::hops::Hops;
use fewhops_core::support::halt::{Halt, Halted};

use super::rules::Rules;
use crate::Proposal;
use crate::family::scanner::{Pace, Scanner};
use crate::landscape::random::{Generator, slack};
use crate::landscape::schedule::Cooling;
use crate::landscape::state::State;
use crate::landscape::{Landscape, Step};

pub struct Annealing<W: Width> {
    scanner: Scanner<W>,
    proposal: Proposal,
    pace: Pace,
}

impl<W: Width> Annealing<W> {
    pub fn new(scanner: Scanner<W>, proposal: Proposal, pace: Pace) -> Self {
        Self {
            scanner,
            proposal,
            pace,
        }
    }

    /// The Metropolis rule on a uniform swap. An invalid one counts as staying, which keeps the proposal symmetric.
    fn uniform(&mut self, temperature: f64, rng: &mut Generator) -> Option<Swap> {
        let tables = &self.scanner.tables;
        let swap =
            Some(Swap::random(tables.graph(), rng)).filter(|&swap| swap.is_allowed(tables))?;
        (f64::from(tables.delta(swap)) <= slack(temperature, rng)).then_some(swap)
    }

    /// Chooses among the low partners of a heavy edge and staying, with weights exp(−Δ/T).
    fn scan(&mut self, temperature: f64, rng: &mut Generator) -> Option<Swap> {
        let problem = self.scanner.problem;
        let edge = self.scanner.heavy_edge(problem.degree().div_ceil(2), rng);
        // Further above the best than this, a swap weighs less than e⁻⁷ of it.
        let window = (7.0 * temperature).min(1e6) as i32;
        let breadth = Some(problem.order().isqrt());
        let found = self.scanner.partners(
            edge,
            Scope {
                limit: window,
                window,
                breadth,
            },
        );
        // Of independent exponential clocks, each is the first with the odds of its rate.
        let mut ring = |delta: i32| f64::from(delta) + temperature * slack(1.0, rng).ln();
        let stay = (ring(0), None);
        let moves = found.iter().map(|&(delta, swap)| (ring(delta), Some(swap)));
        moves
            .fold(
                stay,
                |first, next| if next.0 < first.0 { next } else { first },
            )
            .1
    }
}

impl<W: Width> Landscape for Annealing<W> {
    fn step(&mut self, temperature: f64, rng: &mut Generator, halt: &Halt) -> Result<Step, Halted> {
        let before = self.scanner.tables.cycles();
        let swap = if self.proposal == Proposal::Scan {
            self.scanner.keep_pace(&self.pace, halt)?;
            let swap = self.scan(temperature, rng);
            self.scanner.update_pace(&mut self.pace, swap.is_some());
            swap
        } else {
            self.scanner.keep_pace(&Pace::STORED, halt)?;
            self.uniform(temperature, rng)
        };
        swap.inspect(|&swap| self.scanner.apply(swap));
        Ok(Step {
            moved: self.scanner.tables.cycles() != before,
            work: self.scanner.take_work(80),
        })
    }

    fn energy(&self) -> f64 {
        self.scanner.tables.cycles() as f64
    }

    /// Exact up to diameter 3.
    fn prediction(&self) -> Hops {
        within_three(self.scanner.problem, self.scanner.tables.pairs_beyond_two())
    }

    fn cooling(&self) -> Cooling {
        // Fitted at (2000, 28) and (10000, 60): hotter is wasted, and colder is frozen.
        match self.proposal {
            Proposal::Scan => Cooling::Acceptance {
                hot: 0.55,
                cold: 0.04,
                guess: 1.0,
            },
            Proposal::Uniform => Cooling::Temperatures {
                hot: 0.9,
                cold: 0.3,
            },
        }
    }

    fn state(&self) -> State {
        Rules::annealing(self.proposal).at(self.scanner.copy_graph())
    }

    fn suspend(&self) -> State {
        let (proposal, pace) = (self.proposal, self.pace);
        Rules::Anneal { proposal, pace }.at(self.scanner.copy_graph())
    }

    fn copy_work(&self) -> u64 {
        self.scanner.copy_work()
    }
}

/// The hops of a graph of diameter 3 or less.
pub fn within_three(problem: Problem, beyond_two: u64) -> Hops {
    let (edges, pairs) = (problem.edges() as u64, problem.pairs());
    Hops::of(&[edges, pairs - edges - beyond_two, beyond_two], pairs)
}
