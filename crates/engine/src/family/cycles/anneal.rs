//! Annealing of g = 3△ + 2□ on the tables, with the paper's proposal or the row scan.

use fewhops_core::Problem;
use fewhops_core::halt::{Halt, Halted};
use fewhops_core::quality::Quality;
use fewhops_core::switch::Switch;
use fewhops_core::tables::{Reach, Width};

use super::rules::Rules;
use crate::Proposal;
use crate::family::scanner::{Pace, Scanner};
use crate::landscape::{Landscape, Step};
use crate::random::{Generator, slack};
use crate::schedule::Cooling;
use crate::state::State;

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

    /// The Metropolis rule on a uniform switch. An invalid one counts as staying, which keeps the proposal symmetric.
    fn uniform(&mut self, temperature: f64, rng: &mut Generator) -> Option<Switch> {
        let tables = &self.scanner.tables;
        let switch = Some(Switch::random(tables.graph(), rng))
            .filter(|&switch| switch.is_allowed(tables))?;
        (f64::from(tables.delta(switch)) <= slack(temperature, rng)).then_some(switch)
    }

    /// Chooses among the low partners of a heavy edge and staying, with weights exp(−Δ/T).
    fn scan(&mut self, temperature: f64, rng: &mut Generator) -> Option<Switch> {
        let problem = self.scanner.problem;
        let edge = self.scanner.heavy_edge(problem.degree().div_ceil(2), rng);
        // Further above the best than this, a switch weighs less than e⁻⁷ of it.
        let window = (7.0 * temperature).min(1e6) as i32;
        let breadth = Some(problem.order().isqrt());
        let found = self.scanner.partners(
            edge,
            Reach {
                limit: window,
                window,
                breadth,
            },
        );
        // Of independent exponential clocks, each is the first with the odds of its rate.
        let mut ring = |delta: i32| f64::from(delta) + temperature * slack(1.0, rng).ln();
        let stay = (ring(0), None);
        let moves = found
            .iter()
            .map(|&(delta, switch)| (ring(delta), Some(switch)));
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
        let switch = if self.proposal == Proposal::Scan {
            self.scanner.keep_pace(&self.pace, halt)?;
            let switch = self.scan(temperature, rng);
            self.scanner.update_pace(&mut self.pace, switch.is_some());
            switch
        } else {
            self.scanner.keep_pace(&Pace::STORED, halt)?;
            self.uniform(temperature, rng)
        };
        switch.inspect(|&switch| self.scanner.apply(switch));
        Ok(Step {
            moved: self.scanner.tables.cycles() != before,
            work: self.scanner.take_work(80),
        })
    }

    fn energy(&self) -> f64 {
        self.scanner.tables.cycles() as f64
    }

    /// Exact up to diameter 3.
    fn prediction(&self) -> Quality {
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

/// The quality of a graph of diameter 3 or less.
pub fn within_three(problem: Problem, beyond_two: u64) -> Quality {
    let (edges, pairs) = (problem.edges() as u64, problem.pairs());
    Quality::of(&[edges, pairs - edges - beyond_two, beyond_two], pairs)
}
