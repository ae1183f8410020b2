//! DOT, the language of Graphviz.

mod tokens;

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::io::{self, Write};

use super::collect::cables::Mirroring;
use super::collect::listing::Listing;
use super::input::number::number;
use super::{MAX_NESTING, Parsed, ReadError};
use crate::{Graph, Names};
use tokens::{Token, Tokens};

/// Whether the text starts as a graph does.
pub fn opens(text: &str) -> bool {
    let Ok(mut parser) = Parser::new(text) else {
        return false;
    };
    // In the edge list `graph a {}`, the braces hold attributes.
    parser.opening().is_ok() && !parser.tokens.rest.starts_with(['}', '\''])
}

pub fn read(text: &str) -> Result<Parsed, ReadError> {
    let mut parser = Parser::new(text)?;
    let line = parser.tokens.line;
    let is_strict = parser.token == Token::Keyword("strict");
    if parser.opening()? == "digraph" {
        parser.listing.ignore_directions(line);
    }
    parser.advance()?;
    parser.statements(Scope {
        depth: 0,
        id: 0,
        weight: 1.0,
    })?;
    if parser.token != Token::End {
        return Err(parser.error("more follows the closing `}`; keep one graph per file"));
    }
    parser.listing.finish(if is_strict {
        Mirroring::Simple
    } else {
        Mirroring::Expected
    })
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    /// The next token.
    token: Token<'a>,
    listing: Listing,
    /// The id of each subgraph that has a name, by that and its parent's id.
    subgraphs: HashMap<(usize, Cow<'a, str>), usize>,
    last_subgraph: usize,
}

/// The graph or subgraph that a statement stands in.
#[derive(Clone, Copy)]
struct Scope {
    depth: usize,
    id: usize,
    /// That of an edge which names none.
    weight: f64,
}

/// The nodes on one side of `--`.
#[derive(Default)]
struct Side<'a> {
    /// Each with its port, or an empty one.
    nodes: Vec<(u32, Cow<'a, str>)>,
    is_subgraph: bool,
    /// Whether it continues an earlier subgraph of the same name, whose nodes were not kept.
    is_reopened: bool,
}

/// The attributes that matter.
#[derive(Default)]
struct Attributes<'a> {
    name: Option<Cow<'a, str>>,
    weight: Option<f64>,
    /// At the tail and at the head.
    ports: [Cow<'a, str>; 2],
}

impl<'a> Parser<'a> {
    fn new(text: &'a str) -> Result<Self, ReadError> {
        let mut tokens = Tokens::new(text);
        Ok(Self {
            token: tokens.next()?,
            tokens,
            listing: Listing::new(true),
            subgraphs: HashMap::new(),
            last_subgraph: 0,
        })
    }

    fn error(&self, cause: impl std::fmt::Display) -> ReadError {
        ReadError::at(self.tokens.line, cause)
    }

    fn expected(&self, what: &str) -> ReadError {
        match self.token {
            Token::End => self.error(format!("DOT needs {what} here; is the file truncated?")),
            _ => self.error(format!(
                "DOT needs {what} here; put names such as \"sw-1\" in quotes"
            )),
        }
    }

    fn advance(&mut self) -> Result<Token<'a>, ReadError> {
        let next = self.tokens.next()?;
        Ok(std::mem::replace(&mut self.token, next))
    }

    /// Passes the next token if it is `token`.
    fn accept(&mut self, token: Token) -> Result<bool, ReadError> {
        let is_next = self.token == token;
        if is_next {
            self.advance()?;
        }
        Ok(is_next)
    }

    fn symbol(&mut self, symbol: char) -> Result<bool, ReadError> {
        self.accept(Token::Symbol(symbol))
    }

    fn optional_id(&mut self) -> Result<Option<Cow<'a, str>>, ReadError> {
        let Token::Id(id) = &mut self.token else {
            return Ok(None);
        };
        let id = std::mem::take(id);
        self.advance()?;
        Ok(Some(id))
    }

    fn id(&mut self) -> Result<Cow<'a, str>, ReadError> {
        self.optional_id()?.ok_or_else(|| self.expected("a name"))
    }

    /// Reads `strict graph G` up to the brace, and returns the keyword `graph` or `digraph`.
    fn opening(&mut self) -> Result<&'static str, ReadError> {
        self.accept(Token::Keyword("strict"))?;
        let Token::Keyword(kind @ ("graph" | "digraph")) = self.token else {
            return Err(self.expected("`graph`"));
        };
        self.advance()?;
        self.optional_id()?;
        if self.token == Token::Symbol('{') {
            Ok(kind)
        } else {
            Err(self.expected("`{`"))
        }
    }

    /// Reads up to the closing brace, and returns the nodes of a subgraph.
    fn statements(&mut self, mut scope: Scope) -> Result<Vec<u32>, ReadError> {
        if scope.depth == MAX_NESTING {
            return Err(self.error(format!(
                "subgraphs are nested deeper than the limit of {MAX_NESTING}"
            )));
        }
        let mut members = HashSet::new();
        while !self.symbol('}')? {
            if let Token::Keyword(kind @ ("graph" | "node" | "edge")) = self.token {
                self.advance()?;
                let weight = self.attributes()?.weight.filter(|_| kind == "edge");
                scope.weight = weight.unwrap_or(scope.weight);
            } else if !self.symbol(';')? {
                self.chain(scope, &mut members)?;
            }
        }
        let mut members = Vec::from_iter(members);
        members.sort_unstable();
        Ok(members)
    }

    /// `a`, `a -- b -- {c d}` or `key = value`, with any attributes.
    fn chain(&mut self, scope: Scope, members: &mut HashSet<u32>) -> Result<(), ReadError> {
        let line = self.tokens.line;
        let first = self.optional_id()?;
        if first.is_some() && self.symbol('=')? {
            return self.id().map(drop);
        }
        let mut sides = vec![self.side(first, scope)?];
        while self.accept(Token::Link)? {
            let first = self.optional_id()?;
            sides.push(self.side(first, scope)?);
        }
        if scope.depth > 0 {
            members.extend(
                sides
                    .iter()
                    .flat_map(|side| &side.nodes)
                    .map(|&(node, _)| node),
            );
        }
        let attributes = self.attributes()?;
        for pair in sides.windows(2) {
            self.join(line, [&pair[0], &pair[1]], &attributes)?;
        }
        if sides.len() > 1 {
            self.listing
                .weight(line, attributes.weight.unwrap_or(scope.weight));
        } else if let (Some(name), &[(node, _)], false) =
            (attributes.name, &sides[0].nodes[..], sides[0].is_subgraph)
        {
            self.listing.nodes.alias(node, &name);
        }
        Ok(())
    }

    fn join(
        &mut self,
        line: u32,
        [tails, heads]: [&Side; 2],
        attributes: &Attributes,
    ) -> Result<(), ReadError> {
        if tails.is_reopened || heads.is_reopened {
            return Err(self.error(
                "an edge ends at a subgraph that was opened before; list its nodes in `{…}`",
            ));
        }
        self.listing
            .expect(line, tails.nodes.len().saturating_mul(heads.nodes.len()))?;
        for tail in &tails.nodes {
            for head in &heads.nodes {
                let ports = [0, 1].map(|end| {
                    let own = &[tail, head][end].1;
                    without_compass(if own.is_empty() {
                        &attributes.ports[end]
                    } else {
                        own
                    })
                });
                self.listing.plug(line, [tail.0, head.0], ports)?;
            }
        }
        Ok(())
    }

    /// A subgraph, or the nodes `a, b:port` of which `first` has been read.
    fn side(&mut self, first: Option<Cow<'a, str>>, scope: Scope) -> Result<Side<'a>, ReadError> {
        let Some(mut name) = first else {
            return self.subgraph(scope);
        };
        let mut side = Side::default();
        loop {
            if name.is_empty() {
                return Err(self.error("a node has an empty name"));
            }
            let node = self.listing.nodes.key(self.tokens.line, &name)?;
            let port = if self.symbol(':')? {
                self.id()?
            } else {
                "".into()
            };
            while self.symbol(':')? {
                self.id()?;
            }
            side.nodes.push((node, port));
            if !self.symbol(',')? {
                return Ok(side);
            }
            name = self.id()?;
        }
    }

    fn subgraph(&mut self, parent: Scope) -> Result<Side<'a>, ReadError> {
        self.last_subgraph += 1;
        let mut id = self.last_subgraph;
        if self.accept(Token::Keyword("subgraph"))?
            && let Some(name) = self.optional_id()?
        {
            id = *self.subgraphs.entry((parent.id, name)).or_insert(id);
        }
        let is_reopened = id != self.last_subgraph;
        if !self.symbol('{')? {
            return Err(self.expected("a node, `{` or `}`"));
        }
        let nodes = self.statements(Scope {
            depth: parent.depth + 1,
            id,
            ..parent
        })?;
        Ok(Side {
            nodes: nodes.into_iter().map(|node| (node, "".into())).collect(),
            is_subgraph: true,
            is_reopened,
        })
    }

    fn attributes(&mut self) -> Result<Attributes<'a>, ReadError> {
        let mut attributes = Attributes::default();
        while self.symbol('[')? {
            while !self.symbol(']')? {
                let key = self.id()?;
                let value = if self.symbol('=')? {
                    Some(self.id()?)
                } else {
                    None
                };
                match &*key {
                    "name" | "_nx_name" => attributes.name = value.filter(|name| !name.is_empty()),
                    "weight" => attributes.weight = value.and_then(|value| number(&value)),
                    "tailport" => attributes.ports[0] = value.unwrap_or_default(),
                    "headport" => attributes.ports[1] = value.unwrap_or_default(),
                    _ => {}
                }
                while self.symbol(',')? || self.symbol(';')? {}
            }
        }
        Ok(attributes)
    }
}

/// A point of the compass only tells Graphviz where to draw the edge.
fn without_compass(port: &str) -> &str {
    let (name, last) = port.rsplit_once(':').unwrap_or(("", port));
    let is_compass = ["n", "ne", "e", "se", "s", "sw", "w", "nw", "c", "_"].contains(&last);
    if is_compass { name } else { port }
}

pub fn write(graph: &Graph, names: &Names, output: &mut impl Write) -> io::Result<()> {
    let id = |name: &str| match name.parse::<u32>() {
        Ok(number) if number.to_string() == name => name.to_owned(),
        _ => format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\"")),
    };
    let ids: Vec<String> = names.iter().map(id).collect();
    writeln!(output, "graph {{")?;
    for id in &ids {
        writeln!(output, "  {id};")?;
    }
    for (from, to) in graph.edges() {
        writeln!(output, "  {} -- {};", ids[from as usize], ids[to as usize])?;
    }
    writeln!(output, "}}")
}
