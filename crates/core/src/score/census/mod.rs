//! Short cycles, counted through the paper's T(m) = Σ over pairs of C(T1 + T2, m).

mod stripes;
mod walks;

use crate::Graph;
use crate::support::halt::{Halt, Halted};
use crate::support::kernel::Kernel;

/// Sums over (source, other node) of T1·T2, C(T1 + T2, 2) and C(T1 + T2, 3).
pub type Census = [u128; 3];

/// The sources must be distinct and in rising order.
pub fn census(graph: &Graph, sources: &[u32], halt: &Halt) -> Result<Census, Halted> {
    let degree = (2 * graph.edge_count() / graph.order().max(1)) as u64;
    let by_stripes =
        (sources.len().div_ceil(stripes::LANES) * graph.order()) as u64 * (degree + 20);
    let count = if 2 * by_stripes < sources.len() as u64 * degree * degree {
        stripes::count
    } else if graph.max_degree() < 255 {
        // Narrow counters keep a source's row in the level-1 cache.
        walks::count::<u8>
    } else {
        walks::count::<u32>
    };
    count(graph, sources, Kernel::best(), halt)
}

fn add(left: Census, right: Census) -> Census {
    std::array::from_fn(|term| left[term] + right[term])
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::Problem;
    use crate::testing::{any_graph, config};

    fn plain_census(graph: &Graph, sources: &[u32]) -> Census {
        let of_source = |&source: &u32| {
            let mut common = vec![0u128; graph.order()];
            let first = graph.neighbours(source);
            first
                .iter()
                .flat_map(|&middle| graph.neighbours(middle))
                .for_each(|&end| common[end as usize] += 1);
            common[source as usize] = 0;
            let on_edges = first.iter().map(|&next| common[next as usize]).sum();
            first.iter().for_each(|&next| common[next as usize] += 1);
            let many = common.iter().filter(|&&k| k > 1);
            many.map(|&k| [0, k * (k - 1) / 2, k * (k - 1) * (k - 2) / 6])
                .fold([on_edges, 0, 0], add)
        };
        sources.iter().map(of_source).fold([0; 3], add)
    }

    fn assert_both_ways_agree(graph: &Graph, spacing: usize) {
        let sources: Vec<u32> = graph.nodes().step_by(spacing).collect();
        let (expected, halt) = (Ok(plain_census(graph, &sources)), Halt::default());
        for kernel in Kernel::available() {
            assert_eq!(stripes::count(graph, &sources, kernel, &halt), expected);
            assert_eq!(
                walks::count::<u32>(graph, &sources, kernel, &halt),
                expected
            );
            if graph.max_degree() < 255 {
                assert_eq!(walks::count::<u8>(graph, &sources, kernel, &halt), expected);
            }
        }
    }

    proptest! {
        #![proptest_config(config(60))]

        #[test]
        fn both_ways_equal_a_plain_count(graph in any_graph(90), spacing in 1..4usize) {
            assert_both_ways_agree(&graph, spacing);
        }
    }

    #[test]
    fn several_stripes_and_wide_counters_equal_a_plain_count() {
        for (order, degree, spacing) in [(1101, 31, 1), (1101, 5, 1), (1101, 5, 2), (420, 410, 50)]
        {
            assert_both_ways_agree(
                &Graph::random(Problem::new(order, degree).unwrap(), 1),
                spacing,
            );
        }
    }
}
