//! Who goes on after a round of heats.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::landscape::Entry;
use crate::quality::Quality;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Entrant {
    pub class: u32,
    /// From its first heat on, it starts at its best spot so far.
    pub entry: Entry,
    pub result: Quality,
    /// The heats in a row that did not improve it.
    pub idle_heats: u32,
}

impl Entrant {
    /// A small group is soon searched through. Once as good a graph is in hand, more time on it is wasted.
    fn is_spent(&self, best: Option<Quality>) -> bool {
        self.idle_heats >= 2 && best.is_some_and(|best| best <= self.result)
    }
}

/// The `keep` best, and among them the best of each class while there is room for all of those.
///
/// A low ASPL often comes before the lower diameter that goes with it, so a good place by either counts.
pub fn survivors(mut entrants: Vec<Entrant>, keep: usize, best: Option<Quality>) -> Vec<Entrant> {
    entrants.sort_by(|left, right| left.result.total_cmp(&right.result));
    let mut placed: Vec<(usize, Entrant)> = entrants.into_iter().enumerate().collect();
    placed.sort_by(|left, right| left.1.result.aspl.total_cmp(&right.1.result.aspl));
    placed
        .iter_mut()
        .enumerate()
        .for_each(|(by_aspl, (place, _))| *place = by_aspl.min(*place));
    placed.sort_by_key(|(place, entrant)| (entrant.is_spent(best), *place));

    let mut classes = BTreeSet::new();
    let leads =
        |(_, entrant): &(usize, Entrant)| !entrant.is_spent(best) && classes.insert(entrant.class);
    let leaders: Vec<bool> = placed.iter().map(leads).collect();
    let mut ranked: Vec<_> = leaders.into_iter().zip(placed).collect();
    ranked.sort_by_key(|(leads, _)| !leads && classes.len() <= keep);
    ranked
        .into_iter()
        .take(keep)
        .map(|(_, (_, entrant))| entrant)
        .collect()
}

/// The best of those that hold or beat the best graph so far; failing that, the one of lowest ASPL.
pub fn winner(entrants: Vec<Entrant>, best: Option<Quality>) -> Entrant {
    let key = |entrant: &Entrant| {
        let leads = best.is_none_or(|best| entrant.result <= best);
        (
            entrant.is_spent(best),
            if leads {
                entrant.result.diameter
            } else {
                u32::MAX
            },
        )
    };
    let order = |left: &Entrant, right: &Entrant| {
        key(left)
            .cmp(&key(right))
            .then(left.result.aspl.total_cmp(&right.result.aspl))
    };
    entrants
        .into_iter()
        .min_by(order)
        .expect("a round has entrants")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::landscape::{Origin, Rules};

    /// From (class, diameter, ASPL, idle heats).
    fn field(rows: &[(u32, u32, f64, u32)]) -> Vec<Entrant> {
        let entry = Entry {
            rules: Rules::Lift { pull: 0.0 },
            origin: Origin::RandomGraph,
        };
        let entrant = |&(class, diameter, aspl, idle_heats): &_| Entrant {
            class,
            entry: entry.clone(),
            result: Quality { diameter, aspl },
            idle_heats,
        };
        rows.iter().map(entrant).collect()
    }

    #[test]
    fn the_best_by_diameter_by_aspl_and_of_each_class_survive_but_not_the_spent() {
        let entrants = field(&[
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
        let kept: Vec<f64> = survivors(entrants.clone(), 3, best)
            .iter()
            .map(|entrant| entrant.result.aspl)
            .collect();
        assert_eq!(kept, [4.78, 4.99, 4.85]);
        assert_eq!(
            (
                winner(entrants.clone(), best).result.aspl,
                winner(entrants, None).result.aspl
            ),
            (4.78, 4.80)
        );
    }
}
