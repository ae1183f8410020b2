//! The output of `ibnetdiscover`, which is also the net file of the simulator ibsim.
//!
//! A record starts with `Switch 36 "id" # "description"`, and has a line `[port] "far id"[far port]` for each link.

mod write;

use std::collections::{HashMap, HashSet};

pub use write::write;

use super::collect::cables::Mirroring;
use super::collect::listing::Listing;
use super::input::lines::{Line, Lines, excerpt};
use super::input::tally::Tally;
use super::{Parsed, ReadError};
use crate::support::wording::count;

const KINDS: [&str; 4] = ["Switch", "Ca", "Hca", "Rt"];

struct Record<'a> {
    is_switch: bool,
    ports: u32,
    id: &'a str,
    description: &'a str,
}

struct Link<'a> {
    line: Line<'a>,
    ids: [&'a str; 2],
    ports: [&'a str; 2],
}

pub fn is_record(line: Line) -> bool {
    Record::parse(line).is_some()
}

impl<'a> Record<'a> {
    fn parse(line: Line<'a>) -> Option<Self> {
        let (before, id, after) = quoted(line.text)?;
        let mut words = before.split_whitespace();
        let kind = words.next().filter(|kind| KINDS.contains(kind))?;
        Some(Self {
            is_switch: kind == "Switch",
            ports: words.next()?.parse().ok()?,
            id: Some(id).filter(|id| !id.is_empty())?,
            description: quoted(after).map_or("", |(_, description, _)| description),
        })
    }

    /// Whether it is the unit for collective operations inside a switch, which shows as an adapter.
    fn is_virtual(&self) -> bool {
        !self.is_switch && self.description.ends_with("Aggregation Node")
    }
}

impl<'a> Link<'a> {
    fn parse(line: Line<'a>, own: &'a str) -> Option<Self> {
        let port = |text: &'a str| {
            let (port, _) = text.trim_start().strip_prefix('[')?.split_once(']')?;
            port.trim().parse::<u8>().is_ok().then(|| port.trim())
        };
        let (before, far, after) = quoted(line.text)?;
        // ibsim takes a far port that is left out as 1.
        let far_port = if after.trim_start().starts_with('[') {
            port(after)?
        } else {
            "1"
        };
        Some(Self {
            line,
            ids: [own, far],
            ports: [port(before)?, far_port],
        })
    }
}

/// The text before, between and after the first two quotes.
fn quoted(text: &str) -> Option<(&str, &str, &str)> {
    let mut parts = text.splitn(3, '"');
    Some((parts.next()?, parts.next()?, parts.next()?))
}

/// The nodes are the switches. Each link to an adapter or a router is a server.
pub fn read(lines: Lines) -> Result<Parsed, ReadError> {
    let mut listing = Listing::new(true);
    let (records, links) = records_and_links(lines, &mut listing)?;
    // The ports of adapters so far, since a link is listed from both ends.
    let mut servers = HashSet::new();
    let mut adapters = HashSet::new();
    let mut further_ports = Tally::default();
    for Link { line, ids, ports } in links {
        let record = |id| {
            records.get(id).ok_or_else(|| {
                line.error(format!(
                    "names {}, which has no record; is the file truncated?",
                    excerpt(id)
                ))
            })
        };
        let ends = [record(ids[0])?, record(ids[1])?];
        match ends.iter().position(|end| !end.is_switch) {
            None => listing.edge(line.number, ids, ports)?,
            Some(end) if ends[1 - end].is_switch && !ends[end].is_virtual() => {
                if servers.insert((ids[end], ports[end])) {
                    let switch = listing.nodes.key(line.number, ids[1 - end])?;
                    listing.add_server(switch);
                    if !adapters.insert(ids[end]) {
                        further_ports.add(line.number);
                    }
                }
            }
            Some(_) => {}
        }
    }
    if listing.nodes.count() == 1 {
        let servers = count(servers.len(), "server");
        return Err(ReadError::new(format!(
            "this InfiniBand fabric is one switch with {servers}, so there is no distance between switches to measure"
        )));
    }
    listing
        .warnings
        .extend(further_ports.warning("took a further port of an adapter as another server"));
    listing.finish(Mirroring::Free)
}

/// Goes through the lines, and declares the switches in `listing`.
fn records_and_links<'a>(
    lines: Lines<'a>,
    listing: &mut Listing,
) -> Result<(HashMap<&'a str, Record<'a>>, Vec<Link<'a>>), ReadError> {
    let mut records = HashMap::new();
    let mut links = Vec::new();
    let mut current = None;
    let mut skipped = Tally::default();
    for line in lines {
        let text = line.text.trim_start();
        let word = text.split([' ', '\t', '=', ':']).next().unwrap_or(text);
        if text.starts_with('[') {
            let link = current.and_then(|own| Link::parse(line, own));
            links.push(link.ok_or_else(|| {
                line.error("is not a link `[1] \"id\"[2]` below a record; is the line truncated?")
            })?);
        } else if let Some(record) = Record::parse(line) {
            if record.is_switch {
                let key = listing.nodes.key(line.number, record.id)?;
                listing.radix = listing.radix.max(Some(record.ports));
                if !record.description.is_empty() {
                    listing.nodes.alias(key, record.description);
                }
            }
            current = Some(record.id);
            if records.insert(record.id, record).is_some() {
                return Err(line.error("is this id's second record, so the file holds several fabrics; keep one per file"));
            }
        } else if KINDS.contains(&word) {
            return Err(line.error("is not a record `Switch 8 \"id\"`; is the line truncated?"));
        } else if text.starts_with('@') || ["include", "netprefix"].contains(&word) {
            return Err(line.error(
                "refers to other files; load them into ibsim, and save what ibnetdiscover prints",
            ));
        } else if !text[word.len()..].starts_with('=')
            && !["Chassis", "Non-Chassis", "Hostname"].contains(&word)
        {
            // The tool's own warnings are often saved with its output.
            skipped.add(line.number);
        }
    }
    listing
        .warnings
        .extend(skipped.warning("skipped a line that is no part of a fabric"));
    Ok((records, links))
}
