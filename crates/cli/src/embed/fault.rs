//! Sorts the failures by their cause, as a language with exceptions needs it.

use std::io::{self, ErrorKind};

use fewhops_engine::Error;

use crate::directory::lock::InUse;
use crate::failure::Failure;

/// Why the file or directory cannot be used, if that is the cause of the `failure`.
pub fn file_error(failure: &Failure) -> Option<ErrorKind> {
    let (Failure::Input(error) | Failure::Work(error)) = failure;
    error.chain().find_map(|cause| match cause.downcast_ref() {
        Some(Error::Write { cause, .. }) => Some(cause.kind()),
        Some(Error::Checkpoint { .. }) => Some(ErrorKind::InvalidData),
        _ if cause.is::<InUse>() => Some(ErrorKind::ResourceBusy),
        _ => cause.downcast_ref().map(io::Error::kind),
    })
}
