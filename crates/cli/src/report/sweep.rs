//! The page of a sweep.

use std::path::Path;

use super::gaps;
use super::page::{self, Fact, Markup, Page, decimal, or_dash};
use crate::config::duration::rounded;
use crate::sweep::results::{Row, Table};

pub fn page(directory: &Path, table: &Table) -> anyhow::Result<String> {
    let remark = format!("{} · over {}", directory.display(), table.keys.join(", "));
    let mut page = Page::new(
        &format!("Sweep of {} jobs", table.rows.len()),
        &[&remark],
        &facts(&table.rows),
    );
    gaps::add_to(&mut page, table)?;
    page.wide_card(
        "Jobs",
        "The gap is the ASPL less its lower bound.",
        jobs(table),
    );
    Ok(page.finish())
}

fn facts(rows: &[Row]) -> [Fact; 4] {
    let count = |status: &str| rows.iter().filter(|row| row.status == status).count();
    let optimal = rows
        .iter()
        .filter(|row| row.figures.optimal == Some(true))
        .count();
    let seconds = rows
        .iter()
        .filter_map(|row| row.figures.seconds)
        .fold(0.0, |sum, seconds| sum + seconds);
    let unfinished =
        ["running", "stopped", "pending"].map(|status| format!("{} {status}", count(status)));
    [
        (
            "Finished",
            format!("{} of {}", count("finished"), rows.len()),
            unfinished.join(", "),
        ),
        ("Failed", count("failed").to_string(), String::new()),
        (
            "Optimal",
            optimal.to_string(),
            "meet the lower bound".to_owned(),
        ),
        ("Search time", rounded(seconds), "over all jobs".to_owned()),
    ]
}

fn jobs(table: &Table) -> Markup {
    let keys: Vec<&str> = table.keys.iter().map(String::as_str).collect();
    let header = [
        &["job"],
        &keys[..],
        &["status", "diameter", "ASPL", "gap", "time", "directory"],
    ]
    .concat();
    let rows = table.rows.iter().map(
        |Row {
             job,
             directory,
             values,
             status,
             figures,
             error,
             ..
         }| {
            let status = match error {
                Some(error) => format!("{status}: {error}"),
                None if figures.optimal == Some(true) => "optimal".to_owned(),
                None => status.to_string(),
            };
            let time = or_dash(figures.seconds.map(rounded));
            let rest = [
                status,
                or_dash(figures.diameter),
                decimal(figures.aspl),
                decimal(figures.gap),
                time,
                directory.clone(),
            ];
            [&[job.to_string()], &values[..], &rest].concat()
        },
    );
    page::table(&header, keys.len() + 2, rows)
}
