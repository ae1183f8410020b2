//! How two graphs rank.

use std::cmp::Ordering;

use serde::{Deserialize, Serialize};

/// Lower is better: the diameter first, as in Graph Golf.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Hops {
    pub diameter: u32,
    pub aspl: f64,
}

impl Hops {
    pub const DISCONNECTED: Self = Self {
        diameter: u32::MAX,
        aspl: f64::MAX,
    };

    /// From figures that a disconnected graph lacks.
    pub fn new(diameter: Option<u32>, aspl: Option<f64>) -> Self {
        match (diameter, aspl) {
            (Some(diameter), Some(aspl)) => Self { diameter, aspl },
            _ => Self::DISCONNECTED,
        }
    }

    /// From the pairs at distance 1, 2, …, out of `pairs` in all.
    pub fn of(layers: &[u64], pairs: u64) -> Self {
        if layers.iter().sum::<u64>() < pairs.max(1) {
            return Self::DISCONNECTED;
        }
        let last = layers.iter().rposition(|&count| count > 0);
        Self {
            diameter: last.map_or(0, |last| last as u32 + 1),
            aspl: distance_sum(layers) as f64 / pairs as f64,
        }
    }

    pub fn is_connected(&self) -> bool {
        self.diameter != Self::DISCONNECTED.diameter
    }

    pub fn total_cmp(&self, other: &Self) -> Ordering {
        self.diameter
            .cmp(&other.diameter)
            .then(self.aspl.total_cmp(&other.aspl))
    }
}

impl PartialOrd for Hops {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.total_cmp(other))
    }
}

/// Σ k · layers[k − 1].
pub fn distance_sum(layers: &[u64]) -> u64 {
    layers
        .iter()
        .zip(1..)
        .map(|(count, depth)| count * depth)
        .sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_diameter_ranks_first_and_a_disconnected_graph_last() {
        assert!(Hops::of(&[15, 10, 20], 45) < Hops::of(&[15, 29, 0, 1], 45));
        assert!(Hops::of(&[15, 20, 10], 45) < Hops::of(&[15, 10, 20], 45));
        assert_eq!(Hops::of(&[15, 27], 45), Hops::DISCONNECTED);
    }
}
