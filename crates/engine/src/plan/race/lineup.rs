//! Who enters a bracket: candidates that did well before, and others that have been tried least.

use std::collections::BTreeMap;

use rand::RngExt;

use super::ledger::Ledger;
use super::ranking::{Contender, HALVING};
use crate::family::Candidate;

use crate::landscape::random::Generator;

/// A lineup has at most [`HALVING`] to this power contenders.
const MOST_ROUNDS: u32 = 8;

/// How a bracket trades the number of its contenders against the length of their first trials.
#[derive(Debug, Clone, Copy)]
pub struct Shape {
    /// Below the most that the work allows.
    fewer_rounds: u32,
    /// The share of contenders that did well before.
    revisits: f64,
}

impl Shape {
    const WIDE: Self = Self {
        fewer_rounds: 0,
        revisits: 0.35,
    };
    pub const MIDDLE: Self = Self {
        fewer_rounds: 2,
        revisits: 0.7,
    };
    const DEEP: Self = Self {
        fewer_rounds: 4,
        revisits: 0.7,
    };
    pub const CYCLE: [Self; 3] = [Self::WIDE, Self::MIDDLE, Self::DEEP];
}

pub struct Lineup {
    pub contenders: Vec<Contender>,
    pub rounds: u32,
    /// Whether it is one of many short tries.
    pub is_varied: bool,
}

/// In rounds. Where one long cooling does best, it is longer.
pub fn final_length(is_varied: bool) -> f64 {
    if is_varied { 1.0 } else { 2.0 }
}

/// Without a shape, each candidate enters once if its trial can be long enough to tell something.
pub fn draw(
    candidates: &[Candidate],
    ledger: &Ledger,
    shape: Option<Shape>,
    work: f64,
    chains: usize,
    rng: &mut Generator,
) -> Lineup {
    let final_length = final_length(shape.is_some());
    let size = |rounds: u32| HALVING.pow(rounds);
    let eligible = |rounds: u32| -> Vec<usize> {
        let trial =
            work / (f64::from(rounds) + final_length) / size(rounds).div_ceil(chains) as f64;
        (0..candidates.len())
            .filter(|&index| candidates[index].least_work as f64 <= trial)
            .collect()
    };
    let best = ledger
        .best_first(&Vec::from_iter(0..candidates.len()))
        .first()
        .copied();
    // Trials that are too short for the best candidate so far would only compare classes that trail.
    let leader = best.filter(|_| shape.is_some());
    let is_filled = |&rounds: &u32| {
        let wanted = if shape.is_some() {
            size(rounds).min(candidates.len())
        } else {
            size(rounds)
        };
        let eligible = eligible(rounds);
        HALVING * eligible.len() > wanted && leader.is_none_or(|leader| eligible.contains(&leader))
    };
    let most_rounds = (1..=MOST_ROUNDS).rev().find(is_filled).unwrap_or(0);
    let (rounds, mut chosen) = match shape {
        _ if most_rounds == 0 => (0, vec![best.unwrap_or(0)]),
        None => (
            most_rounds,
            eligible(most_rounds)
                .into_iter()
                .take(size(most_rounds))
                .collect(),
        ),
        Some(shape) => {
            let rounds = most_rounds
                .saturating_sub(shape.fewer_rounds)
                .max(most_rounds.min(2));
            let size = size(rounds).next_multiple_of(chains);
            (
                rounds,
                mix(candidates, &eligible(rounds), ledger, shape, size, rng),
            )
        }
    };
    if shape.is_some() {
        // Chains wait for each other, and the work of like candidates is misjudged alike.
        chosen.sort_by_key(|&index| candidates[index].least_work);
    }
    let contenders = chosen
        .into_iter()
        .map(|index| Contender::new(index, &candidates[index], ledger.rut(index)))
        .collect();
    Lineup {
        contenders,
        rounds,
        is_varied: shape.is_some(),
    }
}

/// A candidate may enter several times, each time from a new start.
fn mix(
    candidates: &[Candidate],
    eligible: &[usize],
    ledger: &Ledger,
    shape: Shape,
    size: usize,
    rng: &mut Generator,
) -> Vec<usize> {
    let known = ledger.best_first(eligible);
    let revisits = if known.is_empty() {
        0
    } else {
        (shape.revisits * size as f64) as usize
    };
    let mut chosen: Vec<usize> = (0..revisits)
        .map(|_| known[place(known.len(), rng)])
        .collect();

    let mut classes = classes(candidates, eligible, &known, ledger);
    for turn in 0..size - revisits {
        // Every other turn goes round, so that a class that starts slowly is not forgotten.
        let class = if turn % 2 == 0 {
            turn / 2 % classes.len()
        } else {
            place(classes.len(), rng)
        };
        let (members, drawn) = &mut classes[class];
        chosen.push(members[*drawn % members.len()]);
        *drawn += 1;
    }
    chosen
}

/// The members of each class, the least tried first, and a count from 0. The class that did best comes first.
fn classes(
    candidates: &[Candidate],
    eligible: &[usize],
    known: &[usize],
    ledger: &Ledger,
) -> Vec<(Vec<usize>, usize)> {
    let mut by_class: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
    for &index in eligible {
        by_class
            .entry(candidates[index].class)
            .or_default()
            .push(index);
    }
    let mut classes = Vec::new();
    for &index in known.iter().chain(eligible) {
        if let Some(mut members) = by_class.remove(&candidates[index].class) {
            members.sort_by_key(|&member| ledger.trials(member));
            classes.push((members, 0));
        }
    }
    classes
}

/// One of `count` places, the kth with odds of about 1/k.
fn place(count: usize, rng: &mut Generator) -> usize {
    let drawn = (count as f64 + 1.0).powf(rng.random()) as usize;
    drawn.clamp(1, count) - 1
}

#[cfg(test)]
mod tests {
    use fewhops_core::score::hops::Hops;

    use super::*;
    use crate::landscape::Merit;
    use crate::landscape::random::generator;
    use crate::landscape::state::State;

    #[test]
    fn brackets_get_round_to_every_candidate_and_revisit_the_best_most() {
        let candidate = |index: u32| Candidate {
            class: index % 3,
            state: State::new("", ()),
            least_work: 100,
        };
        let candidates: Vec<Candidate> = (0..300).map(candidate).collect();
        let (mut ledger, mut rng) = (Ledger::default(), generator(1, 0));
        for shape in Shape::CYCLE.into_iter().cycle().take(30) {
            for contender in draw(&candidates, &ledger, Some(shape), 3e4, 2, &mut rng).contenders {
                let aspl = 3.0 + contender.candidate.abs_diff(40) as f64;
                let hops = Hops { diameter: 5, aspl };
                let merit = Merit { shortfall: 0, hops };
                ledger.remember(contender.candidate, merit, merit, false);
            }
        }
        assert!((0..300).all(|index| ledger.trials(index) > 0));
        assert_eq!((0..300).max_by_key(|&index| ledger.trials(index)), Some(40));
    }
}
