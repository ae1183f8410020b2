//! A program written against the public API of the first release. It must build and pass as it stands.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use fewhops_core::format::{self, Format, MAX_BYTES, Parsed, ReadError};
use fewhops_core::{Graph, GraphError, MAX_ORDER, MAX_PORTS, Problem, ProblemError, Score};
use fewhops_engine::{
    Best, Budget, Chains, Controls, Error, Event, Handle, Machine, Method, Mode, Objective,
    Progress, Proposal, Run, Rung, Schedule, ScheduleKind, Search, Settings, StopReason,
};

fn is_copy<T: Copy + Send + Sync + PartialEq + std::fmt::Debug>() {}
fn is_saved<T: Clone + Send + Sync + PartialEq + serde::Serialize + serde::de::DeserializeOwned>() {
}
fn is_error<T: std::error::Error + Send + Sync + 'static>() {}
fn is_sent<T: Send>() {}

fn read(input: impl Read) -> Result<Parsed, ReadError> {
    format::read(input)
}

#[test]
fn graphs_are_built_scored_written_and_read() {
    is_copy::<(Problem, Format, Budget, Machine, StopReason)>();
    is_copy::<(Method, Mode, Objective, Proposal, ScheduleKind)>();
    is_saved::<(
        Problem,
        Graph,
        Settings,
        Search,
        Schedule,
        Chains,
        Budget,
        Progress,
        Rung,
    )>();
    is_error::<GraphError>();
    is_error::<ProblemError>();
    is_error::<ReadError>();
    is_error::<Error>();
    is_sent::<(Run, Handle, Controls, Event, Best, Score)>();
    assert_eq!(
        (MAX_ORDER, MAX_PORTS, MAX_BYTES),
        (1_000_000, 200_000_000, 2 << 30)
    );

    let problem = Problem::new(10, 3).unwrap();
    assert_eq!(
        <(usize, usize)>::from(problem),
        (problem.order(), problem.degree())
    );
    assert_eq!(
        (problem.edges(), problem.pairs(), problem.ideal_layers()),
        (15, 45, vec![3, 6])
    );
    assert_eq!(
        (problem.diameter_bound(), problem.distance_sum_bound()),
        (2, 75)
    );

    let graph = Graph::random(problem, 1);
    assert_eq!(
        (graph.order(), graph.edge_count(), graph.max_degree()),
        (10, 15, 3)
    );
    assert_eq!(graph.neighbours(0).len(), 3);
    assert_eq!(Graph::from_edges(2, &[(1, 1)]), Err(GraphError::Loop(1)));
    let score = Score::of(&graph);
    assert!(score.aspl.unwrap() >= problem.aspl_bound() && !score.is_better_than(&score));
    assert_eq!(score.histogram.iter().sum::<u64>(), 45);
    assert!(score.exact && score.connected && score.component_sizes == [10]);

    for written in [Format::EdgeList, Format::Dimacs, Format::Graph6] {
        let mut bytes = Vec::new();
        format::write(&graph, written, &mut bytes).unwrap();
        let Parsed { graph: back, .. } = read(&bytes[..]).unwrap();
        assert!(back.edges().eq(graph.edges()));
    }
}

#[test]
fn a_run_is_set_up_driven_saved_and_extended() {
    let mut settings = Settings::new(Problem::new(126, 4).unwrap());
    settings.search.method = Method::Lift;
    settings.search.group = Some(vec![7u32, 3, 2]);
    settings.search.field = None::<u32>;
    settings.search.seed = 1u64;
    settings.start = None::<Graph>;
    settings.schedule.kind = ScheduleKind::Geometric;
    settings.schedule.temperature = Some(9.0);
    settings.schedule.final_temperature = Some(1.0);
    settings.chains.count = Some(2usize);
    settings.chains.mode = Mode::Exchange;
    settings.chains.exchange_every = Some(100u64);
    settings.chains.ladder = None::<Vec<f64>>;
    let mut machine = Machine::detect();
    machine.threads = 2;
    machine.memory = 1 << 30;

    let directory = tempfile::tempdir().unwrap();
    let (sender, events) = crossbeam::channel::unbounded();
    let mut controls = Controls::default();
    controls.directory = Some(PathBuf::from(directory.path()));
    controls.checkpoint_every = Some(Duration::from_secs(1));
    controls.wall_limit = None;
    controls.events = Some(sender);
    let mut run = Run::new(settings.clone(), Budget::steps(500), machine).unwrap();
    let handle: Handle = run.handle();
    handle.interrupt();
    assert_eq!(run.drive(&controls).unwrap(), StopReason::Interrupted);
    assert!(run.drive(&controls).unwrap().is_finished());
    let best: Arc<Best> = handle.best().unwrap();
    assert_eq!(best.score, Score::of(&best.graph));
    assert!(
        events
            .try_iter()
            .any(|event| matches!(event, Event::Progress(Progress { steps: 500, .. })))
    );

    let path: &Path = directory.path();
    let mut run = Run::load(path, machine).unwrap().unwrap();
    assert_eq!(
        (run.settings(), run.stop_reason(), run.recovery()),
        (&settings, Some(StopReason::Steps), None)
    );
    assert!(!run.explanation().is_empty() && run.memory() > 0 && run.best().is_some());
    let mut budget = Budget::time(Duration::from_secs(3600));
    budget.target_aspl = Some(10.0);
    run.set_budget(budget).unwrap();
    assert_eq!(
        (run.drive(&controls).unwrap(), run.budget()),
        (StopReason::Target, budget)
    );
    assert_eq!(run.progress().stage, "done");

    settings.search.group = Some(vec![7, 3, 3]);
    let refusal = Run::new(settings, Budget::default(), machine).err();
    assert!(matches!(
        refusal,
        Some(Error::Setting {
            key: "search.group",
            ..
        })
    ));
}
