//! Keeps the tables for whoever buys and lays the cables: the best graph by name, its changes, its bill and its work order.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use fewhops_core::{Constraints, Names};
use fewhops_engine::{Best, Handle, Settings};

use crate::changes::{Labels, Work};
use crate::directory::files::{remove_if_there, write_whole};
use crate::directory::tables::{self, is_foreign};
use crate::directory::{BILL, CHANGES, NAMED_BEST, WORK_ORDER, fabric};

/// The pause after a writing is this many times as long as that took, so that it costs the search 1%.
const PAUSE_RATIO: u32 = 100;
const SHORTEST_PAUSE: Duration = Duration::from_secs(1);

pub struct CableTables {
    directory: PathBuf,
    names: Option<Names>,
    constraints: Constraints,
    /// Those that the run has, and that are no files of the user's.
    files: Vec<&'static str>,
    written: Weak<Best>,
    due: Instant,
}

impl CableTables {
    /// `None` if the run has no names, no start graph and no servers.
    pub fn new(directory: &Path, settings: &Settings, names: Option<Names>) -> Option<Self> {
        let mut files = crate::directory::cable_tables(settings);
        files.retain(|name| {
            let path = directory.join(name);
            let is_foreign = is_foreign(&path);
            if is_foreign {
                let path = path.display();
                tracing::warn!("{path} is not of this run; move it away to get the run's own");
            }
            !is_foreign
        });
        (names.is_some() || !files.is_empty() || settings.demand.servers().is_some()).then(|| {
            Self {
                directory: directory.to_owned(),
                names,
                constraints: settings.rules(),
                files,
                written: Weak::new(),
                due: Instant::now() + SHORTEST_PAUSE,
            }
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

    /// When the run has stopped.
    pub fn finish(&mut self, run: &Handle, work: Option<&Work>) -> anyhow::Result<()> {
        self.update(run)?;
        let Some(work) = work else { return Ok(()) };
        self.write(WORK_ORDER, |file| {
            tables::write_work_order(work, self.names.as_ref(), file)
        })
    }

    fn update(&mut self, run: &Handle) -> anyhow::Result<()> {
        let is_new = |best: &Arc<Best>| Arc::as_ptr(best) != self.written.as_ptr();
        let Some(best) = run.best().filter(is_new) else {
            return Ok(());
        };
        // Nobody is to follow the work order of an earlier graph.
        if self.files.contains(&WORK_ORDER) {
            remove_if_there(&self.directory.join(WORK_ORDER))?;
        }
        let (names, constraints) = (self.names.as_ref(), &self.constraints);
        let labels = Labels { names, constraints };
        if names.is_some() {
            write_whole(&self.directory.join(NAMED_BEST), |file| {
                tables::write_cables(&constraints.cables(&best.graph), labels, file)
            })?;
        }
        self.write(CHANGES, |file| {
            tables::write_changes(&best.graph, labels, file)
        })?;
        if let Some(bill) = constraints.bill(&best.graph) {
            self.write(BILL, |file| tables::write_bill(&bill, file))?;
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
        match self.files.contains(&name) {
            true => write_whole(&self.directory.join(name), |file| fill(file)),
            false => Ok(()),
        }
    }
}
