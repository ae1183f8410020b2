use std::time::Duration;

use fewhops_core::{Graph, Problem, Score};

use super::*;
use crate::testing::{MACHINE, finished, one_switch_away, settings, workloads};
use crate::{Method, Mode, Objective};

fn assert_solves(run: &Run) {
    let (best, problem) = (run.best().unwrap(), run.settings().problem);
    let rebuilt =
        Graph::from_edges(problem.order(), &best.graph.edges().collect::<Vec<_>>()).unwrap();
    assert_eq!(best.score, Score::of(&rebuilt), "{problem:?}");
    assert!(best.score.connected, "{problem:?}");
    assert_eq!(
        (best.score.edges, best.score.max_degree),
        (problem.edges(), problem.degree())
    );
}

fn small_problems(max_order: usize) -> impl Iterator<Item = Problem> {
    (2..=max_order)
        .flat_map(|order| (1..order).filter_map(move |degree| Problem::new(order, degree).ok()))
}

#[test]
fn every_problem_up_to_order_24_gets_a_simple_connected_graph_of_its_degree() {
    small_problems(24).for_each(|problem| {
        assert_solves(&finished(
            &settings(problem.order(), problem.degree(), Method::Auto),
            300,
        ))
    });
}

#[test]
fn every_method_serves_a_small_problem_or_names_one_that_does() {
    for problem in small_problems(17) {
        for method in [
            Method::Anneal,
            Method::Descent,
            Method::Lift,
            Method::Polarity,
        ] {
            let settings = settings(problem.order(), problem.degree(), method);
            match Run::new(settings.clone(), Budget::steps(1), MACHINE) {
                Ok(_) => assert_solves(&finished(&settings, 100)),
                Err(error) => assert!(
                    method == Method::Polarity && error.to_string().contains("lift"),
                    "{error}"
                ),
            }
        }
    }
}

/// A speed-up must leave these as they are. A change of behaviour records the new ones.
#[test]
fn fixed_workloads_keep_their_signature_on_any_number_of_threads() {
    for threads in [1, 3] {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        let signature = |(name, settings, steps): (&str, Settings, u64)| {
            let mut run = Run::new(
                settings,
                Budget::steps(steps),
                Machine { threads, ..MACHINE },
            )
            .unwrap();
            pool.install(|| run.drive(&Controls::default())).unwrap();
            assert_solves(&run);
            let edges = format!(
                "{:?}",
                run.best().unwrap().graph.edges().collect::<Vec<_>>()
            );
            format!("{name} {:08x}\n", crc32fast::hash(edges.as_bytes()))
        };
        assert_eq!(
            workloads().into_iter().map(signature).collect::<String>(),
            include_str!("../../fixtures/signature.txt")
        );
    }
}

#[test]
fn a_run_that_is_stopped_and_reloaded_again_and_again_ends_as_one_left_alone() {
    for (name, settings, steps) in workloads() {
        let directory = tempfile::tempdir().unwrap();
        let mut controls = Controls {
            directory: Some(directory.path().to_owned()),
            ..Controls::default()
        };
        let mut run = Run::new(settings.clone(), Budget::steps(steps), MACHINE).unwrap();
        let mut stops = 0;
        while {
            controls.wall_limit = Some(Duration::from_micros(500 + 700 * stops));
            run.drive(&controls).unwrap() == StopReason::WallLimit
        } {
            run = Run::load(directory.path(), MACHINE).unwrap().unwrap();
            stops += 1;
        }
        let alone = finished(&settings, steps);
        assert!(stops > 0, "{name}");
        assert_eq!(
            (&run.best().unwrap().graph, run.progress().steps),
            (&alone.best().unwrap().graph, alone.progress().steps),
            "{name}"
        );
    }
}

#[test]
fn a_larger_budget_extends_a_finished_run_and_never_makes_it_worse() {
    for (name, settings, steps) in workloads() {
        let mut run = finished(&settings, steps / 20);
        let before = run.best().unwrap();
        assert_eq!(
            (run.stop_reason(), run.progress().steps),
            (Some(StopReason::Steps), steps / 20),
            "{name}"
        );
        run.set_budget(Budget::steps(steps / 2)).unwrap();
        assert_eq!(
            (
                run.drive(&Controls::default()).unwrap(),
                run.progress().steps
            ),
            (StopReason::Steps, steps / 2),
            "{name}"
        );
        assert!(
            !before.score.is_better_than(&run.best().unwrap().score),
            "{name}"
        );
    }
}

#[test]
fn a_run_stops_at_the_bound_and_at_its_target() {
    for (order, degree, method) in [
        (2000, 28, Method::Polarity),
        (72, 4, Method::Lift),
        (15, 4, Method::Anneal),
        (32, 5, Method::Auto),
    ] {
        let run = finished(&settings(order, degree, method), 10_000_000);
        assert_eq!(
            (run.stop_reason(), run.best().unwrap().score.optimal),
            (Some(StopReason::Optimal), true)
        );
    }
    let budget = Budget {
        target_aspl: Some(2.4),
        ..Budget::steps(10_000_000)
    };
    let mut run = Run::new(settings(150, 10, Method::Anneal), budget, MACHINE).unwrap();
    assert_eq!(run.drive(&Controls::default()).unwrap(), StopReason::Target);
    assert!(run.best().unwrap().score.aspl.unwrap() <= 2.4);
}

#[test]
fn a_start_graph_gets_its_ports_filled_and_is_never_made_worse() {
    let good = finished(&settings(96, 3, Method::Lift), 20_000)
        .best()
        .unwrap();
    let fewer_edges =
        Graph::from_edges(96, &good.graph.edges().skip(5).collect::<Vec<_>>()).unwrap();
    for (start, degree) in [
        (&good.graph, 3),
        (&good.graph, 5),
        (&fewer_edges, 3),
        (&Graph::from_edges(96, &[(0, 1)]).unwrap(), 3),
    ] {
        for objective in [Objective::Exact, Objective::Cycles] {
            let mut settings = settings(96, degree, Method::Anneal);
            (settings.start, settings.search.objective) = (Some(start.clone()), objective);
            let run = finished(&settings, 500);
            assert_solves(&run);
            assert!(!Score::of(start).is_better_than(&run.best().unwrap().score));
        }
    }
}

#[test]
fn the_default_chain_count_shrinks_to_fit_and_an_explicit_one_is_refused() {
    let (mut settings, machine) = (
        settings(10_000, 60, Method::Anneal),
        Machine {
            threads: 8,
            memory: 1_100_000_000,
        },
    );
    settings.chains.count = None;
    let chains = |settings: &Settings| {
        let run = Run::new(settings.clone(), Budget::default(), machine).unwrap();
        run.settings().chains.count
    };
    assert_eq!(chains(&settings), Some(1), "auctions share the threads");
    settings.search.objective = crate::Objective::Cycles;
    assert_eq!(chains(&settings), Some(3));
    settings.chains.count = Some(4);
    let message = Run::new(settings, Budget::default(), machine)
        .err()
        .unwrap()
        .to_string();
    assert!(
        message.contains("1100 MB are available") && message.contains("fewer chains"),
        "{message}"
    );
}

#[test]
fn contradictory_settings_are_refused_by_key() {
    type Change = fn(&mut Settings);
    let changes: [(&str, Change); 7] = [
        ("search.group", |settings| {
            settings.search.group = Some(vec![7, 3, 3])
        }),
        ("search.group", |settings| {
            settings.search.group = Some(vec![70])
        }),
        ("search.field", |settings| settings.search.field = Some(12)),
        ("schedule.temperature", |settings| {
            settings.schedule.temperature = Some(f64::NAN)
        }),
        ("chains.ladder", |settings| {
            settings.chains.ladder = Some(vec![1.0, 2.0])
        }),
        ("chains.count", |settings| {
            (settings.chains.mode, settings.chains.count) = (Mode::Tempering, Some(1))
        }),
        ("problem.order", |settings| {
            settings.start = Some(Graph::from_edges(3, &[]).unwrap())
        }),
    ];
    for (key, change) in changes {
        let mut settings = settings(100, 8, Method::Auto);
        change(&mut settings);
        assert!(
            Run::new(settings, Budget::default(), MACHINE)
                .err()
                .unwrap()
                .to_string()
                .starts_with(key),
            "{key}"
        );
    }
}

#[test]
fn a_local_optimum_is_one_of_the_reported_graph_by_its_rank() {
    for (order, degree, seed) in [(36, 3, 1), (39, 3, 2), (26, 5, 3), (35, 6, 4), (46, 4, 5)] {
        let mut settings = settings(order, degree, Method::Descent);
        settings.search.seed = seed;
        let run = finished(&settings, 10_000_000);
        assert_eq!(run.stop_reason(), Some(StopReason::LocalOptimum));
        let best = run.best().unwrap();
        let is_better = |other: &Graph| Score::of(other).is_better_than(&best.score);
        assert!(
            !one_switch_away(&best.graph).iter().any(is_better),
            "({order}, {degree})"
        );
    }
}

#[test]
fn more_budget_takes_a_descent_past_its_local_optimum() {
    let mut run = finished(&settings(40, 3, Method::Descent), 10_000_000);
    assert_eq!(run.stop_reason(), Some(StopReason::LocalOptimum));
    let before = run.best().unwrap();
    run.set_budget(Budget::steps(5 * run.progress().steps))
        .unwrap();
    assert_eq!(run.drive(&Controls::default()).unwrap(), StopReason::Steps);
    assert!(run.best().unwrap().score.is_better_than(&before.score));
}

#[test]
fn the_machine_sizes_the_pool() {
    assert_eq!(on_threads(3, rayon::current_num_threads).unwrap(), 3);
    let within = |outer, inner| on_threads(outer, || on_threads(inner, rayon::current_num_threads));
    assert_eq!(within(3, 1).unwrap().unwrap(), 1);
    assert_eq!(within(1, 3).unwrap().unwrap(), 1);
}

#[test]
fn settings_keep_their_start_graph_through_serde_and_check_it() {
    let mut settings = settings(4, 2, Method::Auto);
    settings.start = Some(Graph::from_edges(4, &[(0, 1), (1, 2)]).unwrap());
    let json = serde_json::to_string(&settings).unwrap();
    assert_eq!(serde_json::from_str::<Settings>(&json).unwrap(), settings);
    for (offsets, targets) in [
        ("[]", "[]"),
        ("[0, 2, 1, 2]", "[1, 0]"),
        ("[0, 1, 3]", "[1, 0]"),
        ("[0, 1, 2]", "[1, 2]"),
        ("[0, 1, 2]", "[0, 1]"),
        ("[0, 2, 4]", "[1, 1, 0, 0]"),
        ("[0, 1, 2, 3]", "[1, 2, 0]"),
        ("[0, 1, 1]", "[1]"),
    ] {
        let json = format!(r#"{{"offsets": {offsets}, "targets": {targets}}}"#);
        assert!(serde_json::from_str::<Graph>(&json).is_err(), "{json}");
    }
}

#[test]
fn short_memory_changes_a_run_only_through_its_saved_settings() {
    let mut settings = settings(1000, 16, Method::Anneal);
    settings.search.objective = Objective::Exact;
    let budget = Budget::steps(20);
    let roomy = Run::new(settings.clone(), budget, MACHINE).unwrap();
    let memory = roomy.memory() - 1;
    let mut short = Run::new(settings, budget, Machine { memory, ..MACHINE }).unwrap();
    assert_eq!(
        (
            roomy.settings().search.tables,
            short.settings().search.tables
        ),
        (None, Some(false))
    );
    assert!(short.explanation().contains("search.tables"));
    short.drive(&Controls::default()).unwrap();
    assert_eq!(
        short.best().unwrap().graph,
        finished(short.settings(), 20).best().unwrap().graph
    );
}

#[test]
fn the_memory_of_a_race_covers_every_family_in_it() {
    for problem in (290..1000)
        .step_by(7)
        .filter_map(|order| Problem::new(order, 25).ok())
    {
        for method in [Method::Auto, Method::Lift] {
            let mut settings = settings(problem.order(), problem.degree(), method);
            settings.search.tables = Some(false);
            settings.chains.count = Some(100);
            let run = Run::new(settings.clone(), Budget::steps(1), MACHINE).unwrap();
            let racing = (crate::family::FAMILIES.iter())
                .filter(|family| run.explanation().contains(family.name()));
            let largest = racing.map(|family| family.memory(&settings)).max().unwrap();
            assert!(run.memory() > 100 * largest, "{problem:?}");
        }
    }
}

#[test]
fn following_the_remedy_for_short_memory_makes_the_run_fit() {
    let machine = Machine {
        threads: 2,
        memory: 200_000_000,
    };
    let mut settings = settings(10_000, 60, Method::Auto);
    settings.search.proposal = crate::Proposal::Uniform;
    let refusal = Run::new(settings.clone(), Budget::default(), machine)
        .err()
        .unwrap();
    assert!(
        refusal
            .to_string()
            .ends_with("set the objective to exact, which needs no n × n table")
    );
    settings.search.objective = Objective::Exact;
    assert!(Run::new(settings, Budget::default(), machine).is_ok());
}

#[test]
fn a_run_holds_its_floor_before_its_first_step() {
    let mut run = Run::new(settings(700, 11, Method::Auto), Budget::steps(1), MACHINE).unwrap();
    run.drive(&Controls::default()).unwrap();
    let best = run.best().unwrap();
    assert_eq!(best.score.diameter, Some(3));
    assert!(
        best.construction.contains("quadrangle"),
        "{}",
        best.construction
    );
    assert_solves(&run);
}

#[test]
fn a_hunt_stops_at_its_diameter_and_one_below_the_bound_is_refused() {
    let hunt = |diameter: u32| {
        let budget = Budget {
            target_diameter: Some(diameter),
            ..Budget::steps(3_000_000)
        };
        Run::new(settings(600, 7, Method::Auto), budget, MACHINE)
    };
    assert!(
        hunt(3)
            .err()
            .unwrap()
            .to_string()
            .starts_with("budget.target_diameter")
    );
    let mut run = hunt(4).unwrap();
    assert_eq!(run.drive(&Controls::default()).unwrap(), StopReason::Target);
    assert_eq!(run.best().unwrap().score.diameter, Some(4));
}

#[test]
fn an_estimate_never_meets_a_target_and_a_larger_budget_scores_it_exactly() {
    let mut settings = settings(50_000, 6, Method::Anneal);
    settings.chains.count = Some(1);
    let machine = Machine {
        threads: 1,
        ..MACHINE
    };
    let hurried = Budget {
        target_aspl: Some(100.0),
        ..Budget::time(Duration::ZERO)
    };
    let mut run = Run::new(settings, hurried, machine).unwrap();
    assert_eq!(run.drive(&Controls::default()).unwrap(), StopReason::Time);
    assert!(run.progress().estimated && !run.best().unwrap().score.exact);
    run.set_budget(Budget {
        time: Some(Duration::from_secs(3600)),
        ..hurried
    })
    .unwrap();
    assert_eq!(run.drive(&Controls::default()).unwrap(), StopReason::Target);
    assert!(!run.progress().estimated && run.best().unwrap().score.exact);
}
