//! The plots of a sweep: the gap against each thing that was varied.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use fewhops_core::Problem;

use super::axis::Scale;
use super::page::Page;
use super::plot::{COLOURS, Mark, Plot};
use crate::sweep::results::{Row, Table};

const SEED: &str = "search.seed";
const ORDER: &str = "problem.order";
const DEGREE: &str = "problem.degree";
const PAIR: &str = "(order, degree)";
/// The distance between the dots of two colours at one value, as a share of that between two values.
const OFFSET: f64 = 0.04;

/// What a sweep varies: one key, or order and degree as a pair.
struct Factor {
    name: String,
    /// One for each job.
    values: Vec<String>,
}

pub fn add_to(page: &mut Page, table: &Table) -> anyhow::Result<()> {
    let mut caption = "A dot for each finished job, and a line through the means.".to_owned();
    if table.rows.iter().any(is_estimate) {
        caption += " A hollow dot is an estimate, and counts in the mean.";
    }
    let factors = factors(table);
    for factor in &factors {
        let others = factors.iter().filter(|other| other.name != factor.name);
        let plot = plot(&table.rows, factor, &others.collect::<Vec<_>>());
        page.plot(&format!("Gap against {}", factor.name), &caption, &plot)?;
    }
    Ok(())
}

pub fn is_estimate(row: &Row) -> bool {
    row.figures.exact == Some(false)
}

/// An optimal graph has no gap, though with an odd order × degree it is above Graph Golf's bound.
pub fn gap(row: &Row) -> Option<f64> {
    match row.figures.optimal {
        Some(true) => Some(0.0),
        _ => row.figures.gap,
    }
}

/// Those that get a plot. The seed, or a key with one value, gets one only if nothing else does.
fn factors(table: &Table) -> Vec<Factor> {
    let factor = |name: &str, value: &dyn Fn(&Row) -> String| Factor {
        name: name.to_owned(),
        values: table.rows.iter().map(value).collect(),
    };
    let has_pairs = has_pairs(&table.rows);
    let mut factors = Vec::new();
    for (column, key) in table.keys.iter().enumerate() {
        let value = |row: &Row| row.values.get(column).cloned().unwrap_or_default();
        let pair = |row: &Row| format!("({}, {})", row.order, row.degree);
        match key.as_str() {
            ORDER if has_pairs && table.keys.iter().any(|key| key == DEGREE) => {
                factors.push(factor(PAIR, &pair));
            }
            DEGREE if has_pairs && table.keys.iter().any(|key| key == ORDER) => {}
            _ => factors.push(factor(key, &value)),
        }
    }
    let varies = |factor: &Factor| factor.values.iter().any(|value| *value != factor.values[0]);
    if factors
        .iter()
        .any(|factor| factor.name != SEED && varies(factor))
    {
        factors.retain(|factor| factor.name != SEED && varies(factor));
    } else if factors.iter().any(varies) {
        factors.retain(varies);
    } else {
        factors.truncate(1);
    }
    factors
}

/// Whether order and degree were chosen together, so that some possible combination of them has no job.
fn has_pairs(rows: &[Row]) -> bool {
    let pairs: BTreeSet<_> = rows.iter().map(|row| (row.order, row.degree)).collect();
    let (orders, degrees): (BTreeSet<_>, BTreeSet<_>) = pairs.iter().copied().unzip();
    let is_missing =
        |order, degree| !pairs.contains(&(order, degree)) && Problem::new(order, degree).is_ok();
    orders
        .iter()
        .any(|&order| degrees.iter().any(|&degree| is_missing(order, degree)))
}

/// The gap against `factor`, with a colour for each combination of the `others`.
fn plot(rows: &[Row], factor: &Factor, others: &[&Factor]) -> Plot {
    let values = distinct(&factor.values);
    let places: HashMap<&String, usize> = values.iter().zip(0..).collect();
    let combinations = combinations(others, rows.len());
    let names = distinct(&combinations);
    let mut plot = Plot::new(
        (&factor.name, Scale::Names(values.clone())),
        ("gap", Scale::Linear),
    );
    for (index, (name, colour)) in names.iter().zip(COLOURS).enumerate() {
        let mut samples = BTreeMap::<usize, Vec<(f64, bool)>>::new();
        for (job, row) in rows.iter().enumerate() {
            let is_shown = row.status == "finished" && combinations[job] == *name;
            if let Some(gap) = gap(row).filter(|_| is_shown) {
                let sample = samples.entry(places[&factor.values[job]]).or_default();
                sample.push((gap, is_estimate(row)));
            }
        }
        // Side by side, so that equal gaps do not hide each other.
        let offset = OFFSET * (index as f64 - (names.len() - 1) as f64 / 2.0);
        let means = samples.iter().map(|(&place, gaps)| {
            let sum: f64 = gaps.iter().map(|(gap, _)| gap).sum();
            (place as f64 + offset, sum / gaps.len() as f64)
        });
        if samples.len() > 1 {
            plot.add(name, colour, Mark::Line, means);
        }
        for (&place, gaps) in &samples {
            for &(gap, is_estimate) in gaps {
                let mark = if is_estimate { Mark::Rings } else { Mark::Dots };
                plot.add(name, colour, mark, [(place as f64 + offset, gap)]);
            }
        }
    }
    plot
}

/// The name of each job's combination of `factors`. If there are more of them than colours, they are pooled.
fn combinations(factors: &[&Factor], jobs: usize) -> Vec<String> {
    let name = |job: usize| {
        let settings = factors
            .iter()
            .map(|Factor { name, values }| match name.rsplit_once('.') {
                Some((_, key)) => format!("{key} {}", values[job]),
                None => values[job].clone(),
            });
        settings.collect::<Vec<_>>().join(", ")
    };
    let names: Vec<String> = (0..jobs).map(name).collect();
    if distinct(&names).len() > COLOURS.len() {
        return vec!["all values of the other keys".to_owned(); jobs];
    }
    names
}

/// Each value once: ascending if all are numbers, or else in the order given.
fn distinct(values: &[String]) -> Vec<String> {
    let mut seen = HashSet::new();
    let firsts = values.iter().filter(|value| seen.insert(*value));
    let mut values: Vec<String> = firsts.cloned().collect();
    if values.iter().all(|value| value.parse::<f64>().is_ok()) {
        let number = |value: &String| value.parse::<f64>().unwrap_or_default();
        values.sort_by(|a, b| number(a).total_cmp(&number(b)));
    }
    values
}
