//! GraphML, for Gephi, yEd, NetworkX and igraph.

use std::borrow::Cow;
use std::collections::HashSet;
use std::io::{self, ErrorKind, Write};

use quick_xml::escape::{escape, unescape};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::label::number;
use super::lines::{Line, excerpt};
use super::listing::{Listing, Mirroring};
use super::{MAX_NESTING, Parsed, ReadError};
use crate::{Graph, Names};

pub fn matches(sample: &[Line]) -> bool {
    let marks = ["<?xml", "<graphml", "<!--", "<!DOCTYPE", "<gexf"];
    marks
        .iter()
        .any(|mark| sample[0].text.trim_start().starts_with(mark))
}

/// An element that is open.
enum Element {
    Root,
    Graph,
    Node {
        id: String,
        name: Option<String>,
        is_group: bool,
    },
    Edge,
    /// The `data` that holds a node's name or an edge's weight, with its text so far.
    Value(String),
    /// Anything else, and all that is inside it.
    Other,
}

#[derive(Default)]
struct Document {
    listing: Listing,
    line: u32,
    open: Vec<Element>,
    graphs: usize,
    /// The ids of the attributes that hold names and weights.
    name_key: Option<String>,
    weight_key: Option<String>,
    declared: HashSet<u32>,
    groups: usize,
}

/// Entities that a document defines for itself are never expanded.
pub fn read(text: &str) -> Result<Parsed, ReadError> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut document = Document {
        listing: Listing::new(true),
        line: 1,
        ..Document::default()
    };
    let mut counted = 0;
    loop {
        let position = (reader.buffer_position() as usize).clamp(counted, text.len());
        let passed = text.as_bytes()[counted..position].iter();
        document.line += passed.filter(|&&byte| byte == b'\n').count() as u32;
        counted = position;
        match reader
            .read_event()
            .map_err(|error| document.malformed(error))?
        {
            Event::Start(tag) => document.start(&tag)?,
            Event::End(_) => document.end()?,
            Event::Text(text) => document.text(&text.xml10_content()),
            Event::CData(text) => document.text(&text.xml10_content()),
            Event::GeneralRef(name) if matches!(document.open.last(), Some(Element::Value(_))) => {
                let reference = format!("&{};", name.xml10_content());
                document.text(&unescape(&reference).map_err(|error| document.malformed(error))?);
            }
            Event::GeneralRef(_) if !matches!(document.open.last(), Some(Element::Other)) => {
                return Err(document.error(
                    "an entity stands among the nodes and edges; write out what it stands for",
                ));
            }
            Event::Eof => return document.finish(),
            _ => {}
        }
    }
}

impl Document {
    fn error(&self, cause: impl std::fmt::Display) -> ReadError {
        ReadError::at(self.line, cause)
    }

    fn malformed(&self, error: impl std::fmt::Display) -> ReadError {
        let detail: String = error.to_string().escape_debug().take(200).collect();
        self.error(format!("the XML is truncated or malformed: {detail}"))
    }

    fn attribute<'a>(
        &self,
        tag: &'a BytesStart,
        name: &str,
    ) -> Result<Option<Cow<'a, str>>, ReadError> {
        let attribute = tag
            .try_get_attribute(name)
            .map_err(|error| self.malformed(error))?;
        let value = attribute.map(|attribute| attribute.normalized_value(XmlVersion::Implicit1_0));
        value.transpose().map_err(|error| self.malformed(error))
    }

    fn required<'a>(&self, tag: &'a BytesStart, name: &str) -> Result<Cow<'a, str>, ReadError> {
        let value = self.attribute(tag, name)?.filter(|value| !value.is_empty());
        value.ok_or_else(|| self.error(format!("a node or edge lacks its `{name}`")))
    }

    fn start(&mut self, tag: &BytesStart) -> Result<(), ReadError> {
        if self.open.len() == MAX_NESTING {
            return Err(self.error(format!(
                "elements are nested deeper than the limit of {MAX_NESTING}"
            )));
        }
        let name = tag.local_name();
        let element = match (self.open.last_mut(), name.as_ref()) {
            (None, "graphml") => Element::Root,
            (None, other) => {
                let other = excerpt(other);
                return Err(self.error(format!(
                    "this XML holds {other} and not GraphML; save it as GraphML"
                )));
            }
            (Some(Element::Other | Element::Value(_)), _) => Element::Other,
            (Some(Element::Root), "key") => self.key(tag)?,
            (Some(Element::Root), "graph") => self.graph(tag)?,
            (Some(Element::Node { is_group, .. }), "graph") => {
                *is_group = true;
                Element::Graph
            }
            (Some(Element::Edge), "graph") => Element::Graph,
            (Some(Element::Graph), "node") => Element::Node {
                id: self.required(tag, "id")?.into_owned(),
                name: None,
                is_group: false,
            },
            (Some(Element::Graph), "edge") => {
                let ends = [self.required(tag, "source")?, self.required(tag, "target")?];
                self.listing.edge(self.line, [&ends[0], &ends[1]])?;
                Element::Edge
            }
            (Some(Element::Node { .. }), "data") => self.data(tag, &self.name_key)?,
            (Some(Element::Edge), "data") => self.data(tag, &self.weight_key)?,
            (_, "hyperedge" | "locator" | "node" | "edge") => {
                let name = name.as_ref();
                return Err(self.error(format!(
                    "`{name}` cannot be read here; list plain nodes and edges in one `graph`"
                )));
            }
            _ => Element::Other,
        };
        self.open.push(element);
        Ok(())
    }

    fn key(&mut self, tag: &BytesStart) -> Result<Element, ReadError> {
        let id = self.attribute(tag, "id")?.map(Cow::into_owned);
        let owner = self.attribute(tag, "for")?;
        match (
            owner.as_deref(),
            self.attribute(tag, "attr.name")?.as_deref(),
        ) {
            (Some("node"), Some("name" | "_nx_name")) => self.name_key = id,
            (Some("edge"), Some("weight")) => self.weight_key = id,
            _ => {}
        }
        Ok(Element::Other)
    }

    fn graph(&mut self, tag: &BytesStart) -> Result<Element, ReadError> {
        self.graphs += 1;
        if self.graphs > 1 {
            return Err(self.error(
                "a second graph starts, so the file holds several graphs; keep one per file",
            ));
        } else if self.attribute(tag, "edgedefault")?.as_deref() == Some("directed") {
            let warning = format!("line {}: ignored the directions of the edges", self.line);
            self.listing.warnings.push(warning);
        }
        Ok(Element::Graph)
    }

    fn data(&self, tag: &BytesStart, wanted: &Option<String>) -> Result<Element, ReadError> {
        let is_wanted =
            wanted.is_some() && self.attribute(tag, "key")?.as_deref() == wanted.as_deref();
        Ok(if is_wanted {
            Element::Value(String::new())
        } else {
            Element::Other
        })
    }

    fn text(&mut self, text: &str) {
        if let Some(Element::Value(value)) = self.open.last_mut() {
            value.push_str(text);
        }
    }

    fn end(&mut self) -> Result<(), ReadError> {
        match (self.open.pop(), self.open.last_mut()) {
            (Some(Element::Value(value)), Some(Element::Node { name, .. })) => *name = Some(value),
            (Some(Element::Value(value)), _) => self
                .listing
                .weight(self.line, number(value.trim()).unwrap_or(f64::NAN)),
            // A box around other nodes is itself a node only if an edge says so.
            (Some(Element::Node { is_group: true, .. }), _) => self.groups += 1,
            (Some(Element::Node { id, name, .. }), _) => {
                let key = self.listing.nodes.key(self.line, &id)?;
                if !self.declared.insert(key) {
                    return Err(self.error(format!(
                        "two nodes have the id {}; give each its own",
                        excerpt(&id)
                    )));
                }
                if let Some(name) = name.filter(|name| !name.is_empty()) {
                    self.listing.nodes.alias(key, &name);
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn finish(mut self) -> Result<Parsed, ReadError> {
        if !self.open.is_empty() {
            return Err(self.error("the XML ends inside an element; is the file truncated?"));
        }
        let undeclared = self.listing.nodes.count() - self.declared.len();
        let warnings = &mut self.listing.warnings;
        if self.groups > 0 {
            warnings.push(format!(
                "took the nodes out of their {} groups",
                self.groups
            ));
        }
        if undeclared > 0 {
            warnings.push(format!(
                "{undeclared} of the nodes appear only as ends of edges"
            ));
        }
        self.listing.finish(Mirroring::Expected)
    }
}

pub fn write(graph: &Graph, names: &Names, output: &mut impl Write) -> io::Result<()> {
    let ids: Vec<String> = names
        .iter()
        .map(attribute_value)
        .collect::<io::Result<_>>()?;
    writeln!(output, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        output,
        r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#
    )?;
    // igraph takes a node's name from this attribute, and not from its id.
    let has_names = !names.are_numbers();
    if has_names {
        writeln!(
            output,
            r#"  <key id="name" for="node" attr.name="name" attr.type="string"/>"#
        )?;
    }
    writeln!(output, r#"  <graph id="G" edgedefault="undirected">"#)?;
    for id in &ids {
        if has_names {
            writeln!(
                output,
                r#"    <node id="{id}"><data key="name">{id}</data></node>"#
            )?;
        } else {
            writeln!(output, r#"    <node id="{id}"/>"#)?;
        }
    }
    for (from, to) in graph.edges() {
        let [from, to] = [from, to].map(|node| &ids[node as usize]);
        writeln!(output, r#"    <edge source="{from}" target="{to}"/>"#)?;
    }
    writeln!(output, "  </graph>\n</graphml>")
}

fn attribute_value(name: &str) -> io::Result<String> {
    let mut value = String::new();
    for character in escape(name).chars() {
        match character {
            // Written as they are, these would be read as blanks.
            '\t' | '\n' | '\r' => value += &format!("&#{};", u32::from(character)),
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => {
                let cause = format!("XML cannot hold the control character in {}", excerpt(name));
                return Err(io::Error::new(ErrorKind::InvalidInput, cause));
            }
            _ => value.push(character),
        }
    }
    Ok(value)
}
