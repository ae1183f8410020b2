//! The start graph on the nodes of a design.

use super::error::DesignError;
use super::retirement::Retirement;
use super::roster::Roster;
use crate::{Cable, Graph, NamedGraph};

pub struct Start {
    pub graph: Graph,
    /// The nodes that it lacked.
    pub new_nodes: Vec<u32>,
    /// If they say more than its edges do. Those of retired nodes are among them.
    pub cables: Option<Vec<Cable>>,
    /// By node, those cables included.
    pub used_ports: Vec<u32>,
}

impl Start {
    pub fn of(
        given: &NamedGraph,
        roster: &Roster,
        retirement: &Retirement,
    ) -> Result<Self, DesignError> {
        let mut places = roster.place(given, "search.start")?;
        let graph = roster.spread(given, &places, "search.start")?;
        let mut is_new = vec![true; roster.order];
        (places.iter()).for_each(|&node| is_new[node as usize] = false);
        let new_nodes = graph.nodes().filter(|&node| is_new[node as usize]);

        places.extend((roster.order as u32..).take(retirement.nodes.len()));
        let cables = || {
            let all = given.cables().chain(retirement.cables.iter().cloned());
            all.map(|cable| cable.renumbered(&places))
        };
        let mut used_ports = vec![0; roster.order + retirement.nodes.len()];
        (cables().flat_map(|cable| cable.ends)).for_each(|node| used_ports[node as usize] += 1);
        used_ports.truncate(roster.order);
        let listed = given.hardware().cables.as_ref().map(|_| {
            let mut listed: Vec<Cable> = cables().collect();
            listed.sort_by_key(|cable| cable.ends);
            listed
        });
        Ok(Self {
            new_nodes: new_nodes.collect(),
            graph,
            cables: listed,
            used_ports,
        })
    }
}
