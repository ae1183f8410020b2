//! Graphs and nodes that the caller holds in memory, in place of files.

use anyhow::Context;
use fewhops_core::format::{self, Parsed};
use fewhops_core::{NamedGraph, Names, Nodes, Position};

use crate::config::Inputs;
use crate::failure::{Failure, Outcome};

/// A graph as its owner lists it, with any loops and repeated edges.
pub struct HeldGraph {
    /// One for each node.
    pub names: Vec<String>,
    /// Each edge is two 32-bit places in `names`, in the machine's byte order.
    pub edges: Vec<u8>,
    /// Whether its edges have directions, which are ignored.
    pub is_directed: bool,
}

/// The columns of a node table.
pub struct HeldNodes {
    /// One for each node.
    pub names: Vec<String>,
    /// `None` stands for the degree.
    pub ports: Vec<Option<u32>>,
    /// Of all nodes or of none.
    pub positions: Option<Vec<Position>>,
}

/// Each stands in for the file of that flag, and `graph` for the one that is scored or converted.
#[allow(missing_docs)]
pub struct Held {
    pub graph: Option<HeldGraph>,
    pub start: Option<HeldGraph>,
    pub keep: Option<HeldGraph>,
    pub nodes: Option<HeldNodes>,
}

impl Held {
    pub(super) fn inputs(self) -> Outcome<Inputs> {
        let named = |graph: Option<HeldGraph>, subject| {
            let parsed = graph.map(|graph| graph.parse(subject)).transpose()?;
            Outcome::Ok(parsed.map(|parsed| NamedGraph::new(parsed.graph, parsed.names)))
        };
        let nodes = self.nodes.map(HeldNodes::parse).transpose();
        Ok(Inputs {
            start: named(self.start, "start")?,
            nodes: nodes.context("nodes").map_err(Failure::Input)?,
            keep: named(self.keep, "keep")?,
        })
    }
}

impl HeldGraph {
    /// Logs the reader's warnings, with `subject` where a file has its name.
    pub(super) fn parse(self, subject: &'static str) -> Outcome<Parsed> {
        let (edges, _) = self.edges.as_chunks().0.as_chunks::<2>();
        let edges = edges.iter().map(|ends| ends.map(u32::from_ne_bytes));
        let parsed = format::from_memory(self.names, edges, self.is_directed);
        let parsed = parsed.context(subject).map_err(Failure::Input)?;
        for warning in &parsed.warnings {
            tracing::warn!("{subject}: {warning}");
        }
        Ok(parsed)
    }
}

impl HeldNodes {
    fn parse(self) -> anyhow::Result<Nodes> {
        let nodes = Nodes::new(Names::new(self.names)?).with_ports(self.ports)?;
        Ok(match self.positions {
            Some(positions) => nodes.with_positions(positions)?,
            None => nodes,
        })
    }
}
