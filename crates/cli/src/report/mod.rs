//! Self-contained HTML pages with SVG plots.

mod axis;
mod drawing;
mod page;
mod plot;
pub mod run;
pub mod sweep;

pub use page::OPENING;
