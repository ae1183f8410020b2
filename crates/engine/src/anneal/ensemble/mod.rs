//! The chains of a run, and what passes between them from one epoch to the next.

mod ladder;
#[cfg(test)]
mod tests;

use std::sync::atomic::AtomicUsize;

use fewhops_core::support::halt::{Halt, Halted};
use ladder::Ladder;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::anneal::chain::{Chain, Counters, Quota};
use crate::landscape::random::{Generator, generator};
use crate::landscape::schedule::Setpoint;
use crate::landscape::state::State;
use crate::{Mode, Progress, Rung, Settings};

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
    /// Whether the clock alone ends the run, so that a chain may take more steps than it was given.
    pub is_timed: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Ensemble {
    pub chains: Vec<Chain>,
    rng: Generator,
    /// The quotas of an epoch that has begun and not ended.
    quotas: Vec<Quota>,
    /// Whether that epoch's chains cooperate, and its progress.
    shared_progress: Option<f64>,
    ladder: Option<Ladder>,
    /// The latest ladder that is no longer in use, for the report.
    last_rungs: Vec<Rung>,
    last_round_trips: u64,
    /// Whether the next ladder goes on from that one, as after a checkpoint's record.
    resumes_ladder: bool,
    /// The sum of the counters when the stage began.
    stage_start: Counters,
    exchange_rounds: u64,
    exchanges: u64,
    acceptance: f64,
    /// Of the coldest chain in the latest epoch.
    temperature: f64,
}

impl Ensemble {
    pub fn new(seed: u64, count: usize) -> Self {
        Self {
            chains: (0..count)
                .map(|number| Chain::new(seed, number as u64))
                .collect(),
            rng: generator(seed, u64::MAX),
            quotas: Vec::new(),
            shared_progress: None,
            ladder: None,
            last_rungs: Vec::new(),
            last_round_trips: 0,
            resumes_ladder: false,
            stage_start: Counters::default(),
            exchange_rounds: 0,
            exchanges: 0,
            acceptance: 0.0,
            temperature: 0.0,
        }
    }

    /// Gives each chain its state, in turn. Without states, the chains let go of their memory.
    pub fn begin_stage(&mut self, states: &[State]) {
        let mut states = states.iter().cycle();
        self.chains
            .iter_mut()
            .for_each(|chain| chain.enter(states.next().cloned()));
        if let Some(ladder) = self.ladder.take() {
            self.last_rungs = ladder.rungs();
            self.last_round_trips = ladder.round_trips;
        }
        self.resumes_ladder = false;
        self.stage_start = self.totals();
        self.exchange_rounds = 0;
        self.quotas.clear();
    }

    /// Takes over from a checkpoint's record, once the chains have their states and counters.
    pub fn adopt(&mut self, earlier: &Progress) {
        self.stage_start = self.totals();
        self.exchanges = earlier.exchanges;
        self.acceptance = earlier.acceptance;
        self.temperature = earlier.temperature;
        self.last_rungs = earlier.rungs.clone();
        self.last_round_trips = earlier.round_trips;
        self.resumes_ladder = true;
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
            .map(|chain| chain.counters.work - chain.at_entry.work)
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
        !self.quotas.is_empty()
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
            // The first epoch only builds the landscapes, whose cooling the ladder needs.
            let steps = if self.ladder.is_some() {
                steps.min(self.stage_steps() + 1)
            } else {
                0
            };
            (epoch.steps, epoch.work) = (epoch.steps.min(steps), u64::MAX);
        }
        let counts_steps = tempers || settings.chains.exchange_every.is_some();
        let may_linger = epoch.is_timed && !counts_steps;
        let ladder = self.ladder.as_ref();
        let quota = |(number, chain): (usize, &Chain)| {
            let setpoint = match ladder {
                Some(ladder) => Setpoint::Fixed(ladder.temperature_of(number)),
                None if epoch.is_shared => settings.schedule.setpoint(epoch.progress),
                None => Setpoint::Cooling(epoch.progress),
            };
            Quota {
                setpoint,
                start: chain.counters,
                steps: epoch.steps,
                work: epoch.work,
                may_linger,
            }
        };
        self.quotas = self.chains.iter().enumerate().map(quota).collect();
    }

    pub fn run_epoch(&mut self, settings: &Settings, halt: &Halt) -> Result<(), Halted> {
        let busy = AtomicUsize::new(0);
        let pairs = self.chains.par_iter_mut().zip(&self.quotas).with_max_len(1);
        pairs.try_for_each(|(chain, &quota)| chain.run(settings, quota, &busy, halt))?;

        let of_quota = |(chain, quota): (&Chain, Quota)| {
            (
                chain.counters.moves - quota.start.moves,
                chain.counters.steps - quota.start.steps,
            )
        };
        let moved: Vec<(u64, u64)> = self
            .chains
            .iter()
            .zip(self.quotas.drain(..))
            .map(of_quota)
            .collect();
        let (moves, steps) = moved
            .iter()
            .fold((0, 0), |sum, quota| (sum.0 + quota.0, sum.1 + quota.1));
        // A mean over about the last thousand steps.
        self.acceptance +=
            (moves as f64 - self.acceptance * steps as f64) / (steps as f64 + 1000.0);
        let temperatures = self.chains.iter().map(|chain| chain.thermostat.temperature);
        self.temperature = temperatures.fold(f64::MAX, f64::min);
        if let Some(progress) = self.shared_progress {
            self.swap_rungs(settings, &moved);
            self.exchange_if_due(settings, progress);
        }
        Ok(())
    }

    fn swap_rungs(&mut self, settings: &Settings, moved: &[(u64, u64)]) {
        if let Some(ladder) = &mut self.ladder {
            let energies: Vec<f64> = self
                .chains
                .iter()
                .map(|chain| chain.landscape().energy())
                .collect();
            ladder.swap(&energies, moved, &mut self.rng);
        } else if settings.chains.mode == Mode::Tempering {
            let cooling = self.chains[0].landscape().cooling();
            let mut ladder = Ladder::new(settings, self.chains.len(), cooling);
            if self.resumes_ladder {
                let own = self.chains.iter().map(|chain| chain.thermostat.temperature);
                ladder.adopt(
                    &self.last_rungs,
                    self.last_round_trips,
                    &own.collect::<Vec<_>>(),
                );
            }
            self.ladder = Some(ladder);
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
        let bests = self.chains.iter().filter_map(|chain| chain.best.as_ref());
        let best = bests
            .min_by_key(|best| best.merit)
            .expect("the chains have just run")
            .clone();
        // On a ladder only the coldest replica takes over, or the hot ones would never stray.
        let only = self.ladder.as_ref().map(Ladder::coldest_replica);
        for (number, chain) in self.chains.iter_mut().enumerate() {
            let lags = chain
                .best
                .as_ref()
                .is_some_and(|own| best.merit < own.merit);
            if lags && only.is_none_or(|coldest| coldest == number) {
                chain.take_over(best.state.clone());
                self.exchanges += 1;
            }
        }
    }

    /// The ensemble's share of a report.
    pub fn progress(&self) -> Progress {
        let ladder = self.ladder.as_ref();
        Progress {
            steps: self.totals().steps / self.chains.len() as u64,
            temperature: self.temperature,
            acceptance: self.acceptance,
            rungs: ladder.map_or_else(|| self.last_rungs.clone(), Ladder::rungs),
            round_trips: ladder.map_or(self.last_round_trips, |ladder| ladder.round_trips),
            exchanges: self.exchanges,
            ..Progress::default()
        }
    }
}
