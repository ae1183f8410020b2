//! The linear, unitary, alternating and symmetric groups.
//!
//! Saved lifts name elements by their numbers and as permutations, so the generators and their order may never change.

use super::factor::{Closure, Factor, Generators, Permutation};
use super::field::{Field, is_prime_power};
use super::integers::prime_powers;
use super::matrices::Space;

/// The projective line over a larger field has more points than a [`Permutation`] holds.
const MOST_FIELD: u32 = 251;

/// Row by row.
type Rows = Vec<Vec<u16>>;

/// `kind(dimension, q)` or `kind_n`, if it is one of those that are built here.
pub fn named(kind: &str, numbers: &[u32]) -> Option<Factor> {
    let is_field = |q: u32| q <= MOST_FIELD && is_prime_power(q);
    let is_odd_prime = |q: u32| is_field(q) && q > 2 && prime_powers(q) == [(q, q)];
    let special = |q: u32| (q * (q * q - 1)) as usize;
    let (order, generators) = match (kind, numbers) {
        ("PSL", &[2, q]) if is_field(q) => (special(q) >> (q % 2), on_a_projective_line(q, false)),
        ("PGL", &[2, q]) if is_field(q) => (special(q), on_a_projective_line(q, true)),
        ("SL", &[2, p]) if is_odd_prime(p) => (special(p), special_linear(p, false)),
        ("SL±", &[2, p]) if is_odd_prime(p) => (2 * special(p), special_linear(p, true)),
        ("Z∘SL", &[4, 2, p]) if is_odd_prime(p) && p < 32 => {
            (2 * special(p), with_a_root_of_minus_one(p))
        }
        ("PSL", &[3, 3]) => (5616, on_the_plane_of_order_3()),
        ("PSU", &[3, 3]) => (6048, on_the_unital()),
        ("A", &[n @ 3..=9]) => ((3..=n as usize).product(), cycles(n, [0..3, 1 - n % 2..n])),
        ("S", &[n @ 3..=9]) => ((2..=n as usize).product(), cycles(n, [0..2, 0..n])),
        _ => return None,
    };
    let name = match numbers {
        [_, _, p] => format!("Z_4 ∘ SL(2, {p})"),
        [dimension, q] => format!("{kind}({dimension}, {q})"),
        _ => format!("{kind}_{}", numbers[0]),
    };
    Some(Factor {
        name,
        order,
        generators,
    })
}

fn cycles(points: u32, cycles: [std::ops::Range<u32>; 2]) -> Generators {
    let permutation = |cycle: std::ops::Range<u32>| {
        let mut images = Permutation::from_iter(0..points as u8);
        images[cycle.start as usize..cycle.end as usize].rotate_left(1);
        images
    };
    Generators::Permutations(cycles.map(permutation).into())
}

/// With `has_reflections`, the determinant may also be −1.
fn special_linear(modulus: u32, has_reflections: bool) -> Generators {
    let space = Space {
        modulus,
        dimension: 2,
    };
    let generators = [[1, 1, 0, 1], [1, 0, 1, 1], [1, 0, 0, modulus - 1]];
    let generators = generators.map(|entries| space.matrix_of(&entries));
    Generators::Linear(
        space,
        generators[..2 + usize::from(has_reflections)].to_vec(),
    )
}

/// SL(2, p) on two planes at once, and a quarter turn of one plane into the other.
fn with_a_root_of_minus_one(modulus: u32) -> Generators {
    let space = Space {
        modulus,
        dimension: 4,
    };
    let twice = |entries: [u32; 4]| {
        space.matrix(|row, column| {
            entries[row % 2 * 2 + column % 2] * u32::from(row / 2 == column / 2)
        })
    };
    let turn = space.matrix(|row, column| [1, modulus - 1][row / 2] * u32::from(row ^ 2 == column));
    Generators::Linear(space, vec![twice([1, 1, 0, 1]), twice([1, 0, 1, 1]), turn])
}

fn on_a_projective_line(q: u32, is_general: bool) -> Generators {
    let field = Field::new(q);
    let mut matrices = vec![vec![vec![1, 1], vec![0, 1]], vec![vec![1, 0], vec![1, 1]]];
    // The first two stay within the prime field.
    if is_general || prime_powers(q) != [(q, q)] {
        let scale = field.primitive_power(2 - usize::from(is_general));
        matrices.push(vec![vec![1, 0], vec![0, scale]]);
    }
    projective(&field, vec![1, 0], &matrices)
}

fn on_the_plane_of_order_3() -> Generators {
    let shear = vec![vec![1, 1, 0], vec![0, 1, 0], vec![0, 0, 1]];
    let turn = vec![vec![0, 1, 0], vec![0, 0, 1], vec![1, 0, 0]];
    projective(&Field::new(3), vec![1, 0, 0], &[shear, turn])
}

/// The 28 points over GF(9) with x⁴ + y⁴ + z⁴ = 0, under the transvections v ↦ v + ω²⟨v, u⟩u of three of them.
fn on_the_unital() -> Generators {
    let field = Field::new(9);
    let [root, scale] = [1, 2].map(|exponent| field.primitive_power(exponent));
    let conjugate = |x: u16| field.product(x, field.product(x, x));
    let transvection = |u: [u16; 3]| {
        let entry = |row: usize, column: usize| {
            let along = field.product(scale, field.product(u[row], conjugate(u[column])));
            field.sum(u16::from(row == column), along)
        };
        Rows::from_iter((0..3).map(|row| (0..3).map(|column| entry(row, column)).collect()))
    };
    let centres = [[1, root, 0], [1, 0, root], [0, 1, root]];
    projective(&field, centres[0].to_vec(), &centres.map(transvection))
}

/// How the matrices permute the orbit of a point. The first entry of a point that is not 0 is 1.
fn projective(field: &Field, point: Vec<u16>, matrices: &[Rows]) -> Generators {
    let apply = |point: &Vec<u16>, matrix: &Rows| {
        let entry = |row: &Vec<u16>| {
            let terms = row.iter().zip(point).map(|(&x, &y)| field.product(x, y));
            terms.fold(0, |sum, term| field.sum(sum, term))
        };
        let image = Vec::from_iter(matrix.iter().map(entry));
        let first = image.iter().copied().find(|&x| x != 0).unwrap_or(1);
        image.into_iter().map(|x| field.over(x, first)).collect()
    };
    let orbit = Closure::of(point, matrices, apply, 256).expect("the field is small");
    let permutation = |images: Vec<usize>| images.into_iter().map(|image| image as u8).collect();
    Generators::Permutations(orbit.moves.into_iter().map(permutation).collect())
}
