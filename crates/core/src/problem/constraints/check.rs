//! Checks finished cables against the terms, by the plainest means and without the rules that moves go by.

use super::terms::Terms;
use crate::problem::geometry::TOLERANCE;
use crate::support::wording::{Naming, count, figure, listing};
use crate::{Graph, Metric, Names};

type Ends = (u32, u32);

/// `cables` and `kept` are in ascending order, with the lower end first.
pub fn violations(
    terms: &Terms,
    cables: &[Ends],
    kept: &[Ends],
    names: Option<&Names>,
) -> Vec<String> {
    let order = terms.problem.order() as u32;
    let start: Vec<Ends> = match &terms.cables {
        Some(listed) => (listed.iter().map(|cable| cable.ends.into()))
            .filter(|&(_, end)| end < order)
            .collect(),
        None => terms.start.iter().flat_map(Graph::edges).collect(),
    };
    let check = Check {
        terms,
        cables,
        kept,
        start,
        naming: Naming(names),
    };
    let found = [
        check.overfull_nodes(),
        check.long_edges(),
        check.missing_edges(),
        check.excess_changes(),
        check.unsold_cables(),
        check.excess_cost(),
    ];
    found.into_iter().flatten().collect()
}

struct Check<'a> {
    terms: &'a Terms,
    cables: &'a [Ends],
    kept: &'a [Ends],
    start: Vec<Ends>,
    naming: Naming<'a>,
}

impl Check<'_> {
    fn overfull_nodes(&self) -> Option<String> {
        let mut used = vec![0; self.terms.ports.len()];
        for &(u, v) in self.cables {
            used[u as usize] += 1;
            used[v as usize] += 1;
        }
        let nodes = (0..).zip(used.into_iter().zip(&self.terms.ports));
        let overfull = nodes.filter(|&(_, (used, &ports))| used > ports);
        let list = listing(overfull, |(node, (used, ports))| {
            format!("{} ({used} > {ports})", self.naming.node(node))
        })?;
        Some(format!("more links than ports at {list}"))
    }

    fn length(&self, (u, v): Ends) -> f64 {
        let positions = self.terms.positions.as_ref().expect("lengths count");
        let axes = positions[u as usize].iter().zip(positions[v as usize]);
        let gaps = axes.map(|(from, to)| (from - to).abs());
        let distance = match self.terms.metric {
            Metric::Manhattan => gaps.sum(),
            Metric::Euclidean => gaps.map(|gap| gap * gap).sum::<f64>().sqrt(),
        };
        distance + self.terms.slack
    }

    /// Lists those of `cables` that are over the limit and not kept.
    fn longer_than(&self, limit: f64, cables: impl Iterator<Item = Ends>) -> Option<String> {
        let long = cables.filter(|cable| {
            self.length(*cable) > limit * (1.0 + TOLERANCE)
                && self.kept.binary_search(cable).is_err()
        });
        listing(long, |cable| {
            format!(
                "{} ({})",
                self.naming.edge(cable),
                figure(self.length(cable))
            )
        })
    }

    fn long_edges(&self) -> Option<String> {
        let limit = self.terms.max_length?;
        let list = self.longer_than(limit, self.cables.iter().copied())?;
        Some(format!("edges longer than {limit}: {list}"))
    }

    fn missing_edges(&self) -> Option<String> {
        let missing = only_in(self.kept, self.cables);
        let list = listing(missing, |edge| self.naming.edge(edge))?;
        Some(format!("kept edges are missing: {list}"))
    }

    fn excess_changes(&self) -> Option<String> {
        let most = self.terms.max_changes?;
        let removed = only_in(&self.start, self.cables).count();
        let edges = count(removed, "edge");
        (removed > most)
            .then(|| format!("it lacks {edges} of the start graph, and may lack {most}"))
    }

    fn unsold_cables(&self) -> Option<String> {
        let longest = self.terms.prices.as_ref()?.longest();
        let list = self.longer_than(longest, only_in(self.cables, &self.start))?;
        Some(format!("no type of cable is longer than {longest}: {list}"))
    }

    fn excess_cost(&self) -> Option<String> {
        let (prices, most) = self.terms.prices.as_ref().zip(self.terms.max_cost)?;
        let added = only_in(self.cables, &self.start);
        let cost = prices.bill(added.map(|cable| self.length(cable))).cost;
        // Money is counted in millionths.
        (cost > most + 1e-6).then(|| format!("its cables cost {cost}, and may cost {most}"))
    }
}

/// The cables of `own` that are left when each of `other` has cancelled one with the same ends.
fn only_in(own: &[Ends], other: &[Ends]) -> impl Iterator<Item = Ends> {
    let mut other = other.iter().peekable();
    own.iter().copied().filter(move |cable| {
        while other.next_if(|&next| next < cable).is_some() {}
        other.next_if_eq(&cable).is_none()
    })
}
