//! Turns assignments into the engine's settings, and the engine's objections back into lines and flags.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::path::PathBuf;
use std::str::FromStr;

use anyhow::{anyhow, ensure};
use fewhops_core::{Design, Grid, NamedGraph, Nodes, Prices, Sizing};
use fewhops_engine::{Budget, Error, Run, Settings, StopReason};

use super::assignment::Assignment;
use super::budget;
use super::fabric;
use super::flags::keys_that_name;
use super::largest;
use super::tables::{Config, method_name};
use crate::failure::{Failure, Outcome};
use crate::graph_file::ReadFlags;
use crate::keywords::bare;

/// What the files of a request hold. A front end may give these from memory.
#[derive(Clone, Default)]
pub struct Inputs {
    pub start: Option<NamedGraph>,
    pub nodes: Option<Nodes>,
    pub keep: Option<NamedGraph>,
    pub prices: Option<Prices>,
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
        for key in keys_that_name("FILE").chain(keys_that_name("DIR")) {
            let is_empty = request.path(key) == Some(PathBuf::new());
            ensure!(
                !is_empty,
                "{}: it is empty; name a path or leave it out",
                request.given[key].origin
            );
        }
        request.read_flags()?;
        Ok(request)
    }

    /// Where the value of `key` leads.
    pub fn path(&self, key: &str) -> Option<PathBuf> {
        self.given.get(key)?.path.clone()
    }

    /// The path of each input file that a request may have.
    pub fn files(&self) -> Vec<Option<PathBuf>> {
        keys_that_name("FILE").map(|key| self.path(key)).collect()
    }

    pub fn directory(&self) -> Option<PathBuf> {
        self.path("output.directory")
    }

    /// The values of `keys`, for a table. A method that has two names keeps the one that was given.
    pub fn shown(&self, keys: &[String]) -> Vec<String> {
        let values = self.config.values();
        let show = |key: &String| match key.as_str() {
            "search.method" if !self.given[key].line().contains("host") => {
                method_name(self.config.search.engine.method)
            }
            _ => bare(&values[key]),
        };
        keys.iter().map(show).collect()
    }

    /// Whether another value of `key` would pose another problem, whose graphs are no rivals of this one's.
    pub fn poses_the_problem(&self, key: &str) -> bool {
        let problem = &self.config.problem;
        let start_binds = problem.max_changes.is_some() || problem.keep_degrees.is_some();
        key.starts_with("problem.") || (key == "search.start" && start_binds)
    }

    /// How the start file is read.
    pub fn read_flags(&self) -> anyhow::Result<ReadFlags> {
        let search = &self.config.search;
        Ok(ReadFlags {
            from: self.parse_for_start("search.from", search.from.as_deref())?,
            columns: self.parse_for_start("search.columns", search.columns.as_deref())?,
            sheet: self.config.problem.sheet.clone(),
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
            "{origin}: it says how to read a start graph; give one (--start, or search.start in a config) or drop it"
        );
        text.parse()
            .map(Some)
            .map_err(|error| anyhow!("{origin}: {error}"))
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
        let mut budget = budget::change(run, self.budget(), self.adds()).map_err(Failure::Input)?;
        // More budget for a run that has met its target is for going past that.
        if self.adds_to_budget() && run.stop_reason() == Some(StopReason::Target) {
            (budget.target_diameter, budget.target_order) = (None, None);
        }
        Ok(self.with_targets(budget))
    }

    pub fn with_targets(&self, mut budget: Budget) -> Budget {
        let given = &self.config.budget;
        budget.target_aspl = given.target_aspl.or(budget.target_aspl);
        budget.target_diameter = given.target_diameter.or(budget.target_diameter);
        budget.target_order = given.target_order.or(budget.target_order);
        budget.all_targets = given.all_targets.unwrap_or(budget.all_targets);
        budget
    }

    /// Whether it asks for more on top of a saved run's budget.
    pub fn adds_to_budget(&self) -> bool {
        self.adds().contains(&true)
    }

    fn adds(&self) -> [bool; 2] {
        ["budget.time", "budget.steps"].map(|key| self.given.get(key).is_some_and(|own| own.adds))
    }

    /// The `inputs` supply what `[problem]` leaves out.
    pub fn settings(&self, inputs: Inputs) -> Outcome<Settings> {
        let largest = largest::settings(&self.config.problem, self.design(inputs.clone()))?;
        let given = &self.config.problem;
        let goal = given.goal.unwrap_or_default();
        let sized = (self.sizing(&self.design(inputs.clone()))?)
            .map(|sizing| Settings::for_sizing(sizing, given.order, goal, given.min_throughput));
        let lift = inputs.start.as_ref().and_then(|start| {
            let (graph, lift) = (start.graph(), start.lift()?);
            (2 * graph.edge_count() == graph.order() * lift.degree).then(|| lift.clone())
        });
        if largest.is_none()
            && sized.is_none()
            && inputs.nodes.is_none()
            && self.sizes(&inputs).is_none()
        {
            return Err(Failure::input(anyhow!(
                "give an order and a degree (--order and --degree, or [problem] in a config), a --grid and a degree, a table of --nodes, --servers and a --radix, or a graph (--start, or search.start in a config)"
            )));
        }

        let mut settings = largest
            .or(sized)
            .unwrap_or_else(|| Settings::for_goal(&self.design(inputs), goal))
            .map_err(|error| self.blame(error))?;
        settings.lift =
            lift.filter(|lift| (lift.symmetry.order(), lift.degree) == settings.problem.into());
        settings.search = self.config.search.engine.clone();
        settings.schedule = self.config.schedule.clone();
        settings.chains = self.config.chains.clone();
        Ok(settings)
    }

    pub fn design(&self, inputs: Inputs) -> Design {
        let given = &self.config.problem;
        let mut design = Design::default();
        design.order = given.order;
        design.degree = given.degree;
        design.nodes = inputs.nodes;
        design.grid = given.grid;
        design.max_length = given.max_length;
        design.metric = given.metric.unwrap_or_default();
        design.start = inputs.start;
        design.keep = inputs.keep;
        design.keep_degrees = given.keep_degrees.unwrap_or_default();
        design.max_changes = given.max_changes;
        design.retire = given
            .retire
            .clone()
            .map(|names| names.0)
            .unwrap_or_default();
        design.prices = inputs.prices;
        design.slack = given.slack.unwrap_or_default();
        design.max_cost = given.max_cost;
        design
    }

    /// Not yet checked. `None` if nodes may have ports of their own, so that the degree does not say it all.
    pub fn order_and_degree(&self, inputs: &Inputs) -> Option<(usize, usize)> {
        let is_regular = inputs.nodes.is_none() && self.config.problem.keep_degrees != Some(true);
        self.sizes(inputs).filter(|_| is_regular)
    }

    fn sizes(&self, inputs: &Inputs) -> Option<(usize, usize)> {
        let given = &self.config.problem;
        let graph = inputs.start.as_ref().map(NamedGraph::graph);
        let order = given.order.or(given.grid.map(Grid::order));
        let order = order.or(graph.map(|graph| graph.order()))?;
        let degree = given.degree.or(graph.map(|graph| graph.max_degree()))?;
        Some((order, degree))
    }

    /// The servers and the radix, if it has them. It refuses keys of servers that do not go with the `design`.
    pub fn sizing(&self, design: &Design) -> Outcome<Option<Sizing>> {
        let refuse = |(key, reason): fabric::Refusal| {
            Failure::input(anyhow!("{}: {reason}", self.given[key].origin))
        };
        fabric::sizing(&self.config.problem, design).map_err(refuse)
    }

    /// The engine's error with its exit code and, for a setting, the line or flag that gave it.
    pub fn blame(&self, error: Error) -> Failure {
        match &error {
            Error::Setting { key, reason, .. } if let Some(given) = self.given.get(*key) => {
                Failure::Input(anyhow!("{}: {reason}", given.origin))
            }
            Error::Setting { .. } | Error::Memory { .. } => Failure::input(error),
            _ => error.into(),
        }
    }
}
