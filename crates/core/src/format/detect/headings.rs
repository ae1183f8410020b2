//! What the headings of a table say: which columns hold the two nodes of an edge, and which their ports.

use super::words::*;
use crate::format::input::rows::Row;

/// No table of edges has more, and comparing all pairs of a matrix's columns would take long.
const MAX_COLUMNS: usize = 256;

/// The columns of an edge's two ends.
#[derive(Clone, Copy)]
pub struct Named {
    /// Those of the ports, if the table has no others.
    pub nodes: [usize; 2],
    pub ports: [Option<usize>; 2],
    /// Whether these words make a row the header, wherever it stands.
    pub is_certain: bool,
}

pub fn ends(header: &Row) -> Option<Named> {
    let headings: Vec<Heading> = header.texts().take(MAX_COLUMNS).map(Heading::new).collect();
    let port_columns = columns(&headings, Heading::is_of_port);
    let has_ports = port_columns.len() > 1;
    let plain = plain_ends(header).filter(|ends| ends.iter().all(|&column| column < MAX_COLUMNS));
    let devices = device_ends(&headings, has_ports);
    let paired = || paired_ends(&headings, has_ports);
    let ports_alone = || {
        let proper = columns(&headings, |heading| heading.role == Role::Port);
        pair(&proper).or(pair(&port_columns).filter(|_| headings.len() >= 4))
    };
    let (nodes, ports) = match plain.or(devices).or_else(paired) {
        Some(nodes) => (nodes, ports(&headings, nodes)),
        None => (ports_alone()?, [None; 2]),
    };
    let ends = nodes.map(|column| &headings[column]);
    let is_telling = |heading: &Heading| {
        SIDES.iter().any(|side| heading.has(side)) || heading.has(&["a", "b", "z"])
    };
    // A sentence has such words as well, but not as `local_device` or with a port for each device.
    let is_title = is_prose(header)
        && ends.iter().any(|heading| heading.words.len() == 1)
        && header.width() > 2
        && (devices.is_none() || ports.contains(&None));
    let is_cable_list = has_ports || devices.is_some() && ends.into_iter().any(is_telling);
    Some(Named {
        nodes,
        ports,
        is_certain: plain.is_some() || is_cable_list && !is_title,
    })
}

/// Whether only single blanks stand between the cells.
fn is_prose(header: &Row) -> bool {
    let text = header.line.text;
    !text.contains([',', ';', '\t', '|', '"']) && !text.contains("  ")
}

pub fn is_certain(header: &Row) -> bool {
    let has_words = header
        .texts()
        .any(|cell| cell.contains(char::is_alphabetic));
    has_words && ends(header).is_some_and(|named| named.is_certain)
}

/// `source,target` and its like.
pub fn plain_ends(header: &Row) -> Option<[usize; 2]> {
    let columns = |&[from, to]: &[&str; 2]| Some([header.column(from)?, header.column(to)?]);
    let ends = PLAIN_ENDS.iter().find_map(columns)?;
    // In "links from A to B" the words are a title's.
    (ends[0].abs_diff(ends[1]) == 1 || !is_prose(header)).then_some(ends)
}

pub fn is_port(heading: &str) -> bool {
    Heading::new(heading).is_of_port()
}

/// Whether the column holds what a device has heard of its neighbour, as in a table of LLDP.
pub fn is_discovered(heading: &str) -> bool {
    Heading::new(heading).has(HEARD)
}

/// Whether a column of this name holds a property of an edge or a node, and so no node.
pub fn is_measure(heading: &str) -> bool {
    MEASURES.contains(&heading.to_lowercase().as_str())
}

/// Whether a column of this name numbers the rows, as pandas and R write by default.
pub fn is_index(heading: &str) -> bool {
    INDEXES.contains(&heading.to_lowercase().as_str()) || heading.starts_with("Unnamed: ")
}

/// Of the roles that can be a node, the earlier is the likelier.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    /// `Device A`, `hostname`
    Device,
    /// `Neighbor`, `Side A`
    Side,
    /// `Device ID`
    DeviceId,
    /// `side_a_name`, which is the port if another column is the device.
    SideName,
    Port,
    Other,
}

struct Heading {
    words: Vec<String>,
    /// 0 for the near end and 1 for the far one.
    side: Option<usize>,
    role: Role,
}

impl Heading {
    fn new(text: &str) -> Self {
        // A cell with a separator was split at the wrong one, and `leaf1:port1` is an end of a cable.
        let is_heading = !text
            .trim_end_matches(':')
            .contains([',', ';', '|', '\t', ':']);
        let text = if is_heading { text } else { "" };
        let mut heading = Self {
            words: words(text),
            side: None,
            role: Role::Other,
        };
        let has = |list| heading.has(list);
        let side_in = |lists: [Words; 2]| lists.into_iter().position(has);
        let has_noun = [DEVICES, PORTS, TERMINATION, SIDE].into_iter().any(has);
        let lettered = side_in(LETTERS).filter(|_| has_noun);
        let side = side_in(SIDES).or(lettered).or(side_in(WEAK_SIDES));
        let known = [
            [DEVICES, PORTS],
            [TERMINATION, SIDE],
            [FILLERS, &[]],
            SIDES,
            WEAK_SIDES,
            LETTERS,
        ];
        let is_known = |word: &String| {
            known
                .iter()
                .flatten()
                .any(|list| list.contains(&word.as_str()))
        };
        let role = match () {
            () if !heading.words.iter().all(is_known) => Role::Other,
            () if heading.is_of_port() => Role::Port,
            () if has(DEVICES) && has(&["id"]) => Role::DeviceId,
            () if has(DEVICES) => Role::Device,
            () if side_in(SIDES).or(lettered).is_none() => Role::Other,
            () if has(FILLERS) => Role::SideName,
            () => Role::Side,
        };
        (heading.side, heading.role) = (side, role);
        heading
    }

    /// `port17` is a port itself, and no heading of ports.
    fn is_of_port(&self) -> bool {
        let is_number = |word: &String| word.parse().is_ok_and(|number: u64| number > 2);
        (self.has(PORTS) || self.has(TERMINATION) && !self.has(DEVICES))
            && !self.words.iter().any(is_number)
    }

    fn has(&self, list: Words) -> bool {
        self.words.iter().any(|word| list.contains(&word.as_str()))
    }
}

/// The likeliest device of each side. One whose heading names no side stands in for a side that has none.
fn device_ends(headings: &[Heading], has_ports: bool) -> Option<[usize; 2]> {
    let likeliest = |side: Option<usize>, count: usize| {
        let mut all = columns(headings, |heading| {
            heading.side == side && heading.role < Role::Port
        });
        all.sort_by_key(|&column| headings[column].role);
        let role = |place: usize| all.get(place).map(|&column| headings[column].role);
        (role(count - 1) != role(count)).then(|| all[..count].to_vec())
    };
    let one = |side| Some(likeliest(side, 1)?[0]);
    match [0, 1].map(|side| one(Some(side))) {
        [Some(near), Some(far)] => Some([near, far]),
        [Some(near), None] => Some([near, one(None)?]),
        [None, Some(far)] => Some([one(None)?, far]),
        [None, None] => {
            let [first, second] = pair(&likeliest(None, 2).filter(|_| has_ports)?)?;
            Some([first.min(second), first.max(second)])
        }
    }
}

/// The one pair of columns whose other words belong together, as `u,v`, `from_city,to_city` or `Gerät A,Gerät B`.
fn paired_ends(headings: &[Heading], has_ports: bool) -> Option<[usize; 2]> {
    let is_detail =
        |heading: &Heading| heading.has(DETAILS) || has_ports && heading.has(PORT_DETAILS);
    let candidates = columns(headings, |heading| {
        !heading.is_of_port() && (headings.len() == 2 || !is_detail(heading))
    });
    let only = |test: &dyn Fn(&Heading) -> bool| {
        single(
            candidates
                .iter()
                .copied()
                .filter(|&column| test(&headings[column])),
        )
    };
    let mut pairs = Vec::new();
    for sides in [SIDES, WEAK_SIDES] {
        let [near, far] = sides.map(|side| only(&|heading| heading.has(side)));
        pairs.extend(near.zip(far).filter(|(near, far)| near != far));
    }
    for &column in &candidates {
        pairs.extend(
            only(&|other| are_twins(&headings[column].words, &other.words))
                .map(|twin| (column, twin)),
        );
    }
    let mut pairs: Vec<_> = pairs
        .into_iter()
        .map(|(a, b)| [a.min(b), a.max(b)])
        .collect();
    pairs.sort_unstable();
    pairs.dedup();
    single(pairs.into_iter())
}

/// The port of each of `nodes`: by the side that it names, or else by its device, or else in the order of the columns.
fn ports(headings: &[Heading], nodes: [usize; 2]) -> [Option<usize>; 2] {
    let is_reversed = headings[nodes[0]].side == Some(1) || headings[nodes[1]].side == Some(0);
    let is_in_order = (nodes[0] < nodes[1]) != is_reversed;
    let mut ports = [0, 1].map(|end| {
        let (side, node) = (Some(end ^ usize::from(is_reversed)), &headings[nodes[end]]);
        let first = |role| {
            (0..headings.len()).find(|&column| {
                headings[column].role == role
                    && headings[column].side == side
                    && !nodes.contains(&column)
            })
        };
        let names_node =
            |port: &Heading| port.role == Role::Port && port.words.starts_with(&node.words);
        let is_of_side = node.has(DEVICES) && node.has(SIDE);
        (first(Role::Port).or(first(Role::SideName).filter(|_| is_of_side)))
            .or_else(|| single(columns(headings, names_node).into_iter()))
    });
    let mut free = columns(headings, |heading| {
        heading.role == Role::Port && heading.side.is_none()
    });
    free.retain(|column| !ports.contains(&Some(*column)));
    if is_in_order == is_reversed {
        free.reverse();
    }
    if free.len() == ports.iter().filter(|port| port.is_none()).count() {
        (ports.iter_mut().filter(|port| port.is_none()).zip(free))
            .for_each(|(port, column)| *port = Some(column));
    }
    ports
}

fn columns(headings: &[Heading], test: impl Fn(&Heading) -> bool) -> Vec<usize> {
    (0..headings.len())
        .filter(|&column| test(&headings[column]))
        .collect()
}

fn pair(columns: &[usize]) -> Option<[usize; 2]> {
    columns.try_into().ok()
}

/// Whether two names differ in just one digit or single letter, as `node1` and `node2`.
fn are_twins(first: &[String], second: &[String]) -> bool {
    let differences = first.iter().zip(second).filter(|(a, b)| a != b);
    first.len() == second.len()
        && single(differences).is_some_and(|(a, b)| a.len() == 1 && b.len() == 1)
}

/// The runs of letters and of digits in lower case, also split where a capital follows a small letter.
fn words(name: &str) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    let mut previous = ' ';
    for character in name.chars() {
        let continues = previous.is_alphanumeric()
            && previous.is_numeric() == character.is_numeric()
            && !(previous.is_lowercase() && character.is_uppercase());
        previous = character;
        match words.last_mut() {
            _ if !character.is_alphanumeric() => {}
            Some(word) if continues => word.extend(character.to_lowercase()),
            _ => words.push(character.to_lowercase().collect()),
        }
    }
    words
}

fn single<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}
