//! Names the right command for a path that was given to the wrong one.

use std::path::Path;

use anyhow::anyhow;

use crate::config::ConfigFile;
use crate::directory::checkpoint_age;
use crate::failure::{Failure, Outcome};
use crate::output::shell_word;
use crate::sweep::manifest::Manifest;

/// What a path holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Run,
    Sweep,
    RunConfig,
    SweepConfig,
    Graph,
}

/// Refuses a path that plainly holds none of the `wanted` kinds. The command itself finds any other fault.
pub fn check(path: &Path, wanted: &[Kind]) -> Outcome<()> {
    let Some(kind) = kind_of(path).filter(|kind| !wanted.contains(kind)) else {
        return Ok(());
    };
    let word = shell_word(path);
    let advice = match kind {
        Kind::Run => format!("holds a single run; `fewhops resume {word}` continues it"),
        Kind::Sweep => {
            let config = Manifest::read(path)?.and_then(|manifest| manifest.config);
            let config = shell_word(Path::new(config.as_deref().unwrap_or("CONFIG.toml")));
            format!("holds a sweep; `fewhops sweep {config} --out {word}` continues it")
        }
        Kind::RunConfig => {
            format!("is a file of settings with no [sweep] table; `fewhops run {word}` runs it")
        }
        Kind::SweepConfig => {
            format!("is a file of settings with a [sweep] table; `fewhops sweep {word}` runs it")
        }
        Kind::Graph => format!(
            "is a file that holds a graph; `fewhops run --start {word}` improves it, and `fewhops score {word}` measures it"
        ),
    };
    Err(Failure::Input(anyhow!("{} {advice}", path.display())))
}

fn kind_of(path: &Path) -> Option<Kind> {
    if checkpoint_age(path).is_some() {
        return Some(Kind::Run);
    }
    if let Ok(Some(_)) = Manifest::read(path) {
        return Some(Kind::Sweep);
    }
    // A pipe can be read only once.
    if !path.is_file() {
        return None;
    }
    match ConfigFile::read(path) {
        Ok(config) if config.sweep.is_some() => Some(Kind::SweepConfig),
        Ok(_) => Some(Kind::RunConfig),
        Err(_) => is_graph(path).then_some(Kind::Graph),
    }
}

/// The readers of graphs are lenient, so a config with a mistake must not get as far as them.
fn is_graph(path: &Path) -> bool {
    let is_toml = path
        .extension()
        .is_some_and(|extension| extension == "toml");
    let reads = |file| fewhops_core::format::read(file).is_ok();
    !is_toml && !ConfigFile::is_toml(path) && std::fs::File::open(path).is_ok_and(reads)
}
