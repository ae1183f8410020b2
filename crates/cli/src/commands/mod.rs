//! The commands, one file each.

mod completions;
mod convert;
mod report;
mod resume;
mod run;
mod score;
mod status;
mod sweep;

use crate::failure::Outcome;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Search for a graph; the same command again continues the run
    Run(Box<run::Args>),
    /// Continue or extend a run from its directory alone
    Resume(resume::Args),
    /// Show where a live, stopped or finished run or sweep stands
    Status(status::Args),
    /// Run every combination of the values in a config's `[sweep]` table
    Sweep(sweep::Args),
    /// Measure the diameter and ASPL of any graph
    Score(score::Args),
    /// Rewrite a graph in another format
    Convert(convert::Args),
    /// Write an HTML page with plots for a run or a sweep
    Report(report::Args),
    /// Print a script that completes commands and flags in a shell
    Completions(completions::Args),
}

impl Command {
    pub fn run(self) -> Outcome {
        match self {
            Self::Run(args) => run::run(*args),
            Self::Resume(args) => resume::run(args),
            Self::Status(args) => status::run(args),
            Self::Sweep(args) => sweep::run(args),
            Self::Score(args) => score::run(args),
            Self::Convert(args) => convert::run(args),
            Self::Report(args) => report::run(args),
            Self::Completions(args) => completions::run(args),
        }
    }
}
