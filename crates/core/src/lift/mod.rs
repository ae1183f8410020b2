//! Symmetric graphs: lifts of a small multigraph whose edges carry elements of a group.

mod catalogue;
mod group;
mod rotations;
mod voltage;

pub use catalogue::{divisors, groups_dividing};
pub use group::Group;
pub use rotations::Rotations;
pub use voltage::{Undo, VoltageGraph};

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::sample::{Index, select};
    use rand::SeedableRng;
    use rand_pcg::Pcg64;

    use super::*;
    use crate::halt::Halt;
    use crate::kernel::Kernel;
    use crate::measure::{Measure, Sources};
    use crate::testing::{config, plain_layers};
    use crate::{Graph, Problem};

    fn check(lift: &VoltageGraph, rotations: &mut Rotations) {
        let (graph, halt) = (lift.expand(), Halt::default());
        let simple = Graph::from_edges(graph.order(), &graph.edges().collect::<Vec<_>>()).unwrap();
        assert!(simple.degrees().all(|degree| degree == lift.degree()));
        let mut bfs = crate::bfs::Bfs::new(graph.order(), Kernel::best());
        let within_three: u64 = bfs
            .search(&graph, &[0], &halt)
            .unwrap()
            .iter()
            .take(3)
            .sum();
        assert_eq!(lift.ball(3) as u64, 1 + within_three);
        assert!(rotations.search(&halt, |_| true).unwrap());
        let scaled: Vec<u64> = rotations
            .layers()
            .iter()
            .map(|count| count * lift.group().order() as u64)
            .collect();
        assert_eq!(scaled, plain_layers(&simple));
        assert_eq!(
            Measure::of(&graph, Sources::Orbits(lift.orbits()), &halt),
            Measure::of(&simple, Sources::All, &halt)
        );
    }

    proptest! {
        #![proptest_config(config(60))]

        #[test]
        fn a_lift_scores_as_its_expanded_graph(
            order in select(&[24usize, 42, 128, 156, 192, 390, 512, 657][..]), degree in 3..8usize, pick: Index, seed: u64,
        ) {
            prop_assume!(order * degree % 2 == 0);
            let (problem, mut rng) = (Problem::new(order, degree).unwrap(), Pcg64::seed_from_u64(seed));
            let group = *pick.get(&groups_dividing(order, 1));
            let bundled = [2, 3].into_iter().find(|size| degree % size == 0 && order * degree / size % 2 == 0);
            let mut lift = VoltageGraph::random(problem, bundled.and_then(|size| group.bundled(size)).unwrap_or(group), &mut rng);
            let mut searches: Vec<_> = Kernel::available().into_iter().map(|kernel| Rotations::new(&lift, kernel)).collect();
            for round in 0..30 {
                let (before, undo) = (lift.clone(), lift.mutate(&mut rng));
                if round % 3 == 0 || lift.has_repeats(&undo) {
                    lift.restore(&undo);
                    prop_assert_eq!(&lift, &before);
                }
                searches.iter_mut().for_each(|rotations| rotations.refresh(&lift, &undo));
            }
            prop_assume!(lift.is_simple());
            searches.iter_mut().for_each(|rotations| check(&lift, rotations));
        }
    }
}
