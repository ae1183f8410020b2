//! The listing of a format whose header declares how many nodes and edges there are.

use std::ops::Range;

use super::cables::Mirroring;
use super::listing::Listing;
use crate::format::input::lines::Line;
use crate::format::input::number::whole_number;
use crate::format::{Parsed, ReadError};
use crate::{GraphError, MAX_ORDER};

pub struct Declared {
    pub listing: Listing,
    nodes: Range<i64>,
}

impl Declared {
    /// Declares `order` nodes from `first` on, which is 0 or 1.
    pub fn new(header: Line, first: i64, order: i64) -> Result<Self, ReadError> {
        if order > MAX_ORDER as i64 {
            return Err(header.error(format!("is too large: {}", GraphError::TooLarge)));
        }
        let nodes = first..first + order.max(0);
        let mut listing = Listing::default();
        for node in nodes.clone() {
            listing.nodes.declare(header.number, node)?;
        }
        Ok(Self { listing, nodes })
    }

    pub fn has(&self, node: u32) -> bool {
        self.nodes.contains(&node.into())
    }

    /// The key of the node that `word` names, which is its number.
    pub fn node(&self, line: Line, word: &str) -> Result<u32, ReadError> {
        match whole_number(word) {
            Some(node) if self.nodes.contains(&node) => Ok(node as u32),
            Some(node) => Err(line.error(format!(
                "names node {node}, but the nodes are {} to {}",
                self.nodes.start,
                self.nodes.end - 1
            ))),
            None => Err(line.error("has a node that is no whole number")),
        }
    }

    pub fn edge(&mut self, line: Line, [from, to]: [&str; 2]) -> Result<(), ReadError> {
        let ends = [self.node(line, from)?, self.node(line, to)?];
        self.listing.join(line.number, ends)
    }

    /// `size` is the number of edges, with the line that promises it.
    pub fn finish(
        self,
        size: Option<(Line, i64)>,
        mirroring: Mirroring,
    ) -> Result<Parsed, ReadError> {
        let listed = self.listing.listed();
        let parsed = self.listing.finish(mirroring)?;
        // Where edges are listed in both directions, some headers count lines and some count edges.
        let counts = [listed, parsed.graph.edge_count()].map(|count| count as i64);
        match size {
            Some((header, size)) if !counts.contains(&size) => Err(header.error(format!(
                "promises {size} edges, but the file lists {listed}; it is truncated or the header is wrong"
            ))),
            _ => Ok(parsed),
        }
    }
}
