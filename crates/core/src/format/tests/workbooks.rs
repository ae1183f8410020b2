//! A sheet reads as its CSV does, and the right one is chosen.

use super::{error_of, pack, warnings_of};
use crate::Nodes;
use crate::format::{ReadOptions, read_with};

const CABLES: &str = "Room 2\n\nDevice A|Port A|Device B|Port B\na, 1|1|b, 1|1\na, 1|2|c, 1|1\nb, 1|2|c, 1|2\nc, 1|3|d, 1|1";
const NODES: &str = "name|ports|x\na|3|1200.5\nb|3|0";

/// The XML of rows whose cells stand between `|`. `cell` spells one, given whether it is a number.
fn rows(text: &str, tag: &str, cell: impl Fn(&str, bool) -> String) -> Vec<u8> {
    let row = |line: &str| {
        let cells = line
            .split('|')
            .map(|text| cell(text, text.parse::<f64>().is_ok()));
        format!("<{tag}>{}</{tag}>", String::from_iter(cells))
    };
    String::from_iter(text.lines().map(row)).into()
}

fn xlsx(sheets: &[(&str, &str)]) -> Vec<u8> {
    let cell = |text: &str, is_number| match is_number {
        true => format!("<c><v>{text}</v></c>"),
        false => format!("<c t='inlineStr'><is><t>{text}</t></is></c>"),
    };
    let xml = Vec::from_iter(sheets.iter().map(|(_, text)| rows(text, "row", cell)));
    pack::xlsx(&Vec::from_iter(
        sheets
            .iter()
            .zip(&xml)
            .map(|((name, _), rows)| (*name, &rows[..])),
    ))
}

fn ods(text: &str) -> Vec<u8> {
    let cell = |text: &str, is_number| match is_number {
        true => format!("<table:table-cell office:value-type='float' office:value='{text}'/>"),
        false => format!(
            "<table:table-cell office:value-type='string'><text:p>{text}</text:p></table:table-cell>"
        ),
    };
    pack::ods(&rows(text, "table:table-row", cell))
}

#[test]
fn a_sheet_reads_as_its_text_does() {
    let from_text = Nodes::read(NODES.as_bytes()).unwrap();
    for pack in [|text| xlsx(&[("a", text)]), ods] {
        assert!(warnings_of(pack(CABLES)).starts_with("line 1: skipped \"Room 2\""));
        assert_eq!(warnings_of(pack("0|1\n0|2\n1|2\n2|3")).lines().count(), 1);
        assert_eq!(Nodes::read(&pack(NODES)[..]).unwrap(), from_text);
        assert!(error_of(pack("from|to\n\na|b\nb|N/A")).starts_with("line 4:"));
    }
}

#[test]
fn the_sheet_that_fits_is_taken_and_several_are_named() {
    let mut sheets = vec![
        ("Notes", "Ask|the|admin"),
        ("Racks", NODES),
        ("Now", CABLES),
    ];
    assert!(warnings_of(xlsx(&sheets)).contains("read the sheet \"Now\""));
    assert_eq!(Nodes::read(&xlsx(&sheets)[..]).unwrap().0.names().len(), 2);
    sheets.push(("Plan", "from|to\na|b"));
    let book = xlsx(&sheets);
    assert!(
        error_of(&book).contains("\"Now\", \"Plan\" fit equally well; choose one with `--sheet")
    );
    let with = |sheet: &str| {
        let options = ReadOptions {
            sheets: vec![sheet.into()],
            ..ReadOptions::default()
        };
        read_with(&book[..], &options)
            .map(|parsed| parsed.graph.order())
            .map_err(|error| error.to_string())
    };
    assert_eq!(with("plan"), Ok(2));
    assert!(
        with("Racks")
            .unwrap_err()
            .starts_with("sheet \"Racks\": line 1")
    );
    assert!(with("Other").unwrap_err().contains("\"Notes\""));
}

#[test]
fn a_small_workbook_cannot_take_much_memory() {
    let far_apart =
        b"<row><c r='A1'><v>1</v></c></row><row r='1048576'><c r='XFD1048576'><v>2</v></c></row>";
    error_of(pack::xlsx(&[("a", far_apart)]));
    let repeated = "<table:table-row><table:table-cell table:number-columns-repeated='16000' \
                    office:value-type='string'><text:p><text:s text:c='30000'/></text:p></table:table-cell></table:table-row>";
    assert!(error_of(pack::ods(repeated.repeat(100).as_bytes())).contains("limit"));
    let book = xlsx(&[("a", CABLES)]);
    assert!(error_of(&book[..book.len() / 2]).contains("truncated"));
}
