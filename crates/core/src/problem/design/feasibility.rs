//! Refuses constraints that no graph meets, with the nodes at fault.
//!
//! Whether limited ports and lengths allow a connected graph is NP-hard. So after the plain causes, the last
//! test is to build one.

use super::error::{DesignError, refusal, refuse_any};
use crate::graph::partition::Partition;
use crate::moves::cabling::{Cabling, witness};
use crate::support::halt::to_the_end;
use crate::support::wording::{Naming, count, listing};
use crate::{Constraints, Graph, Names};

/// Passes only if a connected graph within the constraints was built.
pub fn check(constraints: &Constraints, names: Option<&Names>) -> Result<(), DesignError> {
    let case = Case {
        constraints,
        naming: Naming(names),
    };
    case.check_ports_of("problem.keep", constraints.kept(), "kept edges")?;
    case.check_ports_of(
        "search.start",
        constraints.start(),
        "links in the start graph",
    )?;
    case.check_portless()?;
    case.check_reach()?;
    case.check_total_ports()?;
    case.check_forced_changes()?;
    case.check_by_building()
}

struct Case<'a> {
    constraints: &'a Constraints,
    naming: Naming<'a>,
}

impl Case<'_> {
    fn nodes(&self) -> std::ops::Range<u32> {
        self.constraints.terms().nodes()
    }

    fn ports(&self, node: u32) -> usize {
        self.constraints.ports()[node as usize] as usize
    }

    fn list(&self, nodes: impl Iterator<Item = u32>) -> Option<String> {
        listing(nodes, |node| self.naming.node(node))
    }

    /// The parts that the kept edges hold together.
    fn kept_parts(&self) -> Partition {
        let kept = self.constraints.kept().into_iter().flat_map(Graph::edges);
        Partition::of(self.nodes().len(), kept)
    }

    fn check_ports_of(
        &self,
        key: &'static str,
        graph: Option<&Graph>,
        what: &str,
    ) -> Result<(), DesignError> {
        let links = |node| graph.map_or(0, |graph| graph.neighbours(node).len());
        let overfull = self.nodes().filter(|&node| links(node) > self.ports(node));
        let list = listing(overfull, |node| {
            format!(
                "{} ({} > {})",
                self.naming.node(node),
                links(node),
                self.ports(node)
            )
        });
        refuse_any(key, list, |list| {
            format!("more {what} than ports at {list}; give more ports there, or list fewer edges")
        })
    }

    fn check_portless(&self) -> Result<(), DesignError> {
        let portless = self.nodes().filter(|&node| self.ports(node) == 0);
        refuse_any("problem.nodes", self.list(portless), |list| {
            format!(
                "too few ports to connect: there are none at {list}; give each node at least one"
            )
        })
    }

    fn check_reach(&self) -> Result<(), DesignError> {
        let terms = self.constraints.terms();
        let (Some(reach), Some(limit)) = (self.constraints.reach(), terms.max_length) else {
            return Ok(());
        };
        let mut parts = self.kept_parts();
        for node in self.nodes() {
            reach
                .partners(node)
                .iter()
                .for_each(|&other| _ = parts.join(node, other));
        }
        // The lists may be samples, so look again around whatever they left apart.
        for node in parts.outside_largest() {
            let within = reach
                .around(node)
                .filter(|&other| terms.reaches(node, other));
            within.for_each(|other| _ = parts.join(node, other));
        }
        let apart = parts.outside_largest();
        let Some(&first) = apart.first() else {
            return Ok(());
        };
        let is_among_the_rest = |node: &u32| apart.binary_search(node).is_err();
        let lengths =
            (self.nodes().filter(is_among_the_rest)).map(|node| terms.length(first, node));
        let gap = crate::support::wording::figure(lengths.fold(f64::MAX, f64::min));
        refuse_any("problem.max_length", self.list(apart.into_iter()), |list| {
            format!(
                "out of reach of the other nodes by edges of at most {limit}: {list}; the first is {gap} away from them, so raise the limit, or keep a longer edge"
            )
        })
    }

    /// Joining k parts takes a free port in each, and 2(k − 1) in all.
    fn check_total_ports(&self) -> Result<(), DesignError> {
        let terms = self.constraints.terms();
        let kept_links = |node| (terms.kept.as_ref()).map_or(0, |kept| kept.neighbours(node).len());
        let mut parts = self.kept_parts();
        let mut free = vec![0; self.nodes().len()];
        for node in self.nodes() {
            free[parts.find(node) as usize] += terms.usable_ports(node) - kept_links(node);
        }
        let needed = 2 * (parts.count() - 1);
        let total: usize = free.iter().sum();
        let mut with_free_ports = |ports: usize| {
            let has_so_many = |&node: &u32| free[parts.find(node) as usize] == ports;
            self.list(self.nodes().filter(has_so_many))
        };
        let closed = with_free_ports(0).filter(|_| needed > 0);
        refuse_any("problem.keep", closed, |list| {
            format!(
                "too few ports to connect: the kept edges take every port of {list}, which cuts them off; keep fewer edges, or give more ports"
            )
        })?;
        let dead_ends = with_free_ports(1).filter(|_| total < needed);
        refuse_any("problem.nodes", dead_ends, |list| {
            format!(
                "too few ports to connect: that takes {needed} free ports and there are {total}; give more to {list}"
            )
        })
    }

    fn check_forced_changes(&self) -> Result<(), DesignError> {
        let Some((start, most)) = self.constraints.start().zip(self.constraints.max_changes())
        else {
            return Ok(());
        };
        let forced = Cabling::forced(self.constraints);
        let lost = start
            .edges()
            .filter(|&(u, v)| !forced.neighbours(u).contains(&v));
        let list = listing(lost, |edge| self.naming.edge(edge)).filter(|_| forced.changes() > most);
        refuse_any("problem.max_changes", list, |list| {
            let edges = count(forced.changes(), "edge");
            format!(
                "{edges} of the start graph must go, being too long or on ports that kept edges need: {list}; allow that many changes, or keep those edges"
            )
        })
    }

    fn check_by_building(&self) -> Result<(), DesignError> {
        let Err(apart) = to_the_end(|halt| witness(self.constraints, halt)) else {
            return Ok(());
        };
        let list = self.list(apart.into_iter()).unwrap_or_default();
        let (key, remedy) = match (
            self.constraints.max_changes(),
            self.constraints.max_length(),
        ) {
            (Some(_), Some(_)) => ("problem.max_changes", "allow more changes or longer edges"),
            (Some(_), None) => ("problem.max_changes", "allow more changes"),
            (None, Some(_)) => ("problem.max_length", "allow longer edges"),
            (None, None) => ("problem.nodes", "keep fewer edges"),
        };
        Err(refusal(
            key,
            format!(
                "found no way to connect {list} to the other nodes with the ports at hand; {remedy}, or give more ports"
            ),
        ))
    }
}
