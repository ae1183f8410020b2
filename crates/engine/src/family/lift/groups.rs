//! Which groups and orders are worth lifting to, the most promising first.

use fewhops_core::Problem;
use fewhops_core::lift::{Group, Rotations, groups_dividing};

use super::details::Lift;
use crate::Search;
use crate::family::interface::Candidate;

/// Past this many orbits a lift is hardly quicker to score than a plain graph.
const MOST_ORBITS: usize = 128;
/// The most that the search buffers of a lift may take, unless the user names the group.
pub const LIFT_BYTES: u64 = 64 << 20;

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

pub fn candidate(problem: Problem, order: usize, group: Group) -> Candidate {
    let (orbits, degree) = (order / group.order(), problem.degree());
    let search_work = 300
        + Rotations::price(group, orbits, degree).0 * u64::from(problem.diameter_bound().min(40));
    Candidate {
        class: orbits.ilog2() + 32 * u32::from(group.multipliers().count() > 1),
        state: Lift::Open { order, group }.state(problem),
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

pub fn candidates(problem: Problem, orders: impl Iterator<Item = usize>) -> Vec<Candidate> {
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
                    .map(|group| candidate(problem, order, group))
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
