//! Shimizu and Mori's method as the paper states it: three integer tables, uniform swaps, and
//! T(k) = 11 / ln(k + 1). It shares no search code with fewhops, and is the baseline of the benchmarks.

use fewhops_core::Graph;
use rand::{Rng, RngExt};

/// A graph with T1, T2 and T3.
pub struct Literal {
    edges: Vec<(usize, usize)>,
    neighbours: Vec<Vec<usize>>,
    t1: Vec<Vec<i32>>,
    t2: Vec<Vec<i32>>,
    t3: Vec<Vec<i32>>,
}

/// Replaces ab and cd, the edges at two indices, by ac and bd.
#[derive(Debug, Clone, Copy)]
pub struct Move {
    indices: [usize; 2],
    nodes: [usize; 4],
}

impl Literal {
    /// Builds the tables in O(nd³).
    pub fn new(graph: &Graph) -> Self {
        let order = graph.order();
        let edges: Vec<_> = graph
            .edges()
            .map(|(u, v)| (u as usize, v as usize))
            .collect();
        let [t1, t2, t3] = [(); 3].map(|()| vec![vec![0; order]; order]);
        let neighbours = (0..order as u32)
            .map(|node| {
                graph
                    .neighbours(node)
                    .iter()
                    .map(|&next| next as usize)
                    .collect()
            })
            .collect();
        let mut literal = Self {
            edges,
            neighbours,
            t1,
            t2,
            t3,
        };
        for i in 0..order {
            for &j in &literal.neighbours[i] {
                literal.t1[i][j] = 1;
                for &k in literal.neighbours[j].iter().filter(|&&k| k != i) {
                    literal.t2[i][k] += 1;
                    for &l in literal.neighbours[k].iter().filter(|&&l| l != i && l != j) {
                        literal.t3[i][l] += 1;
                    }
                }
            }
        }
        literal
    }

    /// The current graph.
    pub fn graph(&self) -> Graph {
        let edges: Vec<_> = self
            .edges
            .iter()
            .map(|&(u, v)| (u as u32, v as u32))
            .collect();
        Graph::from_edges(self.neighbours.len(), &edges).expect("a swap keeps the graph simple")
    }

    /// A uniformly random valid swap.
    pub fn propose(&self, rng: &mut impl Rng) -> Move {
        loop {
            let indices = [(); 2].map(|()| rng.random_range(0..self.edges.len()));
            let [(a, b), (c, d)] = indices.map(|index| self.edges[index]);
            let (c, d) = if rng.random() { (c, d) } else { (d, c) };
            if a != c && b != d && self.t1[a][c] == 0 && self.t1[b][d] == 0 {
                return Move {
                    indices,
                    nodes: [a, b, c, d],
                };
            }
        }
    }

    /// The change of 3△ + 2□.
    pub fn delta(
        &self,
        Move {
            nodes: [a, b, c, d],
            ..
        }: Move,
    ) -> i32 {
        let Self { t1, t2, t3, .. } = self;
        let triangles = -t2[a][b] - t2[c][d] + t2[a][c] + t2[b][d] - 2 * (t1[a][d] + t1[b][c]);
        let squares = -t3[a][b] - t3[c][d] + t3[a][c] + t3[b][d]
            - 2 * (t2[a][d] + t2[b][c] - t1[a][d] * t1[b][c]);
        3 * triangles + 2 * squares
    }

    /// Removes two edges and adds two, each in O(d²).
    pub fn apply(
        &mut self,
        Move {
            indices,
            nodes: [a, b, c, d],
        }: Move,
    ) {
        for (u, v) in [(a, b), (c, d)] {
            self.neighbours[u].retain(|&next| next != v);
            self.neighbours[v].retain(|&next| next != u);
            self.count_paths_through(u, v, -1);
        }
        for (index, (u, v)) in indices.into_iter().zip([(a, c), (b, d)]) {
            self.count_paths_through(u, v, 1);
            self.neighbours[u].push(v);
            self.neighbours[v].push(u);
            self.edges[index] = (u, v);
        }
    }

    /// The edge uv must be absent from the neighbour lists.
    fn count_paths_through(&mut self, u: usize, v: usize, by: i32) {
        let add = |table: &mut Vec<Vec<i32>>, s: usize, t: usize| {
            table[s][t] += by;
            table[t][s] += by;
        };
        add(&mut self.t1, u, v);
        for (near, far) in [(u, v), (v, u)] {
            for &x in &self.neighbours[far] {
                add(&mut self.t2, near, x);
                self.neighbours[x]
                    .iter()
                    .filter(|&&y| y != near && y != far)
                    .for_each(|&y| add(&mut self.t3, near, y));
            }
        }
        for &x in &self.neighbours[u] {
            self.neighbours[v]
                .iter()
                .filter(|&&y| y != x)
                .for_each(|&y| add(&mut self.t3, x, y));
        }
    }

    /// Evaluates the `k`th neighbour of simulated annealing, counted from 1.
    pub fn anneal(&mut self, k: u64, rng: &mut impl Rng) {
        let candidate = self.propose(rng);
        let (delta, temperature) = (
            f64::from(self.delta(candidate)),
            11.0 / (k as f64 + 1.0).ln(),
        );
        if delta <= 0.0 || rng.random::<f64>() < (-delta / temperature).exp() {
            self.apply(candidate);
        }
    }
}

#[cfg(test)]
mod tests {
    use fewhops_core::{Problem, Score};
    use rand::SeedableRng;

    use super::*;

    #[test]
    fn the_baseline_counts_correctly() {
        let mut rng = rand_pcg::Pcg64::seed_from_u64(1);
        let mut literal = Literal::new(&Graph::random(Problem::new(30, 7).unwrap(), 1));
        let cycles = |literal: &Literal| {
            let score = Score::of(&literal.graph());
            (3 * score.triangles + 2 * score.squares) as i32
        };
        for _ in 0..100 {
            let candidate = literal.propose(&mut rng);
            let expected = cycles(&literal) + literal.delta(candidate);
            literal.apply(candidate);
            assert_eq!(cycles(&literal), expected);
        }
        assert_eq!(literal.t3, Literal::new(&literal.graph()).t3);
    }
}
