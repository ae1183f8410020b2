//! The generalized quadrangle W(q), in which a walk of length 3 leads from any point to any line.
//!
//! Its points are those of PG(3, q), and its lines those on which x₀y₁ − x₁y₀ + x₂y₃ − x₃y₂ vanishes.

use super::incidence;
use crate::algebra::field::Field;
use crate::graph::builder::Builder;
use crate::graph::neighbours::Neighbours;
use crate::support::halt::{Halt, Halted};

type Vector = [u16; 4];

/// There are as many lines.
pub fn points_over(q: u32) -> usize {
    let q = q as usize;
    (q + 1) * (q * q + 1)
}

/// The polarity graph, for q an odd power of 2. For q = 1 the quadrangle is an ordinary one.
pub fn polarity_graph(q: u32, halt: &Halt) -> Result<Builder, Halted> {
    if q == 1 {
        let path = [[0, 1], [0, 2], [1, 3], [2, 3]];
        return Builder::tabulate(4, halt, |point| path[point as usize].to_vec());
    }
    let space = ProjectiveSpace::over(q);
    let field = &space.field;
    let twist = |x: u16| (0..q.ilog2() / 2).fold(x, |power, _| field.product(power, power));
    Builder::tabulate(points_over(q), halt, |point| {
        let x = space.points[point as usize];
        let pole = |y: Vector| {
            let plucker = [(0, 2), (1, 3), (0, 3), (1, 2)].map(|(i, j)| space.minor(x, y, i, j));
            space.number(plucker.map(twist))
        };
        space.directions(x).map(pole).collect()
    })
}

/// Delorme's product with the dual: (p, L) is adjacent to (p′, L′) when p lies on L′ and p′ on L.
pub fn times_dual(q: u32, halt: &Halt) -> Result<Builder, Halted> {
    let (count, lines) = (points_over(q), ProjectiveSpace::over(q).lines());
    let graph = incidence::graph(count, q, lines.into_iter(), halt)?;
    let size = count as u32;
    Builder::tabulate(count * count, halt, |node| {
        // In `graph`, the lines are numbered from `size` on.
        let lines = graph.neighbours(node / size);
        let pairs_with = |&point: &u32| lines.iter().map(move |&line| point * size + line - size);
        let points = graph.neighbours(size + node % size);
        points.iter().flat_map(pairs_with).collect()
    })
}

struct ProjectiveSpace {
    field: Field,
    /// The vectors whose first coordinate other than 0 is 1, in ascending order.
    points: Vec<Vector>,
}

fn leading(x: Vector) -> usize {
    let place = x.iter().position(|&coordinate| coordinate != 0);
    place.expect("a point is not the zero vector")
}

impl ProjectiveSpace {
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
        let digit = |&coordinate: &u16| u32::from(self.field.over(coordinate, x[lead])) + 1;
        let digits = x[lead + 1..].iter().map(digit);
        digits.fold(0, |number, digit| number * q + digit)
    }

    fn minor(&self, x: Vector, y: Vector, i: usize, j: usize) -> u16 {
        let field = &self.field;
        field.minus(field.product(x[i], y[j]), field.product(x[j], y[i]))
    }

    /// A second point on each of the q + 1 lines through the point `x`.
    fn directions(&self, x: Vector) -> impl Iterator<Item = Vector> {
        let slopes = self.field.elements().map(|slope| (1, slope));
        slopes.chain([(0, 1)]).map(move |(a, b)| {
            let y = [0, 0, a, b];
            match leading(x) {
                0 => [0, self.minor(x, y, 3, 2), a, b],
                1 => [self.minor(x, y, 2, 3), 0, a, b],
                _ => [a, b, 0, 0],
            }
        })
    }

    /// The points of each line.
    fn lines(&self) -> Vec<Vec<u32>> {
        let field = &self.field;
        let mut lines = Vec::new();
        for (point, &x) in (0..).zip(&self.points) {
            for y in self.directions(x) {
                let along =
                    |t| self.number([0, 1, 2, 3].map(|i| field.sum(y[i], field.product(t, x[i]))));
                let line: Vec<u32> = field.elements().map(along).chain([point]).collect();
                if line.iter().all(|&other| other >= point) {
                    lines.push(line);
                }
            }
        }
        lines
    }
}
