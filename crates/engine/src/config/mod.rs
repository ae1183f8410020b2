//! What a run is asked to do, and the machine that it may use.

pub mod budget;
pub mod demand;
pub mod largest;
pub mod machine;
pub mod options;
pub mod settings;
pub mod tuning;
