//! One family's turn in a race: rounds of trials that keep the best third, a final, and a polish.

use fewhops_core::measure::search_work;
use fewhops_core::quality::Quality;
use serde::{Deserialize, Serialize};

use super::ranking::{Contender, survivors, winner};
use crate::family::{self, Candidate, exact};
use crate::scored::Scored;
use crate::stage::{Context, Outcome, Purpose, Stage};
use crate::state::State;

/// A lineup has at most 3 to this power contenders.
const MOST_ROUNDS: u32 = 5;
/// The length of the final, in rounds.
const FINAL_SHARE: f64 = 2.0;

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
    family: String,
    has_tables: bool,
    pub allowance: Allowance,
    contenders: Vec<Contender>,
    /// How many of them have run in this round.
    started: usize,
    rounds_left: u32,
    purpose: Purpose,
    /// The measured graph with the best prediction after a polish.
    champion: Option<Scored>,
    /// The best measured graph as it stands.
    pub result: Option<Quality>,
    pub is_over: bool,
}

impl Bracket {
    pub fn new(
        family: &str,
        has_tables: bool,
        candidates: &[Candidate],
        allowance: Allowance,
        chains: usize,
    ) -> Self {
        // The largest lineup whose first trials are long enough to tell something.
        let lineup_of = |rounds: u32| {
            let size = 3usize.pow(rounds);
            let trial =
                allowance.work / (f64::from(rounds) + FINAL_SHARE) / size.div_ceil(chains) as f64;
            let lineup: Vec<_> = candidates
                .iter()
                .filter(|candidate| candidate.least_work as f64 <= trial)
                .take(size)
                .collect();
            (3 * lineup.len() > size).then_some((rounds, lineup))
        };
        let (rounds_left, lineup) = (1..=MOST_ROUNDS)
            .rev()
            .find_map(lineup_of)
            .unwrap_or((0, vec![&candidates[0]]));
        let contender = |candidate: &&Candidate| Contender {
            class: candidate.class,
            state: candidate.state.clone(),
            result: Quality::DISCONNECTED,
            idle_trials: 0,
        };
        let purpose = if rounds_left == 0 {
            Purpose::Final
        } else {
            Purpose::Trial
        };
        let contenders = lineup.iter().map(contender).collect();
        Self {
            family: family.to_owned(),
            has_tables,
            allowance,
            contenders,
            started: 0,
            rounds_left,
            purpose,
            champion: None,
            result: None,
            is_over: false,
        }
    }

    /// In rounds. A graph that is exactly a lift is seldom improved by one switch, unlike one that was patched up.
    fn polish_share(&self, context: &Context) -> f64 {
        let problem = context.settings.problem;
        let cost = family::named(&self.family).cost(context.settings, &self.contenders[0].state);
        let share = if self.is_patched() { 1.0 } else { 0.05 };
        let switches = if cost.orbits.is_some() { 1000 } else { 4 };
        let is_affordable = (switches * search_work(problem, problem.order())) as f64
            <= self.allowance.work * share / 4.0;
        if is_affordable { share } else { 0.0 }
    }

    pub fn next(&mut self, context: &Context) -> (Stage, Vec<State>) {
        let chains = context.chains;
        let after_trials = FINAL_SHARE + self.polish_share(context);
        let (part, states) = match (self.purpose, &self.champion) {
            (Purpose::Polish, Some(champion)) => (
                1.0,
                vec![exact::polish(
                    context.settings,
                    champion,
                    self.has_tables,
                    self.allowance.work,
                )],
            ),
            (Purpose::Trial, _) => {
                let (trial, trials) = (
                    self.started / chains,
                    self.contenders.len().div_ceil(chains),
                );
                let shares_left =
                    (f64::from(self.rounds_left) - trial as f64 / trials as f64) + after_trials;
                let states = self.contenders[self.started..]
                    .iter()
                    .take(chains)
                    .map(|contender| contender.state.clone());
                (1.0 / trials as f64 / shares_left, states.collect())
            }
            _ => (
                FINAL_SHARE / after_trials,
                vec![self.contenders[0].state.clone()],
            ),
        };
        let work = self.allowance.work * part;
        self.allowance.work -= work;
        let until = context.spent + (self.allowance.until - context.spent).max(0.0) * part;
        let predictions_bind = self.purpose == Purpose::Polish || !self.is_patched();
        let work = (!self.allowance.is_last).then_some(work as u64);
        (
            Stage {
                purpose: self.purpose,
                from: context.spent,
                until,
                work,
                predictions_bind,
            },
            states,
        )
    }

    pub fn absorb(&mut self, context: &Context, outcomes: Vec<Option<Outcome>>) {
        let problem = context.settings.problem;
        let running = if self.purpose == Purpose::Trial {
            (self.contenders.len() - self.started).min(context.chains)
        } else {
            1
        };
        let all_measured = outcomes
            .iter()
            .flatten()
            .all(|outcome| outcome.scored.is_some());
        for (chain, Outcome { best, scored, .. }) in outcomes
            .into_iter()
            .enumerate()
            .filter_map(|(chain, outcome)| Some((chain, outcome?)))
        {
            let measured = scored.as_ref().map(Scored::as_prediction);
            let reached = measured.or((!self.is_patched()).then_some(best.prediction));
            self.result = [self.result, reached]
                .into_iter()
                .flatten()
                .min_by(Quality::total_cmp);
            let result = scored
                .as_ref()
                .filter(|_| all_measured)
                .map_or(best.prediction, |scored| {
                    scored.prediction_after_polish(problem)
                });
            let contender = &mut self.contenders[self.started + chain % running];
            // Spare chains double up on the contenders, and the better of their states counts.
            if self.purpose != Purpose::Polish && (chain < running || result < contender.result) {
                contender.idle_trials = if result == contender.result {
                    contender.idle_trials + 1
                } else {
                    0
                };
                (contender.result, contender.state) = (result, best.state);
            }
            let contenders = [self.champion.take(), scored].into_iter().flatten();
            self.champion = contenders.min_by(|left, right| {
                left.prediction_after_polish(problem)
                    .total_cmp(&right.prediction_after_polish(problem))
            });
        }
        match self.purpose {
            Purpose::Trial if self.started + running < self.contenders.len() => {
                self.started += running
            }
            Purpose::Trial => self.cut(context),
            Purpose::Final if self.champion.is_some() && self.polish_share(context) > 0.0 => {
                self.purpose = Purpose::Polish
            }
            _ => self.is_over = true,
        }
    }

    fn cut(&mut self, context: &Context) {
        (self.started, self.rounds_left) = (0, self.rounds_left - 1);
        let (contenders, best) = (
            std::mem::take(&mut self.contenders),
            context.best.map(Scored::as_prediction),
        );
        if self.rounds_left == 0 {
            (self.contenders, self.purpose) = (vec![winner(contenders, best)], Purpose::Final);
        } else {
            let keep = contenders
                .len()
                .div_ceil(3)
                .next_multiple_of(context.chains.min(4));
            self.contenders = survivors(contenders, keep, best);
        }
    }

    /// The winner of the trials, in words.
    pub fn winner(&self, context: &Context) -> String {
        let state = &self.contenders[0].state;
        family::named(&state.family).describe(context.settings, state)
    }

    fn is_patched(&self) -> bool {
        !family::named(&self.family).predictions_bind()
    }
}
