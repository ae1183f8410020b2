use proptest::prelude::*;
use rand::SeedableRng;
use rand_pcg::Pcg64;

use super::*;
use crate::testing::{config, plain_cycles, plain_layers};

fn build<W: Width>(graph: &Graph, kernel: Kernel, stored: bool) -> Tables<W> {
    let mut tables = Tables::new(graph.clone(), kernel, &Halt::default()).unwrap();
    if stored {
        tables.store_three(&Halt::default()).unwrap();
    }
    tables
}

fn recount(graph: &Graph) -> i64 {
    let (triangles, squares) = plain_cycles(graph);
    (3 * triangles + 2 * squares) as i64
}

fn pairs_beyond(graph: &Graph, depth: usize) -> u64 {
    ((graph.order() * (graph.order() - 1)) as u64
        - plain_layers(graph).iter().take(depth).sum::<u64>())
        / 2
}

fn assert_equal_to_rebuilt<W: Width>(tables: &Tables<W>) {
    let fresh = build::<W>(&tables.graph, Kernel::available()[0], true);
    for node in tables.graph.nodes() {
        assert_eq!(tables.near.row(node), fresh.near.row(node));
        assert!(!tables.stores_three || tables.three.row(node) == fresh.three.row(node));
    }
    assert_eq!(
        (&tables.weights, tables.cycles),
        (&fresh.weights, fresh.cycles)
    );
}

fn check_swaps<W: Width>(graph: &Graph, kernel: Kernel, stored: bool, seed: u64) {
    let (mut tables, mut rng) = (
        build::<W>(graph, kernel, stored),
        Pcg64::seed_from_u64(seed),
    );
    for swap in std::iter::repeat_with(|| Swap::random(graph, &mut rng)).take(12) {
        let Swap { a, b, c, e } = swap;
        if !(tables.is_edge(a, b) && tables.is_edge(c, e)) {
            continue;
        }
        assert_eq!(swap.is_allowed(&tables), swap.is_allowed(&tables.graph));
        if swap.is_allowed(&tables) {
            let cycles = tables.cycles() + i64::from(tables.delta(swap));
            let beyond_two =
                tables.pairs_beyond_two() as i64 + i64::from(tables.delta_beyond_two(swap));
            tables.apply(swap);
            assert_eq!(
                (cycles, beyond_two as u64),
                (recount(&tables.graph), pairs_beyond(&tables.graph, 2))
            );
            assert_eq!(tables.pairs_beyond_two(), beyond_two as u64);
        }
    }
    assert_equal_to_rebuilt(&tables);
    if stored {
        assert_eq!(tables.pairs_beyond_three(), pairs_beyond(&tables.graph, 3));
        let has_far_pair = tables
            .graph
            .nodes()
            .any(|node| tables.far_from(node, 3).is_some());
        assert_eq!(has_far_pair, tables.pairs_beyond_three() > 0);
    }
}

fn check_scan<W: Width>(graph: &Graph, kernel: Kernel, stored: bool, limit: i32) {
    let (tables, mut scan) = (build::<W>(graph, kernel, stored), Scan::new(graph.order()));
    for (a, b) in (0..4).map(|port| graph.edge_at(port)) {
        let weight = |u, v| tables.weights[graph.port(u, v)];
        let all = (0..2 * graph.edge_count())
            .map(|port| graph.edge_at(port))
            .map(|(c, e)| Swap { a, b, c, e });
        let all: Vec<_> = all
            .filter(|&swap| swap.is_allowed(&tables))
            .map(|swap| (tables.delta(swap), swap))
            .collect();
        for breadth in [Some(3), None] {
            let (found, _) = scan.partners(
                &tables,
                (a, b),
                Scope {
                    limit,
                    window: 1 << 20,
                    breadth,
                },
            );
            for (index, one) in found.iter().enumerate() {
                assert!(
                    one.0 <= limit && all.contains(one) && !found[..index].contains(one),
                    "{one:?}"
                );
            }
            let mut wanted = all
                .iter()
                .filter(|(delta, swap)| *delta <= limit && weight(swap.c, swap.e) <= weight(a, b));
            assert!(breadth.is_some() || wanted.all(|one| found.contains(one)));
        }
    }
}

fn any_start() -> impl Strategy<Value = Graph> {
    (6..80usize, 2..12usize, any::<u64>()).prop_map(|(order, degree, seed)| {
        Graph::random(Problem::new(order, degree.min(order - 2)).unwrap(), seed)
    })
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn deltas_equal_a_recount_and_updated_tables_equal_rebuilt_ones(graph in any_start(), seed: u64) {
        for (kernel, stored) in Kernel::available().into_iter().flat_map(|kernel| [(kernel, true), (kernel, false)]) {
            check_swaps::<Narrow>(&graph, kernel, stored, seed);
            check_swaps::<Wide>(&graph, kernel, stored, seed);
        }
    }

    #[test]
    fn a_scan_finds_what_trying_every_partner_finds(graph in any_start(), limit in -6..12) {
        for (kernel, stored) in Kernel::available().into_iter().flat_map(|kernel| [(kernel, true), (kernel, false)]) {
            check_scan::<Narrow>(&graph, kernel, stored, limit);
            check_scan::<Wide>(&graph, kernel, stored, limit);
        }
    }
}

/// Complete bipartite graphs have the most walks that a degree allows.
#[test]
fn no_cell_overflows_at_the_top_narrow_degree_or_past_it() {
    fn check<W: Width>(degree: u32) {
        let edges: Vec<_> = (0..degree)
            .flat_map(|u| (0..degree).map(move |v| (u, degree + v)))
            .collect();
        let graph = Graph::from_edges(2 * degree as usize, &edges).unwrap();
        let swap = Swap {
            a: 0,
            b: degree,
            c: 1,
            e: degree + 1,
        };
        for stored in [false, true] {
            let mut tables = build::<W>(&graph, Kernel::best(), stored);
            tables.apply(swap);
            let score = crate::Score::of(&tables.graph);
            assert_eq!(
                tables.cycles() as u64,
                3 * score.triangles + 2 * score.squares
            );
            assert_equal_to_rebuilt(&tables);
            let (mut scan, scope) = (
                Scan::new(graph.order()),
                Scope {
                    limit: 0,
                    window: 0,
                    breadth: None,
                },
            );
            let (found, _) = scan.partners(&tables, (2, degree + 2), scope);
            assert!(
                !found.is_empty()
                    && found
                        .iter()
                        .take(50)
                        .all(|&(delta, swap)| delta == tables.delta(swap))
            );
        }
    }
    check::<Narrow>(Narrow::MAX_DEGREE as u32);
    check::<Wide>(260);
}
