//! The auction of a sparse graph: some wasteful edges are cut, and their ends are paired anew to close few cycles.
//!
//! The waste of a new edge misses the cycles through two cut edges. So only a few are cut, and a search has to confirm
//! the result.

use rand::{Rng, RngExt};

use crate::graph::builder::Builder;
use crate::moves::bidding::{UNIT, WISHES, Wish, assign};
use crate::problem::constraints::Adjacency;
use crate::score::walks::{LANES, WalkCounter};
use crate::score::waste::{cycle_wastes, spread};
use crate::support::halt::{Halt, Halted};
use crate::{Graph, Problem};

/// In a smaller graph, even the fewest lots bear too much on each other.
const LEAST_EDGES: usize = 700;
/// In a larger one, the search that confirms a reassignment takes a second.
const MOST_NODES: usize = 1 << 16;
/// Each lot, an edge that is cut, is the most wasteful of so many random edges.
const DRAWS_PER_LOT: usize = 24;
/// The standard deviation of the wastes of edges, in the units of the bidding and in those that are remembered.
const BIDDING_SPREAD: f32 = 8.0 * UNIT as f32;
const KNOWN_SPREAD: f32 = 24.0;
/// An edge whose waste is not known yet is drawn first.
const UNKNOWN: i8 = i8::MAX;

#[derive(Debug)]
pub struct Reassigner {
    problem: Problem,
    walks: WalkCounter,
    spread: f32,
    /// Per port, the waste of its edge above the average when it was last a lot.
    known: Vec<i8>,
}

/// An edge, with its waste above the average in standard deviations.
#[derive(Debug, Clone, Copy)]
struct Offer {
    tail: u32,
    head: u32,
    waste: f32,
}

/// Each head's edge before and after. No two edges share a node.
#[derive(Debug)]
pub struct Reassignment {
    old: Vec<Offer>,
    new: Vec<Offer>,
}

impl Reassigner {
    /// Whether the graph is large enough, and sparse enough that short cycles tell its distances.
    pub fn suits(problem: Problem) -> bool {
        let (order, degree) = (problem.order(), problem.degree());
        degree >= 3
            && problem.edges() >= LEAST_EDGES
            && (degree.pow(2)..=MOST_NODES).contains(&order)
    }

    /// Its buffers, and the copy of the graph that a reassignment cuts.
    pub fn memory(problem: Problem) -> u64 {
        (problem.order() * (WalkCounter::BYTES_PER_NODE + 48 + 6 * problem.degree())) as u64
    }

    /// Goes on from what an earlier reassigner [knew](Self::known) of the same graph, if anything.
    pub fn new(problem: Problem, mut known: Vec<i8>) -> Self {
        let weights = cycle_wastes(problem, None);
        known.resize(2 * problem.edges(), UNKNOWN);
        Self {
            problem,
            spread: spread(problem, &weights),
            walks: WalkCounter::new(weights),
            known,
        }
    }

    pub fn known(&self) -> &[i8] {
        &self.known
    }

    /// The standard deviation of what an edge adds to the distance sum.
    pub fn spread(&self) -> f64 {
        f64::from(self.spread) / 2.0
    }

    /// More edges give each a wider choice, and make its waste less accurate. The root of their number did best.
    fn lot_count(&self) -> usize {
        let wanted = (self.problem.edges() as f64).sqrt();
        LANES * (wanted / LANES as f64).round().max(1.0) as usize
    }

    /// About the nanoseconds of a draw.
    pub fn work(&self) -> u64 {
        let (order, degree) = (self.problem.order(), self.problem.degree());
        let layers = self.lot_count() / LANES * self.walks.weights().len();
        (order * (30 + layers * (degree + 6) / 2)) as u64
    }

    pub fn draw(
        &mut self,
        graph: &Graph,
        rng: &mut impl Rng,
        halt: &Halt,
    ) -> Result<Reassignment, Halted> {
        let (tails, heads): (Vec<u32>, Vec<u32>) = self.choose(graph, rng).into_iter().unzip();
        let mut cut = Builder::from_graph(graph, self.problem);
        (tails.iter().zip(&heads)).for_each(|(&tail, &head)| cut.unlink(tail, head));
        let mut wishes = Vec::new();
        for batch in tails.chunks(LANES) {
            let wastes = self.walks.wastes_from(&cut, batch, halt)?;
            for (lane, &tail) in batch.iter().enumerate() {
                let waste = |&head: &u32| wastes[head as usize].0[lane] / self.spread;
                let wastes: Vec<f32> = heads.iter().map(waste).collect();
                let is_allowed = |lot: usize| cut.may_add(tail, heads[lot]);
                wishes.push(cheapest(&wastes, wishes.len(), is_allowed));
            }
        }
        let edge = |tail: usize, head: usize| {
            let wish = wishes[tail].iter().find(|wish| wish.lot as usize == head);
            Offer {
                tail: tails[tail],
                head: heads[head],
                waste: wish.expect("a tail gets a wish").cost as f32 / BIDDING_SPREAD,
            }
        };
        let winners = assign(&wishes).into_iter().enumerate();
        let (old, new) = winners
            .map(|(head, tail)| (edge(head, head), edge(tail as usize, head)))
            .unzip();
        Ok(Reassignment { old, new })
    }

    /// Wasteful edges, no two at one node.
    fn choose(&self, graph: &Graph, rng: &mut impl Rng) -> Vec<(u32, u32)> {
        let ports = 2 * graph.edge_count() as u32;
        let (mut edges, mut is_taken) = (Vec::new(), vec![false; graph.order()]);
        for _ in 0..4 * self.lot_count() {
            let draws = (0..DRAWS_PER_LOT).map(|_| rng.random_range(0..ports) as usize);
            let port = draws.max_by_key(|&port| self.known[port]);
            let (tail, head) = graph.edge_at(port.expect("there are draws"));
            if !is_taken[tail as usize] && !is_taken[head as usize] {
                (is_taken[tail as usize], is_taken[head as usize]) = (true, true);
                edges.push((tail, head));
            }
            if edges.len() == self.lot_count() {
                break;
            }
        }
        edges
    }

    /// Remembers the wastes of the edges that `graph` has after the reassignment was made, or not.
    pub fn note(&mut self, graph: &Graph, reassignment: &Reassignment, is_made: bool) {
        let Reassignment { old, new } = reassignment;
        for &Offer { tail, head, waste } in if is_made { new } else { old } {
            for port in [graph.port(tail, head), graph.port(head, tail)] {
                self.known[port] = (KNOWN_SPREAD * waste).round() as i8;
            }
        }
    }
}

/// The tail's own lot, and then the cheapest others that are allowed.
fn cheapest(wastes: &[f32], own: usize, is_allowed: impl Fn(usize) -> bool) -> [Wish; WISHES] {
    let mean = wastes.iter().sum::<f32>() / wastes.len() as f32;
    let wish = |lot: usize| Wish {
        cost: ((wastes[lot] - mean).clamp(-1e3, 1e3) * BIDDING_SPREAD) as i32,
        lot: lot as u32,
    };
    let mut wishes = [Wish::NONE; WISHES];
    wishes[0] = wish(own);
    for lot in (0..wastes.len()).filter(|&lot| lot != own) {
        if wish(lot) < wishes[WISHES - 1] && is_allowed(lot) {
            wishes[WISHES - 1] = wish(lot);
            wishes[1..].sort_unstable();
        }
    }
    wishes
}

impl Reassignment {
    pub fn changes_nothing(&self) -> bool {
        (self.old.iter().zip(&self.new)).all(|(old, new)| old.tail == new.tail)
    }

    /// Rewires in place, so that undoing it restores the adjacency order too.
    pub fn apply(&self, graph: &mut Graph) {
        rewire(graph, &self.old, &self.new);
    }

    pub fn undo(&self, graph: &mut Graph) {
        rewire(graph, &self.new, &self.old);
    }
}

fn rewire(graph: &mut Graph, from: &[Offer], to: &[Offer]) {
    for (from, to) in from.iter().zip(to) {
        graph.redirect(from.head, from.tail, to.tail);
    }
    let by_tail = |edges: &[Offer]| {
        let mut edges = edges.to_vec();
        edges.sort_unstable_by_key(|edge| edge.tail);
        edges
    };
    for (from, to) in by_tail(from).into_iter().zip(by_tail(to)) {
        graph.redirect(from.tail, from.head, to.head);
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use rand::SeedableRng;
    use rand_pcg::Pcg64;

    use super::*;
    use crate::Score;
    use crate::testing::config;

    proptest! {
        #![proptest_config(config(30))]

        #[test]
        fn a_reassignment_keeps_the_graph_simple_and_can_be_undone(order in 20..200usize, degree in 3..9usize, seed: u64) {
            let problem = Problem::new(order, degree).unwrap();
            let (mut graph, mut rng) = (Graph::random(problem, seed), Pcg64::seed_from_u64(seed));
            let mut reassigner = Reassigner::new(problem, Vec::new());
            for _ in 0..5 {
                let before = graph.clone();
                let reassignment = reassigner.draw(&graph, &mut rng, &Halt::default()).unwrap();
                reassignment.apply(&mut graph);
                prop_assert_eq!(reassignment.changes_nothing(), graph == before);
                let edges: Vec<_> = graph.edges().collect();
                prop_assert_eq!(Graph::from_edges(order, &edges), Ok(graph.sorted()));
                let mut undone = graph.clone();
                reassignment.undo(&mut undone);
                prop_assert_eq!(undone, before);
                reassigner.note(&graph, &reassignment, true);
            }
        }
    }

    #[test]
    fn the_wastes_of_the_first_reassignments_foretell_their_gain() {
        for (order, degree) in [(1000, 6), (1500, 3)] {
            let problem = Problem::new(order, degree).unwrap();
            let (mut graph, mut rng) = (Graph::random(problem, 1), Pcg64::seed_from_u64(1));
            let mut reassigner = Reassigner::new(problem, Vec::new());
            let sum = |graph: &Graph| Score::of(graph).aspl.unwrap() * problem.pairs() as f64;
            let total = |lots: &[Offer]| lots.iter().map(|lot| f64::from(lot.waste)).sum::<f64>();
            let (before, mut foretold) = (sum(&graph), 0.0);
            for _ in 0..20 {
                let reassignment = reassigner.draw(&graph, &mut rng, &Halt::default()).unwrap();
                foretold +=
                    (total(&reassignment.old) - total(&reassignment.new)) * reassigner.spread();
                reassignment.apply(&mut graph);
                reassigner.note(&graph, &reassignment, true);
            }
            let ratio = (before - sum(&graph)) / foretold;
            assert!((0.5..1.5).contains(&ratio), "{problem:?}: {ratio}");
        }
    }
}
