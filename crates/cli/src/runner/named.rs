//! Keeps `best.csv`, the best graph by the names of its nodes.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use fewhops_core::Names;
use fewhops_core::format::{self, Format};
use fewhops_engine::{Best, Handle};

use crate::directory::NAMED_BEST;
use crate::directory::files::write_whole;

/// The pause after a writing is this many times as long as that took, so that it costs the search 1%.
const PAUSE_RATIO: u32 = 100;
const SHORTEST_PAUSE: Duration = Duration::from_secs(1);

pub struct NamedBest {
    path: PathBuf,
    names: Names,
    written: Weak<Best>,
    due: Instant,
}

impl NamedBest {
    pub fn new(directory: &Path, names: Names) -> Self {
        Self {
            path: directory.join(NAMED_BEST),
            names,
            written: Weak::new(),
            due: Instant::now() + SHORTEST_PAUSE,
        }
    }

    pub fn update_if_due(&mut self, run: &Handle) -> anyhow::Result<()> {
        let began = Instant::now();
        if began < self.due {
            return Ok(());
        }
        let updated = self.update(run);
        self.due = Instant::now() + SHORTEST_PAUSE.max(PAUSE_RATIO * began.elapsed());
        updated
    }

    pub fn update(&mut self, run: &Handle) -> anyhow::Result<()> {
        if let Some(best) = run.best()
            && Arc::as_ptr(&best) != self.written.as_ptr()
        {
            write_whole(&self.path, |file| {
                format::write_named(&best.graph, &self.names, Format::Csv, file)
            })?;
            self.written = Arc::downgrade(&best);
        }
        Ok(())
    }
}
