//! How graphs rank, and the energy by which the exact landscapes steer toward that rank.

use fewhops_core::Problem;
use serde::{Deserialize, Serialize};

/// Lower is better: the diameter first, as in Graph Golf.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd, Serialize, Deserialize)]
pub struct Quality {
    pub diameter: u32,
    pub aspl: f64,
}

impl Quality {
    pub const DISCONNECTED: Self = Self {
        diameter: u32::MAX,
        aspl: f64::MAX,
    };

    /// From the pairs at distance 1, 2, …, out of `pairs` in all.
    pub fn of(layers: &[u64], pairs: u64) -> Self {
        if layers.iter().sum::<u64>() < pairs {
            return Self::DISCONNECTED;
        }
        let diameter = layers
            .iter()
            .rposition(|&count| count > 0)
            .map_or(0, |last| last as u32 + 1);
        Self {
            diameter,
            aspl: distance_sum(layers) as f64 / pairs as f64,
        }
    }

    pub fn is_connected(&self) -> bool {
        self.diameter != Self::DISCONNECTED.diameter
    }

    pub fn total_cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.diameter
            .cmp(&other.diameter)
            .then(self.aspl.total_cmp(&other.aspl))
    }
}

pub fn distance_sum(layers: &[u64]) -> u64 {
    layers
        .iter()
        .zip(1..)
        .map(|(count, depth)| count * depth)
        .sum()
}

/// The distance sum, plus `pull · ln(1 + pairs beyond k)` for each k from the diameter's lower bound on.
///
/// The logarithm hardly matters while a layer is thick, and pulls hard once it could be emptied.
#[derive(Debug, Clone, Copy)]
pub struct Yardstick {
    pub pairs: u64,
    pub lowest_diameter: u32,
    order: u64,
    growth: u64,
    pull: f64,
}

impl Yardstick {
    /// For layers that add up to `pairs`.
    pub fn new(problem: Problem, pairs: u64, pull: f64) -> Self {
        let (order, growth) = (problem.order() as u64, problem.degree() as u64 - 1);
        Self {
            pairs,
            lowest_diameter: problem.diameter_bound(),
            order,
            growth,
            pull,
        }
    }

    /// The energy of a finished search. A pair that it did not reach counts as further than any other.
    pub fn energy(&self, layers: &[u64]) -> f64 {
        let (energy, unreached) = self.add_up(layers.iter().copied());
        energy + (unreached * self.order) as f64
    }

    /// The least energy that a search with these first layers can end with.
    pub fn least_energy(&self, layers: &[u64]) -> f64 {
        let grow = |layer: &u64| Some(layer.saturating_mul(self.growth).max(1));
        let ideal = std::iter::successors(layers.last().copied(), grow).skip(1);
        self.add_up(layers.iter().copied().chain(ideal)).0
    }

    fn add_up(&self, layers: impl Iterator<Item = u64>) -> (f64, u64) {
        let (mut beyond, mut sum, mut far) = (self.pairs, self.pairs, 0.0);
        for (layer, depth) in layers.zip(1..) {
            beyond = beyond.saturating_sub(layer);
            if beyond == 0 {
                break;
            }
            sum += beyond;
            if depth >= self.lowest_diameter && self.pull > 0.0 {
                far += (1.0 + beyond as f64).ln();
            }
        }
        (sum as f64 + self.pull * far, beyond)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_energy_is_the_distance_sum_plus_a_pull_on_layers_past_the_bound() {
        let yardstick = Yardstick::new(Problem::new(10, 3).unwrap(), 45, 2.0);
        assert_eq!(yardstick.energy(&[15, 30]), 75.0);
        assert_eq!(yardstick.energy(&[15, 27, 3]), 78.0 + 2.0 * 4f64.ln());
        assert_eq!(yardstick.least_energy(&[15]), 75.0);
        assert!(yardstick.energy(&[15, 27]) > yardstick.energy(&[15, 27, 1, 1, 1]));
        assert_eq!(Quality::of(&[15, 27], 45), Quality::DISCONNECTED);
    }
}
