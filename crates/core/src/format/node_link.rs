//! Node-link JSON, as NetworkX's `node_link_data` and D3 have it.

use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;

use super::collect::cables::Mirroring;
use super::collect::elements::Elements;
use super::input::lines::{excerpt, take_counting};
use super::{MAX_NESTING, Parsed, ReadError};

/// The nodes and edges stay text until their turn, which saves memory and tells their lines.
#[derive(Deserialize)]
struct Document<'a> {
    directed: Option<bool>,
    multigraph: Option<bool>,
    #[serde(borrow)]
    nodes: Vec<&'a RawValue>,
    /// D3 and older versions of NetworkX call them `links`.
    #[serde(borrow, alias = "links")]
    edges: Vec<&'a RawValue>,
}

#[derive(Deserialize)]
struct Node {
    id: Option<Value>,
    name: Option<Value>,
    label: Option<Value>,
}

#[derive(Deserialize)]
struct Edge {
    source: Value,
    target: Value,
    weight: Option<Value>,
}

pub fn read(text: &str) -> Result<Parsed, ReadError> {
    check_nesting(text)?;
    let document: Document = serde_json::from_str(text).map_err(|error| explain(1, &error))?;
    let mut elements = Elements::default();
    if document.directed == Some(true) {
        elements.listing.ignore_directions(1);
    }
    // D3's edges give the places of their nodes, which is plain only if no id is a number.
    let mut ids = Vec::new();
    let mut goes_by_place = true;
    for (place, item) in parse_each::<Node>(text, &document.nodes).enumerate() {
        let (line, node) = item?;
        goes_by_place &= !node
            .id
            .as_ref()
            .is_some_and(|id| id.is_number() || label(id).parse::<u64>().is_ok());
        let id = node
            .id
            .as_ref()
            .map_or(Ok(place.to_string()), |id| checked_label(line, id))?;
        let name = node.name.or(node.label).as_ref().map(label);
        elements.node(line, &id, &name.unwrap_or_default())?;
        ids.push(id);
    }
    for item in parse_each::<Edge>(text, &document.edges) {
        let (line, edge) = item?;
        let end = |end: &Value| match end
            .as_u64()
            .filter(|_| goes_by_place)
            .and_then(|place| ids.get(place as usize))
        {
            Some(id) => Ok(id.clone()),
            None => checked_label(line, end),
        };
        let [from, to] = [end(&edge.source)?, end(&edge.target)?];
        elements.listing.edge(line, [&from, &to], ["", ""])?;
        let weight = edge.weight.map_or(Some(1.0), |weight| weight.as_f64());
        elements.listing.weight(line, weight.unwrap_or(f64::NAN));
    }
    elements.finish(match (document.multigraph, document.directed) {
        (Some(false), _) => Mirroring::Simple,
        (Some(true), Some(false)) => Mirroring::Never,
        _ => Mirroring::Expected,
    })
}

/// Parses `items`, which lie in `text` in this order, and gives each its line.
fn parse_each<'a, Item: Deserialize<'a>>(
    mut text: &'a str,
    items: &[&'a RawValue],
) -> impl Iterator<Item = Result<(u32, Item), ReadError>> {
    let mut line = 1;
    items.iter().map(move |item| {
        let distance = item.get().as_ptr().addr() - text.as_ptr().addr();
        take_counting(&mut text, distance, &mut line);
        // serde would fill the fields from a list as well.
        if !item.get().starts_with('{') {
            return Err(foreign(
                line,
                format!("{} is no object", excerpt(item.get())),
            ));
        }
        let item = serde_json::from_str(item.get()).map_err(|error| explain(line, &error))?;
        Ok((line, item))
    })
}

/// A list stands for a tuple, and is spelled as in NetworkX's other formats.
fn label(id: &Value) -> String {
    match id {
        Value::String(text) => text.clone(),
        Value::Array(items) => format!("({})", Vec::from_iter(items.iter().map(label)).join(", ")),
        other => other.to_string(),
    }
}

fn checked_label(line: u32, id: &Value) -> Result<String, ReadError> {
    let label = label(id);
    if id.is_null() || id.is_object() || label.is_empty() {
        return Err(ReadError::at(
            line,
            format!(
                "{} is no id of a node; give a string or a number",
                excerpt(&label)
            ),
        ));
    }
    Ok(label)
}

/// `line` is where the parsed text starts.
fn explain(line: u32, error: &serde_json::Error) -> ReadError {
    let line = line + (error.line() as u32).saturating_sub(1);
    let message = error.to_string();
    let detail = excerpt(
        message
            .rsplit_once(" at line ")
            .map_or(&message, |(detail, _)| detail),
    );
    match error.is_data() {
        true => foreign(line, detail),
        false => ReadError::at(
            line,
            format!("the JSON is truncated or malformed: {detail}"),
        ),
    }
}

fn foreign(line: u32, detail: String) -> ReadError {
    let form = "which lists `nodes`, and `edges` or `links` with a `source` and a `target`";
    ReadError::at(
        line,
        format!("this JSON is not in the node-link form, {form}: {detail}"),
    )
}

/// serde_json sets no limit on the values that it passes over.
fn check_nesting(text: &str) -> Result<(), ReadError> {
    let (mut depth, mut line, mut is_string, mut is_escaped) = (0usize, 1, false, false);
    for byte in text.bytes() {
        match byte {
            _ if is_escaped => is_escaped = false,
            b'\\' => is_escaped = true,
            b'"' => is_string = !is_string,
            b'\n' => line += 1,
            b'[' | b'{' if !is_string => depth += 1,
            b']' | b'}' if !is_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > MAX_NESTING {
            return Err(ReadError::at(
                line,
                format!("the JSON is nested deeper than the limit of {MAX_NESTING}"),
            ));
        }
    }
    Ok(())
}
