//! What a network holds beyond its graph: cables with their ports, and servers.

use serde::{Deserialize, Serialize};

use crate::Graph;

/// One physical cable between two different nodes.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Cable {
    /// The nodes that it joins, the lower one first.
    pub ends: [u32; 2],
    /// The port at each of the `ends`, where it is known.
    pub ports: [Option<Box<str>>; 2],
}

impl Cable {
    /// A cable whose ports are not known.
    pub fn new(ends: [u32; 2]) -> Self {
        Self::between_ports(ends, [None, None])
    }

    /// A cable with `ports[0]` at `ends[0]`. The ends may come in either order.
    pub fn between_ports(mut ends: [u32; 2], mut ports: [Option<Box<str>>; 2]) -> Self {
        if ends[0] > ends[1] {
            ends.reverse();
            ports.reverse();
        }
        Self { ends, ports }
    }

    /// With `numbers[end]` for each end.
    pub(crate) fn renumbered(self, numbers: &[u32]) -> Self {
        Self::between_ports(self.ends.map(|end| numbers[end as usize]), self.ports)
    }
}

/// The cables and servers of a graph. The default is one cable for each edge, and no word on the rest.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hardware {
    /// Every cable, in the order of the edges. `None` if no port is known and no cables are parallel.
    pub cables: Option<Vec<Cable>>,
    /// How many servers hang on each node.
    pub servers: Option<Vec<u32>>,
    /// The ports of the largest switch, for servers and cables together.
    pub radix: Option<u32>,
}

impl Hardware {
    /// Every cable of `graph`, whether they are listed or each edge is one.
    pub(crate) fn cables_of(&self, graph: &Graph) -> impl Iterator<Item = Cable> {
        let implied = self.cables.is_none().then(|| graph.edges());
        let implied = (implied.into_iter().flatten()).map(|edge| Cable::new(edge.into()));
        self.cables.iter().flatten().cloned().chain(implied)
    }

    /// How many cables end at each node of `graph`.
    pub(crate) fn used_ports(&self, graph: &Graph) -> Vec<u32> {
        let mut used = vec![0; graph.order()];
        let ends = self.cables_of(graph).flat_map(|cable| cable.ends);
        ends.for_each(|node| used[node as usize] += 1);
        used
    }

    /// Without counts, each node has one server.
    pub(crate) fn servers_on(&self, node: u32) -> u32 {
        self.servers.as_ref().map_or(1, |all| all[node as usize])
    }

    /// The radix, or more if a switch of `graph` needs more for its cables and servers.
    pub(crate) fn least_radix(&self, graph: &Graph) -> u32 {
        let needs = (0..).zip(self.used_ports(graph));
        let needs = needs.map(|(node, used)| used.saturating_add(self.servers_on(node)));
        needs.chain(self.radix).max().unwrap_or(0)
    }

    /// Whether it gives each edge of `graph` its cables, in order, and each node a count of servers if any.
    pub(crate) fn fits(&self, graph: &Graph) -> bool {
        let covers_edges = |cables: &Vec<Cable>| {
            let bundles = cables.chunk_by(|a, b| a.ends == b.ends);
            bundles
                .map(|bundle| <(u32, u32)>::from(bundle[0].ends))
                .eq(graph.edges())
        };
        self.cables.as_ref().is_none_or(covers_edges)
            && (self.servers.as_ref()).is_none_or(|servers| servers.len() == graph.order())
    }
}
