//! Graphs with their scores. An exact score and an estimate are different types, so they cannot be ranked by accident.

use std::sync::Arc;

use fewhops_core::score::hops::Hops;
use fewhops_core::score::measure::Measure;
use fewhops_core::{Constraints, Graph, Problem, Score};
use serde::{Deserialize, Serialize};

/// A sample of 64 nodes gives the ASPL of a random graph of 100,000 nodes to about half this share.
const SAMPLING_ERROR: f64 = 0.0005;

/// The best graph of a run.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Best {
    /// The graph.
    pub graph: Graph,
    /// Its score, by breadth-first search.
    pub score: Score,
    /// One line on how it was made.
    pub construction: String,
}

/// A finished graph that a breadth-first search has measured. Only such a graph is ever reported.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Scored {
    pub graph: Arc<Graph>,
    pub measure: Measure,
    pub construction: Arc<str>,
}

#[derive(Debug, Clone, Copy)]
enum Figures {
    Exact(Hops),
    Estimate(Estimate),
}

/// What a sample of nodes shows. The true diameter may be higher, and the true ASPL a little off either way.
#[derive(Debug, Clone, Copy)]
struct Estimate(Hops);

impl Estimate {
    /// The one place where an estimate meets an exact score: it must lead by more than a sample can be wrong.
    fn clearly_beats(self, exact: Hops) -> bool {
        let Hops { diameter, aspl } = self.0;
        let has_lower_aspl = aspl * (1.0 + SAMPLING_ERROR) < exact.aspl;
        diameter < exact.diameter.saturating_sub(1)
            || (diameter <= exact.diameter && has_lower_aspl)
    }
}

impl Scored {
    fn figures(&self) -> Figures {
        match self.measure.exact {
            true => Figures::Exact(self.measure.hops()),
            false => Figures::Estimate(Estimate(self.measure.hops())),
        }
    }

    /// Between two of a kind, by their figures. An estimate outranks an exact score only by a clear lead.
    pub fn outranks(&self, other: &Self) -> bool {
        match (self.figures(), other.figures()) {
            (Figures::Exact(own), Figures::Exact(other)) => own < other,
            (Figures::Estimate(own), Figures::Estimate(other)) => own.0 < other.0,
            (Figures::Estimate(own), Figures::Exact(other)) => own.clearly_beats(other),
            (Figures::Exact(own), Figures::Estimate(other)) => !other.clearly_beats(own),
        }
    }

    /// `None` for an estimate.
    pub fn hops(&self) -> Option<Hops> {
        match self.figures() {
            Figures::Exact(hops) => Some(hops),
            Figures::Estimate(_) => None,
        }
    }

    /// The figures, exact or not, for steering the search as a landscape's prediction does.
    pub fn as_prediction(&self) -> Hops {
        self.measure.hops()
    }

    /// What the graph should come to once a last layer of at most `repairable` pairs is repaired.
    pub fn prediction_after_polish(&self, problem: Problem, repairable: u64) -> Hops {
        let Hops { diameter, aspl } = self.as_prediction();
        let far = self.measure.layers.last().copied().unwrap_or(u64::MAX);
        if diameter <= problem.diameter_bound() || far > repairable {
            return self.as_prediction();
        }
        // Each pair takes a swap, which adds about this to the distance sum of a good graph, dense or sparse.
        let price = (2 * problem.degree()).max(problem.order() / (2 * problem.degree()));
        Hops {
            diameter: diameter - 1,
            aspl: aspl + (far * price as u64) as f64 / problem.pairs() as f64,
        }
    }

    pub fn to_best(&self, constraints: Option<&Constraints>) -> Best {
        Best {
            graph: Graph::clone(&self.graph),
            score: Score::from_measure_under(constraints, &self.graph, &self.measure),
            construction: self.construction.to_string(),
        }
    }
}

/// How many times the leader's gap a graph has.
pub fn lag(own: Hops, leader: Hops, problem: Problem) -> f64 {
    // The constant lets it catch up with one that is all but optimal.
    let gap = |hops: Hops| hops.aspl - problem.aspl_bound() + 0.004;
    gap(own) / gap(leader)
}

/// The best graphs so far: one among the exact scores, and one among the estimates.
#[derive(Debug, Clone, Default)]
pub struct Incumbents {
    exact: Option<Scored>,
    estimated: Option<Scored>,
}

impl Incumbents {
    /// A tie goes to the newer graph, which has had more descent or has its ports filled.
    pub fn offer(&mut self, scored: &Scored) {
        let is_same = |held: &Scored| held.graph == scored.graph;
        let place = match scored.figures() {
            Figures::Exact(_) => {
                self.estimated.take_if(|held| is_same(held));
                &mut self.exact
            }
            Figures::Estimate(_) => &mut self.estimated,
        };
        if place
            .as_ref()
            .is_none_or(|held| !held.outranks(scored) && !is_same(held))
        {
            *place = Some(scored.clone());
        }
        // Such an estimate is never reported or confirmed, and its graph is large.
        if let Some(exact) = &self.exact {
            (self.estimated).take_if(|held| exact.as_prediction() < held.as_prediction());
        }
    }

    pub fn best(&self) -> Option<&Scored> {
        match (&self.exact, &self.estimated) {
            (Some(exact), Some(estimated)) if estimated.outranks(exact) => Some(estimated),
            (exact, estimated) => exact.as_ref().or(estimated.as_ref()),
        }
    }

    /// The best of those that have only an estimate.
    pub fn estimated(&self) -> Option<&Scored> {
        self.estimated.as_ref()
    }

    pub fn iter(&self) -> impl Iterator<Item = &Scored> {
        self.exact.iter().chain(&self.estimated)
    }
}

impl<'a> FromIterator<&'a Scored> for Incumbents {
    fn from_iter<I: IntoIterator<Item = &'a Scored>>(graphs: I) -> Self {
        let mut incumbents = Self::default();
        graphs
            .into_iter()
            .for_each(|scored| incumbents.offer(scored));
        incumbents
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Only the layers count; the seed tells the graphs apart.
    fn scored(seed: u64, layers: &[u64], exact: bool) -> Scored {
        Scored {
            graph: Arc::new(Graph::random(Problem::new(10, 3).unwrap(), seed)),
            measure: Measure {
                component_sizes: vec![10],
                layers: layers.to_vec(),
                triangles: 0,
                terms: [0; 3],
                exact,
            },
            construction: "".into(),
        }
    }

    #[test]
    fn an_estimate_displaces_an_exact_score_only_by_a_clear_lead() {
        let exact = scored(1, &[1000, 5000, 3999, 1], true);
        let is_reported = |layers: &[u64]| {
            let incumbents: Incumbents = [&exact, &scored(2, layers, false)].into_iter().collect();
            incumbents.best().unwrap().hops().is_none()
        };
        assert!(
            !is_reported(&[1000, 5001, 3999]),
            "it may have missed a far pair"
        );
        assert!(
            !is_reported(&[1000, 8000, 998, 1, 1]),
            "its diameter is higher"
        );
        assert!(is_reported(&[1000, 6000, 2999, 1]));
    }

    #[test]
    fn an_estimate_that_an_exact_score_beats_is_let_go() {
        let graphs = [
            scored(1, &[10, 50, 40], false),
            scored(2, &[10, 60, 30], true),
        ];
        assert!(graphs.iter().collect::<Incumbents>().estimated().is_none());
    }

    #[test]
    fn an_exact_score_of_the_same_graph_ends_its_estimate() {
        let graphs = [scored(1, &[10, 90], false), scored(1, &[10, 50, 40], true)];
        let incumbents: Incumbents = graphs.iter().collect();
        assert_eq!(incumbents.best().unwrap().hops().unwrap().diameter, 3);
    }
}
