//! Expands the `[sweep]` table into every combination of its values.

use anyhow::{Context, anyhow, bail, ensure};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use toml::de::ValueDeserializer;

use crate::config::{Assignment, Entry};

const MAX_JOBS: usize = 10_000;

/// One value for each swept key, in the order of the file.
pub type Combination = Vec<Assignment>;

/// Whole numbers, both ends included.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Range {
    from: u64,
    to: u64,
    step: Option<std::num::NonZeroUsize>,
}

/// The last key varies fastest. There is at least one combination.
pub fn combinations(entries: &[Entry]) -> anyhow::Result<Vec<Combination>> {
    let mut combinations = vec![Combination::new()];
    for entry in entries {
        let (origin, choices) = (&entry.origin, choices(entry)?);
        let first = choices
            .first()
            .with_context(|| format!("{origin}: {} has no values", entry.key))?;
        for Assignment { key, .. } in first {
            ensure!(
                key != "output.directory",
                "{origin}: {key} cannot be swept, since each job gets its own"
            );
            ensure!(
                combinations[0].iter().all(|earlier| earlier.key != *key),
                "{origin}: {key} is swept twice"
            );
        }
        ensure!(
            combinations.len() * choices.len() <= MAX_JOBS,
            "{origin}: a sweep may have at most {MAX_JOBS} jobs"
        );
        let extend = |head: &Combination| {
            choices
                .iter()
                .map(|tail| [&head[..], tail].concat())
                .collect::<Vec<_>>()
        };
        combinations = combinations.iter().flat_map(extend).collect();
    }
    Ok(combinations)
}

fn choices(entry: &Entry) -> anyhow::Result<Vec<Combination>> {
    let Entry {
        key,
        literal,
        origin,
        ..
    } = entry;
    if key == "pairs" {
        let pairs: Vec<Vec<u64>> = parse(literal).unwrap_or_else(|| vec![Vec::new()]);
        let assign = |pair: &Vec<u64>| match pair[..] {
            [order, degree] => Ok(vec![
                entry.assign("problem.order", &order.to_string())?,
                entry.assign("problem.degree", &degree.to_string())?,
            ]),
            _ => Err(anyhow!(
                "{origin}: pairs: expected a list of [order, degree], such as [[64, 4], [256, 8]]"
            )),
        };
        return pairs.iter().map(assign).collect();
    }
    let literals = if let Some(items) = &entry.items {
        items.clone()
    } else if let Some(Range { from, to, step }) = parse(literal) {
        (from..=to)
            .step_by(step.map_or(1, usize::from))
            .take(MAX_JOBS + 1)
            .map(|value| value.to_string())
            .collect()
    } else {
        bail!(
            "{origin}: {key}: expected a list, or a range of whole numbers such as {{ from = 2, to = 8, step = 2 }}"
        );
    };
    literals
        .iter()
        .map(|literal| Ok(vec![entry.assign(key, literal)?]))
        .collect()
}

fn parse<T: DeserializeOwned>(literal: &str) -> Option<T> {
    T::deserialize(ValueDeserializer::parse(literal).ok()?).ok()
}
