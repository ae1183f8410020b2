//! A move that rewires thousands of edges at once, on all threads, so that fewer pairs lie beyond distance 2.
//!
//! A swap needs two good edges that happen to fit together. An auction takes a wasteful edge from nearly every
//! node and pairs the ends anew, so each new edge is chosen on its own, and any number of edges can trade ends in a
//! cycle. Costs are taken on the graph as it was. No node changes twice, so few changes bear on each other.

mod cover;
mod lots;
mod noise;
mod slots;
#[cfg(test)]
mod tests;
mod wishes;

use cover::Cover;
use lots::Lot;
use noise::Noise;
use slots::{End, Slots};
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
        let sales = self.bid(temperature, salt, halt)?;
        self.settle(&sales, halt).map(|()| sales.len())
    }

    /// The lots whose heads change hands, each with its new tail.
    fn bid(&mut self, temperature: f64, salt: u64, halt: &Halt) -> Result<Vec<(Lot, End)>, Halted> {
        if self.is_stale {
            self.survey(halt)?;
        }
        let noise = Noise::new(temperature, salt);
        let lots = lots::choose(&self.slots, &self.cover, &noise);
        let wishes =
            Market::new(&self.slots, &self.cover, &noise, &lots).wishes(self.kernel, halt)?;
        let winners = bidding::assign(&wishes).into_iter().enumerate();
        let sold = winners.filter(|&(lot, winner)| lot != winner as usize);
        Ok(Vec::from_iter(sold.map(|(lot, winner)| {
            (lots[lot], lots[winner as usize].tail)
        })))
    }

    fn settle(&mut self, sales: &[(Lot, End)], halt: &Halt) -> Result<(), Halted> {
        for &(lot, tail) in sales {
            self.slots.link(tail, lot.head);
        }
        self.survey(halt).inspect_err(|_| {
            for (lot, _) in sales {
                self.slots.link(lot.tail, lot.head);
            }
        })
    }

    fn survey(&mut self, halt: &Halt) -> Result<(), Halted> {
        self.is_stale = true;
        self.beyond_two = self.cover.survey(&self.slots, self.kernel, halt)?;
        self.is_stale = false;
        Ok(())
    }
}
