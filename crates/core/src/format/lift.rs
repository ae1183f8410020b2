//! Reads a lift, as `best.lift.json` holds it, and expands it.

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::{Parsed, ReadError};
use crate::construct::lift::{LiftFile, VoltageGraph};
use crate::{Graph, Hardware};

/// The keys that tell a lift from other JSON.
#[derive(Deserialize)]
struct Marks {
    #[serde(rename = "group")]
    _group: IgnoredAny,
    #[serde(rename = "orbits")]
    _orbits: IgnoredAny,
}

/// One that is cut short or lacks a key counts too if it starts as a lift does, so that the error says what is wrong.
pub fn is_one(text: &str) -> bool {
    let Some(inside) = text.trim_start().strip_prefix('{') else {
        return false;
    };
    inside.trim_start().starts_with("\"group\"") || serde_json::from_str::<Marks>(text).is_ok()
}

pub fn read(text: &str) -> Result<Parsed, ReadError> {
    let file: LiftFile = serde_json::from_str(text)
        .map_err(|error| ReadError::new(format!("it is not a whole lift: {error}")))?;
    let voltages = VoltageGraph::of(file.read().map_err(ReadError::new)?);
    let expanded = voltages.expand();
    // Its rows are then sorted, as those of any other file are.
    let graph = Graph::from_edges(expanded.order(), &Vec::from_iter(expanded.edges()));
    Ok(Parsed {
        graph: graph.map_err(ReadError::new)?,
        names: None,
        hardware: Hardware::default(),
        warnings: Vec::new(),
        lift: Some(voltages.lift().clone()),
        oddities: 0,
    })
}
