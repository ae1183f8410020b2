//! `fewhops score`: measures any graph.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::anyhow;
use fewhops_core::score::measure::{Measure, Sources};
use fewhops_core::support::halt::{Halt, Halted, to_the_end};
use fewhops_core::{Design, Effort, Graph, NamedGraph, Network, Placed, Score};
use rayon::ThreadPoolBuilder;
use serde::{Deserialize, Serialize};

use crate::config::flags::{Flags, SCORE};
use crate::config::{Inputs, Request};
use crate::failure::{Failure, Outcome};
use crate::graph_file::{self, ReadFlags};
use crate::{keywords, network, output, runner};

#[derive(Default, clap::Args, Deserialize)]
#[serde(default)]
#[command(after_help = "Examples:
  fewhops score network.edges
  fewhops score network.edges --full
  fewhops score topology.gph.xz --json
  fewhops score cables.csv --columns from,to
  fewhops score best.csv --nodes racks.csv --max-length 7
  cat network.g6 | fewhops score -")]
pub struct Args {
    /// A graph in any format that --from lists, plain or compressed; `-` is standard input
    #[serde(deserialize_with = "keywords::path", rename = "graph")]
    pub file: PathBuf,
    #[command(flatten)]
    #[serde(flatten)]
    pub reading: ReadFlags,
    #[command(flatten)]
    #[serde(flatten)]
    limits: Flags<SCORE>,
    /// Add the pairs by hop count, the load on edges, the algebraic connectivity and bounds on the bisection
    #[arg(long)]
    pub full: bool,
    /// Print the score as one JSON object
    #[arg(long)]
    json: bool,
    /// Threads to measure on [default: all cores]
    #[arg(long, value_name = "COUNT")]
    #[serde(deserialize_with = "keywords::parsed")]
    threads: Option<NonZeroUsize>,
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
    pub fn new(given: NamedGraph, request: &Request, inputs: Inputs) -> Outcome<Self> {
        let design = request.design(inputs);
        if design == Design::default() && request.config.problem.metric.is_none() {
            return Ok(Self::Free(given));
        }
        let placed = design
            .place(&given)
            .map_err(|error| request.blame(error.into()))?;
        Ok(Self::Placed(placed))
    }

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
        let sources = match self {
            Self::Free(given) if let Some(lift) = given.lift() => {
                Sources::Orbits(lift.symmetry.runs())
            }
            _ => Sources::All,
        };
        let measure = Measure::of(self.graph(), sources, halt)?;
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
    /// The problem that the graph is held to, as `run` takes it.
    pub fn request(&self) -> Outcome<Request> {
        let request = self.limits.assignments().and_then(Request::new);
        let mut request = request.map_err(Failure::Input)?;
        request.config.problem.sheet = self.reading.sheet.clone();
        Ok(request)
    }

    pub fn pool(&self) -> ThreadPoolBuilder {
        let cores = std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
        ThreadPoolBuilder::new().num_threads(self.threads.unwrap_or(cores).min(cores).get())
    }
}

pub fn run(args: Args) -> Outcome {
    let request = args.request()?;
    let given = graph_file::read_named(&args.file, &args.reading)?;
    let subject = Subject::new(given, &request, runner::load_inputs(&request, || None)?)?;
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
