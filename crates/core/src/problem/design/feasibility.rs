//! Refuses constraints that no graph meets, with the nodes at fault.
//!
//! Whether limited ports and lengths allow a connected graph is NP-hard. So after the plain causes, the last
//! test is to build one.

use super::error::{DesignError, refusal, refuse_any};
use crate::graph::partition::Partition;
use crate::moves::cabling::{Cabling, is_spanned, witness};
use crate::problem::constraints::Terms;
use crate::support::halt::to_the_end;
use crate::support::wording::{Naming, count, listing};
use crate::{Constraints, Graph, Names};

/// Passes only if a connected graph within the constraints was built.
pub fn check(constraints: &Constraints, names: Option<&Names>) -> Result<(), DesignError> {
    let case = Case {
        constraints,
        naming: Naming(names),
    };
    let start = constraints
        .start_cables()
        .into_iter()
        .map(|cable| cable.ends.into());
    case.check_ports_of(
        "problem.keep",
        constraints.kept_cables().into_iter(),
        "kept edges",
    )?;
    case.check_ports_of("search.start", start, "links in the start graph")?;
    case.check_portless()?;
    if is_spanned(constraints) {
        return Ok(());
    }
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
        cables: impl Iterator<Item = (u32, u32)>,
        what: &str,
    ) -> Result<(), DesignError> {
        let mut used = vec![0; self.nodes().len() + self.constraints.retired().len()];
        (cables.flat_map(|(u, v)| [u, v])).for_each(|end| used[end as usize] += 1);
        let links = |node: u32| used[node as usize];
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
        let (Some(reach), Some(limit)) = (self.constraints.reach(), terms.derived.longest) else {
            return Ok(());
        };
        let given = terms.kept.iter().chain(&terms.start).flat_map(Graph::edges);
        let given = given.filter(|&(u, v)| terms.admits(u, v));
        let mut parts = Partition::of(self.nodes().len(), given);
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
        let (key, remedy) = self.length_at_fault();
        refuse_any(key, self.list(apart.into_iter()), |list| {
            format!(
                "out of reach of the other nodes by edges of at most {limit}: {list}; the first is {gap} away from them, so {remedy}, or keep a longer edge"
            )
        })
    }

    /// The setting that limits the length of a new cable, and what to do about it.
    fn length_at_fault(&self) -> (&'static str, &'static str) {
        let terms = self.constraints.terms();
        match terms.derived.longest == terms.max_length {
            true => ("problem.max_length", "allow longer edges"),
            false => ("problem.prices", "list a longer type of cable"),
        }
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
        let changes = forced.outlay().changes;
        if changes <= most {
            return Ok(());
        }
        let cables = self.constraints.cables(&forced.graph());
        let copies = |edge| {
            cables.partition_point(|&own| own <= edge) - cables.partition_point(|&own| own < edge)
        };
        let terms = self.constraints.terms();
        let lost = (start.edges()).filter(|&(u, v)| copies((u, v)) < terms.changes_without(u, v));
        refuse_any(
            "problem.max_changes",
            listing(lost, |edge| self.naming.edge(edge)),
            |list| {
                let edges = count(changes, "edge");
                format!(
                    "{edges} of the start graph must go, being too long or on ports that kept edges need: {list}; allow that many changes, or keep those edges"
                )
            },
        )
    }

    fn check_by_building(&self) -> Result<(), DesignError> {
        let Err(apart) = to_the_end(|halt| witness(self.constraints, halt)) else {
            return Ok(());
        };
        self.check_cost()?;
        let list = self.list(apart.into_iter()).unwrap_or_default();
        let (key, remedy) = match (
            self.constraints.max_changes(),
            self.constraints.limits_lengths(),
        ) {
            (Some(_), true) => ("problem.max_changes", "allow more changes or longer edges"),
            (Some(_), false) => ("problem.max_changes", "allow more changes"),
            (None, true) => self.length_at_fault(),
            (None, false) => ("problem.nodes", "keep fewer edges"),
        };
        Err(refusal(
            key,
            format!(
                "found no way to connect {list} to the other nodes with the ports at hand; {remedy}, or give more ports"
            ),
        ))
    }

    /// Blames the limit on cost if there is a graph without it.
    fn check_cost(&self) -> Result<(), DesignError> {
        if !self.constraints.limits_cost() {
            return Ok(());
        }
        let unlimited = Constraints::new(Terms {
            max_cost: None,
            ..self.constraints.terms().clone()
        });
        let found = to_the_end(|halt| witness(&unlimited, halt)).ok();
        let cost = found.map(|cabling| cabling.outlay().cost.amount().to_string());
        refuse_any("problem.max_cost", cost, |cost| {
            format!(
                "the cheapest way that was found to connect the nodes costs {cost}; allow at least that"
            )
        })
    }
}
