//! Packs the XML of sheets into the least that makes a workbook. The fuzzer uses it too.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

/// Each sheet has a name and its `row` elements.
pub fn xlsx(sheets: &[(&str, &[u8])]) -> Vec<u8> {
    let kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let (mut listed, mut related, mut parts) = (String::new(), String::new(), Vec::new());
    for (id, (name, rows)) in sheets.iter().enumerate() {
        listed += &format!("<sheet name='{name}' r:id='{id}'/>");
        related += &format!(
            "<Relationship Id='{id}' Type='{kind}/worksheet' Target='worksheets/{id}.xml'/>"
        );
        let sheet = [
            b"<worksheet><sheetData>",
            *rows,
            b"</sheetData></worksheet>",
        ];
        parts.push((format!("xl/worksheets/{id}.xml"), sheet.concat()));
    }
    let root =
        format!("<Relationship Id='0' Type='{kind}/officeDocument' Target='xl/workbook.xml'/>");
    for (name, text) in [
        (
            "_rels/.rels",
            format!("<Relationships>{root}</Relationships>"),
        ),
        (
            "xl/_rels/workbook.xml.rels",
            format!("<Relationships>{related}</Relationships>"),
        ),
        (
            "xl/workbook.xml",
            format!("<workbook><sheets>{listed}</sheets></workbook>"),
        ),
    ] {
        parts.push((name.to_owned(), text.into()));
    }
    zipped(&parts)
}

/// One sheet, of these `table:table-row` elements.
pub fn ods(rows: &[u8]) -> Vec<u8> {
    let content = [b"<table:table table:name='a'>", rows, b"</table:table>"];
    zipped(&[
        (
            "mimetype".into(),
            b"application/vnd.oasis.opendocument.spreadsheet".into(),
        ),
        ("META-INF/manifest.xml".into(), Vec::new()),
        ("content.xml".into(), content.concat()),
    ])
}

fn zipped(parts: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    for (name, bytes) in parts {
        archive.start_file(name, options).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}
