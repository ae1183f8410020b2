//! The tables of a config file, as types.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::Duration;

use fewhops_core::{Constraints, Grid, Metric, Sizing};
use fewhops_engine::{Budget, Chains, Goal, Method, Schedule, Search, Settings};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::duration;
use super::largest::Above;
use super::name_list::NameList;
use crate::keywords::bare;

/// Every table of a config file but `[sweep]`. A path is as it was written; `Request::path` is where it leads.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Config {
    pub problem: ProblemTable,
    pub search: SearchTable,
    pub schedule: Schedule,
    pub chains: Chains,
    pub budget: BudgetTable,
    pub output: OutputTable,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct ProblemTable {
    pub order: Option<usize>,
    pub degree: Option<usize>,
    pub diameter: Option<u32>,
    pub above: Option<Above>,
    pub servers: Option<u64>,
    pub radix: Option<u32>,
    pub goal: Option<Goal>,
    pub min_throughput: Option<f64>,
    pub nodes: Option<PathBuf>,
    pub server_column: Option<String>,
    pub grid: Option<Grid>,
    pub max_length: Option<f64>,
    pub metric: Option<Metric>,
    pub keep: Option<PathBuf>,
    pub sheet: Option<String>,
    pub keep_degrees: Option<bool>,
    pub max_changes: Option<usize>,
    pub retire: Option<NameList>,
    pub prices: Option<PathBuf>,
    pub slack: Option<f64>,
    pub max_cost: Option<f64>,
}

impl ProblemTable {
    fn of(settings: &Settings) -> Self {
        let constraints = settings.constraints.as_ref();
        let (demand, sizing) = (&settings.demand, settings.demand.sizing());
        let is_fixed =
            settings.largest.is_none() && (sizing.is_none() || demand.switches().is_some());
        let placed = constraints.filter(|own| own.positions().is_some());
        Self {
            diameter: settings.largest.map(|largest| largest.diameter),
            above: settings
                .largest
                .and_then(|largest| largest.above)
                .map(Above::Order),

            order: is_fixed.then_some(settings.problem.order()),
            degree: sizing.is_none().then(|| settings.problem.degree()),
            servers: sizing.map(Sizing::servers),
            radix: sizing.map(Sizing::radix),
            goal: Some(demand.goal()).filter(|&goal| goal != Goal::default()),
            min_throughput: demand.min_throughput(),
            nodes: None,
            server_column: None,
            grid: constraints.and_then(Constraints::grid),
            max_length: constraints.and_then(Constraints::max_length),
            metric: placed.map(Constraints::metric),
            keep: None,
            sheet: None,
            keep_degrees: constraints
                .is_some_and(Constraints::keeps_degrees)
                .then_some(true),
            max_changes: constraints.and_then(Constraints::max_changes),
            retire: constraints.and_then(NameList::of_retired),
            prices: None,
            slack: constraints
                .map(Constraints::slack)
                .filter(|&slack| slack > 0.0),
            max_cost: constraints.and_then(Constraints::max_cost),
        }
    }
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct SearchTable {
    pub start: Option<PathBuf>,
    /// The format of the start file. `Request::read_flags` parses it and the columns.
    pub from: Option<String>,
    pub columns: Option<String>,
    #[serde(flatten)]
    pub engine: Search,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct BudgetTable {
    #[serde(with = "duration")]
    pub time: Option<Duration>,
    pub steps: Option<u64>,
    pub target_aspl: Option<f64>,
    pub target_diameter: Option<u32>,
    pub target_order: Option<usize>,
    pub all_targets: Option<bool>,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct OutputTable {
    pub directory: Option<PathBuf>,
    #[serde(with = "duration")]
    pub checkpoint_every: Option<Duration>,
}

impl Config {
    /// The config that leads to `settings` and `budget`, but for the files that it would name.
    pub fn of(settings: &Settings, budget: Budget) -> Self {
        Self {
            problem: ProblemTable::of(settings),
            search: SearchTable {
                engine: settings.search.clone(),
                ..SearchTable::default()
            },
            schedule: settings.schedule.clone(),
            chains: settings.chains.clone(),
            budget: BudgetTable {
                time: budget.time,
                steps: budget.steps,
                target_aspl: budget.target_aspl,
                target_diameter: budget.target_diameter,
                target_order: budget.target_order,
                all_targets: budget.all_targets.then_some(true),
            },
            output: OutputTable::default(),
        }
    }

    /// Every dotted key with its value, which is null if it has none.
    pub fn values(&self) -> BTreeMap<String, Value> {
        let tables: BTreeMap<String, BTreeMap<String, Value>> = serde_json::to_value(self)
            .and_then(serde_json::from_value)
            .expect("a config is tables of values");
        let dotted = |(table, keys): (String, BTreeMap<String, Value>)| {
            keys.into_iter()
                .map(move |(key, value)| (format!("{table}.{key}"), value))
        };
        tables.into_iter().flat_map(dotted).collect()
    }
}

/// What users call the method. One is saved under an older name.
pub fn method_name(method: Method) -> String {
    match method {
        Method::Geometric => "geometric".to_owned(),
        other => bare(&json!(other)),
    }
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    fn manual() -> String {
        std::fs::read_to_string(concat!(
            env!("CARGO_MANIFEST_DIR"),
            "/../../docs/configuration.md"
        ))
        .unwrap()
    }

    #[test]
    fn the_manual_lists_exactly_the_keys_with_their_defaults() {
        let manual = manual();
        let section = manual
            .split("\n## ")
            .find(|section| section.starts_with("Keys"))
            .unwrap();
        let documented: BTreeMap<String, Value> =
            (section.lines().filter(|line| line.starts_with("| `")))
                .map(|row| {
                    row.split('|')
                        .map(|cell| cell.trim().trim_matches('`'))
                        .collect::<Vec<_>>()
                })
                .map(|cells| {
                    (
                        cells[1].to_owned(),
                        serde_json::from_str(cells[3]).unwrap_or(Value::Null),
                    )
                })
                .collect();
        assert_eq!(documented, Config::default().values());
    }

    #[test]
    fn the_manual_names_every_flag_of_run() {
        let (manual, cli) = (manual(), crate::commands::Cli::command());
        for flag in cli
            .find_subcommand("run")
            .unwrap()
            .get_arguments()
            .filter_map(|flag| flag.get_long())
        {
            assert!(manual.contains(&format!("`--{flag}")), "--{flag}");
        }
    }
}
