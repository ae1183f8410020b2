//! The lowest eigenvector of a symmetric tridiagonal matrix, in linear time and memory.
//!
//! Lanczos's matrix for a long path has as many rows as the path has nodes, which is too many for a dense solver.

/// The shift is as near to the eigenvalue as rounding allows, so each round gains many digits.
const INVERSE_ITERATIONS: usize = 3;

/// It must have no negative eigenvalue, but for rounding.
#[derive(Default)]
pub struct Tridiagonal {
    diagonal: Vec<f64>,
    /// Entry i joins the rows i and i + 1.
    beside: Vec<f64>,
}

impl Tridiagonal {
    /// Adds a row, and the entry that will join it to the next.
    pub fn push(&mut self, diagonal: f64, beside: f64) {
        self.diagonal.push(diagonal);
        self.beside.push(beside);
    }

    pub fn order(&self) -> usize {
        self.diagonal.len()
    }

    /// Of length 1, by inverse iteration.
    pub fn lowest_eigenvector(&self) -> Vec<f64> {
        let pivots: Vec<f64> = self.pivots(self.shift_below_spectrum()).collect();
        let mut vector = vec![0.0; self.order()];
        vector[0] = 1.0;
        for _ in 0..INVERSE_ITERATIONS {
            for row in 1..self.order() {
                vector[row] -= self.beside[row - 1] / pivots[row - 1] * vector[row - 1];
            }
            let mut below = 0.0;
            for row in (0..self.order()).rev() {
                below = (vector[row] - self.beside[row] * below) / pivots[row];
                vector[row] = below;
            }
            let length = vector.iter().map(|entry| entry * entry).sum::<f64>().sqrt();
            vector.iter_mut().for_each(|entry| *entry /= length);
        }
        vector
    }

    /// Just below the lowest eigenvalue, by bisection: a shift is below it if all pivots are positive.
    fn shift_below_spectrum(&self) -> f64 {
        let scale = self.diagonal.iter().copied().fold(1.0, f64::max);
        let resolution = 4.0 * f64::EPSILON * scale;
        let mut low = -scale;
        let mut high = scale;
        while high - low > resolution {
            let middle = low.midpoint(high);
            if self.pivots(middle).all(|pivot| pivot > 0.0) {
                low = middle;
            } else {
                high = middle;
            }
        }
        low - resolution
    }

    /// The diagonal D in LDLᵀ = matrix − shift·I.
    fn pivots(&self, shift: f64) -> impl Iterator<Item = f64> {
        let rows = self.diagonal.iter().zip(&self.beside);
        rows.scan(0.0, move |eliminated, (diagonal, beside)| {
            let pivot = diagonal - shift - *eliminated;
            *eliminated = beside * beside / pivot;
            Some(pivot)
        })
    }
}
