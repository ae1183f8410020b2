//! The engine's files in a run directory: two checkpoints and the best graph.

mod encoding;
mod format1;
mod record;
pub mod sync;
#[cfg(test)]
mod tests;

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::Path;
use std::sync::{Arc, Weak};

use encoding::{Fault, decode, encode};
use fewhops_core::Graph;
use fewhops_core::format::{self, Format};
use fewhops_core::support::halt::to_the_end;
use tempfile::NamedTempFile;

use crate::objective::scorer::Built;
use crate::solver::Solver;
use crate::{Error, family};

const NEWEST: &str = "checkpoint.bin";
const PREVIOUS: &str = "checkpoint.prev.bin";
const BEST: &str = "best.edges";
const BEST_LIFT: &str = "best.lift.json";
const TEMPORARY_PREFIX: &str = ".tmp-engine-";

/// The newest whole checkpoint, with a warning if that is not the newest checkpoint.
pub fn load(directory: &Path) -> Result<Option<(Solver, Option<String>)>, Error> {
    let read = |name: &str| match fs::read(directory.join(name)) {
        Ok(bytes) => decode(&bytes),
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
            Err(Fault::Missing)
        }
        Err(error) => Err(Fault::Damaged(error.to_string())),
    };
    let refuse = |reason: String| {
        Err(Error::Checkpoint {
            path: directory.join(NEWEST),
            reason,
        })
    };
    let fault = match read(NEWEST) {
        Ok(solver) => return Ok(Some((solver, None))),
        Err(fault @ Fault::Newer(_)) => {
            return refuse(format!("{fault}; upgrade fewhops to continue this run"));
        }
        Err(fault) => fault,
    };
    match (fault, read(PREVIOUS)) {
        (Fault::Missing, Err(Fault::Missing)) => Ok(None),
        (fault, Ok(mut solver)) => {
            salvage(directory, &mut solver);
            let newest = directory.join(NEWEST);
            Ok(Some((
                solver,
                Some(format!(
                    "{} {fault}; going on from {PREVIOUS}",
                    newest.display()
                )),
            )))
        }
        (fault, Err(other)) => refuse(format!(
            "it {fault}, and {PREVIOUS} {other}; to go on, start a new run in another directory from {BEST}"
        )),
    }
}

/// The lost checkpoint may have known a better graph than the previous one does, and that must not be overwritten.
fn salvage(directory: &Path, solver: &mut Solver) {
    let graph = File::open(directory.join(BEST))
        .ok()
        .and_then(|file| format::read(file).ok())
        .map(|parsed| parsed.graph);
    let settings = &solver.settings;
    let fits = |graph: &Graph| settings.has_size_for(graph) && settings.check(graph).is_ok();
    if let Some(graph) = graph.filter(fits) {
        let construction = format!("the graph of {BEST}, whose checkpoint was lost");
        let scored = to_the_end(|halt| {
            solver.scorer().score(
                &solver.settings,
                Built::plain(graph),
                construction.as_str().into(),
                halt,
            )
        });
        solver.salvaged.offer(&scored);
    }
}

/// Writes to one directory, which no other process may write to.
pub struct Store<'a> {
    directory: &'a Path,
    /// Then it must not take the place of the previous one.
    newest_is_damaged: bool,
    written: Weak<Graph>,
}

impl<'a> Store<'a> {
    pub fn open(directory: &'a Path, newest_is_damaged: bool) -> Self {
        // A killed process may have left these behind.
        for entry in fs::read_dir(directory).into_iter().flatten().flatten() {
            if entry
                .file_name()
                .to_string_lossy()
                .starts_with(TEMPORARY_PREFIX)
            {
                let _ = fs::remove_file(entry.path());
            }
        }
        Self {
            directory,
            newest_is_damaged,
            written: Weak::new(),
        }
    }

    /// The checkpoint goes first, so that `best.edges` never holds a graph that a resumed run would not know.
    pub fn save(&mut self, solver: &mut Solver) -> Result<(), Error> {
        solver.sync();
        let bytes = encode(solver);
        self.write(
            NEWEST,
            |file| file.write_all(&bytes),
            || self.keep_previous(),
        )?;
        self.newest_is_damaged = false;
        self.write_best(solver)
    }

    /// For a finished run: writes only what a fault may have left behind.
    pub fn repair(&mut self, solver: &mut Solver) -> Result<(), Error> {
        if self.newest_is_damaged || !self.directory.join(NEWEST).exists() {
            self.save(solver)
        } else {
            self.write_best(solver)
        }
    }

    fn write_best(&mut self, solver: &Solver) -> Result<(), Error> {
        if let Some(best) = solver
            .reported()
            .filter(|best| Arc::as_ptr(&best.graph) != self.written.as_ptr())
        {
            self.write(
                BEST,
                |file| format::write(&best.graph, Format::EdgeList, file),
                || Ok(()),
            )?;
            match family::lift_file(&solver.settings, best.origin.source.as_deref()) {
                Some(lift) => {
                    let json = serde_json::to_string(&lift).expect("a lift is numbers and a name");
                    self.write(BEST_LIFT, |file| writeln!(file, "{json}"), || Ok(()))?;
                }
                // It would be that of an earlier graph. One that was salvaged keeps its own.
                None if solver.salvaged.best().is_none() => {
                    drop(fs::remove_file(self.directory.join(BEST_LIFT)))
                }
                None => {}
            }
            self.written = Arc::downgrade(&best.graph);
        }
        Ok(())
    }

    /// By a second link where possible, so that there is a newest checkpoint at every moment.
    fn keep_previous(&self) -> io::Result<()> {
        let (newest, link) = (
            self.directory.join(NEWEST),
            self.directory.join(format!("{TEMPORARY_PREFIX}link")),
        );
        if self.newest_is_damaged || !newest.exists() {
            return Ok(());
        }
        let source = if fs::hard_link(&newest, &link).is_ok() {
            &link
        } else {
            &newest
        };
        let renamed = fs::rename(source, self.directory.join(PREVIOUS));
        // Renaming onto another link of the same file leaves both.
        let _ = fs::remove_file(&link);
        renamed
    }

    /// Temporary file, fsync, `before_rename`, rename: a failure at any point leaves the old file whole.
    fn write(
        &self,
        name: &str,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
        before_rename: impl FnOnce() -> io::Result<()>,
    ) -> Result<(), Error> {
        let path = self.directory.join(name);
        let attempt = || {
            // Made by `File::create_new`, so that it gets the usual permissions and not a temporary file's.
            let file: NamedTempFile = tempfile::Builder::new()
                .prefix(TEMPORARY_PREFIX)
                .make_in(self.directory, |path| File::create_new(path))?;
            let mut buffered = BufWriter::new(file.as_file());
            fill(&mut buffered)?;
            sync::sync(buffered.into_inner()?)?;
            before_rename()?;
            file.persist(&path)?;
            // Not every system can sync a directory, and the rename is atomic either way.
            let _ = File::open(self.directory).and_then(|directory| directory.sync_all());
            Ok(())
        };
        attempt().map_err(|cause| Error::Write { path, cause })
    }
}
