//! Rows of neighbours, in which the k-th row belongs to the k-th node: METIS, and the same without its header.

use super::collect::cables::Mirroring;
use super::collect::declared::Declared;
use super::input::number::whole_number;
use super::input::table::{Row, Table};
use super::{Parsed, ReadError};
use crate::MAX_ORDER;

/// What METIS's first line `n m fmt ncon` says.
#[derive(Clone, Copy, Default)]
pub struct Header {
    pub order: i64,
    pub size: Option<i64>,
    /// The cells before the neighbours: the node's size and weights.
    leading: usize,
    has_edge_weights: bool,
}

impl Header {
    pub fn parse(row: &Row) -> Option<Self> {
        let numbers = row.whole_numbers().filter(|numbers| numbers.len() <= 4)?;
        let format = numbers.get(2).copied().unwrap_or(0);
        let flags = [format / 100, format / 10 % 10, format % 10];
        let node_weights = numbers
            .get(3)
            .map_or(1, |&count| count.clamp(1, MAX_ORDER as i64));
        let is_valid = numbers[0] >= 2 && flags.iter().all(|flag| (0..=1).contains(flag));
        is_valid.then(|| Self {
            order: numbers[0],
            size: numbers.get(1).copied(),
            leading: (flags[0] + flags[1] * node_weights) as usize,
            has_edge_weights: flags[2] == 1,
        })
    }

    fn neighbours<'r>(self, row: &'r Row) -> impl Iterator<Item = &'r str> {
        let step = 1 + usize::from(self.has_edge_weights);
        row.texts().skip(self.leading).step_by(step)
    }
}

/// Reads the rows below a line of counts if `is_counted`, and otherwise all rows.
pub fn read(table: &Table, is_counted: bool) -> Result<Parsed, ReadError> {
    let first = &table.sample[0];
    let mut header = match is_counted {
        true => Header::parse(first)
            .ok_or_else(|| first.line.error("is not METIS's header `NODES EDGES`"))?,
        false => Header::default(),
    };
    let rows = || table.rows().skip(usize::from(is_counted));
    let most = if is_counted {
        header.order.min(MAX_ORDER as i64)
    } else {
        MAX_ORDER as i64
    };
    let mut found = 0;
    let mut first_node = 1;
    for row in rows() {
        found += 1;
        if found > most {
            return Err(row.line.error(format!(
                "is one more row than the {most} that there can be nodes for"
            )));
        }
        if header
            .neighbours(&row)
            .any(|cell| whole_number(cell) == Some(0))
        {
            first_node = 0;
        }
    }
    if !is_counted {
        header.order = found;
    }
    // A node without edges has a blank line. If no row is missing, blank lines mean nothing.
    let counts_blanks = found < header.order;
    let mut graph = Declared::new(first.line, first_node, header.order)?;
    let mut node = first_node;
    for row in rows() {
        let line = row.line;
        if counts_blanks {
            node += i64::from(line.blanks_above);
        }
        let key = graph.node(line, &node.to_string())?;
        for neighbour in header.neighbours(&row) {
            let neighbour = graph.node(line, neighbour)?;
            graph.listing.join(line.number, [key, neighbour])?;
        }
        for weight in row
            .texts()
            .skip(header.leading + 1)
            .step_by(2)
            .filter(|_| header.has_edge_weights)
        {
            graph
                .listing
                .weight(line.number, weight.parse().unwrap_or(f64::NAN));
        }
        node += 1;
    }
    if header.leading > 0 {
        graph
            .listing
            .warnings
            .push("ignored the sizes and weights of the nodes".to_owned());
    }
    graph.finish(header.size.map(|size| (first.line, size)), Mirroring::All)
}
