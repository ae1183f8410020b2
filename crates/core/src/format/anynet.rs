//! The anynet topology file of the BookSim network simulator.

use std::io::{self, Write};

use super::label::{is_whole, whole_number};
use super::lines::{Line, Lines};
use super::listing::{Listing, Mirroring};
use super::{Parsed, ReadError};
use crate::{Graph, Hardware};

const KINDS: [&str; 2] = ["router", "node"];

pub fn matches(sample: &[Line]) -> bool {
    // With a tab or a comma between them, `router 0` and `router 1` are names in a table.
    let items = |line: &Line| {
        let words: Vec<&str> = line
            .text
            .split(' ')
            .filter(|word| !word.is_empty())
            .take(4)
            .collect();
        let is_item = |item: &&[&str]| KINDS.contains(&item[0]) && is_whole(item[1]);
        words.chunks_exact(2).take_while(is_item).count()
    };
    items(&sample[0]) > 0 && sample.iter().any(|line| items(line) == 2)
}

/// The graph is that of the routers. Each line links its first router or terminal (`node`) to the others on it,
/// and a further number is the latency of a link.
pub fn read(lines: Lines) -> Result<Parsed, ReadError> {
    let mut listing = Listing::default();
    let mut terminals = 0;
    for line in lines {
        let malformed =
            || line.error("is not of the form `router 0 node 0 router 1`; is the line truncated?");
        let mut words = line.words().peekable();
        // The router at the head of the line, or `Some(None)` for a terminal.
        let mut head = None;
        while let Some(kind) = words.next() {
            let id = words.next().and_then(whole_number).ok_or_else(malformed)?;
            let router = match kind {
                "router" => Some(listing.nodes.number(line.number, id, 1)?),
                "node" => None,
                _ => return Err(malformed()),
            };
            terminals += usize::from(router.is_none());
            let Some(head) = head else {
                head = Some(router);
                continue;
            };
            let latency = words.next_if(|word| is_whole(word)).and_then(whole_number);
            match (head, router) {
                (Some(from), Some(to)) => {
                    listing.join(line.number, [from, to])?;
                    listing.weight(line.number, latency.unwrap_or(1) as f64);
                }
                (None, None) => {
                    return Err(line.error("links two terminals, which BookSim forbids"));
                }
                _ => {}
            }
        }
    }
    if terminals > 0 && terminals != listing.nodes.count() {
        let warning =
            format!("took the routers as the nodes, and left out their {terminals} terminals");
        listing.warnings.push(warning);
    }
    listing.finish(Mirroring::Free)
}

/// BookSim splits at spaces only, needs routers and terminals numbered from 0 without gaps,
/// and adds the reverse of each link itself.
pub fn write(graph: &Graph, hardware: &Hardware, output: &mut impl Write) -> io::Result<()> {
    let mut edges = graph.edges().peekable();
    let mut terminals = 0u64..;
    for router in graph.nodes() {
        write!(output, "router {router}")?;
        for terminal in terminals
            .by_ref()
            .take(hardware.servers_on(router) as usize)
        {
            write!(output, " node {terminal}")?;
        }
        while let Some((_, neighbour)) = edges.next_if(|&(from, _)| from == router) {
            write!(output, " router {neighbour}")?;
        }
        writeln!(output)?;
    }
    Ok(())
}
