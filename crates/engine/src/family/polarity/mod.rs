//! Subgraphs of the polarity graph of a projective plane, which have no squares and diameter 3.

mod details;
mod landscape;

use details::{Choice, KEY, Kept};
use fewhops_core::Problem;
use fewhops_core::construct::polarity::{
    MAX_FIELD, Outline, Plane, is_prime_power, realise, starting_points, suitable_fields,
};
use fewhops_core::support::halt::{Halt, Halted};
use landscape::{Points, step_work};

use super::interface::{Candidate, Family};
use super::plain::graph_bytes;
use crate::error::require;
use crate::landscape::Landscape;
use crate::landscape::random::Generator;
use crate::landscape::state::State;
use crate::objective::scorer::{Built, Cost, Scorer};
use crate::{Error, Method, Settings};

/// The fields that race. In a survey of diameter 3, the winner was always among the four that fit best.
const FIELDS: usize = 4;

pub struct Polarity;

impl Family for Polarity {
    fn key(&self) -> &'static str {
        KEY
    }

    fn name(&self) -> &'static str {
        "subgraphs of a polarity graph"
    }

    fn check(&self, settings: &Settings) -> Result<(), Error> {
        let is_asked_for = settings.method().0 == Method::Polarity;
        if let Some(obstacle) = obstacle(settings.problem).filter(|_| is_asked_for) {
            let (key, remedy) = match settings.search.field {
                Some(_) => ("search.field", "drop the field and use the method auto"),
                None => (
                    "search.method",
                    "the methods lift and auto serve any order and degree",
                ),
            };
            return require(false, key, format!("{obstacle}; {remedy}"));
        }
        let Some(q) = settings.search.field else {
            return Ok(());
        };
        require(
            is_asked_for,
            "search.field",
            "belongs to the method polarity; use that or drop the field",
        )?;
        require(
            q <= MAX_FIELD && is_prime_power(q),
            "search.field",
            format!("must be a prime power of at most {MAX_FIELD}"),
        )?;
        let points = Plane::points_over(q);
        require(
            points >= settings.problem.order(),
            "search.field",
            format!("its plane has only {points} points; use a larger field"),
        )
    }

    fn suits(&self, settings: &Settings, _: Scorer) -> bool {
        let order = settings.problem.order() as u64;
        let degree = settings.problem.degree() as u64;
        // Past d³/6 too many pairs fall to distance 4.
        let has_diameter_three = 6 * order <= degree.pow(3).max(7 * degree * degree);
        match settings.method().0 {
            Method::Auto => obstacle(settings.problem).is_none() && has_diameter_three,
            method => method == Method::Polarity,
        }
    }

    fn candidates(&self, settings: &Settings) -> Vec<Candidate> {
        let problem = settings.problem;
        let suits = |&(q, outline): &(u32, Outline)| {
            outline != Outline::Pencil || problem.order() + 2 * q as usize > (q * q) as usize
        };
        let candidate = |(q, outline): (u32, Outline)| {
            // What a pencil is worth lies in how its free ports pair up, which the energy cannot see.
            let frozen = outline == Outline::Pencil;
            let choice = Choice::Open(outline);
            Candidate {
                class: 0,
                state: Kept { q, frozen, choice }.state(),
                least_work: problem.order() as u64 / 3 * step_work(problem, q),
            }
        };
        let with_outlines = |q: u32| Outline::ALL.map(|outline| (q, outline));
        let pairs = fields(settings).into_iter().flat_map(with_outlines);
        pairs.filter(suits).map(candidate).collect()
    }

    fn memory(&self, settings: &Settings) -> u64 {
        let points = fields(settings).into_iter().map(Plane::points_over).max();
        40 * points.unwrap_or(0) as u64 + 5 * graph_bytes(settings.problem)
    }

    fn predictions_bind(&self) -> bool {
        false
    }

    fn can_read(&self, state: &State) -> bool {
        state.try_details::<Kept>().is_some()
    }

    fn landscape(
        &self,
        settings: &Settings,
        state: &State,
        rng: &mut Generator,
        halt: &Halt,
    ) -> Result<Box<dyn Landscape>, Halted> {
        let Kept { q, frozen, choice } = state.details();
        let points = draw(settings.problem, &Plane::over(q), choice, rng);
        Ok(Box::new(Points::new(
            settings.problem,
            q,
            points,
            frozen,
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
        let Kept { q, choice, .. } = state.details();
        let plane = Plane::over(q);
        let points = draw(settings.problem, &plane, choice, rng);
        realise(settings.problem, &plane, &points, rng, halt).map(Built::plain)
    }

    fn cost(&self, _: &Settings, _: &State) -> Cost {
        Cost::PATCHED
    }

    fn describe(&self, settings: &Settings, state: &State) -> String {
        let q = state.details::<Kept>().q;
        format!(
            "{} of the {} points of the polarity graph over GF({q}), with the degrees evened out",
            settings.problem.order(),
            Plane::points_over(q)
        )
    }
}

fn draw(problem: Problem, plane: &Plane, choice: Choice, rng: &mut Generator) -> Vec<u32> {
    match choice {
        Choice::Open(outline) => starting_points(plane, problem.order(), outline, rng),
        Choice::Drawn(points) => points,
    }
}

fn fields(settings: &Settings) -> Vec<u32> {
    match settings.search.field {
        Some(q) => vec![q],
        None => suitable_fields(settings.problem)
            .into_iter()
            .take(FIELDS)
            .collect(),
    }
}

/// Why the construction cannot serve the problem, if it cannot.
fn obstacle(problem: Problem) -> Option<&'static str> {
    let (order, degree) = (problem.order() as u64, problem.degree() as u64);
    if degree < 3 || 2 * order > degree.pow(3) {
        Some("polarity graphs have diameter 3, which needs an order of at most d³/2")
    } else if 8 * order < degree * degree {
        Some("a polarity graph gives each node about √n links, so the order must be at least d²/8")
    } else if order > u64::from(MAX_FIELD) * degree {
        Some("the plane would need a field of more than 2048 elements")
    } else {
        None
    }
}
