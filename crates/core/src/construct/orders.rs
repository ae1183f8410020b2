//! Which numbers of switches are worth a search, by what a graph of each should come to.

use std::cmp::Reverse;

use super::geometric::{Recipe, Template, recipes};
use crate::algebra::integers::divisors;
use crate::score::fabric::SERVER_LINKS;
use crate::score::waste::far_nodes;
use crate::{Problem, Sizing};

/// Orders are forecast while their ideal graphs have at most this many more hops than the best, and at most so many.
const BAND: f64 = 0.15;
const MOST_FORECASTS: usize = 24;
/// A search is all but sure of a diameter if a random graph has so many nodes too far from each, and has some hope.
const SURE_FAR_NODES: f64 = 8.0;
const HOPEFUL_FAR_NODES: f64 = 60.0;
/// From this order on lifts win, and one more switch in so many is worth it for an order with more groups.
const LIFTED_ORDER: usize = 300;
const EXTRA_FOR_GROUPS: usize = 200;

/// For each number of servers on a switch, the fewest switches that hold them all. In ascending order.
pub fn filled(sizing: Sizing) -> Vec<usize> {
    let fewest = |each: u32| sizing.servers().div_ceil(each.into()).max(2) as usize;
    let mut orders = Vec::from_iter((1..sizing.radix()).rev().map(fewest));
    orders.retain(|&order| sizing.problem(order).is_ok());
    orders.dedup();
    orders
}

/// The cables at a switch, if evenly spread servers take the other ports.
pub fn mean_cables(sizing: Sizing, order: usize) -> f64 {
    f64::from(sizing.radix()) - sizing.servers() as f64 / order as f64
}

/// The ASPL of a graph that wastes no path, at a degree that need not be whole.
pub fn ideal_aspl(order: usize, degree: f64) -> f64 {
    aspl(order, degree, |paths| (1.0 - paths).max(0.0))
}

/// `beyond` gives the share of nodes that are not reached by so many paths per node.
fn aspl(order: usize, degree: f64, beyond: impl Fn(f64) -> f64) -> f64 {
    let degree = degree.max(2.0);
    let (mut sum, mut layer, mut paths) = (1.0, degree, degree);
    let mut left = (1.0 - degree / (order - 1) as f64).max(0.0);
    while left > 1e-9 {
        sum += left;
        layer *= degree - 1.0;
        paths += layer;
        left = left.min(beyond(paths / (order - 1) as f64));
    }
    sum
}

/// The mean hops between evenly spread servers, from those between their switches.
pub fn server_aspl(servers: u64, order: usize, aspl: f64) -> f64 {
    let (servers, each) = (servers as f64, (servers as f64 / order as f64).max(1.0));
    f64::from(SERVER_LINKS) + aspl * (servers - each) / (servers - 1.0)
}

/// The throughput of evenly spread servers, if the graph wastes no path and all cables carry the same.
pub fn ideal_throughput(sizing: Sizing, order: usize) -> f64 {
    let cables = mean_cables(sizing, order);
    let hops = server_aspl(sizing.servers(), order, ideal_aspl(order, cables));
    cables * order as f64 / sizing.servers() as f64 / (hops - f64::from(SERVER_LINKS))
}

/// The same, but that where all switches are joined, two of them have a whole number of cables.
pub fn likely_throughput(sizing: Sizing, order: usize) -> f64 {
    let each = sizing.most_on_each(order);
    match sizing.radix().saturating_sub(each) as usize / (order - 1) {
        0 => ideal_throughput(sizing, order),
        cables => cables as f64 * (sizing.servers() - 1) as f64 / f64::from(each).powi(2),
    }
}

/// What the graphs of one order should come to.
#[derive(Clone, Copy)]
struct Forecast {
    order: usize,
    sure_diameter: u32,
    hopeful_diameter: u32,
    /// Between servers, in a graph that wastes no path and in a random one.
    ideal: f64,
    random: f64,
    /// Whether the servers leave next to no port spare, so that the graph keeps its symmetry.
    is_filled: bool,
}

impl Forecast {
    fn of(sizing: Sizing, problem: Problem) -> Self {
        let order = problem.order();
        let recipes = recipes(problem);
        let diameter = |most_far: f64, recipe: Option<&Recipe>| {
            let mut diameters = problem.diameter_bound()..order as u32;
            let searched = diameters.find(|&own| far_nodes(problem, own) <= most_far);
            let known = searched
                .into_iter()
                .chain(recipe.map(|recipe| recipe.diameter()));
            known.min().unwrap_or(order as u32)
        };
        let random = |degree| aspl(order, degree, |paths| (-paths).exp());
        let (degree, cables) = (problem.degree() as f64, mean_cables(sizing, order));
        // The edges on spare ports are random ones, which gain less than ideal ones unless they bring far pairs near.
        let linked = ideal_aspl(order, degree) - (random(degree) - random(cables));
        let between_servers = |aspl| server_aspl(sizing.servers(), order, aspl);
        Self {
            order,
            sure_diameter: diameter(SURE_FAR_NODES, recipes.last()),
            hopeful_diameter: diameter(HOPEFUL_FAR_NODES, recipes.first()),
            ideal: between_servers(linked.max(ideal_aspl(order, cables))),
            random: between_servers(random(cables)),
            is_filled: sizing.most_on_each(order - 1) > sizing.most_on_each(order),
        }
    }
}

fn ideal_server_aspl(sizing: Sizing, order: usize) -> f64 {
    let aspl = ideal_aspl(order, mean_cables(sizing, order));
    server_aspl(sizing.servers(), order, aspl)
}

/// The few orders that may have the fewest hops between servers, the likeliest first. None if no order is allowed.
pub fn for_hops(sizing: Sizing) -> Vec<usize> {
    let filled = filled(sizing);
    let is_complete = |order: &&usize| mean_cables(sizing, **order) >= (**order - 1) as f64;
    if let Some(&order) = filled.iter().find(is_complete) {
        return vec![order];
    }
    let forecasts = forecasts(sizing, filled);
    let best = |count: usize, key: fn(&Forecast) -> (u32, f64)| {
        let mut ranked = forecasts.clone();
        ranked.sort_by(|left, right| {
            key(left)
                .partial_cmp(&key(right))
                .expect("they are numbers")
        });
        Vec::from_iter(ranked.into_iter().take(count).map(|own| own.order))
    };
    let sure = best(2, |own| (own.sure_diameter, own.ideal + own.random));
    let grouped = Vec::from_iter(sure.iter().map(|&order| with_most_groups(sizing, order)));
    // At radix 3 the filled order is a ring, and a tree on fewer switches is far better.
    let tree = Some(sizing.fewest_switches())
        .filter(|&own| sizing.radix() == 3 && sizing.problem(own).is_ok());
    let mut orders = Vec::from_iter(tree);
    for order in [
        sure,
        grouped,
        best(1, |own| (own.hopeful_diameter, own.ideal)),
        best(1, |own| (u32::from(!own.is_filled), own.random)),
        best(1, |own| (u32::from(!own.is_filled), own.ideal)),
    ]
    .concat()
    {
        orders.extend((!orders.contains(&order)).then_some(order));
    }
    orders
}

/// Beside the `filled` orders, those of the constructions of low diameter, and some with switches that have no server.
fn forecasts(sizing: Sizing, mut orders: Vec<usize>) -> Vec<Forecast> {
    orders.extend([5, 6, 8].map(|quarters| sizing.servers() as usize * quarters / 4));
    orders.retain(|&order| sizing.problem(order).is_ok());
    let ideal = |order: usize| ideal_server_aspl(sizing, order);
    let by_ideal = |left: &usize, right: &usize| ideal(*left).total_cmp(&ideal(*right));
    let Some(best) = orders.iter().copied().min_by(by_ideal) else {
        return Vec::new();
    };
    let is_near =
        |order: &usize| sizing.problem(*order).is_ok() && ideal(*order) <= ideal(best) + BAND;
    orders.retain(is_near);
    let thinned = orders
        .iter()
        .copied()
        .step_by(orders.len().div_ceil(MOST_FORECASTS));
    let templates = Template::near(best, sizing.radix() as usize).into_iter();
    let fits = |own: &Template| {
        (sizing.problem(own.order())).is_ok_and(|problem| own.degree() <= problem.degree())
    };
    let mut templates = Vec::from_iter(templates.filter(fits).map(Template::order).filter(is_near));
    templates.sort_by(by_ideal);
    templates.truncate(MOST_FORECASTS);
    let mut orders = Vec::from_iter(thinned.chain(templates).chain([best]));
    orders.sort_unstable();
    orders.dedup();
    let problems = orders
        .into_iter()
        .filter_map(|order| sizing.problem(order).ok());
    problems
        .map(|problem| Forecast::of(sizing, problem))
        .collect()
}

/// The order, or one a little above it that has more lifts.
pub fn with_most_groups(sizing: Sizing, order: usize) -> usize {
    let has_lifts = |&other: &usize| {
        let is_even = |problem: Problem| (other * problem.degree()).is_multiple_of(2);
        order >= LIFTED_ORDER && sizing.problem(other).is_ok_and(is_even)
    };
    let near = (order..=order + order.div_ceil(EXTRA_FOR_GROUPS)).filter(has_lifts);
    let best = near.min_by_key(|&other| Reverse(divisors(other as u32).len()));
    best.unwrap_or(order)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn at_a_whole_degree_the_ideal_aspl_is_the_bound() {
        for (order, degree) in [(10, 3), (8, 7), (41, 2), (1024, 4), (205, 22)] {
            let bound = Problem::new(order, degree).unwrap().aspl_bound();
            assert!((ideal_aspl(order, degree as f64) - bound).abs() < 1e-9);
        }
    }

    #[test]
    fn an_order_that_only_a_construction_brings_to_a_low_diameter_is_searched() {
        // The plane over the field of 19 elements has 381 points, and no graph is known for 380.
        assert!(for_hops(Sizing::new(3800, 30).unwrap()).contains(&381));
        assert_eq!(for_hops(Sizing::new(128, 24).unwrap()), [8]);
    }
}
