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
    pub directory: PathBuf,
    #[command(flatten)]
    budget: BudgetFlags,
    #[command(flatten)]
    pub shared: SharedFlags,
}

pub fn run(args: Args) -> Outcome {
    let invocation = Invocation::new(&args.shared.invocation);
    let request = args.request()?;
    search(
        &args.directory,
        &request,
        None,
        &invocation,
        args.shared.json,
    )
}

impl Args {
    pub fn request(&self) -> Outcome<Request> {
        misdirected::check(&self.directory, &[Kind::Run])?;
        // The checkpoint holds every other setting, so a lost config.toml is no obstacle.
        let mut assignments = ConfigFile::read(&self.directory.join(CONFIG))
            .map_or(Vec::new(), |file| file.assignments);
        assignments.retain(|assignment| assignment.key == "output.checkpoint_every");
        assignments.extend(self.budget.assignments().map_err(Failure::Input)?);
        Ok(Request::new(assignments)?)
    }
}
