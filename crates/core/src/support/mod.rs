//! What the other modules share and that knows nothing of graphs.

pub(crate) mod bits;
pub(crate) mod cells;
pub mod halt;
pub mod kernel;
pub(crate) mod pages;
pub(crate) mod wording;
