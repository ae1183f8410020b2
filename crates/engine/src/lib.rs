//! Searches for graphs of low diameter and average shortest path length.

mod error;
mod event;
mod settings;

pub use error::Error;
pub use event::{Event, Progress, Rung, StopReason};
pub use settings::{Budget, Chains, Method, Mode, Objective, Proposal, Schedule, ScheduleKind, Search, Settings};
