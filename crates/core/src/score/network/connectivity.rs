//! The edge connectivity: the fewest cables whose loss cuts some switches off from the others.
//!
//! Take the nodes in any order. The first that lies across a smallest cut has all earlier ones on the other side, so
//! it is enough to count the disjoint paths from each node to those before it. In a random order they are near.

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64;

use crate::Graph;

/// The graph may list a neighbour once for each of several cables.
pub fn edge_connectivity(graph: &Graph) -> usize {
    let mut nodes: Vec<u32> = graph.nodes().collect();
    nodes.shuffle(&mut Pcg64::seed_from_u64(0));
    let mut paths = Paths::new(graph);
    let mut least = graph.degrees().min().unwrap_or(0);
    for pair in nodes.windows(2) {
        paths.is_goal[pair[0] as usize] = true;
        least = (0..least).take_while(|_| paths.add_one(pair[1])).count();
        paths.clear();
    }
    least
}

/// Paths that share no cable. Cable k is the arcs 2k and 2k + 1.
struct Paths {
    /// By node, the arcs that leave it.
    arcs: Vec<Vec<u32>>,
    heads: Vec<u32>,
    is_used: Vec<bool>,
    touched: Vec<u32>,
    is_goal: Vec<bool>,
    /// By node, the arc by which the search came.
    entries: Vec<Option<u32>>,
}

impl Paths {
    fn new(graph: &Graph) -> Self {
        let (mut arcs, mut heads) = (vec![Vec::new(); graph.order()], Vec::new());
        for (from, to) in graph.edges().flat_map(|(u, v)| [(u, v), (v, u)]) {
            arcs[from as usize].push(heads.len() as u32);
            heads.push(to);
        }
        Self {
            arcs,
            is_used: vec![false; heads.len()],
            heads,
            touched: Vec::new(),
            is_goal: vec![false; graph.order()],
            entries: vec![None; graph.order()],
        }
    }

    /// Adds a path from `source` to a goal if there is room for one, rerouting the others as needed.
    fn add_one(&mut self, source: u32) -> bool {
        let (mut queue, mut visited, mut goal) = (vec![source], 0, None);
        while let (Some(&node), None) = (queue.get(visited), goal) {
            visited += 1;
            for &arc in &self.arcs[node as usize] {
                let head = self.heads[arc as usize];
                let is_new = head != source && self.entries[head as usize].is_none();
                if is_new && !self.is_used[arc as usize] {
                    self.entries[head as usize] = Some(arc);
                    queue.push(head);
                    if self.is_goal[head as usize] {
                        goal = Some(head);
                        break;
                    }
                }
            }
        }
        let mut node = goal.unwrap_or(source);
        while let Some(arc) = self.entries[node as usize] {
            // Two paths that would cross a cable in opposite directions trade their ends, and leave it free.
            self.is_used[arc as usize] = !std::mem::take(&mut self.is_used[arc as usize ^ 1]);
            self.touched.push(arc);
            node = self.heads[arc as usize ^ 1];
        }
        queue
            .iter()
            .for_each(|&node| self.entries[node as usize] = None);
        goal.is_some()
    }

    fn clear(&mut self) {
        for arc in self.touched.drain(..) {
            self.is_used[arc as usize] = false;
        }
    }
}
