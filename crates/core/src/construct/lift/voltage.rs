//! A small multigraph with voltages. In its lift, node (i, x) is joined to (j, x·v) for each link from i to j.

use std::ops::Range;

use rand::{Rng, RngExt, SeedableRng};
use rand_pcg::Pcg64;
use serde::{Deserialize, Serialize};

use super::orbits::{Orbits, Place, Rows, Widths};
use super::symmetry::Symmetry;
use crate::Graph;
use crate::algebra::group::Element;

/// How often a draw is repeated that leads to a loop, a repeated edge or a port that nothing fits.
const TRIES: usize = 32;
/// The share of tries at a short orbit that fold an edge. Often nothing else fits its last port.
const FOLDED_SHARE: f64 = 0.15;

/// One end of an edge. A dart that is its own mate is a folded edge.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Dart {
    pub orbit: u32,
    /// The ports that it takes at each node of its orbit. Each of them is a *link*.
    pub width: u32,
    pub mate: u32,
    pub voltage: Element,
}

/// All that a [`VoltageGraph`] is built from. Without darts, it stands for any lift with its symmetry.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Lift {
    pub symmetry: Symmetry,
    pub degree: usize,
    /// Of the stabiliser of each short orbit. One of prime order may be left open.
    pub generators: Vec<Vec<Element>>,
    pub darts: Vec<Dart>,
}

impl Lift {
    pub fn any(symmetry: Symmetry, degree: usize) -> Self {
        Self {
            symmetry,
            degree,
            generators: Vec::new(),
            darts: Vec::new(),
        }
    }
}

/// Where one port of an orbit's first node leads.
#[derive(Debug, Clone, Copy, Default)]
struct Link {
    orbit: usize,
    voltage: Element,
    node: u32,
}

pub struct VoltageGraph {
    pub(super) lift: Lift,
    pub(super) orbits: Box<dyn Orbits>,
    /// The first row of each orbit, and then the number of rows.
    pub(super) first_rows: Vec<u32>,
    /// Of each dart.
    ports: Vec<Range<usize>>,
    /// Orbit after orbit, one for each port.
    links: Vec<Link>,
    scratch: Vec<Element>,
}

impl VoltageGraph {
    /// Draws what `lift` leaves open. The result may be disconnected and, if it is dense or the group has too few
    /// elements of some kind, not simple.
    pub fn new(mut lift: Lift, rng: &mut impl Rng) -> Self {
        let is_open = lift.darts.is_empty();
        let (orbits, generators) = lift
            .symmetry
            .build(|group| match lift.generators.is_empty() {
                true => lift.symmetry.random_stabilisers(group, rng),
                false => lift.generators.clone(),
            });
        lift.generators = generators;
        for _ in 0..if is_open { TRIES } else { 0 } {
            if draw_darts(&mut lift, orbits.as_ref(), rng) {
                break;
            }
        }
        let mut first_rows = vec![0];
        for size in lift.symmetry.sizes() {
            first_rows.push(first_rows[first_rows.len() - 1] + size as u32 / orbits.row_length());
        }
        let mut graph = Self {
            ports: Vec::new(),
            links: vec![Link::default(); lift.symmetry.orbits() * lift.degree],
            scratch: Vec::new(),
            lift,
            orbits,
            first_rows,
        };
        graph.assign_ports();
        for dart in (0..graph.ports.len() as u32).filter(|_| is_open) {
            for _ in 0..TRIES {
                if !graph.is_flawed(dart) {
                    break;
                }
                graph.join_at_random(dart, graph.dart(dart).mate, rng);
            }
        }
        graph
    }

    /// For a lift that leaves nothing open.
    pub fn of(lift: Lift) -> Self {
        Self::new(lift, &mut Pcg64::seed_from_u64(0))
    }

    /// Catches up with a new list of darts.
    pub(super) fn assign_ports(&mut self) {
        let mut next_port = Vec::from_iter((0..self.links.len()).step_by(self.lift.degree));
        self.ports.clear();
        self.ports.extend(self.lift.darts.iter().map(|dart| {
            let next = &mut next_port[dart.orbit as usize];
            *next += dart.width as usize;
            *next - dart.width as usize..*next
        }));
        (0..self.ports.len() as u32).for_each(|dart| self.update_links(dart));
    }

    pub fn lift(&self) -> &Lift {
        &self.lift
    }

    pub fn rows(&self) -> Rows {
        let orbits = self.first_rows.len() - 1;
        Rows {
            length: self.orbits.row_length(),
            count: self.first_rows[orbits] as usize,
            orbits,
            degree: self.lift.degree,
        }
    }

    pub(super) fn dart(&self, dart: u32) -> Dart {
        self.lift.darts[dart as usize]
    }

    pub(super) fn orbit_of(&self, dart: u32) -> usize {
        self.dart(dart).orbit as usize
    }

    /// Numbered through all orbits.
    pub(super) fn ports(&self, dart: u32) -> Range<usize> {
        self.ports[dart as usize].clone()
    }

    /// Makes one edge of two darts, or a folded one of one. If no voltage fits their widths, they become loops.
    pub(super) fn join_at_random(&mut self, x: u32, y: u32, rng: &mut impl Rng) {
        let ends = [x, y].map(|dart| self.orbit_of(dart));
        let fits = |widths: Widths| widths == [x, y].map(|dart| self.dart(dart).width);
        match self.orbits.random_voltage(ends, x == y, &fits, rng) {
            Some((voltage, _)) => self.join(x, y, voltage),
            None => [x, y].into_iter().for_each(|dart| self.join(dart, dart, 0)),
        }
    }

    pub(super) fn join(&mut self, x: u32, y: u32, voltage: Element) {
        let inverse = self.orbits.group().inverse(voltage);
        for (dart, mate, voltage) in [(y, x, inverse), (x, y, voltage)] {
            let own = &mut self.lift.darts[dart as usize];
            (own.mate, own.voltage) = (mate, voltage);
            self.update_links(dart);
        }
    }

    /// The links of an edge that does not fit its darts are loops.
    pub(super) fn update_links(&mut self, dart: u32) {
        let (own, ports) = (self.dart(dart), self.ports(dart));
        let (from, mut to) = (own.orbit as usize, self.orbit_of(own.mate));
        self.scratch.clear();
        self.orbits
            .links([from, to], own.voltage, &mut self.scratch);
        if self.scratch.len() != ports.len() {
            (to, self.scratch) = (from, vec![0; ports.len()]);
        }
        let first = self.first_node(to);
        for (link, &voltage) in self.links[ports].iter_mut().zip(&self.scratch) {
            let (orbit, node) = (to, first + self.orbits.node(to, voltage));
            *link = Link {
                orbit,
                voltage,
                node,
            };
        }
    }

    fn first_node(&self, orbit: usize) -> u32 {
        self.first_rows[orbit] * self.orbits.row_length()
    }

    /// Lists where a port leads from the first node of each row of its orbit. Returns the first row of the orbit there.
    pub(super) fn hops(&self, port: usize, hops: &mut Vec<Place>) -> u32 {
        let Link { orbit, voltage, .. } = self.links[port];
        hops.clear();
        self.orbits
            .hops([port / self.lift.degree, orbit], voltage, hops);
        self.first_rows[orbit]
    }

    /// The orbit that each leads to, and its voltage.
    pub(super) fn links_of_dart(&self, dart: u32) -> impl Iterator<Item = (usize, Element)> {
        self.links[self.ports(dart)]
            .iter()
            .map(|link| (link.orbit, link.voltage))
    }

    fn links_of(&self, orbit: usize) -> &[Link] {
        &self.links[orbit * self.lift.degree..][..self.lift.degree]
    }

    /// Whether the dart lifts to loops, or to the same edges as another.
    pub(super) fn is_flawed(&self, dart: u32) -> bool {
        let orbit = self.orbit_of(dart);
        self.links[self.ports(dart)].iter().any(|link| {
            let alike = self
                .links_of(orbit)
                .iter()
                .filter(|other| other.node == link.node);
            link.node == self.first_node(orbit) || alike.count() > 1
        })
    }

    pub fn is_simple(&self) -> bool {
        !(0..self.ports.len() as u32).any(|dart| self.is_flawed(dart))
    }

    /// The nodes of the lift within `radius` of its first. It takes time for those alone.
    pub fn ball(&self, radius: usize) -> usize {
        let mut seen = vec![0u64; self.lift.symmetry.order().div_ceil(64)];
        seen[0] = 1;
        let (mut layer, mut reached) = (vec![(0, 0)], 1);
        for _ in 0..radius {
            for (orbit, x) in std::mem::take(&mut layer) {
                for link in self.links_of(orbit) {
                    let y = self.orbits.group().product(x, link.voltage);
                    let node =
                        (self.first_node(link.orbit) + self.orbits.node(link.orbit, y)) as usize;
                    if seen[node / 64] >> (node % 64) & 1 == 0 {
                        seen[node / 64] |= 1 << (node % 64);
                        layer.push((link.orbit, y));
                    }
                }
            }
            reached += layer.len();
        }
        reached
    }

    /// The lift, orbit after orbit, less any loops and repeated edges.
    pub fn expand(&self) -> Graph {
        let (rows, mut hops) = (self.rows(), Vec::new());
        let mut by_row = vec![Vec::with_capacity(rows.degree); rows.count];
        for port in 0..self.links.len() {
            let first = self.hops(port, &mut hops);
            let own = self.first_rows[port / rows.degree] as usize;
            for (row, &(to, shift)) in (own..).zip(&hops) {
                let hop = ((first + to) * rows.length, shift);
                if hop != (row as u32 * rows.length, 0) && !by_row[row].contains(&hop) {
                    by_row[row].push(hop);
                }
            }
        }
        let mut graph = Graph::with_capacity(rows.count * rows.length as usize * rows.degree);
        for hops in by_row {
            for u in 0..rows.length {
                graph.push_node(
                    hops.iter()
                        .map(|&(first, shift)| first + (u + shift) % rows.length),
                );
            }
        }
        graph
    }
}

/// Fills the ports with random edges, from the last orbit on, since the short ones have the fewest choices. Returns
/// whether it found an edge for every port. From the first that it finds none for, they get loops.
pub(super) fn draw_darts(lift: &mut Lift, orbits: &dyn Orbits, rng: &mut impl Rng) -> bool {
    let (mut free, mut is_whole) = (vec![lift.degree as u32; lift.symmetry.orbits()], true);
    lift.darts.clear();
    while let Some(from) = free.iter().rposition(|&ports| ports > 0) {
        let all: u32 = free.iter().sum();
        let draw = |attempt: usize| {
            let is_short = from >= lift.symmetry.full_orbits;
            let is_folded =
                all == 1 || attempt + 1 == TRIES || (is_short && rng.random_bool(FOLDED_SHARE));
            let mut port = if is_folded {
                all - 1
            } else {
                rng.random_range(0..all - 1)
            };
            let to = free
                .iter()
                .position(|&ports| port.checked_sub(ports).map(|rest| port = rest).is_none())?;
            let fits = |[here, there]: Widths| match from == to && !is_folded {
                true => here + there <= free[from],
                false => here <= free[from] && there <= free[to],
            };
            let (voltage, widths) = orbits.random_voltage([from, to], is_folded, &fits, rng)?;
            Some((to, is_folded, voltage, widths))
        };
        let edge = (0..TRIES).take_while(|_| is_whole).find_map(draw);
        is_whole &= edge.is_some();
        let (to, is_folded, voltage, widths) = edge.unwrap_or((from, true, 0, [1, 1]));
        let (first, count) = (lift.darts.len() as u32, 2 - usize::from(is_folded));
        let ends = [(from, voltage), (to, orbits.group().inverse(voltage))];
        for (end, &(orbit, voltage)) in ends[..count].iter().enumerate() {
            free[orbit] -= widths[end];
            lift.darts.push(Dart {
                orbit: orbit as u32,
                width: widths[end],
                mate: first + (count - 1 - end) as u32,
                voltage,
            });
        }
    }
    is_whole
}
