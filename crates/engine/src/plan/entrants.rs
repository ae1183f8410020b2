//! Who may enter a race: the fields and groups of each family, the most promising first.

use fewhops_core::Problem;
use fewhops_core::lift::{Group, Rotations, groups_dividing};
use fewhops_core::polarity::{MAX_FIELD, Shape, suitable_fields};
use serde::{Deserialize, Serialize};

use super::switching::exact_rules;
use crate::landscape::{Entry, Origin, Rules, subset_step_work};
use crate::{Proposal, Search, Settings};

/// Past this many orbits a lift is hardly quicker to score than a plain graph.
const MOST_ORBITS: usize = 128;
/// The most that the search buffers of a lift may take, unless the user names the group.
pub const LIFT_BYTES: u64 = 64 << 20;
/// How many nodes a nearby order may lie above or below.
const NEARBY: usize = 32;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Family {
    Polarity,
    Lifts,
    /// Lifts of other orders, to which nodes are added or from which they are removed.
    NearbyLifts,
    Switches {
        on_tables: bool,
    },
    /// Plain switches on 3△ + 2□, which gets out of traps that hold the exact objective.
    Cycles,
}

#[derive(Debug, Clone)]
pub struct Candidate {
    /// Candidates of a class show their worth about equally fast, so a short heat compares them fairly.
    pub class: u32,
    pub entry: Entry,
    /// A shorter heat would tell nothing.
    pub least_work: u64,
}

impl Family {
    pub fn name(self) -> &'static str {
        match self {
            Self::Polarity => "subgraphs of a polarity graph",
            Self::Lifts => "lifts",
            Self::NearbyLifts => "lifts of nearby orders",
            Self::Switches { .. } => "plain switches",
            Self::Cycles => "annealing of 3△ + 2□",
        }
    }

    /// Whether its graphs need repairs to fit the problem, so that what a chain claims is only a guess.
    pub fn is_patched(self) -> bool {
        matches!(self, Self::Polarity | Self::NearbyLifts)
    }

    pub fn candidates(self, settings: &Settings) -> Vec<Candidate> {
        let (problem, order) = (settings.problem, settings.problem.order());
        match (self, named_group(&settings.search)) {
            (Self::Polarity, _) => planes(problem, settings.search.field),
            (Self::Switches { on_tables }, _) => {
                from_random_graph(exact_rules(on_tables, Proposal::Scan, false))
            }
            (Self::Cycles, _) => from_random_graph(Rules::cycles(Proposal::Scan)),
            (_, Some(group)) => nearest_order(problem, group)
                .map(|order| lift(problem, order, group))
                .into_iter()
                .collect(),
            (Self::Lifts, None) => lifts(problem, [order].into_iter()),
            (Self::NearbyLifts, None) => {
                let reach = NEARBY.min(order / 50 + 1);
                lifts(
                    problem,
                    (order - reach..=order + reach).filter(|&other| other != order),
                )
            }
        }
    }
}

fn from_random_graph(rules: Rules) -> Vec<Candidate> {
    vec![Candidate {
        class: 0,
        entry: Entry {
            rules,
            origin: Origin::RandomGraph,
        },
        least_work: 0,
    }]
}

/// Why the polarity construction cannot serve the problem, if it cannot.
pub fn polarity_obstacle(problem: Problem) -> Option<&'static str> {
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

fn planes(problem: Problem, named: Option<u32>) -> Vec<Candidate> {
    let fields = named.map_or_else(
        || suitable_fields(problem).into_iter().take(4).collect(),
        |q| vec![q],
    );
    let candidate = |q: u32, shape: Shape| {
        // What a pencil is worth lies in how its free ports pair up, which the energy cannot see.
        let entry = Entry {
            rules: Rules::Subset {
                frozen: shape == Shape::Pencil,
            },
            origin: Origin::Plane { q, shape },
        };
        Candidate {
            class: 0,
            entry,
            least_work: problem.order() as u64 / 3 * subset_step_work(problem, q),
        }
    };
    let suits = |&(q, shape): &(u32, Shape)| {
        shape != Shape::Pencil || problem.order() + 2 * q as usize > (q * q) as usize
    };
    let pairs = fields
        .into_iter()
        .flat_map(|q| Shape::ALL.map(|shape| (q, shape)));
    pairs
        .filter(suits)
        .map(|(q, shape)| candidate(q, shape))
        .collect()
}

pub fn named_group(search: &Search) -> Option<Group> {
    match *search.group.as_deref()? {
        [s] => Group::new(s, 1, 1),
        [s, t, r] => Group::new(s, t, r),
        _ => None,
    }
}

fn can_be_lifted(problem: Problem, order: usize) -> bool {
    (order * problem.degree()).is_multiple_of(2) && Problem::new(order, problem.degree()).is_ok()
}

/// The order next to the problem's, within a tenth, that the group can lift to.
pub fn nearest_order(problem: Problem, group: Group) -> Option<usize> {
    let (order, below) = (problem.order(), problem.order() / group.order());
    let multiples = (below.saturating_sub(1)..=below + 2).map(|orbits| orbits * group.order());
    multiples
        .filter(|&other| can_be_lifted(problem, other) && other.abs_diff(order) <= order / 10)
        .min_by_key(|other| other.abs_diff(order))
}

fn lift(problem: Problem, order: usize, group: Group) -> Candidate {
    let (orbits, degree) = (order / group.order(), problem.degree());
    let search_work = 300
        + Rotations::price(group, orbits, degree).0 * u64::from(problem.diameter_bound().min(40));
    let entry = Entry {
        rules: Rules::Lift {
            pull: 2.0 * (order as f64).sqrt(),
        },
        origin: Origin::Group { order, group },
    };
    Candidate {
        class: orbits.ilog2() + 32 * u32::from(group.multipliers().count() > 1),
        entry,
        least_work: search_work * (20 + 5 * (orbits * degree.min(32)) as u64),
    }
}

/// A lift is an abelian cover of a graph on twist × orbits nodes. If that has few independent cycles, balls in
/// the lift grow like those of a lattice of so many dimensions, far slower than in a tree.
fn grows_fast(problem: Problem, order: usize, group: Group) -> bool {
    let nodes = group.twist() as usize * (order / group.order());
    let dimensions = (nodes * (problem.degree() - 2) / 2 + 1) as f64;
    (order as f64).powf(dimensions.recip()) <= f64::from(problem.diameter_bound().max(3))
}

/// Bundles close cycles of length 6 and 8, and even ones shorter still, so they pay only at high degrees.
fn bundle_size(problem: Problem) -> Option<usize> {
    [3, 5, 7]
        .into_iter()
        .find(|&size| problem.degree().is_multiple_of(size) && problem.degree() >= 4 * size)
}

fn lifts(problem: Problem, orders: impl Iterator<Item = usize>) -> Vec<Candidate> {
    let mut ranked = Vec::new();
    for order in orders.filter(|&order| can_be_lifted(problem, order)) {
        let distance = order.abs_diff(problem.order());
        for group in groups_dividing(order) {
            let orbits = order / group.order();
            let fits = || Rotations::price(group, orbits, problem.degree()).1 <= LIFT_BYTES;
            if orbits <= MOST_ORBITS && fits() && grows_fast(problem, order, group) {
                // Central elements commute with everything, and so close short cycles.
                let doubt = group.centre() as usize * (4 + distance);
                let bundled = bundle_size(problem)
                    .filter(|_| orbits <= 2)
                    .and_then(|size| group.bundled(size));
                for candidate in [Some(group), bundled]
                    .into_iter()
                    .flatten()
                    .map(|group| lift(problem, order, group))
                {
                    ranked.push((
                        (candidate.class, doubt, std::cmp::Reverse(group.s())),
                        candidate,
                    ));
                }
            }
        }
    }
    ranked.sort_by_key(|(key, _)| *key);
    // The first of each class, then the second of each, and so on.
    let classes = ranked.chunk_by(|left, right| left.1.class == right.1.class);
    let mut places: Vec<_> = classes.flat_map(|class| class.iter().enumerate()).collect();
    places.sort_by_key(|&(place, _)| place);
    places
        .into_iter()
        .map(|(_, (_, candidate))| candidate.clone())
        .collect()
}
