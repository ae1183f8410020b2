//! The first graphs of a run: the user's or a random one, and then what each family can build at once.

use fewhops_core::score::measure::Measure;
use fewhops_core::support::halt::{Halt, Halted};
use serde::{Deserialize, Serialize};

use crate::Settings;
use crate::family::{self, RANDOM_GRAPH};
use crate::landscape::random::{Generator, generator};
use crate::objective::scored::Scored;
use crate::objective::scorer::{Built, Scorer};
use crate::plan::START_GRAPH;

/// The generators of the opening are numbered down from here, clear of all others.
const FIRST_STREAM: u64 = 1 << 32;

#[derive(Debug, Serialize, Deserialize)]
pub struct Opening {
    pub has_first_graph: bool,
    /// The keys of the families that are still to be asked for a first graph, the last first.
    families: Vec<String>,
    /// The user's graph, with its ports filled.
    pub start: Option<Scored>,
    /// Of the user's graph as it was given. It is taken here, so that it counts against the budget.
    pub given: Option<Measure>,
}

impl Opening {
    pub fn new(families: Vec<String>) -> Self {
        Self {
            has_first_graph: false,
            families: families.into_iter().rev().collect(),
            start: None,
            given: None,
        }
    }

    pub fn has_families_left(&self) -> bool {
        !self.families.is_empty()
    }

    pub fn first_graphs(
        &mut self,
        settings: &Settings,
        scorer: Scorer,
        halt: &Halt,
    ) -> Result<Vec<Scored>, Halted> {
        let mut rng = Self::generator(settings, 0);
        let mut graphs = Vec::new();
        if let Some(start) = &settings.start {
            let filled = family::completed(settings, start, &mut rng, halt)?;
            if settings.check(start).is_ok() {
                graphs.push(scorer.score(
                    settings,
                    Built {
                        graph: start.clone().into(),
                        orbits: settings.start_lift().map(|lift| lift.symmetry.runs()),
                    },
                    START_GRAPH.into(),
                    halt,
                )?);
            }
            if filled != *start {
                let construction = match graphs.is_empty() {
                    true => "the start graph, brought within the constraints",
                    false => "the start graph, with its free ports filled",
                };
                graphs.push(scorer.score(
                    settings,
                    Built::plain(filled),
                    construction.into(),
                    halt,
                )?);
            }
            self.given = measure_given(settings, &graphs, scorer, halt)?;
            self.start = graphs.last().cloned();
        } else {
            let random = family::random_graph(settings, &mut rng, halt)?;
            graphs.push(scorer.hasty().score(
                settings,
                Built::plain(random),
                RANDOM_GRAPH.into(),
                halt,
            )?);
        }
        self.has_first_graph = true;
        Ok(graphs)
    }

    pub fn construct(
        &mut self,
        settings: &Settings,
        scorer: Scorer,
        halt: &Halt,
    ) -> Result<Option<Scored>, Halted> {
        let Some(key) = self.families.last() else {
            return Ok(None);
        };
        let mut rng = Self::generator(settings, self.families.len());
        let problem = settings.blueprint();
        let state = family::with_key(key).first_graph(&settings.posed(problem), &mut rng, halt)?;
        let scored = state.map(|mut state| {
            state.problem = Some(problem);
            family::score(settings, scorer.hasty(), &state, &mut rng, halt)
        });
        let scored = scored.transpose()?;
        self.families.pop();
        Ok(scored)
    }

    fn generator(settings: &Settings, number: usize) -> Generator {
        generator(settings.search.seed, FIRST_STREAM - number as u64)
    }
}

/// The start graph as it was given is mostly one of those that were just scored.
fn measure_given(
    settings: &Settings,
    known: &[Scored],
    scorer: Scorer,
    halt: &Halt,
) -> Result<Option<Measure>, Halted> {
    let Some(given) = settings.start_as_given() else {
        return Ok(None);
    };
    match known.iter().find(|scored| *scored.graph == given) {
        Some(scored) => Ok(Some(scored.measure.clone())),
        None => scorer.measure(&Built::plain(given), halt).map(Some),
    }
}
