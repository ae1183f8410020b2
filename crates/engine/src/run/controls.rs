//! How one invocation of a run behaves.

use std::path::PathBuf;
use std::time::Duration;

use crossbeam::channel::Sender;

use crate::Event;

/// How one call of [`Run::drive`](crate::Run::drive) behaves. None of this changes the result of a run with a step budget.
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
