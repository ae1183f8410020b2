//! Graph Golf's host-switch form: `servers switches radix`, then edges, with the servers numbered first, from 0.

use std::collections::HashSet;
use std::io::{self, Write};

use super::collect::cables::Mirroring;
use super::collect::declared::Declared;
use super::input::lines::{Line, Lines};
use super::input::number::whole_number;
use super::{Parsed, ReadError};
use crate::{Graph, Hardware};

/// The numbers of servers and switches, and the radix.
pub fn header(line: Line) -> Option<[i64; 3]> {
    let [Some(servers), Some(switches), Some(radix), None] = line.first_words() else {
        return None;
    };
    let count = |word| Some(u32::try_from(whole_number(word)?).ok()?.into());
    Some([count(servers)?, count(switches)?, count(radix)?])
}

/// The nodes are the switches, numbered from 0.
pub fn read(lines: Lines) -> Result<Parsed, ReadError> {
    let mut lines = lines.filter(|line| !line.starts_with_c());
    let first = lines
        .next()
        .ok_or_else(|| ReadError::new("the file is empty"))?;
    let [servers, switches, radix] = header(first)
        .ok_or_else(|| first.error("is not the `servers switches radix` of a host-switch file"))?;
    let mut graph = Declared::new(first, 0, switches)?;
    let mut attached = HashSet::new();
    for line in lines {
        let ends = match line.first_words() {
            [Some(from), Some(to), None] => whole_number(from).zip(whole_number(to)),
            _ => None,
        };
        let (from, to) = ends
            .ok_or_else(|| line.error("is not an edge of two numbers; is the line truncated?"))?;
        let (low, high) = (from.min(to), from.max(to));
        let key = |switch: i64| (switch - servers) as u32;
        if low < 0 || !(servers..servers + switches).contains(&high) {
            let last = servers + switches - 1;
            return Err(line.error(format!(
                "is no edge of this host-switch file, whose switches are {servers} to {last}"
            )));
        } else if low >= servers {
            graph.listing.join(line.number, [key(low), key(high)])?;
        } else if attached.insert(low) {
            graph.listing.add_server(key(high));
        } else {
            return Err(line.error(
                "attaches a server for the second time; in a host-switch file each has one port",
            ));
        }
    }
    if attached.len() as i64 != servers {
        let found = attached.len();
        return Err(first.error(format!("promises {servers} servers, but this host-switch file attaches {found}; is it truncated?")));
    }
    graph.listing.radix = Some(radix as u32);
    let mut parsed = graph.finish(None, Mirroring::Never)?;
    let needed = parsed.hardware.least_radix(&parsed.graph);
    if i64::from(needed) > radix {
        let line = first.number;
        parsed.warnings.push(format!(
            "line {line}: the radix is {radix}, but a switch uses {needed} ports"
        ));
    }
    Ok(parsed)
}

pub fn write(graph: &Graph, hardware: &Hardware, output: &mut impl Write) -> io::Result<()> {
    let servers_on = |switch| u64::from(hardware.servers_on(switch));
    let servers: u64 = graph.nodes().map(servers_on).sum();
    let radix = hardware.least_radix(graph);
    writeln!(output, "{servers} {} {radix}", graph.order())?;
    let number = |switch: u32| servers + u64::from(switch);
    let homes = (graph.nodes()).flat_map(|switch| (0..servers_on(switch)).map(move |_| switch));
    for (server, switch) in homes.enumerate() {
        writeln!(output, "{server} {}", number(switch))?;
    }
    for cable in hardware.cables_of(graph) {
        let [from, to] = cable.ends.map(number);
        writeln!(output, "{from} {to}")?;
    }
    Ok(())
}
