//! graph6: the order, then the upper triangle of the adjacency matrix by columns, six bits to a character.

use std::io::{self, Write};

use super::input::lines::Line;
use super::{Parsed, ReadError};
use crate::{Graph, GraphError, MAX_ORDER, MAX_PORTS};

/// The character for six zero bits.
pub const ZERO: u8 = b'?';
/// The character for six one bits, which also announces a longer order.
const LONG: u8 = b'~';

pub fn characters(line: Line<'_>) -> &[u8] {
    line.text
        .trim_start()
        .trim_start_matches(">>graph6<<")
        .as_bytes()
}

pub fn is_encoded(characters: &[u8]) -> bool {
    characters
        .iter()
        .all(|character| (ZERO..=LONG).contains(character))
}

/// The order that `characters` start with, and the characters after it. sparse6 has the same start.
pub fn split_order<'a>(
    line: Line,
    characters: &'a [u8],
    format: &str,
) -> Result<(u32, &'a [u8]), ReadError> {
    if !is_encoded(characters) {
        return Err(line.error(format!(
            "is not {format}, which has only the characters `?` to `~`"
        )));
    }
    let (digits, rest) = match characters {
        [LONG, LONG, rest @ ..] => rest.split_at_checked(6),
        [LONG, rest @ ..] => rest.split_at_checked(3),
        all => all.split_at_checked(1),
    }
    .ok_or_else(|| line.error(format!("is truncated {format}")))?;
    let order = digits
        .iter()
        .fold(0, |order, digit| order << 6 | u64::from(digit - ZERO));
    if !(2..=MAX_ORDER as u64).contains(&order) {
        return Err(line.error(format!(
            "as {format} has order {order}, which is not from 2 to {MAX_ORDER}"
        )));
    }
    Ok((order as u32, rest))
}

pub fn refuse_second_graph(sample: &[Line]) -> Result<(), ReadError> {
    let cause = "is a second graph, so the file holds several graphs; keep one per file";
    sample
        .get(1)
        .map_or(Ok(()), |second| Err(second.error(cause)))
}

/// Where the edge from `low` to `high` is in the triangle.
fn bit_index(low: u32, high: u32) -> u64 {
    u64::from(high) * u64::from(high.saturating_sub(1)) / 2 + u64::from(low)
}

pub fn read(sample: &[Line]) -> Result<Parsed, ReadError> {
    let line = sample[0];
    let (order, matrix) = split_order(line, characters(line), "graph6")?;
    let found = matrix.len() as u64;
    let needed = bit_index(0, order).div_ceil(6);
    if found != needed {
        let cause = format!(
            "is truncated or not graph6: {order} nodes need {needed} characters of edges, not {found}"
        );
        return Err(line.error(cause));
    }
    refuse_second_graph(sample)?;
    if matrix
        .iter()
        .map(|character| (character - ZERO).count_ones() as usize)
        .sum::<usize>()
        > MAX_PORTS / 2
    {
        return Err(ReadError::at(line.number, GraphError::TooLarge));
    }

    let (mut edges, mut high) = (Vec::new(), 1);
    for (character, start) in matrix
        .iter()
        .zip((0u64..).step_by(6))
        .filter(|&(&character, _)| character != ZERO)
    {
        for index in (0..6)
            .filter(|bit| (character - ZERO) & (32 >> bit) != 0)
            .map(|bit| start + bit)
        {
            while bit_index(0, high + 1) <= index {
                high += 1;
            }
            edges.push(((index - bit_index(0, high)) as u32, high));
        }
    }
    let graph = Graph::from_edges(order as usize, &edges);
    Ok(Parsed {
        lift: None,
        hardware: Default::default(),
        graph: graph.map_err(|_| line.error("is not graph6: its padding is not zero"))?,
        names: None,
        warnings: Vec::new(),
        oddities: 0,
    })
}

pub fn write(graph: &Graph, output: &mut impl Write) -> io::Result<()> {
    let order = graph.order() as u64;
    let (prefix, digits): (&[u8], u32) = match order {
        0..63 => (&[], 1),
        63..258_048 => (&[LONG], 3),
        _ => (&[LONG, LONG], 6),
    };
    output.write_all(prefix)?;
    for digit in (0..digits).rev() {
        output.write_all(&[ZERO + (order >> (6 * digit) & 63) as u8])?;
    }
    // One column at a time, so that memory stays small. `pending` holds the characters from number `written` on.
    let (mut pending, mut written) = (Vec::new(), 0);
    for high in graph.nodes() {
        let end = bit_index(high, high);
        pending.resize((end.div_ceil(6) - written) as usize, ZERO);
        for index in graph
            .neighbours(high)
            .iter()
            .filter(|&&low| low < high)
            .map(|&low| bit_index(low, high))
        {
            pending[(index / 6 - written) as usize] += 32 >> (index % 6);
        }
        output.write_all(pending.drain(..(end / 6 - written) as usize).as_slice())?;
        written = end / 6;
    }
    output.write_all(&pending)?;
    writeln!(output)
}
