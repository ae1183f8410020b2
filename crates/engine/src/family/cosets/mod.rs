//! Lifts over groups that are not metacyclic, or with orbits of unequal size. Each group is a multiplication table.

mod quotient;

use fewhops_core::construct::cosets::{MOST_ELEMENTS, Symmetry, symmetries};
use fewhops_core::graph::builder::Builder;
use fewhops_core::support::halt::{Halt, Halted};
use quotient::{Cosets, Details, NAME};

use super::interface::{Candidate, Family};
use super::plain;
use super::symmetric::Symmetric;
use crate::landscape::Landscape;
use crate::landscape::random::{Generator, generator};
use crate::landscape::state::State;
use crate::objective::scorer::{Built, Scorer};
use crate::{Method, Settings};

/// Past these, a step is so much slower than one of rotating rows that the metacyclic groups always win.
const MOST_NODES: usize = 4000;
const MOST_LINKS: usize = 12;
/// The random matrices per space among which groups are looked for. Their pairs take some 5 ms.
const MATRICES: usize = 40;

pub struct CosetLifts;

fn listed(settings: &Settings, matrices: usize) -> Vec<Symmetry> {
    let mut rng = generator(settings.search.seed, u64::MAX - 1);
    symmetries(settings.problem, matrices, &mut rng)
}

impl Family for CosetLifts {
    fn name(&self) -> &'static str {
        NAME
    }

    fn suits(&self, settings: &Settings, _: Scorer, _: &[&dyn Family]) -> bool {
        let (order, degree) = (settings.problem.order(), settings.problem.degree());
        matches!(settings.method().0, Method::Auto | Method::Lift)
            && settings.search.group.is_none()
            && (3..=MOST_LINKS).contains(&degree)
            && (3 * degree..=MOST_NODES).contains(&order)
            && (order * degree).is_multiple_of(2)
            && !listed(settings, 0).is_empty()
    }

    fn candidates(&self, settings: &Settings) -> Vec<Candidate> {
        let problem = settings.problem;
        let search_work = 300 + 2 * (problem.order() * problem.degree()) as u64;
        let candidate = |symmetry: Symmetry| {
            let steps = 20 + 2 * (symmetry.orbits() * problem.degree()) as u64;
            let building = 50_000 + symmetry.elements().pow(2) as u64;
            Candidate {
                class: symmetry.orbits().ilog2() + 32 * u32::from(symmetry.short_orbits > 0),
                least_work: 4 * building + steps * search_work,
                state: State::new(
                    NAME,
                    Details {
                        symmetry: symmetry.into(),
                        darts: None,
                    },
                ),
            }
        };
        listed(settings, MATRICES)
            .into_iter()
            .map(candidate)
            .collect()
    }

    fn memory(&self, settings: &Settings) -> u64 {
        let elements = MOST_ELEMENTS.min(3 * settings.problem.order()) as u64;
        plain::memory(settings.problem) + 2 * elements * elements
    }

    fn predictions_bind(&self) -> bool {
        true
    }

    fn can_hunt(&self) -> bool {
        true
    }

    fn can_read(&self, state: &State) -> bool {
        state.try_details::<Details>().is_some()
    }

    fn landscape(
        &self,
        settings: &Settings,
        state: &State,
        rng: &mut Generator,
        halt: &Halt,
    ) -> Result<Box<dyn Landscape>, Halted> {
        let quotient = Cosets::new(state.details(), settings.problem.degree(), rng);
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
        let graph = state
            .details::<Details>()
            .draw(settings.problem.degree(), rng)
            .expand();
        Builder::from_graph(&graph, settings.problem)
            .complete(rng, halt)
            .map(Built::plain)
    }

    fn describe(&self, _: &Settings, state: &State) -> String {
        let symmetry = state.details::<Details>().symmetry;
        let orbits = [
            (symmetry.full_orbits, symmetry.elements()),
            (
                symmetry.short_orbits,
                symmetry.elements() / symmetry.stabiliser,
            ),
        ];
        let words = |&(count, size): &(usize, usize)| {
            format!(
                "{count} orbit{} of {size} nodes",
                if count == 1 { "" } else { "s" }
            )
        };
        let orbits: Vec<String> = orbits
            .iter()
            .filter(|(count, _)| *count > 0)
            .map(words)
            .collect();
        format!(
            "a graph on which {} acts with {}",
            symmetry.group_name(),
            orbits.join(" and ")
        )
    }
}
