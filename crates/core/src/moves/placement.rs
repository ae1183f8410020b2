//! Chooses which node of a graph stands in which place. That changes no distance, but what the cables cost and whether
//! they meet the constraints.

use std::sync::Arc;

use rand::seq::IndexedRandom;
use rand::{Rng, RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::problem::constraints::Terms;
use crate::problem::prices::Money;
use crate::support::halt::{Halt, Halted};
use crate::{Constraints, Graph};

/// A missing kept edge pushes two others out, and an edge that is too long only itself.
const FLAWS_PER_KEPT_EDGE: i64 = 2;
/// The first and the last temperature, as shares of what a random exchange typically changes.
const COOLING: [f64; 2] = [0.2, 0.02];
/// So many exchanges show what is typical.
const TYPICAL_OF: usize = 200;

/// What an exchange of two nodes is judged by.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    /// Few edges that a repair has to change.
    Flaws,
    /// A low cost, with no more flaws than there are.
    Cost,
}

/// A graph whose nodes can trade places. The constraints must have no start graph.
#[derive(Debug, Clone)]
pub struct Placement {
    constraints: Constraints,
    graph: Arc<Graph>,
    /// By node, and the inverse.
    places: Vec<u32>,
    nodes: Vec<u32>,
    /// The places that have kept edges.
    anchors: Vec<u32>,
    /// By place. Only nodes in places with equally many trade them.
    servers: Option<Vec<u32>>,
    flaws: i64,
    cost: Money,
}

impl Placement {
    /// Without `places`, each node stands in that of its own number.
    pub fn new(constraints: &Constraints, graph: Arc<Graph>, places: Option<Vec<u32>>) -> Self {
        let terms = constraints.terms();
        let places = places.unwrap_or_else(|| graph.nodes().collect());
        let mut nodes = vec![0; places.len()];
        (graph.nodes()).for_each(|node| nodes[places[node as usize] as usize] = node);
        let kept = |place| (terms.kept.as_ref()).map_or(0, |kept| kept.neighbours(place).len());
        let mut flaws =
            FLAWS_PER_KEPT_EDGE * terms.kept.as_ref().map_or(0, Graph::edge_count) as i64;
        let mut cost = terms.price_of_kept_spares();
        for node in graph.nodes() {
            let place = places[node as usize];
            flaws += excess_links(terms, graph.neighbours(node).len(), place);
            for &other in graph.neighbours(node).iter().filter(|&&other| other < node) {
                flaws += flaws_of_edge(terms, place, places[other as usize]);
                cost += terms.price(place, places[other as usize]);
            }
        }
        Self {
            anchors: terms.nodes().filter(|&place| kept(place) > 0).collect(),
            constraints: constraints.clone(),
            servers: None,
            graph,
            places,
            nodes,
            flaws,
            cost,
        }
    }

    /// Makes it keep the hops between these servers, by place, as well.
    pub fn keeping(self, servers: Option<&[u32]>) -> Self {
        let servers = servers.map(<[u32]>::to_vec);
        Self { servers, ..self }
    }

    pub fn constraints(&self) -> &Constraints {
        &self.constraints
    }

    /// The graph as it was given.
    pub fn unplaced(&self) -> &Arc<Graph> {
        &self.graph
    }

    /// By node.
    pub fn places(&self) -> &[u32] {
        &self.places
    }

    pub fn cost(&self) -> Money {
        self.cost
    }

    /// With each node under the number of its place.
    pub fn graph(&self) -> Graph {
        let mut placed = Graph::with_capacity(2 * self.graph.edge_count());
        for &node in &self.nodes {
            let neighbours = self.graph.neighbours(node).iter();
            placed.push_node(neighbours.map(|&other| self.places[other as usize]));
        }
        placed.sorted()
    }

    /// About the nanoseconds of a [`step`](Self::step).
    pub fn step_work(constraints: &Constraints) -> u64 {
        let types = constraints
            .prices()
            .map_or(0, |prices| prices.types().len());
        let per_link = 14 + 3 * types + 8 * usize::from(constraints.restricts());
        (60 + constraints.problem().degree() * per_link) as u64
    }

    /// Tries an exchange, and makes it if that adds at most `slack`. Returns whether the figure has changed.
    #[inline]
    pub fn step(&mut self, aim: Aim, slack: f64, rng: &mut impl Rng) -> bool {
        let pair = self.draw(rng);
        let [here, there] = pair.map(|node| self.places[node as usize] as usize);
        if (self.servers.as_ref()).is_some_and(|servers| servers[here] != servers[there]) {
            return false;
        }
        let flaws = self.change_in_flaws(pair);
        if flaws as f64 > if aim == Aim::Flaws { slack } else { 0.0 } {
            return false;
        }
        let cost = self.change_in_cost(pair);
        if aim == Aim::Cost && cost.amount() > slack {
            return false;
        }
        let [left, right] = pair.map(|node| node as usize);
        self.places.swap(left, right);
        self.nodes.swap(here, there);
        self.flaws += flaws;
        self.cost += cost;
        match aim {
            Aim::Flaws => flaws != 0,
            Aim::Cost => cost != Money::ZERO,
        }
    }

    /// The first and the last temperature of an annealing.
    pub fn temperatures(&self, aim: Aim) -> [f64; 2] {
        let rng = &mut Pcg64::seed_from_u64(0);
        let change = |_| match (aim, self.draw(rng)) {
            (Aim::Flaws, pair) => self.change_in_flaws(pair).abs() as f64,
            (Aim::Cost, pair) => self.change_in_cost(pair).amount().abs(),
        };
        let changes = Vec::from_iter((0..TYPICAL_OF).map(change).filter(|&change| change > 0.0));
        let typical = changes.iter().sum::<f64>() / changes.len().max(1) as f64;
        COOLING.map(|share| share * typical)
    }

    /// Takes about `steps` steps, or fewer if no flaw is left to mend. It ends no worse than it began.
    pub fn anneal(
        &mut self,
        aim: Aim,
        steps: u64,
        rng: &mut impl Rng,
        halt: &Halt,
    ) -> Result<(), Halted> {
        let before = self.clone();
        let [hot, cold] = self.temperatures(aim);
        let cooling = cold / hot.max(f64::MIN_POSITIVE);
        for step in 0..steps {
            if aim == Aim::Flaws && self.flaws == 0 {
                break;
            }
            halt.check()?;
            let temperature = hot * cooling.powf(step as f64 / steps as f64);
            self.step(aim, -temperature * (1.0 - rng.random::<f64>()).ln(), rng);
        }
        if (before.flaws, before.cost) < (self.flaws, self.cost) {
            *self = before;
        }
        Ok(())
    }

    /// Two nodes. Mostly the first would then stand near one of its neighbours, or at a kept edge with it.
    #[inline]
    fn draw(&self, rng: &mut impl Rng) -> [u32; 2] {
        let kept = (self.constraints.kept()).filter(|_| self.flaws > 0 && rng.random());
        let anchor = kept.and_then(|_| self.anchors.choose(rng).copied());
        let place = anchor.unwrap_or_else(|| rng.random_range(self.graph.nodes()));
        let resident = self.nodes[place as usize];
        let neighbour = self.graph.neighbours(resident).choose(rng).copied();
        let node = neighbour.filter(|_| rng.random_ratio(3, 4));
        let partner = (kept.filter(|_| node.is_some()))
            .and_then(|kept| kept.neighbours(place).choose(rng).copied());
        let target = partner.unwrap_or_else(|| match self.constraints.vicinity() {
            Some(vicinity) => vicinity.draw(place, rng),
            None => rng.random_range(self.graph.nodes()),
        });
        [node.unwrap_or(resident), self.nodes[target as usize]]
    }

    /// For each edge that an exchange moves: the place that one end leaves, the one that it takes, and that of the other end.
    #[inline(always)]
    fn for_moved_edges(&self, [left, right]: [u32; 2], mut visit: impl FnMut(u32, u32, u32)) {
        for (node, other) in [(left, right), (right, left)] {
            let [from, to] = [node, other].map(|node| self.places[node as usize]);
            for &far in self.graph.neighbours(node) {
                if far != other {
                    visit(from, to, self.places[far as usize]);
                }
            }
        }
    }

    #[inline]
    fn change_in_flaws(&self, pair: [u32; 2]) -> i64 {
        if !self.constraints.restricts() {
            return 0;
        }
        let terms = self.constraints.terms();
        let [left, right] = pair.map(|node| self.graph.neighbours(node).len());
        let [here, there] = pair.map(|node| self.places[node as usize]);
        let excess =
            |at: u32, other: u32| excess_links(terms, left, at) + excess_links(terms, right, other);
        let mut change = excess(there, here) - excess(here, there);
        if terms.kept.is_some() || self.constraints.limits_lengths() {
            self.for_moved_edges(pair, |from, to, far| {
                change += flaws_of_edge(terms, to, far) - flaws_of_edge(terms, from, far);
            });
        }
        change
    }

    #[inline]
    fn change_in_cost(&self, pair: [u32; 2]) -> Money {
        let terms = self.constraints.terms();
        let mut change = Money::ZERO;
        if let Some(prices) = &terms.prices {
            self.for_moved_edges(pair, |from, to, far| {
                change +=
                    prices.price(terms.length(to, far)) - prices.price(terms.length(from, far));
            });
        }
        change
    }
}

#[inline]
fn excess_links(terms: &Terms, links: usize, place: u32) -> i64 {
    links.saturating_sub(terms.usable_ports(place)) as i64
}

#[inline]
fn flaws_of_edge(terms: &Terms, u: u32, v: u32) -> i64 {
    match terms.is_kept(u, v) {
        true => -FLAWS_PER_KEPT_EDGE,
        false => i64::from(!terms.reaches(u, v)),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::moves::cabling::repair;
    use crate::testing::rooms::planted_room;
    use crate::testing::{config, plain_layers};
    use crate::{Design, Problem};

    proptest! {
        #![proptest_config(config(60))]

        #[test]
        fn placing_keeps_distances_and_its_counts_and_a_repair_meets_the_limits(seed: u64) {
            let design = Design { start: None, retire: vec![], max_changes: None, max_cost: None, ..planted_room(30, seed) };
            let constraints = design.resolve().unwrap().constraints.unwrap();
            let wish = Arc::new(Graph::random(Problem::new(constraints.problem().order(), 2).unwrap(), seed));
            let (mut rng, halt) = (Pcg64::seed_from_u64(seed), Halt::default());
            let mut placement = Placement::new(&constraints, wish.clone(), None);
            let before = (placement.flaws, placement.cost);
            for aim in [Aim::Flaws, Aim::Cost] {
                placement.anneal(aim, 1000, &mut rng, &halt).unwrap();
            }
            let placed = Arc::new(placement.graph());
            let fresh = Placement::new(&constraints, placed.clone(), None);
            prop_assert_eq!((placement.flaws, placement.cost), (fresh.flaws, constraints.outlay(&placed).cost));
            prop_assert!((placement.flaws, placement.cost) <= before);
            prop_assert_eq!(placement.flaws == 0, constraints.violations(&placed, None).is_empty());
            prop_assert_eq!(plain_layers(&placed), plain_layers(&wish));
            let repaired = repair(&constraints, &placed, &mut rng, &halt).unwrap();
            prop_assert_eq!(constraints.violations(&repaired, None), [""; 0]);
            prop_assert_eq!(repaired.components().len(), 1);
        }
    }
}
