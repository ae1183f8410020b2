//! Graphs and nodes that the caller holds in memory, in place of files.

use std::collections::HashMap;
use std::path::Path;

use anyhow::Context;
use fewhops_core::format::{self, Parsed};
use fewhops_core::{NamedGraph, Names, Nodes, Position};

use crate::config::{Inputs, Request};
use crate::failure::{Failure, Outcome};
use crate::graph_file::{self, ReadFlags};
use crate::runner;

/// The nodes' names; the edges, each as two 32-bit places among those; and whether they have directions.
pub type HeldGraph = (Vec<String>, Vec<u8>, bool);
/// The columns of a node table: the names; the ports, where `None` stands for the degree; and the positions.
pub type HeldNodes = (Vec<String>, Vec<Option<u32>>, Option<Vec<Position>>);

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
                *input = Some(NamedGraph::new(parsed.graph, parsed.names));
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
    fn parse(&mut self, keyword: &'static str) -> Option<Outcome<Parsed>> {
        let (names, edges, is_directed) = self.graphs.remove(keyword)?;
        let (edges, _) = edges.as_chunks().0.as_chunks::<2>();
        let edges = edges.iter().map(|ends| ends.map(u32::from_ne_bytes));
        let parsed = format::from_memory(names, edges, is_directed);
        for warning in parsed.iter().flat_map(|parsed| &parsed.warnings) {
            tracing::warn!("{keyword}: {warning}");
        }
        Some(parsed.context(keyword).map_err(Failure::Input))
    }
}

fn nodes((names, ports, positions): HeldNodes) -> anyhow::Result<Nodes> {
    let nodes = Nodes::new(Names::new(names)?).with_ports(ports)?;
    Ok(match positions {
        Some(positions) => nodes.with_positions(positions)?,
        None => nodes,
    })
}
