//! What a run is asked to do, and the machine that it may use.

pub mod demand;
pub mod largest;
pub mod machine;
pub mod settings;
pub mod tuning;
