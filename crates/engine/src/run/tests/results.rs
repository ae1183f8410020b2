//! That a run gives a valid graph, and the one that it claims.

use super::*;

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
fn a_local_optimum_is_one_of_the_reported_graph_by_its_rank() {
    for (order, degree, seed) in [(36, 3, 1), (39, 3, 2), (26, 5, 3), (35, 6, 4), (46, 4, 5)] {
        let mut settings = settings(order, degree, Method::Descent);
        settings.search.seed = seed;
        let run = finished(&settings, 10_000_000);
        assert_eq!(run.stop_reason(), Some(StopReason::LocalOptimum));
        let best = run.best().unwrap();
        let is_better = |other: &Graph| Score::of(other).is_better_than(&best.score);
        assert!(
            !one_swap_away(&best.graph).iter().any(is_better),
            "({order}, {degree})"
        );
    }
}

#[test]
fn a_run_holds_a_construction_before_its_first_step() {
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
