//! The nodes near one node, which tell what an edge from it would waste.

use crate::graph::builder::Builder;

// A node at distance 2 is marked with the number of paths to it, up to `SEVERAL`.
const SEVERAL: u8 = 2;
const ADJACENT: u8 = 3;

/// An edge shortens 2d distances to 2 unless it closes cycles. Its *waste* is what these cost in the distance sum:
/// 2 for a square and 3 for a triangle.
pub struct Ball {
    marks: Vec<u8>,
    /// Whether the radius is 2. Otherwise it is 1, which is enough to keep the graph simple.
    wide: bool,
}

impl Ball {
    pub fn new(order: usize, wide: bool) -> Self {
        Self {
            marks: vec![0; order],
            wide,
        }
    }

    /// The ball must be clear.
    pub fn mark(&mut self, builder: &Builder, centre: u32) {
        self.marks[centre as usize] = ADJACENT;
        for &next in builder.neighbours(centre) {
            self.extend(builder, next);
        }
    }

    /// Takes in a new neighbour of the centre.
    pub fn extend(&mut self, builder: &Builder, neighbour: u32) {
        let marks = &mut self.marks[..];
        marks[neighbour as usize] = ADJACENT;
        if self.wide {
            for &far in builder.neighbours(neighbour) {
                marks[far as usize] += u8::from(marks[far as usize] < SEVERAL);
            }
        }
    }

    /// No edge may have gone since the ball was marked.
    pub fn clear(&mut self, builder: &Builder, centre: u32) {
        let marks = &mut self.marks[..];
        marks[centre as usize] = 0;
        for &next in builder.neighbours(centre) {
            marks[next as usize] = 0;
            if self.wide {
                for &far in builder.neighbours(next) {
                    marks[far as usize] = 0;
                }
            }
        }
    }

    /// Neither the centre nor one of its neighbours.
    pub fn is_stranger(&self, node: u32) -> bool {
        self.marks[node as usize] != ADJACENT
    }

    /// Of a new edge from the centre.
    pub fn waste_of_new(&self, builder: &Builder, stranger: u32) -> u32 {
        if !self.wide {
            return 0;
        }
        let is_near = |&node: &u32| u32::from(self.marks[node as usize] > 0);
        2 * builder
            .neighbours(stranger)
            .iter()
            .map(is_near)
            .sum::<u32>()
            + is_near(&stranger)
    }

    /// Of an edge that the centre has, as if it were new.
    pub fn waste_of_old(&self, builder: &Builder, neighbour: u32) -> u32 {
        let (mut overlap, mut adjacent) = (0, 0);
        for &node in builder.neighbours(neighbour) {
            overlap += u32::from(self.marks[node as usize] >= SEVERAL);
            adjacent += u32::from(self.marks[node as usize] == ADJACENT);
        }
        // The centre itself is among both.
        2 * (overlap - 1) + u32::from(adjacent > 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Graph, Problem};

    #[test]
    fn an_edge_has_the_same_waste_before_and_after_it_is_made() {
        let problem = Problem::new(80, 5).unwrap();
        let graph = Graph::random(problem, 1);
        let mut builder = Builder::from_graph(&graph, problem);
        let mut ball = Ball::new(problem.order(), true);
        let mut total = 0;
        for (u, v) in graph.edges() {
            builder.unlink(u, v);
            ball.mark(&builder, u);
            let waste = ball.waste_of_new(&builder, v);
            builder.link(u, v);
            ball.extend(&builder, v);
            assert_eq!(ball.waste_of_old(&builder, v), waste);
            ball.clear(&builder, u);
            assert!(ball.marks.iter().all(|&mark| mark == 0));
            total += waste;
        }
        assert!(total > 0);
    }
}
