//! How two graphs rank, the energy that follows from that, and its bound.

pub mod energy;
pub mod scored;
pub mod scorer;
