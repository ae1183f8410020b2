//! `fewhops resume`: continues a run from its directory alone.

use std::path::PathBuf;

use serde::Deserialize;

use super::misdirected::{self, Kind};
use super::run::{SharedFlags, search};
use crate::config::flags::{Flags, RESUME};
use crate::config::{ConfigFile, Request};
use crate::directory::CONFIG;
use crate::failure::{Failure, Outcome};
use crate::keywords;
use crate::runner::Invocation;

#[derive(Default, clap::Args, Deserialize)]
#[serde(default)]
#[command(after_help = "Examples:
  fewhops resume big                   Continue to the end of the budget
  fewhops resume big --time 5d         Extend the run to five days in all
  fewhops resume big --time +1d        Add a day to its budget
  fewhops resume big --wall-limit 8h   Continue for eight hours, then save and stop")]
pub struct Args {
    /// The run directory
    #[arg(value_name = "DIR")]
    #[serde(deserialize_with = "keywords::path")]
    pub directory: PathBuf,
    #[command(flatten)]
    #[serde(flatten)]
    flags: Flags<RESUME>,
    #[command(flatten)]
    #[serde(flatten)]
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
        assignments.extend(self.flags.assignments().map_err(Failure::Input)?);
        Ok(Request::new(assignments)?)
    }
}
