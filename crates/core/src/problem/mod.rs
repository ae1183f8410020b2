//! An order and a degree, with the lower bounds that they imply.

pub(crate) mod bounds;
pub mod constraints;
pub mod design;
pub(crate) mod geometry;
pub(crate) mod hardware;
pub(crate) mod named_graph;
pub(crate) mod nodes;
pub mod prices;
pub(crate) mod sizing;
pub mod work_order;

use serde::{Deserialize, Serialize};

use crate::score::hops::distance_sum;

/// The most nodes that a graph may have.
pub const MAX_ORDER: usize = 1_000_000;
/// The most ports (twice the edges; order × degree in a regular graph) that a graph may have.
pub const MAX_PORTS: usize = 200_000_000;

/// An order and a degree for which a connected graph exists.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "(usize, usize)", into = "(usize, usize)")]
pub struct Problem {
    order: usize,
    degree: usize,
}

/// Why an order and a degree are refused.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("order {order} with degree {degree} {reason}")]
pub struct ProblemError {
    order: usize,
    degree: usize,
    reason: String,
}

impl Problem {
    /// Checks that a connected graph exists and is within [`MAX_ORDER`] and [`MAX_PORTS`].
    pub fn new(order: usize, degree: usize) -> Result<Self, ProblemError> {
        let problem = Self::of_any_size(order, degree)?;
        let reason = if order > MAX_ORDER {
            format!("is too large: the order may be at most {MAX_ORDER}")
        } else if order.saturating_mul(degree) > MAX_PORTS {
            format!("is too large: order × degree may be at most {MAX_PORTS}")
        } else {
            return Ok(problem);
        };
        Err(ProblemError {
            order,
            degree,
            reason,
        })
    }

    /// For the bounds of an irregular graph, whose order × top degree may be past the limit.
    pub(crate) fn of_any_size(order: usize, degree: usize) -> Result<Self, ProblemError> {
        let reason = if order < 2 {
            "is impossible: a network needs at least 2 nodes".to_owned()
        } else if degree >= order {
            let others = order - 1;
            format!(
                "is impossible: a node has only {others} others to link to; use a degree of at most {others}"
            )
        } else if degree == 0 || (degree == 1 && order > 2) {
            "is impossible: so few links cannot connect the nodes; use a higher degree".to_owned()
        } else {
            return Ok(Self { order, degree });
        };
        Err(ProblemError {
            order,
            degree,
            reason,
        })
    }

    /// The number of nodes.
    pub fn order(self) -> usize {
        self.order
    }

    /// The links per node.
    pub fn degree(self) -> usize {
        self.degree
    }

    /// The number of edges. When order × degree is odd, one port stays free.
    pub fn edges(self) -> usize {
        self.order * self.degree / 2
    }

    /// The number of unordered pairs of nodes.
    pub fn pairs(self) -> u64 {
        self.order as u64 * (self.order as u64 - 1) / 2
    }

    /// How many nodes lie at distance 1, 2, … from a node of an ideal (Moore) graph.
    pub fn ideal_layers(self) -> Vec<u64> {
        let degree = self.degree as u64;
        fill_layers(self.order as u64 - 1, |depth| {
            degree * (degree - 1).pow(depth - 1)
        })
    }

    /// Graph Golf's lower bound on the diameter.
    pub fn diameter_bound(self) -> u32 {
        self.ideal_layers().len() as u32
    }

    /// Graph Golf's lower bound on the average shortest path length.
    pub fn aspl_bound(self) -> f64 {
        distance_sum(&self.ideal_layers()) as f64 / (self.order - 1) as f64
    }

    /// The lower bound on the sum of distances over unordered pairs.
    ///
    /// Unlike [`aspl_bound`](Self::aspl_bound), it allows for the free port of an odd order × degree.
    pub fn distance_sum_bound(self) -> u64 {
        let (ports, onward) = (
            self.order as u64 * self.degree as u64,
            self.degree as u64 - 1,
        );
        // Of the paths of length k, k·(d − 1)^(k − 1) would have run into the free port.
        let paths = |depth: u32| (ports - ports % 2 * u64::from(depth)) * onward.pow(depth - 1) / 2;
        distance_sum(&fill_layers(self.pairs(), paths))
    }
}

fn fill_layers(mut left: u64, capacity: impl Fn(u32) -> u64) -> Vec<u64> {
    let mut layers = Vec::new();
    while left > 0 {
        let layer = capacity(layers.len() as u32 + 1).min(left);
        layers.push(layer);
        left -= layer;
    }
    layers
}

impl TryFrom<(usize, usize)> for Problem {
    type Error = ProblemError;

    fn try_from((order, degree): (usize, usize)) -> Result<Self, ProblemError> {
        Self::new(order, degree)
    }
}

impl From<Problem> for (usize, usize) {
    fn from(problem: Problem) -> Self {
        (problem.order, problem.degree)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bounds_match_known_values() {
        let petersen = Problem::new(10, 3).unwrap();
        assert_eq!(
            (petersen.diameter_bound(), petersen.distance_sum_bound()),
            (2, 75)
        );
        assert_eq!(
            Problem::new(10_000, 60).unwrap().distance_sum_bound(),
            131_685_000
        );
        assert!((Problem::new(4096, 64).unwrap().aspl_bound() - 1.98437).abs() < 1e-5);
        assert_eq!(Problem::new(2, 1).unwrap().distance_sum_bound(), 1);
        assert_eq!(
            Problem::new(MAX_ORDER, 2).unwrap().diameter_bound(),
            500_000
        );
    }

    #[test]
    fn a_free_port_raises_the_bound() {
        // 7 edges; the other 3 pairs lie at distance 2.
        assert_eq!(Problem::new(5, 3).unwrap().distance_sum_bound(), 13);
        assert_eq!(Problem::new(15, 3).unwrap().distance_sum_bound(), 228);
    }

    #[test]
    fn impossible_and_oversized_problems_are_refused() {
        for (order, degree) in [
            (0, 0),
            (1, 0),
            (5, 5),
            (3, 1),
            (4, 0),
            (MAX_ORDER + 1, 3),
            (MAX_ORDER, 201),
        ] {
            assert!(Problem::new(order, degree).is_err(), "({order}, {degree})");
        }
    }
}
