//! Keeps a second process out of a run directory. The system frees the lock when its holder dies.

use std::fs::{self, File, TryLockError};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::thread::sleep;
use std::time::Duration;

use anyhow::Context;

use super::files::unless_missing;

/// Stays when the run ends: removing it would let two processes lock two different files.
pub const FILE: &str = "run.lock";

/// Held until it is dropped.
pub struct Lock(File);

impl Drop for Lock {
    /// Closing the file would not do, since a forked child may have it open too.
    fn drop(&mut self) {
        let _ = self.0.unlock();
    }
}

/// The error for a directory that another process holds.
#[derive(Debug, thiserror::Error)]
#[error("{} is in use by another fewhops process; stop that one, or watch it with `fewhops status`", .0.display())]
pub struct InUse(PathBuf);

impl Lock {
    /// Takes the lock if the directory has had a run. It writes nothing, so a run can still be refused afterwards.
    pub fn existing(directory: &Path) -> anyhow::Result<Option<Self>> {
        let path = directory.join(FILE);
        let file = unless_missing(File::options().write(true).open(&path));
        let file = file.with_context(|| format!("cannot open {}", path.display()))?;
        file.map(|file| Self::take(file, directory)).transpose()
    }

    /// Makes the directory and its lock file, which [`Lock::existing`] did not find.
    pub fn create(directory: &Path) -> anyhow::Result<Self> {
        let cannot_write = || {
            format!(
                "cannot write to the directory {}; choose another --out",
                directory.display()
            )
        };
        fs::create_dir_all(directory).with_context(cannot_write)?;
        match File::create_new(directory.join(FILE)) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                Err(InUse(directory.to_owned()).into())
            }
            file => Self::take(file.with_context(cannot_write)?, directory),
        }
    }

    /// Takes the lock on any file, once its holder has let go.
    pub fn wait_for(path: &Path) -> anyhow::Result<Self> {
        let name = path.display();
        let file = File::create(path).with_context(|| format!("cannot write {name}"))?;
        if let Err(error) = file.lock() {
            tracing::warn!(
                "cannot lock {name}: {error}; run this once more when all other processes have ended"
            );
        }
        Ok(Self(file))
    }

    fn take(file: File, directory: &Path) -> anyhow::Result<Self> {
        // `is_held` holds the lock for an instant, and a killed process takes a moment to let go.
        for _ in 0..50 {
            match file.try_lock() {
                Err(TryLockError::WouldBlock) => sleep(Duration::from_millis(20)),
                locked => {
                    if let Err(TryLockError::Error(error)) = locked {
                        tracing::warn!(
                            "cannot lock {}: {error}; start no second run there",
                            directory.display()
                        );
                    }
                    return Ok(Self(file));
                }
            }
        }
        Err(InUse(directory.to_owned()).into())
    }
}

/// Whether a process is running in `directory`.
pub fn is_held(directory: &Path) -> bool {
    File::open(directory.join(FILE))
        .is_ok_and(|file| matches!(file.try_lock_shared(), Err(TryLockError::WouldBlock)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_copy_of_the_file_such_as_a_fork_makes_does_not_keep_the_lock() {
        let directory = tempfile::tempdir().unwrap();
        let lock = Lock::create(directory.path()).unwrap();
        let _copy = lock.0.try_clone().unwrap();
        assert!(is_held(directory.path()));
        drop(lock);
        assert!(!is_held(directory.path()));
    }
}
