//! The commands, one file each.

mod completions;
mod convert;
mod score;

use crate::failure::Outcome;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Measure the diameter and ASPL of any graph
    Score(score::Args),
    /// Rewrite a graph in another format
    Convert(convert::Args),
    /// Print a script that completes commands and flags in a shell
    Completions(completions::Args),
}

impl Command {
    pub fn run(self) -> Outcome {
        match self {
            Self::Score(args) => score::run(args),
            Self::Convert(args) => convert::run(args),
            Self::Completions(args) => completions::run(args),
        }
    }
}
