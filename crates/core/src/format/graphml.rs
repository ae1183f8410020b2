//! GraphML, for Gephi, yEd, NetworkX and igraph.

use std::borrow::Cow;
use std::collections::HashMap;
use std::io::{self, ErrorKind, Write};

use quick_xml::escape::{escape, unescape};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::collect::cables::Mirroring;
use super::collect::elements::Elements;
use super::input::lines::excerpt;
use super::input::number::number;
use super::{MAX_NESTING, Parsed, ReadError};
use crate::{Graph, Names};

/// An attribute that matters. Of a name and a label, the name is used.
#[derive(Clone, Copy, PartialEq)]
enum Attribute {
    Name,
    Label,
    Weight,
}

/// An element that is open.
enum Element {
    Root,
    Key(Option<Attribute>),
    Graph,
    Node {
        id: String,
        name: String,
        is_group: bool,
    },
    Edge {
        weight: f64,
    },
    /// The `data` or `default` of an attribute, with its text so far.
    Value(Attribute, String),
    /// Anything else, and all that is inside it.
    Other,
}

#[derive(Default)]
struct Document {
    elements: Elements,
    line: u32,
    open: Vec<Element>,
    graphs: usize,
    /// By their ids. NetworkX gives an attribute one key for each type of its values.
    keys: HashMap<String, Attribute>,
    default_weight: Option<f64>,
}

/// Entities that a document defines for itself are never expanded.
pub fn read(text: &str) -> Result<Parsed, ReadError> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut document = Document {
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
            Event::GeneralRef(name) if matches!(document.open.last(), Some(Element::Value(..))) => {
                let reference = format!("&{};", name.xml10_content());
                document.text(&unescape(&reference).map_err(|error| document.malformed(error))?);
            }
            Event::GeneralRef(_)
                if !matches!(document.open.last(), Some(Element::Other | Element::Key(_))) =>
            {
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
            (Some(Element::Other | Element::Value(..)), _) => Element::Other,
            (Some(Element::Root), "key") => self.key(tag)?,
            (Some(Element::Root), "graph") => self.graph(tag)?,
            (Some(Element::Node { is_group, .. }), "graph") => {
                *is_group = true;
                Element::Graph
            }
            (Some(Element::Edge { .. }), "graph") => Element::Graph,
            (Some(Element::Graph), "node") => Element::Node {
                id: self.required(tag, "id")?.into_owned(),
                name: String::new(),
                is_group: false,
            },
            (Some(Element::Graph), "edge") => {
                let ends = [self.required(tag, "source")?, self.required(tag, "target")?];
                let ports = [
                    self.attribute(tag, "sourceport")?,
                    self.attribute(tag, "targetport")?,
                ];
                let ports = ports.each_ref().map(|port| port.as_deref().unwrap_or(""));
                (self.elements.listing).edge(self.line, [&ends[0], &ends[1]], ports)?;
                Element::Edge {
                    weight: self.default_weight.unwrap_or(1.0),
                }
            }
            (Some(Element::Key(Some(attribute))), "default") => {
                Element::Value(*attribute, String::new())
            }
            (Some(Element::Node { .. } | Element::Edge { .. }), "data") => {
                let attribute = self
                    .attribute(tag, "key")?
                    .and_then(|key| self.keys.get(&*key));
                attribute.map_or(Element::Other, |&attribute| {
                    Element::Value(attribute, String::new())
                })
            }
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
        let owner = self.attribute(tag, "for")?;
        let name = self.attribute(tag, "attr.name")?.unwrap_or_default();
        let attribute = match (owner.as_deref().unwrap_or("all"), &*name.to_lowercase()) {
            ("node" | "all", "name" | "_nx_name") => Some(Attribute::Name),
            ("node" | "all", "label") => Some(Attribute::Label),
            ("edge" | "all", "weight") => Some(Attribute::Weight),
            _ => None,
        };
        let id = self.attribute(tag, "id")?.map(Cow::into_owned);
        self.keys.extend(id.zip(attribute));
        Ok(Element::Key(attribute))
    }

    fn graph(&mut self, tag: &BytesStart) -> Result<Element, ReadError> {
        self.graphs += 1;
        if self.graphs > 1 {
            return Err(self.error(
                "a second graph starts, so the file holds several graphs; keep one per file",
            ));
        } else if self.attribute(tag, "edgedefault")?.as_deref() == Some("directed") {
            self.elements.listing.ignore_directions(self.line);
        }
        Ok(Element::Graph)
    }

    fn text(&mut self, text: &str) {
        if let Some(Element::Value(_, value)) = self.open.last_mut() {
            value.push_str(text);
        }
    }

    fn end(&mut self) -> Result<(), ReadError> {
        let weight_of = |value: &str| number(value.trim()).unwrap_or(f64::NAN);
        match (self.open.pop(), self.open.last_mut()) {
            (Some(Element::Value(attribute, value)), Some(owner)) => match (attribute, owner) {
                (Attribute::Weight, Element::Key(_)) => {
                    self.default_weight = Some(weight_of(&value))
                }
                (Attribute::Weight, Element::Edge { weight }) => *weight = weight_of(&value),
                (Attribute::Name, Element::Node { name, .. }) => *name = value,
                (Attribute::Label, Element::Node { name, .. }) if name.is_empty() => *name = value,
                _ => {}
            },
            (Some(Element::Edge { weight }), _) => self.elements.listing.weight(self.line, weight),
            (Some(Element::Node { is_group: true, .. }), _) => self.elements.groups += 1,
            (Some(Element::Node { id, name, .. }), _) => {
                self.elements.node(self.line, &id, &name)?
            }
            _ => {}
        }
        Ok(())
    }

    fn finish(self) -> Result<Parsed, ReadError> {
        if !self.open.is_empty() {
            return Err(self.error("the XML ends inside an element; is the file truncated?"));
        }
        self.elements.finish(Mirroring::Expected)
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
