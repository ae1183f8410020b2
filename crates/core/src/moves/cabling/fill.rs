//! Adds edges to a graph under constraints until none fits.

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, RngExt};

use super::graph::Cabling;
use super::mover::{Mover, rotated};
use super::rewiring::Edge;
use crate::problem::constraints::Adjacency;
use crate::problem::prices::Money;
use crate::support::halt::{Halt, Halted};

/// The longest edge on offer is taken, give or take this share of the limit. Edges of one length alone would keep
/// a grid's two colours apart.
const LENGTH_NOISE: f64 = 0.35;
/// So many draws find a partner without favour, before the list is gone through.
const FAIR_DRAWS: usize = 8;
/// The price of a cheap edge is judged at this many nodes.
const PRICED_NODES: usize = 64;
/// The search for two free ports to use up ends after so many vain walks per node, within these limits.
const VAIN_WALKS_PER_NODE: usize = 20;
const VAIN_WALKS: [usize; 2] = [1000, 50_000];

/// How a node chooses its partners.
#[derive(Debug, Clone, Copy)]
pub struct Choice {
    /// Whether it takes the furthest within a limit on lengths, or any.
    pub prefers_far: bool,
    /// However short the money is, this share of it goes to dear edges. Cheap ones alone make for long paths.
    pub dear_share: f64,
}

impl Choice {
    pub const ANY: Self = Self {
        prefers_far: false,
        dear_share: 0.25,
    };
}

/// Nodes take turns, so that none is left with nothing.
pub fn fill(
    cabling: &mut Cabling,
    choice: Choice,
    rng: &mut impl Rng,
    halt: &Halt,
) -> Result<(), Halted> {
    let mut purse = Purse::of(cabling, choice);
    let mut open: Vec<u32> = cabling.nodes().collect();
    while !open.is_empty() {
        halt.check()?;
        open.retain(|&node| cabling.idle_ports(node) > 0);
        open.shuffle(rng);
        let pool = open.clone();
        open.retain(|&node| {
            cabling.idle_ports(node) > 0
                && partner(cabling, node, &pool, choice, rng)
                    .filter(|&other| purse.pays_for(cabling, (node, other)))
                    .or_else(|| cheapest_partner(cabling, node, rng))
                    .is_some_and(|other| cabling.lay(node, other))
        });
    }
    Ok(())
}

/// Adds those of `edges` that fit, and returns whether all are there.
pub fn lay_all(cabling: &mut Cabling, mut edges: Vec<Edge>, rng: &mut impl Rng) -> bool {
    let mut purse = Purse::of(cabling, Choice::ANY);
    edges.retain(|&(u, v)| !cabling.is_edge(u, v));
    edges.shuffle(rng);
    if cabling.rules().limits_cost() {
        let terms = cabling.rules().terms();
        edges.sort_by_cached_key(|&(u, v)| terms.price(u, v).amount().to_bits());
    }
    edges.retain(|&(u, v)| !(purse.pays_for(cabling, (u, v)) && cabling.lay(u, v)));
    edges.is_empty()
}

fn fits(cabling: &Cabling, node: u32, other: u32) -> bool {
    cabling.idle_ports(other) > 0 && cabling.may_add(node, other) && cabling.leads_on(node, other)
}

fn partner(
    cabling: &Cabling,
    node: u32,
    pool: &[u32],
    choice: Choice,
    rng: &mut impl Rng,
) -> Option<u32> {
    let fits = |&other: &u32| fits(cabling, node, other);
    let terms = cabling.rules().terms();
    let Some((reach, (_, limit))) = cabling.rules().reach().zip(terms.limit()) else {
        return rotated(pool, rng).find(fits);
    };
    let partners = reach.partners(node);
    if !choice.prefers_far {
        let mut draws = (0..FAIR_DRAWS).filter_map(|_| partners.choose(rng).copied());
        return draws
            .find(fits)
            .or_else(|| rotated(partners, rng).find(fits));
    }
    let mut best = (f64::MIN, None);
    for other in partners.iter().copied() {
        let length = terms.length(node, other) / limit;
        if length + LENGTH_NOISE < best.0 {
            break;
        }
        let merit = length + LENGTH_NOISE * rng.random::<f64>();
        if merit > best.0 && fits(&other) {
            best = (merit, Some(other));
        }
    }
    best.1
}

/// Under a limit on cost, one of the near nodes that are cheapest to link to.
fn cheapest_partner(cabling: &Cabling, node: u32, rng: &mut impl Rng) -> Option<u32> {
    let terms = cabling.rules().terms();
    let near = near_nodes(cabling, node).filter(|&other| fits(cabling, node, other));
    near.min_by_key(|&other| (terms.price(node, other).amount().to_bits(), rng.next_u32()))
}

/// About four times as many as the node has ports, each up to three times. None without a limit on cost.
fn near_nodes(cabling: &Cabling, node: u32) -> impl Iterator<Item = u32> {
    let rules = cabling.rules();
    let vicinity = rules.limits_cost().then(|| rules.vicinity()).flatten();
    let width = 2 * rules.problem().degree();
    (vicinity.into_iter()).flat_map(move |vicinity| vicinity.around(node, width))
}

/// Keeps enough money back to fill the remaining ports with cheap edges.
struct Purse {
    cheap: f64,
    /// What may still be paid beyond that price.
    left: f64,
}

impl Purse {
    fn of(cabling: &Cabling, choice: Choice) -> Self {
        let terms = cabling.rules().terms();
        let mut prices = Vec::new();
        for node in (cabling.nodes()).step_by(cabling.nodes().len().div_ceil(PRICED_NODES)) {
            let near = near_nodes(cabling, node).filter(|&other| other != node);
            let near = near.filter(|&other| terms.reaches(node, other));
            prices.extend(near.map(|other| terms.price(node, other).amount()));
        }
        prices.sort_by(f64::total_cmp);
        prices.truncate(prices.len().div_ceil(4));
        let cheap = prices.iter().sum::<f64>() / prices.len().max(1) as f64;
        let ports: usize = cabling.nodes().map(|node| cabling.idle_ports(node)).sum();
        let money = cabling.money_left().map_or(f64::INFINITY, Money::amount);
        let left = (money - cheap * (ports / 2) as f64).max(choice.dear_share * money);
        Self { cheap, left }
    }

    fn pays_for(&mut self, cabling: &Cabling, (u, v): Edge) -> bool {
        let surcharge = cabling.rules().terms().price(u, v).amount() - self.cheap;
        let pays = surcharge <= self.left && cabling.may_add(u, v);
        self.left -= if pays { surcharge } else { 0.0 };
        pays
    }
}

/// Uses up idle ports that no single edge can join, by walks that move other edges aside.
pub fn augment(cabling: &mut Cabling, rng: &mut impl Rng, halt: &Halt) -> Result<(), Halted> {
    let rules = cabling.rules().clone();
    let [fewest, most] = VAIN_WALKS;
    let patience = most.min(fewest + VAIN_WALKS_PER_NODE * cabling.nodes().len());
    let mut mover = Mover::new(cabling);
    let mut vain_walks = 0;
    while vain_walks < patience && (mover.can_gain(cabling) || rules.keeps_degrees()) {
        halt.check()?;
        vain_walks += 1;
        let Some(rewiring) = mover.draw_open(cabling, rng) else {
            continue;
        };
        let origin = rewiring.added[0].0;
        let is_idle = cabling.idle_ports(origin) > 0;
        let Some(edit) = is_idle.then(|| cabling.apply(&rewiring)).flatten() else {
            continue;
        };
        // A free port may wander until it meets another, but not at the cost of the user's edges or money.
        let is_blank = rules.start().is_none() && !rules.limits_cost();
        if edit.gain() > 0 || (edit.gain() == 0 && (is_blank || !rules.may_free_port(origin))) {
            mover.follow(cabling, &edit);
        } else {
            cabling.undo(&edit);
        }
        if edit.gain() > 0 {
            vain_walks = 0;
        }
    }
    Ok(())
}
