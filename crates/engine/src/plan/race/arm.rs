//! A family's place in the race, with or without a diameter to hunt, and what it has learnt of its candidates.

use fewhops_core::score::hops::Hops;
use serde::{Deserialize, Serialize};

use super::bracket::Allowance;
use super::ledger::Ledger;
use super::lineup::{self, Lineup, Shape};
use crate::family::{self, Candidate};
use crate::landscape::Merit;
use crate::landscape::random::Generator;
use crate::objective::scored::Scored;
use crate::objective::scorer::{CLOSING_MARGIN, Cost, FIRST_SLOWNESS};
use crate::plan::stage::Context;

/// The work of a first bracket, unless its candidates or their scoring need more. A run of a second has room for all arms.
const FIRST_WORK: f64 = 5e7;
const TRIALS_IN_FIRST: f64 = 16.0;
const TRIALS_PER_CANDIDATE: f64 = 2.0;
const SCORINGS_IN_FIRST: f64 = 8.0;
/// A family with more candidates than this cannot try them all in every bracket.
const FEW_CANDIDATES: usize = 16;
/// Each bracket is this much longer than the last: steeply where one long cooling does best, and gently where
/// new candidates and new starts do.
const STEEP_GROWTH: f64 = 4.0;
const GENTLE_GROWTH: f64 = 1.5;
/// Once a final has run out of things to try, only another start can gain.
const SLIGHT_GROWTH: f64 = 1.1;
/// Work may be misjudged, so a bracket also ends once it has taken this many times its share, or this share if that is more.
const MOST_OVERRUN: f64 = 2.5;
const LEAST_SHARE: f64 = 0.01;

#[derive(Debug, Serialize, Deserialize)]
pub struct Arm {
    pub family: String,
    pub aim: Option<u32>,
    /// The share of the budget that its brackets took.
    pub spent: f64,
    /// Its best result.
    pub standing: Merit,
    /// What a longer polish should make of its best graph.
    pub promise: Hops,
    /// A graph whose polish is to go on in the next bracket.
    pub unrepaired: Option<Scored>,
    /// Of scoring one of its graphs, once it has run.
    pub cost: Option<Cost>,
    pub brackets: u32,
    /// Whether its latest final ran out of things to try.
    pub is_exhausted: bool,
    /// Known once it has run.
    pub has_many_candidates: bool,
    /// Of its latest bracket: the work per chain, the share of the budget at which it opened, and the share
    /// that it took or, while it runs, should take.
    last_work: f64,
    opened_at: f64,
    last_share: f64,
    pub ledger: Ledger,
}

impl Arm {
    pub fn new(family: &str, aim: Option<u32>) -> Self {
        Self {
            family: family.to_owned(),
            aim,
            spent: 0.0,
            standing: Merit::WORST,
            promise: Hops::DISCONNECTED,
            unrepaired: None,
            cost: None,
            brackets: 0,
            is_exhausted: false,
            has_many_candidates: false,
            last_work: 0.0,
            opened_at: 0.0,
            last_share: 0.0,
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
        if self.is_exhausted {
            SLIGHT_GROWTH
        } else if self.is_varied(candidates) {
            GENTLE_GROWTH
        } else {
            STEEP_GROWTH
        }
    }

    fn first_cost(&self, candidates: &[Candidate], context: &Context) -> Cost {
        family::named(&self.family).cost(context.settings, &candidates[0].state)
    }

    /// The work per chain of its next bracket, and the share of the budget that this should take.
    pub fn next_size(&self, candidates: &[Candidate], context: &Context) -> (f64, f64) {
        if self.has_run() {
            let growth = self.growth(candidates);
            return (growth * self.last_work, growth * self.last_share);
        }
        let trials = TRIALS_IN_FIRST.min(TRIALS_PER_CANDIDATE * candidates.len() as f64);
        let scoring = context.scorer.work(self.first_cost(candidates, context));
        let work = FIRST_WORK
            .max(trials * candidates[0].least_work as f64)
            .max(SCORINGS_IN_FIRST * scoring as f64);
        (work, work / context.work_left * (1.0 - context.spent))
    }

    /// The next bracket takes all that is left if the budget would not pay for the one after it.
    pub fn next_allowance(&self, candidates: &[Candidate], context: &Context) -> Allowance {
        let (work, share) = self.next_size(candidates, context);
        let rest = 1.0 - context.spent;
        match (1.0 + self.growth(candidates)) * share > rest {
            true => Allowance {
                work: self.less_closing(work * rest / share, candidates, context),
                until: 1.0,
                is_last: true,
            },
            false => Allowance {
                work,
                until: context.spent + (MOST_OVERRUN * share).max(LEAST_SHARE).min(rest),
                is_last: false,
            },
        }
    }

    /// The budget keeps time back for the last scoring only once an arm has run. Trials that were planned without it
    /// would be too short to tell anything.
    fn less_closing(&self, work: f64, candidates: &[Candidate], context: &Context) -> f64 {
        if self.has_run() {
            return work;
        }
        let scoring = context.scorer.work(self.first_cost(candidates, context)) as f64;
        (work - CLOSING_MARGIN * FIRST_SLOWNESS * scoring).max(work / 4.0)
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
        self.last_share = self
            .next_size(candidates, context)
            .1
            .min(1.0 - context.spent);
        self.cost = Some(self.first_cost(candidates, context));
        self.brackets += 1;
        self.has_many_candidates = candidates.len() > FEW_CANDIDATES;
        self.last_work = allowance.work;
        self.opened_at = context.spent;
        lineup
    }

    pub fn close_bracket(&mut self, spent: f64) {
        // A bracket whose chains settle at once must not look free, or the race would open them without end.
        self.last_share = (spent - self.opened_at).max(self.last_share / MOST_OVERRUN);
        self.spent += self.last_share;
    }

    /// After a change of budget, shares of the old one are `factor` times as large.
    pub fn rescale(&mut self, factor: f64) {
        for share in [&mut self.spent, &mut self.opened_at, &mut self.last_share] {
            *share *= factor;
        }
    }
}
