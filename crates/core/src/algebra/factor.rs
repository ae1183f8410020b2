//! Groups of matrices over Z_k, alone or with the translations that they act on.

use std::collections::HashMap;

use rand::{Rng, RngExt};
use serde::{Deserialize, Serialize};

pub const MOST_DIMENSIONS: usize = 4;

/// Row by row, in the top left corner.
pub type Matrix = [[u16; MOST_DIMENSIONS]; MOST_DIMENSIONS];

/// The module Z_k^dimension.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Space {
    pub modulus: u32,
    pub dimension: usize,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Action {
    /// The space ⋊ the matrices.
    Affine,
    Linear,
    /// Matrices that differ by a scalar are the same. The modulus must be a prime.
    Projective,
}

/// One factor of a direct product.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Factor {
    pub name: String,
    pub order: usize,
    pub space: Space,
    pub action: Action,
    pub generators: Vec<Matrix>,
}

/// The matrices that some generate, the identity first.
pub struct Closure {
    pub elements: Vec<Matrix>,
    /// For each generator, the index of each element times it.
    moves: Vec<Vec<usize>>,
}

impl Space {
    pub fn size(self) -> usize {
        (self.modulus as usize).pow(self.dimension as u32)
    }

    pub fn matrix(self, mut entry: impl FnMut(usize, usize) -> u32) -> Matrix {
        let mut matrix = Matrix::default();
        for (row, cells) in matrix.iter_mut().enumerate().take(self.dimension) {
            for (column, cell) in cells.iter_mut().enumerate().take(self.dimension) {
                *cell = (entry(row, column) % self.modulus) as u16;
            }
        }
        matrix
    }

    pub fn identity(self) -> Matrix {
        self.matrix(|row, column| u32::from(row == column))
    }

    pub fn random(self, rng: &mut impl Rng) -> Matrix {
        self.matrix(|_, _| rng.random_range(0..self.modulus))
    }

    pub fn product(self, left: &Matrix, right: &Matrix) -> Matrix {
        self.matrix(|row, column| {
            let term = |at: usize| u32::from(left[row][at]) * u32::from(right[at][column]);
            (0..MOST_DIMENSIONS).map(term).sum()
        })
    }

    /// The matrix, its square and so on to the identity; `None` if it is singular.
    pub fn powers(self, matrix: Matrix) -> Option<Vec<Matrix>> {
        let mut powers = vec![matrix];
        // No invertible matrix has an order above the size of its space.
        while let Some(last) = powers.last().filter(|&&last| last != self.identity()) {
            if powers.len() >= self.size() {
                return None;
            }
            powers.push(self.product(last, &matrix));
        }
        Some(powers)
    }

    /// The least of its multiples.
    fn up_to_scalars(self, matrix: Matrix) -> Matrix {
        let times =
            |scalar: u32| self.matrix(|row, column| scalar * u32::from(matrix[row][column]));
        (1..self.modulus).map(times).min().unwrap_or(matrix)
    }

    /// `None` if they generate more than `most`.
    pub fn closure(self, generators: &[Matrix], action: Action, most: usize) -> Option<Closure> {
        let mut elements = vec![self.identity()];
        let mut index_of = HashMap::from([(self.identity(), 0)]);
        let mut moves = vec![Vec::new(); generators.len()];
        let mut visited = 0;
        while let Some(&element) = elements.get(visited) {
            for (generator, moves) in generators.iter().zip(&mut moves) {
                let mut next = self.product(&element, generator);
                if action == Action::Projective {
                    next = self.up_to_scalars(next);
                }
                moves.push(*index_of.entry(next).or_insert_with(|| {
                    elements.push(next);
                    elements.len() - 1
                }));
            }
            if elements.len() > most {
                return None;
            }
            visited += 1;
        }
        Some(Closure { elements, moves })
    }

    /// A vector, as its number in base k, plus a column of a matrix.
    fn plus_column(self, vector: usize, matrix: &Matrix, column: usize) -> usize {
        let modulus = self.modulus as usize;
        let entry = |row: usize| {
            let place = modulus.pow(row as u32);
            (vector / place + usize::from(matrix[row][column])) % modulus * place
        };
        (0..self.dimension).map(entry).sum()
    }
}

impl Factor {
    /// For each generator, the index of each element times it. Element 0 is the identity.
    pub fn moves(&self) -> Vec<Vec<usize>> {
        let closure = self
            .space
            .closure(&self.generators, self.action, self.order);
        let Closure { elements, moves } = closure.expect("the factor knows its order");
        if self.action != Action::Affine {
            return moves;
        }
        // The element (v, h) has the index h·size + v, and (v, h)·(u, g) = (v + hu, hg).
        let size = self.space.size();
        let all = |next: &dyn Fn(usize, usize) -> usize| {
            (0..self.order)
                .map(|index| next(index / size, index % size))
                .collect::<Vec<usize>>()
        };
        let turns = moves.iter().map(|moves| all(&|h, v| moves[h] * size + v));
        let shifts = (0..self.space.dimension)
            .map(|axis| all(&|h, v| h * size + self.space.plus_column(v, &elements[h], axis)));
        turns.chain(shifts).collect()
    }
}
