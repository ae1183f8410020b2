//! `fewhops largest`: a run whose question is the largest graph of a degree and a diameter.

use std::path::PathBuf;

use anyhow::anyhow;
use serde::Deserialize;

use super::run::{SharedFlags, request_of, start};
use crate::config::flags::{Flags, LARGEST};
use crate::config::{Request, largest};
use crate::failure::{Failure, Outcome};
use crate::keywords;

#[derive(Default, clap::Args, Deserialize)]
#[serde(default)]
#[command(after_help = "Examples:
  fewhops largest -d 7 --diameter 6                             Raise the order for a minute
  fewhops largest -d 4 --diameter 10 --time 3d --out hunt       The same command continues it
  fewhops largest -d 4 --diameter 10 --above published          Only above the published order
  fewhops largest -d 5 --diameter 5 --target-order 600          Stop at 600 nodes or more")]
pub struct Args {
    /// A TOML file of settings; flags override it
    #[arg(value_name = "CONFIG.toml")]
    #[serde(deserialize_with = "keywords::path")]
    config: Option<PathBuf>,
    #[command(flatten)]
    #[serde(flatten)]
    flags: Flags<LARGEST>,
    #[command(flatten)]
    #[serde(flatten)]
    pub shared: SharedFlags,
}

pub fn run(args: Args) -> Outcome {
    start(&args.request()?, &args.shared)
}

impl Args {
    pub fn request(&self) -> Outcome<Request> {
        let request = request_of(self.config.as_deref(), &self.flags)?;
        match request.config.problem.diameter {
            Some(_) => Ok(request),
            None => Err(Failure::input(anyhow!(largest::NEEDS))),
        }
    }
}
