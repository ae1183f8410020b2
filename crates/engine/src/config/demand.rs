//! Whom a network is to serve, and what ranks first. A graph and a demand together make a fabric.

use std::sync::Arc;

use fewhops_core::construct::orders::{self, ideal_throughput, likely_throughput};
use fewhops_core::construct::seating::{self, Seating};
use fewhops_core::score::fabric::{Fabric, total};
use fewhops_core::score::hops::Hops;
use fewhops_core::score::measure::Measure;
use fewhops_core::{Bounds, Cable, Constraints, Graph, Hardware, Problem, Score, Sizing};
use rand::Rng;
use serde::{Deserialize, Serialize};

use crate::Error;
use crate::error::require;

/// A random graph of a few hundred switches has about this share of the ideal throughput, and a search soon has more.
const SAFE_EFFICIENCY: f64 = 0.75;
/// A random edge may become the busiest, so for throughput spare ports are linked only if they are this share of all.
const WORTH_LINKING: f64 = 0.01;

/// What ranks first.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Goal {
    /// The lowest diameter, and then the lowest ASPL.
    #[default]
    Hops,
    /// The lowest load on the busiest cable, when everyone sends equally to all others.
    Throughput,
}

/// The goal and the servers. By default there are no servers, and the goal is hops.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Demand {
    goal: Goal,
    min_throughput: Option<f64>,
    seats: Option<Seats>,
    /// On the hops between servers.
    bound: Option<Hops>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
enum Seats {
    /// The servers of each switch.
    Fixed(Arc<[u32]>),
    /// They take the ports that a graph leaves.
    Free {
        sizing: Sizing,
        switches: Option<usize>,
        /// Those to begin with, the likeliest first.
        orders: Vec<usize>,
    },
}

impl Demand {
    /// Servers that stay on the switches of a problem, if there are any.
    pub(super) fn seated(
        goal: Goal,
        servers: Option<Vec<u32>>,
        problem: Problem,
        constraints: Option<&Constraints>,
    ) -> Result<Self, Error> {
        let carriers = |own: &Vec<u32>| own.iter().filter(|&&count| count > 0).count();
        require(
            servers.as_ref().is_none_or(|own| carriers(own) > 1),
            "problem.server_column",
            "fewer than two switches have servers, so no cable would carry anything; name another column or drop this",
        )?;
        let even = || vec![problem.degree() as u32; problem.order()];
        let ports = || constraints.map_or_else(even, |own| own.ports().to_vec());
        Ok(Self {
            goal,
            min_throughput: None,
            bound: (servers.as_ref())
                .map(|own| fewhops_core::score::fabric::hop_bound(own, &ports())),
            seats: servers.map(|own| Seats::Fixed(own.into())),
        })
    }

    /// Servers that the search seats, with the problem that it begins with.
    pub(super) fn sized(
        sizing: Sizing,
        switches: Option<usize>,
        goal: Goal,
        min_throughput: Option<f64>,
    ) -> Result<(Self, Problem), Error> {
        let goal = min_throughput.map_or(goal, |_| Goal::Throughput);
        let (servers, radix) = (sizing.servers(), sizing.radix());
        require(
            switches.is_some() || servers > radix.into(),
            "problem.servers",
            format!(
                "{servers} servers fit on one switch of radix {radix}, which needs no network; for one of two switches, give the order 2"
            ),
        )?;
        let problem = |order: usize| {
            sizing.problem(order).map_err(|error| Error::Setting {
                key: switches.map_or("problem.servers", |_| "problem.order"),
                reason: error.to_string(),
            })
        };
        let mut orders = match (switches, goal) {
            (Some(order), _) => vec![order],
            (None, Goal::Hops) => orders::for_hops(sizing),
            (None, Goal::Throughput) => orders::filled(sizing),
        };
        problem(orders.first().copied().unwrap_or(sizing.fewest_switches()))?;
        orders.extend(orders.is_empty().then(|| sizing.fewest_switches()));
        if goal == Goal::Throughput {
            min_throughput.map_or(Ok(()), |least| check_is_in_reach(sizing, &orders, least))?;
            let likely = |order: &usize| likely_throughput(sizing, *order);
            let is_safe = |order: &&usize| Some(SAFE_EFFICIENCY * likely(order)) >= min_throughput;
            let safe = orders
                .iter()
                .find(is_safe)
                .filter(|_| min_throughput.is_some());
            let highest =
                (orders.iter()).max_by(|left, right| likely(left).total_cmp(&likely(right)));
            orders = Vec::from_iter(safe.or(highest).copied());
        }
        let first = problem(orders[0])?;
        let demand = Self {
            goal,
            min_throughput,
            bound: Some(sizing.hop_bound()),
            seats: Some(Seats::Free {
                sizing,
                switches,
                orders,
            }),
        };
        Ok((demand, first))
    }

    /// What ranks first.
    pub fn goal(&self) -> Goal {
        self.goal
    }

    /// The throughput that the fewest switches are to give.
    pub fn min_throughput(&self) -> Option<f64> {
        self.min_throughput
    }

    /// The servers and the radix, if the search seats them.
    pub fn sizing(&self) -> Option<Sizing> {
        match self.seats {
            Some(Seats::Free { sizing, .. }) => Some(sizing),
            _ => None,
        }
    }

    /// The number of switches, if it was given beside a [`sizing`](Self::sizing).
    pub fn switches(&self) -> Option<usize> {
        match self.seats {
            Some(Seats::Free { switches, .. }) => switches,
            _ => None,
        }
    }

    /// The servers of each switch, if they stay where they are.
    pub fn fixed_servers(&self) -> Option<&[u32]> {
        match &self.seats {
            Some(Seats::Fixed(servers)) => Some(servers),
            _ => None,
        }
    }

    /// How many servers there are, if any.
    pub fn servers(&self) -> Option<u64> {
        (self.sizing().map(Sizing::servers)).or(self.fixed_servers().map(total))
    }

    /// Whether graphs rank by the hops between all their nodes.
    pub fn is_plain(&self) -> bool {
        self.goal == Goal::Hops && self.seats.is_none()
    }

    pub(crate) fn bounds(&self) -> Option<Bounds> {
        Some(Bounds::between(self.servers()?, self.bound?))
    }

    pub(crate) fn first_orders(&self) -> &[usize] {
        match &self.seats {
            Some(Seats::Free { orders, .. }) => orders,
            _ => &[],
        }
    }

    fn seating(&self) -> Seating {
        match self.goal {
            Goal::Hops => Seating::Packed,
            Goal::Throughput => Seating::Spread,
        }
    }

    /// Whether [`fitted`](Self::fitted) links the ports that the servers leave on a graph of this problem.
    pub(crate) fn links_spare_ports(&self, sizing: Sizing, order: usize, edges: usize) -> bool {
        let spare = seating::most_edges(sizing, order).saturating_sub(edges);
        spare > 0 && (self.goal == Goal::Hops || spare as f64 >= WORTH_LINKING * edges as f64)
    }

    /// The graph with as many edges as the servers leave ports for, unless it is that already.
    pub(crate) fn fitted(&self, graph: &Graph, rng: &mut impl Rng) -> Option<Graph> {
        let sizing = self.sizing()?;
        match self.links_spare_ports(sizing, graph.order(), graph.edge_count()) {
            true => seating::with_spare_ports_linked(sizing, graph, rng),
            false => seating::with_room(sizing, graph),
        }
    }

    /// The servers of each switch of a graph that is fitted.
    pub(crate) fn seat(&self, graph: &Graph) -> Option<Vec<u32>> {
        let free = |sizing| self.seating().servers(sizing, graph);
        (self.sizing().map(free)).or(self.fixed_servers().map(<[u32]>::to_vec))
    }

    /// The servers and the parallel cables of a graph that is fitted.
    pub(crate) fn hardware(&self, graph: &Graph, constraints: Option<&Constraints>) -> Hardware {
        if let Some(sizing) = self.sizing() {
            return self.seating().hardware(sizing, graph);
        }
        let mut hardware = Hardware::default();
        hardware.servers = self.seat(graph);
        hardware.cables = constraints.and_then(|own| parallel_cables(own, graph));
        hardware
    }

    /// With the hops between servers, if the measure has them.
    pub(crate) fn score(
        &self,
        graph: &Graph,
        constraints: Option<&Constraints>,
        measure: &Measure,
    ) -> Score {
        let score = Score::from_measure_under(constraints, graph, measure);
        let Some(service) = measure.service else {
            return score;
        };
        let fabric = Fabric::new(graph, &self.hardware(graph, constraints), constraints);
        score.with_servers(fabric.server_score(service.hops))
    }
}

/// Every cable, if some are parallel.
fn parallel_cables(constraints: &Constraints, graph: &Graph) -> Option<Vec<Cable>> {
    let cables = constraints
        .has_parallel_cables()
        .then(|| constraints.cables(graph))?;
    Some(Vec::from_iter(
        cables.into_iter().map(|ends| Cable::new(ends.into())),
    ))
}

/// Refuses a throughput that none of the `orders` could give, with the nearest that may be had.
fn check_is_in_reach(sizing: Sizing, orders: &[usize], least: f64) -> Result<(), Error> {
    const KEY: &str = "problem.min_throughput";
    require(
        least > 0.0 && least.is_finite(),
        KEY,
        "must be a number above 0",
    )?;
    let ideal = |order: &usize| ideal_throughput(sizing, *order);
    let best = (orders.iter()).max_by(|left, right| ideal(left).total_cmp(&ideal(right)));
    let best = best.expect("there is an order");
    // Rounded down to three digits, so that the figure can be asked for as it stands.
    let scale = 10f64.powi(2 - ideal(best).log10().floor() as i32);
    let most = (ideal(best) * scale).floor() / scale;
    let enough = (orders::filled(sizing).into_iter()).find(|order| ideal(order) >= least);
    let reason = match enough {
        Some(enough) => format!(
            "{best} switches give at most {most}, and {least} takes about {enough}; ask for less or for more switches"
        ),
        None => format!(
            "no size reaches {least}: the most is {most}, on {best} switches; ask for at most that, or use a higher radix"
        ),
    };
    require(ideal(best) >= least * (1.0 - 1e-12), KEY, reason)
}
