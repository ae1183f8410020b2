use proptest::prelude::*;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::*;
use crate::problem::design::feasibility;
use crate::score::hops::distance_sum;
use crate::support::halt::Halt;
use crate::support::kernel::Kernel;
use crate::testing::{any_design, config, plain_layers};
use crate::{Constraints, Design, Grid, Problem};

/// Makes random moves, keeps half of them, and holds each graph and its distances to the plain checks.
fn wander(constraints: &Constraints, symmetry: GridSymmetry, kernel: Kernel, seed: u64) -> usize {
    let (mut rng, halt) = (Pcg64::seed_from_u64(seed), Halt::default());
    let mut cabling = build(constraints, symmetry, &mut rng, &halt).unwrap();
    let mut mover = Mover::new(&cabling);
    let mut distances = Distances::new(&cabling, kernel, &halt).unwrap();
    let mut moves = 0;
    for _ in 0..40 {
        let graph = cabling.graph();
        assert_eq!(constraints.violations(&graph, None), [""; 0]);
        assert_eq!(graph.components().len(), 1);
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
    let design = Design {
        grid: Grid::new(width, height),
        degree: Some(degree),
        max_length: Some(length),
        ..Design::default()
    };
    design.resolve().unwrap().constraints.unwrap()
}

proptest! {
    #![proptest_config(config(120))]

    #[test]
    fn moves_stay_within_any_constraints_and_distances_equal_a_fresh_search(design in any_design(40), seed: u64) {
        let constraints = design.resolve().ok().and_then(|resolved| resolved.constraints);
        if let Some(constraints) = constraints.filter(|own| feasibility::check(own, None).is_ok()) {
            wander(&constraints, GridSymmetry::None, Kernel::best(), seed);
        }
    }
}

#[test]
fn every_symmetry_is_kept_and_every_kernel_counts_alike() {
    for constraints in [grid(9, 9, 4, 2.0), grid(12, 12, 5, 3.0), grid(7, 4, 3, 2.0)] {
        for symmetry in GridSymmetry::all_of(&constraints) {
            let kernels = Kernel::available().into_iter();
            let moves =
                Vec::from_iter(kernels.map(|kernel| wander(&constraints, symmetry, kernel, 1)));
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
