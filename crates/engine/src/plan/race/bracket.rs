//! One arm's turn in a race: rounds of trials that keep the best third, and then a final. All take the same time.

use serde::{Deserialize, Serialize};

use super::ledger::Ledger;
use super::lineup::Lineup;
use super::selection::survivors;
use crate::config::tuning::TUNING;
use crate::family;
use crate::landscape::state::State;
use crate::plan::stage::{Context, Outcome, Purpose, Stage};

/// The part of the run that a bracket may still take.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Allowance {
    /// Per chain.
    pub work: f64,
    /// The share of the budget at which it is over.
    pub until: f64,
    /// The last bracket goes by the budget alone, so that it ends with it.
    pub is_last: bool,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Bracket {
    pub allowance: Allowance,
    /// Those who are still in, and the rounds that are left.
    lineup: Lineup,
    /// How many of them have run in this round.
    started: usize,
}

impl Bracket {
    pub fn new(lineup: Lineup, allowance: Allowance) -> Self {
        Self {
            allowance,
            lineup,
            started: 0,
        }
    }

    pub fn is_over(&self) -> bool {
        self.lineup.contenders.is_empty()
    }

    /// The next contenders of the round, one for each chain while there are enough.
    pub fn next(&mut self, context: &Context) -> (Stage, Vec<State>) {
        let Lineup {
            contenders,
            rounds,
            purpose,
            ..
        } = &self.lineup;
        let running = contenders[self.started..].iter().take(context.chains);
        let states = Vec::from_iter(running.map(|contender| contender.state.clone()));
        let per_round = contenders.len().div_ceil(context.chains);
        let stages_left = (*rounds as usize + 1) * per_round - self.started / context.chains;
        let part = (stages_left as f64).recip();
        let work = self.allowance.work * part;
        self.allowance.work -= work;
        let stage = Stage {
            purpose: if *rounds > 0 {
                Purpose::Trial
            } else {
                *purpose
            },
            from: context.spent,
            until: context.spent + (self.allowance.until - context.spent).max(0.0) * part,
            work: (!self.allowance.is_last).then_some(work as u64),
            // An improver needs its graphs back even while they trail.
            predictions_bind: *purpose != Purpose::Polish
                && family::binds(family::of(&states[0]), context.settings),
        };
        (stage, states)
    }

    /// Enters in the ledger how each contender that ran did.
    pub fn absorb(
        &mut self,
        context: &Context,
        outcomes: Vec<Option<Outcome>>,
        ledger: &mut Ledger,
    ) {
        let contenders = &mut self.lineup.contenders;
        let running = (contenders.len() - self.started).min(context.chains);
        for (chain, outcome) in outcomes.into_iter().enumerate() {
            let contender = &mut contenders[self.started + chain % running];
            // Spare chains double up on the contenders, and the better of their states counts.
            let counts =
                |outcome: &Outcome| chain < running || outcome.best.merit < contender.prediction;
            if let Some(Outcome { best, scored, .. }) = outcome.filter(counts) {
                let has_gained = best.merit != contender.prediction;
                ledger.remember(contender.candidate, best.merit, has_gained);
                (contender.prediction, contender.state) = (best.merit, best.state);
                contender.score = scored.map(|scored| scored.rank);
            }
        }
        self.started += running;
        if self.started == contenders.len() {
            self.end_round(context, ledger);
        }
    }

    fn end_round(&mut self, context: &Context, ledger: &Ledger) {
        let lineup = &mut self.lineup;
        let contenders = std::mem::take(&mut lineup.contenders);
        let third = contenders.len().div_ceil(TUNING.halving as usize);
        let keep = match lineup.rounds {
            0 => return,
            1 => lineup.finalists,
            _ => third.next_multiple_of(context.chains),
        };
        lineup.contenders = survivors(contenders, keep, ledger, context.best_rank());
        lineup.rounds -= 1;
        self.started = 0;
    }
}
