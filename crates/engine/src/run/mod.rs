//! A search from its settings to its best graph.

mod drive;
mod handle;
mod state;
#[cfg(test)]
mod tests;
mod verdicts;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use crossbeam::channel::Sender;
pub use handle::Handle;
pub use state::State;

use crate::plan::{choose, validate, validate_budget};
use crate::{Best, Budget, Error, Event, Machine, Progress, Settings, StopReason, checkpoint};

/// A search that can be driven, stopped, saved and continued.
pub struct Run {
    state: State,
    handle: Handle,
    machine: Machine,
    recovery: Option<String>,
}

/// How one call of [`Run::drive`] behaves. None of this changes the result of a run with a step budget.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Controls {
    /// An existing directory for `checkpoint.bin`, `checkpoint.prev.bin` and `best.edges`.
    ///
    /// They are written at the start, periodically, soon after an improvement and at every stop.
    pub directory: Option<PathBuf>,
    /// The longest time between checkpoints; one minute if not given.
    pub checkpoint_every: Option<Duration>,
    /// Stop after this long in this call.
    pub wall_limit: Option<Duration>,
    /// Where to send events.
    pub events: Option<Sender<Event>>,
}

impl Run {
    /// Checks the settings and plans the search. It takes no large memory and writes nothing.
    pub fn new(settings: Settings, budget: Budget, machine: Machine) -> Result<Self, Error> {
        validate(&settings)?;
        let budget = resolve(budget)?;
        let choice = choose(&settings, budget, machine)?;
        let state = State::new(settings, budget, choice, machine.threads);
        Ok(Self {
            state,
            handle: Handle::default(),
            machine,
            recovery: None,
        })
    }

    /// Opens the newest whole checkpoint in `directory`, or returns `None` if there is none at all.
    ///
    /// It only reads, so it is safe beside a process that drives the run.
    pub fn load(directory: &Path, machine: Machine) -> Result<Option<Self>, Error> {
        let Some((state, recovery)) = checkpoint::load(directory)? else {
            return Ok(None);
        };
        let handle = Handle::default();
        handle.publish(state.reported());
        Ok(Some(Self {
            state,
            handle,
            machine,
            recovery,
        }))
    }

    /// A warning for the user if [`load`](Self::load) had to fall back to the previous checkpoint.
    pub fn recovery(&self) -> Option<&str> {
        self.recovery.as_deref()
    }

    /// The settings, with the number of chains filled in.
    pub fn settings(&self) -> &Settings {
        &self.state.settings
    }

    /// The budget, with the default time filled in.
    pub fn budget(&self) -> Budget {
        self.state.budget
    }

    /// Sets new totals. A larger budget extends a finished run, whose result can then only improve.
    pub fn set_budget(&mut self, budget: Budget) -> Result<(), Error> {
        self.state.set_budget(resolve(budget)?);
        Ok(())
    }

    /// One line on the method that was chosen, and why.
    pub fn explanation(&self) -> &str {
        &self.state.explanation
    }

    /// The bytes that the search may take.
    pub fn memory(&self) -> u64 {
        self.state.memory
    }

    /// Where the run stands.
    pub fn progress(&self) -> Progress {
        self.state.progress()
    }

    /// The best graph so far. A finished run has one.
    pub fn best(&self) -> Option<Arc<Best>> {
        self.handle.best()
    }

    /// Why the run finished, once it has.
    pub fn stop_reason(&self) -> Option<StopReason> {
        self.state.finished
    }

    /// For watching and stopping the run from another thread.
    pub fn handle(&self) -> Handle {
        self.handle.clone()
    }

    /// Searches, on the threads of the current rayon pool, until the run is finished or told to stop.
    pub fn drive(&mut self, controls: &Controls) -> Result<StopReason, Error> {
        let (needed, available) = (self.state.memory, self.machine.memory);
        if needed > available && self.state.finished.is_none() {
            return Err(Error::Memory {
                needed,
                available,
                remedy: "continue it where there is more",
            });
        }
        let reason = drive::drive(
            &mut self.state,
            &self.handle,
            controls,
            self.recovery.is_some(),
        )?;
        self.recovery = None;
        Ok(reason)
    }
}

fn resolve(budget: Budget) -> Result<Budget, Error> {
    validate_budget(budget)?;
    Ok(Budget {
        time: budget
            .time
            .or(budget.steps.is_none().then_some(Budget::DEFAULT_TIME)),
        ..budget
    })
}
