//! The order and degree at which constructions are made for a constrained problem, if they are worth making.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::terms::Terms;
use crate::{Graph, Problem};

/// A construction is of use if about this share of its edges can stay.
const LEAST_FIT: f64 = 0.6;
/// Placing takes about a third off the price of a random layout.
const PLACED_COST: f64 = 0.67;
/// So many random pairs stand in for the edges of a construction.
const PAIRS: usize = 2048;

/// The degree is the median of the ports.
pub fn blueprint(terms: &Terms) -> Option<Problem> {
    let mut ports: Vec<usize> = terms.nodes().map(|node| terms.usable_ports(node)).collect();
    ports.sort_unstable();
    let degree = ports[(ports.len() - 1) / 2];
    let problem = Problem::new(ports.len(), degree).ok();
    let problem = problem.filter(|_| degree > 2 && terms.start.is_none())?;
    let edges = problem.edges() as f64;

    let sum =
        |rule: fn(usize, usize) -> usize| ports.iter().map(|&own| rule(own, degree)).sum::<usize>();
    let by_ports = sum(usize::min) as f64 / sum(usize::max) as f64;
    let by_kept = 1.0 - 2.0 * terms.kept.as_ref().map_or(0, Graph::edge_count) as f64 / edges;
    let mut rng = Pcg64::seed_from_u64(0);
    let pairs = (0..PAIRS).map(|_| [(); 2].map(|()| rng.random_range(terms.nodes())));
    let near = Vec::from_iter(pairs.filter(|&[u, v]| terms.reaches(u, v)));
    let by_length = near.len() as f64 / PAIRS as f64;
    let prices = near.iter().map(|&[u, v]| terms.price(u, v).amount());
    let cost = PLACED_COST * edges * prices.sum::<f64>() / near.len().max(1) as f64;
    let by_cost = (terms.derived.most_money).map_or(1.0, |most| (most.amount() / cost).min(1.0));
    (by_ports * by_kept * by_length * by_cost >= LEAST_FIT).then_some(problem)
}
