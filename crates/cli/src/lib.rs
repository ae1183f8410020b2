//! The `fewhops` command as a library, for this project's own front ends.
//!
//! Nothing here is a promise. Programs use `fewhops-core` and `fewhops-engine`.

mod changes;
mod commands;
mod comparison;
mod config;
mod directory;
#[doc(hidden)]
pub mod embed;
mod failure;
mod graph_file;
mod keywords;
mod network;
mod output;
mod published;
mod report;
mod runner;
mod sweep;
mod terminal;

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

/// Sets up the log, runs the command that `arguments` name and turns a failure into an exit code.
///
/// The first argument is the program's name. Bad arguments and `--help` end the process.
/// `launcher` is the words that start this command from a script, or empty if the running executable does.
#[doc(hidden)]
pub fn main(arguments: impl IntoIterator<Item = OsString>, launcher: &[PathBuf]) -> ExitCode {
    output::start_log();
    let outcome = commands::Cli::parse_from(arguments).run(launcher);
    outcome.unwrap_or_else(|failure| {
        output::report(&failure);
        failure.exit_code()
    })
}
