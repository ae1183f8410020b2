//! Graphs and nodes that the caller holds in memory, in place of files.

use std::collections::HashMap;
use std::path::Path;

use anyhow::Context;
use fewhops_core::format::{self, Parsed};
use fewhops_core::{Cable, NamedGraph, Names, Nodes, Position};

use crate::config::{Inputs, Request};
use crate::failure::{Failure, Outcome};
use crate::graph_file::{self, ReadFlags};
use crate::runner;

/// The nodes' names; the edges, each as two 32-bit places among those; whether they have directions; and its hardware.
pub type HeldGraph = (Vec<String>, Vec<u8>, bool, Option<HeldHardware>);
/// The servers at each place, the radix, and the places that each parallel cable joins.
type HeldHardware = (Vec<u32>, Option<u32>, Vec<[u32; 2]>);
/// The columns of a node table: the names; the ports, where `None` stands for the degree; the positions; and the servers.
pub type HeldNodes = (
    Vec<String>,
    Vec<Option<u32>>,
    Option<Vec<Position>>,
    Option<Vec<u32>>,
);

/// What stands in for files.
pub struct Held {
    /// By keyword; `graph` is the one that is scored or converted.
    pub graphs: HashMap<String, HeldGraph>,
    /// The node table.
    pub nodes: Option<HeldNodes>,
}

impl Held {
    /// What is held, and for the rest the files of the request.
    pub(super) fn inputs(mut self, request: &Request) -> Outcome<Inputs> {
        let mut inputs = runner::load_inputs(request, || request.directory())?;
        for (keyword, input) in [("start", &mut inputs.start), ("keep", &mut inputs.keep)] {
            if let Some(parsed) = self.parse(keyword).transpose()? {
                *input = Some(NamedGraph::from(parsed));
            }
        }
        if let Some(table) = self.nodes {
            inputs.nodes = Some(nodes(table).context("nodes").map_err(Failure::Input)?);
        }
        Ok(inputs)
    }

    pub(super) fn graph_or(&mut self, file: &Path, flags: &ReadFlags) -> Outcome<Parsed> {
        self.parse("graph")
            .unwrap_or_else(|| graph_file::read(file, flags))
    }

    /// Logs the reader's warnings, with `keyword` where a file has its name.
    pub(super) fn parse(&mut self, keyword: &str) -> Option<Outcome<Parsed>> {
        let (names, edges, is_directed, hardware) = self.graphs.remove(keyword)?;
        let (edges, _) = edges.as_chunks().0.as_chunks::<2>();
        let edges = edges.iter().map(|ends| ends.map(u32::from_ne_bytes));
        let hardware = hardware.map(|own| (names.clone(), own));
        let mut parsed = format::from_memory(names, edges, is_directed);
        if let (Ok(parsed), Some((names, hardware))) = (&mut parsed, hardware) {
            equip(parsed, &names, hardware);
        }
        for warning in parsed.iter().flat_map(|parsed| &parsed.warnings) {
            tracing::warn!("{keyword}: {warning}");
        }
        Some(parsed.context(keyword.to_owned()).map_err(Failure::Input))
    }
}

/// The reader has numbered the nodes anew, so the hardware follows their `names`.
fn equip(parsed: &mut Parsed, names: &[String], (counts, radix, parallel): HeldHardware) {
    let graph = &parsed.graph;
    let numbers: HashMap<&str, u32> = parsed
        .names
        .iter()
        .flat_map(|all| all.iter().zip(0..))
        .collect();
    let node = |place: u32| {
        let name = names.get(place as usize)?;
        numbers
            .get(name.as_str())
            .copied()
            .or_else(|| name.parse().ok())
    };
    let mut servers = vec![0; graph.order()];
    for (node, count) in (0..).map_while(node).zip(counts) {
        servers[node as usize] = count;
    }
    let ends = parallel.iter().filter_map(|&[u, v]| node(u).zip(node(v)));
    let ends = ends.filter(|(u, v)| graph.neighbours(*u).contains(v));
    let mut cables = Vec::from_iter(
        graph
            .edges()
            .chain(ends)
            .map(|ends| Cable::new(ends.into())),
    );
    cables.sort();
    parsed.hardware.cables = Some(cables).filter(|all| all.len() > graph.edge_count());
    (parsed.hardware.servers, parsed.hardware.radix) = (Some(servers), radix);
}

fn nodes((names, ports, positions, servers): HeldNodes) -> anyhow::Result<Nodes> {
    let mut nodes = Nodes::new(Names::new(names)?).with_ports(ports)?;
    if let Some(servers) = servers {
        nodes = nodes.with_servers(servers)?;
    }
    Ok(match positions {
        Some(positions) => nodes.with_positions(positions)?,
        None => nodes,
    })
}
