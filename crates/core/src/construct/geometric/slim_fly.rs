//! The McKay–Miller–Širáň graphs, of order 2q² and diameter 2.

use crate::algebra::field::Field;
use crate::graph::builder::Builder;
use crate::support::halt::{Halt, Halted};

pub fn degree(q: u32) -> usize {
    q as usize + exponents(q).count()
}

/// Two nodes of a column of side 0 are adjacent when they differ by one of these powers of a primitive element.
fn exponents(q: u32) -> impl Iterator<Item = usize> {
    let q = q as usize;
    let odd_from = if q % 4 == 3 { q / 2 } else { q - 1 };
    (0..odd_from).step_by(2).chain((odd_from..q - 1).step_by(2))
}

/// The point (x, y) of side 0 is adjacent to the line (m, c) of side 1 when y = mx + c. Needs q > 2.
pub fn graph(q: u32, halt: &Halt) -> Result<Builder, Halted> {
    let field = Field::new(q);
    let node_at = |side: u32, column: u16, height: u16| {
        (side * q + u32::from(column)) * q + u32::from(height)
    };
    let steps: [Vec<u16>; 2] = [0, 1].map(|side| {
        exponents(q)
            .map(|exponent| field.primitive_power(exponent + side))
            .collect()
    });
    Builder::tabulate(2 * (q * q) as usize, halt, |node| {
        let (side, column, height) = (node / (q * q), (node / q % q) as u16, (node % q) as u16);
        let across = field.elements().map(|other| {
            let rise = field.product(column, other);
            match side {
                0 => node_at(1, other, field.minus(height, rise)),
                _ => node_at(0, other, field.sum(height, rise)),
            }
        });
        let within = steps[side as usize]
            .iter()
            .map(|&step| node_at(side, column, field.sum(height, step)));
        across.chain(within).collect()
    })
}
