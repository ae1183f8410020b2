//! Which nodes there are, and which of them a graph's names mean.

use super::error::{DesignError, refusal, refuse_any};
use crate::support::wording::listing;
use crate::{Graph, NamedGraph, Names};

pub struct Roster {
    pub order: usize,
    /// Without them, the nodes are called by their numbers.
    pub names: Option<Names>,
    /// What defines the nodes, in words.
    pub source: String,
}

impl Roster {
    pub fn numbered(order: usize) -> Self {
        Self {
            order,
            names: None,
            source: format!("the nodes 0 to {}", order.saturating_sub(1)),
        }
    }

    pub fn named(names: Names, source: impl Into<String>) -> Self {
        Self {
            order: names.len(),
            names: Some(names),
            source: source.into(),
        }
    }

    /// The nodes of `start`, and new ones up to `order`. Numbers count on; names are `new-1`, `new-2` and so on.
    /// None takes the name of a `retired` node.
    pub fn grown(start: &NamedGraph, order: usize, retired: &[String]) -> Self {
        let Some(names) = &start.names else {
            return Self::numbered(order);
        };
        let taken = names.iter().chain(retired.iter().map(String::as_str));
        let numbers: Option<Vec<i64>> = taken.map(|name| name.parse().ok()).collect();
        let highest = numbers.and_then(|numbers| numbers.into_iter().max());
        let fresh = (1i128..)
            .map(|count| match highest {
                Some(highest) => (i128::from(highest) + count).to_string(),
                None => format!("new-{count}"),
            })
            .filter(|name| names.node(name).is_none() && !retired.contains(name));
        let all = names.iter().map(str::to_owned).chain(fresh).take(order);
        let all = Names::new(all.collect()).expect("the order was checked, and the names differ");
        Self::named(all, "the start graph")
    }

    /// The node that each node of `graph` stands for.
    pub fn place(&self, graph: &NamedGraph, key: &'static str) -> Result<Vec<u32>, DesignError> {
        let nodes = graph.graph.nodes();
        let has_same_numbers = self.names.is_none() && graph.graph.order() <= self.order;
        if (graph.names.is_none() && has_same_numbers) || self.is_renumbered(graph) {
            return Ok(nodes.collect());
        }
        let found: Vec<_> = nodes.map(|node| self.find(&graph.label(node))).collect();
        let unknown = (0..).zip(&found).filter(|(_, place)| place.is_none());
        let list = listing(unknown, |(node, _)| format!("{:?}", graph.label(node)));
        refuse_any(key, list, |list| {
            let source = &self.source;
            format!(
                "the graph names {list}, not found in {source}; correct the name, or define the node there"
            )
        })?;
        Ok(found.into_iter().flatten().collect())
    }

    /// `graph` on all nodes, given the `places` of its own.
    pub fn spread(
        &self,
        graph: &NamedGraph,
        places: &[u32],
        key: &'static str,
    ) -> Result<Graph, DesignError> {
        let place = |(u, v): (u32, u32)| (places[u as usize], places[v as usize]);
        let edges: Vec<_> = graph.graph.edges().map(place).collect();
        Graph::from_edges(self.order, &edges).map_err(|error| refusal(key, error.to_string()))
    }

    /// Whether the graph is of these very nodes by number, as `best.edges` is, and no name can be taken for one.
    pub fn is_renumbered(&self, graph: &NamedGraph) -> bool {
        let is_number = |name: &str| name.parse::<i64>().is_ok();
        let has_numbers = |names: &Names| names.iter().any(is_number);
        graph.names.is_none()
            && graph.graph.order() == self.order
            && !self.names.as_ref().is_some_and(has_numbers)
    }

    fn find(&self, label: &str) -> Option<u32> {
        match &self.names {
            Some(names) => names.node(label),
            None => (label.parse().ok()).filter(|&node| (node as usize) < self.order),
        }
    }
}
