//! The settings of a run as a user gives them: the tables of a config file, with flags on top.

mod assignment;
mod budget;
pub mod duration;
mod fabric;
mod file;
pub mod flags;
mod identity;
pub mod largest;
mod name_list;
mod request;
mod tables;

pub use assignment::Assignment;
pub use budget::Overspent;
pub use file::{ConfigFile, Entry};
pub use identity::{differences, directory_name, fingerprint, short_hash, size_name};
pub use request::{Inputs, Request};
pub use tables::{Config, method_name};
