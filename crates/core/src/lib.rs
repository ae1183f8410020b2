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

mod bounds;
mod geometry;
mod graph;
mod names;
mod network;
mod node_table;
mod nodes;
mod problem;
mod score;

pub use bounds::Bounds;
pub use constraints::Constraints;
pub use design::{Design, DesignError, NamedGraph, Placed, Resolved};
pub use geometry::{Grid, Metric, Position};
pub use graph::{Graph, GraphError};
pub use names::{Names, NamesError};
pub use network::{Effort, Network};
pub use nodes::{Nodes, NodesError};
pub use problem::{MAX_ORDER, MAX_PORTS, Problem, ProblemError};
pub use score::Score;

// The building blocks of `fewhops-engine`. They are hidden because they may change in any release.
#[doc(hidden)]
pub mod auction;
#[doc(hidden)]
pub mod bfs;
#[doc(hidden)]
pub mod cabling;
#[doc(hidden)]
pub mod cells;
#[doc(hidden)]
pub mod constraints;
#[doc(hidden)]
pub mod cosets;
#[doc(hidden)]
pub mod deal;
#[doc(hidden)]
pub mod design;
#[doc(hidden)]
pub mod graft;
#[doc(hidden)]
pub mod halt;
#[doc(hidden)]
pub mod host;
#[doc(hidden)]
pub mod kernel;
#[doc(hidden)]
pub mod lift;
#[doc(hidden)]
pub mod measure;
#[doc(hidden)]
pub mod mend;
#[doc(hidden)]
pub mod polarity;
#[doc(hidden)]
pub mod prices;
#[doc(hidden)]
pub mod quality;
#[doc(hidden)]
pub mod scatter;
#[doc(hidden)]
pub mod switch;
#[doc(hidden)]
pub mod tables;
#[doc(hidden)]
pub mod wiring;

mod algebra;
mod bidding;
mod bits;
mod census;
mod pages;
mod partition;
#[cfg(test)]
mod testing;
mod walks;
mod wording;
