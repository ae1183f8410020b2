//! `fewhops score`: measures any graph.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::anyhow;
use fewhops_core::score::measure::{Measure, Sources};
use fewhops_core::support::halt::{Halt, Halted, to_the_end};
use fewhops_core::{Design, Effort, Graph, Grid, Metric, NamedGraph, Network, Placed, Score};
use rayon::ThreadPoolBuilder;
use serde::Serialize;

use crate::config::Inputs;
use crate::failure::{Failure, Outcome};
use crate::graph_file::{self, ReadFlags};
use crate::{network, output};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  fewhops score network.edges
  fewhops score network.edges --full
  fewhops score topology.gph.xz --json
  fewhops score cables.csv --columns from,to
  fewhops score best.csv --nodes racks.csv --max-length 7
  cat network.g6 | fewhops score -")]
pub struct Args {
    /// A graph in any format that --from lists, plain or compressed; `-` is standard input
    pub file: PathBuf,
    #[command(flatten)]
    pub reading: ReadFlags,
    #[command(flatten)]
    limits: Limits,
    /// Add the pairs by hop count, the load on edges, the algebraic connectivity and bounds on the bisection
    #[arg(long)]
    pub full: bool,
    /// Print the score as one JSON object
    #[arg(long)]
    json: bool,
    /// Threads to measure on [default: all cores]
    #[arg(long, value_name = "COUNT")]
    threads: Option<NonZeroUsize>,
}

/// The problem that the graph is held to, as `run` takes it.
#[derive(clap::Args)]
struct Limits {
    /// A CSV table of the nodes: name, and optionally ports, x, y, z
    #[arg(long, value_name = "FILE")]
    nodes: Option<PathBuf>,
    /// The nodes are the points of this grid, named x,y from 0
    #[arg(long, value_name = "WxH")]
    grid: Option<Grid>,
    /// The ports of a node that has none in the table [default: the graph's highest degree]
    #[arg(short, long, value_name = "D")]
    degree: Option<usize>,
    /// No edge may be longer than this, but for kept ones
    #[arg(long, value_name = "L")]
    max_length: Option<f64>,
    /// How lengths are measured: manhattan (the default) or euclidean
    #[arg(long)]
    metric: Option<Metric>,
    /// A graph file of edges that the graph must hold
    #[arg(long, value_name = "FILE")]
    keep: Option<PathBuf>,
    /// The graph that --keep-degrees and --max-changes refer to
    #[arg(long, value_name = "FILE")]
    start: Option<PathBuf>,
    /// No node of the start graph may have more edges than it had
    #[arg(long)]
    keep_degrees: bool,
    /// At most this many edges of the start graph may be missing
    #[arg(long, value_name = "K")]
    max_changes: Option<usize>,
}

impl Limits {
    fn design(&self, held: Inputs) -> Outcome<Design> {
        let graph = |path: &PathBuf| graph_file::read_named(path, &ReadFlags::default());
        let mut design = Design::default();
        design.nodes = self
            .nodes
            .as_deref()
            .map(graph_file::read_nodes)
            .transpose()?
            .or(held.nodes);
        design.grid = self.grid;
        design.degree = self.degree;
        design.max_length = self.max_length;
        design.metric = self.metric.unwrap_or_default();
        design.keep = self.keep.as_ref().map(graph).transpose()?.or(held.keep);
        design.start = self.start.as_ref().map(graph).transpose()?.or(held.start);
        design.keep_degrees = self.keep_degrees;
        design.max_changes = self.max_changes;
        Ok(design)
    }
}

/// What `--json` prints.
#[derive(Serialize)]
pub struct Figures<'a> {
    #[serde(flatten)]
    score: &'a Score,
    #[serde(flatten)]
    network: Option<&'a Network>,
    #[serde(skip_serializing_if = "Option::is_none")]
    violations: Option<&'a [String]>,
}

/// A graph, placed on the nodes of the limits if there are any.
pub enum Subject {
    Free(NamedGraph),
    Placed(Placed),
}

impl Subject {
    pub fn graph(&self) -> &Graph {
        match self {
            Self::Free(given) => given.graph(),
            Self::Placed(placed) => &placed.graph,
        }
    }

    fn placed(&self) -> Option<&Placed> {
        match self {
            Self::Free(_) => None,
            Self::Placed(placed) => Some(placed),
        }
    }

    pub fn score(&self, halt: &Halt) -> Result<Score, Halted> {
        let measure = Measure::of(self.graph(), Sources::All, halt)?;
        let constraints = self.placed().map(|placed| &placed.constraints);
        Ok(Score::from_measure_under(
            constraints,
            self.graph(),
            &measure,
        ))
    }

    pub fn figures<'a>(&'a self, score: &'a Score, network: Option<&'a Network>) -> Figures<'a> {
        Figures {
            score,
            network,
            violations: self.placed().map(|placed| placed.violations.as_slice()),
        }
    }
}

impl Args {
    /// What is `held` in memory stands in for the files of the limits.
    pub fn subject(&self, given: NamedGraph, held: Inputs) -> Outcome<Subject> {
        let design = self.limits.design(held)?;
        if design == Design::default() && self.limits.metric.is_none() {
            return Ok(Subject::Free(given));
        }
        Ok(Subject::Placed(
            design.place(&given).map_err(Failure::input)?,
        ))
    }

    pub fn pool(&self) -> ThreadPoolBuilder {
        let cores = std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
        ThreadPoolBuilder::new().num_threads(self.threads.unwrap_or(cores).min(cores).get())
    }
}

pub fn run(args: Args) -> Outcome {
    let given = graph_file::read_named(&args.file, &args.reading)?;
    let subject = args.subject(given, Inputs::default())?;
    // The main thread works too, so one thread needs no hand-over.
    let pool = args.pool().use_current_thread().build()?;
    let score = pool.install(|| to_the_end(|halt| subject.score(halt)));
    // Before the slow figures, so that the reader has the score meanwhile.
    if !args.json {
        output::print(output::describe(&score))?;
    }
    let measure = || pool.install(|| network::measure(subject.graph(), Effort::Full, "the graph"));
    let network = args.full.then(measure);
    let figures = subject.figures(&score, network.as_ref());
    if args.json {
        output::print(serde_json::to_string(&figures)?)?;
    } else if let Some(network) = &network {
        output::print(network::describe(network))?;
    }
    if let Some(found) = figures.violations.filter(|found| !found.is_empty()) {
        return Err(anyhow!("the graph breaks its limits: {}", found.join("; ")).into());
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
