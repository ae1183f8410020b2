use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::orbits::Orbits;
use super::*;
use crate::Graph;
use crate::algebra::metacyclic::Metacyclic;
use crate::algebra::spec::GroupSpec;
use crate::score::measure::{Measure, Sources};
use crate::support::halt::Halt;
use crate::support::kernel::Kernel;
use crate::testing::{config, plain_layers, walks_from};

/// Over a metacyclic group, with bundles where they fit, over one of the small groups, or with large stabilisers.
fn any_lift(order: usize, degree: usize, pick: Index, rng: &mut Pcg64) -> VoltageGraph {
    let lift = if order > 200 || pick.index(3) == 0 {
        let group = *pick.get(&Metacyclic::dividing(order));
        let fits = |size: &usize| {
            degree.is_multiple_of(*size) && (order * degree / size).is_multiple_of(2)
        };
        let bundled = [2, 3]
            .into_iter()
            .find(fits)
            .and_then(|size| group.bundled(size as u32));
        Lift::any(
            Symmetry::free(GroupSpec::Metacyclic(bundled.unwrap_or(group)), order),
            degree,
        )
    } else {
        let mut lifts = catalogue::over("PGL(2, 5)".parse().unwrap(), order, degree);
        if lifts.is_empty() || pick.index(3) == 1 {
            lifts = catalogue::over_small_groups(order, degree, 12, rng);
        }
        lifts.swap_remove(rng.random_range(0..lifts.len()))
    };
    VoltageGraph::new(lift, rng)
}

/// The orbit of each edge under the whole group, by the definition.
fn plain_edges(graph: &VoltageGraph) -> BTreeSet<(u32, u32)> {
    let (orbits, mut edges) = (&graph.orbits, BTreeSet::new());
    let node =
        |orbit: usize, x| graph.first_rows[orbit] * orbits.row_length() + orbits.node(orbit, x);
    for dart in &graph.lift.darts {
        let (ends, mut links) = ([dart.orbit as usize, graph.orbit_of(dart.mate)], Vec::new());
        orbits.links(ends, dart.voltage, &mut links);
        for x in 0..orbits.group().order() as u32 {
            let others = links
                .iter()
                .map(|&link| node(ends[1], orbits.group().product(x, link)));
            edges.extend(others.map(|v| (node(ends[0], x), v)).filter(|(u, v)| u < v));
        }
    }
    edges
}

proptest! {
    #![proptest_config(config(80))]

    #[test]
    fn a_lift_scores_as_its_expanded_graph(
        order in select(&[20usize, 24, 42, 60, 70, 96, 108, 128, 156, 192, 390, 657][..]), degree in 3..8usize, pick: Index, seed: u64,
    ) {
        prop_assume!(order * degree % 2 == 0);
        let (mut rng, halt) = (Pcg64::seed_from_u64(seed), Halt::default());
        let mut lift = any_lift(order, degree, pick, &mut rng);
        let mut searches: Vec<_> = Kernel::available().into_iter().map(|kernel| Rotations::new(&lift, kernel)).collect();
        for round in 0..30 {
            let (before, undo) = (lift.lift().clone(), lift.mutate(&mut rng));
            searches.iter_mut().for_each(|rotations| rotations.refresh(&lift, &undo));
            if round % 3 == 0 || lift.has_flaws(&undo) {
                lift.restore(&undo);
                searches.iter_mut().for_each(Rotations::revert);
                prop_assert_eq!(lift.lift(), &before);
            }
        }
        let graph = lift.expand();
        let plain = Graph::from_edges(order, &Vec::from_iter(plain_edges(&lift))).unwrap();
        prop_assert!(graph.edges().eq(plain.edges()) && graph.degrees().eq(plain.degrees()));
        prop_assert_eq!(lift.is_simple(), graph.degrees().all(|own| own == degree));
        prop_assert_eq!(&VoltageGraph::new(lift.lift().clone(), &mut rng).expand(), &graph);
        if graph.edge_count() > 0 {
            let read = VoltageGraph::of(LiftFile::of(&lift).read().unwrap()).expand();
            prop_assert!(read.edges().eq(graph.edges()));
        }
        let mut bfs = crate::score::bfs::Bfs::new(order, Kernel::best());
        let within_three: u64 = bfs.search(&graph, &[0], &halt).unwrap().iter().take(3).sum();
        prop_assert_eq!(lift.ball(3) as u64, 1 + within_three);
        let runs = lift.lift().symmetry.runs();
        prop_assert_eq!(Measure::of(&graph, Sources::Orbits(runs), &halt), Measure::of(&plain, Sources::All, &halt));
        for rotations in &mut searches {
            prop_assert!(rotations.search(&halt, |_| true).unwrap());
            let scaled = Vec::from_iter(rotations.layers().iter().map(|count| count * (order / runs) as u64));
            prop_assert_eq!(scaled, plain_layers(&plain));
        }
    }

    #[test]
    fn a_congruent_voltage_is_another_one_that_differs_within_a_row(pick: Index, seed: u64) {
        let (mut rng, group) = (Pcg64::seed_from_u64(seed), *pick.get(&Metacyclic::dividing(1800)));
        let orbits = twisted::Twisted::new(group);
        let old = orbits.group().random(&mut rng);
        let new = orbits.random_congruent(old, &mut rng).unwrap();
        prop_assert!(new != old && new / group.s == old / group.s);
    }

    #[test]
    fn a_survey_counts_the_walks_of_the_expanded_graph_less_the_cut(
        order in select(&[24usize, 42, 72, 128, 156, 390, 657][..]), degree in 3..7usize, pick: Index, seed: u64,
    ) {
        let mut rng = Pcg64::seed_from_u64(seed);
        let lift = any_lift(order, degree + order * degree % 2, pick, &mut rng);
        let cut = (0..20).find_map(|_| lift.random_cut(&mut rng));
        prop_assume!(lift.is_simple() && cut.is_some() && lift.lift().symmetry.stabilisers.is_empty());
        let (cut, size, degree, whole) = (cut.unwrap(), lift.orbits.group().order(), lift.lift().degree, lift.expand());
        let cut_ports = Vec::from_iter(cut.iter().flatten().flat_map(|&dart| lift.ports(dart)));
        let mut graph = Graph::with_capacity(order * degree);
        for node in whole.nodes() {
            let is_kept = |&(port, _): &(usize, u32)| !cut_ports.contains(&(node as usize / size * degree + port));
            graph.push_node(whole.neighbours(node).iter().copied().enumerate().filter(is_kept).map(|(_, next)| next));
        }
        let [from, to] = cut[0].map(|dart| lift.orbit_of(dart));
        let weights = [32.0, 16.0, 8.0, 4.0, 2.0, 1.0];
        let expected = &walks_from(&graph, (from * size) as u32, &weights)[to * size..][..size];
        let beyond_first = |node: u32| expected[node as usize] - expected[0];
        for kernel in Kernel::available() {
            let mut walks = walks::Walks::new(lift.rows(), kernel);
            walks.load(&lift, &Rotations::new(&lift, kernel), &cut);
            walks.survey(from, [to, to], &weights);
            prop_assert!((0..size as u32).all(|node| walks.waste_of(0, node) == beyond_first(node)));
            let mut cheapest = Vec::new();
            walks.cheapest(3, &mut cheapest);
            prop_assert!(cheapest.iter().all(|&(waste, node)| waste == beyond_first(node)));
            prop_assert!(expected.iter().all(|waste| waste - expected[0] >= cheapest[0].0));
        }
    }
}
