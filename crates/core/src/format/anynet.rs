//! The anynet topology file of the BookSim network simulator.

use std::io::{self, Write};

use crate::Graph;

/// BookSim splits at spaces only, needs routers and terminals numbered from 0 without gaps,
/// and adds the reverse of each link itself.
pub fn write(graph: &Graph, output: &mut impl Write) -> io::Result<()> {
    let mut edges = graph.edges().peekable();
    for router in graph.nodes() {
        write!(output, "router {router} node {router}")?;
        while let Some((_, neighbour)) = edges.next_if(|&(from, _)| from == router) {
            write!(output, " router {neighbour}")?;
        }
        writeln!(output)?;
    }
    Ok(())
}
