//! A sweep as a table: aligned text for people, CSV for programs and spreadsheets.

use std::io::Write;

use serde_json::Value;

use super::Sweep;
use super::results::{Row, Table};
use crate::config::duration::rounded;
use crate::runner::summary::megabytes;

/// The fields of a [`Row`] that follow the swept keys in `results.csv`.
const CSV_COLUMNS: [&str; 13] = [
    "status",
    "order",
    "degree",
    "diameter",
    "distance_sum",
    "aspl",
    "aspl_bound",
    "gap",
    "optimal",
    "seconds",
    "steps",
    "stop_reason",
    "error",
];

pub fn of_plan(sweep: &Sweep) -> String {
    let rows = sweep.jobs.iter().map(|job| {
        let rest = [
            job.chains.to_string(),
            format!("{} MB", megabytes(job.memory)),
            job.directory.clone(),
        ];
        [&[job.number.to_string()], &job.values[..], &rest].concat()
    });
    aligned(
        header(&["job"], &sweep.keys, &["chains", "memory", "directory"]),
        rows,
    )
}

pub fn of_results(table: &Table) -> String {
    let rows = table.rows.iter().map(
        |Row {
             job,
             values,
             status,
             figures,
             ..
         }| {
            let rest = [
                Some(
                    (if figures.optimal == Some(true) {
                        "optimal"
                    } else {
                        status
                    })
                    .to_string(),
                ),
                figures.diameter.map(|diameter| diameter.to_string()),
                figures.aspl.map(|aspl| format!("{aspl:.6}")),
                figures.gap.map(|gap| format!("{gap:.6}")),
                figures.seconds.map(rounded),
            ];
            [
                &[job.to_string()],
                &values[..],
                &rest.map(|cell| cell.unwrap_or("-".to_owned())),
            ]
            .concat()
        },
    );
    aligned(
        header(
            &["job"],
            &table.keys,
            &["status", "diameter", "ASPL", "gap", "time"],
        ),
        rows,
    )
}

pub fn write_csv(table: &Table, file: impl Write) -> csv::Result<()> {
    let mut writer = csv::Writer::from_writer(file);
    writer.write_record(header(&["job", "directory"], &table.keys, &CSV_COLUMNS))?;
    for row in &table.rows {
        let fields = serde_json::to_value(row).map_err(std::io::Error::from)?;
        let rest = CSV_COLUMNS.map(|column| {
            if fields[column].is_null() {
                String::new()
            } else {
                bare(&fields[column])
            }
        });
        let cells = [
            &[row.job.to_string(), row.directory.clone()],
            &row.values[..],
            &rest,
        ]
        .concat();
        writer.write_record(cells.into_iter().map(never_a_formula))?;
    }
    Ok(writer.flush()?)
}

/// A value as a cell, text without its quotes.
pub(super) fn bare(value: &Value) -> String {
    value
        .as_str()
        .map_or_else(|| value.to_string(), str::to_owned)
}

/// A spreadsheet would run a cell that starts like a formula; after an apostrophe it is text.
fn never_a_formula(cell: String) -> String {
    let is_formula =
        cell.starts_with(['=', '+', '-', '@', '\t', '\r']) && cell.parse::<f64>().is_err();
    if is_formula { format!("'{cell}") } else { cell }
}

fn header(before: &[&str], keys: &[String], after: &[&str]) -> Vec<String> {
    let keys: Vec<&str> = keys.iter().map(String::as_str).collect();
    [before, &keys, after]
        .concat()
        .into_iter()
        .map(str::to_owned)
        .collect()
}

fn aligned(header: Vec<String>, rows: impl Iterator<Item = Vec<String>>) -> String {
    let rows: Vec<Vec<String>> = [header].into_iter().chain(rows).collect();
    let width = |column| {
        rows.iter()
            .filter_map(|row| row.get(column))
            .map(|cell: &String| cell.chars().count())
            .max()
    };
    let widths: Vec<usize> = (0..).map_while(width).collect();
    let line = |row: &Vec<String>| {
        let cells: Vec<String> = row
            .iter()
            .zip(&widths)
            .map(|(cell, width)| format!("{cell:width$}"))
            .collect();
        cells.join("  ").trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}
