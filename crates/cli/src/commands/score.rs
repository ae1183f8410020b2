//! `fewhops score`: measures any graph.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::anyhow;
use fewhops_core::{Effort, Network, Score};
use serde::Serialize;

use crate::failure::Outcome;
use crate::graph_file::{self, ReadFlags};
use crate::{network, output};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  fewhops score network.edges
  fewhops score network.edges --full
  fewhops score topology.gph.xz --json
  fewhops score cables.csv --columns from,to
  cat network.g6 | fewhops score -")]
pub struct Args {
    /// A graph in any format that --from lists, plain or compressed; `-` is standard input
    file: PathBuf,
    #[command(flatten)]
    reading: ReadFlags,
    /// Add the pairs by hop count, the load on edges, the algebraic connectivity and bounds on the bisection
    #[arg(long)]
    full: bool,
    /// Print the score as one JSON object
    #[arg(long)]
    json: bool,
    /// Threads to measure on [default: all cores]
    #[arg(long, value_name = "COUNT")]
    threads: Option<NonZeroUsize>,
}

/// What `--json` prints.
#[derive(Serialize)]
struct Figures<'a> {
    #[serde(flatten)]
    score: &'a Score,
    #[serde(flatten)]
    network: Option<&'a Network>,
}

pub fn run(args: Args) -> Outcome {
    let graph = graph_file::read(&args.file, &args.reading)?.graph;
    let cores = std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
    // The main thread works too, so one thread needs no hand-over.
    let pool = rayon::ThreadPoolBuilder::new().use_current_thread();
    let pool = pool
        .num_threads(args.threads.unwrap_or(cores).min(cores).get())
        .build()?;
    let score = pool.install(|| Score::of(&graph));
    // Before the slow figures, so that the reader has the score meanwhile.
    if !args.json {
        output::print(output::describe(&score))?;
    }
    let measure = || pool.install(|| network::measure(&graph, Effort::Full, "the graph"));
    let network = args.full.then(measure);
    if args.json {
        output::print(serde_json::to_string(&Figures {
            score: &score,
            network: network.as_ref(),
        })?)?;
    } else if let Some(network) = &network {
        output::print(network::describe(network))?;
    }
    if !score.connected {
        return Err(anyhow!(
            "the graph is disconnected: it has {} components, and so no ASPL",
            score.components
        )
        .into());
    }
    Ok(ExitCode::SUCCESS)
}
