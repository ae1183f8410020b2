//! Loads the graph file that a user names.

use std::fs::File;
use std::io;
use std::path::Path;

use anyhow::{Context, ensure};
use fewhops_core::Graph;
use fewhops_core::format::{self, MAX_BYTES, Parsed};

use crate::failure::{Failure, Outcome};

/// Reads `path`, or standard input for `-`, and logs the reader's warnings.
pub fn load(path: &Path) -> Outcome<Graph> {
    let (name, parsed) = if path == Path::new("-") {
        (
            "standard input".to_owned(),
            format::read(io::stdin().lock()).map_err(Into::into),
        )
    } else {
        (path.display().to_string(), read_file(path))
    };
    let parsed = parsed
        .with_context(|| format!("cannot read {name}"))
        .map_err(Failure::Input)?;
    for warning in parsed.warnings {
        tracing::warn!("{name}: {warning}");
    }
    Ok(parsed.graph)
}

fn read_file(path: &Path) -> anyhow::Result<Parsed> {
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    ensure!(
        !metadata.is_dir(),
        "it is a directory; name a graph file, such as a run's best.edges"
    );
    ensure!(
        metadata.len() <= MAX_BYTES,
        "the file is larger than the limit of {MAX_BYTES} bytes"
    );
    Ok(format::read(file)?)
}
