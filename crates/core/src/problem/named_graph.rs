//! A graph as a file or a user gives it, with its names and hardware.

use super::hardware::{Cable, Hardware};
use crate::construct::lift::Lift;
use crate::{Graph, Names};

/// A graph with the names by which other parts of a design know its nodes.
#[derive(Debug, Clone, PartialEq)]
pub struct NamedGraph {
    pub(super) graph: Graph,
    pub(super) names: Option<Names>,
    hardware: Hardware,
    pub(crate) lift: Option<Lift>,
}

impl NamedGraph {
    /// Without names, the nodes are called by their numbers. Panics unless there is one name for each node.
    pub fn new(graph: Graph, names: Option<Names>) -> Self {
        let count = names.as_ref().map_or(graph.order(), Names::len);
        assert_eq!(count, graph.order(), "one name for each node");
        Self {
            graph,
            names,
            hardware: Hardware::default(),
            lift: None,
        }
    }

    /// Adds cables, in any order, and servers. Panics unless they are of this graph's edges and nodes.
    pub fn with_hardware(self, mut hardware: Hardware) -> Self {
        if let Some(cables) = &mut hardware.cables {
            cables.sort_by_key(|cable| cable.ends);
        }
        assert!(hardware.fits(&self.graph), "the hardware of this graph");
        Self { hardware, ..self }
    }

    /// The graph, in which parallel cables are one edge.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The names, unless the nodes go by their numbers.
    pub fn names(&self) -> Option<&Names> {
        self.names.as_ref()
    }

    /// What is known of its cables and servers.
    pub fn hardware(&self) -> &Hardware {
        &self.hardware
    }

    /// Its group and voltages, if its file gave them.
    #[doc(hidden)]
    pub fn lift(&self) -> Option<&Lift> {
        self.lift.as_ref()
    }

    /// Every cable in the order of the edges, whether the hardware lists them or each edge is one.
    pub fn cables(&self) -> impl Iterator<Item = Cable> {
        self.hardware.cables_of(&self.graph)
    }

    /// How many cables end at each node.
    pub fn used_ports(&self) -> Vec<u32> {
        self.hardware.used_ports(&self.graph)
    }

    pub(crate) fn labels(&self) -> Names {
        let labels = self.graph.nodes().map(|node| self.label(node));
        Names::new(labels.collect()).expect("names differ, and so do numbers")
    }

    pub(crate) fn label(&self, node: u32) -> String {
        match &self.names {
            Some(names) => names.get(node).to_owned(),
            None => node.to_string(),
        }
    }
}
