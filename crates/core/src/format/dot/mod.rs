//! DOT, the language of Graphviz.

mod tokens;

use std::borrow::Cow;
use std::collections::HashSet;
use std::io::{self, Write};

use super::label::number;
use super::listing::{Listing, Mirroring};
use super::{MAX_NESTING, Parsed, ReadError};
use crate::{Graph, Names};
use tokens::{Token, Tokens};

pub fn matches(text: &str) -> bool {
    let Ok(mut parser) = Parser::new(text) else {
        return false;
    };
    // In the edge list `graph a {}`, the braces hold attributes.
    parser.opening().is_ok() && !parser.tokens.rest.starts_with(['}', '\''])
}

pub fn read(text: &str) -> Result<Parsed, ReadError> {
    let mut parser = Parser::new(text)?;
    let line = parser.tokens.line;
    if parser.opening()? == "digraph" {
        let warning = format!("line {line}: ignored the directions of the edges");
        parser.listing.warnings.push(warning);
    }
    parser.advance()?;
    parser.statements(0)?;
    if parser.token != Token::End {
        return Err(parser.error("more follows the closing `}`; keep one graph per file"));
    }
    parser.listing.finish(Mirroring::Expected)
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    /// The next token.
    token: Token<'a>,
    listing: Listing,
    subgraphs: HashSet<Cow<'a, str>>,
}

/// The nodes on one side of `--`.
#[derive(Default)]
struct Side {
    nodes: Vec<u32>,
    is_subgraph: bool,
    /// Whether it continues an earlier subgraph of the same name, whose nodes were not kept.
    is_reopened: bool,
}

/// The attributes that matter.
#[derive(Default)]
struct Attributes<'a> {
    name: Option<Cow<'a, str>>,
    weight: Option<f64>,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str) -> Result<Self, ReadError> {
        let mut tokens = Tokens::new(text);
        Ok(Self {
            token: tokens.next()?,
            tokens,
            listing: Listing::new(true),
            subgraphs: HashSet::new(),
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
    fn statements(&mut self, depth: usize) -> Result<Vec<u32>, ReadError> {
        if depth == MAX_NESTING {
            return Err(self.error(format!(
                "subgraphs are nested deeper than the limit of {MAX_NESTING}"
            )));
        }
        let mut members = HashSet::new();
        while !self.symbol('}')? {
            if let Token::Keyword("graph" | "node" | "edge") = self.token {
                self.advance()?;
                self.attributes()?;
            } else if !self.symbol(';')? {
                self.chain(depth, &mut members)?;
            }
        }
        Ok(members.into_iter().collect())
    }

    /// `a`, `a -- b -- {c d}` or `key = value`, with any attributes.
    fn chain(&mut self, depth: usize, members: &mut HashSet<u32>) -> Result<(), ReadError> {
        let line = self.tokens.line;
        let first = self.optional_id()?;
        if first.is_some() && self.symbol('=')? {
            return self.id().map(drop);
        }
        let mut side = self.side(first, depth)?;
        let mut is_edge = false;
        loop {
            if depth > 0 {
                members.extend(&side.nodes);
            }
            if !self.accept(Token::Link)? {
                break;
            }
            let first = self.optional_id()?;
            let next = self.side(first, depth)?;
            self.join(line, &side, &next)?;
            side = next;
            is_edge = true;
        }
        let attributes = self.attributes()?;
        if is_edge {
            self.listing.weight(line, attributes.weight.unwrap_or(1.0));
        } else if let (Some(name), &[node], false) =
            (attributes.name, &side.nodes[..], side.is_subgraph)
        {
            self.listing.nodes.alias(node, &name);
        }
        Ok(())
    }

    fn join(&mut self, line: u32, from: &Side, to: &Side) -> Result<(), ReadError> {
        if from.is_reopened || to.is_reopened {
            return Err(self.error(
                "an edge ends at a subgraph that was opened before; list its nodes in `{…}`",
            ));
        }
        self.listing
            .expect(line, from.nodes.len().saturating_mul(to.nodes.len()))?;
        for &from in &from.nodes {
            for &to in &to.nodes {
                self.listing.join(line, [from, to])?;
            }
        }
        Ok(())
    }

    /// A subgraph, or the nodes `a, b:port` of which `first` has been read.
    fn side(&mut self, first: Option<Cow<'a, str>>, depth: usize) -> Result<Side, ReadError> {
        let mut side = Side::default();
        let Some(mut name) = first else {
            if self.accept(Token::Keyword("subgraph"))?
                && let Some(name) = self.optional_id()?
            {
                side.is_reopened = !self.subgraphs.insert(name);
            }
            if !self.symbol('{')? {
                return Err(self.expected("a node, `{` or `}`"));
            }
            side.nodes = self.statements(depth + 1)?;
            side.is_subgraph = true;
            return Ok(side);
        };
        loop {
            if name.is_empty() {
                return Err(self.error("a node has an empty name"));
            }
            side.nodes
                .push(self.listing.nodes.key(self.tokens.line, &name)?);
            while self.symbol(':')? {
                self.id()?;
            }
            if !self.symbol(',')? {
                return Ok(side);
            }
            name = self.id()?;
        }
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
                    _ => {}
                }
                while self.symbol(',')? || self.symbol(';')? {}
            }
        }
        Ok(attributes)
    }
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
