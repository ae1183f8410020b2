//! Saves a file in a directory that this process has not locked.

use std::fs::File;
use std::io;
use std::path::Path;

use anyhow::Context;

/// Writes a uniquely named file beside `path` and renames it, so that `path` is never half written.
pub fn save(
    path: &Path,
    replace: bool,
    write: impl FnOnce(&File) -> io::Result<()>,
) -> anyhow::Result<()> {
    let attempt = || {
        // Made by hand, the file gets the usual permissions and not those of a private one.
        let create = |path: &Path| File::create_new(path);
        let file = tempfile::Builder::new()
            .prefix(".export-")
            .make_in(path.parent().unwrap_or(path), create)?;
        write(file.as_file())?;
        file.as_file().sync_all()?;
        if replace {
            file.persist(path)
        } else {
            file.persist_noclobber(path)
        }?;
        io::Result::Ok(())
    };
    attempt().with_context(|| format!("cannot write {}", path.display()))
}
