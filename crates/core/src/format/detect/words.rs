//! The words that headings are made of, in lower case.

pub type Words = &'static [&'static str];

/// These name the ends of a graph's edges, whatever else the header holds.
pub const PLAIN_ENDS: [[&str; 2]; 4] = [["source", "target"], ["source", "destination"], ["from", "to"], ["src", "dst"]];
/// The words for the near and the far end of a cable.
pub const SIDES: [Words; 2] = [
    &["source", "src", "from", "origin", "local", "loc"],
    &["target", "dst", "dest", "destination", "to", "remote", "rem", "neighbor", "neighbour", "peer"],
];
/// These mark an end too, but are as often part of something else.
pub const WEAK_SIDES: [Words; 2] = [
    &["start", "left", "first", "tail", "parent", "u", "i"],
    &["end", "right", "second", "head", "child", "sink", "v", "j"],
];
/// These mark an end only beside a word for a device, a port or a side.
pub const LETTERS: [Words; 2] = [&["a", "1"], &["b", "z", "2"]];
pub const DEVICES: Words = &[
    "device", "switch", "host", "hostname", "node", "router", "system", "sysname", "sys", "server", "leaf", "spine",
    "equipment", "parent",
];
pub const PORTS: Words = &["port", "interface", "intf", "intrfce", "iface", "if", "ifname", "int", "switchport", "portid"];
/// NetBox's word for a port, which it also uses for the end as a whole.
pub const TERMINATION: Words = &["termination", "terminations"];
pub const SIDE: Words = &["side", "end"];
pub const FILLERS: Words = &["name", "id", "number", "no", "nr", "num", "info", "lldp"];
/// A column with one of these holds what a device has heard of its neighbour.
pub const HEARD: Words = &["remote", "rem", "neighbor", "neighbour", "peer", "system"];
/// A column with one of these tells where a cable ends, but not on which node.
pub const DETAILS: Words = &["slot", "rack", "type"];
/// So do these, in a table that has ports.
pub const PORT_DETAILS: Words = &[
    "site", "location", "room", "tenant", "ip", "mac", "address", "chassis", "vlan", "speed", "status", "description", "desc",
];
/// Whole headings of a property of an edge or a node.
pub const MEASURES: Words = &["weight", "length", "cost", "distance", "ports"];
/// Whole headings of a column that numbers the rows.
pub const INDEXES: Words = &["", "#", "id", "idx", "index", "no", "row", "edge id"];
