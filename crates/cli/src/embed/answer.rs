//! What a job hands back.

use std::collections::HashMap;

use fewhops_core::{Graph, Names};
use serde::Serialize;
use serde_json::{Value, json};

/// Named values. Lists of edges are kept apart, because they may be too long for JSON.
#[derive(Default)]
pub struct Answer {
    /// A JSON object.
    pub fields: Value,
    /// Each edge is two 32-bit nodes in the machine's byte order.
    pub edge_lists: HashMap<&'static str, Vec<u8>>,
}

impl Answer {
    /// With the fields of a struct.
    pub(super) fn of(fields: impl Serialize) -> Self {
        let (fields, edge_lists) = (json!(fields), HashMap::new());
        Self { fields, edge_lists }
    }

    pub(super) fn add_edges(
        &mut self,
        name: &'static str,
        edges: impl Iterator<Item = (u32, u32)>,
    ) {
        let bytes = edges.flat_map(|(u, v)| [u, v]).flat_map(u32::to_ne_bytes);
        self.edge_lists.insert(name, bytes.collect());
    }

    pub(super) fn add_graph(&mut self, graph: &Graph, names: Option<&Names>) {
        self.add_edges("edges", graph.edges());
        self.fields["order"] = json!(graph.order());
        self.fields["names"] = json!(names);
    }
}
