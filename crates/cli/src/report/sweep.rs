//! The page of a sweep.

use std::path::Path;

use super::page::{self, Fact, Markup, Page, decimal, marked, or_dash};
use super::{costs, gaps};
use crate::config::duration::rounded;
use crate::sweep::results::{Row, Table};

pub fn page(directory: &Path, table: &Table) -> anyhow::Result<String> {
    let remark = format!("{} · over {}", directory.display(), table.keys.join(", "));
    let mut page = Page::new(
        &format!("Sweep of {} jobs", table.rows.len()),
        &[remark],
        &facts(&table.rows),
    );
    costs::add_to(&mut page, &table.rows)?;
    gaps::add_to(&mut page, table)?;
    let mut caption = "The gap is the ASPL less its lower bound.".to_owned();
    if table.rows.iter().any(gaps::is_estimate) {
        caption += " ≈ marks an estimate from a sample of nodes.";
    }
    page.wide_card("Jobs", &caption, jobs(table));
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
    let skipped = count("skipped");
    let remark = match skipped {
        0 => String::new(),
        _ => format!("besides {skipped} skipped as impossible"),
    };
    let unfinished =
        ["running", "stopped", "pending"].map(|status| format!("{} {status}", count(status)));
    [
        (
            "Finished",
            format!("{} of {}", count("finished"), rows.len() - skipped),
            unfinished.join(", "),
        ),
        ("Failed", count("failed").to_string(), remark),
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
    page::table(&header, keys.len() + 2, table.rows.iter().map(cells))
}

fn cells(row: &Row) -> Vec<String> {
    let figures = &row.figures;
    let is_estimate = gaps::is_estimate(row);
    let status = match &row.error {
        Some(error) => format!("{}: {error}", row.status),
        None if figures.optimal == Some(true) => "optimal".to_owned(),
        None => row.status.to_owned(),
    };
    let rest = [
        status,
        marked(or_dash(figures.diameter), is_estimate),
        marked(decimal(figures.aspl), is_estimate),
        marked(decimal(gaps::gap(row)), is_estimate),
        or_dash(figures.seconds.map(rounded)),
        row.directory.clone(),
    ];
    [&[row.job.to_string()], &row.values[..], &rest].concat()
}
