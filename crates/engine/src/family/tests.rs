use std::sync::Arc;

use fewhops_core::score::hops::Hops;
use fewhops_core::support::halt::Halt;
use fewhops_core::{Graph, Score, Sizing};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::landscape::Landscape;
use crate::landscape::random::{Generator, generator};
use crate::landscape::state::State;
use crate::objective::Ranking;
use crate::testing::settings;
use crate::{Budget, Goal, Method, Proposal, Settings};

fn build(settings: &Settings, state: &State, rng: &mut Generator) -> Box<dyn Landscape> {
    let landscape = of(state).landscape(settings, state, rng, &Halt::default());
    landscape.unwrap()
}

fn graph_of(settings: &Settings, landscape: &dyn Landscape) -> Arc<Graph> {
    let state = landscape.state();
    let built = of(&state).graph(settings, &state, &mut generator(0, 0), &Halt::default());
    built.unwrap().graph
}

fn cycles_of(graph: &Graph) -> u64 {
    let score = Score::of(graph);
    3 * score.triangles + 2 * score.squares
}

fn exact_states(on_tables: bool) -> [State; 2] {
    let annealing = exact::Rules::annealing(on_tables, Proposal::Scan);
    let descent = exact::Rules::descent(on_tables, Proposal::Uniform);
    [annealing.at(None), descent.at(None)]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 12,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn an_exact_running_value_equals_a_fresh_search(
        order in 20..300usize,
        degree in 3..7usize,
        temperature in 0.1..30.0,
        seed: u64,
    ) {
        let mut rng = generator(seed, 0);
        let sparse = settings(order, degree, Method::Anneal);
        let dense = settings(order, degree + 7, Method::Anneal);
        let large = settings(500 + order, degree, Method::Anneal);
        let reassigned = exact::Rules::annealing(false, Proposal::Scan).at(None);
        let mut lifted = settings(126, degree, Method::Lift);
        lifted.search.group = Some(vec![7, 3, 2]);
        let lift = with_key("lifts").candidates(&lifted).remove(0).state;
        let by_search = exact_states(false).map(|state| (&sparse, state));
        let on_tables = exact_states(true).map(|state| (&dense, state));
        for (settings, state) in by_search.into_iter().chain(on_tables).chain([(&lifted, lift), (&large, reassigned)]) {
            let mut landscape = build(settings, &state, &mut rng);
            for _ in 0..4 {
                for _ in 0..25 {
                    landscape.step(temperature, &mut rng, &Halt::default()).unwrap();
                }
                if landscape.prediction().is_connected() {
                    let score = Score::of(&graph_of(settings, landscape.as_ref()));
                    prop_assert_eq!(landscape.prediction(), Hops::new(score.diameter, score.aspl));
                }
            }
        }
    }
}

/// This holds every family in the list to the trait's promises.
#[test]
fn a_landscape_that_is_saved_and_rebuilt_goes_on_exactly_as_the_old_one() {
    let (settings, halt) = (settings(126, 8, Method::Auto), Halt::default());
    let candidates = FAMILIES
        .iter()
        .flat_map(|family| family.candidates(&settings).into_iter().take(1));
    let candidates = candidates.flat_map(|candidate| {
        [None, Some(3)].map(|aim| {
            let mut state = candidate.state.clone();
            state.aim = aim;
            state
        })
    });
    let others = [
        cycles::Rules::annealing(Proposal::Uniform).at(None),
        cycles::Rules::descent().at(None),
        cycles::Rules::auctions(false).at(None),
    ];
    let exact = [true, false].into_iter().flat_map(exact_states);
    for state in candidates.chain(others).chain(exact) {
        let mut rng = generator(1, 0);
        let mut kept = build(&settings, &state, &mut rng);
        for _ in 0..12 {
            let bytes = postcard::to_stdvec(&kept.suspend().following(&state)).unwrap();
            let saved: State = postcard::from_bytes(&bytes).unwrap();
            assert!(of(&saved).can_read(&saved));
            let mut twin_rng = rng.clone();
            let mut rebuilt = build(&settings, &saved, &mut twin_rng);
            for _ in 0..60 {
                let old = kept.step(0.4, &mut rng, &halt).unwrap();
                let new = rebuilt.step(0.4, &mut twin_rng, &halt).unwrap();
                assert_eq!(
                    (old.moved, old.work, kept.energy()),
                    (new.moved, new.work, rebuilt.energy()),
                    "{state:?}"
                );
            }
            assert_eq!(kept.suspend(), rebuilt.suspend());
        }
        let graph = graph_of(&settings, kept.as_ref());
        assert_eq!(
            (graph.order(), graph.edge_count(), graph.max_degree()),
            (126, 504, 8)
        );
    }
}

#[test]
fn a_fabric_comes_to_what_its_landscape_predicts_and_goes_on_alike_when_rebuilt() {
    let sized = |servers, switches, goal| {
        Settings::for_sizing(Sizing::new(servers, 7).unwrap(), Some(switches), goal, None).unwrap()
    };
    for (settings, key) in [
        (sized(75, 31, Goal::Hops), "fabric"),
        (sized(75, 31, Goal::Throughput), "fabric"),
        (sized(126, 42, Goal::Throughput), "lifts"),
        (sized(144, 48, Goal::Throughput), "lifts over other groups"),
    ] {
        let (ranking, halt) = (Ranking::of(&settings), Halt::default());
        let scorer = Scorer::new(&settings, Budget::steps(1), 1);
        let candidates = with_key(key).candidates(&settings);
        for candidate in candidates.iter().step_by(candidates.len().div_ceil(8)) {
            let walk = |landscape: &mut dyn Landscape| {
                let mut rng = generator(2, 0);
                (0..60).for_each(|_| _ = landscape.step(0.5, &mut rng, &halt));
                landscape.state()
            };
            let mut landscape = build(&settings, &candidate.state, &mut generator(1, 0));
            let state = walk(landscape.as_mut());
            let predicted = ranking.merit(landscape.as_ref()).rank;
            let scored = score(&settings, scorer, &state, &mut generator(1, 0), &halt).unwrap();
            if predicted.hops().is_connected() {
                assert!(
                    (ranking.lag(predicted, scored.rank) - 1.0).abs() < 1e-9,
                    "{predicted:?} {scored:?}"
                );
            }
            let mut rebuilt = build(&settings, &state, &mut generator(1, 0));
            assert_eq!(walk(rebuilt.as_mut()), walk(landscape.as_mut()));
        }
    }
}

#[test]
fn a_lift_of_a_nearby_order_does_not_count_on_a_diameter_that_resizing_would_spoil() {
    // Lifts of this order reach diameter 4 at once, with few paths to spare.
    let diameter_at = |order: usize, family: &str| {
        let (mut settings, mut rng) = (settings(order, 6, Method::Lift), generator(1, 0));
        settings.search.group = Some(vec![37, 9, 7]);
        let state = with_key(family).candidates(&settings).remove(0).state;
        let mut landscape = build(&settings, &state, &mut rng);
        let step = |_| {
            landscape.step(5.0, &mut rng, &Halt::default()).unwrap();
            landscape.prediction().diameter
        };
        (0..20_000).map(step).min()
    };
    assert_eq!(diameter_at(333, "lifts"), Some(4));
    assert_eq!(diameter_at(332, "lifts of nearby orders"), Some(5));
}

#[test]
fn a_geometric_construction_settles_once_more_effort_gains_nothing() {
    let (settings, mut rng) = (settings(100, 7, Method::Host), generator(1, 0));
    let candidates = with_key("geometric").candidates(&settings);
    let mut landscape = build(&settings, &candidates.last().unwrap().state, &mut rng);
    let settles = (0..10_000_000).any(|_| {
        landscape.step(1.0, &mut rng, &Halt::default()).unwrap();
        landscape.is_settled()
    });
    assert!(settles && landscape.prediction().is_connected());
}

/// The graph at the end of a descent, and every graph one swap away from it.
fn descend(settings: &Settings, state: &State) -> (Arc<Graph>, Vec<Graph>) {
    let mut rng = generator(2, 0);
    let mut landscape = build(settings, state, &mut rng);
    while !landscape.is_settled() {
        landscape.step(0.0, &mut rng, &Halt::default()).unwrap();
    }
    let graph = graph_of(settings, landscape.as_ref());
    let neighbours = crate::testing::one_swap_away(&graph);
    (graph, neighbours)
}

#[test]
fn first_improvement_ends_in_a_true_local_optimum() {
    for (order, degree) in [(21, 5), (16, 8)] {
        let settings = settings(order, degree, Method::Descent);
        let (graph, neighbours) = descend(&settings, &cycles::Rules::descent().at(None));
        let cycles = cycles_of(&graph);
        assert!(cycles > 0 && neighbours.iter().all(|other| cycles_of(other) >= cycles));
    }
}

#[test]
fn exact_descent_ends_in_a_true_local_optimum() {
    for (order, degree, on_tables) in [(25, 3, false), (24, 5, true)] {
        let settings = settings(order, degree, Method::Descent);
        let rules = exact::Rules::descent(on_tables, Proposal::Scan);
        let (graph, neighbours) = descend(&settings, &rules.at(None));
        let energy =
            |graph: Arc<Graph>| build(&settings, &rules.at(graph), &mut generator(0, 0)).energy();
        let least = energy(graph);
        assert!(
            neighbours
                .into_iter()
                .all(|other| energy(other.into()) >= least - 1e-3)
        );
    }
}
