//! The commands, one file each.

pub mod compare;
mod completions;
pub mod convert;
mod groups;
pub mod largest;
mod misdirected;
pub mod report;
pub mod resume;
pub mod run;
pub mod score;
pub mod status;
pub mod sweep;

use std::path::PathBuf;

use clap::CommandFactory;

use crate::failure::Outcome;

/// Designs networks with the fewest hops: graphs of a given order and degree
/// with the lowest diameter and average shortest path length (ASPL)
#[derive(clap::Parser)]
#[command(name = "fewhops", version, after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
}

const EXAMPLES: &str = "Examples:
  fewhops run -n 10000 -d 60          Search for 10000 nodes with 60 links each
  fewhops run --servers 2048 --radix 32 --min-throughput 1
                                      The fewest switches for 2048 servers
  fewhops run configs/long-run.toml   Search with the settings of a config file
  fewhops score network.edges         Measure a graph of your own
  fewhops help run                    Show the flags and examples of a command";

#[derive(clap::Subcommand)]
enum Command {
    /// Search for a graph; the same command again continues the run
    Run(Box<run::Args>),
    /// Search for the largest graph of a degree and a diameter
    Largest(Box<largest::Args>),
    /// Continue or extend a run from its directory alone
    Resume(resume::Args),
    /// Show where a live, stopped or finished run or sweep stands
    Status(status::Args),
    /// Run every combination of the values in a config's `[sweep]` table
    Sweep(sweep::Args),
    /// Measure the diameter and ASPL of any graph
    Score(score::Args),
    /// Put graphs and runs side by side, and beside a fat tree
    Compare(compare::Args),
    /// Rewrite a graph in another format
    Convert(convert::Args),
    /// Write an HTML page with plots for a run or a sweep
    Report(report::Args),
    /// List the groups that lifts of an order are searched over
    Groups(groups::Args),
    /// Print a script that completes commands and flags in a shell
    Completions(completions::Args),
}

impl Cli {
    pub fn run(self, launcher: &[PathBuf]) -> Outcome {
        match self.command {
            Command::Run(args) => run::run(*args),
            Command::Largest(args) => largest::run(*args),
            Command::Groups(args) => groups::run(args),
            Command::Resume(args) => resume::run(args),
            Command::Status(args) => status::run(args),
            Command::Sweep(args) => sweep::run(args, launcher),
            Command::Score(args) => score::run(args),
            Command::Compare(args) => compare::run(args),
            Command::Convert(args) => convert::run(args),
            Command::Report(args) => report::run(args),
            Command::Completions(args) => completions::run(args, Self::command()),
        }
    }
}
