//! Small square matrices over Z_k.

use rand::{Rng, RngExt};

pub const MOST_DIMENSIONS: usize = 4;

/// Row by row, in the top left corner.
pub type Matrix = [[u16; MOST_DIMENSIONS]; MOST_DIMENSIONS];

/// The module Z_k^dimension. A vector is its number in base k, the first entry lowest.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Space {
    pub modulus: u32,
    pub dimension: usize,
}

impl Space {
    pub fn size(self) -> usize {
        (self.modulus as usize).saturating_pow(self.dimension as u32)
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

    /// From its entries, row by row.
    pub fn matrix_of(self, entries: &[u32]) -> Matrix {
        self.matrix(|row, column| entries[row * self.dimension + column])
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

    pub fn power(self, matrix: &Matrix, exponent: usize) -> Matrix {
        if exponent == 0 {
            return self.identity();
        }
        let half = self.power(&self.product(matrix, matrix), exponent / 2);
        if exponent % 2 == 1 {
            self.product(&half, matrix)
        } else {
            half
        }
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

    /// shift + matrix·vector.
    pub fn apply(self, shift: usize, matrix: &Matrix, vector: usize) -> usize {
        let modulus = self.modulus as usize;
        let places = || (0..self.dimension).map(|axis| modulus.pow(axis as u32));
        let entry = |(row, place): (&[u16; MOST_DIMENSIONS], usize)| {
            let terms = row.iter().zip(places());
            let sum: usize = terms
                .map(|(&cell, own)| usize::from(cell) * (vector / own))
                .sum();
            (shift / place + sum) % modulus * place
        };
        matrix.iter().zip(places()).map(entry).sum()
    }

    pub fn written(self, matrix: &Matrix) -> String {
        let row = |row: &[u16; 4]| row.map(|entry| entry.to_string())[..self.dimension].join(" ");
        format!(
            "[{}]",
            matrix.each_ref().map(row)[..self.dimension].join("; ")
        )
    }
}
