//! Graphs of diameter 2 to 6 from finite geometry, fitted to any order and degree.
//!
//! A *template* has the diameter, but only at its own order and degree. A [`Recipe`] adds nodes in a way that keeps the
//! diameter, and then fills the free ports, which can only shorten distances. `docs/geometric.md` has the mathematics.

mod build;
mod catalogue;
mod choice;
mod cost;
mod forecast;
mod hexagon;
mod incidence;
mod pairing;
mod product;
mod quadrangle;
mod recipe;
mod slim_fly;
#[cfg(test)]
mod tests;
mod trading;
mod trim;
mod twins;

pub(crate) use catalogue::Template;
pub use choice::{largest_order, recipes};
pub use recipe::Recipe;
