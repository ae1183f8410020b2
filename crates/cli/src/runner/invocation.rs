//! What belongs to this process and not to the run: its threads, its wall limit and the signals that stop it.

use std::process::ExitCode;
use std::str::FromStr;
use std::time::{Duration, Instant};

use fewhops_core::support::halt::Halt;
use fewhops_engine::Machine;
use rayon::ThreadPoolBuilder;
use serde::Deserialize;

use super::signals::Signals;
use crate::config::duration;
use crate::failure::Outcome;
use crate::keywords;

/// EX_TEMPFAIL of sysexits.h.
const CAN_BE_CONTINUED: u8 = 75;

#[derive(Default, clap::Args, Deserialize)]
#[serde(default)]
pub struct InvocationFlags {
    #[command(flatten)]
    #[serde(flatten)]
    threads: ThreadFlag,
    /// Save and stop after this long in this invocation, with exit code 75
    #[arg(long, value_name = "DURATION", value_parser = duration::parse)]
    #[serde(with = "duration")]
    wall_limit: Option<Duration>,
}

#[derive(Default, clap::Args, Deserialize)]
#[serde(default)]
pub struct ThreadFlag {
    /// The threads to use [default: one per core]
    #[arg(long, value_name = "COUNT")]
    #[serde(deserialize_with = "keywords::parsed")]
    threads: Option<Threads>,
}

impl ThreadFlag {
    pub fn machine(&self) -> Machine {
        self.threads
            .map_or_else(Machine::detect, |count| Machine::with_threads(count.0))
    }

    /// For measuring, which gains nothing from more threads than cores.
    ///
    /// Never rayon's global pool, whose threads a forked child would wait for in vain.
    pub fn pool(&self) -> ThreadPoolBuilder {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        ThreadPoolBuilder::new().num_threads(self.threads.map_or(cores, |count| count.0.min(cores)))
    }
}

#[derive(Clone, Copy)]
struct Threads(usize);

impl FromStr for Threads {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let count = text.parse().ok().filter(|count| (1..=4096).contains(count));
        count
            .map(Self)
            .ok_or("expected a whole number from 1 to 4096")
    }
}

pub struct Invocation {
    pub machine: Machine,
    deadline: Option<Instant>,
    signals: Signals,
    /// Stands in for a signal where the process is not ours.
    halt: Halt,
}

impl Invocation {
    /// Starts the clock of the wall limit.
    pub fn new(flags: &InvocationFlags) -> Self {
        Self {
            machine: flags.threads.machine(),
            deadline: flags.wall_limit.map(|limit| Instant::now() + limit),
            signals: Signals::default(),
            halt: Halt::default(),
        }
    }

    pub fn stopped_by(self, halt: Halt) -> Self {
        Self { halt, ..self }
    }

    /// From here on a signal asks for a stop. Before, with nothing to save, it ends the process at once.
    pub fn catch_signals(&self) -> Outcome<()> {
        Ok(self.signals.catch()?)
    }

    pub fn is_interrupted(&self) -> bool {
        self.signals.received().is_some() || self.halt.check().is_err()
    }

    pub fn time_left(&self) -> Option<Duration> {
        self.deadline
            .map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// The exit code for work that is not finished and can be continued.
    pub fn unfinished(&self) -> ExitCode {
        ExitCode::from(
            self.signals
                .received()
                .map_or(CAN_BE_CONTINUED, |signal| 128 + signal as u8),
        )
    }
}
