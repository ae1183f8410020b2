//! What a family of graphs has to say for itself.

use fewhops_core::score::measure::Measure;
use fewhops_core::support::halt::{Halt, Halted};

use super::plain;
use crate::landscape::Landscape;
use crate::landscape::random::Generator;
use crate::landscape::state::State;
use crate::objective::Rank;
use crate::objective::scored::Scored;
use crate::objective::scorer::{Built, Cost, Scorer};
use crate::{Error, Settings};

pub trait Family: Sync {
    /// What saved states call it. A family that changes it drops them.
    fn key(&self) -> &'static str;

    /// For the log and the report.
    fn name(&self) -> &'static str {
        self.key()
    }

    /// Refuses settings that ask for this family and that it cannot serve.
    fn check(&self, _settings: &Settings) -> Result<(), Error> {
        Ok(())
    }

    /// Whether its graphs meet any constraints. If not, they are placed and repaired before they are scored.
    fn honours_constraints(&self) -> bool {
        false
    }

    /// Whether it enters a race. It must then have a candidate.
    fn suits(&self, settings: &Settings, scorer: Scorer) -> bool;

    /// The state of a good graph that it can build at once. Every race holds one before it searches.
    fn first_graph(
        &self,
        _settings: &Settings,
        _rng: &mut Generator,
        _halt: &Halt,
    ) -> Result<Option<State>, Halted> {
        Ok(None)
    }

    /// The most promising first.
    fn candidates(&self, settings: &Settings) -> Vec<Candidate>;

    /// The most bytes that one chain takes.
    fn memory(&self, settings: &Settings) -> u64;

    /// Whether a state's graph can be no better than its landscape predicts, so that a poor one needs no scoring.
    fn predictions_bind(&self) -> bool;

    /// Whether its landscapes follow [`State::aim`].
    fn can_hunt(&self) -> bool {
        false
    }

    /// Whether it also enters a search for the largest graph of this diameter.
    fn may_reach(&self, _settings: &Settings, _diameter: u32) -> bool {
        self.can_hunt()
    }

    /// Whether a state that a checkpoint holds is in the shape that this release reads.
    fn can_read(&self, state: &State) -> bool;

    /// Draws from `rng` only for a state that leaves something open, as a candidate's may.
    fn landscape(
        &self,
        settings: &Settings,
        state: &State,
        rng: &mut Generator,
        halt: &Halt,
    ) -> Result<Box<dyn Landscape>, Halted>;

    /// The graph of the problem's order and degree that a landscape's state stands for. By default the state holds it.
    fn graph(
        &self,
        settings: &Settings,
        state: &State,
        rng: &mut Generator,
        halt: &Halt,
    ) -> Result<Built, Halted> {
        plain::graph(settings, state, rng, halt).map(Built::plain)
    }

    /// The measure of that graph, if the state holds it already.
    fn known_measure(&self, _state: &State) -> Option<Measure> {
        None
    }

    /// What [`graph`](Self::graph) and its scoring take.
    fn cost(&self, _settings: &Settings, _state: &State) -> Cost {
        Cost::PLAIN
    }

    /// One line on how that graph was made.
    fn describe(&self, settings: &Settings, state: &State) -> String;
}

/// Goes on from the best graphs of a race, as an arm of its own. It is offered those that were patched up, since a
/// graph that is just as its landscape left it seldom gains from a small change.
pub trait Improver: Sync {
    fn key(&self) -> &'static str;

    /// The most bytes that one chain takes.
    fn memory(&self, settings: &Settings) -> u64;

    /// What `work` per chain should make of the graph, or `None` if that is too little to be worth it.
    fn promise(&self, settings: &Settings, graph: &Scored, work: f64) -> Option<Rank>;

    /// The state, of any family, in which a chain spends about `work` on the graph. The race puts the graph in.
    fn state(&self, settings: &Settings, graph: &Scored, work: f64) -> State;
}

/// One choice within a family, such as a group or a field.
#[derive(Debug, Clone)]
pub struct Candidate {
    /// Candidates of a class show their worth about equally fast, so a short trial compares them fairly.
    pub class: u32,
    pub state: State,
    /// A shorter trial would tell nothing.
    pub least_work: u64,
}

impl Candidate {
    /// For a family that has no choices.
    pub fn only(state: State) -> Vec<Self> {
        vec![Self {
            class: 0,
            state,
            least_work: 0,
        }]
    }
}
