//! Takes a run directory, drives the engine in it and leaves the files in order. `run`, `resume` and `sweep` share it.

pub mod budgets;
mod cables;
mod display;
mod inputs;
mod invocation;
mod monitor;
pub mod outcome;
mod signals;
pub mod summary;
mod supervise;

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::anyhow;
use fewhops_core::{Constraints, Names};
use fewhops_engine::{Controls, Event, Machine, Run, Settings};

pub use display::Display;
pub use inputs::load_inputs;
pub use invocation::{Invocation, InvocationFlags, ThreadFlag};
use monitor::Monitor;
use supervise::supervise;

use crate::changes::ports_to_fill;
use crate::config::{Request, differences};
use crate::directory::lock::Lock;
use crate::directory::records::{self, Ending, Figures};
use crate::directory::{self, BEST, NAMED_BEST, NAMES, files};
use crate::failure::{Failure, Outcome};
use crate::output::shell_word;

const CHECKPOINT_EVERY: Duration = Duration::from_secs(60);

/// A run with the lock on its directory. Until it has that, nothing is written.
pub struct Runner {
    run: Run,
    /// Those of the settings, or those that a run of the first release has been given since.
    names: Option<Names>,
    directory: PathBuf,
    checkpoint_every: Duration,
    threads: usize,
    _lock: Lock,
}

impl Runner {
    /// Continues the run in `directory`, which must have these `settings`, or starts one there.
    /// Without settings, it continues whatever run is there.
    pub fn open(
        directory: &Path,
        request: &Request,
        settings: Option<Settings>,
        machine: Machine,
    ) -> Outcome<Self> {
        let lock = Lock::existing(directory).map_err(Failure::Input)?;
        let (run, names) = match (load(directory, machine)?, settings) {
            (Some(mut run), settings) => {
                let (old, is_resumed) = (run.budget(), settings.is_none());
                check_is_same(directory, run.settings(), settings.as_ref())?;
                let asked = settings.and_then(|settings| settings.names);
                let names = names_to_go_on_with(directory, &run, asked)?;
                let budget = match is_resumed {
                    true => request.budget_for(&run)?,
                    false => budgets::next(directory, request, &run)?,
                };
                run.set_budget(budget)
                    .map_err(|error| request.blame(error))?;
                check_fits(&run, machine)?;
                budgets::note_change(directory, old, run.budget())?;
                (run, names)
            }
            (None, Some(_)) if request.adds_to_budget() => {
                return Err(Failure::input(anyhow!(
                    "{} holds no run whose budget could grow; leave out the + to start one",
                    directory.display()
                )));
            }
            (None, Some(settings)) => {
                let names = settings.names.clone();
                directory::check_is_free(directory, &settings).map_err(Failure::Input)?;
                let run = Run::new(settings, request.budget(), machine)
                    .map_err(|error| request.blame(error))?;
                (run, names)
            }
            (None, None) => return Err(no_run_in(directory)),
        };
        Ok(Self {
            run,
            names,
            directory: directory.to_owned(),
            checkpoint_every: request
                .config
                .output
                .checkpoint_every
                .unwrap_or(CHECKPOINT_EVERY),
            threads: machine.threads,
            _lock: lock
                .map_or_else(|| Lock::create(directory), Ok)
                .map_err(Failure::Input)?,
        })
    }

    pub fn run(&self) -> &Run {
        &self.run
    }

    pub fn names(&self) -> Option<&Names> {
        self.names.as_ref()
    }

    /// Whether the run is finished and its files say so, which a kill at the last moment may have prevented.
    pub fn is_complete(&self) -> bool {
        self.run.stop_reason().is_some()
            && Figures::read(&self.directory).is_some_and(|figures| figures.is_finished())
            && self.directory.join(BEST).exists()
            && (self.names.is_none() || self.directory.join(NAMED_BEST).exists())
    }

    /// Searches until the budget, the wall limit or a signal ends it.
    pub fn drive(mut self, invocation: &Invocation, display: Display) -> Outcome<Ending> {
        files::remove_partial(&self.directory);
        match &self.names {
            Some(names) => records::write_json(&self.directory.join(NAMES), names)?,
            // Of a run that was killed before its first checkpoint.
            None => files::remove_if_there(&self.directory.join(NAMES))?,
        }
        directory::write_config(&self.directory, &self.run, self.checkpoint_every)?;
        if self.run.stop_reason().is_none() {
            // It would describe a graph that best.edges soon no longer holds.
            files::remove_if_there(&self.directory.join(records::RESULT))?;
            warn_of_start(self.run.settings());
        }
        let mut monitor = Monitor::start(&self.directory, &self.run, self.names, display)?;

        let mut controls = Controls::default();
        controls.directory = Some(self.directory.clone());
        controls.checkpoint_every = Some(self.checkpoint_every);
        let handle = self.run.handle();
        let listen = |event| monitor.hear(event, &handle);
        let stop_reason = supervise(&mut self.run, controls, self.threads, invocation, listen)?;

        let ending = Ending::of(&self.run, stop_reason, self.threads);
        monitor.finish(&self.run, &ending)?;
        Ok(ending)
    }
}

/// Like [`Runner::drive`], for a run that has no directory and so writes nothing.
pub fn drive_unsaved(
    run: &mut Run,
    invocation: &Invocation,
    mut display: Display,
) -> Outcome<Ending> {
    warn_of_start(run.settings());
    let listen = |event| {
        if let Some(Event::Progress(progress)) = event {
            display.show(&progress);
        }
    };
    let threads = invocation.machine.threads;
    let stop_reason = supervise(run, Controls::default(), threads, invocation, listen)?;
    Ok(Ending::of(run, stop_reason, threads))
}

fn warn_of_start(settings: &Settings) {
    if settings.passes_over_start() {
        tracing::warn!(
            "this method builds graphs of its own and cannot go on from the start graph, which only stands as the first result; to improve it, use --method anneal, or start from a best.lift.json and name no group"
        );
    }
    warn_of_filling(settings);
}

/// Before the search, since a leaf that is given a spine's ports is seldom what was meant.
fn warn_of_filling(settings: &Settings) {
    let Some(ports) = ports_to_fill(settings, |_| settings.problem.degree()) else {
        return;
    };
    let ports_of_table =
        |own: &Constraints| own.ports().iter().any(|&ports| ports != own.ports()[0]);
    if ports > 1 && !settings.constraints.as_ref().is_some_and(ports_of_table) {
        tracing::warn!(
            "the start graph's degrees differ, and every node gets {} ports, so {ports} free ports will be filled; --keep-degrees leaves each node its degree",
            settings.problem.degree()
        );
    }
}

/// The run that is saved in `directory`, if any.
pub fn load(directory: &Path, machine: Machine) -> Outcome<Option<Run>> {
    if directory.exists() && !directory.is_dir() {
        return Err(Failure::input(io::Error::new(
            ErrorKind::NotADirectory,
            format!("{} is a file; name a directory", directory.display()),
        )));
    }
    let run = Run::load(directory, machine)?;
    if let Some(warning) = run.as_ref().and_then(Run::recovery) {
        tracing::warn!("{warning}");
    }
    Ok(run)
}

/// A run directory in `parent` by its hash alone, for when order and degree went with the start file.
pub fn find_run(parent: &Path, fingerprint: &str) -> Option<PathBuf> {
    let mut directories = parent.read_dir().ok()?.flatten().map(|entry| entry.path());
    directories.find(|directory| directory.to_string_lossy().ends_with(fingerprint))
}

pub fn no_run_in(directory: &Path) -> Failure {
    let directory = directory.display();
    let cause = format!(
        "{directory} holds no checkpoint.bin; name a directory that `fewhops run` has written"
    );
    Failure::input(io::Error::new(ErrorKind::NotFound, cause))
}

fn check_is_same(directory: &Path, saved: &Settings, asked: Option<&Settings>) -> Outcome<()> {
    let differences = asked
        .map(|asked| differences(saved, asked))
        .unwrap_or_default();
    if differences.is_empty() {
        return Ok(());
    }
    Err(different_run(directory, &differences.join(", ")))
}

fn different_run(directory: &Path, difference: &str) -> Failure {
    Failure::input(anyhow!(
        "{} holds a different run: {difference}; choose another --out, or continue that run with `fewhops resume {}`",
        directory.display(),
        shell_word(directory)
    ))
}

/// A run keeps its names. One that has none, as the first release saved them, takes those that are `asked` for.
fn names_to_go_on_with(
    directory: &Path,
    run: &Run,
    asked: Option<Names>,
) -> Outcome<Option<Names>> {
    let saved = match &run.settings().names {
        Some(names) => Some(names.clone()),
        None => inputs::saved_names(directory, run.settings().problem.order())?,
    };
    let named_best = directory.join(NAMED_BEST);
    match (saved, asked) {
        (Some(saved), Some(asked)) if saved != asked => {
            Err(different_run(directory, "the nodes have other names"))
        }
        (None, Some(_)) if named_best.exists() => {
            tracing::warn!(
                "{} is not of this run; move it away to get the best graph by name",
                named_best.display()
            );
            Ok(None)
        }
        (saved, asked) => Ok(saved.or(asked)),
    }
}

/// The engine would refuse as well, but only after files had been written.
fn check_fits(run: &Run, machine: Machine) -> Outcome<()> {
    if run.stop_reason().is_some() || run.memory() <= machine.memory {
        return Ok(());
    }
    let (needed, available) = (summary::megabytes(run.memory()), machine.memory / 1_000_000);
    Err(Failure::input(anyhow!(
        "this run needs {needed} MB of memory and {available} MB are available; free some, or use a larger machine"
    )))
}
