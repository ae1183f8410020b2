//! Collects what a parser finds, and makes a graph with its names, cables and warnings of it.

pub mod cables;
pub mod declared;
pub mod doubts;
pub mod elements;
pub mod label;
mod labels;
pub mod listing;
