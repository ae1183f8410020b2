//! Sweeps: one run for every combination of the values in a config's `[sweep]` table.

mod best;
mod grid;
pub mod manifest;
pub mod numbers;
pub mod plan;
pub mod publish;
pub mod results;
pub mod schedule;
pub mod slurm;
pub mod table;
