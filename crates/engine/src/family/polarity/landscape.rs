//! Annealing of the points kept from a polarity graph: one point out, one in.

use fewhops_core::Problem;
use fewhops_core::construct::polarity::{Plane, Subset};
use fewhops_core::score::hops::Hops;
use fewhops_core::support::halt::{Halt, Halted};
use rand::RngExt;

use super::details::{Choice, Kept};
use crate::landscape::random::{Generator, slack};
use crate::landscape::schedule::Cooling;
use crate::landscape::state::State;
use crate::landscape::{Landscape, Step};

/// Few swaps are good, so a step weighs this many points to leave and as many to enter, and tries the best pair.
const DRAWS: usize = 16;

pub fn step_work(problem: Problem, q: u32) -> u64 {
    (2 * DRAWS as u64 + 1) * Subset::effect_work(problem, q)
}

pub struct Points {
    problem: Problem,
    subset: Subset,
    aspl_bound: f64,
    /// The start is to be scored as it is.
    frozen: bool,
}

impl Points {
    pub fn new(
        problem: Problem,
        q: u32,
        points: Vec<u32>,
        frozen: bool,
        halt: &Halt,
    ) -> Result<Self, Halted> {
        Ok(Self {
            problem,
            subset: Subset::new(Plane::over(q), problem, points, halt)?,
            aspl_bound: problem.aspl_bound(),
            frozen,
        })
    }
}

impl Landscape for Points {
    fn step(&mut self, temperature: f64, rng: &mut Generator, _: &Halt) -> Result<Step, Halted> {
        if self.is_settled() {
            return Ok(Step {
                moved: false,
                work: 1,
            });
        }
        let (before, subset) = (self.energy(), &mut self.subset);
        let (mut leaving, mut entering) = (Vec::new(), Vec::new());
        for _ in 0..DRAWS {
            let index = rng.random_range(0..self.problem.order());
            let mut draws =
                std::iter::repeat_with(|| rng.random_range(0..subset.plane().points() as u32));
            let point = draws
                .find(|&point| !subset.is_kept(point))
                .expect("a subset that keeps every point is settled");
            leaving.push((index, subset.effect(subset.points()[index])));
            entering.push((point, subset.effect(point)));
        }
        let pairs = leaving.iter().flat_map(|&(index, out)| {
            entering
                .iter()
                .map(move |&(point, into)| (index, point, out, into))
        });
        let hopes =
            pairs.map(|(index, point, out, into)| (subset.energy_after(out, into), index, point));
        let (hope, index, point) = hopes
            .min_by(|left, right| left.0.total_cmp(&right.0))
            .expect("there are draws");
        let (ceiling, old) = (before + slack(temperature, rng), subset.points()[index]);
        if hope <= ceiling {
            subset.swap(index, point);
            if subset.energy() > ceiling {
                subset.swap(index, old);
            }
        }
        Ok(Step {
            moved: self.energy() != before,
            work: step_work(self.problem, self.subset.plane().q()),
        })
    }

    fn energy(&self) -> f64 {
        self.subset.energy()
    }

    fn prediction(&self) -> Hops {
        Hops {
            diameter: 3,
            aspl: self.aspl_bound + 3.0 * self.energy() / self.problem.pairs() as f64,
        }
    }

    fn cooling(&self) -> Cooling {
        Cooling::Temperatures {
            hot: 2.0,
            cold: 0.2,
        }
    }

    fn state(&self) -> State {
        let choice = Choice::Drawn(self.subset.points().to_vec());
        Kept {
            q: self.subset.plane().q(),
            frozen: self.frozen,
            choice,
        }
        .state()
    }

    fn copy_work(&self) -> u64 {
        self.problem.order() as u64 / 4
    }

    fn is_settled(&self) -> bool {
        self.frozen || self.problem.order() == self.subset.plane().points()
    }
}
