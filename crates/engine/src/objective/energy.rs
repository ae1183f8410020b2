//! The exact objective: an energy that steers toward a low diameter and a low distance sum.

use fewhops_core::Problem;

/// No swap raises the ASPL by this much, so a step in the diameter outweighs any change of the distance sum.
const ASPL_PER_DIAMETER: f64 = 16.0;
/// What a pair beyond the aim of a hunt costs, beside the 1 that it adds to the distance sum.
pub const FAR_PENALTY: f64 = 12.0;

/// A higher power of the loads is nearer to their maximum, and a lower one is smoother.
const LOAD_POWER: i32 = 32;

/// The distance sum, plus `pull · ln(1 + pairs beyond k)` for each k from the diameter's lower bound on.
///
/// The logarithm hardly matters while a layer is thick, and pulls hard once it could be emptied. With an aim, each pair
/// beyond that has a penalty too.
#[derive(Debug, Clone, Copy)]
pub struct Energy {
    pub pairs: u64,
    pub lowest_diameter: u32,
    aim: Option<u32>,
    order: u64,
    growth: u64,
    pull: f64,
    /// Whether a layer counts the same however thin it is.
    is_stepwise: bool,
}

impl Energy {
    /// For layers that add up to `pairs`.
    pub fn new(problem: Problem, pairs: u64, pull: f64) -> Self {
        Self {
            pairs,
            lowest_diameter: problem.diameter_bound(),
            aim: None,
            order: problem.order() as u64,
            growth: problem.degree() as u64 - 1,
            pull,
            is_stepwise: false,
        }
    }

    /// An energy that orders graphs as they rank: by diameter, and then by distance sum.
    pub fn by_rank(problem: Problem) -> Self {
        let pull = ASPL_PER_DIAMETER * problem.pairs() as f64;
        Self {
            is_stepwise: true,
            ..Self::new(problem, problem.pairs(), pull)
        }
    }

    /// The same for layers that add up to `pairs`, under constraints, and with the pull `factor` times as strong.
    pub fn adapted(self, pairs: u64, lowest_diameter: u32, factor: f64) -> Self {
        Self {
            pairs,
            lowest_diameter,
            pull: self.pull * factor,
            ..self
        }
    }

    /// The layers within the aim are no longer pulled on.
    pub fn aimed_at(self, aim: Option<u32>) -> Self {
        let lowest_diameter = self
            .lowest_diameter
            .max(aim.filter(|_| !self.is_stepwise).unwrap_or(0));
        Self {
            aim,
            lowest_diameter,

            ..self
        }
    }

    /// The pairs beyond the aim, after a finished search.
    pub fn far_pairs(&self, layers: &[u64]) -> u64 {
        (self.aim).map_or(0, |aim| {
            self.pairs - layers.iter().take(aim as usize).sum::<u64>()
        })
    }

    /// How much the pull falls when `fewer` of the `pairs` in the last layer leave it.
    pub fn pull_on(&self, pairs: u64, fewer: u64) -> f64 {
        self.pull * ((1 + pairs) as f64 / (1 + pairs - fewer) as f64).ln()
    }

    /// The energy of a finished search. A pair that it did not reach counts as further than any other.
    pub fn of(&self, layers: &[u64]) -> f64 {
        let (energy, unreached) = self.add_up(layers.iter().copied());
        energy + (unreached * self.order) as f64
    }

    /// The least energy that a search with these first layers can end with.
    pub fn least_after(&self, layers: &[u64]) -> f64 {
        let grow = |layer: &u64| Some(layer.saturating_mul(self.growth).max(1));
        let ideal = std::iter::successors(layers.last().copied(), grow).skip(1);
        self.add_up(layers.iter().copied().chain(ideal)).0
    }

    /// The energy of the pairs in `layers`, and the number of the others.
    fn add_up(&self, layers: impl Iterator<Item = u64>) -> (f64, u64) {
        let mut beyond = self.pairs;
        let mut sum = self.pairs;
        let (mut far, mut too_far) = (0.0, 0);
        for (layer, depth) in layers.zip(1..) {
            beyond = beyond.saturating_sub(layer);
            if beyond == 0 {
                break;
            }
            sum += beyond;
            too_far += beyond * u64::from(Some(depth) == self.aim);
            if depth >= self.lowest_diameter && self.pull > 0.0 {
                far += if self.is_stepwise {
                    1.0
                } else {
                    (1.0 + beyond as f64).ln()
                };
            }
        }
        let penalty = if self.is_stepwise {
            ASPL_PER_DIAMETER * self.pull
        } else {
            FAR_PENALTY
        };
        (
            sum as f64 + self.pull * far + penalty * too_far as f64,
            beyond,
        )
    }
}

/// A smooth maximum of the loads, which also falls when the second busiest edge is relieved.
pub fn load_energy(loads: &[f64]) -> f64 {
    let highest = loads.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let powers: f64 = loads
        .iter()
        .map(|load| (load / highest).powi(LOAD_POWER))
        .sum();
    highest * powers.powf(f64::from(LOAD_POWER).recip())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_energy_is_the_distance_sum_plus_a_pull_on_layers_past_the_bound() {
        let energy = Energy::new(Problem::new(10, 3).unwrap(), 45, 2.0);
        assert_eq!(energy.of(&[15, 30]), 75.0);
        assert_eq!(energy.of(&[15, 27, 3]), 78.0 + 2.0 * 4f64.ln());
        assert_eq!(energy.least_after(&[15]), 75.0);
        assert!(energy.of(&[15, 27]) > energy.of(&[15, 27, 1, 1, 1]));
    }
}
