//! A small multigraph with voltages. In its lift, node (i, x) is joined to (j, x·v) for each dart from i to j.

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, RngExt};
use serde::{Deserialize, Serialize};

use super::group::{Element, Group};
use crate::{Graph, Problem};

/// The share of moves that swap two edges. The others change a voltage.
pub(super) const SWAP_SHARE: f64 = 0.3;
/// The share of new voltages that leave a quotient of the lift as it is. Its cycles bound those of the lift, so such a
/// move keeps much of what was found.
const KEEPING_SHARE: f64 = 0.7;

/// One end of an edge. A dart that is its own mate is a half-edge, and carries an involution.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
struct Dart {
    mate: u32,
    voltage: Element,
}

/// Each orbit owns a run of darts, and each dart stands for a bundle of links: one per multiplier of the group.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct VoltageGraph {
    group: Group,
    multipliers: Vec<u32>,
    darts_per_orbit: usize,
    darts: Vec<Dart>,
}

/// The darts that a move changed, as they were.
#[derive(Debug, Clone, Copy, Default)]
pub struct Undo {
    darts: [(u32, Dart); 4],
    count: usize,
}

impl Undo {
    pub(super) fn darts(&self) -> impl Iterator<Item = usize> + '_ {
        self.darts[..self.count]
            .iter()
            .map(|&(dart, _)| dart as usize)
    }
}

/// One edge that is to get another voltage, or two that are to be swapped.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Cut {
    /// The first two are mates, and so are the last two.
    darts: [u32; 4],
    is_swap: bool,
}

impl Cut {
    pub fn darts(&self) -> impl Iterator<Item = usize> {
        let count = if self.is_swap { 4 } else { 2 };
        self.darts.into_iter().take(count).map(|dart| dart as usize)
    }

    /// The pairs of darts to join. The first darts of the pairs come from different old edges.
    pub fn new_edges(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let [a, b, c, e] = self.darts.map(|dart| dart as usize);
        let (edges, count) = if self.is_swap {
            ([(a, c), (e, b)], 2)
        } else {
            ([(a, b); 2], 1)
        };
        edges.into_iter().take(count)
    }
}

impl VoltageGraph {
    /// The group's order must divide the problem's and its bundle size the degree, and order × degree / bundle size
    /// must be even.
    ///
    /// The lift may be disconnected and, if it is dense or the group has too few elements of some kind, not simple.
    pub fn random(problem: Problem, group: Group, rng: &mut impl Rng) -> Self {
        let multipliers: Vec<u32> = group.multipliers().collect();
        let darts_per_orbit = problem.degree() / multipliers.len();
        let count = problem.order() / group.order() * darts_per_orbit;
        let mut lift = Self {
            group,
            multipliers,
            darts_per_orbit,
            darts: vec![Dart::default(); count],
        };
        let mut shuffled: Vec<u32> = (0..count as u32).collect();
        shuffled.shuffle(rng);
        for pair in shuffled.chunks(2) {
            lift.join(pair[0], pair[pair.len() - 1], group.random(rng), rng);
        }
        for dart in shuffled {
            for _ in 0..32 {
                if lift.is_repeat(dart as usize) {
                    lift.join(dart, lift.darts[dart as usize].mate, group.random(rng), rng);
                } else {
                    break;
                }
            }
        }
        lift
    }

    pub fn group(&self) -> Group {
        self.group
    }

    pub fn degree(&self) -> usize {
        self.darts_per_orbit * self.multipliers.len()
    }

    pub fn orbits(&self) -> usize {
        self.darts.len() / self.darts_per_orbit
    }

    /// The order of the lift.
    pub fn order(&self) -> usize {
        self.orbits() * self.group.order()
    }

    /// A half-edge counts half.
    pub fn edges(&self) -> f64 {
        self.darts.len() as f64 / 2.0
    }

    pub(super) fn dart_count(&self) -> usize {
        self.darts.len()
    }

    /// The links of a dart: the number of each among all links, the orbit that it leads to, and its voltage.
    pub(super) fn links(&self, dart: usize) -> impl Iterator<Item = (usize, u32, Element)> + '_ {
        let Dart {
            mate,
            voltage: (p, q),
        } = self.darts[dart];
        let multiples = std::iter::once(p).chain(
            self.multipliers[1..]
                .iter()
                .map(move |&k| self.group.times(k, p)),
        );
        (dart * self.multipliers.len()..)
            .zip(multiples)
            .map(move |(link, p)| (link, mate / self.darts_per_orbit as u32, (p, q)))
    }

    fn darts_of(&self, orbit: usize) -> std::ops::Range<usize> {
        orbit * self.darts_per_orbit..(orbit + 1) * self.darts_per_orbit
    }

    /// Changes one voltage or swaps two edges, at random. `moduli` are the group's.
    pub fn mutate(&mut self, moduli: &[u32], rng: &mut impl Rng) -> Undo {
        let (group, count) = (self.group, self.darts.len() as u32);
        let x = rng.random_range(0..count);
        let y = if rng.random_bool(SWAP_SHARE) {
            rng.random_range(0..count)
        } else {
            x
        };
        let (old_x, old_y) = (self.darts[x as usize], self.darts[y as usize]);
        let darts = [x, old_x.mate, y, old_y.mate].map(|dart| (dart, self.darts[dart as usize]));
        let mut voltage = group.random(rng);
        if x == y {
            if let Some(&modulus) = moduli
                .choose(rng)
                .filter(|_| rng.random_bool(KEEPING_SHARE))
            {
                voltage = group.random_congruent(old_x.voltage, modulus, rng);
            }
            self.join(x, old_x.mate, voltage, rng);
        } else if y == old_x.mate {
            if group.order().is_multiple_of(2) {
                [x, y]
                    .into_iter()
                    .for_each(|dart| self.join(dart, dart, voltage, rng));
            }
        } else {
            self.join(x, y, voltage, rng);
            match (old_x.mate == x, old_y.mate == y) {
                (true, true) => {}
                (true, false) => self.join(old_y.mate, old_y.mate, voltage, rng),
                (false, true) => self.join(old_x.mate, old_x.mate, voltage, rng),
                (false, false) => {
                    // The voltage that makes this an orbit of plain swaps in the lift.
                    let across = group.product(
                        group.product(group.inverse(old_x.voltage), voltage),
                        old_y.voltage,
                    );
                    self.join(old_x.mate, old_y.mate, across, rng);
                }
            }
        }
        Undo {
            darts,
            count: if x == y { 2 } else { 4 },
        }
    }

    /// `None` if the draw hits a half-edge, or one edge twice.
    pub(super) fn random_cut(&self, is_swap: bool, rng: &mut impl Rng) -> Option<Cut> {
        let [a, c] = [(); 2].map(|()| rng.random_range(0..self.darts.len() as u32));
        let [b, e] = [a, c].map(|dart| self.darts[dart as usize].mate);
        let is_valid = a != b && (!is_swap || (c != e && c != a && c != b));
        is_valid.then_some(Cut {
            darts: [a, b, c, e],
            is_swap,
        })
    }

    /// Gives the new edges of a cut these voltages.
    pub(super) fn repair(&mut self, cut: &Cut, voltages: [Element; 2]) -> Undo {
        let darts = cut.darts.map(|dart| (dart, self.darts[dart as usize]));
        for ((x, y), voltage) in cut.new_edges().zip(voltages) {
            self.connect(x as u32, y as u32, voltage);
        }
        Undo {
            darts,
            count: cut.darts().count(),
        }
    }

    pub(super) fn orbit_of(&self, dart: usize) -> usize {
        dart / self.darts_per_orbit
    }

    /// The orbit that a dart leads to, and its voltage.
    pub(super) fn end(&self, dart: usize) -> (usize, Element) {
        let Dart { mate, voltage } = self.darts[dart];
        (self.orbit_of(mate as usize), voltage)
    }

    pub fn restore(&mut self, undo: &Undo) {
        undo.darts
            .iter()
            .for_each(|&(index, dart)| self.darts[index as usize] = dart);
    }

    /// Makes one edge of two darts, or a half-edge with a random involution of one.
    fn join(&mut self, x: u32, y: u32, voltage: Element, rng: &mut impl Rng) {
        let voltage = if x == y {
            self.group.random_involution(rng)
        } else {
            voltage
        };
        self.connect(x, y, voltage);
    }

    fn connect(&mut self, x: u32, y: u32, voltage: Element) {
        self.darts[y as usize] = Dart {
            mate: x,
            voltage: self.group.inverse(voltage),
        };
        self.darts[x as usize] = Dart { mate: y, voltage };
    }

    /// Whether the dart lifts to loops, or to the same edges as another.
    fn is_repeat(&self, dart: usize) -> bool {
        let orbit = dart / self.darts_per_orbit;
        let own = self.darts[dart];
        // Nearly always no voltage is even alike, and a search step is short enough for this to count.
        let alike = self.darts[self.darts_of(orbit)]
            .iter()
            .filter(|other| other.voltage == own.voltage);
        let is_plain = self.multipliers.len() == 1 && own.voltage != (0, 0);
        !(is_plain && alike.count() == 1) && self.has_twin_link(dart)
    }

    fn has_twin_link(&self, dart: usize) -> bool {
        let (orbit, (own, to, voltage)) = (
            dart / self.darts_per_orbit,
            self.links(dart).next().expect("a bundle has a link"),
        );
        let alike = self
            .darts_of(orbit)
            .filter(|&other| self.darts[other].voltage.1 == voltage.1);
        let is_same =
            |link: (usize, u32, Element)| link.0 != own && (link.1, link.2) == (to, voltage);
        (to, voltage) == (orbit as u32, (0, 0))
            || alike.flat_map(|other| self.links(other)).any(is_same)
    }

    /// Whether a move has made loops or repeated edges.
    pub fn has_repeats(&self, undo: &Undo) -> bool {
        undo.darts().any(|dart| self.is_repeat(dart))
    }

    pub fn is_simple(&self) -> bool {
        !(0..self.darts.len()).any(|dart| self.is_repeat(dart))
    }

    /// The nodes of the lift within `radius` of its first. It takes time for those alone.
    pub fn ball(&self, radius: usize) -> usize {
        let Group { s, t, .. } = self.group;
        let twisted = |(_, to, (p, q)): (usize, u32, Element)| (to, p, q, self.group.power(q));
        let links: Vec<_> = (0..self.darts.len())
            .flat_map(|dart| self.links(dart))
            .map(twisted)
            .collect();
        let mut seen = vec![0u64; self.order().div_ceil(64)];
        seen[0] = 1;
        // Each node with its orbit, u, w and rʷ.
        let mut layer = vec![(0, 0, 0, 1)];
        let mut reached = 1;
        for _ in 0..radius {
            for (orbit, u, w, power) in std::mem::take(&mut layer) {
                for &(to, p, q, twist) in &links[orbit as usize * self.degree()..][..self.degree()]
                {
                    let (u, w) = ((u + self.group.times(power, p)) % s, (w + q) % t);
                    let node = ((to * t + w) * s + u) as usize;
                    if seen[node / 64] >> (node % 64) & 1 == 0 {
                        seen[node / 64] |= 1 << (node % 64);
                        layer.push((to, u, w, self.group.times(power, twist)));
                    }
                }
            }
            reached += layer.len();
        }
        reached
    }

    /// The lift, orbit after orbit, less any loops and repeated edges.
    pub fn expand(&self) -> Graph {
        let (Group { s, t, .. }, mut graph) = (
            self.group,
            Graph::with_capacity(self.order() * self.degree()),
        );
        for orbit in 0..self.orbits() {
            let links: Vec<_> = self
                .darts_of(orbit)
                .filter(|&dart| !self.is_repeat(dart))
                .flat_map(|dart| self.links(dart))
                .collect();
            for w in 0..t {
                let power = self.group.power(w);
                let block_and_shift = |&(_, to, (p, q)): &(usize, u32, Element)| {
                    ((to * t + (w + q) % t) * s, self.group.times(power, p))
                };
                let hops: Vec<_> = links.iter().map(block_and_shift).collect();
                (0..s).for_each(|u| {
                    graph.push_node(hops.iter().map(|&(block, shift)| block + (u + shift) % s))
                });
            }
        }
        graph
    }
}
