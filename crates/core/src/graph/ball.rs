//! The nodes near one node, which tell in O(1) where it may get an edge, and in O(d) what that would waste.

use super::neighbours::Neighbours;

// A node at distance 2 is marked with the number of paths to it, up to `SEVERAL`.
const SEVERAL: u16 = 2;
const ADJACENT: u16 = 3;

/// An edge shortens 2d distances to 2 unless it closes cycles. Its *waste* is what these cost in the distance sum:
/// 2 for a square and 3 for a triangle.
pub struct Ball {
    marks: Vec<u16>,
    /// Marks count from here. Raising it empties the ball without touching them.
    outside: u16,
    /// Either 2, or 1, which is enough to keep a graph simple.
    radius: u32,
}

impl Ball {
    pub fn new(order: usize, radius: u32) -> Self {
        Self {
            marks: vec![0; order],
            outside: 0,
            radius,
        }
    }

    pub fn around(graph: &impl Neighbours, centre: u32, radius: u32) -> Self {
        let mut ball = Self::new(graph.order(), radius);
        ball.move_to(graph, centre);
        ball
    }

    pub fn move_to(&mut self, graph: &impl Neighbours, centre: u32) {
        self.outside += ADJACENT;
        if self.outside > u16::MAX - ADJACENT {
            self.marks.fill(0);
            self.outside = 0;
        }
        self.marks[centre as usize] = self.outside + ADJACENT;
        for &next in graph.neighbours(centre) {
            self.extend(graph, next);
        }
    }

    /// Takes in a new neighbour of the centre.
    #[inline]
    pub fn extend(&mut self, graph: &impl Neighbours, neighbour: u32) {
        let (marks, outside) = (&mut self.marks[..], self.outside);
        marks[neighbour as usize] = outside + ADJACENT;
        if self.radius == 2 {
            for &far in graph.neighbours(neighbour) {
                let mark = marks[far as usize].max(outside);
                marks[far as usize] = mark + u16::from(mark < outside + SEVERAL);
            }
        }
    }

    #[inline]
    pub fn contains(&self, node: u32) -> bool {
        self.marks[node as usize] > self.outside
    }

    /// Neither the centre nor one of its neighbours.
    #[inline]
    pub fn is_stranger(&self, node: u32) -> bool {
        self.marks[node as usize] != self.outside + ADJACENT
    }

    /// How many neighbours of `node` it contains.
    #[inline]
    pub fn overlap(&self, graph: &impl Neighbours, node: u32) -> u32 {
        let neighbours = graph.neighbours(node).iter();
        neighbours.map(|&next| u32::from(self.contains(next))).sum()
    }

    /// The waste of a new edge from the centre. A ball of radius 1 sees none.
    pub fn waste_of_new(&self, graph: &impl Neighbours, stranger: u32) -> u32 {
        match self.radius {
            2 => 2 * self.overlap(graph, stranger) + u32::from(self.contains(stranger)),
            _ => 0,
        }
    }

    /// The waste of an edge that the centre has, as if it were new.
    pub fn waste_of_old(&self, graph: &impl Neighbours, neighbour: u32) -> u32 {
        let (mut overlap, mut adjacent) = (0, 0);
        for &node in graph.neighbours(neighbour) {
            overlap += u32::from(self.marks[node as usize] >= self.outside + SEVERAL);
            adjacent += u32::from(!self.is_stranger(node));
        }
        // The centre itself is among both.
        2 * (overlap - 1) + u32::from(adjacent > 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::builder::Builder;
    use crate::{Graph, Problem};

    #[test]
    fn an_edge_has_the_same_waste_before_and_after_it_is_made() {
        let problem = Problem::new(80, 5).unwrap();
        let graph = Graph::random(problem, 1);
        let mut builder = Builder::from_graph(&graph, problem);
        let mut ball = Ball::new(problem.order(), 2);
        let mut total = 0;
        for (u, v) in graph.edges() {
            builder.unlink(u, v);
            ball.move_to(&builder, u);
            let waste = ball.waste_of_new(&builder, v);
            builder.link(u, v);
            ball.extend(&builder, v);
            assert_eq!(ball.waste_of_old(&builder, v), waste);
            total += waste;
        }
        assert!(total > 0);
    }

    #[test]
    fn earlier_centres_leave_no_trace_even_when_the_marks_wrap() {
        let ring = Vec::from_iter((0..11).map(|node| (node, (node + 1) % 11)));
        let graph = Graph::from_edges(11, &ring).unwrap();
        let mut ball = Ball::new(11, 2);
        for centre in graph.nodes().cycle().take(1 << 16) {
            ball.move_to(&graph, centre);
            for node in graph.nodes() {
                let distance = node.abs_diff(centre).min(11 - node.abs_diff(centre));
                assert_eq!(ball.contains(node), distance <= 2);
                assert_eq!(ball.is_stranger(node), distance > 1);
            }
        }
    }
}
