//! Symmetric graphs over any small group, with orbits of unequal size and edges that a symmetry folds.

mod catalogue;
mod factor;
mod quotient;
mod search;
mod table;

pub use catalogue::{Symmetry, symmetries};
pub use quotient::{CosetGraph, Darts};
pub use search::CosetSearch;
pub use table::MOST_ELEMENTS;

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::sample::{Index, select};
    use rand::{RngExt, SeedableRng};
    use rand_pcg::Pcg64;

    use super::table::Table;
    use super::*;
    use crate::Problem;
    use crate::support::halt::Halt;
    use crate::support::kernel::Kernel;
    use crate::testing::{config, plain_layers};

    fn listed(order: usize, degree: usize) -> Vec<Symmetry> {
        symmetries(
            Problem::new(order, degree).unwrap(),
            24,
            &mut Pcg64::seed_from_u64(1),
        )
    }

    #[test]
    fn every_table_is_a_group_of_its_stated_order() {
        let mut rng = Pcg64::seed_from_u64(1);
        for symmetry in [120, 168, 50]
            .into_iter()
            .flat_map(|order| listed(order, 3))
        {
            let table = Table::new(&symmetry.factors);
            assert!(
                table
                    .elements()
                    .all(|g| table.product(0, g) == g && table.product(g, table.inverse(g)) == 0)
            );
            for _ in 0..20 {
                let [x, y, z] = [(); 3].map(|()| rng.random_range(table.elements()));
                let (left, right) = (table.product(x, y), table.product(y, z));
                assert_eq!(
                    table.product(left, z),
                    table.product(x, right),
                    "{}",
                    symmetry.group_name()
                );
            }
        }
    }

    #[test]
    fn the_catalogue_has_affine_projective_and_product_groups() {
        let has = |order, elements, part: &str| {
            listed(order, 3).iter().any(|symmetry| {
                symmetry.elements() == elements && symmetry.group_name().contains(part)
            })
        };
        assert!(
            has(360, 72, "Z_3^2 ⋊")
                && has(660, 1320, "PGL(2, 11)")
                && has(360, 120, "PSL(2, 5) × Z_2")
        );
    }

    proptest! {
        #![proptest_config(config(120))]

        #[test]
        fn a_coset_graph_scores_as_its_expanded_graph(
            order in select(&[20usize, 38, 60, 70, 96, 108][..]), degree in 3..7usize, pick: Index, seed: u64,
        ) {
            let mut rng = Pcg64::seed_from_u64(seed);
            let symmetry = pick.get(&listed(order, degree)).clone();
            let mut quotient = CosetGraph::random(&symmetry, degree, &mut rng);
            for round in 0..20 {
                let before = quotient.darts();
                quotient.mutate(&mut rng);
                if round % 3 == 0 {
                    quotient.undo();
                    prop_assert_eq!(quotient.darts(), before);
                }
            }
            let graph = quotient.expand();
            prop_assert!(graph.order() == order && graph.max_degree() <= degree);
            let rebuilt = CosetGraph::new(&symmetry, quotient.darts());
            for kernel in Kernel::available() {
                let mut search = CosetSearch::new(&rebuilt, kernel);
                prop_assert!(search.search(&rebuilt, &Halt::default(), |_| true).unwrap());
                let scale = (symmetry.elements() / symmetry.stabiliser) as u64;
                let scaled: Vec<u64> = search.layers().iter().map(|count| count * scale).collect();
                prop_assert_eq!(scaled, plain_layers(&graph));
            }
        }
    }
}
