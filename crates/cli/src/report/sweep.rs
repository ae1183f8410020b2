//! The page of a sweep.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::Path;

use super::axis::Scale;
use super::page::{self, Fact, Markup, Page, decimal, or_dash};
use super::plot::{COLOURS, Mark, Plot};
use crate::config::duration::rounded;
use crate::sweep::results::{Row, Table};

const SEED: &str = "search.seed";

pub fn page(directory: &Path, table: &Table) -> anyhow::Result<String> {
    let remark = format!("{} · over {}", directory.display(), table.keys.join(", "));
    let mut page = Page::new(
        &format!("Sweep of {} jobs", table.rows.len()),
        &[&remark],
        &facts(&table.rows),
    );
    for (column, key) in table
        .keys
        .iter()
        .enumerate()
        .filter(|(_, key)| *key != SEED || table.keys.len() == 1)
    {
        if let Some(svg) = gaps(table, column).svg()? {
            let caption = "A dot for each finished job, and a line through the means.";
            page.card(&format!("Gap against {key}"), caption, svg);
        }
    }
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

/// The gap against one key, with a colour for each combination of the other keys but the seed.
/// If there are more combinations than colours, they are pooled.
fn gaps(table: &Table, column: usize) -> Plot<'_> {
    let values = distinct(
        table
            .rows
            .iter()
            .filter_map(|row| row.values.get(column).cloned()),
    );
    let places: HashMap<&String, usize> = values.iter().zip(0..).collect();
    let combination = |row: &Row| {
        let others = table
            .keys
            .iter()
            .zip(&row.values)
            .filter(|(key, _)| ![SEED, &table.keys[column]].contains(&&***key));
        let short = |key: &str| key.rsplit('.').next().unwrap_or(key).to_owned();
        others
            .map(|(key, value)| format!("{} {value}", short(key)))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let mut names = distinct(table.rows.iter().map(combination));
    let is_pooled = names.len() > COLOURS.len();
    if is_pooled {
        names = vec!["all values of the other keys".to_owned()];
    }

    let mut plot = Plot::new(
        (&table.keys[column], Scale::Names(values.clone())),
        ("gap", Scale::Linear),
    );
    for (index, (name, colour)) in names.iter().zip(COLOURS).enumerate() {
        let mut samples = BTreeMap::<usize, Vec<f64>>::new();
        for row in table
            .rows
            .iter()
            .filter(|row| row.status == "finished" && (is_pooled || combination(row) == *name))
        {
            if let Some((value, gap)) = row.values.get(column).zip(row.figures.gap) {
                samples.entry(places[value]).or_default().push(gap);
            }
        }
        // Side by side, so that equal gaps do not hide each other.
        let x =
            |place: usize| place as f64 + 0.04 * (index as f64 - (names.len() - 1) as f64 / 2.0);
        let means = samples
            .iter()
            .map(|(&place, gaps)| (x(place), gaps.iter().sum::<f64>() / gaps.len() as f64));
        plot.add(name, colour, Mark::Line, means);
        for (&place, gaps) in &samples {
            for mark in [Mark::Line, Mark::Dots] {
                plot.add(name, colour, mark, gaps.iter().map(|&gap| (x(place), gap)));
            }
        }
    }
    plot
}

/// Each value once: ascending if all are numbers, or else in the order given.
fn distinct(values: impl Iterator<Item = String>) -> Vec<String> {
    let mut seen = HashSet::new();
    let mut values: Vec<String> = values.filter(|value| seen.insert(value.clone())).collect();
    if values.iter().all(|value| value.parse::<f64>().is_ok()) {
        let number = |value: &String| value.parse::<f64>().unwrap_or_default();
        values.sort_by(|a, b| number(a).total_cmp(&number(b)));
    }
    values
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
    page::table(&header, rows)
}
