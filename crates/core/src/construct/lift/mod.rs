//! Symmetric graphs: lifts of a small multigraph whose edges carry elements of a group.

mod catalogue;
mod group;
mod guide;
mod rotations;
mod voltage;
mod walks;

pub use catalogue::groups_dividing;
pub use group::{Group, divisors};
pub use guide::Guide;
pub use rotations::Rotations;
pub use voltage::{Undo, VoltageGraph};

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::sample::{Index, select};
    use rand::SeedableRng;
    use rand_pcg::Pcg64;

    use super::*;
    use crate::score::measure::{Measure, Sources};
    use crate::support::halt::Halt;
    use crate::support::kernel::Kernel;
    use crate::testing::{config, plain_layers, walks_from};
    use crate::{Graph, Problem};

    fn check(lift: &VoltageGraph, rotations: &mut Rotations) {
        let (graph, halt) = (lift.expand(), Halt::default());
        let simple = Graph::from_edges(graph.order(), &graph.edges().collect::<Vec<_>>()).unwrap();
        assert!(simple.degrees().all(|degree| degree == lift.degree()));
        let mut bfs = crate::score::bfs::Bfs::new(graph.order(), Kernel::best());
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
                let (before, undo) = (lift.clone(), lift.mutate(&lift.group().moduli(), &mut rng));
                if round % 3 == 0 || lift.has_repeats(&undo) {
                    lift.restore(&undo);
                    prop_assert_eq!(&lift, &before);
                }
                searches.iter_mut().for_each(|rotations| rotations.refresh(&lift, &undo));
            }
            prop_assume!(lift.is_simple());
            searches.iter_mut().for_each(|rotations| check(&lift, rotations));
        }

        #[test]
        fn a_congruent_voltage_is_another_one_and_acts_alike_on_the_quotient(pick: Index, seed: u64) {
            let mut rng = Pcg64::seed_from_u64(seed);
            let group = *pick.get(&groups_dividing(1800, 1));
            for modulus in group.moduli() {
                let (node, old) = (group.random(&mut rng), group.random(&mut rng));
                let new = group.random_congruent(old, modulus, &mut rng);
                let image = |voltage| {
                    let (u, w) = group.product(node, voltage);
                    (u % modulus, w)
                };
                prop_assert!(new != old && image(new) == image(old));
            }
        }

        #[test]
        fn a_survey_wastes_the_walks_of_the_expanded_graph_less_the_cut(
            order in select(&[24usize, 42, 128, 156, 390, 657][..]), degree in 3..7usize, pick: Index, seed: u64,
        ) {
            prop_assume!(order * degree % 2 == 0);
            let mut rng = Pcg64::seed_from_u64(seed);
            let group = *pick.get(&groups_dividing(order, 1));
            let lift = VoltageGraph::random(Problem::new(order, degree).unwrap(), group, &mut rng);
            let cut = (0..20).find_map(|_| lift.random_cut(seed % 2 == 0, &mut rng));
            prop_assume!(lift.is_simple() && cut.is_some());
            let (cut, size, whole) = (cut.unwrap(), group.order(), lift.expand());
            let mut graph = Graph::with_capacity(order * degree);
            for node in whole.nodes() {
                let is_kept = |&(port, _): &(usize, u32)| !cut.darts().any(|dart| dart == node as usize / size * degree + port);
                graph.push_node(whole.neighbours(node).iter().copied().enumerate().filter(is_kept).map(|(_, next)| next));
            }
            let (dart, partner) = cut.new_edges().next().unwrap();
            let (from, to) = (lift.orbit_of(dart), lift.orbit_of(partner));
            let weights = [32.0, 16.0, 8.0, 4.0, 2.0, 1.0];
            let expected = &walks_from(&graph, (from * size) as u32, &weights)[to * size..][..size];
            let beyond_first = |(p, q): (u32, u32)| expected[(q * group.s() + p) as usize] - expected[0];
            for kernel in Kernel::available() {
                let mut walks = walks::Walks::new(&lift, kernel);
                walks.load(&lift, &Rotations::new(&lift, kernel), &cut);
                walks.survey(from, [to, to], &weights);
                for voltage in (0..size as u32).map(|node| (node % group.s(), node / group.s())) {
                    prop_assert_eq!(walks.waste_of(0, voltage), beyond_first(voltage));
                }
                let mut cheapest = Vec::new();
                walks.cheapest(3, &mut cheapest);
                prop_assert!(cheapest.iter().all(|&(waste, voltage)| waste == beyond_first(voltage)));
                prop_assert!(expected.iter().all(|waste| waste - expected[0] >= cheapest[0].0));
            }
        }
    }
}
