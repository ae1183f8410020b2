//! What a job hands back.

use fewhops_core::{Graph, Names};
use serde::Serialize;
use serde_json::{Map, Value};

use crate::failure::Outcome;

/// Named values. Lists of edges are kept apart, because they may be too long for JSON.
#[derive(Default)]
pub struct Answer {
    fields: Map<String, Value>,
    edge_lists: Vec<(&'static str, Vec<u8>)>,
}

impl Answer {
    /// All but the lists of edges, as one JSON object.
    pub fn json(&self) -> String {
        serde_json::to_string(&self.fields).expect("a map of values is JSON")
    }

    /// Each edge is two 32-bit nodes in the machine's byte order.
    pub fn edge_lists(&self) -> &[(&'static str, Vec<u8>)] {
        &self.edge_lists
    }

    /// With the fields of a struct.
    pub(super) fn of(fields: impl Serialize) -> Outcome<Self> {
        Ok(Self {
            fields: serde_json::from_value(serde_json::to_value(fields)?)?,
            edge_lists: Vec::new(),
        })
    }

    pub(super) fn add(&mut self, name: &str, value: impl Serialize) -> Outcome<()> {
        self.fields
            .insert(name.to_owned(), serde_json::to_value(value)?);
        Ok(())
    }

    pub(super) fn add_edges(
        &mut self,
        name: &'static str,
        edges: impl Iterator<Item = (u32, u32)>,
    ) {
        let mut bytes = Vec::new();
        for (u, v) in edges {
            bytes.extend_from_slice([u, v].map(u32::to_ne_bytes).as_flattened());
        }
        self.edge_lists.push((name, bytes));
    }

    pub(super) fn add_graph(&mut self, graph: &Graph, names: Option<&Names>) -> Outcome<()> {
        self.add_edges("edges", graph.edges());
        self.add("order", graph.order())?;
        self.add("names", names)
    }
}
