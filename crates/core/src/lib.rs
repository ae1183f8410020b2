//! Graphs for the order/degree problem, and their mathematics.
//!
//! ```
//! use fewhops_core::{Graph, Problem, Score};
//!
//! let problem = Problem::new(100, 6)?;
//! let score = Score::of(&Graph::random(problem, 1));
//! assert!(score.aspl.unwrap() >= problem.aspl_bound());
//! # Ok::<(), fewhops_core::ProblemError>(())
//! ```

pub mod format;

pub use graph::names::{Names, NamesError};
pub use graph::{Graph, GraphError};
pub use problem::bounds::Bounds;
pub use problem::constraints::Constraints;
pub use problem::design::{Design, DesignError, Placed, Resolved};
pub use problem::geometry::{Grid, Metric, Position};
pub use problem::hardware::{Cable, Hardware};
pub use problem::named_graph::NamedGraph;
pub use problem::nodes::{Nodes, NodesError};
pub use problem::prices::{Bill, BillItem, CableType, Prices, PricesError};
pub use problem::sizing::{MAX_RADIX, MAX_SERVERS, Sizing, SizingError};
pub use problem::{MAX_ORDER, MAX_PORTS, Problem, ProblemError};
pub use score::Score;
pub use score::fabric::ServerScore;
pub use score::network::{Effort, Network, Rates};

// The building blocks of `fewhops-engine`. They are hidden because they may change in any release.
#[doc(hidden)]
pub mod algebra;
#[doc(hidden)]
pub mod construct;
#[doc(hidden)]
pub mod graph;
#[doc(hidden)]
pub mod moves;
#[doc(hidden)]
pub mod problem;
#[doc(hidden)]
pub mod score;
#[doc(hidden)]
pub mod support;

#[cfg(test)]
mod testing;
// The test support that the engine shares calls this crate by its name.
#[cfg(test)]
extern crate self as fewhops_core;
