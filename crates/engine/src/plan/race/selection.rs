//! Who goes on after a round of trials.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::ledger::Ledger;
use crate::config::tuning::TUNING;
use crate::landscape::state::State;
use crate::objective::{Merit, Rank};

/// A candidate within a bracket.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Contender {
    /// Its index in the family's list.
    pub candidate: usize,
    class: u32,
    /// From its first trial on, its best so far.
    pub state: State,
    pub prediction: Merit,
    /// If the graph of its latest trial was scored.
    pub score: Option<Rank>,
}

impl Contender {
    pub fn new(candidate: usize, class: u32, state: State) -> Self {
        Self {
            candidate,
            class,
            state,
            prediction: Merit::WORST,
            score: None,
        }
    }
}

/// The `keep` best, and among them the best of each class while there is room for all of those.
///
/// The diameter counts only for a contender that holds or beats the `best` graph. For the others it is luck.
pub fn survivors(
    mut contenders: Vec<Contender>,
    keep: usize,
    ledger: &Ledger,
    best: Rank,
) -> Vec<Contender> {
    let key = |Merit { shortfall, rank }| match rank <= best {
        true => (shortfall, false, rank),
        false => (shortfall, true, rank.apart_from_diameter()),
    };
    contenders.sort_by_key(|contender| key(contender.prediction));
    // Scores are never compared with predictions: the contenders that have one trade places among themselves.
    let mut scored = Vec::from_iter(contenders.iter().filter_map(|contender| {
        let merit = Merit {
            rank: contender.score?,
            ..contender.prediction
        };
        Some((key(merit), contender.clone()))
    }));
    scored.sort_by_key(|&(key, _)| key);
    let places = contenders.iter_mut().filter(|own| own.score.is_some());
    places
        .zip(scored)
        .for_each(|(place, (_, contender))| *place = contender);

    let (mut ranked, stagnant): (Vec<_>, Vec<_>) =
        (contenders.into_iter()).partition(|contender| !ledger.is_stagnant(contender.candidate));
    let mut classes = BTreeSet::from_iter(ranked.iter().map(|contender| contender.class));
    if classes.len() <= keep && TUNING.class_places > 0.0 {
        let (firsts, others) =
            (ranked.into_iter()).partition(|contender| classes.remove(&contender.class));
        ranked = Vec::from_iter([firsts, others].into_iter().flat_map(Vec::into_iter));
    }
    ranked.into_iter().chain(stagnant).take(keep).collect()
}
