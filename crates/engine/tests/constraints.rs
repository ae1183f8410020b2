//! Runs under constraints, through the public API.

#[path = "../../core/tests/support/designs.rs"]
mod designs;

use std::collections::BTreeSet;

use designs::random_design;
use fewhops_core::{Design, Graph, NamedGraph, Problem, Score};
use fewhops_engine::{Budget, Controls, Error, Machine, Method, Mode, Run, Settings, StopReason};

fn run(settings: Settings, steps: u64) -> Result<Run, Error> {
    let mut machine = Machine::detect();
    machine.threads = 2;
    Run::new(settings, Budget::steps(steps), machine)
}

fn finished(settings: Settings, steps: u64) -> Result<Run, Error> {
    let mut run = run(settings, steps)?;
    run.drive(&Controls::default())?;
    Ok(run)
}

fn grid(size: &str, degree: usize, length: f64) -> Settings {
    let mut design = Design::default();
    design.grid = size.parse().ok();
    design.degree = Some(degree);
    design.max_length = Some(length);
    Settings::for_design(&design).unwrap()
}

fn edges(graph: &Graph) -> BTreeSet<(u32, u32)> {
    graph.edges().collect()
}

#[test]
fn any_combination_of_constraints_is_refused_with_its_cause_or_met() {
    let causes = [
        "out of reach",
        "than ports",
        "too few ports",
        "must go",
        "no way to connect",
        "is impossible",
    ];
    let (mut met, mut refused) = (0, 0);
    for seed in 0..160 {
        let outcome = Settings::for_design(&random_design(30, seed)).and_then(|mut settings| {
            settings.search.method =
                [Method::Auto, Method::Anneal, Method::Descent][seed as usize % 3];
            settings.chains.mode = [Mode::Independent, Mode::Tempering][seed as usize % 2];
            finished(settings, 40)
        });
        let run = match outcome {
            Ok(run) => run,
            Err(Error::Setting { reason, .. }) => {
                assert!(
                    causes.iter().any(|cause| reason.contains(cause)),
                    "{seed}: {reason}"
                );
                refused += 1;
                continue;
            }
            Err(other) => panic!("{seed}: {other}"),
        };
        let (best, constraints) = (
            run.best().unwrap(),
            run.settings().constraints.as_ref().unwrap(),
        );
        assert_eq!(constraints.violations(&best.graph, None), [""; 0], "{seed}");
        assert_eq!(best.score, Score::under(constraints, &best.graph), "{seed}");
        assert!(best.score.gap.is_some_and(|gap| gap > -1e-9), "{seed}");
        met += 1;
    }
    assert!(met > 50 && refused > 20, "{met} met, {refused} refused");
}

#[test]
fn a_grid_is_optimal_by_its_own_bound() {
    let run = finished(grid("4x4", 3, 2.0), 2_000_000).unwrap();
    assert_eq!(run.stop_reason(), Some(StopReason::Optimal));
    assert_eq!(run.best().unwrap().score.longest_edge, Some(2.0));
}

#[test]
fn a_small_grid_whose_best_graph_has_no_symmetry_gets_it() {
    for seed in 0..3 {
        let mut settings = grid("5x5", 4, 2.0);
        settings.search.seed = seed;
        let mut run = run(settings, 1).unwrap();
        let mut budget = Budget::steps(1_500_000);
        budget.target_aspl = Some(2.266667);
        run.set_budget(budget).unwrap();
        assert_eq!(run.drive(&Controls::default()).unwrap(), StopReason::Target);
    }
}

#[test]
fn more_changes_buy_a_lower_aspl_and_every_degree_is_kept() {
    let ring = |node: u32| [(node, (node + 1) % 60), (node, (node + 2) % 60)];
    let start = Graph::from_edges(60, &Vec::from_iter((0..60).flat_map(ring))).unwrap();
    let mut aspl = Score::of(&start).aspl;
    for changes in [2, 6, 20] {
        let mut design = Design::default();
        design.start = Some(NamedGraph::new(start.clone(), None));
        design.max_changes = Some(changes);
        let best = finished(Settings::for_design(&design).unwrap(), 300)
            .unwrap()
            .best()
            .unwrap();
        assert_eq!(
            edges(&start).difference(&edges(&best.graph)).count(),
            changes
        );
        assert!(best.score.aspl < aspl && best.score.min_degree == 4);
        aspl = best.score.aspl;
    }
}

#[test]
fn a_network_that_grows_keeps_the_degrees_of_its_old_nodes() {
    let start = Graph::random(Problem::new(30, 5).unwrap(), 1);
    let mut design = Design::default();
    design.start = Some(NamedGraph::new(start, None));
    design.order = Some(33);
    design.degree = Some(3);
    design.keep_degrees = true;
    let best = finished(Settings::for_design(&design).unwrap(), 300)
        .unwrap()
        .best()
        .unwrap();
    assert!((0..30).all(|node| best.graph.neighbours(node).len() == 5));
    assert_eq!(best.graph.edge_count(), 79);
}

#[test]
fn a_construction_that_is_asked_for_by_name_says_what_it_cannot_honour() {
    let mut settings = grid("6x6", 4, 2.0);
    settings.search.method = Method::Lift;
    let message = run(settings, 1).err().unwrap().to_string();
    assert!(
        message.starts_with("search.method") && message.contains("cannot honour a longest edge"),
        "{message}"
    );
}

#[test]
fn a_run_that_is_stopped_and_loaded_ends_as_one_that_was_not() {
    let directory = tempfile::tempdir().unwrap();
    let mut controls = Controls::default();
    controls.directory = Some(directory.path().into());
    controls.wall_limit = Some(std::time::Duration::from_millis(25));
    let mut stopped = run(grid("8x8", 5, 3.0), 1500).unwrap();
    while !stopped.drive(&controls).unwrap().is_finished() {
        stopped = Run::load(directory.path(), Machine::detect())
            .unwrap()
            .unwrap();
        controls.wall_limit = controls.wall_limit.map(|limit| limit * 3 / 2);
    }
    let whole = finished(grid("8x8", 5, 3.0), 1500).unwrap();
    assert_eq!(stopped.settings(), whole.settings());
    assert_eq!(stopped.best().unwrap().graph, whole.best().unwrap().graph);
}
