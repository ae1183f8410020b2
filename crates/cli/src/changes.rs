//! How a result differs from the graph that it started from.

use fewhops_core::{Constraints, Graph, Score};
use fewhops_engine::{Run, Settings};
use serde::Serialize;

/// The edges of `own` that `other` lacks. Both have the same nodes.
pub fn edges_only_in<'a>(
    own: &'a Graph,
    other: &'a Graph,
) -> impl Iterator<Item = (u32, u32)> + 'a {
    own.edges()
        .filter(|(u, v)| !other.neighbours(*u).contains(v))
}

/// The fields of a result that has a start graph.
#[derive(Serialize)]
pub struct Changes {
    pub start: Score,
    pub removed: usize,
    pub added: usize,
    /// The ports that its nodes have filled, if that may come as a surprise.
    #[serde(skip)]
    pub filled_ports: Option<usize>,
}

impl Changes {
    pub fn of(run: &Run, best: &Graph) -> Option<Self> {
        let start = run.settings().start.as_ref()?;
        let links = |node| best.neighbours(node).len();
        Some(Self {
            start: run.start_score()?,
            removed: edges_only_in(start, best).count(),
            added: edges_only_in(best, start).count(),
            filled_ports: ports_to_fill(run.settings(), links),
        })
    }
}

/// How many more links the nodes of an irregular start graph get, if each ends with `links`.
/// `None` if they get none, or if their degrees are equal or are kept.
pub fn ports_to_fill(settings: &Settings, links: impl Fn(u32) -> usize) -> Option<usize> {
    let start = settings.start.as_ref()?;
    let degree = |node: u32| start.neighbours(node).len();
    let linked = || (0..start.order() as u32).filter(|&node| degree(node) > 0);
    let is_irregular = linked().map(degree).min() != linked().map(degree).max();
    let keeps_degrees = (settings.constraints.as_ref()).is_some_and(Constraints::keeps_degrees);
    let gained = linked()
        .map(links)
        .sum::<usize>()
        .saturating_sub(2 * start.edge_count());
    (is_irregular && !keeps_degrees && gained > 0).then_some(gained)
}
