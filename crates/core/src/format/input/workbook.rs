//! Workbooks of Excel and LibreOffice, each sheet of which becomes the CSV text that it would be saved as.

use std::fmt::Display;
use std::io::{self, BufReader, Cursor, Read};

use calamine::{Data, Ods, Reader, SheetType, SheetVisible, Xlsx};
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::encoding::{Decoded, tidy};
use super::lines::excerpt;
use crate::format::ReadError;

pub const ZIP: &[u8] = b"PK\x03\x04";
/// The limit on the unpacked XML, and again on the cells. It holds a full sheet of ten columns.
const MAX_UNPACKED: usize = 512 << 20;
/// What calamine takes for a cell of an `.ods` file, even an empty one.
const BYTES_PER_CELL: usize = 64;

pub struct Sheet {
    name: String,
    is_visible: bool,
    text: String,
}

/// Takes the one sheet of highest `fitness` among those that are `named`, or else among the visible ones.
pub fn choose(
    mut sheets: Vec<Sheet>,
    named: &[String],
    fitness: impl Fn(&str) -> u8,
) -> Result<Decoded, ReadError> {
    let list = |sheets: &[Sheet]| {
        Vec::from_iter(sheets.iter().map(|sheet| excerpt(&sheet.name))).join(", ")
    };
    let (all, has_others) = (list(&sheets), sheets.len() > 1);
    sheets.retain(|sheet| match named {
        [] => sheet.is_visible || !has_others,
        _ => (named.iter())
            .any(|name| name.trim().to_lowercase() == sheet.name.trim().to_lowercase()),
    });
    if sheets.len() > 1 {
        let marks: Vec<u8> = sheets.iter().map(|sheet| fitness(&sheet.text)).collect();
        let mut are_best = marks.iter().map(|mark| Some(mark) == marks.iter().max());
        sheets.retain(|_| are_best.next() == Some(true));
    }
    let cause = match sheets.len() {
        1 => {
            let Sheet { name, text, .. } = sheets.remove(0);
            return Ok(Decoded {
                text: tidy(text)?,
                guessed_line: None,
                sheet: has_others.then_some(name),
            });
        }
        0 if all.is_empty() => "the workbook is empty".to_owned(),
        0 => format!("the sheets with cells are {all}; name one of them with `--sheet NAME`"),
        _ => format!(
            "the sheets {} fit equally well; choose one with `--sheet NAME`",
            list(&sheets)
        ),
    };
    Err(ReadError::new(cause))
}

/// The sheets that hold something.
pub fn sheets(bytes: &[u8]) -> Result<Vec<Sheet>, ReadError> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    // The sizes that an archive declares may be false.
    let mut room = MAX_UNPACKED;
    for index in 0..archive.len() {
        let mut entry = archive
            .by_index(index)
            .map_err(damaged)?
            .take(room as u64 + 1);
        spend(
            &mut room,
            io::copy(&mut entry, &mut io::sink()).map_err(damaged)? as usize,
        )?;
    }
    let mut sheets = if archive.index_for_name("xl/workbook.xml").is_some() {
        xlsx_sheets(bytes)?
    } else if let Ok(content) = archive.by_name("content.xml") {
        check_repeats(content)?;
        ods_sheets(bytes)?
    } else {
        return Err(ReadError::new(
            "this is a zip archive, and no .xlsx or .ods workbook; unpack it, or save it as one of those",
        ));
    };
    sheets.retain(|sheet| !sheet.text.is_empty());
    Ok(sheets)
}

fn damaged(error: impl Display) -> ReadError {
    let detail: String = error.to_string().escape_debug().take(200).collect();
    ReadError::new(format!(
        "the workbook is truncated, damaged or locked ({detail}); save it again, or as CSV"
    ))
}

fn spend(room: &mut usize, bytes: usize) -> Result<(), ReadError> {
    *room = room.checked_sub(bytes).ok_or_else(|| {
        ReadError::new(format!(
            "the workbook expands past the limit of {MAX_UNPACKED} bytes; save the sheet as CSV"
        ))
    })?;
    Ok(())
}

/// Reads cell by cell, since a whole range would take memory for the empty cells too.
fn xlsx_sheets(bytes: &[u8]) -> Result<Vec<Sheet>, ReadError> {
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    each_sheet(book.sheets_metadata().to_vec(), |name, text| {
        let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            let (row, column) = cell.get_position();
            text.add(
                [row as usize, column as usize],
                &cell.get_value().clone().into(),
            )?;
        }
        Ok(())
    })
}

fn ods_sheets(bytes: &[u8]) -> Result<Vec<Sheet>, ReadError> {
    let mut book = Ods::new(Cursor::new(bytes)).map_err(damaged)?;
    each_sheet(book.sheets_metadata().to_vec(), |name, text| {
        let range = book.worksheet_range(name).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        (range.used_cells()).try_for_each(|(row, column, value)| {
            text.add([top as usize + row, left as usize + column], value)
        })
    })
}

fn each_sheet(
    listed: Vec<calamine::Sheet>,
    mut fill: impl FnMut(&str, &mut SheetText) -> Result<(), ReadError>,
) -> Result<Vec<Sheet>, ReadError> {
    let mut room = MAX_UNPACKED;
    let mut sheets = Vec::new();
    for sheet in listed
        .into_iter()
        .filter(|sheet| sheet.typ == SheetType::WorkSheet)
    {
        let mut text = SheetText {
            room,
            ..SheetText::default()
        };
        fill(&sheet.name, &mut text)?;
        text.end_row()?;
        room = text.room;
        sheets.push(Sheet {
            name: sheet.name,
            is_visible: sheet.visible == SheetVisible::Visible,
            text: text.text,
        });
    }
    Ok(sheets)
}

/// In an `.ods` file a few bytes can repeat a cell a billion times, and calamine would make them all.
fn check_repeats(content: impl Read) -> Result<(), ReadError> {
    let count = |tag: &BytesStart, name: &str| {
        let attribute = tag.try_get_attribute(name).ok().flatten();
        attribute
            .and_then(|attribute| attribute.value.parse::<u32>().ok())
            .map_or(1, |count| count as usize)
    };
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(content));
    reader.config_mut().expand_empty_elements = true;
    let (mut room, mut buffer) = (MAX_UNPACKED, Vec::new());
    let (mut rows, mut columns, mut row_repeats, mut copies) = (0usize, 0usize, 1, 0);
    // The rectangle that the filled cells of this sheet span, which is paid for as it grows.
    let (mut width, mut paid) = (0, 0);
    loop {
        buffer.clear();
        let length = match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Eof => return Ok(()),
            Event::Start(tag) => match tag.name().as_ref() {
                "table:table" => {
                    (rows, width, paid, copies) = (0, 0, 0, 0);
                    0
                }
                "table:table-row" => {
                    row_repeats = count(&tag, "table:number-rows-repeated").max(1);
                    (rows, columns) = (rows + row_repeats, 0);
                    0
                }
                "table:table-cell" | "table:covered-table-cell" => {
                    let repeats = count(&tag, "table:number-columns-repeated");
                    columns += repeats;
                    copies = 0;
                    if tag.contains("value") || tag.contains("formula") {
                        (width, copies) = (width.max(columns), repeats.saturating_mul(row_repeats));
                        let area = rows.saturating_mul(width).saturating_mul(BYTES_PER_CELL);
                        spend(&mut room, area - paid)?;
                        paid = area;
                    }
                    tag.len()
                }
                "text:s" => count(&tag, "text:c"),
                _ => 0,
            },
            other => other.len(),
        };
        spend(&mut room, length.saturating_mul(copies))?;
    }
}

/// CSV in the making, whose k-th line is the k-th row.
#[derive(Default)]
struct SheetText {
    text: String,
    /// The bytes that it may still take.
    room: usize,
    row: usize,
    cells: Vec<String>,
    /// That of the widest row so far. Shorter ones are filled up to it, so that none looks truncated.
    width: usize,
}

impl SheetText {
    fn add(&mut self, [row, column]: [usize; 2], value: &Data) -> Result<(), ReadError> {
        let value = value.to_string().replace(['\r', '\n'], " ");
        if value.is_empty() {
            return Ok(());
        } else if (row, column) < (self.row, self.cells.len()) {
            return Err(damaged("its cells are out of order"));
        } else if row > self.row {
            self.end_row()?;
            spend(&mut self.room, row - self.row)?;
            self.text.extend(std::iter::repeat_n('\n', row - self.row));
            self.row = row;
        }
        spend(
            &mut self.room,
            value.len() + (column - self.cells.len()) * size_of::<String>(),
        )?;
        self.cells.resize(column, String::new());
        self.cells.push(value);
        Ok(())
    }

    fn end_row(&mut self) -> Result<(), ReadError> {
        self.width = self.width.max(self.cells.len());
        spend(&mut self.room, self.width)?;
        self.cells.resize(self.width, String::new());
        for (column, cell) in self.cells.drain(..).enumerate() {
            self.text.extend((column > 0).then_some(','));
            // A single column may hold whole lines that were pasted there.
            match self.width > 1 && cell.contains([',', ';', '|', '"', ' ', '\t']) {
                true => self.text.extend(["\"", &cell.replace('"', "\"\""), "\""]),
                false => self.text.push_str(&cell),
            }
        }
        Ok(())
    }
}
