//! Parallel tempering: replicas swap rungs in even and odd rounds, and the ladder evens out its rejections.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use crate::landscape::random::Generator;
use crate::landscape::schedule::{Cooling, between};
use crate::{Rung, Settings};

/// The rounds before the first adaptation. Each window is a quarter longer than the last, so the ladder settles.
const FIRST_WINDOW: u64 = 8;

#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
struct Tally {
    moves: u64,
    steps: u64,
    /// Of swaps with the next hotter rung.
    swaps: u64,
    offers: u64,
    /// The sum of the odds of rejection over all rounds, which is less noisy than a count.
    rejection: f64,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Ladder {
    /// Coldest first.
    temperatures: Vec<f64>,
    replica_at: Vec<usize>,
    /// Per replica, the end of the ladder that it touched last, once it has been at the cold end.
    last_was_hot: Vec<Option<bool>>,
    pub round_trips: u64,
    round: u64,
    /// The round of the next adaptation; `None` for a given ladder.
    adapts_at: Option<u64>,
    /// The acceptance that the cold and the hot end are steered to, if their temperatures are not known.
    end_acceptance: Option<[f64; 2]>,
    /// Since the last adaptation, and in the window before it.
    tallies: Vec<Tally>,
    earlier: Vec<Tally>,
}

impl Ladder {
    pub fn new(settings: &Settings, count: usize, cooling: Cooling) -> Self {
        let (cold, hot, end_acceptance) = match (
            settings
                .schedule
                .final_temperature
                .zip(settings.schedule.temperature),
            cooling,
        ) {
            (Some((cold, hot)), _) | (None, Cooling::Temperatures { hot, cold }) => {
                (cold, hot, None)
            }
            (None, Cooling::Acceptance { hot, cold, guess }) => {
                (guess / 2.0, guess, Some([cold, hot]))
            }
        };
        let spaced = || {
            (0..count)
                .map(|rung| between(cold, hot, rung as f64 / (count - 1) as f64))
                .collect()
        };
        let mut temperatures = settings.chains.ladder.clone().unwrap_or_else(spaced);
        temperatures.sort_by(f64::total_cmp);
        Self {
            temperatures,
            replica_at: (0..count).collect(),
            last_was_hot: vec![None; count],
            round_trips: 0,
            round: 0,
            adapts_at: settings.chains.ladder.is_none().then_some(FIRST_WINDOW),
            end_acceptance,
            tallies: vec![Tally::default(); count],
            earlier: vec![Tally::default(); count],
        }
    }

    /// Goes on from the rungs that a checkpoint's record kept, with the replicas in the order of their `own` temperatures.
    pub fn adopt(&mut self, rungs: &[Rung], round_trips: u64, own: &[f64]) {
        self.round_trips = round_trips;
        if rungs.len() == self.temperatures.len() {
            self.temperatures = rungs.iter().map(|rung| rung.temperature).collect();
        }
        self.replica_at
            .sort_by(|&left, &right| own[left].total_cmp(&own[right]));
    }

    pub fn temperature_of(&self, replica: usize) -> f64 {
        self.temperatures[self
            .replica_at
            .iter()
            .position(|&at| at == replica)
            .expect("each replica has a rung")]
    }

    pub fn coldest_replica(&self) -> usize {
        self.replica_at[0]
    }

    /// One round. `energies` and `moved`, the (moves, steps) of the last epoch, are by replica.
    pub fn swap(&mut self, energies: &[f64], moved: &[(u64, u64)], rng: &mut Generator) {
        let top = self.temperatures.len() - 1;
        let before = self.replica_at.clone();
        for (rung, tally) in self.tallies.iter_mut().enumerate() {
            tally.moves += moved[before[rung]].0;
            tally.steps += moved[before[rung]].1;
            if rung < top {
                let colder_by =
                    self.temperatures[rung].recip() - self.temperatures[rung + 1].recip();
                let odds = (colder_by * (energies[before[rung]] - energies[before[rung + 1]]))
                    .exp()
                    .min(1.0);
                tally.rejection += 1.0 - odds;
                if rung as u64 % 2 == self.round % 2 {
                    tally.offers += 1;
                    if rng.random_bool(odds) {
                        tally.swaps += 1;
                        self.replica_at.swap(rung, rung + 1);
                    }
                }
            }
        }
        let at_cold_end = self.last_was_hot[self.replica_at[0]].replace(false);
        self.round_trips += u64::from(at_cold_end == Some(true));
        self.last_was_hot[self.replica_at[top]]
            .iter_mut()
            .for_each(|was_hot| *was_hot = true);
        self.round += 1;
        if self.adapts_at == Some(self.round) {
            self.adapt();
            self.adapts_at = Some(self.round + FIRST_WINDOW.max(self.round / 4));
        }
    }

    /// Moves the inner rungs halfway to where they would share the rejections evenly, and steers the ends.
    fn adapt(&mut self) {
        let top = self.temperatures.len() - 1;
        let old = self.temperatures.clone();
        // The small constant keeps rungs apart where nothing was rejected.
        let barriers: Vec<f64> = self.tallies[..top]
            .iter()
            .map(|tally| tally.rejection + 0.01)
            .collect();
        for rung in 1..top {
            let (mut below, mut left) =
                (0, barriers.iter().sum::<f64>() * rung as f64 / top as f64);
            while left > barriers[below] && below + 1 < top {
                (left, below) = (left - barriers[below], below + 1);
            }
            self.temperatures[rung] = between(
                old[rung],
                between(old[below], old[below + 1], left / barriers[below]),
                0.5,
            );
        }
        if let Some(wanted) = self.end_acceptance {
            let factor = |tally: Tally, wanted: f64| {
                ((wanted * tally.steps as f64 + 1.0) / (tally.moves as f64 + 1.0))
                    .powf(0.2)
                    .clamp(0.6, 1.6)
            };
            let cold = factor(self.tallies[0], wanted[0]).clamp(1e-3 / old[0], 1e9 / old[0]);
            let hot = factor(self.tallies[top], wanted[1])
                .min(1e9 / old[top])
                .max(1.05 * cold * old[0] / old[top]);
            let span = (old[top] / old[0]).ln();
            self.temperatures
                .iter_mut()
                .for_each(|rung| *rung *= between(cold, hot, (*rung / old[0]).ln() / span));
        }
        self.earlier = std::mem::replace(&mut self.tallies, vec![Tally::default(); top + 1]);
    }

    pub fn rungs(&self) -> Vec<Rung> {
        let rung = |(&temperature, (now, earlier)): (&f64, (&Tally, &Tally))| {
            let offers = now.offers + earlier.offers;
            Rung {
                temperature,
                acceptance: (now.moves + earlier.moves) as f64
                    / (now.steps + earlier.steps).max(1) as f64,
                swap_rate: (offers > 0).then(|| (now.swaps + earlier.swaps) as f64 / offers as f64),
            }
        };
        self.temperatures
            .iter()
            .zip(self.tallies.iter().zip(&self.earlier))
            .map(rung)
            .collect()
    }
}
