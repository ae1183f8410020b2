//! Lifts of voltage graphs: of the problem's order, or of a nearby one to which nodes are added or from which they are removed.

mod groups;
mod landscape;
mod manner;
mod saved;
#[cfg(test)]
mod tests;

use fewhops_core::Problem;
use fewhops_core::construct::lift::{Lift, Rotations, VoltageGraph, symmetries};
use fewhops_core::construct::resize::resize;
use fewhops_core::score::measure::is_connected;
use fewhops_core::support::halt::{Halt, Halted};
use groups::{Choice, LIFT_BYTES, named_group, nearest_order};
use landscape::{GUIDE_BYTES, Voltages};

use super::interface::{Candidate, Family};
use super::plain::graph_bytes;
use crate::error::require;
use crate::landscape::Landscape;
use crate::landscape::random::{Generator, generator};
use crate::landscape::state::State;
use crate::objective::scorer::{Built, Cost, Scorer};
use crate::{Error, Method, Settings};

/// How many nodes a nearby order may lie above or below. Further off, the random edges cost more than a group gains.
/// Groups differ more at a low degree, which therefore gets the wider reach.
const RESIZING: [usize; 2] = [32, 80];
/// Past this order some nearby order always has a group, and listing them all would hold up the start.
const ALWAYS_NEARBY: usize = 1000;
/// Past these, short rows are so much slower than long ones that the metacyclic groups always win.
const MOST_NODES: usize = 4000;
const MOST_LINKS: usize = 12;
/// The random matrices per space among which groups are looked for. Their pairs take some 5 ms.
const MATRICES: usize = 40;

/// They race apart, because a trial tells different things of each.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lifts {
    Metacyclic,
    /// Over metacyclic groups too.
    Nearby,
    /// Over the other groups, or with short orbits.
    Others,
}

fn lift_of(settings: &Settings, state: &State) -> Lift {
    saved::read(state, settings.problem.degree()).expect("a state is checked when it is loaded")
}

impl Lifts {
    /// Those for which it lists metacyclic groups.
    fn orders(self, problem: Problem) -> impl Iterator<Item = usize> {
        let (order, degree) = (problem.order(), problem.degree());
        let reach = (order / (2 * degree * degree))
            .clamp(RESIZING[0], RESIZING[1])
            .min(order / 25 + 1);
        (order - reach..=order + reach).filter(move |&other| self == Self::of(problem, other))
    }

    fn of(problem: Problem, order: usize) -> Self {
        if order == problem.order() {
            Self::Metacyclic
        } else {
            Self::Nearby
        }
    }

    fn others(settings: &Settings, matrices: usize) -> Vec<Candidate> {
        let (order, degree) = (settings.problem.order(), settings.problem.degree());
        let mut rng = generator(settings.search.seed, u64::MAX - 1);
        let candidates = symmetries(order, matrices, &mut rng)
            .into_iter()
            .map(|symmetry| {
                let search_work = 300 + 2 * (order * degree) as u64;
                let building = 50_000 + 200 * symmetry.group.order() as u64;
                groups::candidate(
                    Self::Others.key(),
                    Lift::any(symmetry, degree),
                    search_work,
                    4 * building,
                )
            });
        candidates.collect()
    }
}

impl Family for Lifts {
    fn key(&self) -> &'static str {
        match self {
            Self::Metacyclic => "lifts",
            Self::Nearby => "lifts of nearby orders",
            Self::Others => "lifts over other groups",
        }
    }

    fn check(&self, settings: &Settings) -> Result<(), Error> {
        if settings.search.group.is_none() {
            return Ok(());
        }
        require(
            settings.method().0 == Method::Lift,
            "search.group",
            "belongs to the method lift; use that or drop the group",
        )?;
        let group = named_group(&settings.search).filter(|group| group.order() > 1);
        require(
            group.is_some(),
            "search.group",
            "must be [s] with s ≥ 2, or [s, t, r] with r^t ≡ 1 mod s",
        )?;
        require(
            group
                .and_then(|group| nearest_order(settings.problem, group))
                .is_some(),
            "search.group",
            "s·t must divide the order, or a number within a tenth of it whose product with the degree is even",
        )
    }

    fn suits(&self, settings: &Settings, scorer: Scorer) -> bool {
        let problem = settings.problem;
        let (order, degree) = (problem.order(), problem.degree());
        let has_candidates = || groups::has_candidates(problem, self.orders(problem));
        match self {
            _ if settings.search.group.is_some() => !self.candidates(settings).is_empty(),
            _ if !matches!(settings.method().0, Method::Auto | Method::Lift) || degree <= 2 => {
                false
            }
            Self::Metacyclic => has_candidates(),
            Self::Nearby => {
                let is_needed = !groups::has_candidates(problem, [order].into_iter());
                let is_affordable = scorer.is_quick(2 * scorer.work(Cost::PATCHED));
                (is_needed || is_affordable) && (order > ALWAYS_NEARBY || has_candidates())
            }
            Self::Others => {
                degree <= MOST_LINKS
                    && (3 * degree..=MOST_NODES).contains(&order)
                    && (order * degree).is_multiple_of(2)
                    && !Self::others(settings, 0).is_empty()
            }
        }
    }

    fn candidates(&self, settings: &Settings) -> Vec<Candidate> {
        let problem = settings.problem;
        let choices = match named_group(&settings.search) {
            Some(group) => {
                let order = nearest_order(problem, group)
                    .filter(|&order| *self == Self::of(problem, order));
                Vec::from_iter(order.map(|order| Choice { order, group }))
            }
            None if *self == Self::Others => return Self::others(settings, MATRICES),
            None => groups::ranked(problem, self.orders(problem)),
        };
        Vec::from_iter(
            choices
                .into_iter()
                .map(|choice| choice.candidate(self.key(), problem)),
        )
    }

    fn memory(&self, settings: &Settings) -> u64 {
        let problem = settings.problem;
        let named = named_group(&settings.search).and_then(|group| {
            let order = nearest_order(problem, group)?;
            Some(Rotations::cost(Choice { order, group }.rows(problem)).1)
        });
        let searching = named.unwrap_or(LIFT_BYTES.min(4096 * problem.order() as u64));
        searching + GUIDE_BYTES.min(256 * problem.order() as u64) + 3 * graph_bytes(problem)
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
        Ok(Box::new(Voltages::new(
            self.key(),
            settings.problem,
            graph,
            state.aim,
            halt,
        )?))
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
            return Ok(Built {
                graph: graph.into(),
                orbits: Some(voltages.lift().symmetry.runs()),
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
