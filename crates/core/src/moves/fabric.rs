//! The moves of a fabric: rewirings within its constraints and, where servers are free to move, moves of those.

use rand::{Rng, RngExt};

use super::cabling::{Cabling, DRAWS_PER_MOVE, Edit, GridSymmetry, Mover, Rewiring};
use super::relief::Relief;
use crate::construct::seating::most_edges;
use crate::graph::swap::Swap;
use crate::{Constraints, Graph, Problem, Sizing};

/// Where servers are free, the share of moves that move one.
const SERVER_SHARE: f64 = 0.4;

/// A graph with the moves from it. They follow from the graph alone, however it came about.
pub struct FabricMover {
    cabling: Cabling,
    graph: Graph,
    freedom: Freedom,
}

enum Freedom {
    /// The servers stay, and the constraints tell the moves.
    Constrained(Mover),
    /// A switch may use any number of its ports for edges, but all have at most so many.
    Edges(usize),
}

/// A move that is made, and is still to be kept or taken back.
pub struct Attempt {
    pub graph: Graph,
    edit: Edit,
}

impl FabricMover {
    pub fn within(constraints: &Constraints, graph: &Graph) -> Self {
        let cabling = Cabling::of(constraints, GridSymmetry::None, graph);
        Self {
            graph: cabling.graph(),
            freedom: Freedom::Constrained(Mover::new(&cabling)),
            cabling,
        }
    }

    pub fn sized(sizing: Sizing, graph: &Graph) -> Self {
        let order = graph.order();
        let loosest = Problem::new(order, (sizing.radix() as usize).min(order - 1));
        let constraints = Constraints::regular(loosest.expect("the sizing allows this order"));
        Self {
            freedom: Freedom::Edges(most_edges(sizing, order)),
            ..Self::within(&constraints, graph)
        }
    }

    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// Makes a random move, if it finds one. Given the `loads` at the graph's ports, it favours busy edges.
    pub fn attempt(&mut self, loads: Option<&[f64]>, rng: &mut impl Rng) -> Option<Attempt> {
        (0..DRAWS_PER_MOVE).find_map(|_| self.make(&self.draw(loads, rng)?))
    }

    /// Makes the swap of a busy edge that `relief`, which is of this graph, forecasts to gain the most.
    pub fn attempt_relief(&mut self, relief: &Relief, rng: &mut impl Rng) -> Option<Attempt> {
        let edge = self.graph.edge_at(busy_port(relief.gains(), rng));
        let swap = relief.best_swap(edge, |own| own.is_allowed(&self.cabling))?;
        self.make(&swap.into())
    }

    fn make(&mut self, rewiring: &Rewiring) -> Option<Attempt> {
        Some(Attempt {
            edit: self.cabling.apply(rewiring)?,
            graph: self.cabling.graph(),
        })
    }

    pub fn keep(&mut self, attempt: Attempt) {
        self.graph = attempt.graph;
        if let Freedom::Constrained(mover) = &mut self.freedom {
            mover.follow(&self.cabling, &attempt.edit);
        }
    }

    pub fn take_back(&mut self, attempt: Attempt) {
        self.cabling.undo(&attempt.edit);
    }

    fn draw(&self, loads: Option<&[f64]>, rng: &mut impl Rng) -> Option<Rewiring> {
        let graph = &self.graph;
        let mut port = || match loads {
            Some(loads) => busy_port(loads, rng),
            None => rng.random_range(0..2 * graph.edge_count()),
        };
        let swap = Swap::at_ports(graph, port(), port());
        match &self.freedom {
            // Few swaps of two given edges may be allowed, and only the mover fills free ports.
            Freedom::Constrained(mover) if loads.is_none() || rng.random_ratio(1, 4) => {
                mover.draw(&self.cabling, rng)
            }
            Freedom::Edges(most) if rng.random_bool(SERVER_SHARE) => {
                // The edge's end takes the place of a server, which goes to the port that the edge has left.
                let mut rewiring = Rewiring::adding(swap.a, rng.random_range(graph.nodes()));
                if graph.edge_count() == *most || rng.random() {
                    rewiring.removed.push((swap.a, swap.b));
                }
                Some(rewiring)
            }
            _ => swap.is_allowed(&self.cabling).then(|| swap.into()),
        }
    }
}

/// The busiest of some random ports. Their number is as likely to be near 1 as near 10, or 100, or all.
fn busy_port(loads: &[f64], rng: &mut impl Rng) -> usize {
    let draws = (loads.len() as f64).powf(rng.random()) as usize;
    let ports = (0..draws.max(1)).map(|_| rng.random_range(0..loads.len()));
    let busiest = ports.max_by(|&left, &right| loads[left].total_cmp(&loads[right]));
    busiest.expect("there is a draw")
}
