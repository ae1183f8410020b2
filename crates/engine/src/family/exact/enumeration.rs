//! A round trip through all swaps, by which a descent on the exact objective knows that it is done.

use fewhops_core::Graph;
use fewhops_core::graph::swap::Swap;
use serde::{Deserialize, Serialize};

use crate::landscape::random::{self, Generator};

/// A prime above any number of ports, so its multiples meet every pair of ports, in a scattered order.
const STRIDE: u64 = 2_654_435_761;

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Enumeration {
    cursor: u64,
    tried_in_vain: u64,
}

impl Enumeration {
    /// The next pair of `ports` ports.
    pub fn next_ports(&mut self, ports: u64) -> [usize; 2] {
        self.cursor = (self.cursor + STRIDE) % ports.pow(2);
        self.tried_in_vain += 1;
        [self.cursor / ports, self.cursor % ports].map(|port| port as usize)
    }

    /// The next swap, which may not be valid.
    pub fn next(&mut self, graph: &Graph) -> Swap {
        loop {
            let [first, second] = self.next_ports(2 * graph.edge_count() as u64);
            let swap = Swap::at_ports(graph, first, second);
            if swap.starts_at_lowest() {
                return swap;
            }
        }
    }

    /// After an improvement, every swap deserves another look.
    pub fn restart(&mut self) {
        self.tried_in_vain = 0;
    }

    pub fn is_done(&self, graph: &Graph) -> bool {
        self.has_met_all(2 * graph.edge_count() as u64)
    }

    pub fn has_met_all(&self, ports: u64) -> bool {
        self.tried_in_vain >= ports.pow(2)
    }
}

/// How far the energy may rise. A descent takes strict improvements only.
pub fn slack(enumeration: Option<Enumeration>, temperature: f64, rng: &mut Generator) -> f64 {
    if enumeration.is_some() {
        -1e-3
    } else {
        random::slack(temperature, rng)
    }
}
