//! The commands, one file each.

mod completions;

use crate::failure::Outcome;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Print a script that completes commands and flags in a shell
    Completions(completions::Args),
}

impl Command {
    pub fn run(self) -> Outcome {
        match self {
            Self::Completions(args) => completions::run(args),
        }
    }
}
