//! Who goes on after a round of trials.

use std::collections::BTreeSet;

use fewhops_core::quality::Quality;
use serde::{Deserialize, Serialize};

use crate::state::State;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Contender {
    pub class: u32,
    /// From its first trial on, it starts at its best state so far.
    pub state: State,
    pub result: Quality,
    /// The trials in a row that did not improve it.
    pub idle_trials: u32,
}

impl Contender {
    /// A small group is soon searched through. Once as good a graph is in hand, more time on it is wasted.
    fn is_spent(&self, best: Option<Quality>) -> bool {
        self.idle_trials >= 2 && best.is_some_and(|best| best <= self.result)
    }
}

/// The `keep` best, and among them the best of each class while there is room for all of those.
///
/// A low ASPL often comes before the lower diameter that goes with it, so a good place by either counts.
pub fn survivors(
    mut contenders: Vec<Contender>,
    keep: usize,
    best: Option<Quality>,
) -> Vec<Contender> {
    contenders.sort_by(|left, right| left.result.total_cmp(&right.result));
    let mut placed: Vec<(usize, Contender)> = contenders.into_iter().enumerate().collect();
    placed.sort_by(|left, right| left.1.result.aspl.total_cmp(&right.1.result.aspl));
    placed
        .iter_mut()
        .enumerate()
        .for_each(|(by_aspl, (place, _))| *place = by_aspl.min(*place));
    placed.sort_by_key(|(place, contender)| (contender.is_spent(best), *place));

    let mut classes = BTreeSet::new();
    let leads = |(_, contender): &(usize, Contender)| {
        !contender.is_spent(best) && classes.insert(contender.class)
    };
    let leaders: Vec<bool> = placed.iter().map(leads).collect();
    let mut ranked: Vec<_> = leaders.into_iter().zip(placed).collect();
    ranked.sort_by_key(|(leads, _)| !leads && classes.len() <= keep);
    ranked
        .into_iter()
        .take(keep)
        .map(|(_, (_, contender))| contender)
        .collect()
}

/// The best of those that hold or beat the best graph so far; failing that, the one of lowest ASPL.
pub fn winner(contenders: Vec<Contender>, best: Option<Quality>) -> Contender {
    let key = |contender: &Contender| {
        let leads = best.is_none_or(|best| contender.result <= best);
        (
            contender.is_spent(best),
            if leads {
                contender.result.diameter
            } else {
                u32::MAX
            },
        )
    };
    let order = |left: &Contender, right: &Contender| {
        key(left)
            .cmp(&key(right))
            .then(left.result.aspl.total_cmp(&right.result.aspl))
    };
    contenders
        .into_iter()
        .min_by(order)
        .expect("a round has contenders")
}

#[cfg(test)]
mod tests {
    use super::*;

    /// From (class, diameter, ASPL, idle trials).
    fn lineup(rows: &[(u32, u32, f64, u32)]) -> Vec<Contender> {
        let contender = |&(class, diameter, aspl, idle_trials): &_| Contender {
            class,
            state: State::new("", ()),
            result: Quality { diameter, aspl },
            idle_trials,
        };
        rows.iter().map(contender).collect()
    }

    #[test]
    fn the_best_by_diameter_by_aspl_and_of_each_class_survive_but_not_the_spent() {
        let contenders = lineup(&[
            (0, 6, 4.80, 2),
            (0, 6, 4.85, 0),
            (0, 7, 4.78, 0),
            (0, 7, 4.83, 0),
            (1, 8, 4.99, 0),
        ]);
        let best = Some(Quality {
            diameter: 6,
            aspl: 4.80,
        });
        let kept: Vec<f64> = survivors(contenders.clone(), 3, best)
            .iter()
            .map(|contender| contender.result.aspl)
            .collect();
        assert_eq!(kept, [4.78, 4.99, 4.85]);
        assert_eq!(
            (
                winner(contenders.clone(), best).result.aspl,
                winner(contenders, None).result.aspl
            ),
            (4.78, 4.80)
        );
    }
}
