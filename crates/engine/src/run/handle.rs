//! What other threads can see of a run and do to it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use fewhops_core::halt::Halt;
use parking_lot::Mutex;

use crate::Best;
use crate::judge::Verdict;

/// Watches and stops a [`Run`](crate::Run) from another thread.
#[derive(Debug, Clone, Default)]
pub struct Handle {
    best: Arc<Mutex<Shown>>,
    interrupted: Arc<AtomicBool>,
    pub(super) halt: Halt,
}

/// The best graph is copied for callers only when one asks.
#[derive(Debug, Default)]
struct Shown {
    verdict: Option<Verdict>,
    copy: Option<Arc<Best>>,
}

impl Handle {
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
                .verdict
                .as_ref()
                .map(|verdict| Arc::new(verdict.to_best()));
        }
        shown.copy.clone()
    }

    pub(super) fn take_interruption(&self) -> bool {
        self.interrupted.swap(false, Ordering::SeqCst)
    }

    /// Returns whether that graph is a new one.
    pub(super) fn publish(&self, verdict: Option<&Verdict>) -> bool {
        let mut shown = self.best.lock();
        let address =
            |verdict: Option<&Verdict>| verdict.map(|verdict| Arc::as_ptr(&verdict.graph));
        let is_new = address(shown.verdict.as_ref()) != address(verdict);
        if is_new {
            *shown = Shown {
                verdict: verdict.cloned(),
                copy: None,
            };
        }
        is_new
    }
}
