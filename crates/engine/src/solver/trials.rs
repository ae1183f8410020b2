//! The log of a race's candidates, for the report.

use fewhops_core::score::hops::Hops;
use serde::{Deserialize, Serialize};

use crate::plan::stage::Outcome;
use crate::{Settings, Trial, family};

/// Enough to show a race, and few enough to save every minute.
const KEPT_PER_FAMILY: usize = 100;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Trials(Vec<Trial>);

impl Trials {
    pub fn add(&mut self, settings: &Settings, outcome: &Outcome) {
        let state = &outcome.best.state;
        let mut candidate = family::origin(settings, state).construction.to_string();
        if let Some(aim) = state.aim {
            candidate += &format!(", hunting diameter {aim}");
        }
        let known = self.0.iter().position(|trial| trial.candidate == candidate);
        let mut trial = known.map_or_else(Trial::default, |index| self.0.remove(index));
        let name = family::of(state).name();
        trial.family = name.to_owned();
        trial.candidate = candidate;
        trial.steps += outcome.steps;
        let reached = outcome.rank().hops();
        if reached < hops(&trial) {
            trial.diameter = Some(reached.diameter);
            trial.aspl = Some(reached.aspl);
        }
        let place = self.0.partition_point(|other| hops(other) <= hops(&trial));
        self.0.insert(place, trial);

        let mut of_family = 0;
        self.0.retain(|trial| {
            let is_own = trial.family == name;
            of_family += usize::from(is_own);
            !is_own || of_family <= KEPT_PER_FAMILY
        });
    }

    pub fn best_first(&self) -> Vec<Trial> {
        self.0.clone()
    }
}

fn hops(trial: &Trial) -> Hops {
    Hops::new(trial.diameter, trial.aspl)
}
