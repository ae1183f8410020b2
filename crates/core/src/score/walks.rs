//! The waste of a new edge: that of the cycles which it closes, counted as walks that never turn back.

use crate::graph::neighbours::Neighbours;
use crate::support::bits::Aligned;
use crate::support::halt::{Halt, Halted};
use crate::support::kernel::Kernel;

/// The sources whose walks are counted side by side.
pub const LANES: usize = 16;
pub type Lanes = Aligned<[f32; LANES]>;
const ZEROS: Lanes = Aligned([0.0; LANES]);

#[derive(Debug)]
pub struct WalkCounter {
    /// The waste of a walk of each length from 0, which a new edge would close to a cycle.
    weights: Vec<f32>,
    /// Per node, the walks of the two latest lengths.
    counts: [Vec<Lanes>; 2],
    wastes: Vec<Lanes>,
}

impl WalkCounter {
    pub const BYTES_PER_NODE: usize = 3 * size_of::<Lanes>();

    pub fn new(weights: Vec<f32>) -> Self {
        Self {
            weights,
            counts: Default::default(),
            wastes: Vec::new(),
        }
    }

    pub fn weights(&self) -> &[f32] {
        &self.weights
    }

    /// Per node and source, the waste of an edge between the two.
    pub fn wastes_from(
        &mut self,
        graph: &impl Neighbours,
        sources: &[u32],
        halt: &Halt,
    ) -> Result<&[Lanes], Halted> {
        let ([latest, older], wastes) = (&mut self.counts, &mut self.wastes);
        for rows in [&mut *latest, older, wastes] {
            rows.clear();
            rows.resize(graph.order(), ZEROS);
        }
        for (lane, &source) in sources.iter().enumerate() {
            latest[source as usize].0[lane] = 1.0;
            wastes[source as usize].0[lane] = self.weights[0];
        }
        for (length, &weight) in self.weights.iter().enumerate().skip(1) {
            halt.check()?;
            Kernel::best().run(
                #[inline(always)]
                || {
                    let latest = &latest[..];
                    for ((node, walks), wastes) in (0..).zip(&mut *older).zip(&mut *wastes) {
                        let neighbours = graph.neighbours(node);
                        // The first step of a walk had no way back to leave out.
                        let returns = neighbours.len() as f32 - f32::from(length > 2);
                        let mut sums = ZEROS;
                        add_times(&mut sums, -returns, walks);
                        for &next in neighbours {
                            add_times(&mut sums, 1.0, &latest[next as usize]);
                        }
                        *walks = sums;
                        add_times(wastes, weight, &sums);
                    }
                },
            );
            std::mem::swap(latest, older);
        }
        Ok(wastes)
    }
}

#[inline(always)]
fn add_times(sums: &mut Lanes, factor: f32, terms: &Lanes) {
    for lane in 0..LANES {
        sums.0[lane] += factor * terms.0[lane];
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{any_graph, config, walks_from};

    proptest! {
        #![proptest_config(config(100))]

        #[test]
        fn the_wastes_are_those_of_the_walks_one_by_one(graph in any_graph(12)) {
            let weights = vec![16.0, 8.0, 4.0, 2.0, 1.0];
            let mut walks = WalkCounter::new(weights.clone());
            // An earlier call must leave no trace.
            walks.wastes_from(&graph, &[1], &Halt::default()).unwrap();
            let sources: Vec<u32> = graph.nodes().collect();
            let wastes = walks.wastes_from(&graph, &sources, &Halt::default()).unwrap();
            for source in graph.nodes() {
                let found: Vec<f32> = wastes[..graph.order()].iter().map(|lanes| lanes.0[source as usize]).collect();
                prop_assert_eq!(found, walks_from(&graph, source, &weights));
            }
        }
    }
}
