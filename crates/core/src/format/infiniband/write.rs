//! Writes a fabric as ibsim's net file.

use std::collections::BTreeMap;
use std::io::{self, ErrorKind, Write};

use crate::format::input::lines::excerpt;
use crate::{Graph, Hardware, Names};

/// A port's number is a byte, of which 0 is the switch itself and 255 is reserved.
const MAX_PORT: u32 = 254;
/// ibsim cuts a name after so many bytes.
const MAX_NAME: usize = 63;
const ADAPTER_PREFIX: &str = "server-";

/// A cable keeps a port that is a free number. The other cables, and then the servers, take the lowest free ports.
pub fn write(
    graph: &Graph,
    names: &Names,
    hardware: &Hardware,
    output: &mut impl Write,
) -> io::Result<()> {
    let radix = hardware.least_radix(graph);
    check(names, radix).map_err(|cause| io::Error::new(ErrorKind::InvalidInput, cause))?;
    let cables: Vec<_> = hardware.cables_of(graph).collect();
    // What each port of each switch holds: a cable, and which of its ends.
    let mut switches = vec![BTreeMap::new(); graph.order()];
    let mut ports = vec![[0; 2]; cables.len()];
    let mut ends: Vec<_> = (0..cables.len())
        .flat_map(|cable| [(cable, 0), (cable, 1)])
        .collect();
    let wish = |(cable, end): (usize, usize)| {
        let port = cables[cable].ports[end].as_ref()?.parse().ok();
        port.filter(|port| (1..=MAX_PORT).contains(port))
    };
    ends.sort_by_key(|&end| wish(end).is_none());
    for (cable, end) in ends {
        let taken = &mut switches[cables[cable].ends[end] as usize];
        let mut choices = wish((cable, end)).into_iter().chain(1..);
        let port = choices
            .find(|port| !taken.contains_key(port))
            .expect("numbers have no end");
        taken.insert(port, (cable, end));
        ports[cable][end] = port;
    }

    let mut homes = Vec::new();
    for (switch, taken) in (0..).zip(&switches) {
        let size = taken.keys().fold(radix, |size, &port| size.max(port));
        writeln!(output, "Switch\t{size} \"{}\"", names.get(switch))?;
        let last_server = homes.len() + hardware.servers_on(switch) as usize;
        for port in 1..=size {
            if let Some(&(cable, end)) = taken.get(&port) {
                let far = names.get(cables[cable].ends[1 - end]);
                writeln!(output, "[{port}]\t\"{far}\"[{}]", ports[cable][1 - end])?;
            } else if homes.len() < last_server {
                writeln!(output, "[{port}]\t\"{ADAPTER_PREFIX}{}\"[1]", homes.len())?;
                homes.push((names.get(switch), port));
            }
        }
        writeln!(output)?;
    }
    for (server, (switch, port)) in homes.into_iter().enumerate() {
        writeln!(
            output,
            "Hca\t1 \"{ADAPTER_PREFIX}{server}\"\n[1]\t\"{switch}\"[{port}]\n"
        )?;
    }
    Ok(())
}

fn check(names: &Names, radix: u32) -> Result<(), String> {
    let is_unfit = |name: &&str| {
        let is_reserved = |character: char| character.is_control() || "\"#@".contains(character);
        name.len() > MAX_NAME || name.contains(is_reserved) || name.starts_with(ADAPTER_PREFIX)
    };
    match names.iter().find(is_unfit) {
        Some(name) => Err(format!(
            "ibsim cannot call a switch {}: a name has at most {MAX_NAME} bytes, holds no `\"`, `#` or `@`, \
             and does not start with `{ADAPTER_PREFIX}`",
            excerpt(name)
        )),
        None if radix > MAX_PORT => Err(format!(
            "a switch needs {radix} ports, and InfiniBand allows {MAX_PORT}"
        )),
        None => Ok(()),
    }
}
