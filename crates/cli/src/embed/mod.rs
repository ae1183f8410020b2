//! The commands for the Python package: the same arguments and checks, with graphs in memory and without a terminal.
//!
//! Nothing here prints, catches a signal or leaves a thread behind.

mod answer;
mod directories;
mod fault;
mod held;
mod jobs;
mod task;

pub use crate::failure::Failure;
pub use answer::Answer;
pub use fault::file_error;
pub use held::{Held, HeldGraph, HeldNodes};
pub use jobs::{help, start};
pub use task::Task;
