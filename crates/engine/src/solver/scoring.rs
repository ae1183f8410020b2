//! When the chains' states are turned into graphs and scored.

use fewhops_core::score::hops::Hops;
use fewhops_core::support::halt::{Halt, Halted};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::goal;
use crate::anneal::chain::Snapshot;
use crate::anneal::ensemble::Ensemble;
use crate::family;

use crate::landscape::random::{Generator, generator};
use crate::objective::scored::{Incumbents, Scored, lag};
use crate::objective::scorer::Scorer;
use crate::plan::stage::{Outcome, Purpose, Stage};
use crate::{Budget, Settings};

/// Between looks at a running stage, the chains do at least this many times the work of a look.
const PATIENCE: u64 = 25;
/// Looks also thin out as the run goes on, up to this much work apart.
const LONGEST_PAUSE: u64 = 10_000_000_000;
/// At the end of a stage, all chains are scored if that takes less work than the first of these, or less than
/// both the stage and the second.
const FREE_WORK: u64 = 1_000_000;
const CHEAP_WORK: u64 = 500_000_000;
/// A patched graph's gap is within a few per cent of its prediction.
const NEAR_BEST: f64 = 1.05;
/// The generators for building graphs are numbered from here, well clear of the chains'.
const FIRST_STREAM: u64 = (1 << 32) + 1;

/// What the scoring of one tick works with.
pub struct Inputs<'a> {
    pub settings: &'a Settings,
    pub budget: Budget,
    pub scorer: Scorer,
    pub ensemble: &'a Ensemble,
    pub incumbents: &'a mut Incumbents,
    pub halt: &'a Halt,
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Scoring {
    streams_used: u64,
    /// The work per chain when a graph was last scored, and the best prediction that was.
    last_work: u64,
    last_prediction: Option<Hops>,
    /// The work of the scoring in this tick, if there was one.
    #[serde(skip)]
    pub work_done: Option<u64>,
}

impl Scoring {
    fn generator(&self, settings: &Settings, offset: usize) -> Generator {
        let stream = FIRST_STREAM + self.streams_used + offset as u64;
        generator(settings.search.seed, stream)
    }

    /// Scores the best prediction of a running stage, if it is new and that is cheap, or a breakthrough.
    pub fn look_in_if_due(&mut self, mut inputs: Inputs, stage: Stage) -> Result<bool, Halted> {
        let is_trial = stage.purpose == Purpose::Trial;
        let Some(&(number, snapshot)) = inputs.hopefuls(stage, is_trial).first() else {
            return Ok(false);
        };

        let price = inputs.price(snapshot, 1);
        let work = inputs.ensemble.mean_work();
        let since = work - self.last_work;
        let is_urgent = || inputs.is_breakthrough(snapshot.merit.hops, stage);
        let pause = (PATIENCE * price).max((work / 100).min(LONGEST_PAUSE));
        let is_new = self.last_prediction != Some(snapshot.merit.hops);
        let is_due = is_new && (since >= pause || (since >= 2 * price && is_urgent()));
        if is_due {
            self.score(&mut inputs, &[(number, snapshot)])?;
        }
        Ok(is_due)
    }

    /// Scores all hopefuls if that is cheap beside the stage, else the best or, if `may_skip`, perhaps none.
    pub fn conclude(
        &mut self,
        mut inputs: Inputs,
        stage: Stage,
        may_skip: bool,
    ) -> Result<Vec<Option<Outcome>>, Halted> {
        let mut hopefuls = inputs.hopefuls(stage, may_skip);
        if let Some(&(_, first)) = hopefuls.first() {
            let all = inputs.price(first, hopefuls.len());
            let is_minor = all <= inputs.ensemble.stage_work() && (may_skip || all < CHEAP_WORK);
            // The first trials have the likeliest winners, and an easy problem ends with them.
            let is_first =
                may_skip && self.last_prediction.is_none() && inputs.scorer.is_quick(all);
            if all >= FREE_WORK && !is_minor && !is_first {
                let since = inputs.ensemble.mean_work() - self.last_work;
                let is_due = !may_skip
                    || inputs.is_breakthrough(first.merit.hops, stage)
                    || since >= PATIENCE * inputs.price(first, 1);
                hopefuls.truncate(usize::from(is_due));
            }
        }
        let scores = self.score(&mut inputs, &hopefuls)?;
        let mut outcomes: Vec<Option<Outcome>> = (inputs.ensemble.chains.iter())
            .map(|chain| {
                Some(Outcome {
                    best: chain.best.clone()?,
                    scored: None,
                    steps: chain.counters.steps - chain.at_entry.steps,
                    is_settled: chain.is_settled,
                })
            })
            .collect();
        for (&(number, _), scored) in hopefuls.iter().zip(scores) {
            let outcome = outcomes[number].as_mut().expect("a hopeful has a state");
            outcome.scored = Some(scored);
        }
        Ok(outcomes)
    }

    fn score(
        &mut self,
        inputs: &mut Inputs,
        hopefuls: &[(usize, &Snapshot)],
    ) -> Result<Vec<Scored>, Halted> {
        let Inputs {
            settings,
            scorer,
            halt,
            ..
        } = *inputs;
        let score = |&(number, Snapshot { state, .. }): &(usize, &Snapshot)| {
            let family = family::named(&state.family);
            let built =
                family.graph(settings, state, &mut self.generator(settings, number), halt)?;
            scorer.score(built, &family.describe(settings, state), halt)
        };
        let scores = hopefuls
            .par_iter()
            .map(score)
            .collect::<Result<Vec<_>, _>>()?;
        scores
            .iter()
            .rev()
            .for_each(|scored| inputs.incumbents.offer(scored));
        if let Some((_, first)) = hopefuls.first() {
            self.streams_used += inputs.ensemble.chains.len() as u64;
            self.last_work = inputs.ensemble.mean_work();
            self.last_prediction = Some(first.merit.hops);
            self.work_done = Some(inputs.price(first, hopefuls.len()));
        }
        Ok(scores)
    }
}

impl<'a> Inputs<'a> {
    /// Whether the graph would end the run, or surely lower the diameter.
    fn is_breakthrough(&self, prediction: Hops, stage: Stage) -> bool {
        let best = self.incumbents.best().map(Scored::as_prediction);
        let is_lower = best.is_none_or(|best| prediction.diameter < best.diameter);
        goal::seems_met(self.settings, self.budget, prediction)
            || (is_lower && stage.predictions_bind)
    }

    /// Whether the graph could be the best, if the prediction is only a little off.
    fn is_near_best(&self, prediction: Hops) -> bool {
        let problem = self.settings.problem;
        let best = self.incumbents.best().map(Scored::as_prediction);
        best.is_none_or(|best| {
            prediction.diameter < best.diameter || lag(prediction, best, problem) <= NEAR_BEST
        })
    }

    /// The chains whose graphs could be the best yet, the best prediction first.
    fn hopefuls(&self, stage: Stage, only_near: bool) -> Vec<(usize, &'a Snapshot)> {
        // Only an exact score is a bar that a prediction can be held to.
        let bar = self
            .incumbents
            .best()
            .and_then(Scored::hops)
            .filter(|_| stage.predictions_bind);
        let mut hopefuls: Vec<_> = (self.ensemble.chains.iter().enumerate())
            .filter_map(|(number, chain)| Some((number, chain.best.as_ref()?)))
            .filter(|(_, snapshot)| snapshot.merit.hops < bar.unwrap_or(Hops::DISCONNECTED))
            .filter(|(_, snapshot)| !only_near || self.is_near_best(snapshot.merit.hops))
            .collect();
        hopefuls.sort_by(|left, right| left.1.merit.hops.total_cmp(&right.1.merit.hops));
        hopefuls
    }

    /// The work of scoring `count` states like this one.
    fn price(&self, snapshot: &Snapshot, count: usize) -> u64 {
        let state = &snapshot.state;
        let cost = family::named(&state.family).cost(self.settings, state);
        self.scorer.work_of_several(cost, count)
    }
}
