//! Nodes in disjoint parts that can be joined (union-find).

pub struct Partition {
    parents: Vec<u32>,
    sizes: Vec<u32>,
    count: usize,
}

impl Partition {
    /// The components of a graph.
    pub fn of(order: usize, edges: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let mut parts = Self {
            parents: (0..order as u32).collect(),
            sizes: vec![1; order],
            count: order,
        };
        for (u, v) in edges {
            parts.join(u, v);
        }
        parts
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// The node that stands for the part of `node`.
    pub fn find(&mut self, mut node: u32) -> u32 {
        while self.parents[node as usize] != node {
            let grandparent = self.parents[self.parents[node as usize] as usize];
            self.parents[node as usize] = grandparent;
            node = grandparent;
        }
        node
    }

    /// Returns whether they were apart.
    pub fn join(&mut self, u: u32, v: u32) -> bool {
        let mut roots = [self.find(u), self.find(v)];
        if roots[0] == roots[1] {
            return false;
        }
        roots.sort_by_key(|&root| self.sizes[root as usize]);
        let [small, large] = roots;
        self.parents[small as usize] = large;
        self.sizes[large as usize] += self.sizes[small as usize];
        self.count -= 1;
        true
    }

    /// A node of the largest part.
    pub fn largest(&self) -> u32 {
        let nodes = (0..self.sizes.len() as u32).rev();
        nodes
            .max_by_key(|&node| self.sizes[node as usize])
            .unwrap_or(0)
    }

    /// In ascending order.
    pub fn outside_largest(&mut self) -> Vec<u32> {
        let largest = self.largest();
        (0..self.sizes.len() as u32)
            .filter(|&node| self.find(node) != largest)
            .collect()
    }
}
