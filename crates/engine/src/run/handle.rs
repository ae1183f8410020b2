//! What other threads can see of a run and do to it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use fewhops_core::Constraints;
use fewhops_core::support::halt::Halt;
use parking_lot::Mutex;

use crate::objective::scored::Scored;
use crate::{Best, Demand, Settings};

/// Watches and stops a [`Run`](crate::Run) from another thread.
#[derive(Debug, Clone, Default)]
pub struct Handle {
    best: Arc<Mutex<Shown>>,
    interrupted: Arc<AtomicBool>,
    constraints: Option<Constraints>,
    demand: Demand,
    pub(super) halt: Halt,
}

/// The best graph is copied for callers only when one asks.
#[derive(Debug, Default)]
struct Shown {
    scored: Option<Scored>,
    copy: Option<Arc<Best>>,
}

impl Handle {
    pub(super) fn new(settings: &Settings) -> Self {
        Self {
            constraints: settings.constraints.clone(),
            demand: settings.demand.clone(),
            ..Self::default()
        }
    }

    /// Makes the current or next call of `drive` save and return soon.
    pub fn interrupt(&self) {
        self.interrupted.store(true, Ordering::SeqCst);
        self.halt.raise();
    }

    /// The best graph so far.
    pub fn best(&self) -> Option<Arc<Best>> {
        let mut shown = self.best.lock();
        if shown.copy.is_none() {
            shown.copy = shown
                .scored
                .as_ref()
                .map(|scored| Arc::new(scored.to_best(&self.demand, self.constraints.as_ref())));
        }
        shown.copy.clone()
    }

    pub(super) fn take_interruption(&self) -> bool {
        self.interrupted.swap(false, Ordering::SeqCst)
    }

    /// Returns whether that graph is a new one.
    pub(super) fn publish(&self, scored: Option<&Scored>) -> bool {
        let mut shown = self.best.lock();
        let address = |scored: Option<&Scored>| {
            scored.map(|scored| (Arc::as_ptr(&scored.graph), scored.measure.exact))
        };
        let is_new = address(shown.scored.as_ref()) != address(scored);
        if is_new {
            *shown = Shown {
                scored: scored.cloned(),
                copy: None,
            };
        }
        is_new
    }
}
