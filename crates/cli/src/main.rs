//! The `fewhops` command: parses the arguments, sets up the log and turns a failure into an exit code.

mod commands;
mod config;
mod directory;
mod export;
mod failure;
mod graph_file;
mod network;
mod output;
mod report;
mod runner;
mod sweep;
mod terminal;

use std::process::ExitCode;

use clap::Parser;

fn main() -> ExitCode {
    output::start_log();
    commands::Cli::parse().run().unwrap_or_else(|failure| {
        output::report(&failure);
        failure.exit_code()
    })
}
