//! Which metacyclic groups are worth lifting over, the most promising first.

use std::cmp::Reverse;

use fewhops_core::Problem;
use fewhops_core::algebra::metacyclic::Metacyclic;
use fewhops_core::algebra::spec::GroupSpec;
use fewhops_core::construct::lift::{Lift, Rotations, Rows, Symmetry, VoltageGraph};

use crate::Settings;
use crate::landscape::random::generator;

/// Past this many orbits a lift is hardly quicker to score than a plain graph.
const MOST_ORBITS: usize = 128;
/// In a window of orders, a lift of up to so many nodes has at most so many ports in its orbits together. Short runs
/// got further with few, and the published lifts have no more.
const WINDOW_PORTS: [(usize, usize); 3] = [(1000, 64), (4000, 16), (usize::MAX, 12)];
/// A window keeps so many groups of each class.
const WINDOW_GROUPS: usize = 500;
/// The most that the search buffers of a lift may take, unless the user names the group.
pub const LIFT_BYTES: u64 = 64 << 20;

/// Below this order a trial is as cheap as a probe, and a ball of a smaller radius shows no relation.
const LEAST_PROBED_ORDER: usize = 2000;
const LEAST_PROBED_RADIUS: usize = 4;
/// So many groups get so many random lifts, each walked to about so many nodes. That takes 30 ms in all.
const PROBED_GROUPS: usize = 500;
const PROBES: usize = 3;
const PROBED_NODES: u64 = 3200;
/// A group stays if its largest ball has this share of the largest of all.
const LEAST_BALL: f64 = 0.85;

pub fn can_be_lifted(problem: Problem, order: usize) -> bool {
    (order * problem.degree()).is_multiple_of(2) && Problem::new(order, problem.degree()).is_ok()
}

/// With full orbits, at the order next to the problem's, within a tenth, that the group can lift to.
pub fn nearest_lift(problem: Problem, group: &GroupSpec) -> Option<Lift> {
    let (order, below) = (problem.order(), problem.order() / group.order());
    let multiples = (below.saturating_sub(1)..=below + 2).map(|orbits| orbits * group.order());
    let nearest = multiples
        .filter(|&other| can_be_lifted(problem, other) && other.abs_diff(order) <= order / 10)
        .min_by_key(|other| other.abs_diff(order))?;
    Some(Lift::any(
        Symmetry::free(group.clone(), nearest),
        problem.degree(),
    ))
}

/// By the number of orbits, and by whether the edges come in bundles or some orbits are short.
pub fn class(Lift { symmetry, .. }: &Lift) -> u32 {
    let is_bundled = matches!(*symmetry.group, GroupSpec::Metacyclic(group) if group.k > 1);
    symmetry.orbits().ilog2() + 32 * u32::from(is_bundled || !symmetry.stabilisers.is_empty())
}

/// A lift is an abelian cover of a graph on twist × orbits nodes. If that has few independent cycles, balls in
/// the lift grow like those of a lattice of so many dimensions, far slower than in a tree.
fn grows_fast(problem: Problem, order: usize, group: Metacyclic) -> bool {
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

pub fn metacyclic(settings: &Settings, order: usize) -> Vec<Lift> {
    let (problem, degree) = (settings.problem, settings.problem.degree());
    let most_orbits = match settings.largest {
        None => MOST_ORBITS,
        Some(_) => (WINDOW_PORTS.iter().find(|&&(most, _)| order <= most))
            .map_or(1, |(_, ports)| (ports / degree).max(1)),
    };
    let mut lifts = Vec::new();
    for group in Metacyclic::dividing(order) {
        let (length, count, orbits) = (group.s, order / group.s as usize, order / group.order());
        let rows = Rows {
            length,
            count,
            orbits,
            degree,
        };
        if orbits <= most_orbits
            && Rotations::cost(rows).1 <= LIFT_BYTES
            && grows_fast(problem, order, group)
        {
            let size = bundle_size(problem).filter(|_| orbits <= 2);
            let bundled = size.and_then(|size| group.bundled(size as u32));
            let lift =
                |group| Lift::any(Symmetry::free(GroupSpec::Metacyclic(group), order), degree);
            lifts.extend([group].into_iter().chain(bundled).map(lift));
        }
    }
    lifts
}

/// Of those that [`metacyclic`] lists.
pub fn ranked(settings: &Settings, mut lifts: Vec<Lift>) -> Vec<Lift> {
    let problem = settings.problem;
    // Elements that commute close short cycles, and central ones commute with everything.
    lifts.sort_by_cached_key(|Lift { symmetry, .. }| match *symmetry.group {
        GroupSpec::Metacyclic(group) if settings.largest.is_some() => {
            (group.classes() * symmetry.orbits(), Reverse(group.s))
        }
        GroupSpec::Metacyclic(group) => {
            let distance = symmetry.order().abs_diff(problem.order());
            (group.centre() as usize * (4 + distance), Reverse(group.s))
        }
        GroupSpec::Product(_) => (0, Reverse(0)),
    });
    match settings.largest {
        Some(_) => by_turns(lifts, WINDOW_GROUPS),
        None => by_turns(sifted(problem, by_turns(lifts, usize::MAX)), usize::MAX),
    }
}

/// The first of each class, then the second of each, and so on to the `most`.
fn by_turns(mut lifts: Vec<Lift>, most: usize) -> Vec<Lift> {
    lifts.sort_by_cached_key(class);
    let classes = lifts.chunk_by(|left, right| class(left) == class(right));
    let mut places = Vec::from_iter(classes.flat_map(|class| class.iter().take(most).enumerate()));
    places.sort_by_key(|&(place, _)| place);
    places.into_iter().map(|(_, lift)| lift.clone()).collect()
}

/// Drops the groups whose relations close short cycles whatever the voltages, which shows in the balls of a few
/// random lifts. That takes microseconds, where one search of a large lift takes milliseconds.
fn sifted(problem: Problem, mut lifts: Vec<Lift>) -> Vec<Lift> {
    let most_nodes = PROBED_NODES.min(problem.order() as u64 / 8);
    let balls = problem.ideal_layers().into_iter().scan(1, |ball, layer| {
        *ball += layer;
        Some(*ball)
    });
    let radius = balls.take_while(|&ball| ball <= most_nodes).count();
    if problem.order() < LEAST_PROBED_ORDER || radius < LEAST_PROBED_RADIUS {
        return lifts;
    }
    let mut rng = generator(0, 0);
    let largest_ball = |lift: &Lift| {
        let draw = |_| VoltageGraph::new(lift.clone(), &mut rng).ball(radius);
        (0..PROBES).map(draw).max().unwrap_or(0)
    };
    let balls = Vec::from_iter(lifts.iter().take(PROBED_GROUPS).map(largest_ball));
    let least = LEAST_BALL * balls.iter().copied().max().unwrap_or(0) as f64;
    let mut balls = balls.into_iter();
    lifts.retain(|_| balls.next().is_none_or(|ball| ball as f64 >= least));
    lifts
}

#[cfg(test)]
mod tests {
    use fewhops_core::score::measure::{Measure, Sources};
    use fewhops_core::support::halt::Halt;

    use super::*;

    #[test]
    fn the_groups_that_are_sifted_out_are_those_far_behind_a_random_graph() {
        let problem = Problem::new(20_000, 3).unwrap();
        let all = by_turns(
            metacyclic(&Settings::new(problem), problem.order()),
            usize::MAX,
        );
        let kept = sifted(problem, all.clone());
        let is_kept = |lift: &Lift| kept.contains(lift);
        let mean_aspl = |lifts: Vec<Lift>| {
            let aspl = |lift: &Lift| {
                let lift = VoltageGraph::new(lift.clone(), &mut generator(1, 1));
                let measure = Measure::of(&lift.expand(), Sources::Sample(1), &Halt::default());
                measure.unwrap().hops().aspl.min(100.0)
            };
            lifts.iter().take(20).map(aspl).sum::<f64>() / 20.0
        };
        let (good, bad): (Vec<Lift>, Vec<Lift>) = all.into_iter().partition(is_kept);
        assert!(bad.len() >= 20 && mean_aspl(bad) > 1.2 * mean_aspl(good));
    }
}
