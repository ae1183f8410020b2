//! Takes in a file's bytes within a limit, and unpacks gzip and xz.

use std::io::{self, ErrorKind, Read};

use flate2::read::MultiGzDecoder;
use lzma_rust2::XzReader;

use super::ReadError;

/// `xz -9` needs 65 MiB.
const XZ_MEMORY_KIB: u32 = 256 * 1024;

const OTHER_ARCHIVES: [(&[u8], &str); 3] = [
    (b"PK\x03\x04", "a zip archive or a workbook"),
    (b"BZh91AY", "a bzip2 archive"),
    (b"\x28\xb5\x2f\xfd", "a zstd archive"),
];

pub fn unpack(input: impl Read, limit: u64) -> Result<Vec<u8>, ReadError> {
    let mut bytes = Vec::new();
    input
        .take(limit + 1)
        .read_to_end(&mut bytes)
        .map_err(ReadError::new)?;
    if bytes.len() as u64 > limit {
        Err(ReadError::new(format!(
            "the file is larger than the limit of {limit} bytes"
        )))
    } else if bytes.starts_with(b"\x1f\x8b") {
        expand("gzip", || MultiGzDecoder::new(&bytes[..]), limit)
    } else if bytes.starts_with(b"\xfd7zXZ") {
        expand(
            "xz",
            || XzReader::new_mem_limit(&bytes[..], true, XZ_MEMORY_KIB),
            limit,
        )
    } else if let Some((_, name)) = OTHER_ARCHIVES
        .iter()
        .find(|(magic, _)| bytes.starts_with(magic))
    {
        Err(ReadError::new(format!(
            "this is {name}; save the graph as text, plain or in gzip or xz"
        )))
    } else {
        Ok(bytes)
    }
}

/// Decodes twice, first only to count, so that an archive past the limit takes no memory.
fn expand<Decoder: Read>(
    kind: &str,
    open: impl Fn() -> Decoder,
    limit: u64,
) -> Result<Vec<u8>, ReadError> {
    let explain = |error: io::Error| match error.kind() {
        ErrorKind::OutOfMemory => ReadError::new(format!(
            "the {kind} archive needs too much memory; unpack it first"
        )),
        _ => ReadError::new(format!(
            "the {kind} archive is truncated or damaged ({error}); copy it again"
        )),
    };
    let size = io::copy(&mut open().take(limit + 1), &mut io::sink()).map_err(explain)?;
    if size > limit {
        return Err(ReadError::new(format!(
            "the {kind} archive expands past the limit of {limit} bytes"
        )));
    }
    let mut bytes = Vec::with_capacity(size as usize);
    open().read_to_end(&mut bytes).map_err(explain)?;
    Ok(bytes)
}
