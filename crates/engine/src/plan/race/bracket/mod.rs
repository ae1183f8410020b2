//! One arm's turn in a race: rounds of trials that keep the best third, a final, and a polish.

use fewhops_core::score::hops::Hops;
use fewhops_core::score::measure::search_work;
use serde::{Deserialize, Serialize};

use super::ledger::Ledger;
use super::lineup::{Lineup, final_length};
use super::ranking::{Contender, HALVING, survivors, winner};
use super::repairing::{self, promise};
use crate::family::{self, Family, exact};
use crate::landscape::Merit;
use crate::landscape::state::State;
use crate::objective::scored::Scored;
use crate::plan::stage::{Context, Outcome, Purpose, Stage};

/// The length of the polish in rounds. A graph that is just as its landscape left it is seldom improved by one
/// swap, unlike one that was patched up. Where there are many candidates, another try gains more than a long polish.
const LONG_POLISH: f64 = 1.0;
const BRIEF_POLISH: f64 = 0.25;
const SHORT_POLISH: f64 = 0.05;
/// A graph that only its last layer keeps from being the best gets this many times what its repairing should take, but
/// no more than so many rounds.
const REPAIRING_MARGIN: f64 = 3.0;
const MOST_REPAIRING: f64 = 4.0;
/// A polish is left out unless it can try this many swaps; more if each breaks a symmetry.
const LEAST_SWAPS: u64 = 16;
const LEAST_SYMMETRIC_SWAPS: u64 = 4000;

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
    has_tables: bool,
    pub allowance: Allowance,
    contenders: Vec<Contender>,
    /// How many of them have run in this round.
    started: usize,
    rounds_left: u32,
    is_varied: bool,
    /// Per chain, as planned.
    round_work: f64,
    purpose: Purpose,
    /// The scored graph with the best prediction after a polish.
    champion: Option<Scored>,
    /// In the polish, every other chain goes on with the run's best graph, and the champion has those from this one.
    champion_chain: usize,
    /// Whether the final ran out of things to try.
    pub is_exhausted: bool,
    /// The best result that needs no more patching.
    pub result: Option<Merit>,
    pub is_over: bool,
}

impl Bracket {
    /// The polish goes on with a graph that an earlier one left `unrepaired`, unless a better one turns up.
    pub fn new(
        lineup: Lineup,
        allowance: Allowance,
        has_tables: bool,
        unrepaired: Option<Scored>,
    ) -> Self {
        Self {
            has_tables,
            allowance,
            contenders: lineup.contenders,
            started: 0,
            rounds_left: lineup.rounds,
            is_varied: lineup.is_varied,
            round_work: allowance.work
                / (f64::from(lineup.rounds) + final_length(lineup.is_varied)),
            purpose: if lineup.rounds == 0 {
                Purpose::Final
            } else {
                Purpose::Trial
            },
            champion: unrepaired,
            champion_chain: 0,
            is_exhausted: false,
            result: None,
            is_over: false,
        }
    }

    fn family(&self) -> &'static dyn Family {
        family::named(&self.contenders[0].state.family)
    }

    /// Those of the present stage.
    fn predictions_bind(&self) -> bool {
        self.purpose == Purpose::Polish || self.family().predictions_bind()
    }

    /// In rounds.
    fn polish_length(&self, context: &Context) -> f64 {
        let problem = context.settings.problem;
        let length = match self.family().predictions_bind() {
            true => SHORT_POLISH,
            false if self.is_varied && !self.allowance.is_last => BRIEF_POLISH,
            false => LONG_POLISH,
        } + self.repairing_length(context).unwrap_or(0.0);
        let cost = self
            .family()
            .cost(context.settings, &self.contenders[0].state);
        let swaps = if cost.orbits.is_some() {
            LEAST_SYMMETRIC_SWAPS
        } else {
            LEAST_SWAPS
        };
        let work = swaps * search_work(problem, problem.order());
        if work as f64 <= self.round_work * length {
            length
        } else {
            0.0
        }
    }

    /// In rounds, if there is a graph to repair.
    fn repairing_length(&self, context: &Context) -> Option<f64> {
        let work = repairing::work(self.unrepaired(context)?, context);
        Some((REPAIRING_MARGIN * work / self.round_work).min(MOST_REPAIRING))
    }

    pub fn next(&mut self, context: &Context) -> (Stage, Vec<State>) {
        let (part, states) = self.part_and_states(context);
        let work = self.allowance.work * part;
        self.allowance.work -= work;
        let stage = Stage {
            purpose: self.purpose,
            from: context.spent,
            until: context.spent + (self.allowance.until - context.spent).max(0.0) * part,
            work: (!self.allowance.is_last).then_some(work as u64),
            predictions_bind: self.predictions_bind(),
        };
        (stage, states)
    }

    /// The part of the allowance that the next stage takes, and what its chains enter.
    fn part_and_states(&self, context: &Context) -> (f64, Vec<State>) {
        let final_length = final_length(self.is_varied);
        let after_trials = final_length + self.polish_length(context);
        match (self.purpose, &self.champion) {
            (Purpose::Polish, Some(champion)) => {
                let mut graphs = [context.best.unwrap_or(champion); 2];
                graphs[self.champion_chain] = champion;
                let work = self.allowance.work;
                let polish = |graph| exact::polish(context.settings, graph, self.has_tables, work);
                (1.0, graphs.map(polish).to_vec())
            }
            (Purpose::Trial, _) => {
                let stages = self.contenders.len().div_ceil(context.chains) as f64;
                let done = (self.started / context.chains) as f64 / stages;
                let rounds_left = f64::from(self.rounds_left) - done + after_trials;
                let running = self.contenders[self.started..].iter().take(context.chains);
                (
                    1.0 / stages / rounds_left,
                    running.map(|contender| contender.state.clone()).collect(),
                )
            }
            _ => (
                final_length / after_trials,
                vec![self.contenders[0].state.clone()],
            ),
        }
    }

    /// Enters in the ledger how each candidate that ran did.
    pub fn absorb(
        &mut self,
        context: &Context,
        outcomes: Vec<Option<Outcome>>,
        ledger: &mut Ledger,
    ) {
        let running = match self.purpose {
            Purpose::Polish => return self.absorb_polish(context, outcomes),
            Purpose::Trial => (self.contenders.len() - self.started).min(context.chains),
            _ => 1,
        };
        // Scores and predictions are not compared with each other.
        let goes_by_scores = !self.family().predictions_bind()
            && outcomes
                .iter()
                .flatten()
                .all(|outcome| outcome.scored.is_some());
        self.is_exhausted = outcomes.iter().flatten().all(|outcome| outcome.is_settled);
        for (chain, outcome) in outcomes.into_iter().enumerate() {
            let Some(outcome) = outcome else { continue };
            self.note_result(&outcome);
            let mut merit = outcome.best.merit;
            if let Some(scored) = outcome.scored.as_ref().filter(|_| goes_by_scores) {
                merit.hops = promise(scored, context);
            }
            let contender = &mut self.contenders[self.started + chain % running];
            // Spare chains double up on the contenders, and the better of their states counts.
            if chain < running || merit < contender.result {
                let is_idle = outcome.best.merit == contender.prediction;
                contender.idle_trials = if is_idle {
                    contender.idle_trials + 1
                } else {
                    0
                };
                (contender.result, contender.prediction) = (merit, outcome.best.merit);
                contender.state = outcome.best.state;
                ledger.remember(contender.candidate, merit, contender.prediction, !is_idle);
            }
            self.challenge(outcome.scored, context);
        }
        self.advance(context, running);
    }

    /// What became of the run's best graph is not to this arm's credit.
    fn absorb_polish(&mut self, context: &Context, outcomes: Vec<Option<Outcome>>) {
        let own = outcomes.into_iter().skip(self.champion_chain).step_by(2);
        let own: Vec<Outcome> = own.flatten().collect();
        // The polished graph takes its place, even if repairing cost more than it should.
        let is_replaced = own.iter().any(|outcome| outcome.scored.is_some());
        // One that had all the time that it should need is past repairing, and must not keep others out.
        let had_its_time = self
            .repairing_length(context)
            .is_some_and(|length| length < MOST_REPAIRING);
        self.champion.take_if(|_| is_replaced || had_its_time);
        for outcome in own {
            self.note_result(&outcome);
            self.challenge(outcome.scored, context);
        }
        self.is_over = true;
    }

    fn challenge(&mut self, scored: Option<Scored>, context: &Context) {
        let graphs = [self.champion.take(), scored].into_iter().flatten();
        self.champion =
            graphs.min_by(|left, right| promise(left, context).total_cmp(&promise(right, context)));
    }

    fn note_result(&mut self, outcome: &Outcome) {
        let is_known = outcome.scored.is_some() || self.predictions_bind();
        let shortfall = match (self.purpose, self.result) {
            // A polish does not know the aim.
            (Purpose::Polish, Some(result)) => result.shortfall,
            _ => outcome.best.merit.shortfall,
        };
        let merit = Merit {
            shortfall,
            hops: outcome.figures(),
        };
        if is_known && self.result.is_none_or(|result| merit < result) {
            self.result = Some(merit);
        }
    }

    fn advance(&mut self, context: &Context, running: usize) {
        let may_polish = self.champion.is_some() && self.polish_length(context) > 0.0;
        match self.purpose {
            Purpose::Trial if self.started + running < self.contenders.len() => {
                self.started += running
            }
            Purpose::Trial => self.end_round(context),
            Purpose::Final if may_polish => {
                self.purpose = Purpose::Polish;
                // The final may have turned up far pairs that were not planned for.
                let repairing = self.repairing_length(context);
                let work = repairing.unwrap_or(0.0) * self.round_work;
                self.allowance.work = self.allowance.work.max(work);
                // A single chain gets the more promising of the two graphs.
                self.champion_chain = usize::from(repairing.is_none());
            }
            _ => self.is_over = true,
        }
    }

    fn end_round(&mut self, context: &Context) {
        self.started = 0;
        self.rounds_left -= 1;
        let contenders = std::mem::take(&mut self.contenders);
        let best = context.best.map(Scored::as_prediction);
        if self.rounds_left == 0 {
            self.contenders = vec![winner(contenders, best)];
            self.purpose = Purpose::Final;
        } else {
            let keep = contenders
                .len()
                .div_ceil(HALVING)
                .next_multiple_of(context.chains.min(4));
            self.contenders = survivors(contenders, keep, best);
        }
    }

    /// What a longer polish should make of a graph that was patched up.
    pub fn promise(&self, context: &Context) -> Option<Hops> {
        let champion = self
            .champion
            .as_ref()
            .filter(|_| !self.family().predictions_bind())?;
        Some(promise(champion, context))
    }

    /// Its best graph, if that would be the run's best once its last layer is repaired.
    pub fn unrepaired(&self, context: &Context) -> Option<&Scored> {
        let promise = self.promise(context)?;
        let leads = context
            .best
            .is_none_or(|best| promise < best.as_prediction());
        self.champion.as_ref().filter(|_| leads)
    }

    /// The winner of the trials, in words.
    pub fn winner(&self, context: &Context) -> String {
        self.family()
            .describe(context.settings, &self.contenders[0].state)
    }
}

#[cfg(test)]
mod tests;
