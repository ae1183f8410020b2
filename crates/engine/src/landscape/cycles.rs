//! Annealing of g = 3△ + 2□ on the tables, with the paper's proposal or the row scan.

use fewhops_core::halt::{Halt, Halted};
use fewhops_core::switch::Switch;
use fewhops_core::tables::{Reach, Width};

use super::workbench::{Pace, Workbench};
use super::{Generator, Landscape, Rules, Spot, Step, slack};
use crate::Proposal;
use crate::quality::Quality;
use crate::schedule::Climate;

pub struct Cycles<W: Width> {
    bench: Workbench<W>,
    proposal: Proposal,
    pace: Pace,
}

impl<W: Width> Cycles<W> {
    pub fn new(bench: Workbench<W>, proposal: Proposal, pace: Pace) -> Self {
        Self {
            bench,
            proposal,
            pace,
        }
    }

    /// The Metropolis rule on a uniform switch. An invalid one counts as staying, which keeps the proposal symmetric.
    fn uniform(&mut self, temperature: f64, rng: &mut Generator) -> Option<Switch> {
        let tables = &self.bench.tables;
        let switch =
            Some(Switch::random(tables.graph(), rng)).filter(|&switch| tables.allows(switch))?;
        (f64::from(tables.delta(switch)) <= slack(temperature, rng)).then_some(switch)
    }

    /// Chooses among the low partners of a heavy edge and staying, with weights exp(−Δ/T).
    fn scan(&mut self, temperature: f64, rng: &mut Generator) -> Option<Switch> {
        let problem = self.bench.problem;
        let edge = self.bench.heavy_edge(problem.degree().div_ceil(2), rng);
        // Further above the best than this, a switch weighs less than e⁻⁷ of it.
        let window = (7.0 * temperature).min(1e6) as i32;
        let breadth = Some(problem.order().isqrt());
        let found = self.bench.partners(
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

impl<W: Width> Landscape for Cycles<W> {
    fn step(&mut self, temperature: f64, rng: &mut Generator, halt: &Halt) -> Result<Step, Halted> {
        let before = self.bench.tables.cycles();
        let switch = if self.proposal == Proposal::Scan {
            self.bench.keep_pace(&self.pace, halt)?;
            let switch = self.scan(temperature, rng);
            self.bench.update_pace(&mut self.pace, switch.is_some());
            switch
        } else {
            self.bench.keep_pace(&Pace::STORED, halt)?;
            self.uniform(temperature, rng)
        };
        switch.inspect(|&switch| self.bench.apply(switch));
        Ok(Step {
            moved: self.bench.tables.cycles() != before,
            work: self.bench.take_work(80),
        })
    }

    fn energy(&self) -> f64 {
        self.bench.tables.cycles() as f64
    }

    /// Exact up to diameter 3.
    fn claim(&self) -> Quality {
        let (problem, beyond) = (self.bench.problem, self.bench.tables.pairs_beyond_two());
        let edges = problem.edges() as u64;
        Quality::of(
            &[edges, problem.pairs() - edges - beyond, beyond],
            problem.pairs(),
        )
    }

    fn climate(&self) -> Climate {
        match self.proposal {
            Proposal::Scan => Climate::Acceptance {
                hot: 0.55,
                cold: 0.04,
                guess: 1.0,
            },
            Proposal::Uniform => Climate::Temperatures {
                hot: 0.9,
                cold: 0.3,
            },
        }
    }

    fn spot(&self) -> Spot {
        self.bench.spot()
    }

    fn rules(&self) -> Rules {
        Rules::Cycles(self.proposal, self.pace)
    }
}
