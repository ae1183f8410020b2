//! What an algorithm needs to know of a graph, whether that is finished or under construction.

use std::ops::Range;

pub trait Neighbours {
    fn order(&self) -> usize;

    fn neighbours(&self, node: u32) -> &[u32];

    fn nodes(&self) -> Range<u32> {
        0..self.order() as u32
    }
}
