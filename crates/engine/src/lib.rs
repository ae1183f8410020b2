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

mod chain;
mod checkpoint;
mod choice;
mod energy;
mod ensemble;
mod error;
mod event;
mod family;
mod landscape;

mod machine;
mod plan;
mod race;
mod random;
mod run;
mod schedule;
mod scored;
mod scorer;
mod settings;
mod solver;
mod stage;
mod state;
#[cfg(test)]
mod testing;
mod validate;

pub use error::Error;
pub use event::{Event, Progress, Rung, StopReason, Trial};
pub use machine::Machine;
pub use run::{Controls, Handle, Run};
pub use scored::Best;
pub use settings::{
    Budget, Chains, Method, Mode, Objective, Proposal, Schedule, ScheduleKind, Search, Settings,
};
