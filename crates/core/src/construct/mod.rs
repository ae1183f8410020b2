//! Graphs that are built from algebra and geometry, and brought to the order that is asked for.

pub mod geometric;
pub mod lift;
pub mod polarity;
pub mod resize;
