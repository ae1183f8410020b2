//! Finds and reads the graph that a run starts from, with the names of its nodes.

use std::path::{Path, PathBuf};

use anyhow::anyhow;
use fewhops_core::Names;

use crate::config::{Request, Start};
use crate::directory::files::read_json;
use crate::directory::{NAMES, START, checkpoint_age};
use crate::failure::{Failure, Outcome};
use crate::graph_file::{self, ReadFlags};

/// Reads the request's start file or, if that is gone, the copy that the `earlier` run keeps.
pub fn load_start(
    request: &Request,
    earlier: impl FnOnce() -> Option<PathBuf>,
) -> Outcome<Option<Start>> {
    let Some(file) = request.start_file() else {
        return Ok(None);
    };
    if !file.exists()
        && file != Path::new("-")
        && let Some(copy) = earlier().map(|directory| directory.join(START))
        && copy.exists()
    {
        tracing::warn!(
            "{} is gone; going on with the run's own copy, {}",
            file.display(),
            copy.display()
        );
        return read(&copy, &ReadFlags::default()).map(Some);
    }
    let flags = request.read_flags().map_err(Failure::Input)?;
    read(&file, &flags).map(Some)
}

fn read(file: &Path, flags: &ReadFlags) -> Outcome<Start> {
    let parsed = graph_file::read(file, flags)?;
    // The numbers in a run's own copy are not the user's. The names lie beside it, if there are any.
    let directory = file.parent().unwrap_or(file);
    let is_a_copy = file.ends_with(START)
        && (directory.join(NAMES).exists() || checkpoint_age(directory).is_some());
    let names = if is_a_copy {
        saved_names(directory, parsed.graph.order())?
    } else {
        parsed.names
    };
    Ok(Start {
        graph: parsed.graph,
        names,
    })
}

/// The names that the run in `directory` has for its `order` nodes.
pub fn saved_names(directory: &Path, order: usize) -> Outcome<Option<Names>> {
    let path = directory.join(NAMES);
    let remedy = || format!("delete {} to go on without names", path.display());
    match read_json::<Names>(&path) {
        Ok(Some(names)) if names.len() != order => Err(Failure::input(anyhow!(
            "there are {} names for {order} nodes; {}",
            names.len(),
            remedy()
        ))),
        Ok(names) => Ok(names),
        Err(error) => Err(Failure::input(anyhow!("{error:#}; {}", remedy()))),
    }
}
