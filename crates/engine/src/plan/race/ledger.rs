//! What an arm has learnt of its candidates, from their predictions alone.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::config::tuning::TUNING;
use crate::objective::Merit;

#[derive(Debug, Serialize, Deserialize)]
struct Tally {
    trials: u32,
    /// Apart from the diameter, which comes by luck and is the hunts' business.
    best: Merit,
    /// The trials that arrived at just that.
    arrivals: u32,
}

/// By the index of a candidate.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Ledger(BTreeMap<usize, Tally>);

impl Ledger {
    /// A trial that `has_gained` did not set out from this prediction.
    pub fn remember(&mut self, candidate: usize, prediction: Merit, has_gained: bool) {
        let tally = self.0.entry(candidate).or_insert(Tally {
            trials: 0,
            best: Merit::WORST,
            arrivals: 0,
        });
        let reached = prediction.apart_from_diameter();
        if reached < tally.best {
            (tally.best, tally.arrivals) = (reached, 0);
        }
        tally.trials += 1;
        tally.arrivals += u32::from(has_gained && reached == tally.best);
    }

    pub fn trials(&self, candidate: usize) -> u32 {
        self.0.get(&candidate).map_or(0, |tally| tally.trials)
    }

    /// Whether its trials keep arriving at the same result, as those of a small group soon do.
    pub fn is_stagnant(&self, candidate: usize) -> bool {
        (self.0.get(&candidate)).is_some_and(|tally| f64::from(tally.arrivals) >= TUNING.stagnation)
    }

    /// The candidates that have run, with the stagnant ones last.
    pub fn best_first(&self) -> Vec<usize> {
        let mut known = Vec::from_iter(self.0.keys().copied());
        known.sort_by_cached_key(|index| (self.is_stagnant(*index), self.0[index].best));
        known
    }
}
