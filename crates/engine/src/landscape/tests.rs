use fewhops_core::Score;
use fewhops_core::switch::Switch;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::chain::generator;

fn build(
    problem: Problem,
    rules: Rules,
    origin: Origin,
    rng: &mut Generator,
) -> Box<dyn Landscape> {
    Entry { rules, origin }
        .build(problem, rng, &Halt::default())
        .unwrap()
}

fn graph_of(landscape: &dyn Landscape) -> Graph {
    match landscape.spot() {
        Spot::Graph(graph) => Graph::clone(&graph),
        Spot::Lift(lift) => lift.expand(),
        Spot::Subset { .. } => panic!("a subset is not a graph yet"),
    }
}

fn quality_of(graph: &Graph) -> Quality {
    let score = Score::of(graph);
    score
        .diameter
        .zip(score.aspl)
        .map_or(Quality::DISCONNECTED, |(diameter, aspl)| Quality {
            diameter,
            aspl,
        })
}

fn cycles_of(graph: &Graph) -> u64 {
    let score = Score::of(graph);
    3 * score.triangles + 2 * score.squares
}

fn on_exact_tables(proposal: Proposal, sweep: Option<Sweep>) -> Rules {
    Rules::ExactTables {
        proposal,
        far_row: 0,
        sweep,
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 12, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn an_exact_running_value_equals_a_fresh_search(order in 20..300usize, degree in 3..7usize, temperature in 0.1..30.0, seed: u64) {
        let (mut rng, group) = (generator(seed, 0), Group::new(7, 3, 2).unwrap());
        let (sparse, dense) = (Problem::new(order, degree).unwrap(), Problem::new(order, degree + 7).unwrap());
        let lifted = Problem::new(126, degree).unwrap();
        for (problem, rules, origin) in [
            (sparse, Rules::ExactBfs { sweep: None }, Origin::RandomGraph),
            (sparse, Rules::ExactBfs { sweep: Some(Sweep::default()) }, Origin::RandomGraph),
            (dense, on_exact_tables(Proposal::Scan, None), Origin::RandomGraph),
            (dense, on_exact_tables(Proposal::Uniform, Some(Sweep::default())), Origin::RandomGraph),
            (lifted, Rules::Lift { pull: 5.0 }, Origin::Group { order: 126, group }),
        ] {
            let mut landscape = build(problem, rules, origin, &mut rng);
            for _ in 0..4 {
                (0..25).for_each(|_| _ = landscape.step(temperature, &mut rng, &Halt::default()).unwrap());
                prop_assert_eq!(landscape.claim(), quality_of(&graph_of(landscape.as_ref())));
            }
        }
    }
}

#[test]
fn a_rebuilt_landscape_goes_on_exactly_as_the_old_one() {
    let (problem, halt) = (Problem::new(126, 8).unwrap(), Halt::default());
    let graph_rules = [
        Rules::cycles(Proposal::Scan),
        Rules::cycles(Proposal::Uniform),
        Rules::descent(),
        on_exact_tables(Proposal::Scan, None),
        on_exact_tables(Proposal::Scan, Some(Sweep::default())),
        Rules::ExactBfs { sweep: None },
    ];
    let others = [
        (
            Rules::Subset { frozen: false },
            Origin::Plane {
                q: 13,
                shape: Shape::Random,
            },
        ),
        (
            Rules::Lift { pull: 5.0 },
            Origin::Group {
                order: 126,
                group: Group::new(7, 3, 2).unwrap(),
            },
        ),
    ];
    for (rules, origin) in graph_rules
        .map(|rules| (rules, Origin::RandomGraph))
        .into_iter()
        .chain(others)
    {
        let mut rng = generator(1, 0);
        let mut kept = build(problem, rules, origin, &mut rng);
        for _ in 0..12 {
            let mut twin_rng = rng.clone();
            let mut rebuilt = Entry::of(kept.as_ref())
                .build(problem, &mut twin_rng, &halt)
                .unwrap();
            for _ in 0..100 {
                let (old, new) = (
                    kept.step(0.4, &mut rng, &halt).unwrap(),
                    rebuilt.step(0.4, &mut twin_rng, &halt).unwrap(),
                );
                assert_eq!(
                    (old.moved, old.work, kept.energy()),
                    (new.moved, new.work, rebuilt.energy()),
                    "{:?}",
                    kept.rules()
                );
            }
            assert_eq!(Entry::of(kept.as_ref()), Entry::of(rebuilt.as_ref()));
        }
    }
}

/// The graph at the end of a descent, and every graph one switch away from it.
fn descend(order: usize, degree: usize, rules: Rules) -> (Graph, Vec<Graph>) {
    let mut rng = generator(2, 0);
    let mut landscape = build(
        Problem::new(order, degree).unwrap(),
        rules,
        Origin::RandomGraph,
        &mut rng,
    );
    while !landscape.is_settled() {
        landscape.step(0.0, &mut rng, &Halt::default()).unwrap();
    }
    let (graph, ports) = (graph_of(landscape.as_ref()), order * degree / 2 * 2);
    let switches = (0..ports).flat_map(|first| (0..first).map(move |second| (first, second)));
    let valid = switches
        .map(|(first, second)| Switch::at_ports(&graph, first, second))
        .filter(|switch| switch.is_valid(&graph));
    let switched = |switch: Switch| {
        let mut other = graph.clone();
        switch.apply(&mut other);
        other
    };
    (graph.clone(), valid.map(switched).collect())
}

#[test]
fn first_improvement_ends_in_a_true_local_optimum() {
    for (order, degree) in [(21, 5), (16, 8)] {
        let (graph, neighbours) = descend(order, degree, Rules::descent());
        let cycles = cycles_of(&graph);
        assert!(cycles > 0 && neighbours.iter().all(|other| cycles_of(other) >= cycles));
    }
}

#[test]
fn exact_descent_ends_in_a_true_local_optimum() {
    let sweep = Some(Sweep::default());
    for (order, degree, rules) in [
        (25, 3, Rules::ExactBfs { sweep }),
        (24, 5, on_exact_tables(Proposal::Scan, sweep)),
    ] {
        let (graph, neighbours) = descend(order, degree, rules.clone());
        let problem = Problem::new(order, degree).unwrap();
        let energy = |graph: Graph| {
            build(
                problem,
                rules.clone(),
                Origin::At(Spot::Graph(Arc::new(graph))),
                &mut generator(0, 0),
            )
            .energy()
        };
        let least = energy(graph);
        assert!(
            neighbours
                .into_iter()
                .all(|other| energy(other) >= least - 1e-3)
        );
    }
}
