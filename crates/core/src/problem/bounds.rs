//! What no graph of a problem can beat.

use crate::Problem;
use crate::score::hops::Hops;

/// The lower bounds of a problem as it is posed.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Bounds {
    /// On the diameter.
    pub diameter: u32,
    /// On the average shortest path length, as Graph Golf gives it.
    pub aspl: f64,
    /// On the sum of distances over unordered pairs. A graph that meets it is optimal.
    pub distance_sum: u64,
}

impl Bounds {
    /// From a bound on the hops between so many servers.
    #[doc(hidden)]
    pub fn between(servers: u64, Hops { diameter, aspl }: Hops) -> Self {
        let pairs = servers * (servers - 1) / 2;
        Self {
            diameter,
            aspl,
            distance_sum: (aspl * pairs as f64).round() as u64,
        }
    }

    /// The bounds that follow from the order and the degree alone.
    pub fn of(problem: Problem) -> Self {
        Self {
            diameter: problem.diameter_bound(),
            aspl: problem.aspl_bound(),
            distance_sum: problem.distance_sum_bound(),
        }
    }
}
