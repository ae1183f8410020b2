//! Turns assignments into the engine's settings, and the engine's objections back into lines and flags.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use anyhow::{Context, anyhow, ensure};
use fewhops_core::{Graph, Names, Problem};
use fewhops_engine::{Budget, Error, Run, Settings};

use super::assignment::Assignment;
use super::budget::{self, Limit, Limits};
use super::tables::Config;
use crate::failure::{Failure, Outcome};
use crate::graph_file::ReadFlags;

/// The graph that a run starts from.
#[derive(Clone)]
pub struct Start {
    pub graph: Graph,
    pub names: Option<Names>,
}

/// A config that remembers where each of its keys was given.
#[derive(Default)]
pub struct Request {
    pub config: Config,
    given: BTreeMap<String, Assignment>,
}

impl Request {
    /// Of two assignments to one key, the later wins.
    pub fn new(assignments: impl IntoIterator<Item = Assignment>) -> anyhow::Result<Self> {
        let given: BTreeMap<_, _> = assignments
            .into_iter()
            .map(|given| (given.key.clone(), given))
            .collect();
        let config = toml::from_str(&given.values().map(Assignment::line).collect::<String>())?;
        let request = Self { config, given };
        for (key, path) in [
            ("search.start", request.start_file()),
            ("output.directory", request.directory()),
        ] {
            ensure!(
                path != Some(PathBuf::new()),
                "{key} is empty; name a path or leave it out"
            );
        }
        request.read_flags()?;
        Ok(request)
    }

    pub fn start_file(&self) -> Option<PathBuf> {
        self.config
            .search
            .start
            .as_deref()
            .map(|path| self.resolve("search.start", path))
    }

    /// How the start file is read.
    pub fn read_flags(&self) -> anyhow::Result<ReadFlags> {
        let search = &self.config.search;
        Ok(ReadFlags {
            from: self.parse_for_start("search.from", search.from.as_deref())?,
            columns: self.parse_for_start("search.columns", search.columns.as_deref())?,
        })
    }

    fn parse_for_start<T: FromStr<Err: Display>>(
        &self,
        key: &str,
        text: Option<&str>,
    ) -> anyhow::Result<Option<T>> {
        let Some(text) = text else {
            return Ok(None);
        };
        let origin = &self.given[key].origin;
        ensure!(
            self.config.search.start.is_some(),
            "{origin}: {key} says how to read a start graph; give one (--start, or search.start in a config) or drop it"
        );
        text.parse()
            .map(Some)
            .map_err(|error| anyhow!("{origin}: {key}: {error}"))
    }

    pub fn directory(&self) -> Option<PathBuf> {
        self.config
            .output
            .directory
            .as_deref()
            .map(|path| self.resolve("output.directory", path))
    }

    fn resolve(&self, key: &str, path: &Path) -> PathBuf {
        self.given[key].base.join(path)
    }

    /// The budget of a new run.
    pub fn budget(&self) -> Budget {
        let mut budget = self.with_targets(Budget::default());
        budget.time = self.config.budget.time;
        budget.steps = self.config.budget.steps;
        budget
    }

    /// The budget with which a saved run goes on.
    pub fn budget_for(&self, run: &Run) -> Outcome<Budget> {
        let budget = budget::change(run, &self.limits()).map_err(Failure::Input)?;
        Ok(self.with_targets(budget))
    }

    fn with_targets(&self, mut budget: Budget) -> Budget {
        let given = &self.config.budget;
        budget.target_aspl = given.target_aspl.or(budget.target_aspl);
        budget.target_diameter = given.target_diameter.or(budget.target_diameter);
        budget
    }

    /// Whether it asks for more on top of a saved run's budget.
    pub fn adds_to_budget(&self) -> bool {
        self.limits().adds()
    }

    fn limits(&self) -> Limits {
        Limits {
            time: self.limit("budget.time", self.config.budget.time),
            steps: self.limit("budget.steps", self.config.budget.steps),
        }
    }

    fn limit<T>(&self, key: &str, value: Option<T>) -> Option<Limit<T>> {
        if self.given.get(key)?.adds {
            value.map(Limit::Extra)
        } else {
            value.map(Limit::Total)
        }
    }

    /// `start` is the graph in the start file, and supplies what `[problem]` leaves out.
    pub fn settings(&self, start: Option<Start>) -> Outcome<Settings> {
        let mut settings = Settings::new(self.problem(start.as_ref()).map_err(Failure::Input)?);
        if let Some(start) = start {
            settings.start = Some(start.graph);
            settings.names = start.names;
        }
        settings.search = self.config.search.engine.clone();
        settings.schedule = self.config.schedule.clone();
        settings.chains = self.config.chains.clone();
        Ok(settings)
    }

    fn problem(&self, start: Option<&Start>) -> anyhow::Result<Problem> {
        let (order, degree) = self.order_and_degree(start).context(
            "give an order and a degree (-n and -d, or [problem] in a config), or a graph (--start, or search.start in a config)",
        )?;
        Ok(Problem::new(order, degree)?)
    }

    /// Not yet checked.
    pub fn order_and_degree(&self, start: Option<&Start>) -> Option<(usize, usize)> {
        let given = &self.config.problem;
        let graph = start.map(|start| &start.graph);
        let order = given.order.or(graph.map(Graph::order))?;
        let degree = given.degree.or(graph.map(Graph::max_degree))?;
        Some((order, degree))
    }

    /// The engine's error with its exit code and, for a setting, the line or flag that gave it.
    pub fn blame(&self, error: Error) -> Failure {
        match &error {
            Error::Setting { key, .. } if let Some(given) = self.given.get(*key) => {
                Failure::Input(anyhow!("{}: {error}", given.origin))
            }
            Error::Setting { .. } | Error::Memory { .. } => Failure::input(error),
            _ => error.into(),
        }
    }
}
