//! The anynet topology file of the BookSim network simulator.

use std::collections::{HashMap, HashSet};
use std::io::{self, Write};

use super::collect::cables::Mirroring;
use super::collect::listing::Listing;
use super::input::lines::Lines;
use super::input::number::{is_whole, whole_number};
use super::{Parsed, ReadError};
use crate::{Graph, Hardware};

#[derive(Clone, Copy)]
enum Item {
    /// By its key.
    Router(u32),
    Terminal(i64),
}

/// The nodes are the routers, and the terminals their servers. Each line links its first router or terminal (`node`) to the others on it,
/// and a further number is the latency of a link.
pub fn read(lines: Lines) -> Result<Parsed, ReadError> {
    let mut listing = Listing::default();
    // The router of each terminal.
    let mut homes = HashMap::new();
    for line in lines {
        let malformed =
            || line.error("is not of the form `router 0 node 0 router 1`; is the line truncated?");
        let mut words = line.words().peekable();
        // The router that heads the line, or its terminal.
        let mut head = None;
        while let Some(kind) = words.next() {
            let id = words.next().and_then(whole_number).ok_or_else(malformed)?;
            let item = match kind {
                "router" => Item::Router(listing.nodes.declare(line.number, id)?),
                "node" => Item::Terminal(id),
                _ => return Err(malformed()),
            };
            let Some(head) = head else {
                head = Some(item);
                continue;
            };
            let latency = words.next_if(|word| is_whole(word)).and_then(whole_number);
            match (head, item) {
                (Item::Router(from), Item::Router(to)) => {
                    listing.join(line.number, [from, to])?;
                    listing.weight(line.number, latency.unwrap_or(1) as f64);
                }
                (Item::Terminal(_), Item::Terminal(_)) => {
                    return Err(line.error("links two terminals, which BookSim forbids"));
                }
                (Item::Router(router), Item::Terminal(id))
                | (Item::Terminal(id), Item::Router(router)) => {
                    homes.insert(id, router);
                }
            }
        }
    }
    // One terminal on each router is how a bare graph is written.
    let routers: HashSet<u32> = homes.values().copied().collect();
    if homes.len() != routers.len() || routers.len() != listing.nodes.count() {
        homes
            .into_values()
            .for_each(|router| listing.add_server(router));
    }
    listing.finish(Mirroring::Simple)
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
