//! One walker: its landscape, its generator and the best state that it has seen. This is the only annealing loop.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use fewhops_core::support::halt::{Halt, Halted};

use serde::{Deserialize, Serialize};

use crate::landscape::Landscape;
use crate::landscape::random::{Generator, generator};
use crate::landscape::schedule::{Setpoint, Thermostat};
use crate::landscape::state::State;
use crate::objective::{Merit, Ranking};
use crate::{Settings, family};

/// Copying a large graph after every gain would take longer than finding the gains. So between two copies a chain
/// does this many times the work of one, unless a copy is next to free.
const WORK_PER_COPY: u64 = 16;
const FREE_COPY: u64 = 250;

/// A chain that lingers does at most this many times its quota. The one that it waits for may need its thread.
const MOST_QUOTAS: u64 = 3;

/// Totals since the start of the run.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Counters {
    pub steps: u64,
    pub moves: u64,
    pub work: u64,
}

/// One epoch of a chain. It ends at the first of two totals, so a halted epoch is simply taken up again.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Quota {
    pub setpoint: Setpoint,
    pub start: Counters,
    pub steps: u64,
    pub work: u64,
    /// Whether the chain then goes on until the others have met theirs. The result then depends on their pace.
    pub may_linger: bool,
}

/// A chain's entry in the count of those that have begun their quota and not met it.
struct Busy<'a>(&'a AtomicUsize);

impl<'a> Busy<'a> {
    fn among(count: &'a AtomicUsize) -> Self {
        count.fetch_add(1, Relaxed);
        Self(count)
    }
}

impl Drop for Busy<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Relaxed);
    }
}

impl Quota {
    fn is_met(&self, counters: Counters, times: u64) -> bool {
        (counters.steps - self.start.steps) / times >= self.steps
            || (counters.work - self.start.work) / times >= self.work
    }
}

/// A state that a chain has been in.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Snapshot {
    pub merit: Merit,
    pub state: State,
    /// The chain's work when it was taken.
    pub work: u64,
}

#[derive(Serialize, Deserialize)]
pub struct Chain {
    rng: Generator,
    /// Out of date while `landscape` lives; see [`sync`](Self::sync).
    state: Option<State>,
    #[serde(skip)]
    landscape: Option<Box<dyn Landscape>>,
    pub thermostat: Thermostat,
    /// In this stage.
    pub best: Option<Snapshot>,
    pub counters: Counters,
    /// The counters when the stage began.
    pub at_entry: Counters,
    pub is_settled: bool,
}

impl Chain {
    pub fn new(seed: u64, stream: u64) -> Self {
        Self {
            rng: generator(seed, stream),
            state: None,
            landscape: None,
            thermostat: Thermostat::default(),
            best: None,
            counters: Counters::default(),
            at_entry: Counters::default(),
            is_settled: false,
        }
    }

    /// Starts afresh in another landscape, or in none.
    pub fn enter(&mut self, state: Option<State>) {
        self.state = state;
        self.landscape = None;
        self.thermostat = Thermostat::default();
        self.best = None;
        self.at_entry = self.counters;
        self.is_settled = false;
    }

    /// Moves to another chain's state, and keeps its own generator and temperature.
    pub fn take_over(&mut self, state: State) {
        self.state = Some(state);
        self.landscape = None;
    }

    /// Lets go of the landscape's memory. The next epoch builds it again.
    pub fn rest(&mut self) {
        self.sync();
        self.landscape = None;
    }

    /// Brings the saved form up to date.
    pub fn sync(&mut self) {
        if let (Some(landscape), Some(state)) = (&self.landscape, &mut self.state) {
            *state = landscape.suspend().following(state);
        }
    }

    /// As of the last [`sync`](Self::sync).
    pub fn state(&self) -> Option<&State> {
        self.state.as_ref()
    }

    /// Panics unless the chain has just run.
    pub fn landscape(&self) -> &dyn Landscape {
        self.landscape.as_deref().expect("the chain has just run")
    }

    /// `busy` counts the chains of the epoch that are still at their quota.
    pub fn run(
        &mut self,
        settings: &Settings,
        quota: Quota,
        busy: &AtomicUsize,
        halt: &Halt,
    ) -> Result<(), Halted> {
        let mut entry = Some(Busy::among(busy));
        let state = self.state.as_ref().expect("the chain is in a stage");
        let settings = &*settings.posed(state.problem);
        let ranking = Ranking::of(settings);
        let landscape = match &mut self.landscape {
            Some(landscape) => landscape,
            unbuilt => unbuilt.insert(undoing_draws(&mut self.rng, |rng| {
                family::of(state).landscape(settings, state, rng, halt)
            })?),
        };
        let snapshot = |landscape: &dyn Landscape, work: u64| Snapshot {
            merit: ranking.merit(landscape),
            state: landscape.state().following(state),
            work,
        };
        let counters = &mut self.counters;
        let regulation = quota.setpoint.regulation(landscape.cooling());
        let best = self
            .best
            .get_or_insert_with(|| snapshot(landscape.as_ref(), counters.work));
        let pause = match landscape.copy_work() {
            ..FREE_COPY => 0,
            work => WORK_PER_COPY * work,
        };
        while !self.is_settled {
            if quota.is_met(*counters, 1) {
                entry.take();
                if !quota.may_linger
                    || busy.load(Relaxed) == 0
                    || quota.is_met(*counters, MOST_QUOTAS)
                {
                    break;
                }
            }
            halt.check()?;
            let temperature = self.thermostat.read(regulation, counters.steps + 1);
            let step = undoing_draws(&mut self.rng, |rng| landscape.step(temperature, rng, halt))?;
            self.thermostat.observe(regulation, step.moved);
            self.is_settled = landscape.is_settled();
            counters.steps += 1;
            counters.moves += u64::from(step.moved);
            counters.work += step.work;
            let may_copy = step.moved && counters.work - best.work >= pause;
            if may_copy && ranking.merit(landscape.as_ref()) < best.merit {
                *best = snapshot(landscape.as_ref(), counters.work);
            }
        }
        if ranking.merit(landscape.as_ref()) < best.merit {
            *best = snapshot(landscape.as_ref(), counters.work);
        }
        Ok(())
    }
}

/// If `work` is halted, the generator is as it was, so that the work comes out the same when it is done again.
#[inline]
fn undoing_draws<T>(
    rng: &mut Generator,
    work: impl FnOnce(&mut Generator) -> Result<T, Halted>,
) -> Result<T, Halted> {
    let before = rng.clone();
    work(rng).inspect_err(|_| *rng = before)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::family::cycles::Rules;
    use crate::testing::settings;
    use crate::{Method, Proposal};

    #[test]
    fn a_chain_lingers_only_if_it_may_while_another_is_busy_and_not_for_ever() {
        let steps = |may_linger: bool, others: usize| {
            let mut chain = Chain::new(1, 0);
            chain.enter(Some(Rules::annealing(Proposal::Uniform).at(None)));
            let quota = Quota {
                setpoint: Setpoint::Fixed(1.0),
                start: chain.counters,
                steps: 10,
                work: u64::MAX,
                may_linger,
            };
            let busy = AtomicUsize::new(others);
            chain
                .run(
                    &settings(30, 5, Method::Anneal),
                    quota,
                    &busy,
                    &Halt::default(),
                )
                .unwrap();
            assert_eq!(busy.into_inner(), others);
            chain.counters.steps
        };
        assert_eq!(
            [steps(false, 1), steps(true, 0), steps(true, 1)],
            [10, 10, 10 * MOST_QUOTAS]
        );
    }
}
