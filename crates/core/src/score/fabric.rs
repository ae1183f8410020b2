//! A graph of switches with its cables and servers, and the hops between those servers.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::Serialize;

use crate::graph::builder::Builder;
use crate::problem::sizing::Sizing;
use crate::score::bfs::{add_layers, between_servers};
use crate::score::hops::Hops;
use crate::score::measure::Sources;
use crate::support::halt::{Halt, Halted};
use crate::{Constraints, Graph, Hardware};

/// The links from two servers to their switches.
pub const SERVER_LINKS: u32 = 2;

/// What the figures of traffic are measured on. Where no servers are known, each node counts as one.
#[derive(Debug, Clone)]
pub struct Fabric<'a> {
    graph: &'a Graph,
    /// Lists a neighbour once for each cable, so unlike other graphs it need not be simple.
    cables: Cow<'a, Graph>,
    servers: Vec<u32>,
    has_servers: bool,
    /// The cables that each switch could have.
    ports: Vec<u32>,
    /// Known if the servers could as well hang on other switches.
    radix: Option<u32>,
}

/// The hops between servers. The links from two servers to their switches count as two hops.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ServerScore {
    /// How many servers there are.
    pub servers: u64,
    /// The most hops between two servers; `None` if some pair has no path, or there is no pair.
    pub server_diameter: Option<u32>,
    /// The mean over pairs of servers; `None` likewise.
    pub server_aspl: Option<f64>,
    /// No fabric of this radix has a lower diameter or, without a radix, none with these servers and ports.
    pub server_diameter_bound: u32,
    /// The same for the ASPL.
    pub server_aspl_bound: f64,
}

impl ServerScore {
    pub(crate) fn hops(&self) -> Hops {
        Hops::new(self.server_diameter, self.server_aspl)
    }
}

impl<'a> Fabric<'a> {
    /// One cable for each edge, and one server for each node.
    pub fn plain(graph: &'a Graph) -> Self {
        Self::new(graph, &Hardware::default(), None)
    }

    /// Without constraints or a radix, every switch has as many ports as the fullest one uses.
    pub fn new(graph: &'a Graph, hardware: &Hardware, constraints: Option<&Constraints>) -> Self {
        let cables = match &hardware.cables {
            Some(cables) if cables.len() > graph.edge_count() => Cow::Owned(multigraph(
                graph.order(),
                cables.iter().map(|cable| cable.ends),
            )),
            _ => Cow::Borrowed(graph),
        };
        let servers = (hardware.servers.clone()).unwrap_or_else(|| vec![1; graph.order()]);
        let in_use = (cables.degrees().zip(&servers)).map(|(cables, own)| cables as u32 + own);
        let radix = in_use.chain(hardware.radix).max().unwrap_or(0);
        let constraints = constraints.filter(|own| own.problem().order() == graph.order());
        let ports = match constraints {
            // A graph that breaks its limits must not seem to pass a bound.
            Some(constraints) => (constraints.ports().iter().zip(cables.degrees()))
                .map(|(&ports, cables)| ports.max(cables as u32))
                .collect(),
            None => servers.iter().map(|own| radix - own).collect(),
        };
        Self {
            graph,
            cables,
            servers,
            has_servers: hardware.servers.is_some(),
            ports,
            radix: hardware
                .radix
                .filter(|_| constraints.is_none())
                .map(|_| radix),
        }
    }

    /// The same switches and servers with only these cables.
    pub(crate) fn with_cables(&self, cables: impl Iterator<Item = [u32; 2]>) -> Self {
        Self {
            graph: self.graph,
            cables: Cow::Owned(multigraph(self.graph.order(), cables)),
            servers: self.servers.clone(),
            ports: self.ports.clone(),
            ..*self
        }
    }

    pub fn graph(&self) -> &'a Graph {
        self.graph
    }

    pub(crate) fn cables(&self) -> &Graph {
        &self.cables
    }

    pub fn cable_count(&self) -> usize {
        self.cables.edge_count()
    }

    /// By switch.
    pub fn servers(&self) -> &[u32] {
        &self.servers
    }

    pub fn server_count(&self) -> u64 {
        total(&self.servers)
    }

    pub fn has_servers(&self) -> bool {
        self.has_servers
    }

    /// Whether it is no more than its graph.
    pub fn is_plain(&self) -> bool {
        !self.has_servers && self.cable_count() == self.graph.edge_count()
    }

    /// The ports of the largest switch, for cables and servers together.
    pub fn radix(&self) -> u32 {
        let sizes = self.ports.iter().zip(&self.servers);
        sizes.map(|(ports, own)| ports + own).max().unwrap_or(0)
    }

    /// Whether a symmetry of the graph is one of the fabric too.
    pub fn is_even(&self) -> bool {
        self.cable_count() == self.graph.edge_count()
            && self.servers.iter().all(|&own| own == self.servers[0])
    }

    /// The hops between its servers, or between its nodes if it has none, on the threads of the current pool.
    pub fn hops(&self, sources: Sources, halt: &Halt) -> Result<Hops, Halted> {
        let order = self.graph.order();
        let carriers = match sources {
            Sources::Orbits(orbits) if self.is_even() => {
                Vec::from_iter(self.graph.nodes().step_by(order / orbits))
            }
            Sources::Sample(count) => {
                let all = carriers(&self.servers);
                let stride = all.len().div_ceil(count).max(1);
                all.into_iter().step_by(stride).collect()
            }
            Sources::All | Sources::Orbits(_) => carriers(&self.servers),
        };
        let layers = between_servers(&self.cables, &carriers, &self.servers, halt)?;
        let hops = server_hops(&layers, &carriers, &self.servers);
        Ok(match self.has_servers || !hops.is_connected() {
            true => hops,
            false => Hops {
                diameter: hops.diameter - SERVER_LINKS,
                aspl: hops.aspl - f64::from(SERVER_LINKS),
            },
        })
    }

    /// `None` without servers. `hops` are its own.
    pub fn server_score(&self, hops: Hops) -> Option<ServerScore> {
        let bound = self.has_servers.then(|| self.hop_bound())?;
        Some(ServerScore {
            servers: self.server_count(),
            server_diameter: hops.is_connected().then_some(hops.diameter),
            server_aspl: hops.is_connected().then_some(hops.aspl),
            server_diameter_bound: bound.diameter,
            server_aspl_bound: bound.aspl,
        })
    }

    fn hop_bound(&self) -> Hops {
        match self
            .radix
            .map(|radix| Sizing::new(self.server_count(), radix))
        {
            Some(Ok(sizing)) => sizing.hop_bound(),
            _ => hop_bound(&self.servers, &self.ports),
        }
    }

    /// What no graph with these switches, ports and servers can pass. `None` if no traffic leaves a switch.
    pub fn throughput_bound(&self) -> Option<f64> {
        throughput_bound(&self.servers, &self.ports)
    }
}

/// The switches that have servers.
pub fn carriers(servers: &[u32]) -> Vec<u32> {
    let switches = 0..servers.len() as u32;
    switches.filter(|&at| servers[at as usize] > 0).collect()
}

/// From the pairs of servers whose switches are 1, 2, … hops apart, the first of each pair on one of `sources`.
pub fn server_hops(layers: &[u64], sources: &[u32], servers: &[u32]) -> Hops {
    let at_sources = || sources.iter().map(|&at| u64::from(servers[at as usize]));
    let pairs = at_sources().sum::<u64>() * total(servers).saturating_sub(1);
    let together: u64 = at_sources().map(|own| own * (own - 1)).sum();
    if pairs == 0 || together + layers.iter().sum::<u64>() < pairs {
        return Hops::DISCONNECTED;
    }
    let sum = hop_sum(layers) + u128::from(SERVER_LINKS) * u128::from(pairs);
    Hops {
        diameter: layers.len() as u32 + SERVER_LINKS,
        aspl: sum as f64 / pairs as f64,
    }
}

/// The fewest hops between servers that stay on their switches, each of which has so many `ports` for cables.
pub fn hop_bound(servers: &[u32], ports: &[u32]) -> Hops {
    let hops = server_hops(&ideal_layers(servers, ports), &carriers(servers), servers);
    match hops.is_connected() {
        true => hops,
        false => Hops {
            diameter: SERVER_LINKS,
            aspl: SERVER_LINKS.into(),
        },
    }
}

/// All capacity over the fewest hops, or what the cables of one switch can take out of it if that is less.
fn throughput_bound(servers: &[u32], ports: &[u32]) -> Option<f64> {
    let all = total(servers);
    let exits = (servers.iter().zip(ports))
        .filter(|&(&own, _)| own > 0 && u64::from(own) < all)
        .map(|(&own, &ports)| f64::from(ports) / (u64::from(own) * (all - u64::from(own))) as f64);
    let narrowest = exits.reduce(f64::min)?;
    let spread = total(ports) as f64 / hop_sum(&ideal_layers(servers, ports)).max(1) as f64;
    Some((all - 1) as f64 * narrowest.min(spread))
}

/// The ordered pairs of servers by the hops between their switches, if every switch were the root of a full tree
/// with the heaviest switches nearest.
fn ideal_layers(servers: &[u32], ports: &[u32]) -> Vec<u64> {
    let mut heaviest = servers.to_vec();
    heaviest.retain(|&own| own > 0);
    heaviest.sort_unstable_by(|left, right| right.cmp(left));
    let mut sums = vec![0];
    for &own in &heaviest {
        sums.push(sums[sums.len() - 1] + u64::from(own));
    }
    let mut kinds = BTreeMap::new();
    for kind in servers.iter().zip(ports).filter(|&(&own, _)| own > 0) {
        *kinds.entry(kind).or_insert(0) += 1;
    }
    let onward = ports.iter().max().map_or(0, |most| most.saturating_sub(1));
    let mut layers = Vec::new();
    for ((&own, &ports), count) in kinds {
        let place = heaviest.partition_point(|&other| other > own);
        let on_nearest = |others: usize| match others <= place {
            true => sums[others],
            false => sums[others + 1] - u64::from(own),
        };
        let (mut reached, mut layer, mut tree) = (0, ports as usize, Vec::new());
        while reached + 1 < heaviest.len() && layer > 0 {
            let now = reached.saturating_add(layer).min(heaviest.len() - 1);
            tree.push(count * u64::from(own) * (on_nearest(now) - on_nearest(reached)));
            (reached, layer) = (now, layer.saturating_mul(onward as usize));
        }
        add_layers(&mut layers, &tree);
    }
    layers
}

pub fn total(counts: &[u32]) -> u64 {
    counts.iter().copied().map(u64::from).sum()
}

/// Millions of servers on a long path would overflow a `u64`.
fn hop_sum(layers: &[u64]) -> u128 {
    let weighted = layers.iter().zip(1..);
    weighted
        .map(|(&pairs, hops)| u128::from(pairs) * hops)
        .sum()
}

fn multigraph(order: usize, cables: impl Iterator<Item = [u32; 2]>) -> Graph {
    let mut builder = Builder::with_ports(std::iter::repeat_n(0, order));
    cables.for_each(|[u, v]| builder.link(u, v));
    builder.graph()
}
