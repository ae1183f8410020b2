//! The main loop: tick, then do what the clock says is due. Only this module knows the time.

use std::time::{Duration, Instant};

use crossbeam::channel::bounded;

use super::alarm::Alarm;
use super::controls::Controls;
use super::handle::Handle;
use crate::checkpoint::Store;
use crate::solver::Solver;
use crate::{Error, Event, StopReason};

const REPORT_EVERY: Duration = Duration::from_millis(200);
const DEFAULT_CHECKPOINT_EVERY: Duration = Duration::from_secs(60);
/// A better graph is saved early, once the run has gone on this many times as long as the last save took.
const SAVING_RATIO: u32 = 250;
const SOONEST_SAVE: Duration = Duration::from_millis(500);

pub fn drive(
    solver: &mut Solver,
    handle: &Handle,
    controls: &Controls,
    newest_is_damaged: bool,
) -> Result<StopReason, Error> {
    let began = Instant::now();
    let mut store = controls
        .directory
        .as_deref()
        .map(|directory| Store::open(directory, newest_is_damaged));
    if let Some(reason) = solver.finished {
        store
            .iter_mut()
            .try_for_each(|store| store.repair(solver))?;
        return Ok(reason);
    }
    let alarm = Alarm::new(began);
    let (alive, ended) = bounded::<()>(0);
    std::thread::scope(|scope| {
        scope.spawn(|| alarm.watch(&ended, &handle.halt));
        let _alive = alive;
        let earlier = solver.seconds;
        Driver {
            solver,
            handle,
            controls,
            store,
            alarm: &alarm,
            began,
            earlier,
            reported: began,
            saved: began,
            save_took: Duration::ZERO,
            has_news: false,
        }
        .run()
    })
}

struct Driver<'a> {
    solver: &'a mut Solver,
    handle: &'a Handle,
    controls: &'a Controls,
    store: Option<Store<'a>>,
    alarm: &'a Alarm,
    began: Instant,
    /// The seconds of earlier invocations.
    earlier: f64,
    reported: Instant,
    saved: Instant,
    save_took: Duration,
    /// Whether the best graph is newer than the saved one.
    has_news: bool,
}

impl Driver<'_> {
    fn run(mut self) -> Result<StopReason, Error> {
        self.save()?;
        let reason = loop {
            // Lowered before the causes are read, so that none can slip through.
            self.handle.halt.lower();
            self.solver.seconds = self.earlier + self.began.elapsed().as_secs_f64();
            if let Some(reason) = self.stop_reason() {
                break reason;
            }
            if self.is_save_due() && !self.solver.is_closing() {
                self.save()?;
            }
            self.tick();
            let improved = self.handle.publish(self.solver.reported());
            if let Some(best) = self.solver.reported().filter(|_| improved) {
                self.solver.settings.check(&best.graph)?;
            }
            self.has_news |= improved;
            if improved || self.reported.elapsed() >= REPORT_EVERY {
                self.report();
            }
        };
        self.report();
        self.save()?;
        Ok(reason)
    }

    fn tick(&mut self) {
        let budget_ends = self.solver.alarm().map(|seconds| seconds - self.earlier);
        let wall_limit = self.controls.wall_limit.map(|limit| limit.as_secs_f64());
        self.alarm
            .set(budget_ends.into_iter().chain(wall_limit).reduce(f64::min));
        let began = Instant::now();
        // A halted tick is taken up again, unless the cause turns out to end the run.
        if self.solver.tick(&self.handle.halt).is_ok() {
            self.solver.observe(began.elapsed().as_secs_f64());
        }
    }

    fn stop_reason(&self) -> Option<StopReason> {
        let is_past_limit = self
            .controls
            .wall_limit
            .is_some_and(|limit| self.began.elapsed() >= limit);
        let interrupted = self
            .handle
            .take_interruption()
            .then_some(StopReason::Interrupted);
        self.solver
            .finished
            .or(interrupted)
            .or(is_past_limit.then_some(StopReason::WallLimit))
    }

    fn is_save_due(&self) -> bool {
        let every = self
            .controls
            .checkpoint_every
            .unwrap_or(DEFAULT_CHECKPOINT_EVERY);
        let early = (self.save_took * SAVING_RATIO).max(SOONEST_SAVE);
        let interval = if self.has_news {
            every.min(early)
        } else {
            every
        };
        // However short the interval, the search gets at least as much time as the saving.
        self.saved.elapsed() >= interval.max(self.save_took)
    }

    fn save(&mut self) -> Result<(), Error> {
        let began = Instant::now();
        self.store
            .iter_mut()
            .try_for_each(|store| store.save(self.solver))?;
        self.saved = Instant::now();
        self.save_took = began.elapsed();
        self.has_news = false;
        Ok(())
    }

    fn report(&mut self) {
        self.reported = Instant::now();
        if self.solver.finished.is_none() {
            self.solver.seconds = self.earlier + self.began.elapsed().as_secs_f64();
        }
        let notes = std::mem::take(&mut self.solver.notes)
            .into_iter()
            .map(Event::Note);
        if let Some(events) = &self.controls.events {
            notes
                .chain([Event::Progress(self.solver.progress())])
                .for_each(|event| _ = events.try_send(event));
        }
    }
}
