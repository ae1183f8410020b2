//! What an arm has learnt of its candidates.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::landscape::Merit;

/// A candidate is in a rut once so many trials have arrived at its best result. Small groups are soon searched through.
const RUT: u32 = 6;

#[derive(Debug, Serialize, Deserialize)]
struct Entry {
    trials: u32,
    best: Merit,
    /// The best prediction, and the trials that arrived at just that. Unlike a patched graph's score, it repeats.
    prediction: Merit,
    arrivals: u32,
}

/// By the index of a candidate.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Ledger(BTreeMap<usize, Entry>);

impl Ledger {
    /// A trial that `arrived` did not set out from its prediction.
    pub fn remember(&mut self, candidate: usize, merit: Merit, prediction: Merit, arrived: bool) {
        let entry = self.0.entry(candidate).or_insert(Entry {
            trials: 0,
            best: Merit::WORST,
            prediction: Merit::WORST,
            arrivals: 0,
        });
        entry.trials += 1;
        if promise(merit) < promise(entry.best) {
            entry.best = merit;
        }
        if promise(prediction) < promise(entry.prediction) {
            (entry.prediction, entry.arrivals) = (prediction, 0);
        }
        entry.arrivals += u32::from(arrived && prediction == entry.prediction);
    }

    pub fn trials(&self, candidate: usize) -> u32 {
        self.0.get(&candidate).map_or(0, |entry| entry.trials)
    }

    /// The prediction that the candidate keeps arriving at, if there is one.
    pub fn rut(&self, candidate: usize) -> Option<Merit> {
        let entry = self.0.get(&candidate)?;
        (entry.arrivals >= RUT).then_some(entry.prediction)
    }

    /// Whether the best candidate of all is in a rut.
    pub fn is_stuck(&self) -> bool {
        let best = self.0.values().min_by_key(|entry| promise(entry.best));
        best.is_some_and(|entry| entry.arrivals >= RUT)
    }

    /// Those of `eligible` that have run. The deeper a candidate is in a rut, the further back it goes.
    pub fn best_first(&self, eligible: &[usize]) -> Vec<usize> {
        let mut known: Vec<_> = (eligible.iter())
            .filter_map(|&index| Some((promise(self.0.get(&index)?.best), index)))
            .collect();
        known.sort_unstable();
        let mut placed: Vec<_> = (1..).zip(known).collect();
        placed.sort_by_key(|&(place, (_, index))| {
            place * u64::from(1 + self.0[&index].arrivals / RUT)
        });
        placed.into_iter().map(|(_, (_, index))| index).collect()
    }
}

/// The diameter is left out: it comes by luck, and is the hunts' business. Positive floats sort as their bits do.
fn promise(merit: Merit) -> (u64, u64) {
    (merit.shortfall, merit.hops.aspl.to_bits())
}

#[cfg(test)]
mod tests {
    use fewhops_core::score::hops::Hops;

    use super::*;

    #[test]
    fn a_candidate_that_keeps_arriving_at_its_best_falls_back_until_it_improves() {
        let merit = |aspl: f64| Merit {
            shortfall: 0,
            hops: Hops { diameter: 5, aspl },
        };
        let mut ledger = Ledger::default();
        ledger.remember(1, merit(3.6), merit(3.6), true);
        (0..2 * RUT).for_each(|_| ledger.remember(0, merit(3.5), merit(3.5), false));
        assert_eq!(
            (ledger.rut(0), ledger.best_first(&[0, 1])),
            (None, vec![0, 1])
        );
        // The scores of one state differ when its graph is patched at random.
        let score = |trial: u32| merit(3.5 - f64::from(trial) / 1000.0);
        (0..2 * RUT).for_each(|trial| ledger.remember(0, score(trial), merit(3.5), true));
        assert_eq!(
            (ledger.rut(0), ledger.best_first(&[0, 1])),
            (Some(merit(3.5)), vec![1, 0])
        );
        assert!(ledger.is_stuck());
        ledger.remember(0, merit(3.4), merit(3.4), true);
        assert!(!ledger.is_stuck());
        assert_eq!(
            (ledger.rut(0), ledger.best_first(&[0, 1])),
            (None, vec![0, 1])
        );
    }
}
