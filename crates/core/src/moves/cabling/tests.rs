use proptest::prelude::*;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::*;
use crate::problem::design::feasibility;
use crate::score::hops::distance_sum;
use crate::support::halt::Halt;
use crate::support::kernel::Kernel;
use crate::testing::rooms::{names, planted_room, racks};
use crate::testing::{any_design, config, plain_layers};
use crate::{Constraints, Design, Graph, Grid, Nodes, Position, Problem, Score};

/// Makes random moves, keeps half of them, and holds each graph and its distances to the plain checks.
fn roam(constraints: &Constraints, symmetry: GridSymmetry, kernel: Kernel, seed: u64) -> usize {
    let (mut rng, halt) = (Pcg64::seed_from_u64(seed), Halt::default());
    let mut cabling = build(constraints, symmetry, &mut rng, &halt).unwrap();
    let mut mover = Mover::new(&cabling);
    let mut distances = Distances::new(&cabling, kernel, &halt).unwrap();
    let mut moves = 0;
    for _ in 0..40 {
        let graph = cabling.graph();
        assert_eq!(constraints.violations(&graph, None), [""; 0]);
        assert_eq!(graph.components().len(), 1);
        assert_eq!(cabling.outlay(), constraints.outlay(&graph));
        assert!(cabling.symmetry().holds_in(constraints, &graph));
        assert_eq!(distances.layers(), plain_layers(&graph));
        let rewiring = (0..DRAWS_PER_MOVE).find_map(|_| mover.draw(&cabling, &mut rng));
        let Some(edit) = rewiring.and_then(|rewiring| cabling.apply(&rewiring)) else {
            continue;
        };
        let before = distance_sum(distances.layers()) as i64;
        let change = distances.update(&cabling, &edit);
        if let Some(change) = change {
            distances.recount();
            assert_eq!(before + change, distance_sum(distances.layers()) as i64);
        }
        if change.is_some() && rng.random() {
            mover.follow(&cabling, &edit);
            moves += 1;
        } else {
            distances.revert(change.is_some());
            cabling.undo(&edit);
            assert_eq!(cabling.graph(), graph);
        }
    }
    moves
}

fn grid(width: usize, height: usize, degree: usize, length: f64) -> Constraints {
    constraints_of(&Design {
        grid: Grid::new(width, height),
        degree: Some(degree),
        max_length: Some(length),
        ..Design::default()
    })
}

proptest! {
    #![proptest_config(config(120))]

    #[test]
    fn moves_stay_within_any_constraints_and_distances_equal_a_fresh_search(design in any_design(40), seed: u64) {
        let constraints = design.resolve().ok().and_then(|resolved| resolved.constraints);
        if let Some(constraints) = constraints.filter(|own| feasibility::check(own, None).is_ok()) {
            roam(&constraints, GridSymmetry::None, Kernel::best(), seed);
        }
    }

    #[test]
    fn moves_stay_within_the_limits_of_a_room_with_parallel_cables_and_prices(seed: u64) {
        roam(&constraints_of(&planted_room(20, seed)), GridSymmetry::None, Kernel::best(), seed);
    }
}

fn constraints_of(design: &Design) -> Constraints {
    design.resolve().unwrap().constraints.unwrap()
}

fn room(ports: Vec<u32>, positions: Vec<Position>, max_length: Option<f64>) -> Constraints {
    let nodes = Nodes::new(names(ports.len())).with_ports(ports.into_iter().map(Some).collect());
    constraints_of(&Design {
        nodes: nodes.and_then(|nodes| nodes.with_positions(positions)).ok(),
        max_length,
        ..Design::default()
    })
}

#[test]
fn rooms_with_no_port_or_length_to_spare_get_a_network() {
    let racks_of = |racks: usize, hosts: usize, max_length| {
        let nodes = 0..racks * (hosts + 1);
        let ports = |node| {
            if node % (hosts + 1) == 0 {
                hosts as u32 + 2
            } else {
                1
            }
        };
        let position = |node| [(node / (hosts + 1)) as f64, 0.0, 0.0];
        room(
            nodes.clone().map(ports).collect(),
            nodes.map(position).collect(),
            max_length,
        )
    };
    let rooms = [
        (4, 7, Some(1.0)),
        (60, 40, Some(1.0)),
        (8, 8, None),
        (300, 20, None),
    ];
    let rooms = rooms.map(|(racks, hosts, max_length)| racks_of(racks, hosts, max_length));
    let paths = [(8, 9), (9, 9), (3, 50), (31, 40)].map(|(x, y)| grid(x, y, 2, 1.0));
    for constraints in rooms.iter().chain(&paths) {
        assert_eq!(feasibility::check(constraints, None), Ok(()));
        let graph = random_graph(constraints, 1);
        assert_eq!(constraints.violations(&graph, None), [""; 0]);
        assert_eq!(graph.components().len(), 1);
    }
}

/// Links random pairs for as long as some fit.
fn plain_random_graph(constraints: &Constraints, rng: &mut Pcg64) -> Graph {
    let mut free = constraints.ports().to_vec();
    let mut edges = std::collections::BTreeSet::new();
    let mut open: Vec<u32> = (0..free.len() as u32).collect();
    for _ in 0..100 {
        for _ in 0..20 * open.len() {
            let [u, v] = [(); 2].map(|()| open[rng.random_range(0..open.len())]);
            let fits = u < v && free[u as usize].min(free[v as usize]) > 0;
            if fits && constraints.length(u, v) <= constraints.max_length() && edges.insert((u, v))
            {
                [u, v].into_iter().for_each(|end| free[end as usize] -= 1);
            }
        }
        open.retain(|&node| free[node as usize] > 0);
    }
    Graph::from_edges(free.len(), &Vec::from_iter(edges)).unwrap()
}

proptest! {
    #![proptest_config(config(10))]

    #[test]
    fn the_first_graph_of_a_large_room_is_as_good_as_a_random_one(
        order in 1500..5000usize, row in 16..64usize, degree in 4..16u32, share in 0.1..1.1f64, seed: u64,
    ) {
        let (positions, mut rng) = (racks(order, row), Pcg64::seed_from_u64(seed));
        let across = positions.iter().map(|position| position.iter().sum()).fold(0.0, f64::max);
        let ports = (0..order).map(|_| degree + rng.random_range(0..2)).collect();
        let constraints = room(ports, positions, Some(share * across));
        let graphs = [random_graph(&constraints, seed), plain_random_graph(&constraints, &mut rng)];
        let [first, plain] = graphs.map(|graph| Score::of(&graph).aspl.unwrap());
        // Two random graphs differ by about this much.
        prop_assert!(first <= 1.002 * plain, "{first} against {plain}");
    }
}

#[test]
fn every_symmetry_is_kept_and_every_kernel_counts_alike() {
    for constraints in [grid(9, 9, 4, 2.0), grid(12, 12, 5, 3.0), grid(7, 4, 3, 2.0)] {
        for symmetry in GridSymmetry::all_of(&constraints) {
            let kernels = Kernel::available().into_iter();
            let moves =
                Vec::from_iter(kernels.map(|kernel| roam(&constraints, symmetry, kernel, 1)));
            assert!(
                moves[0] > 0 && moves.iter().all(|&own| own == moves[0]),
                "{moves:?}"
            );
        }
    }
}

#[test]
fn a_first_graph_of_a_grid_uses_its_ports_and_long_edges() {
    let constraints = grid(30, 30, 6, 4.0);
    let mut rng = Pcg64::seed_from_u64(1);
    let cabling = build(
        &constraints,
        GridSymmetry::QuarterTurn,
        &mut rng,
        &Halt::default(),
    )
    .unwrap();
    let graph = cabling.graph();
    let length: f64 = graph
        .edges()
        .filter_map(|(u, v)| constraints.length(u, v))
        .sum();
    assert!(constraints.free_ports(&graph) <= 4);
    assert!(length / graph.edge_count() as f64 > 3.5);
}

#[test]
fn a_forecast_is_the_change_at_the_ends_by_their_neighbours_old_distances() {
    let constraints = Constraints::regular(Problem::new(90, 4).unwrap());
    let (mut rng, halt) = (Pcg64::seed_from_u64(1), Halt::default());
    let mut cabling = build(&constraints, GridSymmetry::None, &mut rng, &halt).unwrap();
    let mut distances = Distances::new(&cabling, Kernel::best(), &halt).unwrap();
    let mut apart = vec![vec![99; 90]; 90];
    for (source, row) in apart.iter_mut().enumerate() {
        row[source] = 0;
        for (u, v) in (0..10).flat_map(|_| cabling.edges()) {
            let (u, v) = (u as usize, v as usize);
            row[u] = row[u].min(row[v] + 1);
            row[v] = row[v].min(row[u] + 1);
        }
    }
    let mover = Mover::new(&cabling);
    let weighed = |distance: i32| distance + if distance >= 5 { 3 } else { 0 };
    for rewiring in Vec::from_iter((0..50).filter_map(|_| mover.draw(&cabling, &mut rng))) {
        let forecast = distances.forecast(&cabling, &rewiring, FarPenalty { from: 5, waste: 3 });
        let edit = cabling.apply(&rewiring).unwrap();
        let mut expected = 0;
        for (end, row) in rewiring
            .ends()
            .into_iter()
            .flat_map(|end| apart.iter().map(move |row| (end, row)))
        {
            let through = cabling
                .neighbours(end)
                .iter()
                .map(|&next| row[next as usize] + 1);
            let old = row[end as usize];
            expected += if old == 0 {
                0
            } else {
                weighed(through.min().unwrap()) - weighed(old)
            };
        }
        cabling.undo(&edit);
        assert_eq!(forecast, expected);
    }
}
