//! A search from its settings to its best graph.

mod alarm;
mod controls;
mod drive;
mod handle;
#[cfg(test)]
mod tests;

use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

pub use controls::Controls;
use fewhops_core::Score;
use fewhops_core::support::halt::to_the_end;
pub use handle::Handle;

use crate::objective::scorer::Built;
use crate::plan::validate::{validate, validate_budget};
use crate::solver::Solver;
use crate::{Best, Budget, Error, Machine, Progress, Settings, StopReason, Trial, checkpoint};

/// A search that can be driven, stopped, saved and continued.
pub struct Run {
    solver: Solver,
    handle: Handle,
    machine: Machine,
    recovery: Option<String>,
    /// What setting up took, until it is charged to the budget. To show that a large room can be connected takes time.
    setup: Duration,
}

impl Run {
    /// Checks the settings and plans the search. It takes no large memory and writes nothing.
    pub fn new(settings: Settings, budget: Budget, machine: Machine) -> Result<Self, Error> {
        let began = Instant::now();
        validate(&settings)?;
        let budget = resolve(budget, &settings)?;
        let solver = Solver::new(settings, budget, machine)?;
        Ok(Self {
            handle: Handle::new(&solver.settings),
            solver,
            machine,
            recovery: None,
            setup: began.elapsed(),
        })
    }

    /// Opens the newest whole checkpoint in `directory`, or returns `None` if there is none at all.
    ///
    /// It only reads, so it is safe beside a process that drives the run.
    pub fn load(directory: &Path, machine: Machine) -> Result<Option<Self>, Error> {
        // Recovery scores a graph, and in a forked child rayon's global pool has no threads.
        let loaded = on_threads(machine.threads, || checkpoint::load(directory))??;
        let Some((solver, recovery)) = loaded else {
            return Ok(None);
        };
        let handle = Handle::new(&solver.settings);
        handle.publish(solver.reported());
        Ok(Some(Self {
            solver,
            handle,
            machine,
            recovery,
            setup: Duration::ZERO,
        }))
    }

    /// A warning for the user if [`load`](Self::load) had to fall back to the previous checkpoint.
    pub fn recovery(&self) -> Option<&str> {
        self.recovery.as_deref()
    }

    /// The settings, with the number of chains filled in.
    pub fn settings(&self) -> &Settings {
        &self.solver.settings
    }

    /// The budget, with the default time filled in.
    pub fn budget(&self) -> Budget {
        self.solver.budget
    }

    /// Sets new totals. A larger budget extends a finished run, whose result can then only improve.
    pub fn set_budget(&mut self, budget: Budget) -> Result<(), Error> {
        self.solver.set_budget(resolve(budget, self.settings())?);
        Ok(())
    }

    /// One line on the method that was chosen, and why.
    pub fn explanation(&self) -> &str {
        &self.solver.explanation
    }

    /// The bytes that the search may take.
    pub fn memory(&self) -> u64 {
        self.solver.memory()
    }

    /// Where the run stands.
    pub fn progress(&self) -> Progress {
        self.solver.progress()
    }

    /// Whether families race, as opposed to annealing or descent alone.
    pub fn is_race(&self) -> bool {
        self.solver.is_race()
    }

    /// The candidates of a race and how far each came, the best first. Of many, the best few hundred are kept.
    pub fn trials(&self) -> Vec<Trial> {
        self.solver.trials.best_first()
    }

    /// The best graph so far. A finished run has one.
    pub fn best(&self) -> Option<Arc<Best>> {
        self.handle.best()
    }

    /// Of the start graph as it was given. Like the best graph's score, it is an estimate if time is short.
    pub fn start_score(&self) -> Option<Score> {
        let start = Arc::new(self.settings().start_as_given()?);
        // A run that was stopped or saved before it measured its start must not keep the caller waiting.
        let hasty = self.solver.scorer().hasty();
        let measure_now = || to_the_end(|halt| hasty.measure(&Built::plain(start.clone()), halt));
        let measure = match &self.solver.working.opening.given {
            Some(measure) => measure.clone(),
            None => on_threads(self.machine.threads, measure_now).ok()?,
        };
        let Settings {
            demand,
            constraints,
            ..
        } = self.settings();
        Some(demand.score(&start, constraints.as_ref(), &measure))
    }

    /// Why the run finished, once it has.
    pub fn stop_reason(&self) -> Option<StopReason> {
        self.solver.finished
    }

    /// For watching and stopping the run from another thread.
    pub fn handle(&self) -> Handle {
        self.handle.clone()
    }

    /// Searches until the run is finished or told to stop.
    ///
    /// It takes [`Machine::threads`] threads or, called within a rayon pool of no more than that, those of the pool.
    pub fn drive(&mut self, controls: &Controls) -> Result<StopReason, Error> {
        let (needed, available) = (self.solver.memory(), self.machine.memory);
        if needed > available && self.solver.finished.is_none() {
            return Err(Error::Memory {
                needed,
                available,
                remedy: "continue it where there is more",
            });
        }
        self.solver.seconds += std::mem::take(&mut self.setup).as_secs_f64();
        let newest_is_damaged = self.recovery.is_some();
        let reason = on_threads(self.machine.threads, || {
            drive::drive(&mut self.solver, &self.handle, controls, newest_is_damaged)
        })??;
        self.recovery = None;
        Ok(reason)
    }
}

fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> Result<T, Error> {
    if rayon::current_thread_index().is_some() && rayon::current_num_threads() <= threads {
        return Ok(work());
    }
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads.max(1))
        .build();
    let pool = pool.map_err(|cause| Error::Setting {
        key: "threads",
        reason: format!("cannot start {threads} of them ({cause}); use fewer"),
    })?;
    Ok(pool.install(work))
}

fn resolve(budget: Budget, settings: &Settings) -> Result<Budget, Error> {
    validate_budget(budget, settings)?;
    Ok(Budget {
        time: budget
            .time
            .or(budget.steps.is_none().then_some(Budget::DEFAULT_TIME)),
        ..budget
    })
}
