//! Searches for graphs of low diameter and average shortest path length.
//!
//! ```
//! use fewhops_core::Problem;
//! use fewhops_engine::{Budget, Controls, Machine, Run, Settings};
//!
//! let settings = Settings::new(Problem::new(16, 3)?);
//! let mut run = Run::new(settings, Budget::steps(100_000), Machine::detect())?;
//! run.drive(&Controls::default())?;
//! let best = run.best().expect("a finished run has a graph");
//! assert_eq!(best.score.diameter, Some(3));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod anneal;
mod checkpoint;
mod config;
mod error;
mod event;
mod family;
mod landscape;
mod objective;
mod plan;
mod run;
mod solver;
#[cfg(test)]
mod testing;

#[doc(hidden)]
pub use checkpoint::sync::sync;
pub use config::budget::Budget;
pub use config::demand::{Demand, Goal};
pub use config::largest::Largest;
pub use config::machine::Machine;
pub use config::options::{
    Chains, Method, Mode, Objective, Proposal, Schedule, ScheduleKind, Search,
};
pub use config::settings::Settings;
pub use error::Error;
pub use event::{Event, Progress, Rung, StopReason, Trial};
pub use objective::scored::Best;
pub use run::{Controls, Handle, Run};
