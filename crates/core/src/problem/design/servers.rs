//! The servers of a design's nodes: from the node table, or else from the graph that is given.

use std::collections::HashMap;

use super::Design;
use super::error::{DesignError, refusal};
use super::roster::Roster;
use crate::{Cable, Hardware, MAX_SERVERS, NamedGraph, Names};

impl Design {
    /// By node, for the `order` nodes that [`resolve`](Self::resolve) has given these `names`.
    /// `None` unless the node table or the start graph tells of servers.
    pub fn servers(
        &self,
        names: Option<&Names>,
        order: usize,
    ) -> Result<Option<Vec<u32>>, DesignError> {
        let of_table =
            (self.nodes.as_ref()).and_then(|own| Some((own.names().clone(), own.servers()?)));
        let of_start = || {
            let start = self.start.as_ref()?;
            let servers = start.hardware().servers.as_deref()?;
            let carriers = servers.iter().filter(|&&count| count > 0);
            (carriers.count() > 1).then(|| (start.labels(), servers))
        };
        let Some((labels, counts)) = of_table.or_else(of_start) else {
            return Ok(None);
        };
        if counts.iter().copied().map(u64::from).sum::<u64>() > MAX_SERVERS {
            let reason = format!(
                "there may be at most {MAX_SERVERS} servers; name the column that counts them"
            );
            return Err(refusal("problem.server_column", reason));
        }
        let by_name: HashMap<&str, u32> = labels.iter().zip(counts.iter().copied()).collect();
        let on = |node: u32| match names {
            Some(names) => by_name.get(names.get(node)),
            None => by_name.get(node.to_string().as_str()),
        };
        Ok(Some(Vec::from_iter(
            (0..order as u32).map(|node| on(node).copied().unwrap_or(0)),
        )))
    }

    /// That of a finished graph whose nodes go to these `places`.
    pub(super) fn hardware(
        &self,
        graph: &NamedGraph,
        places: &[u32],
        roster: &Roster,
    ) -> Result<Hardware, DesignError> {
        let own = graph.hardware();
        let moved = |cable: &Cable| {
            Cable::between_ports(
                cable.ends.map(|end| places[end as usize]),
                cable.ports.clone(),
            )
        };
        let mut cables = (own.cables.as_ref()).map(|all| Vec::from_iter(all.iter().map(moved)));
        cables.iter_mut().for_each(|all| all.sort());
        let seated = own.servers.as_ref().map(|counts| {
            let mut servers = vec![0; roster.order];
            (places.iter().zip(counts))
                .for_each(|(&place, &count)| servers[place as usize] = count);
            servers
        });
        let designed = self.servers(roster.names.as_ref(), roster.order)?;
        let servers = match self
            .nodes
            .as_ref()
            .is_some_and(|nodes| nodes.servers().is_some())
        {
            true => designed,
            false => seated.or(designed),
        };
        Ok(Hardware {
            cables,
            servers,
            radix: None,
        })
    }
}
