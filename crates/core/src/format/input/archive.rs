//! Takes in a file's bytes within a limit, and unpacks gzip and xz.

use std::io::{self, ErrorKind, Read};

use flate2::bufread::GzDecoder;
use lzma_rust2::XzReader;

use crate::format::ReadError;

/// `xz -9` needs 65 MiB.
const XZ_MEMORY_KIB: u32 = 256 * 1024;

const GZIP: &[u8] = b"\x1f\x8b";
const XZ: &[u8] = b"\xfd7zXZ";

/// What cannot be opened, by the bytes at an offset.
const OTHER_ARCHIVES: [(usize, &[u8], &str); 9] = [
    (
        0,
        b"\xd0\xcf\x11\xe0",
        "an Excel workbook that is locked, or older than .xlsx",
    ),
    (4, b"1AY&SY", "a bzip2 archive"),
    (0, b"\x28\xb5\x2f\xfd", "a zstd archive"),
    (0, b"\x04\x22\x4d\x18", "an lz4 archive"),
    (0, b"7z\xbc\xaf", "a 7z archive"),
    (0, b"\x1f\x9d", "an archive of `compress`"),
    (257, b"ustar\0", "a tar archive"),
    (257, b"ustar  \0", "a tar archive"),
    (0, GZIP, "an archive inside an archive"),
];

pub fn unpack(input: impl Read, limit: u64) -> Result<Vec<u8>, ReadError> {
    let mut bytes = Vec::new();
    input
        .take(limit + 1)
        .read_to_end(&mut bytes)
        .map_err(ReadError::new)?;
    if bytes.len() as u64 > limit {
        return Err(ReadError::new(format!(
            "the file is larger than the limit of {limit} bytes"
        )));
    } else if bytes.starts_with(GZIP) {
        bytes = expand("gzip", || GzipMembers(GzDecoder::new(&bytes)), limit)?;
    } else if bytes.starts_with(XZ) {
        let open = || XzReader::new_mem_limit(&bytes[..], true, XZ_MEMORY_KIB);
        bytes = expand("xz", open, limit)?;
    }
    let is_at = |offset: usize, magic| {
        bytes
            .get(offset..)
            .is_some_and(|rest| rest.starts_with(magic))
    };
    match OTHER_ARCHIVES
        .iter()
        .find(|&&(offset, magic, _)| is_at(offset, magic))
    {
        Some((.., name)) => Err(ReadError::new(format!(
            "this is {name}; save the graph as text, plain or in gzip or xz"
        ))),
        None => Ok(bytes),
    }
}

/// Decodes one member after another, past the zeros with which tapes and block devices pad them.
struct GzipMembers<'a>(GzDecoder<&'a [u8]>);

impl Read for GzipMembers<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.0.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            let rest = *self.0.get_ref();
            match rest.iter().position(|&byte| byte != 0) {
                Some(next) => self.0 = GzDecoder::new(&rest[next..]),
                None => return Ok(0),
            }
        }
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
