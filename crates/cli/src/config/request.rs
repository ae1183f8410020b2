//! Turns assignments into the engine's settings, and the engine's objections back into lines and flags.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow, ensure};
use fewhops_core::{Graph, Problem};
use fewhops_engine::{Budget, Error, Settings};

use super::{Assignment, Config};
use crate::failure::{Failure, Outcome};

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
        Ok(request)
    }

    pub fn start_file(&self) -> Option<PathBuf> {
        self.config
            .search
            .start
            .as_deref()
            .map(|path| self.resolve("search.start", path))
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

    pub fn budget(&self) -> Budget {
        self.config.budget.over(Budget::default())
    }

    /// `start` is the graph in the start file, and supplies what `[problem]` leaves out.
    pub fn settings(&self, start: Option<Graph>) -> Outcome<Settings> {
        let mut settings = Settings::new(self.problem(start.as_ref()).map_err(Failure::Input)?);
        settings.start = start;
        settings.search = self.config.search.engine.clone();
        settings.schedule = self.config.schedule.clone();
        settings.chains = self.config.chains.clone();
        Ok(settings)
    }

    fn problem(&self, start: Option<&Graph>) -> anyhow::Result<Problem> {
        let given = &self.config.problem;
        let (order, degree) = (given.order.or(start.map(Graph::order)))
            .zip(given.degree.or(start.map(Graph::max_degree)))
            .context("give an order and a degree (-n and -d, or [problem] in a config), or a graph with --start")?;
        Ok(Problem::new(order, degree)?)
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
