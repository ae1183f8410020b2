//! Checks a finished graph against the terms, by the plainest means and without the rules that moves go by.

use super::terms::Terms;
use crate::problem::geometry::TOLERANCE;
use crate::support::wording::{Naming, count, figure, listing};
use crate::{Graph, Metric, Names};

pub fn violations(terms: &Terms, graph: &Graph, names: Option<&Names>) -> Vec<String> {
    let order = terms.problem.order();
    if graph.order() != order {
        return vec![format!("it has {} nodes, not {order}", graph.order())];
    }
    let naming = Naming(names);
    let found = [
        overfull_nodes(terms, graph, naming),
        long_edges(terms, graph, naming),
        missing_edges(terms, graph, naming),
        excess_changes(terms, graph),
    ];
    found.into_iter().flatten().collect()
}

fn overfull_nodes(terms: &Terms, graph: &Graph, naming: Naming) -> Option<String> {
    let links = |node: u32| graph.neighbours(node).len();
    let ports = |node: u32| terms.ports[node as usize] as usize;
    let overfull = graph.nodes().filter(|&node| links(node) > ports(node));
    let list = listing(overfull, |node| {
        format!("{} ({} > {})", naming.node(node), links(node), ports(node))
    })?;
    Some(format!("more links than ports at {list}"))
}

fn long_edges(terms: &Terms, graph: &Graph, naming: Naming) -> Option<String> {
    let (positions, limit) = terms.positions.as_ref().zip(terms.max_length)?;
    let length = |(u, v): (u32, u32)| {
        let axes = positions[u as usize].iter().zip(positions[v as usize]);
        let gaps = axes.map(|(from, to)| (from - to).abs());
        match terms.metric {
            Metric::Manhattan => gaps.sum(),
            Metric::Euclidean => gaps.map(|gap| gap * gap).sum::<f64>().sqrt(),
        }
    };
    let is_kept = |edge| terms.kept.as_ref().is_some_and(|kept| holds(kept, edge));
    let long = graph
        .edges()
        .filter(|&edge| length(edge) > limit * (1.0 + TOLERANCE) && !is_kept(edge));
    let list = listing(long, |edge| {
        format!("{} ({})", naming.edge(edge), figure(length(edge)))
    })?;
    Some(format!("edges longer than {limit}: {list}"))
}

fn missing_edges(terms: &Terms, graph: &Graph, naming: Naming) -> Option<String> {
    let kept = terms.kept.as_ref()?;
    let missing = kept.edges().filter(|&edge| !holds(graph, edge));
    let list = listing(missing, |edge| naming.edge(edge))?;
    Some(format!("kept edges are missing: {list}"))
}

fn excess_changes(terms: &Terms, graph: &Graph) -> Option<String> {
    let (start, most) = terms.start.as_ref().zip(terms.max_changes)?;
    let removed = start.edges().filter(|&edge| !holds(graph, edge)).count();
    let edges = count(removed, "edge");
    (removed > most).then(|| format!("it lacks {edges} of the start graph, and may lack {most}"))
}

fn holds(graph: &Graph, (u, v): (u32, u32)) -> bool {
    graph.neighbours(u).contains(&v)
}
