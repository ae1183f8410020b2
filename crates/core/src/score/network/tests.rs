//! The network figures against plain counts and closed forms.

use std::f64::consts::PI;

use proptest::prelude::*;

use super::*;
use crate::Problem;
use crate::testing::{any_graph, config, plain_layers};

fn go_on(_: f64) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

fn load_of(fabric: &Fabric) -> Load {
    let load = Traffic::of(fabric).measure(&mut go_on);
    load.continue_value().unwrap()
}

fn graph_of(edges: impl IntoIterator<Item = (u32, u32)>) -> Graph {
    let edges: Vec<_> = edges.into_iter().collect();
    let last = edges.iter().map(|&(u, v)| u.max(v)).max().unwrap();
    Graph::from_edges(last as usize + 1, &edges).unwrap()
}

fn path(nodes: std::ops::Range<u32>) -> impl Iterator<Item = (u32, u32)> {
    nodes.skip(1).map(|node| (node - 1, node))
}

fn clique(nodes: std::ops::Range<u32>) -> impl Iterator<Item = (u32, u32)> {
    let first = nodes.start;
    nodes.flat_map(move |v| (first..v).map(move |u| (u, v)))
}

/// A side of 2 is a single edge, so a torus of such sides is a hypercube.
fn torus(sides: &[u32]) -> Graph {
    let order: u32 = sides.iter().product();
    let mut edges = Vec::new();
    let mut stride = 1;
    for &side in sides {
        for node in 0..order {
            if node / stride % side < side - 1 {
                edges.push((node, node + stride));
            } else if side > 2 {
                edges.push((node, node - (side - 1) * stride));
            }
        }
        stride *= side;
    }
    graph_of(edges)
}

#[track_caller]
fn assert_close(found: Option<f64>, expected: f64) {
    let found = found.unwrap();
    assert!(
        (found - expected).abs() <= 1e-9 * expected,
        "{found} is not {expected}"
    );
}

/// The load at each port, from a list of all shortest paths.
fn plain_loads(graph: &Graph) -> Vec<f64> {
    let mut loads = vec![0.0; 2 * graph.edge_count()];
    for source in graph.nodes() {
        let mut reached = vec![source];
        let mut paths = vec![vec![source]];
        while !paths.is_empty() {
            let mut longer = Vec::new();
            for path in &paths {
                let next = graph.neighbours(path[path.len() - 1]).iter();
                let next = next.filter(|node| !reached.contains(node));
                longer.extend(next.map(|&node| [&path[..], &[node]].concat()));
            }
            paths = longer;
            for path in &paths {
                reached.extend(path.last());
                let rivals = paths.iter().filter(|other| other.last() == path.last());
                let share = 0.5 / rivals.count() as f64;
                for hop in path.windows(2) {
                    loads[graph.port(hop[0], hop[1])] += share;
                    loads[graph.port(hop[1], hop[0])] += share;
                }
            }
        }
    }
    loads
}

fn plain_bisection(graph: &Graph) -> u64 {
    let edges: Vec<_> = graph.edges().collect();
    let cut = |side: u32| {
        let is_cut = |&&(u, v): &&(u32, u32)| (side >> u ^ side >> v) & 1 == 1;
        edges.iter().filter(is_cut).count() as u64
    };
    let is_half = |side: &u32| side.count_ones() as usize == graph.order() / 2;
    let halves = (0..1 << graph.order()).filter(is_half);
    halves.map(cut).min().unwrap()
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn loads_and_hops_equal_plain_counts(graph in any_graph(40)) {
        let load = load_of(&Fabric::plain(&graph));
        prop_assert_eq!(load.layers, plain_layers(&graph));
        for (found, expected) in load.at_ports.into_iter().zip(plain_loads(&graph)) {
            assert_close(Some(found), expected);
        }
    }

    #[test]
    fn lanczos_agrees_with_the_whole_spectrum(graph in any_graph(60)) {
        // A path through all nodes makes it connected.
        let edges = graph.edges().filter(|&(u, v)| u + 1 != v);
        let graph = graph_of(edges.chain(path(graph.nodes())));
        let pair = lanczos::lowest_pair(&graph, u64::MAX, &mut go_on).continue_value().unwrap();
        prop_assert!(pair.has_converged && pair.residual < 1e-9);
        assert_close(Some(pair.value), spectrum::from_whole_spectrum(&graph));
    }

    #[test]
    fn the_bounds_hold_the_true_bisection(graph in any_graph(14)) {
        let network = Network::of(&graph);
        prop_assert_eq!(network.bisection_at_most, plain_bisection(&graph));
        prop_assert!(network.bisection_at_least <= network.bisection_at_most);
    }
}

#[test]
fn tori_and_hypercubes_have_their_known_figures() {
    for (sides, bisection) in [
        (&[8, 8][..], 16),
        (&[9, 9], 20),
        (&[7, 30], 14),
        (&[6, 8, 10], 96),
        (&[2; 9], 256),
    ] {
        let network = Network::of(&torus(sides));
        let longest = f64::from(sides[sides.len() - 1]);
        let expected = match sides[0] {
            2 => 2.0,
            _ => 4.0 * (PI / longest).sin().powi(2),
        };
        assert_close(network.algebraic_connectivity, expected);
        assert_eq!(network.bisection_at_most, bisection, "{sides:?}");
        assert!(network.bisection_at_least <= bisection, "{sides:?}");
    }
}

#[test]
fn a_bound_that_is_met_exactly_is_not_rounded_past_it() {
    for order in [2, 3, 8, 9, 401] {
        let network = Network::of(&graph_of(clique(0..order)));
        let bisection = u64::from(order / 2 * order.div_ceil(2));
        assert_close(network.algebraic_connectivity, order.into());
        assert_eq!(network.bisection_at_least, bisection);
        assert_eq!(network.bisection_at_most, bisection);
        assert_eq!(network.edge_load_max, Some(1.0));
    }
    assert_eq!(Network::of(&torus(&[2; 9])).bisection_at_least, 256);
}

#[test]
fn a_tiny_eigenvalue_keeps_its_digits() {
    let graph = graph_of(path(0..3001));
    let spectrum = spectrum::measure(&graph, u64::MAX, &mut go_on);
    let spectrum = spectrum.continue_value().unwrap();
    let expected = 4.0 * (PI / 6002.0).sin().powi(2);
    assert_close(spectrum.algebraic_connectivity, expected);
    assert_eq!(spectrum.bisection_at_least, 1);
}

#[test]
fn an_eigenvalue_that_has_not_converged_gives_no_bound() {
    let spectrum = spectrum::measure(&torus(&[30, 30]), 10, &mut go_on);
    let spectrum = spectrum.continue_value().unwrap();
    assert_eq!(spectrum.algebraic_connectivity, None);
    assert_eq!(spectrum.bisection_at_least, 1);
}

#[test]
fn more_paths_than_a_float_can_count_are_shared_evenly() {
    // Each of the squares in a row doubles the paths.
    let square = |at: u32| {
        [
            (at, at + 1),
            (at, at + 2),
            (at + 1, at + 3),
            (at + 2, at + 3),
        ]
    };
    let graph = graph_of((0..1030).flat_map(|index| square(3 * index)));
    let load = load_of(&Fabric::plain(&graph));
    for at in [0, 1500, 3087] {
        let before = f64::from(at + 1);
        let after = graph.order() as f64 - before - 2.0;
        let expected = before * after / 2.0 + before + 0.5;
        assert_close(Some(load.at_ports[graph.port(at, at + 1)]), expected);
    }
}

#[test]
fn components_that_make_up_a_half_need_no_cut() {
    // Only 30 + 30 + 30 against 47 + 43 is even.
    let cliques = [0..47, 47..90, 90..120, 120..150, 150..180];
    let graph = graph_of(cliques.into_iter().flat_map(clique));
    let network = Network::of(&graph);
    assert_eq!(network.algebraic_connectivity, Some(0.0));
    assert_eq!(network.bisection_at_least, 0);
    assert_eq!(network.bisection_at_most, 0);
    assert_eq!(network.hops, [graph.edge_count() as u64]);
}

#[test]
fn a_graph_without_edges_has_no_load() {
    for order in 0..3 {
        let network = Network::of(&Graph::from_edges(order, &[]).unwrap());
        assert_eq!(network.edge_load_mean, None);
        assert_eq!(network.bisection_at_most, 0);
    }
}

#[test]
fn the_figures_do_not_depend_on_the_threads() {
    let graph = Graph::random(Problem::new(421, 5).unwrap(), 1);
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
        pool.build().unwrap().install(|| Network::of(&graph))
    };
    assert_eq!(on(1), on(3));
}

#[test]
fn a_quick_effort_leaves_out_the_load_of_a_large_graph() {
    let star = graph_of((1..30_000).map(|leaf| (0, leaf)));
    let watch = |figure, _| {
        assert_eq!(figure, "algebraic connectivity");
        ControlFlow::Break(())
    };
    assert_eq!(Network::measure(&star, Effort::Quick, watch), None);
}

#[test]
fn a_watcher_can_end_the_work_at_each_figure() {
    for last in ["edge load", "algebraic connectivity", "bisection"] {
        let watch = |figure, share| {
            assert!((0.0..=1.0).contains(&share));
            if figure == last {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        assert_eq!(Network::measure(&torus(&[5, 5]), Effort::Full, watch), None);
    }
}
