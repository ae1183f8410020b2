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

mod graph;
mod names;
mod network;
mod problem;
mod score;

pub use graph::{Graph, GraphError};
pub use names::{Names, NamesError};
pub use network::{Effort, Network};
pub use problem::{MAX_ORDER, MAX_PORTS, Problem, ProblemError};
pub use score::Score;

// The building blocks of `fewhops-engine`. They are hidden because they may change in any release.
#[doc(hidden)]
pub mod bfs;
#[doc(hidden)]
pub mod cells;
#[doc(hidden)]
pub mod constraints;
#[doc(hidden)]
pub mod cosets;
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
pub mod polarity;
#[doc(hidden)]
pub mod quality;
#[doc(hidden)]
pub mod switch;
#[doc(hidden)]
pub mod tables;
#[doc(hidden)]
pub mod wiring;

mod algebra;
mod bits;
mod census;
mod pages;
#[cfg(test)]
mod testing;
