//! How many ports each node of a design has, and which order and degree that comes to.

use super::Design;
use super::error::{DesignError, refusal, refuse_any};
use super::roster::Roster;
use crate::support::wording::{Naming, listing};
use crate::{Nodes, Problem};

impl Design {
    pub(super) fn has_own_ports(&self) -> bool {
        let has_ports = |nodes: &Nodes| nodes.ports.iter().any(Option::is_some);
        self.keep_degrees || self.nodes.as_ref().is_some_and(has_ports)
    }

    /// `used` counts the cables that each node has in the start graph.
    pub(super) fn ports(
        &self,
        roster: &Roster,
        used: Option<&[u32]>,
    ) -> Result<Vec<u32>, DesignError> {
        let mut ports = self.listed_ports(roster)?;
        let kept = used.filter(|_| self.keep_degrees).unwrap_or_default();
        for (own, &cables) in ports
            .iter_mut()
            .zip(kept)
            .filter(|(_, cables)| **cables > 0)
        {
            *own = Some(own.unwrap_or(cables).min(cables));
        }
        let most_used = used.and_then(|used| Some(*used.iter().max()? as usize));
        let Some(degree) = self.degree.or(most_used) else {
            let naming = Naming(roster.names.as_ref());
            let lacking = (0..).zip(&ports).filter(|(_, own)| own.is_none());
            let list = listing(lacking, |(node, _)| naming.node(node));
            refuse_any("problem.degree", list, |list| match self.has_own_ports() {
                true => {
                    format!("is missing, and the node table gives no ports for {list}; give either")
                }
                false => "is missing; give it, or a node table with the column ports".to_owned(),
            })?;
            return Ok(ports.into_iter().flatten().collect());
        };
        let degree = u32::try_from(degree).unwrap_or(u32::MAX);
        Ok(ports.into_iter().map(|own| own.unwrap_or(degree)).collect())
    }

    /// The ports that the table gives, by node.
    fn listed_ports(&self, roster: &Roster) -> Result<Vec<Option<u32>>, DesignError> {
        let mut ports = vec![None; roster.order];
        let (Some(nodes), Some(names)) = (&self.nodes, &roster.names) else {
            return Ok(ports);
        };
        let mut unknown = Vec::new();
        for (name, &own) in nodes.names().iter().zip(&nodes.ports) {
            match names.node(name) {
                Some(node) => ports[node as usize] = own,
                None => unknown.push(name),
            }
        }
        let list = listing(unknown.into_iter(), |name| format!("{name:?}"));
        refuse_any("problem.nodes", list, |list| {
            let source = &roster.source;
            format!(
                "the table names {list}, not found in {source}, whose nodes are called x,y from 0"
            )
        })?;
        Ok(ports)
    }

    /// With a list of cables, a node may have more of them than there are other nodes.
    pub(super) fn problem(
        &self,
        ports: &[u32],
        lists_cables: bool,
    ) -> Result<Problem, DesignError> {
        let order = ports.len();
        let most = ports.iter().max().map_or(0, |&most| most as usize);
        // Real switches may have more ports than they can use. Too few are refused later, with their names.
        let degree = match self.has_own_ports() || lists_cables {
            true => most.max(2).min(order.saturating_sub(1)),
            false => self.degree.unwrap_or(most),
        };
        Problem::new(order, degree).map_err(|error| refusal("problem", error.to_string()))
    }
}
