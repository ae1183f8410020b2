//! The candidates of each family of lifts.

use fewhops_core::Problem;
use fewhops_core::algebra::metacyclic::Metacyclic;
use fewhops_core::algebra::spec::GroupSpec;
use fewhops_core::construct::lift::{Lift, Rotations, Rows, catalogue};
use rayon::prelude::*;

use super::groups;
use crate::family::interface::Candidate;
use crate::landscape::random::generator;
use crate::landscape::state::State;
use crate::{Search, Settings};

/// How many nodes a nearby order may lie above or below. Further off, the random edges cost more than a group gains.
/// Groups differ more at a low degree, which therefore gets the wider reach.
const RESIZING: [usize; 2] = [32, 80];
/// Past these, the short rows of the small groups are so much slower that the metacyclic groups always win.
const MOST_NODES: usize = 4000;
const MOST_LINKS: usize = 12;
/// The same for a whole window of orders, which takes longer to list.
const MOST_NODES_IN_WINDOWS: usize = 1600;
/// The work of a trial of orbit graphs: a few dozen hops. It is the same for all groups, so that the large ones enter too.
const ORBIT_GRAPH_TRIAL: u64 = 20_000_000;

/// They race apart, because a trial tells different things of each.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lifts {
    Metacyclic,
    /// Over metacyclic groups too.
    Nearby,
    /// Over the other groups, or with short orbits.
    Others,
    /// Over the simple groups, with any stabilisers.
    OrbitGraphs,
}

/// `None` if no group is named, and an error if what is named is none.
pub fn named_group(search: &Search) -> Option<Result<GroupSpec, String>> {
    let numbers = match (search.group.as_deref(), &search.group_name) {
        (None, name) => return name.as_deref().map(str::parse),
        (Some(_), Some(_)) => {
            return Some(Err(
                "is given both by numbers and by name; drop one".to_owned()
            ));
        }
        (Some(&[s]), _) => Metacyclic::new(s, 1, 1),
        (Some(&[s, t, r]), _) => Metacyclic::new(s, t, r),
        _ => None,
    };
    let group = numbers
        .filter(|group| group.order() > 1)
        .map(GroupSpec::Metacyclic);
    Some(
        group.ok_or(
            "must be [s] with s ≥ 2, or [s, t, r] with r^t ≡ 1 mod s, or the name of a group"
                .to_owned(),
        ),
    )
}

/// Those of a lift. Where the length of a row is not known yet, it is a guess.
pub fn rows(lift: &Lift) -> Rows {
    let length = match *lift.symmetry.group {
        GroupSpec::Metacyclic(group) if lift.symmetry.stabilisers.is_empty() => group.s,
        ref other => (other.order() as f64).cbrt() as u32,
    };
    Rows {
        length,
        count: lift.symmetry.order() / length as usize,
        orbits: lift.symmetry.orbits(),
        degree: lift.degree,
    }
}

impl Lifts {
    pub fn key(self) -> &'static str {
        match self {
            Self::Metacyclic => "lifts",
            Self::Nearby => "lifts of nearby orders",
            Self::Others => "lifts over other groups",
            Self::OrbitGraphs => "orbit graphs",
        }
    }

    /// The family for a lift that the user asks for.
    fn of(lift: &Lift, settings: &Settings) -> Self {
        // A start keeps its stabilisers.
        let chooses_stabilisers = !lift.generators.is_empty() && settings.start_lift().is_none();
        match lift.symmetry.order() == settings.problem.order() {
            false => Self::Nearby,
            true if chooses_stabilisers => Self::OrbitGraphs,
            true if lift.symmetry.has_tables() => Self::Others,
            true => Self::Metacyclic,
        }
    }

    /// Those of this family among the lifts that the user asks for, by a start or by a group. `None` if any may race.
    pub fn asked_for(self, settings: &Settings) -> Option<Vec<Lift>> {
        let problem = settings.problem;
        let mut lifts = match settings.start_lift() {
            Some(start) => vec![
                start.clone(),
                Lift {
                    darts: Vec::new(),
                    ..start.clone()
                },
            ],
            None => {
                let group = named_group(&settings.search)?.ok()?;
                let nearest = groups::nearest_lift(problem, &group);
                let mut lifts = catalogue::over(group, problem.order(), problem.degree());
                lifts.retain(|lift| {
                    !lift.symmetry.stabilisers.is_empty()
                        && groups::can_be_lifted(problem, problem.order())
                });
                nearest.into_iter().chain(lifts).collect()
            }
        };
        lifts.retain(|lift| Self::of(lift, settings) == self);
        Some(lifts)
    }

    /// Those that a regular graph can have.
    fn orders(self, settings: &Settings) -> Vec<usize> {
        let problem = settings.problem;
        let (order, degree) = (problem.order(), problem.degree());
        let reach = (order / (2 * degree * degree))
            .clamp(RESIZING[0], RESIZING[1])
            .min(order / 25 + 1);
        let mut orders = match (self, settings.largest) {
            (Self::Nearby, _) => {
                Vec::from_iter((order - reach..=order + reach).filter(|&other| other != order))
            }
            (_, Some(largest)) => largest.window(problem).collect(),
            (_, None) => vec![order],
        };
        orders.retain(|&order| groups::can_be_lifted(problem, order));
        orders
    }

    /// At one order, in no particular sequence. With `wants_all` false, it may stop at the first that it finds.
    fn at(self, settings: &Settings, order: usize, wants_all: bool) -> Vec<Lift> {
        let degree = settings.problem.degree();
        let most_nodes = settings
            .largest
            .map_or(MOST_NODES, |_| MOST_NODES_IN_WINDOWS);
        let is_small = (3 * degree..=most_nodes).contains(&order);
        match self {
            Self::Metacyclic | Self::Nearby => groups::metacyclic(settings, order),
            _ if degree > MOST_LINKS => Vec::new(),
            Self::Others => {
                let mut rng = generator(settings.search.seed, u64::MAX - 1);
                let matrices = catalogue::MATRICES * usize::from(wants_all);
                let small = is_small
                    .then(|| catalogue::over_small_groups(order, degree, matrices, &mut rng));
                [
                    small.unwrap_or_default(),
                    catalogue::over_planes(order, degree),
                ]
                .concat()
            }
            Self::OrbitGraphs if is_small => catalogue::orbit_graphs(order, degree, wants_all),
            Self::OrbitGraphs => Vec::new(),
        }
    }

    pub fn has_candidates(self, settings: &Settings) -> bool {
        let mut orders = self.orders(settings).into_iter();
        orders.any(|order| !self.at(settings, order, false).is_empty())
    }

    pub fn list(self, settings: &Settings) -> Vec<Candidate> {
        let mut lifts = self.asked_for(settings).unwrap_or_else(|| {
            let orders = self.orders(settings).into_par_iter();
            let lifts = orders
                .flat_map_iter(|order| self.at(settings, order, true))
                .collect();
            match self {
                Self::Metacyclic | Self::Nearby => groups::ranked(settings, lifts),
                Self::Others | Self::OrbitGraphs => lifts,
            }
        });
        if self == Self::OrbitGraphs {
            // The landscape of one hops among all of its group and order.
            lifts.dedup_by_key(|lift| (lift.symmetry.group.clone(), lift.symmetry.order()));
        }
        lifts
            .into_iter()
            .map(|lift| self.candidate(settings, lift))
            .collect()
    }

    fn candidate(self, settings: &Settings, lift: Lift) -> Candidate {
        let (problem, symmetry) = (settings.problem, &lift.symmetry);
        let search_work =
            300 + Rotations::cost(rows(&lift)).0 * u64::from(problem.diameter_bound().min(40));
        let steps = 20 + 2 * (symmetry.orbits() * lift.degree.min(32)) as u64;
        // Building the tables should take no more than a quarter of a trial.
        let building = match self {
            Self::Metacyclic | Self::Nearby => 0,
            Self::Others => 200_000 + 800 * symmetry.group.order() as u64,
            Self::OrbitGraphs => ORBIT_GRAPH_TRIAL,
        };
        let own = settings
            .largest
            .and(Problem::new(symmetry.order(), lift.degree).ok());
        let class = groups::class(&lift) * u32::from(self != Self::OrbitGraphs);
        let mut state = State::new(self.key(), lift);
        state.problem = own;
        Candidate {
            class,
            state,
            least_work: building + steps * search_work,
        }
    }
}
