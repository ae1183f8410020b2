//! A race among families, as Hyperband runs one: brackets of successive halving that grow longer without end.
//!
//! The next bracket goes to the arm with the least time spent × weight, and an arm's weight is the square of its place.
//! Short brackets come first, so an easy problem ends at once whatever the budget. The last takes all that is left.

mod arm;
mod bracket;
mod entrants;
mod ledger;
mod lineup;
mod selection;
#[cfg(test)]
mod tests;
mod weights;

use arm::Arm;
use bracket::Bracket;
use entrants::Entrants;
use serde::{Deserialize, Serialize};

use super::stage::{Context, Outcome, Stage};
use crate::config::tuning::TUNING;
use crate::landscape::random::generator;
use crate::landscape::state::State;
use crate::objective::Rank;
use crate::objective::scorer::Scorer;

/// The generators of the lineups are numbered from here, clear of all others.
const FIRST_STREAM: u64 = 1 << 60;

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Race {
    entrants: Entrants,
    /// In the order of the entrants.
    arms: Vec<Arm>,
    brackets: u64,
    /// With the index of its arm.
    bracket: Option<(usize, Box<Bracket>)>,
    /// Of the graph that the log named last.
    announced: Option<Rank>,
}

impl Race {
    /// The most work that scoring a graph takes, among the arms that have run.
    pub fn closing_work(&self, scorer: Scorer) -> u64 {
        let costs = self.arms.iter().filter_map(|arm| arm.cost);
        costs.map(|cost| scorer.work(cost)).max().unwrap_or(0)
    }

    pub fn next(&mut self, context: &Context) -> (Stage, Vec<State>) {
        // A better graph may have left the problem of the running bracket behind.
        let problems = context.ranking().problems(context.best_rank());
        let is_behind = |arm: &Arm| !arm.improves() && !problems.contains(&arm.entrant.problem);
        self.bracket
            .take_if(|(index, _)| is_behind(&self.arms[*index]));
        if self.bracket.is_none() {
            self.enter_arms(context);
            let (index, leads) = self.choose_arm(context);
            self.brackets += 1;
            let mut rng = generator(context.settings.search.seed, FIRST_STREAM + self.brackets);
            let rest = self.rest_for(index, leads, context);
            let bracket = self.arms[index].open_bracket(rest, context, &mut rng);
            self.bracket = Some((index, Box::new(bracket)));
        }
        let (_, bracket) = self.bracket.as_mut().expect("a bracket was just opened");
        bracket.next(context)
    }

    /// An arm keeps what it has learnt for as long as it is worth running.
    fn enter_arms(&mut self, context: &Context) {
        let mut earlier = std::mem::take(&mut self.arms);
        for entrant in self.entrants.list(context) {
            let known = earlier.iter().position(|arm| arm.entrant == entrant);
            let arm = known.map_or_else(|| Arm::new(entrant), |index| earlier.remove(index));
            self.arms.push(arm);
        }
    }

    /// Returns its index, and whether it may take the rest of the budget. An untried arm goes first.
    fn choose_arm(&self, context: &Context) -> (usize, bool) {
        let weights = weights::of(&self.arms, context);
        let live = || (0..self.arms.len()).filter_map(|index| Some((index, weights[index]?)));
        let (leader, _) = live()
            .filter(|&(index, _)| !self.arms[index].improves())
            .min_by(|left, right| left.1.total_cmp(&right.1))
            .expect("some family serves any problem");
        let mut chosen = (f64::INFINITY, leader, true);
        for (index, weight) in live() {
            let arm = &self.arms[index];
            let next = arm.next_size(context).share;
            let leads = index == leader || arm.improves();
            let is_affordable = leads || next <= TUNING.most_of_rest * (1.0 - context.spent);
            // What an arm has left of its last bracket is for the others, if any can use it.
            if is_affordable && !arm.took_the_rest {
                if arm.is_untried(context) {
                    return (index, leads);
                } else if (arm.spent + next) * weight < chosen.0 {
                    chosen = ((arm.spent + next) * weight, index, leads);
                }
            }
        }
        (chosen.1, chosen.2)
    }

    /// The share of the budget that the arm takes, if this is to be its last bracket because the budget would not pay for
    /// the one after it. Graphs that are patched up need some time left over for a polish.
    fn rest_for(&self, index: usize, leads: bool, context: &Context) -> Option<f64> {
        let (arm, rest) = (&self.arms[index], 1.0 - context.spent);
        let is_last = leads && (1.0 + TUNING.growth) * arm.next_size(context).share > rest;
        let can_polish =
            |other: &Arm| (context.best).is_some_and(|best| other.promise(best, context).is_some());
        let leaves_some =
            arm.patches(context) && !arm.took_the_rest && self.arms.iter().any(can_polish);
        is_last.then_some(rest * (1.0 - f64::from(leaves_some) * TUNING.polish_share))
    }

    /// Takes the outcomes of a stage by chain. After a bracket that found a better graph, returns a line for the log.
    pub fn absorb(&mut self, context: &Context, outcomes: Vec<Option<Outcome>>) -> Option<String> {
        let (running, bracket) = self.bracket.as_mut()?;
        for outcome in outcomes.iter().flatten() {
            for (index, arm) in self.arms.iter_mut().enumerate() {
                arm.hear(outcome, index == *running, context);
            }
        }
        let arm = &mut self.arms[*running];
        bracket.absorb(context, outcomes, &mut arm.ledger);
        self.bracket.take_if(|(_, bracket)| bracket.is_over())?;
        arm.close_bracket(context.spent);
        let is_news = |rank: Rank| rank < self.announced.unwrap_or(Rank::WORST);
        let best = context.best.filter(|best| is_news(best.rank))?;
        self.announced = Some(best.rank);
        Some(format!(
            "{} reached {}",
            best.origin.construction,
            best.figures()
        ))
    }

    /// After a change of budget, shares of the old one are `factor` times as large.
    pub fn rescale(&mut self, factor: f64) {
        self.arms.iter_mut().for_each(|arm| arm.rescale(factor));
        if let Some((_, bracket)) = &mut self.bracket {
            bracket.allowance.until = (bracket.allowance.until * factor).min(1.0);
        }
    }
}
