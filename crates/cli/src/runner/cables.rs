//! Keeps the tables for whoever lays the cables: `best.csv`, the best graph by name, and `changes.csv`, the work order.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use fewhops_core::{Constraints, Graph, Names};
use fewhops_engine::{Best, Handle, Settings};

use crate::directory::files::write_whole;
use crate::directory::tables::{self, CHANGES_HEADER};
use crate::directory::{CHANGES, NAMED_BEST, fabric};

/// The pause after a writing is this many times as long as that took, so that it costs the search 1%.
const PAUSE_RATIO: u32 = 100;
const SHORTEST_PAUSE: Duration = Duration::from_secs(1);

pub struct CableTables {
    directory: PathBuf,
    names: Option<Names>,
    start: Option<Graph>,
    constraints: Option<Constraints>,
    written: Weak<Best>,
    due: Instant,
}

impl CableTables {
    /// `None` if the run has no names, no start graph and no servers.
    pub fn new(directory: &Path, settings: &Settings, names: Option<Names>) -> Option<Self> {
        let start =
            (settings.start.clone()).filter(|_| may_write_changes(&directory.join(CHANGES)));
        (names.is_some() || start.is_some() || settings.demand.servers().is_some()).then(|| Self {
            directory: directory.to_owned(),
            names,
            start,
            constraints: settings.constraints.clone(),
            written: Weak::new(),
            due: Instant::now() + SHORTEST_PAUSE,
        })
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
        let is_new = |best: &Arc<Best>| Arc::as_ptr(best) != self.written.as_ptr();
        let Some(best) = run.best().filter(is_new) else {
            return Ok(());
        };
        let names = self.names.as_ref();
        if names.is_some() {
            self.write(NAMED_BEST, |file| {
                tables::write_edges(&best.graph, names, self.constraints.as_ref(), file)
            })?;
        }
        if let Some(start) = &self.start {
            self.write(CHANGES, |file| {
                tables::write_changes(start, &best.graph, names, file)
            })?;
        }
        fabric::write(&self.directory, &best, names)?;
        self.written = Arc::downgrade(&best);
        Ok(())
    }

    fn write(
        &self,
        name: &str,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> anyhow::Result<()> {
        write_whole(&self.directory.join(name), |file| fill(file))
    }
}

/// The first release wrote no such file, so one in its directories may be the user's.
fn may_write_changes(path: &Path) -> bool {
    let header = CHANGES_HEADER.join(",");
    let mut opening = vec![0; header.len()];
    let is_foreign = File::open(path).is_ok_and(|mut file| {
        file.read_exact(&mut opening).is_err() || opening != header.as_bytes()
    });
    if is_foreign {
        tracing::warn!(
            "{} is not of this run; move it away to get the changes",
            path.display()
        );
    }
    !is_foreign
}
