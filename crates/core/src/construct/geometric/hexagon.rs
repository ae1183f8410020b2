//! The split Cayley hexagon H(q), whose incidence graph has diameter 6 and no cycle shorter than 12.
//!
//! In the coordinates of Van Maldeghem's "Generalized Polygons", a point or a line is a list of up to five field
//! elements. A point and a line are incident if one is the other less its last element, if both are empty, or if both
//! have five elements and those meet four equations.

use super::rows::{Rows, tabulate};
use crate::algebra::field::Field;
use crate::support::halt::{Halt, Halted};

/// There are as many lines.
pub fn points_over(q: u32) -> usize {
    (0..6).map(|length| (q as usize).pow(length)).sum()
}

/// The points, and then the lines.
pub fn incidence_graph(q: u32, halt: &Halt) -> Result<Rows, Halted> {
    let mut rows = points_of_lines(q, halt)?;
    let count = rows.len() as u32;
    let mut pencils = vec![Vec::new(); rows.len()];
    for (line, points) in (count..).zip(&rows) {
        halt.check()?;
        points
            .iter()
            .for_each(|&point| pencils[point as usize].push(line));
    }
    pencils.append(&mut rows);
    Ok(pencils)
}

/// A list has the number of itself less its last element x, times q, plus x + 1.
///
/// For q = 3 the equations treat points and lines alike, so this is a polarity graph.
pub fn points_of_lines(q: u32, halt: &Halt) -> Result<Rows, Halted> {
    let field = Field::new(q);
    let number = |list: [u16; 5]| {
        list.iter()
            .fold(0, |number, &x| number * q + u32::from(x) + 1)
    };
    let first_full = number([0; 5]);
    tabulate(points_over(q), halt, |line| {
        let line = line as u32;
        let shorter = line.saturating_sub(1) / q;
        let further = |x: u16| match line.checked_sub(first_full) {
            None => line * q + u32::from(x) + 1,
            Some(code) => {
                let list = [4, 3, 2, 1, 0].map(|place| (code / q.pow(place) % q) as u16);
                number(point_on(&field, list, x))
            }
        };
        field.elements().map(further).chain([shorter]).collect()
    })
}

/// The point of a line that starts with `a`.
fn point_on(field: &Field, [k, b, k1, b1, k2]: [u16; 5], a: u16) -> [u16; 5] {
    let sum = |terms: &[(i32, &[u16])]| {
        terms.iter().fold(0, |sum, &(times, factors)| {
            let product = factors
                .iter()
                .fold(1, |product, &factor| field.product(product, factor));
            let step = if times < 0 {
                field.minus(0, product)
            } else {
                product
            };
            (0..times.abs()).fold(sum, |sum, _| field.sum(sum, step))
        })
    };
    [
        a,
        sum(&[
            (-1, &[a, a, a, k]),
            (1, &[k2]),
            (-3, &[a, a, b]),
            (-3, &[a, b1]),
        ]),
        sum(&[(1, &[a, a, k]), (1, &[b1]), (2, &[a, b])]),
        sum(&[
            (1, &[a, a, a, k, k]),
            (1, &[k1]),
            (1, &[k, k2]),
            (3, &[a, a, k, b]),
            (3, &[b, b1]),
            (3, &[a, b, b]),
        ]),
        sum(&[(1, &[a, k]), (1, &[b])]),
    ]
}
