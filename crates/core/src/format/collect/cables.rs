//! Tells parallel cables from one cable that is listed again, as from its other end.

use std::collections::HashSet;

use crate::Cable;
use crate::format::input::tally::Tally;

pub type Ports = [Option<Box<str>>; 2];

/// What a format says on listing a cable from both of its ends.
#[derive(Clone, Copy, PartialEq)]
pub enum Mirroring {
    /// No cable is, so each mention is a cable.
    Never,
    /// Any cable may be.
    Free,
    /// Any may be, and the format has no parallel cables.
    Simple,
    /// All cables or none should be. The majority tells which.
    Expected,
    /// All cables or none must be.
    AllOrNone,
    /// All cables must be.
    All,
}

pub struct Bundled {
    /// Each once, in order.
    pub edges: Vec<(u32, u32)>,
    /// `None` if the edges say it all.
    pub cables: Option<Vec<Cable>>,
    /// Warnings, each with the listed edges that it is about, by their places.
    pub remarks: [(&'static str, Tally); 5],
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Mention {
    /// The lower node first.
    edge: (u32, u32),
    /// Its place in the file's list.
    place: u32,
    is_reversed: bool,
}

/// Sorts the `listed` edges into cables. It fails with those that lack a second mention which `mirroring` demands.
pub fn bundle(
    listed: Vec<(u32, u32)>,
    ports: Vec<Ports>,
    mirroring: Mirroring,
) -> Result<Bundled, Tally> {
    let mention = |(place, (u, v)): (u32, (u32, u32))| Mention {
        edge: (u.min(v), u.max(v)),
        place,
        is_reversed: u > v,
    };
    let mut mentions: Vec<Mention> = (0..).zip(listed).map(mention).collect();
    mentions.sort_unstable();
    let bundles = || mentions.chunk_by(|a, b| a.edge == b.edge);
    let mut edges = Vec::new();
    let mut one_way = Tally::default();
    for bundle in bundles() {
        edges.push(bundle[0].edge);
        if !is_two_way(bundle) {
            one_way.add(bundle[0].place);
        }
    }
    let is_mirrored = match mirroring {
        Mirroring::All if one_way.count > 0 => return Err(one_way),
        Mirroring::AllOrNone if (1..edges.len()).contains(&one_way.count) => return Err(one_way),
        Mirroring::Never => false,
        Mirroring::Expected => 2 * one_way.count < edges.len(),
        _ => true,
    };
    if mirroring != Mirroring::Expected || !is_mirrored {
        one_way = Tally::default();
    }
    let mut sorter = Sorter {
        ports: &ports,
        mirroring,
        is_mirrored,
        kept: Vec::new(),
        parallel: Tally::default(),
        repeated: Tally::default(),
        unmatched: Tally::default(),
    };
    bundles().for_each(|bundle| sorter.add(bundle));
    let says_more = !ports.is_empty() || sorter.kept.len() > edges.len();
    let cable = |mention: &Mention| {
        let ports = sorter.ports_of(mention).map(|port| port.map(Box::from));
        Cable::between_ports(mention.edge.into(), ports)
    };
    Ok(Bundled {
        edges,
        cables: says_more.then(|| sorter.kept.iter().copied().map(cable).collect()),
        remarks: [
            (
                "plugged a cable into a port that another has",
                sorter.shared_ports(),
            ),
            ("took a repeated edge as a parallel cable", sorter.parallel),
            ("dropped a repeated edge", sorter.repeated),
            (
                "took a cable as parallel to one from the other end, since their ports differ",
                sorter.unmatched,
            ),
            (
                "found a cable at one end only, while most are listed from both",
                one_way,
            ),
        ],
    })
}

fn is_two_way(bundle: &[Mention]) -> bool {
    (bundle.iter()).any(|mention| mention.is_reversed != bundle[0].is_reversed)
}

struct Sorter<'a> {
    ports: &'a [Ports],
    mirroring: Mirroring,
    /// Whether the file lists its cables from both ends.
    is_mirrored: bool,
    /// One mention for each cable.
    kept: Vec<&'a Mention>,
    parallel: Tally,
    repeated: Tally,
    unmatched: Tally,
}

impl<'a> Sorter<'a> {
    /// In the order of the mention's `edge`.
    fn ports_of(&self, mention: &Mention) -> [Option<&'a str>; 2] {
        let ports = self.ports.get(mention.place as usize);
        let mut ports = [0, 1].map(|end| ports?[end].as_deref());
        if mention.is_reversed {
            ports.reverse();
        }
        ports
    }

    /// Takes the mentions of one edge.
    fn add(&mut self, bundle: &'a [Mention]) {
        let has_ports = |mention: &Mention| !self.ports_of(mention).contains(&None);
        match bundle {
            [only] => self.kept.push(only),
            _ if self.mirroring != Mirroring::Simple && bundle.iter().all(has_ports) => {
                self.add_by_ports(bundle)
            }
            _ => self.add_by_count(bundle),
        }
    }

    /// A mention from the other end is of a known cable if it has one of that cable's ports.
    fn add_by_ports(&mut self, bundle: &'a [Mention]) {
        let (near, far): (Vec<&Mention>, Vec<&Mention>) =
            (bundle.iter()).partition(|mention| mention.is_reversed == bundle[0].is_reversed);
        let keys = |ports: [Option<&str>; 2]| [0, 1].map(|end| (end, ports[end].map(port_key)));
        let taken: HashSet<_> = near
            .iter()
            .flat_map(|mention| keys(self.ports_of(mention)))
            .collect();
        let mut seen = HashSet::new();
        for mention in near.into_iter().chain(far) {
            let ports = self.ports_of(mention);
            let is_far = mention.is_reversed != bundle[0].is_reversed;
            if is_far && keys(ports).iter().any(|key| taken.contains(key)) {
                continue;
            } else if !seen.insert(ports) {
                self.repeated.add(mention.place);
                continue;
            } else if is_far && self.is_mirrored {
                self.unmatched.add(mention.place);
            }
            self.kept.push(mention);
        }
    }

    /// In a list from both ends, the end with more mentions tells how many cables there are.
    fn add_by_count(&mut self, bundle: &'a [Mention]) {
        let first = bundle[0].is_reversed;
        let like_first = bundle
            .iter()
            .filter(|mention| mention.is_reversed == first)
            .count();
        let side = if 2 * like_first >= bundle.len() {
            first
        } else {
            !first
        };
        let is_mirrored = self.is_mirrored;
        let mut cables =
            (bundle.iter()).filter(|mention| !is_mirrored || mention.is_reversed == side);
        self.kept.extend(cables.next());
        for mention in cables {
            match self.mirroring {
                Mirroring::Simple => {
                    self.repeated.add(mention.place);
                    continue;
                }
                Mirroring::Never => {}
                _ => self.parallel.add(mention.place),
            }
            self.kept.push(mention);
        }
    }

    fn shared_ports(&self) -> Tally {
        let mut shared = Tally::default();
        let mut taken = HashSet::new();
        for mention in &self.kept {
            for (node, port) in <[u32; 2]>::from(mention.edge)
                .into_iter()
                .zip(self.ports_of(mention))
            {
                if port.is_some_and(|port| !taken.insert((node, port))) {
                    shared.add(mention.place);
                }
            }
        }
        shared
    }
}

/// What `Gi0/1` and `GigabitEthernet0/1` share: a switch shortens the names of its own ports, and not of others'.
fn port_key(port: &str) -> String {
    let digits = port.find(|character: char| character.is_ascii_digit());
    let (kind, number) = port.split_at(digits.unwrap_or(0));
    (kind.chars().take(2).chain(number.chars()))
        .flat_map(char::to_lowercase)
        .collect()
}
