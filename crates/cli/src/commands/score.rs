//! `fewhops score`: measures any graph.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::anyhow;
use fewhops_core::Score;

use crate::failure::Outcome;
use crate::{graph_file, output};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  fewhops score network.edges
  fewhops score topology.gph.xz --json
  cat network.g6 | fewhops score -")]
pub struct Args {
    /// An edge list, DIMACS, adjacency lists or graph6, plain or in gzip or xz; `-` is standard input
    file: PathBuf,
    /// Print the score as one JSON object
    #[arg(long)]
    json: bool,
    /// Threads to measure on [default: all cores]
    #[arg(long, value_name = "COUNT")]
    threads: Option<NonZeroUsize>,
}

pub fn run(args: Args) -> Outcome {
    let graph = graph_file::load(&args.file)?;
    let cores = std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
    // The main thread works too, so one thread needs no hand-over.
    let pool = rayon::ThreadPoolBuilder::new().use_current_thread();
    let score = pool
        .num_threads(args.threads.unwrap_or(cores).min(cores).get())
        .build()?
        .install(|| Score::of(&graph));
    output::print(if args.json {
        serde_json::to_string(&score)?
    } else {
        output::describe(&score)
    })?;
    if !score.connected {
        return Err(anyhow!(
            "the graph is disconnected: it has {} components, and so no ASPL",
            score.components
        )
        .into());
    }
    Ok(ExitCode::SUCCESS)
}
