//! Graphs that are built from algebra and geometry, and brought to the order that is asked for.

pub mod baselines;
pub mod geometric;
pub mod lift;
pub mod orders;
pub mod polarity;
pub mod resize;
pub mod seating;
