//! One family's turn in a race: rounds of heats that keep the best third, a final, and a finish.

use fewhops_core::Problem;
use fewhops_core::measure::search_work;
use serde::{Deserialize, Serialize};

use super::entrants::{Candidate, Family};
use super::ranking::{Entrant, survivors, winner};
use super::switching::exact_rules;
use super::{Context, Outcome, Purpose, Stage};
use crate::Proposal;
use crate::judge::Verdict;
use crate::landscape::{Entry, Origin, Spot};
use crate::quality::Quality;

/// A field has at most 3 to this power entrants.
const MOST_ROUNDS: u32 = 5;
/// The length of the final, in rounds.
const FINAL_SHARE: f64 = 2.0;

/// The part of the run that a meet may still take.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Allowance {
    /// Per chain.
    pub work: f64,
    /// The share of the budget at which it is over.
    pub until: f64,
    /// The last meet goes by the budget alone, so that it ends with it.
    pub is_last: bool,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Meet {
    family: Family,
    has_tables: bool,
    pub allowance: Allowance,
    entrants: Vec<Entrant>,
    /// How many of them have run in this round.
    started: usize,
    rounds_left: u32,
    purpose: Purpose,
    /// The judged graph with the best prospect.
    champion: Option<Verdict>,
    /// The best judged graph as it stands.
    pub result: Option<Quality>,
    pub is_over: bool,
}

impl Meet {
    pub fn new(
        family: Family,
        has_tables: bool,
        candidates: &[Candidate],
        allowance: Allowance,
        chains: usize,
    ) -> Self {
        // The largest field whose first heats are long enough to tell something.
        let field_of = |rounds: u32| {
            let size = 3usize.pow(rounds);
            let heat =
                allowance.work / (f64::from(rounds) + FINAL_SHARE) / size.div_ceil(chains) as f64;
            let field: Vec<_> = candidates
                .iter()
                .filter(|candidate| candidate.least_work as f64 <= heat)
                .take(size)
                .collect();
            (3 * field.len() > size).then_some((rounds, field))
        };
        let (rounds_left, field) = (1..=MOST_ROUNDS)
            .rev()
            .find_map(field_of)
            .unwrap_or((0, vec![&candidates[0]]));
        let entrant = |candidate: &&Candidate| Entrant {
            class: candidate.class,
            entry: candidate.entry.clone(),
            result: Quality::DISCONNECTED,
            idle_heats: 0,
        };
        let purpose = if rounds_left == 0 {
            Purpose::Final
        } else {
            Purpose::Heat
        };
        let entrants = field.iter().map(entrant).collect();
        Self {
            family,
            has_tables,
            allowance,
            entrants,
            started: 0,
            rounds_left,
            purpose,
            champion: None,
            result: None,
            is_over: false,
        }
    }

    /// In rounds. A graph that is exactly a lift is seldom improved by one switch, unlike one that was patched up.
    fn finish_share(&self, problem: Problem) -> f64 {
        let share = if self.family.is_patched() { 1.0 } else { 0.05 };
        let switches = if self.family == Family::Lifts {
            1000
        } else {
            4
        };
        let is_affordable = (switches * search_work(problem, problem.order())) as f64
            <= self.allowance.work * share / 4.0;
        if is_affordable { share } else { 0.0 }
    }

    pub fn next(&mut self, context: &Context) -> (Stage, Vec<Entry>) {
        let (problem, chains) = (context.settings.problem, context.chains);
        let after_heats = FINAL_SHARE + self.finish_share(problem);
        let (part, entries) = match (self.purpose, &self.champion) {
            (Purpose::Finish, Some(champion)) => {
                // Tables pay off only if building them is a small part of the finish.
                let on_tables = self.has_tables && champion.quality().diameter <= 4;
                let build_work = (problem.order().pow(2) * (problem.degree() + 40) / 16) as f64;
                let rules = exact_rules(
                    on_tables && 2.0 * build_work < self.allowance.work,
                    Proposal::Scan,
                    true,
                );
                (
                    1.0,
                    vec![Entry {
                        rules,
                        origin: Origin::At(Spot::Graph(champion.graph.clone())),
                    }],
                )
            }
            (Purpose::Heat, _) => {
                let (heat, heats) = (self.started / chains, self.entrants.len().div_ceil(chains));
                let shares_left =
                    (f64::from(self.rounds_left) - heat as f64 / heats as f64) + after_heats;
                let entries = self.entrants[self.started..]
                    .iter()
                    .take(chains)
                    .map(|entrant| entrant.entry.clone());
                (1.0 / heats as f64 / shares_left, entries.collect())
            }
            _ => (
                FINAL_SHARE / after_heats,
                vec![self.entrants[0].entry.clone()],
            ),
        };
        let work = self.allowance.work * part;
        self.allowance.work -= work;
        let until = context.spent + (self.allowance.until - context.spent).max(0.0) * part;
        let claims_bind = self.purpose == Purpose::Finish || !self.family.is_patched();
        let work = (!self.allowance.is_last).then_some(work as u64);
        (
            Stage {
                purpose: self.purpose,
                from: context.spent,
                until,
                work,
                claims_bind,
            },
            entries,
        )
    }

    pub fn absorb(&mut self, context: &Context, outcomes: Vec<Option<Outcome>>) {
        let problem = context.settings.problem;
        let running = if self.purpose == Purpose::Heat {
            (self.entrants.len() - self.started).min(context.chains)
        } else {
            1
        };
        let all_judged = outcomes
            .iter()
            .flatten()
            .all(|outcome| outcome.verdict.is_some());
        for (chain, Outcome { record, verdict }) in outcomes
            .into_iter()
            .enumerate()
            .filter_map(|(chain, outcome)| Some((chain, outcome?)))
        {
            let judged = verdict.as_ref().map(Verdict::quality);
            let reached = judged.or((!self.family.is_patched()).then_some(record.claim));
            self.result = [self.result, reached]
                .into_iter()
                .flatten()
                .min_by(Quality::total_cmp);
            let result = verdict
                .as_ref()
                .filter(|_| all_judged)
                .map_or(record.claim, |verdict| verdict.prospect(problem));
            let entrant = &mut self.entrants[self.started + chain % running];
            // Spare chains double up on the entrants, and the better of their spots counts.
            if self.purpose != Purpose::Finish && (chain < running || result < entrant.result) {
                entrant.idle_heats = if result == entrant.result {
                    entrant.idle_heats + 1
                } else {
                    0
                };
                (entrant.result, entrant.entry.origin) = (result, Origin::At(record.spot));
            }
            let contenders = [self.champion.take(), verdict].into_iter().flatten();
            self.champion = contenders
                .min_by(|left, right| left.prospect(problem).total_cmp(&right.prospect(problem)));
        }
        match self.purpose {
            Purpose::Heat if self.started + running < self.entrants.len() => {
                self.started += running
            }
            Purpose::Heat => self.cut(context),
            Purpose::Final if self.champion.is_some() && self.finish_share(problem) > 0.0 => {
                self.purpose = Purpose::Finish
            }
            _ => self.is_over = true,
        }
    }

    fn cut(&mut self, context: &Context) {
        (self.started, self.rounds_left) = (0, self.rounds_left - 1);
        let (entrants, best) = (
            std::mem::take(&mut self.entrants),
            context.best.map(Verdict::quality),
        );
        if self.rounds_left == 0 {
            (self.entrants, self.purpose) = (vec![winner(entrants, best)], Purpose::Final);
        } else {
            let keep = entrants
                .len()
                .div_ceil(3)
                .next_multiple_of(context.chains.min(4));
            self.entrants = survivors(entrants, keep, best);
        }
    }

    /// The winner of the heats, in words.
    pub fn winner(&self) -> String {
        match &self.entrants[0].entry.origin {
            Origin::At(Spot::Subset { q, .. }) => format!("the polarity graph over GF({q})"),
            Origin::At(Spot::Lift(lift)) => {
                format!(
                    "a lift of order {} = {} × |{}|",
                    lift.order(),
                    lift.orbits(),
                    lift.group()
                )
            }
            _ => self.family.name().to_owned(),
        }
    }
}
