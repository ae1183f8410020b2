//! Brings a file's bytes to the disk, as far as its file system can.

use std::fs::File;
use std::io;

/// Like [`File::sync_all`], which on macOS asks for a full flush that an SMB share refuses.
pub fn sync(file: &File) -> io::Result<()> {
    let synced = file.sync_all();
    // Only there, because after a real failure Linux lets a second try pass.
    #[cfg(target_vendor = "apple")]
    let synced = synced.or_else(|_| Ok(rustix::fs::fsync(file)?));
    synced
}
