//! `fewhops resume`: continues a run from its directory alone.

use std::path::PathBuf;

use super::misdirected::{self, Kind};
use super::run::{SharedFlags, search};
use crate::config::{BudgetFlags, ConfigFile, Request};
use crate::directory::CONFIG;
use crate::failure::{Failure, Outcome};
use crate::runner::Invocation;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  fewhops resume big                   Continue to the end of the budget
  fewhops resume big --time 5d         Extend the run to five days in all
  fewhops resume big --time +1d        Add a day to its budget
  fewhops resume big --wall-limit 8h   Continue for eight hours, then save and stop")]
pub struct Args {
    /// The run directory
    #[arg(value_name = "DIR")]
    directory: PathBuf,
    #[command(flatten)]
    budget: BudgetFlags,
    #[command(flatten)]
    shared: SharedFlags,
}

pub fn run(args: Args) -> Outcome {
    let invocation = Invocation::new(&args.shared.invocation);
    misdirected::check(&args.directory, &[Kind::Run])?;
    // The checkpoint holds every other setting, so a lost config.toml is no obstacle.
    let mut assignments =
        ConfigFile::read(&args.directory.join(CONFIG)).map_or(Vec::new(), |file| file.assignments);
    assignments.retain(|assignment| assignment.key == "output.checkpoint_every");
    assignments.extend(args.budget.assignments().map_err(Failure::Input)?);
    search(
        &args.directory,
        &Request::new(assignments)?,
        None,
        &invocation,
        args.shared.json,
    )
}
