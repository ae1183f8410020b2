//! Reads, replaces and removes files so that a kill or a second process does no harm.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind};
use std::path::Path;

use anyhow::Context;
use serde::de::DeserializeOwned;

const PARTIAL: &str = ".partial";

type Output<'a> = BufWriter<&'a File>;

/// Replaces the file at `path` in one step, so that a reader or a crash sees the old one or the new one.
///
/// The temporary has a name of its own, because a lock may not reach the other nodes of a cluster.
pub fn write_whole(
    path: &Path,
    write: impl FnOnce(&mut Output) -> io::Result<()>,
) -> anyhow::Result<()> {
    save(path, PARTIAL, true, write)
}

/// Like [`write_whole`], in a directory that this process has not locked, where [`remove_partial`] may run meanwhile.
pub fn export(
    path: &Path,
    replace: bool,
    write: impl FnOnce(&mut Output) -> io::Result<()>,
) -> anyhow::Result<()> {
    save(path, ".export-", replace, write)
}

fn save(
    path: &Path,
    prefix: &str,
    replace: bool,
    write: impl FnOnce(&mut Output) -> io::Result<()>,
) -> anyhow::Result<()> {
    let attempt = || {
        // `File::create_new` gives it the usual permissions, and not those of a private file.
        let temporary = tempfile::Builder::new()
            .prefix(prefix)
            .make_in(path.parent().unwrap_or(path), |path| File::create_new(path))?;
        let mut file = BufWriter::new(temporary.as_file());
        write(&mut file)?;
        fewhops_engine::sync(file.into_inner()?)?;
        match replace {
            true => temporary.persist(path)?,
            false => temporary.persist_noclobber(path)?,
        };
        io::Result::Ok(())
    };
    attempt().with_context(|| format!("cannot write {}", path.display()))
}

/// Removes the temporaries that kills have left. No other process may be writing to `directory`.
pub fn remove_partial(directory: &Path) {
    for entry in directory.read_dir().into_iter().flatten().flatten() {
        if entry.file_name().to_string_lossy().starts_with(PARTIAL) {
            let _ = fs::remove_file(entry.path());
        }
    }
}

pub fn make_directory(path: &Path) -> anyhow::Result<()> {
    fs::create_dir_all(path)
        .with_context(|| format!("cannot make the directory {}", path.display()))
}

pub fn remove_if_there(path: &Path) -> anyhow::Result<()> {
    unless_missing(fs::remove_file(path))
        .map(drop)
        .with_context(|| format!("cannot remove {}", path.display()))
}

/// `None` if there is no such file.
pub fn read_json<T: DeserializeOwned>(path: &Path) -> anyhow::Result<Option<T>> {
    let read = || {
        anyhow::Ok(
            unless_missing(fs::read(path))?
                .map(|json| serde_json::from_slice(&json))
                .transpose()?,
        )
    };
    read().with_context(|| format!("cannot read {}", path.display()))
}

pub fn unless_missing<T>(result: io::Result<T>) -> io::Result<Option<T>> {
    match result {
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
            Ok(None)
        }
        result => result.map(Some),
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn two_writers_at_once_each_leave_a_whole_file() {
        let directory = tempfile::tempdir().unwrap();
        let [outer, inner] = ["outer", "inner"].map(|name| directory.path().join(name));
        let write_both = |file: &mut BufWriter<&File>| {
            write_whole(&inner, |file| write!(file, "inner")).unwrap();
            write!(file, "outer")
        };
        write_whole(&outer, write_both).unwrap();
        assert_eq!(fs::read_to_string(outer).unwrap(), "outer");
        assert_eq!(fs::read_to_string(inner).unwrap(), "inner");
    }
}
