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
        while self.reached.len() < count && self.upcoming().is_some() {
            self.visit(|_, _| ());
        }
    }

    /// The next node to visit, unless it is in the last layer, which in a good graph holds most nodes.
    #[inline]
    pub fn upcoming(&self) -> Option<u32> {
        let node = *self.reached.get(self.visited)?;
        let last = self.reached.get(self.distances.len() - 1);
        let is_further =
            |&last: &u32| self.distances[last as usize] > self.distances[node as usize];
        last.is_none_or(is_further).then_some(node)
    }

    /// Follows the edges of the upcoming node. `meet` gets each neighbour, and whether it is one hop further out.
    #[inline]
    pub fn visit(&mut self, mut meet: impl FnMut(u32, bool)) {
        let (node, distances) = (self.reached[self.visited], &mut self.distances[..]);
        self.visited += 1;
        let further = distances[node as usize] + 1;
        for &next in self.graph.neighbours(node) {
            let distance = distances[next as usize];
            if distance == UNREACHED {
                distances[next as usize] = further;
                self.reached.push(next);
            }
            meet(next, distance >= further);
        }
    }

    /// Makes it ready for another search, in time proportional to the nodes that were reached.
    pub fn clear(&mut self) {
        for node in self.reached.drain(..) {
            self.distances[node as usize] = UNREACHED;
        }
        self.visited = 0;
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
        fn a_search_that_is_paused_and_reused_agrees_with_a_queue(graph in any_graph(40), pause in 0..40usize) {
            let (mut search, mut layers) = (BreadthFirst::new(&graph), Vec::new());
            for source in graph.nodes() {
                search.reach(&[source], pause);
                search.reach(&[], graph.order());
                for &node in &search.reached[1..] {
                    let distance = search.distances[node as usize] as usize;
                    layers.resize(layers.len().max(distance), 0);
                    layers[distance - 1] += 1;
                }
                search.clear();
            }
            prop_assert_eq!(layers, plain_layers(&graph));
        }
    }
}
