//! A race among families: brackets of growing length, most of them for the family that leads.
//!
//! Short brackets come first, so an easy problem ends at once whatever the budget. The last takes all that is left.

mod bracket;
mod ranking;

use bracket::{Allowance, Bracket};
use fewhops_core::quality::Quality;
use serde::{Deserialize, Serialize};

use crate::Settings;
use crate::family::{self, Candidate, Family};
use crate::scorer::{Cost, Scorer};
use crate::stage::{Context, Outcome, Stage};
use crate::state::State;

/// The work of a family's first bracket, unless its candidates need more.
const FIRST_WORK: f64 = 1e8;
/// Each bracket of a family is this much longer than its last.
const GROWTH: f64 = 4.0;
/// A trailing family gets a bracket once the leader's next one would be this much longer.
const HANDICAP: f64 = 4.0;

/// A family's place in the race.
#[derive(Debug, Serialize, Deserialize)]
struct Arm {
    family: String,
    /// Whether its graphs have symmetry.
    is_symmetric: bool,
    /// The work of its next bracket; `None` before the first.
    work: Option<f64>,
    standing: Quality,
    #[serde(skip)]
    candidates: Vec<Candidate>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Race {
    arms: Vec<Arm>,
    /// Whether a polish may use tables.
    has_tables: bool,
    /// With the index of its arm.
    bracket: Option<(usize, Box<Bracket>)>,
}

impl Arm {
    fn cost(&self) -> Cost {
        Cost {
            orbits: self.is_symmetric.then_some(1),
            is_patched: !self.is_symmetric,
        }
    }
}

impl Race {
    pub fn new(settings: &Settings, families: &[&dyn Family], has_tables: bool) -> Self {
        let arm = |family: &&dyn Family| Arm {
            family: family.name().to_owned(),
            is_symmetric: family.predictions_bind()
                && family
                    .cost(settings, &family.candidates(settings)[0].state)
                    .orbits
                    .is_some(),
            work: None,
            standing: Quality::DISCONNECTED,
            candidates: Vec::new(),
        };
        Self {
            arms: families.iter().map(arm).collect(),
            has_tables,
            bracket: None,
        }
    }

    pub fn closing_work(&self, scorer: Scorer) -> u64 {
        self.arms
            .iter()
            .map(|arm| scorer.work(arm.cost()))
            .max()
            .unwrap_or(0)
    }

    pub fn next(&mut self, context: &Context) -> (Stage, Vec<State>) {
        if self.bracket.is_none() {
            self.bracket = Some(self.open_bracket(context));
        }
        self.bracket
            .as_mut()
            .expect("a bracket was just opened")
            .1
            .next(context)
    }

    fn open_bracket(&mut self, context: &Context) -> (usize, Box<Bracket>) {
        let leader = (0..self.arms.len())
            .min_by(|&left, &right| {
                self.arms[left]
                    .standing
                    .total_cmp(&self.arms[right].standing)
            })
            .unwrap_or(0);
        let leading_work = self.work_of(leader, context);
        let is_last = |work: f64| (1.0 + GROWTH) * work > context.work_left;
        let challenger = (0..self.arms.len()).find(|&index| {
            let has_run = self.arms[index].work.is_some();
            index != leader
                && self.arms[leader].work.is_some()
                && (!has_run || self.is_in_reach(index, leader, context))
                && {
                    let work = self.work_of(index, context);
                    !is_last(2.0 * work) && (!has_run || HANDICAP * work <= leading_work)
                }
        });
        let index = challenger.unwrap_or(leader);
        let work = self.work_of(index, context);
        let allowance = match is_last(work) {
            true => Allowance {
                work: context.work_left,
                until: 1.0,
                is_last: true,
            },
            // The price of a step may differ from the last bracket's, so the budget sets a second limit.
            false => Allowance {
                work,
                until: context.spent + (1.0 - context.spent) / 3.0,
                is_last: false,
            },
        };
        let arm = &mut self.arms[index];
        arm.work = Some(GROWTH * work);
        let bracket = Bracket::new(
            &arm.family,
            self.has_tables,
            &arm.candidates,
            allowance,
            context.chains,
        );
        (index, Box::new(bracket))
    }

    fn work_of(&mut self, index: usize, context: &Context) -> f64 {
        let arm = &mut self.arms[index];
        if arm.candidates.is_empty() {
            arm.candidates = family::named(&arm.family).candidates(context.settings);
        }
        let scoring = context.scorer.work(arm.cost());
        arm.work.unwrap_or_else(|| {
            FIRST_WORK
                .max(16.0 * arm.candidates[0].least_work as f64)
                .max(8.0 * scoring as f64)
        })
    }

    /// A family whose gap is half as large again as the leader's will not catch up.
    fn is_in_reach(&self, index: usize, leader: usize, context: &Context) -> bool {
        let gap =
            |index: usize| self.arms[index].standing.aspl - context.settings.problem.aspl_bound();
        gap(index) <= 1.5 * gap(leader) + 0.002
    }

    pub fn absorb(&mut self, context: &Context, outcomes: Vec<Option<Outcome>>) -> Option<String> {
        self.bracket.as_mut()?.1.absorb(context, outcomes);
        let (index, bracket) = self.bracket.take_if(|(_, bracket)| bracket.is_over)?;
        let (standing, result) = (&mut self.arms[index].standing, bracket.result?);
        (result < *standing).then(|| {
            *standing = result;
            format!(
                "{} reached diameter {} and ASPL {:.6}",
                bracket.winner(context),
                result.diameter,
                result.aspl
            )
        })
    }

    pub fn rescale(&mut self, factor: f64) {
        if let Some((_, bracket)) = &mut self.bracket {
            bracket.allowance.until = (bracket.allowance.until * factor).min(1.0);
        }
    }
}
