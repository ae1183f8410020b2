//! A sweep as a table for people, narrowed to fit their terminal.

use super::plan::Sweep;
use super::results::{Row, Table};
use crate::config::duration::rounded;
use crate::runner::summary::megabytes;
use crate::terminal;

const GUTTER: &str = "  ";
/// No cell is shortened further than this, which holds any ASPL below 100.
const NARROWEST: usize = 10;

pub fn of_plan(sweep: &Sweep) -> String {
    let mut rows = vec![header(
        &sweep.manifest.keys,
        &["chains", "memory", "directory"],
    )];
    let mut jobs = sweep.jobs.iter().peekable();
    for (number, listed) in sweep.manifest.jobs.iter().enumerate() {
        let rest = match jobs.next_if(|job| job.number == number) {
            Some(job) => [
                job.chains.to_string(),
                format!("{} MB", megabytes(job.memory)),
                job.directory.clone(),
            ],
            None => ["-", "skipped", "-"].map(str::to_owned),
        };
        rows.push(cells(number, &listed.values, &rest));
    }
    fit(rows, 1, terminal::width())
}

pub fn of_results(table: &Table) -> String {
    let mut rows = vec![header(
        &table.keys,
        &["status", "diameter", "ASPL", "gap", "spent"],
    )];
    rows.extend(table.rows.iter().map(result));
    let mut text = fit(rows, 2, terminal::width());
    if table
        .rows
        .iter()
        .any(|row| row.figures.exact == Some(false))
    {
        text.push_str("\n~ marks an estimate from a sample of nodes.");
    }
    text
}

fn result(row: &Row) -> Vec<String> {
    let figures = &row.figures;
    let is_optimal = figures.optimal == Some(true);
    let mark = if figures.exact == Some(false) {
        "~"
    } else {
        ""
    };
    // With an odd order × degree, even an optimal graph is above Graph Golf's bound.
    let gap = if is_optimal { Some(0.0) } else { figures.gap };
    let rest = [
        Some(if is_optimal { "optimal" } else { row.status }.to_owned()),
        figures.diameter.map(|diameter| format!("{mark}{diameter}")),
        figures.aspl.map(|aspl| format!("{mark}{aspl:.6}")),
        gap.map(|gap| format!("{mark}{gap:.6}")),
        figures.seconds.map(rounded),
    ];
    cells(
        row.job,
        &row.values,
        &rest.map(|cell| cell.unwrap_or("-".to_owned())),
    )
}

fn cells(job: usize, values: &[String], rest: &[String]) -> Vec<String> {
    [&[job.to_string()], values, rest].concat()
}

/// No two tables of a config have a key of the same name, so the table is left out.
fn header(keys: &[String], rest: &[&str]) -> Vec<String> {
    let mut names = vec!["job"];
    names.extend(keys.iter().filter_map(|key| key.rsplit('.').next()));
    names.extend(rest);
    names.into_iter().map(str::to_owned).collect()
}

/// Aligns the rows. To fit into `room`, it drops up to the last `optional` columns and then shortens the widest.
fn fit(rows: Vec<Vec<String>>, optional: usize, room: Option<usize>) -> String {
    let widest = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let mut widths: Vec<usize> = (0..rows[0].len()).filter_map(widest).collect();
    let overflows = |widths: &[usize]| {
        let total = widths.iter().sum::<usize>() + GUTTER.len() * (widths.len() - 1);
        room.is_some_and(|room| total > room)
    };
    for _ in 0..optional {
        if overflows(&widths) {
            widths.pop();
        }
    }
    while overflows(&widths) {
        match widths.iter_mut().max() {
            Some(width) if *width > NARROWEST => *width -= 1,
            _ => break,
        }
    }
    let line = |row: &Vec<String>| {
        let cells: Vec<String> = row
            .iter()
            .zip(&widths)
            .map(|(cell, &width)| sized(cell, width))
            .collect();
        cells.join(GUTTER).trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

/// Padded, or cut at the front, since paths differ at their ends.
fn sized(cell: &str, width: usize) -> String {
    match cell.chars().count().saturating_sub(width) {
        0 => format!("{cell:width$}"),
        excess => format!("…{}", cell.chars().skip(excess + 1).collect::<String>()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_gives_up_its_last_column_and_then_the_front_of_long_cells() {
        let table = |room| {
            let rows = [
                ["job", "start", "spent"],
                ["0", "graphs/torus-16.edges", "1.0s"],
            ];
            fit(
                rows.map(|row| row.map(str::to_owned).to_vec()).to_vec(),
                1,
                room,
            )
        };
        assert!(table(None).ends_with("0    graphs/torus-16.edges  1.0s"));
        assert_eq!(table(Some(30)), "job  start\n0    graphs/torus-16.edges");
        assert_eq!(table(Some(20)), "job  start\n0    …torus-16.edges");
    }
}
