//! `fewhops completions`: prints a completion script for a shell.

use std::process::ExitCode;

use crate::failure::Outcome;
use crate::output;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  source <(fewhops completions bash)
  fewhops completions zsh > ~/.zfunc/_fewhops
  fewhops completions fish > ~/.config/fish/completions/fewhops.fish")]
pub struct Args {
    /// The shell that will read the script
    shell: clap_complete::Shell,
}

pub fn run(args: Args, mut command: clap::Command) -> Outcome {
    // Into memory first, because the generator panics on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "fewhops", &mut script);
    output::print(String::from_utf8(script)?.trim_end())?;
    Ok(ExitCode::SUCCESS)
}
