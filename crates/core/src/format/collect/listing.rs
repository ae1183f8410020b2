//! Collects edges and servers as a file lists them, and makes a simple graph and its hardware of them.

use std::collections::{HashMap, HashSet};

use super::cables::{self, Mirroring, Ports};
use super::labels::{KeyMap, Labels};
use crate::format::input::tally::Tally;
use crate::format::{Parsed, ReadError};
use crate::{Graph, GraphError, Hardware, MAX_PORTS};

#[derive(Clone, Default)]
pub struct Listing {
    pub nodes: Labels,
    edges: Vec<(u32, u32)>,
    /// The ports of each edge, up to the last that has any.
    ports: Vec<Ports>,
    lines: LineRuns,
    /// The entries of a matrix that are 0, which its header counts.
    pub zeros: usize,
    /// By key.
    servers: HashMap<u32, u32>,
    pub radix: Option<u32>,
    loops: Tally,
    weights: Tally,
    pub warnings: Vec<String>,
}

/// The line of each edge. An edge list needs only a few runs, in which each edge is a line below the last.
#[derive(Clone, Default)]
struct LineRuns {
    /// The first edge of each run, and its line.
    starts: Vec<(u32, u32)>,
    /// The line that would continue the last run.
    next: u32,
}

impl LineRuns {
    #[inline(always)]
    fn note(&mut self, edge: usize, line: u32) {
        if line != self.next {
            self.starts.push((edge as u32, line));
        }
        self.next = line + 1;
    }

    /// Turns a tally of edges into one of lines.
    fn locate(&self, edges: &Tally) -> Tally {
        let edge = edges.first;
        let run = self.starts.iter().rfind(|&&(start, _)| start <= edge);
        Tally {
            count: edges.count,
            first: run.map_or(0, |&(start, line)| line + edge - start),
        }
    }
}

impl Listing {
    /// If `by_spelling`, then `7` and `7.0` are different nodes.
    pub fn new(by_spelling: bool) -> Self {
        Self {
            nodes: Labels::new(by_spelling),
            ..Self::default()
        }
    }

    /// Lists an edge between two labels. An empty port is unknown.
    pub fn edge(
        &mut self,
        line: u32,
        [from, to]: [&str; 2],
        ports: [&str; 2],
    ) -> Result<(), ReadError> {
        let ends = [self.nodes.key(line, from)?, self.nodes.key(line, to)?];
        self.plug(line, ends, ports)
    }

    /// Like [`join`](Self::join), with a port at each end. An empty one is unknown.
    pub fn plug(&mut self, line: u32, ends: [u32; 2], ports: [&str; 2]) -> Result<(), ReadError> {
        self.join(line, ends)?;
        if ends[0] != ends[1] && ports != ["", ""] {
            self.ports.resize(self.edges.len() - 1, Ports::default());
            self.ports
                .push(ports.map(|port| (!port.is_empty()).then(|| port.into())));
        }
        Ok(())
    }

    /// Hangs a server on the node with this key.
    pub fn add_server(&mut self, key: u32) {
        *self.servers.entry(key).or_default() += 1;
    }

    /// Lists an edge between two keys of `nodes`.
    #[inline(always)]
    pub fn join(&mut self, line: u32, [from, to]: [u32; 2]) -> Result<(), ReadError> {
        self.expect(line, 1)?;
        if from == to {
            self.loops.add(line);
        } else {
            self.lines.note(self.edges.len(), line);
            self.edges.push((from, to));
        }
        Ok(())
    }

    /// Refuses `count` more edges if they would pass the limit even when listed in both directions.
    #[inline(always)]
    pub fn expect(&self, line: u32, count: usize) -> Result<(), ReadError> {
        if count > MAX_PORTS.saturating_sub(self.listed()) {
            return Err(ReadError::at(line, GraphError::TooLarge));
        }
        Ok(())
    }

    pub fn weight(&mut self, line: u32, weight: f64) {
        if weight != 1.0 {
            self.weights.add(line);
        }
    }

    pub fn ignore_directions(&mut self, line: u32) {
        self.warnings
            .push(format!("line {line}: ignored the directions of the edges"));
    }

    /// The edges so far, loops and repeats included.
    #[inline(always)]
    pub fn listed(&self) -> usize {
        self.edges.len() + self.loops.count + self.zeros
    }

    /// Whether every edge names its lower number first.
    pub fn ascends(&self) -> bool {
        self.edges.iter().all(|(from, to)| from < to)
    }

    /// How many nodes the last `count` edges have.
    pub fn order_of_last(&self, count: usize) -> usize {
        let last = self.edges.iter().rev().take(count);
        HashSet::<u32>::from_iter(last.flat_map(|&(from, to)| [from, to])).len()
    }

    pub fn finish(mut self, mirroring: Mirroring) -> Result<Parsed, ReadError> {
        let numbering = std::mem::take(&mut self.nodes).into_numbering()?;
        let order = numbering.order;
        if order < 2 {
            return Err(ReadError::new(
                "the file has fewer than two nodes, so there is no distance to measure",
            ));
        }
        if !matches!(numbering.nodes, KeyMap::From(0)) {
            for (from, to) in &mut self.edges {
                (*from, *to) = (numbering.nodes.node(*from), numbering.nodes.node(*to));
            }
        }
        let mut hardware = Hardware {
            radix: self.radix,
            ..Hardware::default()
        };
        for (&key, &count) in &self.servers {
            let servers = hardware.servers.get_or_insert_with(|| vec![0; order]);
            servers[numbering.nodes.node(key) as usize] = count;
        }
        let mut warnings = self.warnings;
        warnings.extend(numbering.warnings);
        let mut oddities = self.loops.count;
        // Most files list each edge once and without ports, and need no sorting.
        let may_be_plain = self.ports.is_empty() && mirroring != Mirroring::All;
        let graph = match may_be_plain.then(|| Graph::from_edges(order, &self.edges)) {
            Some(Ok(graph)) => graph,
            _ => {
                let bundled = cables::bundle(self.edges, self.ports, mirroring).map_err(|edge| {
                    let cause = "an edge is listed at this end only, and not at both; is the file truncated, or the graph directed?";
                    ReadError::at(self.lines.locate(&edge).first, cause)
                })?;
                for (what, edges) in &bundled.remarks {
                    warnings.extend(self.lines.locate(edges).warning(what));
                    oddities += edges.count;
                }
                hardware.cables = bundled.cables;
                Graph::from_edges(order, &bundled.edges).map_err(ReadError::new)?
            }
        };
        warnings.extend(self.loops.warning("dropped a loop"));
        warnings.extend(self.weights.warning("ignored a weight other than 1"));
        Ok(Parsed {
            lift: None,
            graph,
            names: numbering.names,
            hardware,
            warnings,
            oddities,
        })
    }
}
