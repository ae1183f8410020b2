//! Who enters a bracket: candidates that did well before, and others that have been tried least.

use std::collections::BTreeMap;

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::ledger::Ledger;
use super::selection::Contender;
use crate::Mode;
use crate::config::tuning::TUNING;
use crate::family::Candidate;
use crate::landscape::random::Generator;
use crate::plan::stage::{Context, Purpose};

#[derive(Debug, Serialize, Deserialize)]
pub struct Lineup {
    pub contenders: Vec<Contender>,
    /// Of trials, before the final.
    pub rounds: u32,
    pub finalists: usize,
    /// Of the final.
    pub purpose: Purpose,
}

/// A bracket is as wide as one for two chains, this many times over.
pub fn pairs(chains: usize) -> usize {
    chains.div_ceil(2)
}

/// As many contenders as `work` per chain gives a telling trial.
///
/// With a `turn`, candidates may enter several times, and brackets go round as in Hyperband: many short trials, fewer
/// longer ones, and a few long ones. Without, each enters once.
pub fn draw(
    candidates: &[Candidate],
    ledger: &Ledger,
    turn: Option<u32>,
    work: f64,
    context: &Context,
    rng: &mut Generator,
) -> Lineup {
    let (chains, halving) = (context.chains, TUNING.halving as usize);
    let size = |rounds: u32| halving.pow(rounds) * turn.map_or(1, |_| pairs(chains));
    let fits = |index: usize, rounds: u32| {
        let trials = (rounds as usize + 1) * size(rounds).div_ceil(chains);
        candidates[index].least_work as f64 <= work / trials as f64
    };
    let eligible = |rounds: u32| (0..candidates.len()).filter(move |&index| fits(index, rounds));
    let known = ledger.best_first();
    let is_filled = |&rounds: &u32| {
        let wanted = size(rounds).min(turn.map_or(usize::MAX, |_| candidates.len()));
        // Trials that are too short for the best candidate so far would only compare classes that trail.
        let has_leader = known.first().is_none_or(|&leader| fits(leader, rounds));
        has_leader && halving * eligible(rounds).count() > wanted
    };
    let most_rounds = (1..=TUNING.most_rounds as u32).rev().find(is_filled);
    let (rounds, chosen) = match (most_rounds, turn) {
        (None, _) => {
            let untried = (0..candidates.len()).filter(|&index| ledger.trials(index) == 0);
            (0, known.iter().copied().chain(untried).collect())
        }
        (Some(rounds), None) => (rounds, eligible(rounds).take(size(rounds)).collect()),
        (Some(most), Some(turn)) => {
            let fewer = turn % 3 * TUNING.fewer_rounds as u32;
            let rounds = most.saturating_sub(fewer).max(most.min(2));
            let known = Vec::from_iter(known.iter().copied().filter(|&index| fits(index, rounds)));
            let classes = classes(candidates, eligible(rounds), &known, ledger);
            let mut chosen = mix(&known, &classes, size(rounds).next_multiple_of(chains), rng);
            // Chains wait for each other, and the work of like candidates is misjudged alike.
            chosen.sort_by_key(|&index| candidates[index].least_work);
            (rounds, chosen)
        }
    };
    // Chains that cooperate must share one landscape.
    let finalists = match context.settings.chains.mode {
        Mode::Independent => size(0),
        _ => 1,
    };
    let entering = chosen
        .into_iter()
        .take(if rounds == 0 { finalists } else { usize::MAX });
    let contender = |index: usize| {
        Contender::new(
            index,
            candidates[index].class,
            candidates[index].state.clone(),
        )
    };
    Lineup {
        contenders: entering.map(contender).collect(),
        rounds,
        finalists,
        purpose: Purpose::Final,
    }
}

/// New starts of the `known` candidates, the best most often, and then members of the classes in turn.
fn mix(known: &[usize], classes: &[Vec<usize>], size: usize, rng: &mut Generator) -> Vec<usize> {
    let revisits = (TUNING.revisits * size as f64) as usize * usize::from(!known.is_empty());
    let mut chosen = Vec::from_iter((0..revisits).map(|_| known[place(known.len(), rng)]));
    let mut members = Vec::from_iter(classes.iter().map(|class| class.iter().cycle()));
    for turn in 0..size - revisits {
        // Every other turn goes round, so that a class that starts slowly is not forgotten.
        let class = match turn % 2 {
            0 => turn / 2 % classes.len(),
            _ => place(classes.len(), rng),
        };
        chosen.extend(members[class].next());
    }
    chosen
}

/// The members of each class, the least tried first. The class that did best comes first.
fn classes(
    candidates: &[Candidate],
    eligible: impl Iterator<Item = usize> + Clone,
    known: &[usize],
    ledger: &Ledger,
) -> Vec<Vec<usize>> {
    let mut by_class: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
    for index in eligible.clone() {
        by_class
            .entry(candidates[index].class)
            .or_default()
            .push(index);
    }
    (by_class.values_mut()).for_each(|class| class.sort_by_key(|&index| ledger.trials(index)));
    let best_first = known.iter().copied().chain(eligible);
    Vec::from_iter(best_first.filter_map(|index| by_class.remove(&candidates[index].class)))
}

/// One of `count` places, the kth with odds of about 1/k.
fn place(count: usize, rng: &mut Generator) -> usize {
    let drawn = (count as f64 + 1.0).powf(rng.random()) as usize;
    drawn.clamp(1, count) - 1
}
