//! Lifts of voltage graphs: of the problem's order, or of a nearby one to which nodes are added or from which they are removed.

mod groups;
mod hopping;
mod landscape;
mod listing;
mod loads;
mod manner;
mod saved;
#[cfg(test)]
mod tests;

use fewhops_core::construct::lift::{Lift, LiftFile, Rotations, VoltageGraph, catalogue};
use fewhops_core::construct::resize::resize;
use fewhops_core::score::measure::is_connected;
use fewhops_core::support::halt::{Halt, Halted};
use groups::LIFT_BYTES;
use hopping::Hopping;
use landscape::{GUIDE_BYTES, Voltages};
pub use listing::Lifts;

use super::interface::{Candidate, Family};
use super::plain::graph_bytes;
use crate::error::require;
use crate::landscape::Landscape;
use crate::landscape::random::Generator;
use crate::landscape::state::State;
use crate::objective::scorer::{Built, Cost, Scorer};
use crate::{Error, Goal, Method, Settings};

/// Past this order some nearby order always has a group, and listing them all would hold up the start.
const ALWAYS_NEARBY: usize = 1000;
/// About the work of finding the subgroups of the simple groups.
const SUBGROUP_WORK: u64 = 400_000_000;
/// They seldom have the lowest ASPL, so without a diameter to reach they enter only a run that is this much longer.
const RARER_WITHOUT_AIM: u64 = 10;
/// The most bytes of the tables of a simple group, and those of any other per element.
const SIMPLE_GROUP_BYTES: u64 = 8 << 20;
const BYTES_PER_ELEMENT: u64 = 256;

const ALL: [Lifts; 4] = [
    Lifts::Metacyclic,
    Lifts::Nearby,
    Lifts::Others,
    Lifts::OrbitGraphs,
];

/// The published form of the lift that a graph was made from: that of its `source`, or else the run's start.
pub fn lift_file(settings: &Settings, source: Option<&State>) -> Option<LiftFile> {
    let own = source.filter(|state| ALL.iter().any(|family| family.key() == &*state.family));
    let lift = own.and_then(|state| saved::read(state, settings.problem.degree()));
    let lift = lift.or_else(|| settings.start_lift().cloned())?;
    Some(LiftFile::of(&VoltageGraph::of(lift)))
}

fn lift_of(settings: &Settings, state: &State) -> Lift {
    saved::read(state, settings.problem.degree()).expect("a state is checked when it is loaded")
}

impl Family for Lifts {
    fn key(&self) -> &'static str {
        Self::key(*self)
    }

    fn check(&self, settings: &Settings) -> Result<(), Error> {
        let Some(group) = listing::named_group(&settings.search).filter(|_| *self == ALL[0]) else {
            return Ok(());
        };
        let key = match settings.search.group {
            Some(_) => "search.group",
            None => "search.group_name",
        };
        require(
            settings.method().0 == Method::Lift,
            key,
            "belongs to the method lift; use that or drop the group",
        )?;
        require(
            settings.largest.is_none(),
            key,
            "the search for the largest graph chooses its own groups; drop this, or hunt one order with --target-diameter",
        )?;
        group.map_err(|reason| Error::Setting { key, reason })?;
        require(
            ALL.iter().any(|family| {
                family
                    .asked_for(settings)
                    .is_some_and(|lifts| !lifts.is_empty())
            }),
            key,
            "the group's order (s·t) must divide the order, or a number within a tenth of it whose product with the degree is even",
        )
    }

    fn suits(&self, settings: &Settings, scorer: Scorer) -> bool {
        if let Some(lifts) = self.asked_for(settings) {
            return !lifts.is_empty();
        } else if !matches!(settings.method().0, Method::Auto | Method::Lift)
            || settings.problem.degree() <= 2
        {
            return false;
        }
        match self {
            Self::Metacyclic | Self::Others => self.has_candidates(settings),
            Self::Nearby => {
                settings.problem.order() > ALWAYS_NEARBY || self.has_candidates(settings)
            }
            Self::OrbitGraphs => {
                let rarity = settings.aim.map_or(RARER_WITHOUT_AIM, |_| 1);
                settings.demand.goal() == Goal::Hops
                    && scorer.is_quick(rarity * SUBGROUP_WORK)
                    && self.has_candidates(settings)
            }
        }
    }

    fn candidates(&self, settings: &Settings) -> Vec<Candidate> {
        let mut candidates = self.list(settings);
        if settings.demand.goal() == Goal::Throughput {
            for own in &mut candidates {
                own.least_work =
                    loads::least_work(settings.problem, &lift_of(settings, &own.state).symmetry);
            }
        }
        candidates
    }

    fn memory(&self, settings: &Settings) -> u64 {
        let order = settings.problem.order() as u64;
        let bytes = |lift: &Lift| {
            let tables = u64::from(lift.symmetry.has_tables()) * BYTES_PER_ELEMENT;
            Rotations::cost(listing::rows(lift)).1 + tables * lift.symmetry.group.order() as u64
        };
        let asked = self
            .asked_for(settings)
            .and_then(|lifts| lifts.iter().map(bytes).max());
        let tables = match self {
            Self::Metacyclic | Self::Nearby => 0,
            Self::Others => BYTES_PER_ELEMENT * order,
            Self::OrbitGraphs => SIMPLE_GROUP_BYTES,
        };
        let searching = asked.unwrap_or(LIFT_BYTES.min(4096 * order) + tables);
        searching + GUIDE_BYTES.min(256 * order) + 3 * graph_bytes(settings.problem)
    }

    fn predictions_bind(&self) -> bool {
        *self != Self::Nearby
    }

    /// Adding or removing a node would spoil a diameter that was hard to get.
    fn can_hunt(&self) -> bool {
        *self != Self::Nearby
    }

    fn can_read(&self, state: &State) -> bool {
        saved::read(state, 0).is_some()
    }

    fn landscape(
        &self,
        settings: &Settings,
        state: &State,
        rng: &mut Generator,
        halt: &Halt,
    ) -> Result<Box<dyn Landscape>, Halted> {
        let graph = VoltageGraph::new(lift_of(settings, state), rng);
        if settings.demand.goal() == Goal::Throughput {
            return Ok(Box::new(loads::Loads::new(
                self.key(),
                settings.problem,
                graph,
                halt,
            )?));
        }
        let (family, aim, symmetry) = (self.key(), state.aim, graph.lift().symmetry.clone());
        let current = Voltages::new(family, settings, graph, aim, halt)?;
        if *self != Self::OrbitGraphs {
            return Ok(Box::new(current));
        }
        let (order, settings) = (symmetry.order(), settings.clone());
        let choices =
            catalogue::with_any_stabilisers(symmetry.group, order, settings.problem.degree());
        Ok(Box::new(Hopping {
            family,
            settings,
            aim,
            choices,
            current,
        }))
    }

    fn graph(
        &self,
        settings: &Settings,
        state: &State,
        rng: &mut Generator,
        halt: &Halt,
    ) -> Result<Built, Halted> {
        let (problem, voltages) = (
            settings.problem,
            VoltageGraph::new(lift_of(settings, state), rng),
        );
        let graph = voltages.expand();
        if graph.order() == problem.order() && voltages.is_simple() && is_connected(&graph) {
            let symmetry = &voltages.lift().symmetry;
            return Ok(Built {
                graph: graph.into(),
                orbits: Some(match settings.demand.goal() {
                    Goal::Throughput => loads::sources(symmetry),
                    Goal::Hops => symmetry.runs(),
                }),
            });
        }
        resize(&graph, problem, rng, halt).map(Built::plain)
    }

    fn cost(&self, settings: &Settings, state: &State) -> Cost {
        Cost {
            orbits: self
                .predictions_bind()
                .then(|| lift_of(settings, state).symmetry.runs()),
            is_patched: *self == Self::Nearby,
        }
    }

    fn describe(&self, settings: &Settings, state: &State) -> String {
        let symmetry = lift_of(settings, state).symmetry;
        let (own, wanted) = (symmetry.order(), settings.problem.order());
        let change = if own < wanted { "added" } else { "removed" };
        match own.abs_diff(wanted) {
            0 => symmetry.to_string(),
            1 => format!("{symmetry}, with 1 node {change}"),
            nodes => format!("{symmetry}, with {nodes} nodes {change}"),
        }
    }
}
