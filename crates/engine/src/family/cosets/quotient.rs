//! A coset graph with the buffers that search it, and the details of its state.

use std::sync::Arc;

use fewhops_core::construct::cosets::{CosetGraph, CosetSearch, Darts, Symmetry};
use fewhops_core::support::halt::{Halt, Halted};
use fewhops_core::support::kernel::Kernel;
use serde::{Deserialize, Serialize};

use crate::family::symmetric::Quotient;
use crate::landscape::random::Generator;
use crate::landscape::state::State;

pub const NAME: &str = "lifts over other groups";

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Details {
    pub symmetry: Arc<Symmetry>,
    /// Without them, a chain draws its own.
    pub darts: Option<Darts>,
}

impl Details {
    pub fn draw(self, degree: usize, rng: &mut Generator) -> CosetGraph {
        match self.darts {
            Some(darts) => CosetGraph::new(&self.symmetry, darts),
            None => CosetGraph::random(&self.symmetry, degree, rng),
        }
    }
}

pub struct Cosets {
    symmetry: Arc<Symmetry>,
    graph: CosetGraph,
    search: CosetSearch,
}

impl Cosets {
    pub fn new(details: Details, degree: usize, rng: &mut Generator) -> Self {
        let symmetry = details.symmetry.clone();
        let graph = details.draw(degree, rng);
        Self {
            symmetry,
            search: CosetSearch::new(&graph, Kernel::best()),
            graph,
        }
    }
}

impl Quotient for Cosets {
    fn order(&self) -> usize {
        self.symmetry.order()
    }

    fn weights(&self) -> (u64, u64) {
        self.graph.weights()
    }

    fn edges(&self) -> f64 {
        self.graph.edges()
    }

    fn mutate(&mut self, rng: &mut Generator) -> bool {
        self.graph.mutate(rng);
        true
    }

    fn undo(&mut self) {
        self.graph.undo();
    }

    fn search(&mut self, halt: &Halt, go_on: impl FnMut(&[u64]) -> bool) -> Result<bool, Halted> {
        self.search.search(&self.graph, halt, go_on)
    }

    fn layers(&self) -> &[u64] {
        self.search.layers()
    }

    fn work(&self) -> u64 {
        self.search.work()
    }

    fn state(&self) -> State {
        State::new(
            NAME,
            Details {
                symmetry: self.symmetry.clone(),
                darts: Some(self.graph.darts()),
            },
        )
    }
}
