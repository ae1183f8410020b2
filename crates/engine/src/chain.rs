//! One walker: its landscape, its generator and the best spot that it has seen. This is the only annealing loop.

use fewhops_core::Problem;
use fewhops_core::halt::{Halt, Halted};
use rand::{RngExt, SeedableRng};
use serde::{Deserialize, Serialize};

use crate::landscape::{Entry, Generator, Landscape, Origin, Rules, Spot};
use crate::quality::Quality;
use crate::schedule::{Heat, Thermostat};

/// Totals since the start of the run.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Counters {
    pub steps: u64,
    pub moves: u64,
    pub work: u64,
}

/// One epoch of a chain. It ends at the first of two totals, so a halted epoch is simply taken up again.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Lap {
    pub heat: Heat,
    pub start: Counters,
    pub steps: u64,
    pub work: u64,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Record {
    pub claim: Quality,
    pub spot: Spot,
    /// The chain's work when it was taken.
    work: u64,
}

#[derive(Serialize, Deserialize)]
pub struct Chain {
    rng: Generator,
    /// Out of date while `landscape` lives; see [`sync`](Self::sync).
    entry: Option<Entry>,
    #[serde(skip)]
    landscape: Option<Box<dyn Landscape>>,
    pub thermostat: Thermostat,
    pub record: Option<Record>,
    pub counters: Counters,
    pub work_at_entry: u64,
    pub is_settled: bool,
}

/// The state and the stream both depend on the seed and on `stream`.
pub fn generator(seed: u64, stream: u64) -> Generator {
    let mut mixer = Generator::new(Generator::seed_from_u64(seed).random(), stream.into());
    mixer.advance(u128::from(stream) << 64);
    Generator::new(mixer.random(), mixer.random())
}

impl Chain {
    pub fn new(seed: u64, number: usize) -> Self {
        let (entry, landscape, thermostat, record, counters, work_at_entry, is_settled) =
            Default::default();
        Self {
            rng: generator(seed, number as u64),
            entry,
            landscape,
            thermostat,
            record,
            counters,
            work_at_entry,
            is_settled,
        }
    }

    /// Starts afresh in another landscape, or in none.
    pub fn enter(&mut self, entry: Option<Entry>) {
        (self.entry, self.landscape, self.record) = (entry, None, None);
        (self.thermostat, self.work_at_entry, self.is_settled) =
            (Thermostat::default(), self.counters.work, false);
    }

    /// Moves to another chain's spot, and keeps its own generator and temperature.
    pub fn take_over(&mut self, spot: Spot) {
        self.rest();
        let entry = self.entry.as_mut().expect("the chain is in a stage");
        entry.origin = Origin::At(spot);
        match &mut entry.rules {
            Rules::Cycles(_, pace) => *pace = Default::default(),
            Rules::ExactTables { far_row, .. } => *far_row = 0,
            _ => {}
        }
    }

    /// Lets go of the landscape's memory. The next lap builds it again.
    pub fn rest(&mut self) {
        self.sync();
        self.landscape = None;
    }

    /// Brings the saved form up to date.
    pub fn sync(&mut self) {
        if let Some(landscape) = &self.landscape {
            self.entry = Some(Entry::of(landscape.as_ref()));
        }
    }

    /// Panics unless the chain has just run.
    pub fn landscape(&self) -> &dyn Landscape {
        self.landscape.as_deref().expect("the chain has just run")
    }

    pub fn run(&mut self, problem: Problem, lap: Lap, halt: &Halt) -> Result<(), Halted> {
        let landscape = match &mut self.landscape {
            Some(landscape) => landscape,
            unbuilt => {
                let entry = self.entry.as_ref().expect("the chain is in a stage");
                unbuilt.insert(undoing_draws(&mut self.rng, |rng| {
                    entry.build(problem, rng, halt)
                })?)
            }
        };
        let (counters, control) = (&mut self.counters, lap.heat.control(landscape.climate()));
        let record_of = |landscape: &dyn Landscape, work| Record {
            claim: landscape.claim(),
            spot: landscape.spot(),
            work,
        };
        let record = self
            .record
            .get_or_insert_with(|| record_of(landscape.as_ref(), counters.work));
        // Copying a large graph after every gain would take longer than finding the gains.
        let pause = 16 * record.spot.copy_work();
        while counters.steps - lap.start.steps < lap.steps
            && counters.work - lap.start.work < lap.work
            && !self.is_settled
        {
            halt.check()?;
            let temperature = self.thermostat.read(control, counters.steps + 1);
            let step = undoing_draws(&mut self.rng, |rng| landscape.step(temperature, rng, halt))?;
            self.thermostat.observe(control, step.moved);
            self.is_settled = landscape.is_settled();
            counters.steps += 1;
            counters.moves += u64::from(step.moved);
            counters.work += step.work;
            if step.moved
                && (counters.work - record.work >= pause || pause < 4000)
                && landscape.claim() < record.claim
            {
                *record = record_of(landscape.as_ref(), counters.work);
            }
        }
        if landscape.claim() < record.claim {
            *record = record_of(landscape.as_ref(), counters.work);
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
