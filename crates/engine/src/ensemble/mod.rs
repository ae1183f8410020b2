//! The chains of a run, and what passes between them from one epoch to the next.

mod ladder;
#[cfg(test)]
mod tests;

use fewhops_core::halt::{Halt, Halted};
use ladder::Ladder;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::chain::{Chain, Counters, Lap, generator};
use crate::landscape::{Entry, Generator};
use crate::schedule::Heat;
use crate::{Mode, Progress, Settings};

/// The default number of best-graph exchanges in a stage.
const EXCHANGES: f64 = 16.0;
/// Replicas swap after this much work, or after `LEAST_STEPS_PER_SWAP` steps if those take longer.
const WORK_PER_SWAP: u64 = 500_000;
const LEAST_STEPS_PER_SWAP: u64 = 64;

/// What the stage asks of the next epoch.
#[derive(Debug, Clone, Copy)]
pub struct Epoch {
    /// How far the stage is, from 0 to 1.
    pub progress: f64,
    /// Whether all chains anneal the same landscape, so that they can exchange and swap.
    pub is_shared: bool,
    pub steps: u64,
    pub work: u64,
}

#[derive(Serialize, Deserialize)]
pub struct Ensemble {
    pub chains: Vec<Chain>,
    rng: Generator,
    /// The laps of an epoch that has begun and not ended.
    laps: Vec<Lap>,
    /// Whether that epoch's chains cooperate, and its progress.
    shared_progress: Option<f64>,
    /// It outlives its stage, for the report.
    ladder: Option<Ladder>,
    ladder_is_current: bool,
    /// The sum of the counters when the stage began.
    stage_start: Counters,
    exchange_rounds: u64,
    exchanges: u64,
    acceptance: f64,
}

impl Ensemble {
    pub fn new(seed: u64, count: usize) -> Self {
        Self {
            chains: (0..count).map(|number| Chain::new(seed, number)).collect(),
            rng: generator(seed, u64::MAX),
            laps: Vec::new(),
            shared_progress: None,
            ladder: None,
            ladder_is_current: false,
            stage_start: Counters::default(),
            exchange_rounds: 0,
            exchanges: 0,
            acceptance: 0.0,
        }
    }

    /// Gives each chain its entry, in turn. Without entries, the chains let go of their memory.
    pub fn begin_stage(&mut self, entries: &[Entry]) {
        let mut entries = entries.iter().cycle();
        self.chains
            .iter_mut()
            .for_each(|chain| chain.enter(entries.next().cloned()));
        (
            self.stage_start,
            self.exchange_rounds,
            self.ladder_is_current,
        ) = (self.totals(), 0, false);
        self.laps.clear();
    }

    pub fn totals(&self) -> Counters {
        let sum = |count: fn(&Counters) -> u64| {
            self.chains.iter().map(|chain| count(&chain.counters)).sum()
        };
        Counters {
            steps: sum(|counters| counters.steps),
            moves: sum(|counters| counters.moves),
            work: sum(|counters| counters.work),
        }
    }

    /// The most work that a chain has done since the stage began.
    pub fn stage_work(&self) -> u64 {
        self.chains
            .iter()
            .map(|chain| chain.counters.work - chain.work_at_entry)
            .max()
            .unwrap_or(0)
    }

    pub fn mean_work(&self) -> u64 {
        self.totals().work / self.chains.len() as u64
    }

    /// Whether any chain has taken a step in this stage.
    pub fn has_stepped(&self) -> bool {
        self.totals().steps > self.stage_start.steps
    }

    pub fn unsettled(&self) -> u64 {
        self.chains.iter().filter(|chain| !chain.is_settled).count() as u64
    }

    pub fn is_mid_epoch(&self) -> bool {
        !self.laps.is_empty()
    }

    fn stage_steps(&self) -> u64 {
        (self.totals().steps - self.stage_start.steps) / self.chains.len() as u64
    }

    /// Lays out the next epoch, which [`run_epoch`](Self::run_epoch) then runs.
    pub fn begin_epoch(&mut self, settings: &Settings, mut epoch: Epoch) {
        self.shared_progress = epoch.is_shared.then_some(epoch.progress);
        if let Some(every) = settings.chains.exchange_every.filter(|_| epoch.is_shared) {
            epoch.steps = epoch.steps.min(every - self.stage_steps() % every);
        }
        let tempers = epoch.is_shared && settings.chains.mode == Mode::Tempering;
        if tempers {
            // Work depends on the moves made, so an epoch that ended by work would favour some states.
            let totals = self.totals();
            let per_step = (totals.work - self.stage_start.work)
                / (totals.steps - self.stage_start.steps).max(1);
            let per_step = per_step.next_power_of_two();
            let steps = (WORK_PER_SWAP / per_step)
                .max(LEAST_STEPS_PER_SWAP)
                .min(epoch.work / per_step)
                .max(1);
            // The first epoch only builds the landscapes, whose climate the ladder needs.
            let steps = if self.ladder_is_current {
                steps.min(self.stage_steps() + 1)
            } else {
                0
            };
            (epoch.steps, epoch.work) = (epoch.steps.min(steps), u64::MAX);
        }
        let ladder = self
            .ladder
            .as_ref()
            .filter(|_| tempers && self.ladder_is_current);
        let lap = |(number, chain): (usize, &Chain)| {
            let heat = match ladder {
                Some(ladder) => Heat::Fixed(ladder.temperature_of(number)),
                None if epoch.is_shared => settings.schedule.heat(epoch.progress),
                None => Heat::Climate(epoch.progress),
            };
            Lap {
                heat,
                start: chain.counters,
                steps: epoch.steps,
                work: epoch.work,
            }
        };
        self.laps = self.chains.iter().enumerate().map(lap).collect();
    }

    pub fn run_epoch(&mut self, settings: &Settings, halt: &Halt) -> Result<(), Halted> {
        let pairs = self.chains.par_iter_mut().zip(&self.laps).with_max_len(1);
        pairs.try_for_each(|(chain, &lap)| chain.run(settings.problem, lap, halt))?;

        let of_lap = |(chain, lap): (&Chain, Lap)| {
            (
                chain.counters.moves - lap.start.moves,
                chain.counters.steps - lap.start.steps,
            )
        };
        let moved: Vec<(u64, u64)> = self
            .chains
            .iter()
            .zip(self.laps.drain(..))
            .map(of_lap)
            .collect();
        let (moves, steps) = moved
            .iter()
            .fold((0, 0), |sum, lap| (sum.0 + lap.0, sum.1 + lap.1));
        // A mean over about the last thousand steps.
        self.acceptance +=
            (moves as f64 - self.acceptance * steps as f64) / (steps as f64 + 1000.0);
        if let Some(progress) = self.shared_progress {
            self.swap_rungs(settings, &moved);
            self.exchange_if_due(settings, progress);
        }
        Ok(())
    }

    fn swap_rungs(&mut self, settings: &Settings, moved: &[(u64, u64)]) {
        if let Some(ladder) = self.ladder.as_mut().filter(|_| self.ladder_is_current) {
            let energies: Vec<f64> = self
                .chains
                .iter()
                .map(|chain| chain.landscape().energy())
                .collect();
            ladder.swap(&energies, moved, &mut self.rng);
        } else if settings.chains.mode == Mode::Tempering {
            self.ladder = Some(Ladder::new(
                settings,
                self.chains.len(),
                self.chains[0].landscape().climate(),
            ));
            self.ladder_is_current = true;
        }
    }

    fn exchange_if_due(&mut self, settings: &Settings, progress: f64) {
        let rounds = match (settings.chains.exchange_every, settings.chains.mode) {
            (Some(every), _) => self.stage_steps() / every,
            (None, Mode::Exchange) => (progress * EXCHANGES) as u64,
            (None, _) => 0,
        };
        if std::mem::replace(&mut self.exchange_rounds, rounds) >= rounds {
            return;
        }
        let records = self.chains.iter().filter_map(|chain| chain.record.as_ref());
        let best = records
            .min_by(|left, right| left.claim.total_cmp(&right.claim))
            .expect("the chains have just run")
            .clone();
        // On a ladder only the coldest replica takes over, or the hot ones would never stray.
        let only = self.ladder.as_ref().map(Ladder::coldest_replica);
        for (number, chain) in self.chains.iter_mut().enumerate() {
            let lags = chain
                .record
                .as_ref()
                .is_some_and(|own| best.claim < own.claim);
            if lags && only.is_none_or(|coldest| coldest == number) {
                chain.take_over(best.spot.clone());
                self.exchanges += 1;
            }
        }
    }

    /// The ensemble's share of a report.
    pub fn progress(&self) -> Progress {
        let temperatures = self.chains.iter().map(|chain| chain.thermostat.temperature);
        Progress {
            steps: self.totals().steps / self.chains.len() as u64,
            temperature: temperatures.fold(f64::MAX, f64::min),
            acceptance: self.acceptance,
            rungs: self.ladder.as_ref().map(Ladder::rungs).unwrap_or_default(),
            round_trips: self.ladder.as_ref().map_or(0, |ladder| ladder.round_trips),
            exchanges: self.exchanges,
            ..Progress::default()
        }
    }
}
