//! Tells whether two nodes are connected, by a search from both that ends when the two meet or one runs out.

use super::neighbours::Neighbours;

/// It keeps its buffers, so that a question takes time only for the nodes that it visits.
pub struct Probe {
    /// By node, the side that has reached it.
    sides: Vec<Option<bool>>,
    reached: [Vec<u32>; 2],
    /// The links that all searches have followed.
    pub work: usize,
}

impl Probe {
    pub fn new(order: usize) -> Self {
        Self {
            sides: vec![None; order],
            reached: Default::default(),
            work: 0,
        }
    }

    /// Of two different nodes.
    pub fn connects(&mut self, graph: &impl Neighbours, u: u32, v: u32) -> bool {
        for (side, node) in [(false, u), (true, v)] {
            self.sides[node as usize] = Some(side);
            self.reached[usize::from(side)].push(node);
        }
        let is_met = self.search(graph);
        for node in self.reached.iter_mut().flat_map(|nodes| nodes.drain(..)) {
            self.sides[node as usize] = None;
        }
        is_met
    }

    fn search(&mut self, graph: &impl Neighbours) -> bool {
        for (index, side) in (0..).flat_map(|index| [(index, false), (index, true)]) {
            let reached = &mut self.reached[usize::from(side)];
            let Some(&node) = reached.get(index) else {
                break;
            };
            self.work += 1 + graph.neighbours(node).len();
            for &next in graph.neighbours(node) {
                match self.sides[next as usize] {
                    Some(other) if other != side => return true,
                    Some(_) => {}
                    None => {
                        self.sides[next as usize] = Some(side);
                        reached.push(next);
                    }
                }
            }
        }
        false
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::graph::partition::Partition;
    use crate::testing::{any_graph, config};

    proptest! {
        #![proptest_config(config(60))]

        #[test]
        fn a_probe_agrees_with_the_components(graph in any_graph(20)) {
            let mut parts = Partition::of(graph.order(), graph.edges());
            let mut probe = Probe::new(graph.order());
            for (u, v) in graph.nodes().flat_map(|u| (0..u).map(move |v| (u, v))) {
                prop_assert_eq!(probe.connects(&graph, u, v), parts.find(u) == parts.find(v));
            }
        }
    }
}
