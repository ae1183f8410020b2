//! What a solver tells of itself.

use super::Solver;
use crate::Progress;
use crate::objective::scored::Scored;
use crate::objective::{Rank, Ranking};
use crate::plan::Course;
use crate::plan::stage::Purpose;

impl Solver {
    pub fn memory(&self) -> u64 {
        self.working.memory
    }

    pub fn is_race(&self) -> bool {
        matches!(self.working.plan.course, Course::Race(_))
    }

    pub fn reported(&self) -> Option<&Scored> {
        match (self.incumbents.best(), self.salvaged.best()) {
            (Some(own), Some(salvaged)) if salvaged.outranks(own) => Some(salvaged),
            (own, salvaged) => own.or(salvaged),
        }
    }

    /// In a search for the largest graph: the state with the fewest far pairs, among those that would be the largest
    /// graph without them.
    pub(super) fn nearest_miss(&self) -> Option<Rank> {
        let reached = self.reported().filter(|best| best.rank.far_pairs() == 0);
        let reached = reached.and_then(|best| best.rank.order());
        let snapshots = self
            .working
            .ensemble
            .chains
            .iter()
            .filter_map(|chain| chain.best.as_ref());
        let hunting = snapshots
            .filter(|best| best.merit.shortfall > 0)
            .map(|best| best.merit.rank);
        let misses = hunting.chain(self.working.nearest_miss);
        misses.filter(|rank| rank.order() > reached).min()
    }

    pub fn progress(&self) -> Progress {
        let spending = self.spending();
        let reported = self.reported();
        let rank = (reported.map(|scored| scored.rank)).filter(|rank| rank.hops().is_connected());
        let service = reported.and_then(|scored| scored.measure.service);
        let (stage, seconds_left) = match self.finished {
            Some(_) => ("done", Some(0.0)),
            None => (
                self.working.purpose.map_or("start", Purpose::name),
                spending.seconds_left(),
            ),
        };
        let miss = match self.settings.largest {
            Some(_) => self.nearest_miss(),
            None => self.settings.aim.and(rank),
        };
        Progress {
            target_diameter: self.settings.aim,
            pairs_too_far: miss.map(Rank::far_pairs),
            nearest_order: miss.and_then(Rank::order),
            largest_order: rank
                .filter(|rank| rank.far_pairs() == 0)
                .and_then(Rank::order),
            stage: stage.to_owned(),
            seconds: self.seconds,
            spent: spending.share().min(1.0),
            seconds_left,
            diameter: rank.map(|rank| rank.hops().diameter),
            aspl: rank.map(|rank| rank.hops().aspl),
            gap: rank.map(|rank| Ranking::of(&self.settings).gap(rank)),
            throughput: service.and_then(|own| own.throughput),
            switches: service.and(reported).map(|scored| scored.graph.order()),
            estimated: reported.is_some_and(|scored| !scored.measure.exact),
            ..self.working.ensemble.progress()
        }
    }
}
