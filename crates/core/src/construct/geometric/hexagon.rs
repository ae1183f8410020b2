//! The split Cayley hexagon H(q), whose incidence graph has diameter 6 and no cycle shorter than 12.
//!
//! In the coordinates of Van Maldeghem's "Generalized Polygons", a point or a line is a list of up to five field
//! elements. A point and a line are incident if one is the other less its last element, if both are empty, or if both
//! have five elements and those meet four equations.

use crate::algebra::field::Field;

/// There are as many lines.
pub fn points_over(q: u32) -> usize {
    (0..6).map(|length| (q as usize).pow(length)).sum()
}

/// Gives the points of each line. A list has the number of itself less its last element x, times q, plus x + 1.
///
/// For q = 3 the equations treat points and lines alike, so these are the neighbours in a polarity graph.
pub fn points_of_line(q: u32) -> impl Fn(u32) -> Vec<u32> {
    let field = Field::new(q);
    let number = move |list: [u16; 5]| {
        list.iter()
            .fold(0, |number, &x| number * q + u32::from(x) + 1)
    };
    let first_full = number([0; 5]);
    move |line| {
        let shorter = line.saturating_sub(1) / q;
        let further = |x: u16| match line.checked_sub(first_full) {
            None => line * q + u32::from(x) + 1,
            Some(code) => {
                let list = [4, 3, 2, 1, 0].map(|place| (code / q.pow(place) % q) as u16);
                number(point_on(&field, list, x))
            }
        };
        field.elements().map(further).chain([shorter]).collect()
    }
}

/// The point of a line that starts with `a`.
fn point_on(field: &Field, [k, b, k1, b1, k2]: [u16; 5], a: u16) -> [u16; 5] {
    let sum = |terms: &[(i32, &[u16])]| {
        let mut sum = 0;
        for &(times, factors) in terms {
            let product = factors.iter().fold(1, |x, &y| field.product(x, y));
            let add = if times < 0 { Field::minus } else { Field::sum };
            sum = (0..times.abs()).fold(sum, |sum, _| add(field, sum, product));
        }
        sum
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
