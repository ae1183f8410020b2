//! A family's place in the race, with or without a diameter to hunt, and what it has learnt of its candidates.

use serde::{Deserialize, Serialize};

use super::bracket::Allowance;
use super::lineup::{self, Ledger, Lineup, Shape};
use crate::family::{self, Candidate};
use crate::landscape::Merit;
use crate::random::Generator;
use crate::scorer::Cost;
use crate::stage::Context;

/// The work of a first bracket, unless its candidates or their scoring need more. A run of a second has room for all arms.
const FIRST_WORK: f64 = 5e7;
const TRIALS_IN_FIRST: f64 = 16.0;
const SCORINGS_IN_FIRST: f64 = 8.0;
/// A family with more candidates than this cannot try them all in every bracket.
const FEW_CANDIDATES: usize = 16;
/// Each bracket is this much longer than the last: steeply where one long cooling does best, and gently where
/// new candidates and new starts do.
const STEEP_GROWTH: f64 = 4.0;
const GENTLE_GROWTH: f64 = 1.3;

#[derive(Debug, Serialize, Deserialize)]
pub struct Arm {
    pub family: String,
    pub aim: Option<u32>,
    /// The work per chain of its brackets so far.
    pub spent: f64,
    /// Its best result.
    pub standing: Merit,
    /// Of scoring one of its graphs, once it has run.
    pub cost: Option<Cost>,
    brackets: u32,
    last_work: f64,
    ledger: Ledger,
}

impl Arm {
    pub fn new(family: &str, aim: Option<u32>) -> Self {
        Self {
            family: family.to_owned(),
            aim,
            spent: 0.0,
            standing: Merit::WORST,
            cost: None,
            brackets: 0,
            last_work: 0.0,
            ledger: Ledger::default(),
        }
    }

    pub fn has_run(&self) -> bool {
        self.brackets > 0
    }

    /// Whether many short tries serve it better than one long cooling.
    fn is_varied(&self, candidates: &[Candidate]) -> bool {
        candidates.len() > FEW_CANDIDATES || family::named(&self.family).can_hunt()
    }

    fn growth(&self, candidates: &[Candidate]) -> f64 {
        if self.is_varied(candidates) {
            GENTLE_GROWTH
        } else {
            STEEP_GROWTH
        }
    }

    fn first_cost(&self, candidates: &[Candidate], context: &Context) -> Cost {
        family::named(&self.family).cost(context.settings, &candidates[0].state)
    }

    pub fn next_work(&self, candidates: &[Candidate], context: &Context) -> f64 {
        if self.has_run() {
            return self.growth(candidates) * self.last_work;
        }
        let trials = TRIALS_IN_FIRST * candidates[0].least_work as f64;
        let scoring = context.scorer.work(self.first_cost(candidates, context));
        FIRST_WORK
            .max(trials)
            .max(SCORINGS_IN_FIRST * scoring as f64)
    }

    /// Whether the budget would not pay for the bracket after this one.
    pub fn would_be_last(&self, work: f64, candidates: &[Candidate], context: &Context) -> bool {
        (1.0 + self.growth(candidates)) * work > context.work_left
    }

    pub fn open_bracket(
        &mut self,
        candidates: &[Candidate],
        allowance: Allowance,
        context: &Context,
        rng: &mut Generator,
    ) -> Lineup {
        let shape = match self.is_varied(candidates) {
            false => None,
            true if allowance.is_last && self.has_run() => Some(Shape::MIDDLE),
            true => Some(Shape::CYCLE[self.brackets as usize % Shape::CYCLE.len()]),
        };
        let mut lineup = lineup::draw(
            candidates,
            &self.ledger,
            shape,
            allowance.work,
            context.chains,
            rng,
        );
        for contender in &mut lineup.contenders {
            contender.state.aim = self.aim;
        }
        self.cost = Some(self.first_cost(candidates, context));
        self.brackets += 1;
        self.last_work = allowance.work;
        self.spent += allowance.work;
        lineup
    }

    pub fn remember(&mut self, candidate: usize, merit: Merit) {
        self.ledger.remember(candidate, merit);
    }
}
