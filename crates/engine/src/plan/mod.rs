//! Which stages a run goes through. A plan hands out one stage at a time and hears how it went.

pub mod choice;
mod descent;
mod direct;
pub mod race;
pub mod stage;
pub mod thrift;
pub mod validate;

pub use direct::{Direct, START_GRAPH};
use serde::{Deserialize, Serialize};

use crate::landscape::state::State;
use crate::objective::scorer::{Cost, Scorer};
use crate::plan::race::Race;
use crate::plan::stage::{Context, Outcome, Purpose, Stage};
use crate::plan::thrift::Thrift;

/// How the hops are searched.
#[derive(Debug, Serialize, Deserialize)]
pub enum Course {
    Direct(Direct),
    Race(Race),
}

/// The search for few hops, and then thrift in what that leaves of the budget.
#[derive(Debug, Serialize, Deserialize)]
pub struct Plan {
    pub course: Course,
    pub thrift: Thrift,
}

impl Plan {
    pub fn new(course: Course) -> Self {
        let thrift = Thrift::default();
        Self { course, thrift }
    }

    /// The next stage and the states that its chains enter, in turn.
    pub fn next(&mut self, context: Context, hops_suffice: bool) -> (Stage, Vec<State>) {
        let share = 1.0 - Thrift::share(context.settings);
        if hops_suffice || context.spent >= share {
            return self.thrift.next(&context, !hops_suffice);
        }
        self.thrift = Thrift::default();
        let (mut stage, states) = match &mut self.course {
            Course::Direct(direct) => direct.next(&context.within(share)),
            Course::Race(race) => race.next(&context.within(share)),
        };
        (stage.from, stage.until) = (stage.from * share, stage.until * share);
        (stage, states)
    }

    /// Whether it was a descent and has reached its end.
    pub fn is_exhausted(&self) -> bool {
        matches!(&self.course, Course::Direct(direct) if direct.is_exhausted())
    }

    /// Makes a descent that has reached its end go on for as long as it has budget.
    pub fn leave_local_optimum(&mut self) {
        if let Course::Direct(direct) = &mut self.course {
            direct.leave_local_optimum();
        }
    }

    /// Takes the outcomes by chain, and may return a line for the log.
    pub fn absorb(
        &mut self,
        context: Context,
        purpose: Purpose,
        outcomes: Vec<Option<Outcome>>,
        all_settled: bool,
    ) -> Option<String> {
        let share = 1.0 - Thrift::share(context.settings);
        let context = context.within(share);
        match &mut self.course {
            _ if purpose == Purpose::Thrift => self.thrift.absorb(context.best_rank()),
            Course::Direct(direct) => direct.absorb(&context, outcomes, all_settled),
            Course::Race(race) => return race.absorb(&context, outcomes),
        }
        None
    }

    /// The state that a chain will go on from, between two stages.
    pub fn kept_state(&self, chain: usize) -> Option<&State> {
        match &self.course {
            Course::Direct(direct) => direct.kept_state(chain),
            Course::Race(_) => None,
        }
    }

    /// Takes over from a checkpoint's record, which knows the latest stage and a state per chain.
    pub fn adopt(&mut self, latest: Option<Purpose>, states: Vec<Option<State>>) {
        if let Course::Direct(direct) = &mut self.course {
            direct.adopt(latest, states);
        }
    }

    /// After a change of budget, shares of the old one are `factor` times as large.
    pub fn rescale(&mut self, stage: Option<&mut Stage>, factor: f64) {
        if let Some(stage) = stage {
            stage.from *= factor;
            // What runs to the end of the budget stretches with it; a race keeps its timetable.
            if !matches!(&self.course, Course::Direct(direct) if direct.stretches(stage.purpose)) {
                stage.until = (stage.until * factor).min(1.0);
            }
        }
        if let Course::Race(race) = &mut self.course {
            race.rescale(factor);
        }
    }

    /// About the nanoseconds that scoring the last graph will take.
    pub fn closing_work(&self, scorer: Scorer) -> u64 {
        match &self.course {
            Course::Direct(_) => scorer.work(Cost::PLAIN),
            Course::Race(race) => race.closing_work(scorer),
        }
    }
}
