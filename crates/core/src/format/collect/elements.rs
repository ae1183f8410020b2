//! The listing of a format that has an element for each node, with an id and perhaps a name.

use std::collections::HashSet;

use super::cables::Mirroring;
use super::listing::Listing;
use crate::format::input::lines::excerpt;
use crate::format::{Parsed, ReadError};

pub struct Elements {
    pub listing: Listing,
    declared: HashSet<u32>,
    /// The boxes around other nodes. One is itself a node only if an edge says so.
    pub groups: usize,
}

impl Default for Elements {
    fn default() -> Self {
        Self {
            listing: Listing::new(true),
            declared: HashSet::new(),
            groups: 0,
        }
    }
}

impl Elements {
    /// An empty `name` is none.
    pub fn node(&mut self, line: u32, id: &str, name: &str) -> Result<(), ReadError> {
        let key = self.listing.nodes.key(line, id)?;
        if !self.declared.insert(key) {
            let cause = format!("two nodes have the id {}; give each its own", excerpt(id));
            return Err(ReadError::at(line, cause));
        } else if !name.is_empty() {
            self.listing.nodes.alias(key, name);
        }
        Ok(())
    }

    pub fn finish(mut self, mirroring: Mirroring) -> Result<Parsed, ReadError> {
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
        self.listing.finish(mirroring)
    }
}
