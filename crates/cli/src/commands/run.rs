//! `fewhops run`: starts a search, or continues the one that the same command started.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::ensure;
use fewhops_engine::Settings;
use serde::Deserialize;

use super::misdirected::{self, Kind};
use crate::config::flags::{Flags, RUN};
use crate::config::{ConfigFile, Request, directory_name, fingerprint};
use crate::failure::{Failure, Outcome};
use crate::runner::{self, Display, Invocation, InvocationFlags, Runner, outcome};
use crate::sweep::publish;
use crate::{keywords, output};

const RUNS: &str = "runs";

#[derive(Default, clap::Args, Deserialize)]
#[serde(default)]
#[command(after_help = "Examples:
  fewhops run -n 10000 -d 60                       Let fewhops choose the method
  fewhops run -n 1024 -d 8 --time 3d --out big     A long run; the same command continues it
  fewhops run --start network.edges --time 10m     Improve a graph of your own
  fewhops run --start old.csv --max-changes 20     The most gain from moving 20 cables
  fewhops run --nodes racks.csv --max-length 7     Named switches, with ports and places
  fewhops run --servers 2048 --radix 32            The fewest hops between servers
  fewhops run -n 250 -d 24 --goal throughput       The lightest load on the busiest cable
  fewhops run configs/tempering.toml --seed 2      A config, with a flag on top
  fewhops run -n 256 -d 8 --steps 5000 --chains 2  The same result on any number of threads")]
pub struct Args {
    /// A TOML file of settings; flags override it
    #[arg(value_name = "CONFIG.toml")]
    #[serde(deserialize_with = "keywords::path")]
    config: Option<PathBuf>,
    #[command(flatten)]
    #[serde(flatten)]
    flags: Flags<RUN>,
    #[command(flatten)]
    #[serde(flatten)]
    pub shared: SharedFlags,
}

/// The flags of `run` and `resume` that are no config keys.
#[derive(Default, clap::Args, Deserialize)]
#[serde(default)]
pub struct SharedFlags {
    #[command(flatten)]
    #[serde(flatten)]
    pub invocation: InvocationFlags,
    /// Print the result as one JSON object
    #[arg(long)]
    pub json: bool,
}

pub fn run(args: Args) -> Outcome {
    start(&args.request()?, &args.shared)
}

/// In the request's directory, or else in the one that its settings lead to.
pub fn start(request: &Request, shared: &SharedFlags) -> Outcome {
    let invocation = Invocation::new(&shared.invocation);
    let fingerprint = fingerprint(&request.config, &[]);
    let earlier = || {
        request
            .directory()
            .or_else(|| runner::find_run(Path::new(RUNS), &fingerprint))
    };
    let settings = request.settings(runner::load_inputs(request, earlier)?)?;
    let default = Path::new(RUNS).join(directory_name(
        &request.config,
        settings.problem,
        &fingerprint,
    ));
    search(
        &request.directory().unwrap_or(default),
        request,
        Some(settings),
        &invocation,
        shared.json,
    )
}

impl Args {
    pub fn request(&self) -> Outcome<Request> {
        request_of(self.config.as_deref(), &self.flags)
    }
}

/// The config with the flags on top.
pub fn request_of<const COMMAND: u8>(
    config: Option<&Path>,
    flags: &Flags<COMMAND>,
) -> Outcome<Request> {
    if let Some(config) = config {
        misdirected::check(config, &[Kind::RunConfig])?;
    }
    let request = request(config, flags).map_err(Failure::Input)?;
    if let Some(directory) = request.directory().filter(|path| path.is_dir()) {
        misdirected::check(&directory, &[Kind::Run])?;
    }
    Ok(request)
}

fn request<const COMMAND: u8>(
    config: Option<&Path>,
    flags: &Flags<COMMAND>,
) -> anyhow::Result<Request> {
    let mut assignments = Vec::new();
    if let Some(path) = config {
        let file = ConfigFile::read(path)?;
        ensure!(
            file.sweep.is_none(),
            "{} has a [sweep] table; run it with `fewhops sweep`",
            path.display()
        );
        assignments = file.assignments;
    }
    Request::new(assignments.into_iter().chain(flags.assignments()?))
}

/// Drives the run in `directory` and prints its result.
pub fn search(
    directory: &Path,
    request: &Request,
    settings: Option<Settings>,
    invocation: &Invocation,
    json: bool,
) -> Outcome {
    let runner = Runner::open(directory, request, settings, invocation.machine)?;
    invocation.catch_signals()?;
    let ending = runner.drive(invocation, Display::for_stderr())?;
    publish::after_run(directory);
    let printed = output::print(if json {
        serde_json::to_string(&ending)?
    } else {
        outcome::text(&ending, directory)
    });
    // After a hangup there is no terminal to print on, and the exit code should still tell of the signal.
    if ending.stop_reason.is_finished() {
        printed.map(|()| ExitCode::SUCCESS)
    } else {
        Ok(invocation.unfinished())
    }
}
