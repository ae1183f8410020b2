//! Which groups and orders are worth lifting to, the most promising first.

use std::cmp::Reverse;

use fewhops_core::Problem;
use fewhops_core::algebra::catalogue::GroupSpec;
use fewhops_core::algebra::metacyclic::Metacyclic;
use fewhops_core::construct::lift::{Lift, Rotations, Rows, Symmetry, VoltageGraph};

use crate::Search;
use crate::family::interface::Candidate;
use crate::landscape::random::generator;
use crate::landscape::state::State;

/// Past this many orbits a lift is hardly quicker to score than a plain graph.
const MOST_ORBITS: usize = 128;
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

pub fn named_group(search: &Search) -> Option<Metacyclic> {
    match *search.group.as_deref()? {
        [s] => Metacyclic::new(s, 1, 1),
        [s, t, r] => Metacyclic::new(s, t, r),
        _ => None,
    }
}

fn can_be_lifted(problem: Problem, order: usize) -> bool {
    (order * problem.degree()).is_multiple_of(2) && Problem::new(order, problem.degree()).is_ok()
}

/// The order next to the problem's, within a tenth, that the group can lift to.
pub fn nearest_order(problem: Problem, group: Metacyclic) -> Option<usize> {
    let (order, below) = (problem.order(), problem.order() / group.order());
    let multiples = (below.saturating_sub(1)..=below + 2).map(|orbits| orbits * group.order());
    multiples
        .filter(|&other| can_be_lifted(problem, other) && other.abs_diff(order) <= order / 10)
        .min_by_key(|other| other.abs_diff(order))
}

/// By the number of orbits, and by whether the edges come in bundles or some orbits are short.
fn class(orbits: usize, has_wide_darts: bool) -> u32 {
    orbits.ilog2() + 32 * u32::from(has_wide_darts)
}

/// With about the work of one search, and of building the lift.
pub fn candidate(family: &str, lift: Lift, search_work: u64, building: u64) -> Candidate {
    let (symmetry, orbits) = (&lift.symmetry, lift.symmetry.orbits());
    let is_bundled = matches!(*symmetry.group, GroupSpec::Metacyclic(group) if group.k > 1);
    Candidate {
        class: class(orbits, is_bundled || !symmetry.stabilisers.is_empty()),
        least_work: building + search_work * (20 + 2 * (orbits * lift.degree.min(32)) as u64),
        state: State::new(family, lift),
    }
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

/// A metacyclic group at one order.
#[derive(Clone, Copy)]
pub struct Choice {
    pub order: usize,
    pub group: Metacyclic,
}

impl Choice {
    fn class(self) -> u32 {
        class(self.order / self.group.order(), self.group.k > 1)
    }

    pub fn rows(self, problem: Problem) -> Rows {
        Rows {
            length: self.group.s,
            count: self.order / self.group.s as usize,
            orbits: self.order / self.group.order(),
            degree: problem.degree(),
        }
    }

    fn lift(self, problem: Problem) -> Lift {
        let symmetry = Symmetry::free(GroupSpec::Metacyclic(self.group), self.order);
        Lift::any(symmetry, problem.degree())
    }

    pub fn candidate(self, family: &str, problem: Problem) -> Candidate {
        let layers = u64::from(problem.diameter_bound().min(40));
        let search_work = 300 + Rotations::cost(self.rows(problem)).0 * layers;
        candidate(family, self.lift(problem), search_work, 0)
    }
}

fn choices(problem: Problem, order: usize) -> Vec<Choice> {
    if !can_be_lifted(problem, order) {
        return Vec::new();
    }
    let mut choices = Vec::new();
    for group in Metacyclic::dividing(order) {
        let rows = Choice { order, group }.rows(problem);
        let fits = rows.orbits <= MOST_ORBITS && Rotations::cost(rows).1 <= LIFT_BYTES;
        if fits && grows_fast(problem, order, group) {
            let size = bundle_size(problem).filter(|_| rows.orbits <= 2);
            let bundled = size.and_then(|size| group.bundled(size as u32));
            choices.extend(
                [group]
                    .into_iter()
                    .chain(bundled)
                    .map(|group| Choice { order, group }),
            );
        }
    }
    choices
}

pub fn has_candidates(problem: Problem, mut orders: impl Iterator<Item = usize>) -> bool {
    orders.any(|order| !choices(problem, order).is_empty())
}

pub fn ranked(problem: Problem, orders: impl Iterator<Item = usize>) -> Vec<Choice> {
    let mut ranked: Vec<Choice> = orders.flat_map(|order| choices(problem, order)).collect();
    ranked.sort_by_cached_key(|&Choice { order, group }| {
        // Central elements commute with everything, and so close short cycles.
        let doubt = group.centre() as usize * (4 + order.abs_diff(problem.order()));
        (doubt, Reverse(group.s))
    });
    by_turns(sifted(problem, by_turns(ranked)))
}

/// The first of each class, then the second of each, and so on.
fn by_turns(mut choices: Vec<Choice>) -> Vec<Choice> {
    choices.sort_by_cached_key(|choice| choice.class());
    let classes = choices.chunk_by(|left, right| left.class() == right.class());
    let mut places: Vec<_> = classes
        .flat_map(|class| class.iter().copied().enumerate())
        .collect();
    places.sort_by_key(|&(place, _)| place);
    places.into_iter().map(|(_, choice)| choice).collect()
}

/// Drops the groups whose relations close short cycles whatever the voltages, which shows in the balls of a few
/// random lifts. That takes microseconds, where one search of a large lift takes milliseconds.
fn sifted(problem: Problem, mut choices: Vec<Choice>) -> Vec<Choice> {
    let most_nodes = PROBED_NODES.min(problem.order() as u64 / 8);
    let balls = problem.ideal_layers().into_iter().scan(1, |ball, layer| {
        *ball += layer;
        Some(*ball)
    });
    let radius = balls.take_while(|&ball| ball <= most_nodes).count();
    if problem.order() < LEAST_PROBED_ORDER || radius < LEAST_PROBED_RADIUS {
        return choices;
    }
    let mut rng = generator(0, 0);
    let largest_ball = |choice: &Choice| {
        let draw = |_| VoltageGraph::new(choice.lift(problem), &mut rng).ball(radius);
        (0..PROBES).map(draw).max().unwrap_or(0)
    };
    let balls = Vec::from_iter(choices.iter().take(PROBED_GROUPS).map(largest_ball));
    let least = LEAST_BALL * balls.iter().copied().max().unwrap_or(0) as f64;
    let mut balls = balls.into_iter();
    choices.retain(|_| balls.next().is_none_or(|ball| ball as f64 >= least));
    choices
}

#[cfg(test)]
mod tests {
    use fewhops_core::score::measure::{Measure, Sources};
    use fewhops_core::support::halt::Halt;

    use super::*;

    #[test]
    fn the_groups_that_are_sifted_out_are_those_far_behind_a_random_graph() {
        let problem = Problem::new(20_000, 3).unwrap();
        let all = by_turns(choices(problem, problem.order()));
        let kept = sifted(problem, all.clone());
        let is_kept = |choice: &Choice| kept.iter().any(|kept| kept.group == choice.group);
        let mean_aspl = |choices: Vec<Choice>| {
            let aspl = |choice: &Choice| {
                let lift = VoltageGraph::new(choice.lift(problem), &mut generator(1, 1));
                let measure = Measure::of(&lift.expand(), Sources::Sample(1), &Halt::default());
                measure.unwrap().hops().aspl.min(100.0)
            };
            choices.iter().take(20).map(aspl).sum::<f64>() / 20.0
        };
        let (good, bad): (Vec<Choice>, Vec<Choice>) = all.into_iter().partition(is_kept);
        assert!(bad.len() >= 20 && mean_aspl(bad) > 1.2 * mean_aspl(good));
    }
}
