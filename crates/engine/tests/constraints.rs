//! Runs under constraints, through the public API.

#[path = "../../core/tests/support/designs.rs"]
mod designs;
#[path = "../../core/tests/support/rooms.rs"]
mod rooms;

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use designs::random_design;
use fewhops_core::{Design, Graph, NamedGraph, Nodes, Problem, Score};
use fewhops_engine::{
    Best, Budget, Controls, Error, Machine, Method, Mode, Run, Settings, StopReason,
};
use rooms::{names, planted_room, prices, racks};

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

fn room(ports: Vec<u32>) -> Design {
    let (order, mut design) = (ports.len(), Design::default());
    let nodes = Nodes::new(names(order)).with_ports(ports.into_iter().map(Some).collect());
    design.nodes = (nodes.and_then(|nodes| nodes.with_positions(racks(order, 4)))).ok();
    design
}

fn priced(mut design: Design, max_cost: Option<f64>) -> Design {
    (design.prices, design.max_cost) = (Some(prices()), max_cost);
    design
}

fn best_of(design: &Design, steps: u64) -> Arc<Best> {
    let run = finished(Settings::for_design(design).unwrap(), steps).unwrap();
    run.best().unwrap()
}

fn keeping(mut design: Design, edges: &[(u32, u32)]) -> Design {
    let order = design.nodes.as_ref().unwrap().names().len();
    design.keep = Some(NamedGraph::new(
        Graph::from_edges(order, edges).unwrap(),
        None,
    ));
    design
}

#[test]
fn a_construction_keeps_its_hops_under_limits_that_placing_can_meet() {
    let mut short = room(vec![7; 50]);
    short.max_length = Some(9.0);
    let more_ports = room(Vec::from_iter([9].into_iter().chain([7; 49])));
    let kept = keeping(room(vec![7; 50]), &[(0, 49), (0, 20), (3, 4)]);
    for design in [short, more_ports, kept] {
        assert!(design.resolve().unwrap().constraints.unwrap().restricts());
        // Only the Hoffman–Singleton graph has diameter 2, and no annealing finds it.
        assert_eq!(best_of(&design, 10).score.diameter, Some(2));
    }
}

#[test]
fn cost_falls_after_the_bound_is_met_and_hops_rise_under_a_limit_on_it() {
    let free = best_of(&room(vec![7; 50]), 10);
    let design = priced(room(vec![7; 50]), None);
    let as_numbered = design
        .resolve()
        .unwrap()
        .constraints
        .unwrap()
        .bill(&free.graph);
    let mut last = best_of(&design, 1000);
    assert!(last.score.optimal && last.score.cable_cost < Some(0.85 * as_numbered.unwrap().cost));
    for most in [28_000.0, 20_000.0, 6000.0] {
        let best = best_of(&priced(room(vec![7; 50]), Some(most)), 1000);
        assert!(best.score.aspl > last.score.aspl && best.score.cable_cost <= Some(most));
        last = best;
    }
}

#[test]
fn a_lower_diameter_is_found_where_it_takes_an_edge_fewer() {
    let design = keeping(room(vec![3, 4, 2, 4, 4, 4, 1]), &[(0, 4), (0, 6), (4, 5)]);
    let best = best_of(&design, 2000);
    assert_eq!((best.score.diameter, best.score.edges), (Some(3), 10));
}

#[test]
fn a_network_that_grows_to_an_optimal_one_loses_few_cables() {
    let start = best_of(&room(vec![9; 40]), 100).graph.clone();
    let mut design = Design::default();
    design.start = Some(NamedGraph::new(start.clone(), None));
    design.order = Some(42);
    let best = best_of(&design, 1_000_000);
    // The new nodes have 18 ports, and each cable that is pulled frees two.
    assert!(best.score.optimal && edges(&start).difference(&edges(&best.graph)).count() <= 9);
}

#[test]
fn a_room_with_a_planted_network_is_never_refused() {
    for seed in 0..30 {
        assert!(best_of(&planted_room(20, seed), 30).score.connected);
    }
}

#[test]
fn a_run_that_is_stopped_and_loaded_ends_as_one_that_was_not() {
    let rooms = [None, Some(25_000.0)].map(|most| priced(room(vec![7; 50]), most));
    let rooms = rooms.map(|design| Settings::for_design(&design).unwrap());
    for settings in rooms.into_iter().chain([grid("8x8", 5, 3.0)]) {
        let directory = tempfile::tempdir().unwrap();
        let (mut searching, mut saving) = (Controls::default(), Controls::default());
        searching.wall_limit = Some(Duration::from_millis(1));
        (saving.directory, saving.wall_limit) =
            (Some(directory.path().into()), Some(Duration::ZERO));
        let mut stopped = run(settings.clone(), 1500).unwrap();
        let mut was_under_way = false;
        while !stopped.drive(&searching).unwrap().is_finished() {
            was_under_way |= stopped.progress().steps > 0;
            stopped.drive(&saving).unwrap();
            stopped = Run::load(directory.path(), Machine::detect())
                .unwrap()
                .unwrap();
            searching.wall_limit = searching.wall_limit.map(|limit| limit * 5 / 4);
        }
        let whole = finished(settings, 1500).unwrap();
        assert!(was_under_way && stopped.settings() == whole.settings());
        assert_eq!(stopped.best().unwrap().graph, whole.best().unwrap().graph);
    }
}
