//! A flag by which another thread cuts a long computation short.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// The computation was cut short and has changed nothing.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Halted;

/// Clones share one flag.
#[derive(Debug, Clone, Default)]
pub struct Halt(Arc<AtomicBool>);

impl Halt {
    pub fn raise(&self) {
        self.0.store(true, Ordering::SeqCst);
    }

    pub fn lower(&self) {
        self.0.store(false, Ordering::SeqCst);
    }

    /// [`check`](Self::check) for work that has a watcher.
    pub fn flow(&self) -> ControlFlow<()> {
        self.check()
            .map_or(ControlFlow::Break(()), ControlFlow::Continue)
    }

    #[inline]
    pub fn check(&self) -> Result<(), Halted> {
        if self.0.load(Ordering::Relaxed) {
            Err(Halted)
        } else {
            Ok(())
        }
    }
}

/// Runs `work` with a flag that nobody can raise.
pub fn to_the_end<T>(work: impl FnOnce(&Halt) -> Result<T, Halted>) -> T {
    work(&Halt::default()).expect("no other thread holds the flag")
}
