//! Finds and reads the files that a run starts from: its start graph, its nodes, its kept edges and its prices.

use std::path::{Path, PathBuf};

use anyhow::anyhow;
use fewhops_core::{NamedGraph, Names};

use crate::config::{Inputs, Request};
use crate::directory::files::read_json;
use crate::directory::tables::SERVER_COLUMN;
use crate::directory::{KEEP, NAMES, NODES, PRICES, START, START_CABLES, checkpoint_age};
use crate::failure::{Failure, Outcome};
use crate::graph_file::{self, ReadFlags};

/// Reads the request's files or, for one that is gone, the copy that the `earlier` run keeps.
pub fn load_inputs(request: &Request, earlier: impl Fn() -> Option<PathBuf>) -> Outcome<Inputs> {
    let mut inputs = Inputs::default();
    let flags = request.read_flags().map_err(Failure::Input)?;
    if let Some(file) = request.path("search.start") {
        let copy = [START_CABLES, START]
            .iter()
            .find_map(|name| copy_of(&file, name, &earlier));
        inputs.start = Some(match copy {
            Some(copy) => read_start(&copy, &ReadFlags::default())?,
            None => read_start(&file, &flags)?,
        });
    }
    if let Some(file) = request.path("problem.nodes") {
        let copy = copy_of(&file, NODES, &earlier);
        let column = request.config.problem.server_column.as_deref();
        let column = column.map(|own| copy.as_ref().map_or(own, |_| SERVER_COLUMN));
        inputs.nodes = Some(graph_file::read_nodes(
            &copy.unwrap_or(file),
            &flags,
            column,
        )?);
    }
    if let Some(file) = request.path("problem.keep") {
        let file = copy_of(&file, KEEP, &earlier).unwrap_or(file);
        inputs.keep = Some(graph_file::read_named(&file, &flags.for_others())?);
    }
    if let Some(file) = request.path("problem.prices") {
        let file = copy_of(&file, PRICES, &earlier).unwrap_or(file);
        inputs.prices = Some(graph_file::read_prices(&file)?);
    }
    Ok(inputs)
}

/// `None` while `file` itself is there.
fn copy_of(file: &Path, name: &str, earlier: impl Fn() -> Option<PathBuf>) -> Option<PathBuf> {
    if file.exists() || file == Path::new("-") {
        return None;
    }
    let copy = Some(earlier()?.join(name)).filter(|copy| copy.exists())?;
    tracing::warn!(
        "{} is gone; going on with the run's own copy, {}",
        file.display(),
        copy.display()
    );
    Some(copy)
}

fn read_start(file: &Path, flags: &ReadFlags) -> Outcome<NamedGraph> {
    let parsed = graph_file::read(file, flags)?;
    if parsed.lift.is_some() {
        return Ok(parsed.into());
    }
    // The numbers in a run's own copy are not the user's. The names lie beside it, if there are any.
    let directory = file.parent().unwrap_or(file);
    let is_a_copy = file.ends_with(START)
        && (directory.join(NAMES).exists() || checkpoint_age(directory).is_some());
    if !is_a_copy {
        return Ok(parsed.into());
    }
    let names = saved_names(directory, parsed.graph.order())?;
    Ok(NamedGraph::new(parsed.graph, names))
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
