//! `best/`: a copy of the best graph of each problem that a sweep poses.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use super::results::{Row, Table};
use crate::config::short_hash;
use crate::directory::fabric::{HOST_SWITCH, SERVERS};
use crate::directory::files::{make_directory, remove_if_there, write_whole};
use crate::directory::{BEST, BEST_LIFT, NAMED_BEST};

pub const FOLDER: &str = "best";
/// The files that hold a run's best graph, each with the ending of its copy.
const FILES: [(&str, &str); 5] = [
    (BEST, "edges"),
    (NAMED_BEST, "csv"),
    (BEST_LIFT, "lift.json"),
    (HOST_SWITCH, "host-switch"),
    (SERVERS, "servers.csv"),
];
const LONGEST_VALUE: usize = 24;

/// Brings up to date the orders and degrees that have a row for which `has_run` holds.
pub fn update(
    directory: &Path,
    table: &Table,
    has_run: impl Fn(&Row) -> bool,
) -> anyhow::Result<()> {
    let mut by_size: BTreeMap<&str, Vec<&Row>> = BTreeMap::new();
    for row in table.rows.iter().filter(|row| row.status != "skipped") {
        by_size.entry(&row.size).or_default().push(row);
    }
    by_size.retain(|_, rows| rows.iter().any(|row| has_run(row)));
    let folder = directory.join(FOLDER);
    for (size, rows) in by_size {
        let problems = by_problem(size, table, &rows);
        if !problems.contains_key(size) {
            // It is left from when the sweep posed one problem of this size.
            for (_, ending) in FILES {
                remove_if_there(&folder.join(format!("{size}.{ending}")))?;
            }
        }
        for (name, rivals) in problems {
            if let Some(run) = best_run(directory, &rivals) {
                make_directory(&folder)?;
                for (file, ending) in FILES {
                    mirror(&run.join(file), &folder.join(format!("{name}.{ending}")))?;
                }
            }
        }
    }
    Ok(())
}

/// Rows of one `size` by the name of their problem, which has each key that tells them apart.
fn by_problem<'a>(size: &str, table: &Table, rows: &[&'a Row]) -> BTreeMap<String, Vec<&'a Row>> {
    let tells_apart = |&(column, key): &(usize, &String)| {
        let differs = |row: &&Row| row.values[column] != rows[0].values[column];
        table.posing.contains(key) && rows.iter().any(differs)
    };
    let columns = Vec::from_iter(table.keys.iter().enumerate().filter(tells_apart));
    let mut problems: BTreeMap<String, Vec<&Row>> = BTreeMap::new();
    for row in rows {
        let part = |&(column, key): &(usize, &String)| {
            let key = key.rsplit('.').next().unwrap_or(key);
            format!("-{key}-{}", in_a_file_name(&row.values[column]))
        };
        let name = size.to_owned() + &String::from_iter(columns.iter().map(part));
        problems.entry(name).or_default().push(row);
    }
    problems
}

/// A hash stands for a value that some file system would refuse, or take for another.
fn in_a_file_name(value: &str) -> String {
    let is_plain = |letter| matches!(letter, 'a'..='z' | '0'..='9' | '.' | '_' | '-');
    match value.len() <= LONGEST_VALUE && value.chars().all(is_plain) {
        true => value.to_owned(),
        false => short_hash(value),
    }
}

/// Without an `original`, an earlier copy goes, since it shows another graph.
fn mirror(original: &Path, copy: &Path) -> anyhow::Result<()> {
    if !original.exists() {
        return remove_if_there(copy);
    }
    write_whole(copy, |file| {
        io::copy(&mut File::open(original)?, file).map(drop)
    })
}

fn best_run(directory: &Path, rows: &[&Row]) -> Option<PathBuf> {
    let ranked = |row: &&Row| {
        let run = directory.join(&row.directory);
        Some((rank(row)?, run)).filter(|(_, run)| run.join(BEST).exists())
    };
    let best = rows
        .iter()
        .filter_map(ranked)
        .reduce(|best, other| if other.0 < best.0 { other } else { best });
    best.map(|(_, run)| run)
}

/// The figures that a run reports, in the order in which its objective counts them. Lower is better.
fn rank(row: &Row) -> Option<impl PartialOrd + use<>> {
    let figures = &row.figures;
    // An estimate cannot be ranked against an exact score, so it wins only where there is none.
    let is_estimate = figures.exact == Some(false);
    let hunt = (
        figures.pairs_too_far.filter(|_| row.largest.is_some()),
        row.largest.map(|_| Reverse(row.order)),
    );
    let sizing = (figures.min_throughput.zip(figures.throughput))
        .map(|(least, own)| ((least - own).max(0.0), row.order));
    let diameter = figures.server_diameter.or(figures.diameter)?;
    let hops = (diameter, figures.server_aspl, figures.distance_sum?);
    Some((
        is_estimate,
        hunt,
        sizing,
        Reverse(figures.throughput),
        hops,
        figures.cable_cost,
    ))
}
