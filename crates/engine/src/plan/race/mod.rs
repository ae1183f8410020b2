//! A race among families, as Hyperband runs one: brackets of successive halving that grow longer without end.
//!
//! Short brackets come first, so an easy problem ends at once whatever the budget. The last takes all that is left.

mod arm;
mod bracket;
mod ledger;
mod lineup;
mod ranking;
mod repairing;
mod shares;

use std::collections::BTreeMap;

use arm::Arm;
use bracket::Bracket;
use fewhops_core::score::hops::Hops;
use serde::{Deserialize, Serialize};

use crate::family::{self, Candidate, Family};
use crate::landscape::random::generator;
use crate::landscape::state::State;
use crate::objective::scorer::Scorer;
use crate::plan::stage::{Context, Outcome, Stage};

/// The generators of the lineups are numbered from here, clear of all others.
const FIRST_STREAM: u64 = 1 << 60;
/// An arm that does not lead gets a bracket only if that takes at most this share of what is left.
const MOST_OF_REST: f64 = 0.3;

#[derive(Debug, Serialize, Deserialize)]
pub struct Race {
    /// One without an aim for each family, the likeliest winner first, and then the hunts as they come up.
    arms: Vec<Arm>,
    /// Whether a polish may use tables.
    has_tables: bool,
    brackets: u64,
    best_result: Hops,
    /// With the index of its arm.
    bracket: Option<(usize, Box<Bracket>)>,
    /// By family. Listing them takes time, so that waits until they are needed.
    #[serde(skip)]
    candidates: BTreeMap<String, Vec<Candidate>>,
}

impl Race {
    pub fn new(families: &[&dyn Family], has_tables: bool) -> Self {
        Self {
            arms: families
                .iter()
                .map(|family| Arm::new(family.name(), None))
                .collect(),
            has_tables,
            brackets: 0,
            best_result: Hops::DISCONNECTED,
            bracket: None,
            candidates: BTreeMap::new(),
        }
    }

    pub fn families(&self) -> Vec<String> {
        let plain = self.arms.iter().filter(|arm| arm.aim.is_none());
        plain.map(|arm| arm.family.clone()).collect()
    }

    /// Of the dearest family that has run.
    pub fn closing_work(&self, scorer: Scorer) -> u64 {
        let costs = self.arms.iter().filter_map(|arm| arm.cost);
        costs.map(|cost| scorer.work(cost)).max().unwrap_or(0)
    }

    pub fn next(&mut self, context: &Context) -> (Stage, Vec<State>) {
        if self.bracket.is_none() {
            self.bracket = Some(self.open_bracket(context));
        }
        let (_, bracket) = self.bracket.as_mut().expect("a bracket was just opened");
        bracket.next(context)
    }

    fn open_bracket(&mut self, context: &Context) -> (usize, Box<Bracket>) {
        self.add_hunts(context);
        let index = self.choose_arm(context);
        let arm = &mut self.arms[index];
        let candidates = &self.candidates[&arm.family];
        let allowance = arm.next_allowance(candidates, context);
        self.brackets += 1;
        let mut rng = generator(context.settings.search.seed, FIRST_STREAM + self.brackets);
        let lineup = arm.open_bracket(candidates, allowance, context, &mut rng);
        (
            index,
            Box::new(Bracket::new(
                lineup,
                allowance,
                self.has_tables,
                arm.unrepaired.take(),
            )),
        )
    }

    fn add_hunts(&mut self, context: &Context) {
        for name in self.families() {
            for aim in shares::aims(context).into_iter().map(Some) {
                let is_known = self
                    .arms
                    .iter()
                    .any(|arm| arm.family == name && arm.aim == aim);
                if family::named(&name).can_hunt() && !is_known {
                    self.arms.push(Arm::new(&name, aim));
                }
            }
        }
    }

    /// The arm that is furthest behind its share. Only the one with the largest share may take the rest of the budget.
    fn choose_arm(&mut self, context: &Context) -> usize {
        let shares = shares::of(&self.arms, context);
        let by_share = |left: &usize, right: &usize| shares[*right].total_cmp(&shares[*left]);
        let leader = (0..shares.len()).min_by(by_share).expect("a race has arms");
        let mut chosen = (f64::INFINITY, leader);
        for (index, &share) in shares.iter().enumerate().filter(|(_, share)| **share > 0.0) {
            let next = self.next_share(index, context);
            let arm = &self.arms[index];
            let is_affordable = next <= MOST_OF_REST * (1.0 - context.spent);
            if !arm.has_run() && (is_affordable || index == leader) {
                return index;
            }
            let lead = (arm.spent + next) / share;
            if lead < chosen.0 && (is_affordable || index == leader) {
                chosen = (lead, index);
            }
        }
        chosen.1
    }

    fn next_share(&mut self, index: usize, context: &Context) -> f64 {
        let arm = &self.arms[index];
        let candidates = (self.candidates.entry(arm.family.clone()))
            .or_insert_with(|| family::named(&arm.family).candidates(context.settings));
        arm.next_size(candidates, context).1
    }

    /// May return a line for the log.
    pub fn absorb(&mut self, context: &Context, outcomes: Vec<Option<Outcome>>) -> Option<String> {
        let (index, bracket) = self.bracket.as_mut()?;
        let arm = &mut self.arms[*index];
        bracket.absorb(context, outcomes, &mut arm.ledger);
        let (_, bracket) = self.bracket.take_if(|(_, bracket)| bracket.is_over)?;
        arm.close_bracket(context.spent);
        arm.is_exhausted = bracket.is_exhausted;
        arm.unrepaired = bracket.unrepaired(context).cloned();
        let result = bracket.result?;
        if result < arm.standing {
            arm.standing = result;
        }
        if let Some(promise) = bracket
            .promise(context)
            .filter(|&promise| promise < arm.promise)
        {
            arm.promise = promise;
        }
        (result.hops < self.best_result).then(|| {
            self.best_result = result.hops;
            let (winner, hops) = (bracket.winner(context), result.hops);
            format!(
                "{winner} reached diameter {} and ASPL {:.6}",
                hops.diameter, hops.aspl
            )
        })
    }

    pub fn rescale(&mut self, factor: f64) {
        self.arms.iter_mut().for_each(|arm| arm.rescale(factor));
        if let Some((_, bracket)) = &mut self.bracket {
            bracket.allowance.until = (bracket.allowance.until * factor).min(1.0);
        }
    }
}
