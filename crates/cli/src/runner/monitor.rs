//! Listens to a run while it works, and passes its events on to the display and to the files that follow it.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use fewhops_core::Names;
use fewhops_engine::{Event, Handle, Progress, Run};

use super::cables::CableTables;
use super::display::Display;
use crate::directory::files::remove_if_there;
use crate::directory::history::History;
use crate::directory::records::{self, Ending, Live};

const STATUS_EVERY: Duration = Duration::from_secs(1);

pub struct Monitor {
    display: Display,
    history: History,
    cables: Option<CableTables>,
    status_file: PathBuf,
    status_written: Instant,
    /// Progress that the status file does not have yet.
    unpublished: Option<Progress>,
    has_warned: bool,
}

impl Monitor {
    pub fn start(
        directory: &Path,
        run: &Run,
        names: Option<Names>,
        display: Display,
    ) -> anyhow::Result<Self> {
        display.begin(directory, run);
        let mut monitor = Self {
            display,
            history: History::open(directory, run.progress().seconds)?,
            cables: CableTables::new(directory, run.settings(), names),
            status_file: directory.join(records::LIVE),
            status_written: Instant::now(),
            unpublished: None,
            has_warned: false,
        };
        monitor.publish(run.progress())?;
        Ok(monitor)
    }

    pub fn hear(&mut self, event: Option<Event>, run: &Handle) {
        // These files are not worth a run. If the disk stays full, the next checkpoint ends it.
        if let Err(error) = self.pass_on(event, run)
            && !std::mem::replace(&mut self.has_warned, true)
        {
            tracing::warn!("{error:#}");
        }
    }

    pub fn finish(mut self, run: &Run, ending: &Ending) -> anyhow::Result<()> {
        if let Some(cables) = &mut self.cables {
            cables.finish(&run.handle(), ending.changes.as_ref().map(|own| &own.work))?;
        }
        // After the graphs, so that a result vouches for them.
        records::write_json(&self.status_file.with_file_name(records::RESULT), ending)?;
        self.history.add(&run.progress())?;
        remove_if_there(&self.status_file)
    }

    fn pass_on(&mut self, event: Option<Event>, run: &Handle) -> anyhow::Result<()> {
        match event {
            Some(Event::Progress(progress)) => {
                self.display.show(&progress);
                self.history.sample(self.unpublished.insert(progress))?;
            }
            Some(Event::Note(note)) => self.display.note(&note),
            _ => {}
        }
        if let Some(cables) = &mut self.cables {
            cables.update_if_due(run)?;
        }
        let is_due = self.status_written.elapsed() >= STATUS_EVERY;
        self.unpublished
            .take_if(|_| is_due)
            .map_or(Ok(()), |progress| self.publish(progress))
    }

    fn publish(&mut self, progress: Progress) -> anyhow::Result<()> {
        self.status_written = Instant::now();
        records::write_json(
            &self.status_file,
            &Live {
                pid: std::process::id(),
                progress,
            },
        )
    }
}
