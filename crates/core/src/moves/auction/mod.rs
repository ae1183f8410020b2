//! A move that rewires thousands of edges at once, on all threads, so that fewer pairs lie beyond distance 2.
//!
//! A swap needs two good edges that happen to fit together. An auction takes a wasteful edge from nearly every
//! node and reassignments the ends out anew, so each new edge is chosen on its own, and cycles of any length close the reassignment.
//! Costs are taken on the graph as it was. No node changes twice, so few changes bear on each other.

mod cover;
mod lots;
mod noise;
mod slots;
#[cfg(test)]
mod tests;
mod wishes;

use cover::Cover;
use noise::Noise;
use slots::Slots;
use wishes::Market;

use crate::Graph;
use crate::moves::bidding;
use crate::support::halt::{Halt, Halted};
use crate::support::kernel::Kernel;

/// Nodes are counted in 16 bits, and paths in 8.
pub const MAX_ORDER: usize = 1 << u16::BITS;
pub const MAX_DEGREE: usize = 250;

/// A graph on which auctions are held. They use the current rayon pool, whose size changes no result.
#[derive(Debug)]
pub struct Auctions {
    kernel: Kernel,
    slots: Slots,
    cover: Cover,
    /// Whether a halt has left `cover` half done.
    is_stale: bool,
    beyond_two: u64,
}

impl Auctions {
    pub fn new(graph: &Graph, kernel: Kernel, halt: &Halt) -> Result<Self, Halted> {
        assert!(graph.order() <= MAX_ORDER && (1..=MAX_DEGREE).contains(&graph.max_degree()));
        let slots = Slots::new(graph);
        let mut cover = Cover::new(&slots);
        Ok(Self {
            kernel,
            beyond_two: cover.survey(&slots, kernel, halt)?,
            slots,
            cover,
            is_stale: false,
        })
    }

    pub fn graph(&self) -> Graph {
        self.slots.graph()
    }

    pub fn pairs_beyond_two(&self) -> u64 {
        self.beyond_two
    }

    /// Holds one auction, and returns how many edges it replaced. The temperature is in pairs.
    pub fn hold(&mut self, temperature: f64, salt: u64, halt: &Halt) -> Result<usize, Halted> {
        if self.is_stale {
            self.survey(halt)?;
        }
        let noise = Noise::new(temperature, salt);
        let lots = lots::choose(&self.slots, &self.cover, &noise);
        let wishes =
            Market::new(&self.slots, &self.cover, &noise, &lots).wishes(self.kernel, halt)?;
        let tails = bidding::assign(&wishes);
        let reassignments = || {
            (lots.iter().zip(&tails).enumerate())
                .filter(|&(own, (_, &tail))| own != tail as usize)
                .map(|(_, reassignment)| reassignment)
        };
        reassignments()
            .for_each(|(lot, &tail)| self.slots.link(lots[tail as usize].tail, lot.head));
        if let Err(halted) = self.survey(halt) {
            reassignments().for_each(|(lot, _)| self.slots.link(lot.tail, lot.head));
            return Err(halted);
        }
        Ok(reassignments().count())
    }

    fn survey(&mut self, halt: &Halt) -> Result<(), Halted> {
        self.is_stale = true;
        self.beyond_two = self.cover.survey(&self.slots, self.kernel, halt)?;
        self.is_stale = false;
        Ok(())
    }
}
