//! `fewhops score`: measures any graph.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use anyhow::anyhow;
use fewhops_core::score::fabric::Fabric;
use fewhops_core::score::measure::Sources;
use fewhops_core::score::network::failures::Failures;
use fewhops_core::support::halt::{Halt, Halted, to_the_end};
use fewhops_core::{Constraints, Design, Effort, NamedGraph, Network, Placed, Score};
use fewhops_engine::Best;
use serde::{Deserialize, Serialize};

use crate::config::flags::{Flags, SCORE};
use crate::config::{Inputs, Request};
use crate::failure::{Failure, Outcome};
use crate::graph_file::{self, ReadFlags};
use crate::network::Watch;
use crate::runner::ThreadFlag;
use crate::{keywords, network, output, runner};

#[derive(Default, clap::Args, Deserialize)]
#[serde(default)]
#[command(after_help = "Examples:
  fewhops score network.edges
  fewhops score network.edges --full
  fewhops score fabric.host-switch --full --failures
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
    /// Add the pairs by hop count, the load on edges, throughput, the algebraic connectivity and bounds on the bisection
    #[arg(long)]
    full: bool,
    /// Add the edge connectivity, and hops and throughput with 1%, 5% and 10% of the cables lost
    #[arg(long)]
    failures: bool,
    /// The samples of --failures derive from this [default: 0]
    #[arg(long, requires = "failures")]
    #[serde(deserialize_with = "keywords::parsed")]
    seed: Option<u64>,
    /// Print the score as one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    #[serde(flatten)]
    pub threads: ThreadFlag,
}

/// What `--json` prints.
#[derive(Serialize)]
pub struct Figures<'a> {
    #[serde(flatten)]
    score: &'a Score,
    #[serde(flatten)]
    network: Option<Network>,
    #[serde(flatten)]
    failures: Option<Failures>,
    #[serde(skip_serializing_if = "Option::is_none")]
    violations: Option<&'a [String]>,
}

/// A graph, placed on the nodes of the limits if there are any.
pub enum Subject {
    Free(NamedGraph),
    Placed(Placed),
    /// The best of a run, with the run's constraints.
    Found(Arc<Best>, Option<Constraints>),
}

impl Subject {
    pub fn new(given: NamedGraph, request: &Request, inputs: Inputs) -> Outcome<Self> {
        let design = request.design(inputs);
        request.sizing(&design)?;
        if design == Design::default() && request.config.problem.metric.is_none() {
            return Ok(Self::Free(given));
        }
        let placed = design
            .place(&given)
            .map_err(|error| request.blame(error.into()))?;
        Ok(Self::Placed(placed))
    }

    pub fn fabric(&self) -> Fabric<'_> {
        match self {
            Self::Free(given) => Fabric::new(given.graph(), given.hardware(), None),
            Self::Placed(own) => Fabric::new(&own.graph, &own.hardware, Some(&own.constraints)),
            Self::Found(best, limits) => Fabric::new(&best.graph, &best.hardware, limits.as_ref()),
        }
    }

    fn placed(&self) -> Option<&Placed> {
        match self {
            Self::Placed(placed) => Some(placed),
            _ => None,
        }
    }

    pub fn score(&self, halt: &Halt) -> Result<Score, Halted> {
        let constraints = self.placed().map(|placed| &placed.constraints);
        match self {
            Self::Found(best, _) => Ok(best.score.clone()),
            Self::Free(given) if let Some(lift) = given.lift() => Score::of_fabric(
                &self.fabric(),
                None,
                Sources::Orbits(lift.symmetry.runs()),
                halt,
            ),
            _ => Score::of_fabric(&self.fabric(), constraints, Sources::All, halt),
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

    /// The score with the slow figures that are asked for, on the threads of the current pool.
    pub fn figures<'a>(
        &self,
        subject: &'a Subject,
        score: &'a Score,
        watch: Watch,
    ) -> ControlFlow<(), Figures<'a>> {
        let mut figures = Figures {
            score,
            network: None,
            failures: None,
            violations: subject.placed().map(|placed| placed.violations.as_slice()),
        };
        if self.full {
            figures.network = Some(Network::watched(&subject.fabric(), Effort::Full, watch)?);
        }
        if self.failures {
            let mut watch = |share| watch("failures", share);
            figures.failures = Some(Failures::measure(
                &subject.fabric(),
                self.seed.unwrap_or(0),
                &mut watch,
            )?);
        }
        ControlFlow::Continue(figures)
    }
}

pub fn run(args: Args) -> Outcome {
    let request = args.request()?;
    let given = graph_file::read_named(&args.file, &args.reading)?;
    let subject = Subject::new(given, &request, runner::load_inputs(&request, || None)?)?;
    // The main thread works too, so one thread needs no hand-over.
    let pool = args.threads.pool().use_current_thread().build()?;
    let score = pool.install(|| to_the_end(|halt| subject.score(halt)));
    // Before the slow figures, so that the reader has the score meanwhile.
    if !args.json {
        output::print(output::describe(&score))?;
    }
    let figures = pool.install(|| args.figures(&subject, &score, &mut network::shown("the graph")));
    let figures = figures.continue_value().expect("the watcher never breaks");
    if args.json {
        output::print(serde_json::to_string(&figures)?)?;
    } else {
        let failures = |found| network::describe_failures(found, score.servers.is_some());
        let texts = figures.network.iter().map(network::describe);
        texts
            .chain(figures.failures.iter().map(failures))
            .try_for_each(output::print)?;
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
