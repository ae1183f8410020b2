//! Who goes on after a round of trials.

use std::collections::BTreeSet;

use fewhops_core::score::hops::Hops;
use serde::{Deserialize, Serialize};

use crate::family::Candidate;
use crate::landscape::Merit;
use crate::landscape::state::State;

/// One contender in this many goes on to the next round.
pub const HALVING: usize = 3;

/// A candidate within a bracket.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Contender {
    /// Its index in the family's list.
    pub candidate: usize,
    pub class: u32,
    /// From its first trial on, its best so far.
    pub state: State,
    pub result: Merit,
    /// What its landscape said, where the result is a score.
    pub prediction: Merit,
    /// The trials in a row that did not improve that.
    pub idle_trials: u32,
    /// The prediction that earlier brackets kept arriving at. A trial that has not passed it is only on its way there.
    rut: Option<Merit>,
}

impl Contender {
    pub fn new(index: usize, candidate: &Candidate, rut: Option<Merit>) -> Self {
        Self {
            candidate: index,
            class: candidate.class,
            state: candidate.state.clone(),
            result: Merit::WORST,
            prediction: Merit::WORST,
            idle_trials: 0,
            rut,
        }
    }

    /// A small group is soon searched through. Once as good a graph is in hand, more time on it is wasted.
    fn is_spent(&self, best: Option<Hops>) -> bool {
        let is_stuck = self.idle_trials >= 2 || self.rut.is_some_and(|rut| rut <= self.prediction);
        is_stuck && best.is_some_and(|best| best <= self.result.hops)
    }

    /// A low ASPL often comes before the lower diameter that goes with it.
    fn by_aspl(&self, other: &Self) -> std::cmp::Ordering {
        let (own, other) = (self.result, other.result);
        own.shortfall
            .cmp(&other.shortfall)
            .then(own.hops.aspl.total_cmp(&other.hops.aspl))
    }
}

/// The `keep` best by rank or by ASPL, and among them the best of each class while there is room for all of those.
pub fn survivors(
    mut contenders: Vec<Contender>,
    keep: usize,
    best: Option<Hops>,
) -> Vec<Contender> {
    contenders.sort_by(|left, right| left.result.total_cmp(&right.result));
    let mut placed: Vec<(usize, Contender)> = contenders.into_iter().enumerate().collect();
    placed.sort_by(|left, right| left.1.by_aspl(&right.1));
    for (by_aspl, (place, _)) in placed.iter_mut().enumerate() {
        *place = by_aspl.min(*place);
    }
    placed.sort_by_key(|(place, contender)| (contender.is_spent(best), *place));

    let mut classes = BTreeSet::new();
    let leads = |(_, contender): (usize, Contender)| {
        let leads = !contender.is_spent(best) && classes.insert(contender.class);
        (leads, contender)
    };
    let mut ranked: Vec<(bool, Contender)> = placed.into_iter().map(leads).collect();
    if classes.len() <= keep {
        ranked.sort_by_key(|(leads, _)| !leads);
    }
    ranked
        .into_iter()
        .take(keep)
        .map(|(_, contender)| contender)
        .collect()
}

/// The best of those that hold or beat the best graph so far; failing that, the nearest or the one of lowest ASPL.
pub fn winner(contenders: Vec<Contender>, best: Option<Hops>) -> Contender {
    let key = |contender: &Contender| {
        let hops = contender.result.hops;
        let leads = best.is_none_or(|best| hops <= best);
        (
            contender.is_spent(best),
            if leads { hops.diameter } else { u32::MAX },
        )
    };
    let order =
        |left: &Contender, right: &Contender| key(left).cmp(&key(right)).then(left.by_aspl(right));
    contenders
        .into_iter()
        .min_by(order)
        .expect("a round has contenders")
}

#[cfg(test)]
mod tests {
    use super::*;

    /// From (class, shortfall, diameter, ASPL, idle trials).
    fn lineup(rows: &[(u32, u64, u32, f64, u32)]) -> Vec<Contender> {
        let contender = |&(class, shortfall, diameter, aspl, idle_trials): &_| Contender {
            candidate: 0,
            class,
            state: State::new("", ()),
            result: Merit {
                shortfall,
                hops: Hops { diameter, aspl },
            },
            prediction: Merit::WORST,
            idle_trials,
            rut: None,
        };
        rows.iter().map(contender).collect()
    }

    fn aspls(contenders: &[Contender]) -> Vec<f64> {
        contenders
            .iter()
            .map(|contender| contender.result.hops.aspl)
            .collect()
    }

    #[test]
    fn the_best_by_diameter_by_aspl_and_of_each_class_survive_but_not_the_spent() {
        let contenders = lineup(&[
            (0, 0, 6, 4.80, 2),
            (0, 0, 6, 4.85, 0),
            (0, 0, 7, 4.78, 0),
            (0, 0, 7, 4.83, 0),
            (1, 0, 8, 4.99, 0),
        ]);
        let best = Some(Hops {
            diameter: 6,
            aspl: 4.80,
        });
        assert_eq!(
            aspls(&survivors(contenders.clone(), 3, best)),
            [4.78, 4.99, 4.85]
        );
        assert_eq!(
            aspls(&[winner(contenders.clone(), best), winner(contenders, None)]),
            [4.78, 4.80]
        );
    }

    #[test]
    fn in_a_hunt_the_nearest_survive_whatever_their_aspl() {
        let contenders = lineup(&[(0, 30, 5, 3.49, 0), (0, 2, 5, 3.53, 0), (0, 8, 5, 3.51, 0)]);
        assert_eq!(aspls(&survivors(contenders, 2, None)), [3.53, 3.51]);
    }
}
