use fewhops_core::{Design, Grid};

use super::incumbents::Incumbents;
use super::scored::Scored;
use super::*;
use crate::Method;
use crate::testing::{rank, settings};

/// Only the layers count; the seed tells the graphs apart.
fn scored(seed: u64, layers: &[u64], exact: bool) -> Scored {
    let settings = settings(10, 3, Method::Auto);
    let measure = Measure {
        service: None,
        component_sizes: vec![10],
        layers: layers.to_vec(),
        triangles: 0,
        terms: [0; 3],
        exact,
    };
    let graph = Graph::random(settings.problem, seed);
    Scored::new(&settings, graph.into(), measure, "".into())
}

fn incumbents(graphs: [Scored; 2]) -> Incumbents {
    let mut incumbents = Incumbents::default();
    graphs.iter().for_each(|scored| incumbents.offer(scored));
    incumbents
}

#[test]
fn an_estimate_displaces_an_exact_score_only_by_a_clear_lead() {
    let is_reported = |layers: &[u64]| {
        let exact = scored(1, &[1000, 5000, 3999, 1], true);
        let incumbents = incumbents([exact, scored(2, layers, false)]);
        !incumbents.best().unwrap().measure.exact
    };
    assert!(
        !is_reported(&[1000, 5001, 3999]),
        "it may have missed a far pair"
    );
    assert!(
        !is_reported(&[1000, 8000, 998, 1, 1]),
        "its diameter is higher"
    );
    assert!(is_reported(&[1000, 6000, 2999, 1]));
}

#[test]
fn an_estimate_that_an_exact_score_beats_is_let_go() {
    let graphs = [
        scored(1, &[10, 50, 40], false),
        scored(2, &[10, 60, 30], true),
    ];
    assert!(incumbents(graphs).estimated().is_none());
}

#[test]
fn an_exact_score_of_the_same_graph_ends_its_estimate() {
    let graphs = [scored(1, &[10, 90], false), scored(1, &[10, 50, 40], true)];
    assert_eq!(incumbents(graphs).best().unwrap().hops().diameter, 3);
}

#[test]
fn a_lag_is_measured_from_the_bound_under_the_constraints() {
    let mut design = Design::default();
    (design.grid, design.degree, design.max_length) = (Grid::new(12, 12), Some(4), Some(2.0));
    let settings = Settings::for_design(&design).unwrap();
    let bound = settings.bounds().aspl;
    assert!(bound > settings.problem.aspl_bound() + 0.5);
    let lag = Ranking::of(&settings).lag(rank(11, bound + 0.2), rank(11, bound + 0.1));
    assert!((1.9..2.0).contains(&lag), "{lag}");
}

#[test]
fn a_result_counts_with_the_diameter_below_its_own_only_where_that_is_easy() {
    let settings = settings(1024, 8, Method::Auto);
    let prospect = |diameter| Ranking::of(&settings).prospect(rank(diameter, 3.5));
    assert_eq!([prospect(6), prospect(5)], [rank(5, 3.5); 2]);
}

#[test]
fn only_diameters_that_are_plausible_and_hard_are_hunted() {
    let settings = settings(1024, 8, Method::Auto);
    let aims = |diameter| Ranking::of(&settings).aims(settings.problem, rank(diameter, 3.5));
    assert_eq!([aims(4), aims(5), aims(6)], [vec![4], vec![4], vec![]]);
}
