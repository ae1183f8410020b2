//! The McKay–Miller–Širáň graphs, of order 2q² and diameter 2.

use super::rows::{Rows, tabulate};
use crate::algebra::field::Field;
use crate::support::halt::{Halt, Halted};

pub fn degree(q: u32) -> usize {
    q as usize + exponents(q).count()
}

/// Two nodes of a column of side 0 are adjacent when they differ by one of these powers of a primitive element.
fn exponents(q: u32) -> impl Iterator<Item = usize> {
    let q = q as usize;
    let (even_below, odd_from) = if q % 4 == 3 {
        (q / 2, q / 2)
    } else {
        (q - 1, q)
    };
    (0..even_below)
        .step_by(2)
        .chain((odd_from..q - 1).step_by(2))
}

/// The point (x, y) of side 0 is adjacent to the line (m, c) of side 1 when y = mx + c. Needs q > 2.
pub fn graph(q: u32, halt: &Halt) -> Result<Rows, Halted> {
    let field = Field::new(q);
    let size = q as usize;
    let node_at = |side: usize, column: u16, height: u16| {
        (side as u32 * q + u32::from(column)) * q + u32::from(height)
    };
    let steps: [Vec<u16>; 2] = [0, 1].map(|side| {
        exponents(q)
            .map(|exponent| field.primitive_power(exponent + side))
            .collect()
    });
    tabulate(2 * size * size, halt, |node| {
        let side = node / (size * size);
        let column = (node / size % size) as u16;
        let height = (node % size) as u16;
        let across = field.elements().map(|other| {
            let rise = field.product(column, other);
            match side {
                0 => node_at(1, other, field.minus(height, rise)),
                _ => node_at(0, other, field.sum(height, rise)),
            }
        });
        let within = steps[side]
            .iter()
            .map(|&step| node_at(side, column, field.sum(height, step)));
        across.chain(within).collect()
    })
}
