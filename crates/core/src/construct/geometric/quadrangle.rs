//! The generalized quadrangle W(q), in which a walk of length 3 leads from any point to any line.
//!
//! Its points are those of PG(3, q), and its lines those on which x₀y₁ − x₁y₀ + x₂y₃ − x₃y₂ vanishes.

use super::rows::{Rows, tabulate};
use crate::algebra::field::Field;
use crate::support::halt::{Halt, Halted};

type Vector = [u16; 4];

/// There are as many lines.
pub fn points_over(q: u32) -> usize {
    let q = q as usize;
    (q + 1) * (q * q + 1)
}

/// The polarity graph, for q an odd power of 2. For q = 1 the quadrangle is an ordinary one.
pub fn polarity_graph(q: u32, halt: &Halt) -> Result<Rows, Halted> {
    if q == 1 {
        return Ok(vec![vec![0, 1], vec![0, 2], vec![1, 3], vec![2, 3]]);
    }
    let space = Space::over(q);
    let field = &space.field;
    let twist = |x: u16| (0..q.ilog2() / 2).fold(x, |power, _| field.product(power, power));
    tabulate(points_over(q), halt, |point| {
        let x = space.points[point];
        let pole = |y: Vector| {
            let plucker = [(0, 2), (1, 3), (0, 3), (1, 2)].map(|(i, j)| space.minor(x, y, i, j));
            space.number(plucker.map(twist))
        };
        space.directions(x).map(pole).collect()
    })
}

/// Delorme's product with the dual: (p, L) is adjacent to (p′, L′) when p lies on L′ and p′ on L.
pub fn times_dual(q: u32, halt: &Halt) -> Result<Rows, Halted> {
    let size = points_over(q);
    let lines = Space::over(q).lines();
    let mut pencils = vec![Vec::new(); size];
    for (line, points) in (0..).zip(&lines) {
        for &point in points {
            pencils[point as usize].push(line);
        }
    }
    tabulate(size * size, halt, |node| {
        let pencil = &pencils[node / size];
        let pairs_with = |&point: &u32| {
            pencil
                .iter()
                .map(move |&line: &u32| point * size as u32 + line)
        };
        lines[node % size].iter().flat_map(pairs_with).collect()
    })
}

struct Space {
    field: Field,
    /// The vectors whose first coordinate other than 0 is 1, in ascending order.
    points: Vec<Vector>,
}

fn leading(x: Vector) -> usize {
    x.iter()
        .position(|&coordinate| coordinate != 0)
        .expect("a point is not the zero vector")
}

impl Space {
    fn over(q: u32) -> Self {
        let vector = |code: u32| [3, 2, 1, 0].map(|place| (code / q.pow(place) % q) as u16);
        let codes = (0..4).flat_map(|place| q.pow(place)..2 * q.pow(place));
        Self {
            field: Field::new(q),
            points: codes.map(vector).collect(),
        }
    }

    fn number(&self, x: Vector) -> u32 {
        let q = self.field.elements().len() as u32;
        let lead = leading(x);
        // In base q, a digit 1 more in each place after the leading one skips the points that lead later.
        let digits = x[lead + 1..]
            .iter()
            .map(|&coordinate| self.field.over(coordinate, x[lead]));
        digits.fold(0, |number, digit| number * q + u32::from(digit) + 1)
    }

    fn minor(&self, x: Vector, y: Vector, i: usize, j: usize) -> u16 {
        self.field.minus(
            self.field.product(x[i], y[j]),
            self.field.product(x[j], y[i]),
        )
    }

    /// A second point on each of the q + 1 lines through the point `x`.
    fn directions(&self, x: Vector) -> impl Iterator<Item = Vector> {
        let slopes = self
            .field
            .elements()
            .map(|slope| (1, slope))
            .chain([(0, 1)]);
        slopes.map(move |(a, b)| {
            let y = [0, 0, a, b];
            match leading(x) {
                0 => [0, self.minor(x, y, 3, 2), a, b],
                1 => [self.minor(x, y, 2, 3), 0, a, b],
                _ => [a, b, 0, 0],
            }
        })
    }

    /// The points of each line.
    fn lines(&self) -> Rows {
        let field = &self.field;
        let mut lines = Vec::new();
        for (point, &x) in (0..).zip(&self.points) {
            for y in self.directions(x) {
                let along = |t| {
                    self.number(std::array::from_fn(|i| {
                        field.sum(y[i], field.product(t, x[i]))
                    }))
                };
                let line: Vec<u32> = field.elements().map(along).chain([point]).collect();
                if line.iter().all(|&other| other >= point) {
                    lines.push(line);
                }
            }
        }
        lines
    }
}
