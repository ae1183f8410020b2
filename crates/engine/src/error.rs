//! What can keep a run from starting or going on.

use std::path::PathBuf;

use fewhops_core::DesignError;

/// Why a run cannot start or go on.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting is out of range, contradicts another, or does not suit the problem.
    #[error("{key}: {reason}")]
    #[non_exhaustive]
    Setting {
        /// The config key, such as `chains.ladder`.
        key: &'static str,
        /// What is wrong, and the remedy.
        reason: String,
    },
    /// The run would not fit in memory.
    #[error("this run needs {} MB of memory and {} MB are available; {remedy}", needed.div_ceil(1_000_000), available / 1_000_000)]
    #[non_exhaustive]
    Memory {
        /// The bytes that it needs.
        needed: u64,
        /// The bytes that there are.
        available: u64,
        /// What would fit.
        remedy: &'static str,
    },
    /// The checkpoints are damaged or come from a newer release. Nothing was changed.
    #[error("{}: {reason}", path.display())]
    #[non_exhaustive]
    Checkpoint {
        /// The newest checkpoint.
        path: PathBuf,
        /// What is wrong, and the remedy.
        reason: String,
    },
    /// A file could not be written. What was saved before is whole.
    #[error("cannot write {}: {cause}; what was saved before is whole, so fix the cause and continue the run", path.display())]
    #[non_exhaustive]
    Write {
        /// The file.
        path: PathBuf,
        /// The system's reason.
        cause: std::io::Error,
    },
    /// The search made a graph that breaks a constraint, which is a fault in fewhops. It was not written.
    #[error(
        "the search made a graph that breaks a constraint, so it was not written ({0}); this is a fault in fewhops"
    )]
    Violation(String),
}

impl From<DesignError> for Error {
    fn from(DesignError { key, reason, .. }: DesignError) -> Self {
        Self::Setting { key, reason }
    }
}

/// Refuses the setting `key` unless something `holds`.
pub(crate) fn require(
    holds: bool,
    key: &'static str,
    reason: impl Into<String>,
) -> Result<(), Error> {
    if holds {
        Ok(())
    } else {
        Err(Error::Setting {
            key,
            reason: reason.into(),
        })
    }
}
