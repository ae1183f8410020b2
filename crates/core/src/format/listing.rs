//! Collects edges as a file lists them, and makes a simple graph of them.

use std::collections::HashMap;

use super::label::Label;
use super::{Parsed, ReadError};
use crate::{Graph, GraphError, MAX_ORDER, MAX_PORTS, Names};

/// A number below this is its own key, which spares ordinary files all hashing. Other labels get the keys above.
const FIRST_HASHED: u32 = MAX_ORDER as u32 + 1;

/// What to make of a file that lists some edges in both directions and others in one.
#[derive(Clone, Copy, PartialEq)]
pub enum Lopsided {
    Warn,
    Refuse,
}

#[derive(Default)]
pub struct Listing<'a> {
    /// Whether each key is in use.
    used: Vec<bool>,
    hashed: HashMap<Label<'a>, u32>,
    edges: Vec<(u32, u32)>,
    /// The line of each edge.
    lines: Vec<u32>,
    loops: Tally,
    weights: Tally,
    names: Tally,
    labels: Option<Names>,
    pub warnings: Vec<String>,
}

impl<'a> Listing<'a> {
    /// Declares a node, and returns its key.
    #[inline(always)]
    pub fn node(&mut self, line: u32, label: Label<'a>) -> Result<u32, ReadError> {
        let key = match label {
            Label::Number(number) if (0..i64::from(FIRST_HASHED)).contains(&number) => {
                number as u32
            }
            _ => self.hashed_key(line, label)?,
        };
        if self.used.len() <= key as usize {
            self.used.resize(key as usize + 1, false);
        }
        self.used[key as usize] = true;
        Ok(key)
    }

    #[cold]
    fn hashed_key(&mut self, line: u32, label: Label<'a>) -> Result<u32, ReadError> {
        if !label.is_number() {
            self.names.add(line);
        }
        let next = FIRST_HASHED + self.hashed.len() as u32;
        let key = *self.hashed.entry(label).or_insert(next);
        if self.hashed.len() > MAX_ORDER {
            Err(ReadError::at(line, GraphError::TooLarge))
        } else {
            Ok(key)
        }
    }

    #[inline(always)]
    pub fn edge(&mut self, line: u32, [from, to]: [Label<'a>; 2]) -> Result<(), ReadError> {
        let (from, to) = (self.node(line, from)?, self.node(line, to)?);
        if from == to {
            self.loops.add(line);
        } else if self.edges.len() == MAX_PORTS {
            return Err(ReadError::at(line, GraphError::TooLarge));
        } else {
            self.edges.push((from, to));
            self.lines.push(line);
        }
        Ok(())
    }

    pub fn weight(&mut self, line: u32, weight: f64) {
        if weight != 1.0 {
            self.weights.add(line);
        }
    }

    /// The edges so far, loops and repeats included.
    pub fn listed(&self) -> usize {
        self.edges.len() + self.loops.count
    }

    pub fn finish(mut self, lopsided: Lopsided) -> Result<Parsed, ReadError> {
        let order = self.number_nodes();
        if order < 2 {
            return Err(ReadError::new(
                "the file has fewer than two nodes, so there is no distance to measure",
            ));
        }
        let graph = match Graph::from_edges(order, &self.edges) {
            Ok(graph) => graph,
            Err(_) => {
                self.drop_repeats(lopsided)?;
                Graph::from_edges(order, &self.edges).map_err(ReadError::new)?
            }
        };
        self.warnings.extend(self.loops.warning("dropped a loop"));
        self.warnings
            .extend(self.weights.warning("ignored a weight other than 1"));
        Ok(Parsed {
            graph,
            names: self.labels,
            warnings: self.warnings,
        })
    }

    /// Replaces the keys by 0 to n − 1 in the order of their labels, and returns n.
    fn number_nodes(&mut self) -> usize {
        if self.used.iter().all(|&used| used) && self.hashed.is_empty() {
            return self.used.len();
        }
        let direct = (0..FIRST_HASHED).zip(&self.used).filter(|&(_, &used)| used);
        let mut labels: Vec<_> = direct
            .map(|(key, _)| (Label::Number(key.into()), key))
            .collect();
        labels.extend(self.hashed.drain());
        labels.sort_unstable();
        let mut nodes = vec![0; self.used.len()];
        for (node, &(_, key)) in (0..).zip(&labels) {
            nodes[key as usize] = node;
        }
        for (from, to) in &mut self.edges {
            (*from, *to) = (nodes[*from as usize], nodes[*to as usize]);
        }

        let spell = |&(label, _): &(Label, u32)| match label {
            Label::Number(number) => number.to_string(),
            Label::Name { text, .. } => text.to_owned(),
        };
        self.labels = Some(Names::distinct(labels.iter().map(spell).collect()));
        let (order, last) = (labels.len(), labels.len() - 1);
        let found = match (labels[0].0, labels[last].0) {
            (Label::Number(low), Label::Number(high)) if low.abs_diff(high) == last as u64 => {
                format!("{low} to {high}")
            }
            (Label::Number(low), Label::Number(high)) => format!("{low} to {high}, with gaps"),
            (Label::Number(_), _) => format!(
                "numbers and names, the first name on line {}",
                self.names.first_line
            ),
            _ => "names".to_owned(),
        };
        self.warnings.push(format!(
            "the nodes are the {order} labels that appear ({found}), renumbered 0 to {last}"
        ));
        order
    }

    /// Keeps each edge once. Listing every edge in both directions is a convention and earns no warning.
    fn drop_repeats(&mut self, lopsided: Lopsided) -> Result<(), ReadError> {
        let mentions = self.edges.drain(..).zip(self.lines.drain(..));
        let mut mentions: Vec<_> = mentions
            .map(|((u, v), line)| ((u.min(v), u.max(v)), line, u < v))
            .collect();
        mentions.sort_unstable();
        let (mut repeats, mut reversals, mut one_way) = <(Tally, Tally, Tally)>::default();
        for group in mentions.chunk_by(|a, b| a.0 == b.0) {
            let (edge, first_line, direction) = group[0];
            self.edges.push(edge);
            let mut reversed = false;
            for &(_, line, other_direction) in &group[1..] {
                let is_first_reversal =
                    other_direction != direction && !std::mem::replace(&mut reversed, true);
                if is_first_reversal {
                    reversals.add(line)
                } else {
                    repeats.add(line)
                }
            }
            if !reversed {
                one_way.add(first_line);
            }
        }
        if one_way.count > 0 && reversals.count > 0 {
            if lopsided == Lopsided::Refuse {
                let cause = "an edge is listed at this end only, while others are at both; is the file truncated?";
                return Err(ReadError::at(one_way.first_line, cause));
            }
            repeats.add(reversals.first_line);
            repeats.count += reversals.count - 1;
        }
        self.warnings
            .extend(repeats.warning("dropped a repeated edge"));
        Ok(())
    }
}

/// How often something happened, and where first.
#[derive(Default)]
struct Tally {
    count: usize,
    first_line: u32,
}

impl Tally {
    fn add(&mut self, line: u32) {
        self.first_line = if self.count == 0 {
            line
        } else {
            self.first_line.min(line)
        };
        self.count += 1;
    }

    fn warning(&self, what: &str) -> Option<String> {
        match self.count {
            0 => None,
            1 => Some(format!("line {}: {what}", self.first_line)),
            count => Some(format!(
                "line {}: {what}, and {} more",
                self.first_line,
                count - 1
            )),
        }
    }
}
