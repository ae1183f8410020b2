//! How a symmetric graph is best annealed, by how much of it one move changes.

use crate::landscape::schedule::{Cooling, between};

/// Below this kinship, forecasts are no better than chance.
const LEAST_KINSHIP: f64 = 0.04;
/// The shares of blind moves that are kept at the start and at the end of a cooling. Where one move changes
/// everything, a cold chain only sits in a trap. All figures here were fitted on lifts of 96 to 17,030 nodes.
const RUGGED: [f64; 2] = [0.06, 0.02];
const SMOOTH: [f64; 2] = [0.016, 0.002];
const SMOOTH_KINSHIP: f64 = 0.5;
/// The same for the steps that try a shortlist.
const GUIDED: [f64; 2] = [0.35, 0.08];
/// Only blind moves fold and unfold edges.
const MOST_GUIDED: f64 = 0.8;

#[derive(Debug, Clone, Copy)]
pub struct Manner {
    /// The share of the cycles through an edge that use no other edge of its orbit. A forecast sees only those.
    kinship: f64,
    /// The share of steps that try a shortlist of moves, and not one blind move.
    pub guided: f64,
}

impl Manner {
    /// For so many orbits of edges, and the longest cycles that matter.
    pub fn new(edges: f64, cycle_length: usize) -> Self {
        let kinship = (1.0 - edges.recip()).max(0.0).powi(cycle_length as i32 - 1);
        let guided = match kinship < LEAST_KINSHIP {
            true => 0.0,
            false => (kinship * (kinship + 0.15)).min(MOST_GUIDED),
        };
        Self { kinship, guided }
    }

    /// How far above what the Metropolis rule allows a move may be forecast, in temperatures, and still be searched.
    pub fn tolerance(self) -> f64 {
        self.kinship.powi(-2)
    }

    pub fn cooling(self, guess: f64) -> Cooling {
        let smoothness = (self.kinship / SMOOTH_KINSHIP).min(1.0);
        let [hot, cold] = [0, 1].map(|end| {
            let blind = between(RUGGED[end], SMOOTH[end], smoothness);
            self.guided * GUIDED[end] + (1.0 - self.guided) * blind
        });
        Cooling::Acceptance { hot, cold, guess }
    }
}
