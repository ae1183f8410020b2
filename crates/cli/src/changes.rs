//! How a result differs from the graph that it started from.

use fewhops_core::problem::work_order::{Action, Outage, WorkOrder};
use fewhops_core::{Constraints, Graph, Names, Score};
use fewhops_engine::{Run, Settings};
use serde::Serialize;

/// The words for outages name this many of them, and this many nodes of each.
const NAMED: usize = 5;

/// The edges of `own` that `other` lacks. Both have the same nodes.
pub fn edges_only_in<'a>(
    own: &'a Graph,
    other: &'a Graph,
) -> impl Iterator<Item = (u32, u32)> + 'a {
    own.edges()
        .filter(|(u, v)| !other.neighbours(*u).contains(v))
}

/// What the nodes of a run are called, the retired ones too.
#[derive(Clone, Copy)]
pub struct Labels<'a> {
    pub names: Option<&'a Names>,
    pub constraints: &'a Constraints,
}

impl Labels<'_> {
    /// A node without a name goes by its number.
    pub fn of(self, node: u32) -> String {
        let order = self.constraints.problem().order();
        match ((node as usize).checked_sub(order), self.names) {
            (Some(index), _) => self.constraints.retired()[index].name.clone(),
            (None, Some(names)) => names.get(node).to_owned(),
            (None, None) => node.to_string(),
        }
    }
}

/// The fields of a result that has a start graph.
#[derive(Serialize)]
pub struct Changes {
    pub start: Score,
    /// Edges, as `changes.csv` lists them.
    pub removed: usize,
    pub added: usize,
    pub outages: Vec<Outage>,
    #[serde(skip)]
    pub work: Work,
    /// The ports that its nodes have filled, if that may come as a surprise.
    #[serde(skip)]
    pub filled_ports: Option<usize>,
}

impl Changes {
    pub fn of(run: &Run, best: &Graph) -> Option<Self> {
        let start = run.settings().start.as_ref()?;
        let links = |node| best.neighbours(node).len();
        let work = Work::of(run.settings(), best);
        work.warning()
            .inspect(|warning| tracing::warn!("{warning}"));
        Some(Self {
            start: run.start_score()?,
            removed: edges_only_in(start, best).count(),
            added: edges_only_in(best, start).count(),
            outages: work.order.outages.clone(),
            work,
            filled_ports: ports_to_fill(run.settings(), links),
        })
    }
}

/// A work order that has been replayed, with what it takes to word it.
pub struct Work {
    pub order: WorkOrder,
    pub constraints: Constraints,
    names: Option<Names>,
}

impl Work {
    pub const COLUMNS: [&str; 8] = [
        "step",
        "action",
        "source",
        "source_port",
        "target",
        "target_port",
        "length",
        "type",
    ];

    pub fn of(settings: &Settings, best: &Graph) -> Self {
        let constraints = settings.rules();
        Self {
            order: WorkOrder::to(best, &constraints).expect("the best graph was checked"),
            names: settings.names.clone(),
            constraints,
        }
    }

    /// The cells of each step, as plain text. A run of the first release may have been given `names` since.
    pub fn rows<'a>(&'a self, names: Option<&'a Names>) -> impl Iterator<Item = [String; 8]> {
        let labels = Labels {
            names,
            constraints: &self.constraints,
        };
        (1usize..)
            .zip(&self.order.steps)
            .map(move |(number, step)| {
                let ([u, v], ports) = (step.cable.ends, &step.cable.ports);
                let port = |end: usize| ports[end].as_deref().unwrap_or_default().to_owned();
                let length = self.constraints.length(u, v);
                let prices = (self.constraints.prices()).filter(|_| step.action == Action::Add);
                let kind = prices
                    .zip(length)
                    .and_then(|(prices, length)| prices.type_for(length));
                [
                    number.to_string(),
                    step.action.name().to_owned(),
                    labels.of(u),
                    port(0),
                    labels.of(v),
                    port(1),
                    length.map(crate::output::length).unwrap_or_default(),
                    kind.map(|kind| kind.name.clone()).unwrap_or_default(),
                ]
            })
    }

    /// The cables that are pulled as changes, those that are pulled from retired nodes, and those that are added.
    pub fn counts(&self) -> [usize; 3] {
        let order = self.constraints.problem().order();
        let mut counts = [0; 3];
        for step in &self.order.steps {
            match step.action {
                Action::Remove => counts[usize::from(step.cable.ends[1] as usize >= order)] += 1,
                Action::Add => counts[2] += 1,
            }
        }
        counts
    }

    /// Such as `4 to remove, 7 to add`.
    pub fn summary(&self) -> String {
        let [removed, of_retired, added] = self.counts();
        let retired = (of_retired > 0).then(|| format!("; {of_retired} of retired nodes go too"));
        format!(
            "{removed} to remove, {added} to add{}",
            retired.unwrap_or_default()
        )
    }

    /// A sentence on the steps that cut nodes off, if there are any.
    pub fn warning(&self) -> Option<String> {
        let labels = Labels {
            names: self.names.as_ref(),
            constraints: &self.constraints,
        };
        let outage = |outage: &Outage| {
            let nodes = first_of(&outage.nodes, ", ", |&node| {
                format!("{:?}", labels.of(node))
            });
            format!("step {} cuts off {nodes}", outage.step)
        };
        let list = first_of(&self.order.outages, "; ", outage);
        (!list.is_empty()).then(|| {
            format!("No order of work was found that keeps the network in one piece: {list}.")
        })
    }
}

fn first_of<T>(items: &[T], separator: &str, word: impl Fn(&T) -> String) -> String {
    let mut words = Vec::from_iter(items.iter().take(NAMED).map(word));
    words.extend((items.len() > NAMED).then(|| format!("and {} more", items.len() - NAMED)));
    words.join(separator)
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
    // The gaps that retired nodes leave are there to be filled.
    let is_irregular =
        is_irregular && (settings.constraints.iter()).all(|own| own.retired().is_empty());
    (is_irregular && !keeps_degrees && gained > 0).then_some(gained)
}
