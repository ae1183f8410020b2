//! Runs a job on a thread of its own, so that the caller stays free to answer Ctrl-C.

use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;
use std::{mem, thread};

use anyhow::anyhow;
use fewhops_core::support::halt::Halt;
use fewhops_engine::Progress;
use serde_json::json;

use super::Answer;
use crate::directory::history::{self, Row};
use crate::failure::{Failure, Outcome};

/// A job under way. Dropping it asks the job to stop.
pub struct Task {
    link: Link,
    outcome: Arc<OnceLock<Outcome<Answer>>>,
    /// No channel, which would park the caller's thread: on macOS, that crashes in a forked child.
    ended: Arc<Condvar>,
}

/// What a job and its caller share.
#[derive(Clone, Default)]
pub(super) struct Link {
    pub halt: Halt,
    news: Arc<Mutex<News>>,
}

#[derive(Default)]
struct News {
    warnings: Vec<String>,
    progress: Option<Progress>,
    history: Vec<Row>,
    has_committed: bool,
}

impl Task {
    pub(super) fn spawn(
        job: impl FnOnce(&Link) -> Outcome<Answer> + Send + 'static,
    ) -> io::Result<Self> {
        let task = Self {
            link: Link::default(),
            outcome: Arc::default(),
            ended: Arc::default(),
        };
        let (link, outcome) = (task.link.clone(), Arc::clone(&task.outcome));
        let ended = Arc::clone(&task.ended);
        thread::Builder::new().spawn(move || {
            outcome.get_or_init(|| link.run(job));
            let _news = link.news();
            ended.notify_all();
        })?;
        Ok(task)
    }

    /// Waits for the end, but no longer than that. Returns whether it has come, with what is new since the last call:
    /// the warnings, and the latest progress as JSON.
    pub fn wait(&self, time: Duration) -> (bool, Vec<String>, Option<String>) {
        let is_running = |_: &mut News| self.outcome().is_none();
        let waited = self
            .ended
            .wait_timeout_while(self.link.news(), time, is_running);
        let (mut news, _) = waited.unwrap_or_else(PoisonError::into_inner);
        let has_ended = self.outcome().is_some();
        let progress = news.progress.take().map(|now| json!(now).to_string());
        (has_ended, mem::take(&mut news.warnings), progress)
    }

    /// Asks the job to stop. Returns whether to wait for that, since it has a graph to hand over or files to finish.
    pub fn stop(&self) -> bool {
        let news = self.link.news();
        self.link.halt.raise();
        news.has_committed
    }

    /// `None` until the job has ended.
    pub fn outcome(&self) -> Option<&Outcome<Answer>> {
        self.outcome.get()
    }
}

impl Drop for Task {
    fn drop(&mut self) {
        self.stop();
    }
}

impl Link {
    /// From here on, a caller that stops the job waits for it. Fails if the caller has already left.
    pub fn commit(&self) -> Outcome<()> {
        let mut news = self.news();
        self.halt.check().map_err(|_| stopped())?;
        news.has_committed = true;
        Ok(())
    }

    pub fn report(&self, progress: &Progress) {
        let mut news = self.news();
        news.progress = Some(progress.clone());
        if history::is_due(news.history.last(), progress) {
            news.history.push(progress.into());
        }
    }

    /// What `history.csv` would hold, for a run that has no directory.
    pub fn history(&self, end: &Progress) -> Vec<Row> {
        let mut rows = mem::take(&mut self.news().history);
        rows.push(end.into());
        rows.dedup();
        rows
    }

    fn news(&self) -> MutexGuard<'_, News> {
        self.news.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn run(&self, job: impl FnOnce(&Self) -> Outcome<Answer>) -> Outcome<Answer> {
        let link = self.clone();
        let log = tracing_subscriber::fmt()
            .with_writer(move || link.clone())
            .with_max_level(tracing::Level::WARN)
            .with_level(false)
            .with_target(false)
            .without_time();
        let logged = || tracing::subscriber::with_default(log.finish(), || job(self));
        panic::catch_unwind(AssertUnwindSafe(logged)).unwrap_or_else(|panic| {
            let formatted = panic.downcast_ref().map(String::as_str);
            let cause = formatted.or(panic.downcast_ref().copied());
            Err(anyhow!("{}; this is a fault in fewhops", cause.unwrap_or("a panic")).into())
        })
    }
}

/// The log writes each warning in one piece.
impl Write for Link {
    fn write(&mut self, line: &[u8]) -> io::Result<usize> {
        let warning = String::from_utf8_lossy(line).trim().to_owned();
        self.news().warnings.push(warning);
        Ok(line.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub(super) fn stopped() -> Failure {
    anyhow!("it was stopped").into()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fault(task: &Task) -> Option<String> {
        assert!(task.wait(Duration::from_secs(600)).0);
        task.outcome()?.as_ref().err().map(Failure::to_string)
    }

    #[test]
    fn a_panic_becomes_a_fault() {
        let task = Task::spawn(|_| panic!("out of {}", String::from("bounds"))).unwrap();
        let message = "out of bounds; this is a fault in fewhops".to_owned();
        assert_eq!(fault(&task), Some(message));
    }

    #[test]
    fn a_job_that_nobody_waits_for_cannot_commit() {
        let (go, gate) = crossbeam::channel::bounded::<()>(0);
        let job = move |link: &Link| {
            let _ = gate.recv();
            link.commit().map(|()| Answer::default())
        };
        let task = Task::spawn(job).unwrap();
        assert!(!task.stop());
        drop(go);
        assert_eq!(fault(&task), Some(stopped().to_string()));
    }
}
