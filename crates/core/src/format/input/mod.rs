//! From bytes to text, lines and rows of cells. Nothing here knows what a cell means.

pub mod archive;
pub mod cell;
pub mod encoding;
pub mod lines;
pub mod number;
pub mod rows;
pub mod split;
pub mod table;
pub mod tally;
mod workbook;

use std::io::Read;

use super::{MAX_BYTES, ReadError};
use encoding::Decoded;

/// Unpacks and decodes a file within [`MAX_BYTES`]. A workbook must have one sheet.
pub fn decode(input: impl Read) -> Result<Decoded, ReadError> {
    decode_fittest(input, &[], |_| 0)
}

/// Like [`decode`], but of a workbook it takes the sheet of highest `fitness`, among the named `sheets` if any.
pub fn decode_fittest(
    input: impl Read,
    sheets: &[String],
    fitness: impl Fn(&str) -> u8,
) -> Result<Decoded, ReadError> {
    let bytes = archive::unpack(input, MAX_BYTES)?;
    match bytes.starts_with(workbook::ZIP) {
        true => workbook::choose(workbook::sheets(&bytes)?, sheets, fitness),
        false => encoding::text_in_any_code_page(bytes),
    }
}
