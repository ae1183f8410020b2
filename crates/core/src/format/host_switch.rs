//! Graph Golf's host-switch form: `servers switches radix`, then edges, with the servers numbered first, from 0.

use std::io::{self, Write};

use crate::{Graph, Hardware};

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
