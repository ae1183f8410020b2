//! The best graph of a run, and when the chains' claims are put before the judge.

use std::sync::Arc;

use fewhops_core::halt::{Halt, Halted};
use fewhops_core::wiring::Wiring;
use fewhops_core::{Graph, Problem};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::chain::{Record, generator};
use crate::ensemble::Ensemble;
use crate::judge::{Judge, Verdict};
use crate::landscape::Generator;
use crate::plan::{Outcome, Stage};
use crate::quality::Quality;
use crate::{Budget, Settings, StopReason};

/// Between looks at a running stage, the chains do at least this many times the work of a look.
const PATIENCE: u64 = 25;
/// Looks also thin out as the run goes on, up to this much work apart.
const LONGEST_PAUSE: u64 = 10_000_000_000;
/// The generators of the judge are numbered from here, well clear of the chains'.
const FIRST_STREAM: u64 = 1 << 32;

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Verdicts {
    best: Option<Verdict>,
    /// A graph that outlived a damaged checkpoint. It is reported until it is beaten, and steers nothing.
    salvaged: Option<Verdict>,
    streams_used: u64,
    /// The work per chain when a graph was last judged, and the best claim that was.
    last_work: u64,
    last_claim: Option<Quality>,
}

impl Verdicts {
    pub fn best(&self) -> Option<&Verdict> {
        self.best.as_ref()
    }

    pub fn reported(&self) -> Option<&Verdict> {
        self.best
            .iter()
            .chain(&self.salvaged)
            .min_by(|left, right| left.quality().total_cmp(&right.quality()))
    }

    pub fn salvage(&mut self, verdict: Verdict) {
        self.salvaged = Some(verdict);
    }

    pub fn goal_met(&self, problem: Problem, budget: Budget) -> Option<StopReason> {
        let best = self.best.as_ref()?;
        let is_enough = budget
            .target_aspl
            .is_some_and(|target| best.quality().aspl <= target);
        best.is_optimal(problem)
            .then_some(StopReason::Optimal)
            .or(is_enough.then_some(StopReason::Target))
    }

    /// A tie goes to the newer graph, which has had more descent or has its ports filled.
    fn offer(&mut self, verdict: &Verdict) {
        if self
            .best
            .as_ref()
            .is_none_or(|best| verdict.quality() <= best.quality())
        {
            self.best = Some(verdict.clone());
        }
    }

    fn generator(&self, settings: &Settings, offset: usize) -> Generator {
        generator(
            settings.search.seed,
            FIRST_STREAM + self.streams_used + offset as u64,
        )
    }

    /// Judges the user's graph, and returns it with its ports filled. Without one, judges a random graph if asked to.
    pub fn open(
        &mut self,
        settings: &Settings,
        judge: Judge,
        draws: bool,
        halt: &Halt,
    ) -> Result<Option<Arc<Graph>>, Halted> {
        let (problem, mut rng) = (settings.problem, self.generator(settings, 0));
        let mut graphs: Vec<Arc<Graph>> = settings.start.iter().cloned().map(Arc::new).collect();
        match &settings.start {
            Some(start) => graphs.push(Arc::new(
                Wiring::from_graph(start, problem).complete(&mut rng, halt)?,
            )),
            None if draws => {
                graphs.push(Arc::new(Wiring::empty(problem).complete(&mut rng, halt)?))
            }
            None => {}
        }
        graphs.dedup();
        let verdicts = graphs
            .iter()
            .map(|graph| judge.graph(graph.clone(), halt))
            .collect::<Result<Vec<_>, _>>()?;
        verdicts.iter().for_each(|verdict| self.offer(verdict));
        self.streams_used += 1;
        Ok(graphs.pop().filter(|_| settings.start.is_some()))
    }

    /// The chains whose graphs could be the best yet, the boldest claim first.
    fn contenders<'a>(&self, stage: Stage, ensemble: &'a Ensemble) -> Vec<(usize, &'a Record)> {
        let could_win = |record: &Record| {
            !stage.claims_bind
                || self
                    .best
                    .as_ref()
                    .is_none_or(|best| record.claim < best.quality())
        };
        let records = ensemble
            .chains
            .iter()
            .enumerate()
            .filter_map(|(number, chain)| Some((number, chain.record.as_ref()?)));
        let mut contenders: Vec<_> = records.filter(|(_, record)| could_win(record)).collect();
        contenders.sort_by(|left, right| left.1.claim.total_cmp(&right.1.claim));
        contenders
    }

    fn hear(
        &mut self,
        settings: &Settings,
        judge: Judge,
        records: &[(usize, &Record)],
        work: u64,
        halt: &Halt,
    ) -> Result<Vec<Verdict>, Halted> {
        let of_record = |&(number, record): &(usize, &Record)| {
            judge.record(record, &mut self.generator(settings, number), halt)
        };
        let verdicts = records
            .par_iter()
            .map(of_record)
            .collect::<Result<Vec<_>, _>>()?;
        verdicts
            .iter()
            .rev()
            .for_each(|verdict| self.offer(verdict));
        if let Some((_, boldest)) = records.first() {
            self.streams_used += settings.chains.count.unwrap_or(1) as u64;
            (self.last_work, self.last_claim) = (work, Some(boldest.claim));
        }
        Ok(verdicts)
    }

    /// Judges the boldest claim of a running stage, if it is new and that is cheap, could end the run or gives
    /// it a first graph.
    pub fn look_in_if_due(
        &mut self,
        settings: &Settings,
        budget: Budget,
        judge: Judge,
        stage: Stage,
        ensemble: &Ensemble,
        halt: &Halt,
    ) -> Result<bool, Halted> {
        let Some(&(number, record)) = self.contenders(stage, ensemble).first() else {
            return Ok(false);
        };
        let (problem, work, price) = (
            settings.problem,
            ensemble.mean_work(),
            judge.work(&record.spot, 1),
        );
        let could_end = || {
            record.claim.aspl
                <= budget
                    .target_aspl
                    .unwrap_or(0.0)
                    .max(problem.distance_sum_bound() as f64 / problem.pairs() as f64)
        };
        let since = work - self.last_work;
        let is_urgent = || could_end() || (self.best.is_none() && judge.is_quick(price));
        let is_due = since >= (PATIENCE * price).max((work / 100).min(LONGEST_PAUSE))
            || (since >= 2 * price && is_urgent());
        let is_due = is_due && self.last_claim != Some(record.claim);
        if is_due {
            self.hear(settings, judge, &[(number, record)], work, halt)?;
        }
        Ok(is_due)
    }

    /// Judges all contenders if that is cheap beside the stage, else the boldest or, if `may_skip`, perhaps none.
    pub fn conclude(
        &mut self,
        settings: &Settings,
        judge: Judge,
        stage: Stage,
        may_skip: bool,
        ensemble: &Ensemble,
        halt: &Halt,
    ) -> Result<Vec<Option<Outcome>>, Halted> {
        let (mut contenders, work) = (self.contenders(stage, ensemble), ensemble.mean_work());
        let price_of = |count: usize| {
            contenders
                .first()
                .map_or(0, |(_, record)| judge.work(&record.spot, count))
        };
        let (price, all) = (price_of(1), price_of(contenders.len()));
        let is_cheap =
            all < 1_000_000 || (all <= ensemble.stage_work() && (may_skip || all < 500_000_000));
        // The first heat has the likeliest winners, and an easy problem ends with it.
        let is_first_heat = may_skip && self.last_claim.is_none() && judge.is_quick(all);
        if !is_cheap && !is_first_heat {
            contenders.truncate(usize::from(
                !may_skip || work - self.last_work >= PATIENCE * price,
            ));
        }
        let verdicts = self.hear(settings, judge, &contenders, work, halt)?;
        let mut outcomes: Vec<_> = ensemble
            .chains
            .iter()
            .map(|chain| {
                Some(Outcome {
                    record: chain.record.clone()?,
                    verdict: None,
                })
            })
            .collect();
        for (&(number, _), verdict) in contenders.iter().zip(verdicts) {
            outcomes[number]
                .as_mut()
                .expect("a contender has a record")
                .verdict = Some(verdict);
        }
        Ok(outcomes)
    }
}
