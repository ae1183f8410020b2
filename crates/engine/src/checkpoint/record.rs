//! The part of a checkpoint that every later release reads, and how a run goes on from it alone.
//!
//! It is JSON, so a field may be added with a default. None may be renamed, dropped or given another meaning.
//! Graphs are too large for JSON; they stand in a table beside it and are named by their index there.

use std::sync::Arc;

use fewhops_core::score::measure::Measure;
use fewhops_core::{Graph, Problem};
use serde::{Deserialize, Serialize};

use crate::anneal::chain::Chain;
use crate::family;
use crate::landscape::schedule::Thermostat;
use crate::landscape::state::{Origin, State};
use crate::objective::incumbents::Incumbents;
use crate::objective::scored::Scored;
use crate::plan::stage::{Purpose, Stage};
use crate::solver::{Solver, Trials, Working};
use crate::{Budget, Machine, Progress, Settings, StopReason};

/// A chain's generator goes on in a stream of its own from here, plus its steps so far, so that it repeats no draw.
const RESUMED_STREAMS: u64 = 1 << 62;

/// Earlier releases saved these families under their names, and not under their keys.
const EARLIER_KEYS: [(&str, &str); 4] = [
    ("subgraphs of a polarity graph", "polarity"),
    ("hosts with twins", "geometric"),
    ("switches on the exact score", "exact"),
    ("switches on 3△ + 2□", "cycles"),
];

#[derive(Debug, Serialize, Deserialize)]
pub struct Record {
    /// Of the fewhops that saved it. Those before 0.3 did not say.
    #[serde(default)]
    pub version: Option<String>,
    /// But for the start graph.
    pub settings: Settings,
    pub start: Option<usize>,
    pub budget: Budget,
    pub threads: usize,
    pub explanation: String,
    /// What is spent, and the figures of the ladder and the exchanges.
    pub progress: Progress,
    pub finished: Option<StopReason>,
    /// The best graph with an exact score, and the best with an estimate.
    pub best: Vec<ScoredGraph>,
    pub salvaged: Vec<ScoredGraph>,
    pub trials: Trials,
    /// The name of the latest stage.
    pub stage: Option<String>,
    /// While that stage runs.
    pub cooling: Option<Place>,
    pub chains: Vec<SavedChain>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct ScoredGraph {
    pub graph: usize,
    pub measure: Measure,
    pub construction: String,
    #[serde(default)]
    pub source: Option<Box<SavedState>>,
}

/// A place in a cooling.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Place {
    /// From 0 to 1.
    pub progress: f64,
    /// The share of the budget at which it ends.
    pub until: f64,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct SavedChain {
    pub steps: u64,
    pub work: u64,
    pub temperature: f64,
    pub state: Option<SavedState>,
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct SavedState {
    pub family: String,
    pub details: serde_json::Value,
    pub graph: Option<usize>,
    pub origin: Option<String>,
    #[serde(default)]
    pub source: Option<Box<SavedState>>,
    pub aim: Option<u32>,
    #[serde(default)]
    pub problem: Option<Problem>,
}

/// The graphs of a record, each once.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Graphs(Vec<Arc<Graph>>);

impl Graphs {
    pub fn add(&mut self, graph: &Arc<Graph>) -> usize {
        let known = self.0.iter().position(|held| Arc::ptr_eq(held, graph));
        known.unwrap_or_else(|| {
            self.0.push(graph.clone());
            self.0.len() - 1
        })
    }

    fn get(&self, index: usize) -> Result<Arc<Graph>, String> {
        self.0
            .get(index)
            .cloned()
            .ok_or_else(|| format!("it lacks graph {index}"))
    }
}

impl Record {
    /// The solver must be in sync.
    pub fn of(solver: &Solver) -> (Self, Graphs) {
        let working = &solver.working;
        let mut graphs = Graphs::default();
        let mut settings = solver.settings.clone();
        let start = settings
            .start
            .take()
            .map(|start| graphs.add(&Arc::new(start)));
        let chains = (working.ensemble.chains.iter().enumerate())
            .map(|(number, chain)| {
                let state = chain.state().or(working.plan.kept_state(number));
                SavedChain {
                    steps: chain.counters.steps,
                    work: chain.counters.work,
                    temperature: chain.thermostat.temperature,
                    state: state.map(|state| SavedState::of(state, &mut graphs)),
                }
            })
            .collect();
        let cooling = working.stage.map(|stage| Place {
            progress: stage.progress(solver.spent(), working.ensemble.stage_work()),
            until: stage.until,
        });
        let record = Self {
            version: Some(env!("CARGO_PKG_VERSION").to_owned()),
            settings,
            start,
            budget: solver.budget,
            threads: solver.threads,
            explanation: solver.explanation.clone(),
            progress: solver.progress(),
            finished: solver.finished,
            best: ScoredGraph::all_of(&solver.incumbents, &mut graphs),
            salvaged: ScoredGraph::all_of(&solver.salvaged, &mut graphs),
            trials: solver.trials.clone(),
            stage: working.purpose.map(|purpose| purpose.name().to_owned()),
            cooling,
            chains,
        };
        (record, graphs)
    }

    /// Without the working state, the plan starts anew once the chains have ended the stage that they were in.
    pub fn into_solver(self, graphs: &Graphs, working: Option<Working>) -> Result<Solver, String> {
        let mut settings = self.settings.clone();
        if let Some(index) = self.start {
            settings.start = Some(Arc::unwrap_or_clone(graphs.get(index)?));
        }
        let is_whole = working.is_some();
        let mut solver = match working {
            Some(working) => {
                Solver::with_working(settings, self.budget, String::new(), self.threads, working)
            }
            None => {
                // The settings were resolved when the run began, and the memory is checked when it is driven.
                let machine = Machine {
                    threads: self.threads,
                    memory: u64::MAX,
                };
                Solver::new(settings, self.budget, machine).map_err(|error| error.to_string())?
            }
        };
        solver.seconds = self.progress.seconds;
        solver.finished = self.finished;
        solver.incumbents = ScoredGraph::incumbents(&self.best, &solver.settings, graphs)?;
        solver.salvaged = ScoredGraph::incumbents(&self.salvaged, &solver.settings, graphs)?;
        if !is_whole {
            self.seat_chains(&mut solver, graphs)?;
        }
        solver.explanation = self.explanation;
        solver.trials = self.trials;
        Ok(solver)
    }

    fn seat_chains(&self, solver: &mut Solver, graphs: &Graphs) -> Result<(), String> {
        let mut states = Vec::new();
        for chain in &self.chains {
            states.push(SavedState::read(chain.state.as_ref(), graphs)?);
        }
        let purpose = self.stage.as_deref().and_then(Purpose::named);
        let can_go_on = states.iter().all(Option::is_some);
        let running = purpose.zip(self.cooling).filter(|_| can_go_on);

        let working = &mut solver.working;
        if working.ensemble.chains.len() != self.chains.len() {
            return Err("its chains are not those of its settings".to_owned());
        }
        for (number, saved) in self.chains.iter().enumerate() {
            let stream = RESUMED_STREAMS + saved.steps * self.chains.len() as u64 + number as u64;
            let mut chain = Chain::new(solver.settings.search.seed, stream);
            chain.counters.steps = saved.steps;
            chain.counters.work = saved.work;
            chain.enter(running.and(states[number].clone()));
            chain.thermostat = Thermostat::at(saved.temperature);
            working.ensemble.chains[number] = chain;
        }
        working.ensemble.adopt(&self.progress);
        working.plan.adopt(purpose, states);
        working.purpose = purpose;
        // Opening again gives a start graph its filled ports back.
        working.opening.has_first_graph = !self.best.is_empty() && self.start.is_none();
        let spent = solver.spent();
        solver.working.stage = running.map(|(purpose, place)| place.stage(purpose, spent));
        Ok(())
    }
}

impl Place {
    /// The stage that has this progress when the share `spent` of the budget is gone.
    fn stage(self, purpose: Purpose, spent: f64) -> Stage {
        let is_over = self.progress >= 1.0 || spent >= self.until;
        let (from, until) = match is_over {
            true => (0.0, spent.min(self.until)),
            false => (
                self.until - (self.until - spent) / (1.0 - self.progress),
                self.until,
            ),
        };
        Stage {
            purpose,
            from,
            until,
            work: None,
            predictions_bind: false,
        }
    }
}

impl ScoredGraph {
    fn all_of(incumbents: &Incumbents, graphs: &mut Graphs) -> Vec<Self> {
        let save = |scored: &Scored| Self {
            graph: graphs.add(&scored.graph),
            measure: scored.measure.clone(),
            construction: scored.origin.construction.to_string(),
            source: SavedState::source_of(&scored.origin, graphs),
        };
        incumbents.iter().map(save).collect()
    }

    fn incumbents(
        saved: &[Self],
        settings: &Settings,
        graphs: &Graphs,
    ) -> Result<Incumbents, String> {
        let mut incumbents = Incumbents::default();
        for saved in saved {
            let origin = read_origin(&saved.construction, saved.source.as_deref(), graphs)?;
            let (graph, measure) = (graphs.get(saved.graph)?, saved.measure.clone());
            incumbents.offer(&Scored::new(settings, graph, measure, origin));
        }
        Ok(incumbents)
    }
}

impl SavedState {
    fn of(state: &State, graphs: &mut Graphs) -> Self {
        let origin = state.origin.as_ref();
        Self {
            family: state.family.to_string(),
            details: serde_json::from_str(&state.to_json()).expect("the details are JSON"),
            graph: state.graph.as_ref().map(|graph| graphs.add(graph)),
            origin: origin.map(|origin| origin.construction.to_string()),
            source: origin.and_then(|origin| Self::source_of(origin, graphs)),
            aim: state.aim,
            problem: state.problem,
        }
    }

    fn source_of(origin: &Origin, graphs: &mut Graphs) -> Option<Box<Self>> {
        Some(Box::new(Self::of(origin.source.as_ref()?, graphs)))
    }

    /// A state that no family of this release can read counts as none.
    fn read(saved: Option<&Self>, graphs: &Graphs) -> Result<Option<State>, String> {
        let Some(saved) = saved else { return Ok(None) };
        let renamed = EARLIER_KEYS.iter().find(|(name, _)| *name == saved.family);
        let key = renamed.map_or(saved.family.as_str(), |(_, key)| key);
        let mut state = State::from_json(key, &saved.details.to_string());
        let origin = |line: &String| read_origin(line, saved.source.as_deref(), graphs);
        state.origin = saved.origin.as_ref().map(origin).transpose()?;
        state.graph = saved.graph.map(|index| graphs.get(index)).transpose()?;
        (state.aim, state.problem) = (saved.aim, saved.problem);
        Ok(Some(state)
            .filter(|state| family::find(key).is_some_and(|family| family.can_read(state))))
    }
}

fn read_origin(
    construction: &str,
    source: Option<&SavedState>,
    graphs: &Graphs,
) -> Result<Origin, String> {
    Ok(Origin {
        construction: construction.into(),
        source: SavedState::read(source, graphs)?.map(Arc::new),
    })
}
