//! Which diameters are worth a hunt, and what share of the budget each arm deserves.

use fewhops_core::Problem;
use fewhops_core::score::hops::Hops;
use fewhops_core::score::waste::far_nodes;

use super::arm::Arm;
use crate::family;
use crate::objective::scored::{Scored, lag};
use crate::plan::stage::Context;

/// A diameter is worth a hunt while a random graph has at most this many nodes too far from each node. The orders
/// of the degree/diameter table that a search has reached have up to about 110.
const PLAUSIBLE_FAR_NODES: f64 = 160.0;
/// With fewer than this, a low ASPL brings the diameter with it.
const EASY_FAR_NODES: f64 = 1.0;
/// With fewer than this, an arm that misses the diameter by one should soon have a graph that can be repaired.
const REPAIRABLE_FAR_NODES: f64 = 5.0;
/// A hunt's share by how near it has come: at most so many pairs too far apart, and the share for that.
const HUNT_SHARES: [(u64, f64); 4] = [
    (4, 1.0),
    (10, 1.0 / 2.0),
    (24, 1.0 / 6.0),
    (u64::MAX, OUT_OF_REACH),
];
/// A trailing arm's share by its gap: at most so many times the leader's, and the share for that.
const TRAILING_SHARES: [(f64, f64); 3] = [(1.02, 1.0 / 3.0), (1.1, 1.0 / 8.0), (1.5, 1.0 / 16.0)];
/// A promise counts for a little more than a result at first. After so many brackets it counts for less and less,
/// since a polish may never keep it.
const MOST_TRUST: f64 = 1.1;
const TRUSTED_BRACKETS: f64 = 4.0;
/// An arm whose best candidate is in a rut keeps this much of its share.
const STUCK: f64 = 1.0 / 3.0;
/// A few short brackets say little of a family with many candidates. Up to so many times the leader's gap, its share
/// falls only with their number.
const IN_DOUBT: f64 = 3.0;
/// Nobody is left out for good, since a run of days can afford to be wrong about a family.
const OUT_OF_REACH: f64 = 1.0 / 40.0;

/// The diameter below the best graph's, if that is plausible, and its own, if that is hard to keep.
pub fn aims(context: &Context) -> Vec<u32> {
    if let Some(target) = context.target_diameter {
        return vec![target];
    }
    let problem = context.settings.problem;
    let best = context
        .best
        .map(Scored::as_prediction)
        .filter(|best| best.is_connected());
    let is_worth_it = |&aim: &u32| {
        aim >= problem.diameter_bound()
            && (EASY_FAR_NODES..=PLAUSIBLE_FAR_NODES).contains(&far_nodes(problem, aim))
    };
    let near_best = best
        .into_iter()
        .flat_map(|best| [best.diameter - 1, best.diameter]);
    near_best.filter(is_worth_it).collect()
}

/// By arm; the largest is about 1.
pub fn of(arms: &[Arm], context: &Context) -> Vec<f64> {
    let aims = aims(context);
    let is_live = |arm: &&Arm| arm.aim.is_none_or(|aim| aims.contains(&aim));
    let hunts_alone = context.target_diameter.is_some() && arms.iter().any(|arm| arm.aim.is_some());
    let is_held = |aim: u32| {
        context
            .best
            .is_some_and(|best| best.as_prediction().diameter <= aim)
    };
    let earned =
        |arm: &Arm| by_standing(arm, arms.iter().filter(is_live), context.settings.problem);
    let share = |arm: &Arm| match arm.aim {
        _ if !is_live(&arm) => 0.0,
        Some(_) if hunts_alone => among_hunts(arm, arms.iter().filter(is_live)),
        None if hunts_alone && family::named(&arm.family).can_hunt() => 0.0,
        None if hunts_alone => OUT_OF_REACH,
        // Reaching the diameter that another arm holds is worth nothing without the ASPL.
        Some(aim) if arm.standing.shortfall > 0 && is_held(aim) => {
            by_shortfall(arm).min(earned(arm))
        }
        Some(_) if arm.standing.shortfall > 0 => by_shortfall(arm),
        _ => earned(arm),
    };
    arms.iter().map(share).collect()
}

fn among_hunts<'a>(arm: &Arm, arms: impl Iterator<Item = &'a Arm>) -> f64 {
    let hunts = arms.filter(|other| other.aim.is_some());
    let nearest = hunts
        .map(|other| other.standing.shortfall)
        .min()
        .unwrap_or(0);
    ((nearest as f64 + 2.0) / (arm.standing.shortfall as f64 + 2.0))
        .powi(2)
        .max(TRAILING_SHARES[1].1)
}

fn by_shortfall(arm: &Arm) -> f64 {
    let row = HUNT_SHARES
        .iter()
        .find(|(most, _)| arm.standing.shortfall <= *most);
    row.map_or(OUT_OF_REACH, |&(_, share)| share)
}

fn by_standing<'a>(arm: &Arm, arms: impl Iterator<Item = &'a Arm>, problem: Problem) -> f64 {
    let own = arm.standing.hops;
    let standings = arms.map(|other| other.standing.hops);
    let leader = standings
        .min_by(|left, right| left.total_cmp(right))
        .unwrap_or(own);
    let hope = Hops {
        diameter: leader.diameter,
        ..own
    };
    let is_within_reach = own.diameter.checked_sub(1) == Some(leader.diameter)
        && far_nodes(problem, leader.diameter) <= REPAIRABLE_FAR_NODES;
    let promise = if is_within_reach && hope < arm.promise {
        hope
    } else {
        arm.promise
    };
    let trust = match promise < own {
        true => (TRUSTED_BRACKETS / f64::from(arm.brackets)).min(MOST_TRUST),
        false => 0.0,
    };
    let earned = beside(own, leader, problem).max(trust * beside(promise, leader, problem));
    if arm.ledger.is_stuck() {
        (STUCK * earned).max(OUT_OF_REACH)
    } else if arm.aim.is_none() && arm.has_many_candidates && lag(own, leader, problem) <= IN_DOUBT
    {
        earned.max(1.0 / f64::from(arm.brackets + 1))
    } else {
        earned
    }
}

fn beside(own: Hops, leader: Hops, problem: Problem) -> f64 {
    if own <= leader {
        return 1.0;
    }
    let row = TRAILING_SHARES
        .iter()
        .find(|(most, _)| lag(own, leader, problem) <= *most);
    let share = row.map_or(OUT_OF_REACH, |&(_, share)| share);
    if own.diameter > leader.diameter {
        (share / 3.0).max(OUT_OF_REACH)
    } else {
        share
    }
}
