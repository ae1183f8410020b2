//! A round trip through all switches, by which a descent on the exact objective knows that it is done.

use fewhops_core::Graph;
use fewhops_core::switch::Switch;
use serde::{Deserialize, Serialize};

use crate::random::{self, Generator};

/// A prime above any number of ports, so its multiples meet every pair of ports, in a scattered order.
const STRIDE: u64 = 2_654_435_761;

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Enumeration {
    cursor: u64,
    tried_in_vain: u64,
}

impl Enumeration {
    fn length(graph: &Graph) -> u64 {
        (2 * graph.edge_count() as u64).pow(2)
    }

    /// The next switch, which may not be valid.
    pub fn next(&mut self, graph: &Graph) -> Switch {
        let ports = 2 * graph.edge_count() as u64;
        loop {
            self.cursor = (self.cursor + STRIDE) % Self::length(graph);
            self.tried_in_vain += 1;
            let switch = Switch::at_ports(
                graph,
                (self.cursor / ports) as usize,
                (self.cursor % ports) as usize,
            );
            // A switch has four spellings; take the one that starts with its lowest node.
            if switch.a <= switch.b.min(switch.c).min(switch.e) {
                return switch;
            }
        }
    }

    /// After an improvement, every switch deserves another look.
    pub fn restart(&mut self) {
        self.tried_in_vain = 0;
    }

    pub fn is_done(&self, graph: &Graph) -> bool {
        self.tried_in_vain >= Self::length(graph)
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
