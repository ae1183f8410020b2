//! Lifts of voltage graphs: of the problem's order, or of a nearby one to which nodes are added or from which they are removed.

mod details;
mod groups;
mod quotient;

use details::{Lift, NAME, NEARBY_NAME};
use fewhops_core::Problem;
use fewhops_core::construct::lift::Rotations;
use fewhops_core::construct::resize::resize;
use fewhops_core::score::measure::is_connected;
use fewhops_core::support::halt::{Halt, Halted};
use groups::{LIFT_BYTES, named_group, nearest_order};
use quotient::{GUIDE_BYTES, Voltages};

use super::interface::{Candidate, Family};
use super::plain::graph_bytes;
use super::symmetric::Symmetric;
use crate::error::require;
use crate::landscape::Landscape;
use crate::landscape::random::Generator;
use crate::landscape::state::State;
use crate::objective::scorer::{Built, Cost, Scorer};
use crate::{Error, Method, Settings};

/// How many nodes a nearby order may lie above or below. Further off, the random edges cost more than a group gains.
/// Groups differ more at a low degree, which therefore gets the wider reach.
const RESIZING: [usize; 2] = [32, 80];
/// Past this order some nearby order always has a group, and listing them all would hold up the start.
const ALWAYS_NEARBY: usize = 1000;

pub struct Lifts {
    is_nearby: bool,
}

impl Lifts {
    pub const OF_THE_ORDER: Self = Self { is_nearby: false };
    pub const OF_NEARBY_ORDERS: Self = Self { is_nearby: true };

    fn is_own(&self, problem: Problem, order: usize) -> bool {
        (order != problem.order()) == self.is_nearby
    }

    fn orders(&self, problem: Problem) -> impl Iterator<Item = usize> {
        let (order, degree) = (problem.order(), problem.degree());
        let reach = (order / (2 * degree * degree))
            .clamp(RESIZING[0], RESIZING[1])
            .min(order / 25 + 1);
        let near = order - reach..=order + reach;
        near.filter(move |&order| self.is_own(problem, order))
    }
}

impl Family for Lifts {
    fn name(&self) -> &'static str {
        if self.is_nearby { NEARBY_NAME } else { NAME }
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

    fn suits(&self, settings: &Settings, scorer: Scorer, rivals: &[&dyn Family]) -> bool {
        let problem = settings.problem;
        let has_candidates = || groups::has_candidates(problem, self.orders(problem));
        if settings.search.group.is_some() {
            return !self.candidates(settings).is_empty();
        } else if !matches!(settings.method().0, Method::Auto | Method::Lift)
            || problem.degree() <= 2
        {
            return false;
        } else if !self.is_nearby {
            return has_candidates();
        }
        let is_needed = rivals.iter().all(|rival| rival.name() != NAME);
        let is_affordable = scorer.is_quick(2 * scorer.work(Cost::PATCHED));
        (is_needed || is_affordable) && (problem.order() > ALWAYS_NEARBY || has_candidates())
    }

    fn candidates(&self, settings: &Settings) -> Vec<Candidate> {
        let problem = settings.problem;
        match named_group(&settings.search) {
            Some(group) => {
                let order =
                    nearest_order(problem, group).filter(|&order| self.is_own(problem, order));
                Vec::from_iter(order.map(|order| groups::candidate(problem, order, group)))
            }
            None => groups::candidates(problem, self.orders(problem)),
        }
    }

    fn memory(&self, settings: &Settings) -> u64 {
        let problem = settings.problem;
        let named = named_group(&settings.search).and_then(|group| {
            let orbits = nearest_order(problem, group)? / group.order();
            Some(Rotations::price(group, orbits, problem.degree()).1)
        });
        let searching = named.unwrap_or(LIFT_BYTES.min(4096 * problem.order() as u64));
        searching + GUIDE_BYTES.min(256 * problem.order() as u64) + 3 * graph_bytes(problem)
    }

    fn predictions_bind(&self) -> bool {
        !self.is_nearby
    }

    /// Adding or removing a node would spoil a diameter that was hard to get.
    fn can_hunt(&self) -> bool {
        !self.is_nearby
    }

    fn can_read(&self, state: &State) -> bool {
        state.try_details::<Lift>().is_some()
    }

    fn landscape(
        &self,
        settings: &Settings,
        state: &State,
        rng: &mut Generator,
        halt: &Halt,
    ) -> Result<Box<dyn Landscape>, Halted> {
        let voltages = state.details::<Lift>().draw(settings.problem, rng);
        let quotient = Voltages::new(settings.problem, voltages);
        Ok(Box::new(Symmetric::new(
            settings.problem,
            quotient,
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
        let problem = settings.problem;
        let voltages = state.details::<Lift>().draw(problem, rng);
        let graph = voltages.expand();
        if !self.is_nearby && graph.edge_count() == problem.edges() && is_connected(&graph) {
            return Ok(Built {
                graph: graph.into(),
                orbits: Some(voltages.orbits()),
            });
        }
        resize(&graph, problem, rng, halt).map(Built::plain)
    }

    fn cost(&self, _: &Settings, state: &State) -> Cost {
        Cost {
            orbits: (!self.is_nearby).then(|| state.details::<Lift>().orbits()),
            is_patched: self.is_nearby,
        }
    }

    fn describe(&self, settings: &Settings, state: &State) -> String {
        let lift: Lift = state.details();
        let line = match lift.orbits() {
            1 => format!("a Cayley graph of {}", lift.group()),
            orbits => format!(
                "a lift of a voltage graph on {orbits} nodes over {}",
                lift.group()
            ),
        };
        let nodes = |count: usize| format!("{count} node{}", if count == 1 { "" } else { "s" });
        match (lift.order(), settings.problem.order()) {
            (own, wanted) if own < wanted => format!("{line}, with {} added", nodes(wanted - own)),
            (own, wanted) if own > wanted => {
                format!("{line}, with {} removed", nodes(own - wanted))
            }
            _ => line,
        }
    }
}
