//! The keys of servers and of the goal, and which of them go together.

use fewhops_core::{Design, Sizing};
use fewhops_engine::Goal;

use super::tables::ProblemTable;

/// A key that was given, and what is wrong with it.
pub type Refusal = (&'static str, String);

/// `None` unless there are servers and a radix. `design` is what the other keys describe.
pub fn sizing(given: &ProblemTable, design: &Design) -> Result<Option<Sizing>, Refusal> {
    let mut bare = Design::default();
    bare.order = given.order;
    let (key, reason) = match (given.servers, given.radix, given.min_throughput) {
        _ if given.server_column.is_some() && design.nodes.is_none() => (
            "problem.server_column",
            "needs a table of --nodes; give one, or drop this",
        ),
        _ if given.diameter.is_some() && (given.goal.is_some() || given.servers.is_some()) => (
            "problem.diameter",
            "the largest graph has neither servers nor another goal; drop this, or those",
        ),
        (Some(_), ..) if *design != bare => (
            "problem.servers",
            "the search chooses the switches and their ports, so it takes no degree, nodes, start graph or limits; \
            for servers in a given room, list them in a table of --nodes and name the --server-column",
        ),
        (Some(_), Some(_), Some(_)) if given.goal == Some(Goal::Hops) => (
            "problem.goal",
            "a least throughput makes throughput the goal; drop one of them",
        ),
        (Some(servers), Some(radix), _) => {
            // Any number of servers that is allowed at all is so at radix 3.
            let key = Sizing::new(servers, 3).map_or("problem.servers", |_| "problem.radix");
            let sizing = Sizing::new(servers, radix);
            return sizing.map(Some).map_err(|error| (key, error.to_string()));
        }
        (Some(_), None, _) => (
            "problem.servers",
            "needs the ports of a switch; give --radix",
        ),
        (None, Some(_), _) => (
            "problem.radix",
            "needs the servers; give --servers, or use --degree",
        ),
        (None, None, Some(_)) => (
            "problem.min_throughput",
            "needs --servers and --radix; for a given number of nodes, use --goal throughput",
        ),
        (None, None, None) => return Ok(None),
    };
    Err((key, reason.to_owned()))
}
