//! Breadth-first search, one node at a time. `score::bfs` searches from hundreds of sources at once.

use super::neighbours::Neighbours;

const UNREACHED: u32 = u32::MAX;

/// A search that can be paused, and continued from further sources.
pub struct BreadthFirst<'a, G> {
    graph: &'a G,
    /// Per node, the hops from the nearest source, or `u32::MAX`.
    pub distances: Vec<u32>,
    /// The nodes in the order in which they were reached.
    pub reached: Vec<u32>,
    /// The edges of so many of them have been followed.
    visited: usize,
}

impl<'a, G: Neighbours> BreadthFirst<'a, G> {
    pub fn new(graph: &'a G) -> Self {
        Self {
            graph,
            distances: vec![UNREACHED; graph.order()],
            reached: Vec::with_capacity(graph.order()),
            visited: 0,
        }
    }

    /// Starts from those `sources` that are new, and goes on until `count` nodes are reached, or no more can be.
    pub fn reach(&mut self, sources: &[u32], count: usize) {
        for &source in sources {
            if self.distances[source as usize] == UNREACHED {
                self.distances[source as usize] = 0;
                self.reached.push(source);
            }
        }
        while let Some(&node) = self
            .reached
            .get(self.visited)
            .filter(|_| self.reached.len() < count)
        {
            self.visited += 1;
            for &next in self.graph.neighbours(node) {
                if self.distances[next as usize] == UNREACHED {
                    self.distances[next as usize] = self.distances[node as usize] + 1;
                    self.reached.push(next);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{any_graph, config, plain_layers};

    proptest! {
        #![proptest_config(config(60))]

        #[test]
        fn a_search_that_is_paused_agrees_with_a_queue(graph in any_graph(40), pause in 0..40usize) {
            let mut layers = Vec::new();
            for source in graph.nodes() {
                let mut search = BreadthFirst::new(&graph);
                search.reach(&[source], pause);
                search.reach(&[], graph.order());
                for &node in &search.reached[1..] {
                    let distance = search.distances[node as usize] as usize;
                    layers.resize(layers.len().max(distance), 0);
                    layers[distance - 1] += 1;
                }
            }
            prop_assert_eq!(layers, plain_layers(&graph));
        }
    }
}
