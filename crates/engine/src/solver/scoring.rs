//! When the chains' states are turned into graphs and scored.

use fewhops_core::support::halt::{Halt, Halted};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::stopping;
use crate::anneal::chain::Snapshot;
use crate::anneal::ensemble::Ensemble;
use crate::config::tuning::TUNING;
use crate::family;

use crate::landscape::random::{Generator, generator};
use crate::objective::incumbents::Incumbents;
use crate::objective::scored::Scored;
use crate::objective::scorer::Scorer;
use crate::objective::{Rank, Ranking};
use crate::plan::stage::{Outcome, Purpose, Stage};
use crate::{Budget, Settings};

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
    last_prediction: Option<Rank>,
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

        let look = inputs.work_of(snapshot, 1);
        let work = inputs.ensemble.mean_work();
        let since = (work - self.last_work) as f64;
        let is_urgent = || inputs.is_breakthrough(snapshot.merit.rank, stage);
        let pause = (TUNING.patience * look).max((work as f64 / 100.0).min(TUNING.longest_pause));
        let is_new = self.last_prediction != Some(snapshot.merit.rank);
        let is_due = is_new && (since >= pause || (since >= 2.0 * look && is_urgent()));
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
            let all = inputs.work_of(first, hopefuls.len());
            let is_minor = all <= inputs.ensemble.stage_work() as f64
                && (may_skip || all < TUNING.cheap_scoring);
            // The first trials have the likeliest winners, and an easy problem ends with them.
            let is_first =
                may_skip && self.last_prediction.is_none() && inputs.scorer.is_quick(all as u64);
            if all >= TUNING.free_scoring && !is_minor && !is_first {
                let since = inputs.ensemble.mean_work() - self.last_work;
                let is_due = !may_skip
                    || inputs.is_breakthrough(first.merit.rank, stage)
                    || since as f64 >= TUNING.patience * inputs.work_of(first, 1);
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
            family::score(
                settings,
                scorer,
                state,
                &mut self.generator(settings, number),
                halt,
            )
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
            self.last_prediction = Some(first.merit.rank);
            self.work_done = Some(inputs.work_of(first, hopefuls.len()) as u64);
        }
        Ok(scores)
    }
}

impl<'a> Inputs<'a> {
    fn best(&self) -> Rank {
        self.incumbents.best().map_or(Rank::WORST, |best| best.rank)
    }

    /// Whether the graph would end the run, or surely be far better than the best.
    fn is_breakthrough(&self, prediction: Rank, stage: Stage) -> bool {
        stopping::seems_due(self.settings, self.budget, prediction)
            || (stage.predictions_bind && prediction.is_far_ahead_of(self.best()))
    }

    /// Whether the graph could be the best, if the prediction is only a little off.
    fn is_near_best(&self, prediction: Rank) -> bool {
        prediction.is_far_ahead_of(self.best())
            || Ranking::of(self.settings).lag(prediction, self.best()) <= TUNING.near_best
    }

    /// The chains whose graphs could be the best yet, the best prediction first.
    fn hopefuls(&self, stage: Stage, only_near: bool) -> Vec<(usize, &'a Snapshot)> {
        // Only an exact score is a bar that a prediction can be held to.
        let bar = self
            .incumbents
            .best()
            .and_then(Scored::exact_rank)
            .filter(|_| stage.predictions_bind);
        let mut hopefuls: Vec<_> = (self.ensemble.chains.iter().enumerate())
            .filter_map(|(number, chain)| Some((number, chain.best.as_ref()?)))
            .filter(|(_, snapshot)| snapshot.merit.rank < bar.unwrap_or(Rank::WORST))
            .filter(|(_, snapshot)| !only_near || self.is_near_best(snapshot.merit.rank))
            .collect();
        hopefuls.sort_by_key(|(_, snapshot)| snapshot.merit.rank);
        hopefuls
    }

    /// The work of scoring `count` states like this one.
    fn work_of(&self, snapshot: &Snapshot, count: usize) -> f64 {
        let cost = family::cost(self.settings, &snapshot.state);
        self.scorer.work_of_several(cost, count) as f64
    }
}
