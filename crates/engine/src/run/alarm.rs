//! Halts a tick that runs past a limit, as a signal does.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use crossbeam::channel::{Receiver, RecvTimeoutError};
use fewhops_core::support::halt::Halt;

/// The time is set anew for every tick, far too often to wake a thread for, so the thread looks this often.
const LOOK_EVERY: Duration = Duration::from_millis(5);

pub struct Alarm {
    began: Instant,
    /// The nanoseconds after `began` at which it rings.
    rings_at: AtomicU64,
}

impl Alarm {
    pub fn new(began: Instant) -> Self {
        Self {
            began,
            rings_at: AtomicU64::new(u64::MAX),
        }
    }

    pub fn set(&self, seconds: Option<f64>) {
        let nanoseconds = seconds.map_or(u64::MAX, |seconds| (seconds * 1e9) as u64);
        self.rings_at.store(nanoseconds, Ordering::Relaxed);
    }

    /// Returns when the sender of `ended` is dropped.
    pub fn watch(&self, ended: &Receiver<()>, halt: &Halt) {
        while ended.recv_timeout(LOOK_EVERY) == Err(RecvTimeoutError::Timeout) {
            if self.began.elapsed().as_nanos() >= self.rings_at.load(Ordering::Relaxed).into() {
                halt.raise();
            }
        }
    }
}
