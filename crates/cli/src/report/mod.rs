//! Self-contained HTML pages with SVG plots.

mod axis;
mod comparison;
mod costs;
mod course;
mod drawing;
mod fabric;
mod floor_plan;
mod gaps;
mod hunt;
mod page;
mod plot;
mod racks;
mod room;
pub mod run;
pub mod sweep;
mod trials;

pub use page::OPENING;
