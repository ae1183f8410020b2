//! Takes the retired nodes out of a design, and keeps what the work order needs to know of them.

use std::collections::HashSet;

use super::error::{DesignError, refusal, refuse_any};
use super::roster::Roster;
use crate::problem::constraints::Retired;
use crate::support::wording::listing;
use crate::{Cable, Graph, Hardware, NamedGraph, Names, Nodes};

const KEY: &str = "problem.retire";

#[derive(Default)]
pub struct Retirement {
    pub nodes: Vec<Retired>,
    /// Those that end at one of the `nodes`, which are numbered on from the nodes of the start graph that stay.
    pub cables: Vec<Cable>,
}

impl Retirement {
    /// Returns the start graph and the node table without the nodes that are called `retired`.
    pub fn of(
        retired: &[String],
        start: &NamedGraph,
        table: Option<&Nodes>,
    ) -> Result<(Self, NamedGraph, Option<Nodes>), DesignError> {
        let names = match table.map(Nodes::names) {
            Some(rows) if Roster::named(rows.clone(), "").is_renumbered(start) => rows.clone(),
            _ => start.labels(),
        };
        let unknown = retired.iter().filter(|name| names.node(name).is_none());
        refuse_any(KEY, listing(unknown, |name| format!("{name:?}")), |list| {
            format!("the start graph has no node {list}; correct the name")
        })?;
        let retired: HashSet<u32> = retired.iter().filter_map(|name| names.node(name)).collect();
        let (leaving, staying): (Vec<u32>, Vec<u32>) =
            (start.graph().nodes()).partition(|node| retired.contains(node));
        let mut numbers = vec![0; names.len()];
        for (number, &node) in (0..).zip(staying.iter().chain(&leaving)) {
            numbers[node as usize] = number;
        }
        let (rest, cables): (Vec<Cable>, Vec<Cable>) = (start.cables())
            .map(|cable| cable.renumbered(&numbers))
            .partition(|cable| (cable.ends[1] as usize) < staying.len());

        let mut edges: Vec<(u32, u32)> = rest.iter().map(|cable| cable.ends.into()).collect();
        edges.sort_unstable();
        edges.dedup();
        let graph = Graph::from_edges(staying.len(), &edges)
            .map_err(|error| refusal(KEY, error.to_string()))?;
        let of_staying = |all: &Vec<u32>| staying.iter().map(|&node| all[node as usize]).collect();
        let hardware = Hardware {
            cables: Some(rest),
            servers: start.hardware().servers.as_ref().map(of_staying),
            ..*start.hardware()
        };
        let name = |&node: &u32| names.get(node).to_owned();
        let rest_names = Names::new(staying.iter().map(name).collect()).expect("the names differ");
        let start = NamedGraph::new(graph, Some(rest_names)).with_hardware(hardware);

        let retire = |name: String| Retired {
            position: table.and_then(|table| table.position_of(&name)),
            name,
        };
        let nodes = leaving.iter().map(name).map(retire).collect();
        let stays = |name: &str| names.node(name).is_none_or(|node| !retired.contains(&node));
        let table = table.map(|table| table.filtered(stays));
        Ok((Self { nodes, cables }, start, table))
    }
}
