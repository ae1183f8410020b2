//! The `fewhops` command: parses the arguments, sets up the log and turns a failure into an exit code.

mod commands;
mod config;
mod directory;
mod export;
mod failure;
mod graph_file;
mod output;
mod report;
mod runner;
mod sweep;

use std::process::ExitCode;

use clap::Parser;

/// Designs networks with the fewest hops: graphs of a given order and degree
/// with the lowest diameter and average shortest path length (ASPL)
#[derive(Parser)]
#[command(name = "fewhops", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

const EXAMPLES: &str = "Examples:
  fewhops run -n 10000 -d 60          Search for 10000 nodes with 60 links each
  fewhops run configs/long-run.toml   Search with the settings of a config file
  fewhops score network.edges         Measure a graph of your own
  fewhops help run                    Show the flags and examples of a command";

fn main() -> ExitCode {
    let cli = Cli::parse();
    output::start_log();
    cli.command.run().unwrap_or_else(|failure| {
        output::report(&failure);
        failure.exit_code()
    })
}
