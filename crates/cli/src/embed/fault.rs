//! Sorts the failures by their cause, as a language with exceptions needs it.

use std::io::{self, ErrorKind};

use fewhops_engine::Error;

use crate::directory::lock::InUse;
use crate::failure::Failure;

/// Why a job failed, with the message that the command gives.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Fault {
    /// A setting or a graph is refused.
    Input(String),
    /// A file or a directory cannot be used.
    File(ErrorKind, String),
    /// Anything else, such as a fault in fewhops.
    Work(String),
}

impl From<Failure> for Fault {
    fn from(failure: Failure) -> Self {
        let message = failure.to_string();
        let (Failure::Input(error) | Failure::Work(error)) = &failure;
        let kind = error.chain().find_map(|cause| match cause.downcast_ref() {
            Some(Error::Write { cause, .. }) => Some(cause.kind()),
            Some(Error::Checkpoint { .. }) => Some(ErrorKind::InvalidData),
            _ if cause.is::<InUse>() => Some(ErrorKind::ResourceBusy),
            _ => cause.downcast_ref().map(io::Error::kind),
        });
        match (kind, failure) {
            (Some(kind), _) => Self::File(kind, message),
            (None, Failure::Input(_)) => Self::Input(message),
            (None, Failure::Work(_)) => Self::Work(message),
        }
    }
}
