//! Collects edges as a file lists them, and makes a simple graph of them.

use super::nodes::{KeyMap, Nodes};
use super::tally::Tally;
use super::{Parsed, ReadError};
use crate::{Graph, GraphError, MAX_PORTS};

/// What a format says on listing an edge in both directions.
#[derive(Clone, Copy, PartialEq)]
pub enum Mirroring {
    /// Any edge may be.
    Free,
    /// All edges or none should be, or else the second mentions count as repeats.
    Expected,
    /// All edges or none must be.
    AllOrNone,
    /// All edges must be.
    All,
}

#[derive(Clone, Default)]
pub struct Listing {
    pub nodes: Nodes,
    edges: Vec<(u32, u32)>,
    lines: LineRuns,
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

    /// The lines in the order of the edges, and on without end.
    fn each(&self) -> impl Iterator<Item = u32> {
        let ends = self
            .starts
            .iter()
            .skip(1)
            .map(|&(edge, _)| edge)
            .chain([u32::MAX]);
        let runs = self.starts.iter().zip(ends);
        runs.flat_map(|(&(start, line), end)| (line..).take((end - start) as usize))
    }
}

impl Listing {
    /// If `by_spelling`, then `7`, `07` and `7.0` are different nodes.
    pub fn new(by_spelling: bool) -> Self {
        Self {
            nodes: Nodes::new(by_spelling),
            ..Self::default()
        }
    }

    pub fn edge(&mut self, line: u32, [from, to]: [&str; 2]) -> Result<(), ReadError> {
        let ends = [self.nodes.key(line, from)?, self.nodes.key(line, to)?];
        self.join(line, ends)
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
        if count > MAX_PORTS - self.listed() {
            return Err(ReadError::at(line, GraphError::TooLarge));
        }
        Ok(())
    }

    pub fn weight(&mut self, line: u32, weight: f64) {
        if weight != 1.0 {
            self.weights.add(line);
        }
    }

    /// The edges so far, loops and repeats included.
    #[inline(always)]
    pub fn listed(&self) -> usize {
        self.edges.len() + self.loops.count
    }

    /// Whether every edge names its lower number first.
    pub fn ascends(&self) -> bool {
        self.edges.iter().all(|(from, to)| from < to)
    }

    pub fn finish(mut self, mirroring: Mirroring) -> Result<Parsed, ReadError> {
        let numbering = std::mem::take(&mut self.nodes).into_numbering()?;
        let order = numbering.order;
        if order < 2 {
            return Err(ReadError::new(
                "the file has fewer than two nodes, so there is no distance to measure",
            ));
        }
        match numbering.nodes {
            KeyMap::From(0) => {}
            KeyMap::From(first) => self.renumber(|key| key - first),
            KeyMap::Table(nodes) => self.renumber(|key| nodes[key as usize]),
        }
        let as_listed = match mirroring {
            Mirroring::All => None,
            _ => Graph::from_edges(order, &self.edges).ok(),
        };
        let (graph, repeats) = match as_listed {
            Some(graph) => (graph, Tally::default()),
            None => {
                let repeats = self.drop_repeats(mirroring)?;
                let graph = Graph::from_edges(order, &self.edges).map_err(ReadError::new)?;
                (graph, repeats)
            }
        };
        let mut warnings = self.warnings;
        warnings.extend(numbering.warnings);
        warnings.extend(repeats.warning("dropped a repeated edge"));
        warnings.extend(self.loops.warning("dropped a loop"));
        warnings.extend(self.weights.warning("ignored a weight other than 1"));
        Ok(Parsed {
            graph,
            names: numbering.names,
            hardware: Default::default(),
            warnings,
            dropped_edges: repeats.count + self.loops.count,
        })
    }

    fn renumber(&mut self, node: impl Fn(u32) -> u32) {
        for (from, to) in &mut self.edges {
            *from = node(*from);
            *to = node(*to);
        }
    }

    /// Keeps each edge once, and counts the mentions that `mirroring` does not explain.
    fn drop_repeats(&mut self, mirroring: Mirroring) -> Result<Tally, ReadError> {
        let mentions = self.edges.drain(..).zip(self.lines.each());
        let mut mentions: Vec<_> = mentions
            .map(|((u, v), line)| ((u.min(v), u.max(v)), line, u < v))
            .collect();
        mentions.sort_unstable();
        let mut repeats = Tally::default();
        let mut reversals = Tally::default();
        let mut one_way = Tally::default();
        for group in mentions.chunk_by(|a, b| a.0 == b.0) {
            let (edge, first_line, direction) = group[0];
            self.edges.push(edge);
            let mut reversed = false;
            for &(_, line, other_direction) in &group[1..] {
                if other_direction != direction && !reversed {
                    reversed = true;
                    reversals.add(line);
                } else {
                    repeats.add(line);
                }
            }
            if !reversed {
                one_way.add(first_line);
            }
        }
        let is_lopsided = one_way.count > 0 && (reversals.count > 0 || mirroring == Mirroring::All);
        match mirroring {
            Mirroring::AllOrNone | Mirroring::All if is_lopsided => {
                let cause = "an edge is listed at this end only, and not at both; is the file truncated, or the graph directed?";
                return Err(ReadError::at(one_way.first_line, cause));
            }
            Mirroring::Expected if is_lopsided => {
                repeats.add(reversals.first_line);
                repeats.count += reversals.count - 1;
            }
            _ => {}
        }
        Ok(repeats)
    }
}
