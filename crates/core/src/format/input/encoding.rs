//! Turns bytes into text, however an editor saved them.

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use super::lines::excerpt;
use crate::format::ReadError;

/// Decodes UTF-8 or UTF-16, drops byte-order marks, and ends every line with `\n` alone.
pub fn text(bytes: &[u8]) -> Result<String, ReadError> {
    let decoded = utf16(bytes).unwrap_or_else(|| {
        str::from_utf8(bytes).map(str::to_owned).map_err(|error| {
            let line = line_after(&bytes[..error.valid_up_to()]);
            ReadError::at(
                line,
                "the text is neither UTF-8 nor UTF-16; save the file as UTF-8",
            )
        })
    });
    tidy(decoded?)
}

/// The text of a file.
pub struct Decoded {
    /// As [`text`](crate::format::text) gives it.
    pub text: String,
    /// The first line with a byte that was taken as Windows-1252, since it is not UTF-8.
    pub guessed_line: Option<u32>,
    /// The sheet that it is, in a workbook of several.
    pub sheet: Option<String>,
}

impl Decoded {
    /// Names the sheet in an error on the text.
    pub(crate) fn locate(&self, error: impl std::fmt::Display) -> String {
        match &self.sheet {
            Some(sheet) => format!("sheet {}: {error}", excerpt(sheet)),
            None => error.to_string(),
        }
    }

    /// The warning that other sheets were passed over.
    pub(crate) fn sheet_warning(&self) -> Option<String> {
        let sheet = excerpt(self.sheet.as_ref()?);
        Some(format!("read the sheet {sheet}, and no other"))
    }
}

/// Like [`text`], but takes other bytes as XML declares, or else as Windows-1252. In any code page, different names stay different.
pub fn text_in_any_code_page(bytes: Vec<u8>) -> Result<Decoded, ReadError> {
    let mut guessed_line = None;
    let text = match utf16(&bytes).or_else(|| as_declared(&bytes)) {
        Some(text) => text?,
        None => String::from_utf8(bytes).unwrap_or_else(|error| {
            let bytes = error.as_bytes();
            guessed_line = Some(line_after(&bytes[..error.utf8_error().valid_up_to()]));
            with_windows_1252(bytes)
        }),
    };
    Ok(Decoded {
        text: tidy(text)?,
        guessed_line,
        sheet: None,
    })
}

/// `None` unless the bytes start with an XML declaration of an encoding other than UTF-8.
fn as_declared(bytes: &[u8]) -> Option<Result<String, ReadError>> {
    let declaration = bytes
        .strip_prefix(b"<?xml")?
        .split(|&byte| byte == b'>')
        .next()?;
    let (_, value) = str::from_utf8(declaration).ok()?.split_once("encoding")?;
    let label = value.split(['"', '\'']).nth(1)?;
    // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
    let encoding =
        Encoding::for_label_no_replacement(label.as_bytes()).map(Encoding::output_encoding);
    if encoding == Some(UTF_8) || encoding.is_none() && str::from_utf8(bytes).is_ok() {
        return None;
    }
    let text = encoding
        .and_then(|encoding| encoding.decode_without_bom_handling_and_without_replacement(bytes));
    let cause = || {
        format!(
            "the text cannot be read in its declared encoding, {}; save the file as UTF-8",
            excerpt(label)
        )
    };
    Some(
        text.map(String::from)
            .ok_or_else(|| ReadError::at(1, cause())),
    )
}

/// Keeps what is UTF-8, since a file that was edited on two systems has both.
fn with_windows_1252(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}

/// `None` unless a byte-order mark or the zero half of a first ASCII character shows UTF-16.
fn utf16(bytes: &[u8]) -> Option<Result<String, ReadError>> {
    let unit = match bytes {
        [0xff, 0xfe, ..] | [1..0x80, 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, 1..0x80, ..] => u16::from_be_bytes,
        _ => return None,
    };
    let (pairs, odd_byte) = bytes.as_chunks();
    let decoded: Result<String, _> = char::decode_utf16(pairs.iter().copied().map(unit)).collect();
    let whole = decoded.ok().filter(|_| odd_byte.is_empty());
    Some(whole.ok_or_else(|| {
        ReadError::new("the UTF-16 text is truncated or damaged; save the file as UTF-8")
    }))
}

pub(super) fn tidy(mut text: String) -> Result<String, ReadError> {
    // One pass without branches, which the compiler vectorises, spares most files the searches below.
    let is_odd = |byte: u8| (byte == b'\r') | (byte == 0) | (byte == 0x1a) | !byte.is_ascii();
    if !text.bytes().fold(false, |any, byte| any | is_odd(byte)) {
        return Ok(text);
    }
    // Byte-order marks also turn up inside files that were joined, and zero-width spaces in pasted text.
    if !text.is_ascii() {
        text.retain(|character| !matches!(character, '\u{feff}' | '\u{200b}'));
    }
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    // DOS tools end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\x1a').len());
    match text.find('\0') {
        Some(position) => {
            let cause = "a zero byte shows that this is not UTF-8 or UTF-16 text; save it as plain text in UTF-8";
            Err(ReadError::at(
                line_after(&text.as_bytes()[..position]),
                cause,
            ))
        }
        None => Ok(text),
    }
}

fn line_after(bytes: &[u8]) -> u32 {
    bytes.split(|&byte| byte == b'\n').count() as u32
}
