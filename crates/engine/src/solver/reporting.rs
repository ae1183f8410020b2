//! What a solver tells of itself.

use super::Solver;
use crate::Progress;
use crate::objective::Ranking;
use crate::objective::scored::Scored;
use crate::plan::Plan;
use crate::plan::stage::Purpose;

impl Solver {
    pub fn memory(&self) -> u64 {
        self.working.memory
    }

    pub fn is_race(&self) -> bool {
        matches!(self.working.plan, Plan::Race(_))
    }

    pub fn reported(&self) -> Option<&Scored> {
        match (self.incumbents.best(), self.salvaged.best()) {
            (Some(own), Some(salvaged)) if salvaged.outranks(own) => Some(salvaged),
            (own, salvaged) => own.or(salvaged),
        }
    }

    pub fn progress(&self) -> Progress {
        let spending = self.spending();
        let reported = self.reported();
        let rank = (reported.map(|scored| scored.rank)).filter(|rank| rank.hops().is_connected());
        let (stage, seconds_left) = match self.finished {
            Some(_) => ("done", Some(0.0)),
            None => (
                self.working.purpose.map_or("start", Purpose::name),
                spending.seconds_left(),
            ),
        };
        Progress {
            stage: stage.to_owned(),
            seconds: self.seconds,
            spent: spending.share().min(1.0),
            seconds_left,
            diameter: rank.map(|rank| rank.hops().diameter),
            aspl: rank.map(|rank| rank.hops().aspl),
            gap: rank.map(|rank| Ranking::of(&self.settings).gap(rank)),
            estimated: reported.is_some_and(|scored| !scored.measure.exact),
            ..self.working.ensemble.progress()
        }
    }
}
