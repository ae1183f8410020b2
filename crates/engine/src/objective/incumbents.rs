//! The best graphs so far: one among the exact scores, and one among the estimates.

use super::scored::Scored;

#[derive(Debug, Clone, Default)]
pub struct Incumbents {
    exact: Option<Scored>,
    estimated: Option<Scored>,
}

impl Incumbents {
    /// A tie goes to the newer graph, which has had more descent or has its ports filled.
    pub fn offer(&mut self, scored: &Scored) {
        let is_same = |held: &Scored| held.graph == scored.graph;
        let place = if scored.measure.exact {
            self.estimated.take_if(|held| is_same(held));
            &mut self.exact
        } else {
            &mut self.estimated
        };
        if (place.as_ref()).is_none_or(|held| !held.outranks(scored) && !is_same(held)) {
            *place = Some(scored.clone());
        }
        // Such an estimate is never reported or confirmed, and its graph is large.
        if let Some(exact) = &self.exact {
            self.estimated.take_if(|held| exact.rank < held.rank);
        }
    }

    pub fn best(&self) -> Option<&Scored> {
        match (&self.exact, &self.estimated) {
            (Some(exact), Some(estimated)) if estimated.outranks(exact) => Some(estimated),
            (exact, estimated) => exact.as_ref().or(estimated.as_ref()),
        }
    }

    /// The best of those that have only an estimate. No exact score has a better rank.
    pub fn estimated(&self) -> Option<&Scored> {
        self.estimated.as_ref()
    }

    pub fn iter(&self) -> impl Iterator<Item = &Scored> {
        self.exact.iter().chain(&self.estimated)
    }
}
