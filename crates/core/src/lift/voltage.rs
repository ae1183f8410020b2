//! A small multigraph with voltages. In its lift, node (i, x) is joined to (j, x·v) for each dart from i to j.

use rand::seq::SliceRandom;
use rand::{Rng, RngExt};
use serde::{Deserialize, Serialize};

use super::group::{Element, Group};
use crate::{Graph, Problem};

/// One end of an edge. A dart that is its own mate is a half-edge, and carries an involution.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
struct Dart {
    mate: u32,
    voltage: Element,
}

/// Orbit i owns the darts `i·degree..(i + 1)·degree`.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct VoltageGraph {
    group: Group,
    degree: usize,
    darts: Vec<Dart>,
}

/// The darts that a move changed, as they were.
#[derive(Debug, Clone, Copy)]
pub struct Undo {
    darts: [(u32, Dart); 4],
    count: usize,
}

impl Undo {
    pub(super) fn darts(&self) -> impl Iterator<Item = usize> + '_ {
        self.darts[..self.count].iter().map(|&(dart, _)| dart as usize)
    }
}

impl VoltageGraph {
    /// The group's order must divide the problem's, and order × degree must be even.
    ///
    /// The lift may be disconnected and, if it is dense or the group has too few elements of some kind, not simple.
    pub fn random(problem: Problem, group: Group, rng: &mut impl Rng) -> Self {
        let count = problem.order() / group.order() * problem.degree();
        let mut lift = Self { group, degree: problem.degree(), darts: vec![Dart::default(); count] };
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
        self.degree
    }

    pub fn orbits(&self) -> usize {
        self.darts.len() / self.degree
    }

    /// The order of the lift.
    pub fn order(&self) -> usize {
        self.orbits() * self.group.order()
    }

    /// The orbit that a dart leads to, and its voltage.
    pub(super) fn head(&self, dart: usize) -> (u32, Element) {
        (self.darts[dart].mate / self.degree as u32, self.darts[dart].voltage)
    }

    /// Changes one voltage or switches two edges, at random.
    pub fn mutate(&mut self, rng: &mut impl Rng) -> Undo {
        let (group, count) = (self.group, self.darts.len() as u32);
        let x = rng.random_range(0..count);
        let y = if rng.random_bool(crate::tune("SW", 0.3)) { rng.random_range(0..count) } else { x };
        let (old_x, old_y) = (self.darts[x as usize], self.darts[y as usize]);
        let darts = [x, old_x.mate, y, old_y.mate].map(|dart| (dart, self.darts[dart as usize]));
        let mut voltage = group.random(rng);
        if x == y {
            // Keeping q keeps the quotient by Z_s, and so half of what was found.
            if rng.random_bool(crate::tune("KQ", 0.5)) {
                voltage.1 = old_x.voltage.1;
            }
            self.join(x, old_x.mate, voltage, rng);
        } else if y == old_x.mate {
            if group.order().is_multiple_of(2) {
                [x, y].into_iter().for_each(|dart| self.join(dart, dart, voltage, rng));
            }
        } else {
            self.join(x, y, voltage, rng);
            match (old_x.mate == x, old_y.mate == y) {
                (true, true) => {}
                (true, false) => self.join(old_y.mate, old_y.mate, voltage, rng),
                (false, true) => self.join(old_x.mate, old_x.mate, voltage, rng),
                (false, false) => {
                    // The voltage that makes this an orbit of plain switches in the lift.
                    let across = group.product(group.product(group.inverse(old_x.voltage), voltage), old_y.voltage);
                    self.join(old_x.mate, old_y.mate, across, rng);
                }
            }
        }
        Undo { darts, count: if x == y { 2 } else { 4 } }
    }

    pub fn restore(&mut self, undo: &Undo) {
        undo.darts.iter().for_each(|&(index, dart)| self.darts[index as usize] = dart);
    }

    /// Makes one edge of two darts, or a half-edge with a random involution of one.
    fn join(&mut self, x: u32, y: u32, voltage: Element, rng: &mut impl Rng) {
        let voltage = if x == y { self.group.random_involution(rng) } else { voltage };
        self.darts[y as usize] = Dart { mate: x, voltage: self.group.inverse(voltage) };
        self.darts[x as usize] = Dart { mate: y, voltage };
    }

    /// Whether the dart lifts to loops, or to the same edges as another.
    fn is_repeat(&self, dart: usize) -> bool {
        let (orbit, head) = (dart / self.degree, self.head(dart));
        let same = |other: usize| other != dart && self.darts[other].voltage == head.1 && self.head(other) == head;
        head == (orbit as u32, (0, 0)) || (orbit * self.degree..(orbit + 1) * self.degree).any(same)
    }

    /// Whether a move has made loops or repeated edges.
    pub fn has_repeats(&self, undo: &Undo) -> bool {
        undo.darts().any(|dart| self.is_repeat(dart))
    }

    pub fn is_simple(&self) -> bool {
        !(0..self.darts.len()).any(|dart| self.is_repeat(dart))
    }

    /// The lift, orbit after orbit, less any loops and repeated edges.
    pub fn expand(&self) -> Graph {
        let Group { s, t, .. } = self.group;
        let blocks = (0..self.orbits()).flat_map(|orbit| {
            let darts = orbit * self.degree..(orbit + 1) * self.degree;
            let heads: Vec<_> = darts.filter(|&dart| !self.is_repeat(dart)).map(|dart| self.head(dart)).collect();
            (0..t).map(move |w| {
                let power = self.group.power(w);
                let step = |&(to, (p, q)): &(u32, Element)| ((to * t + (w + q) % t) * s, self.group.times(power, p));
                heads.iter().map(step).collect::<std::rc::Rc<[_]>>()
            })
        });
        let rows = blocks.flat_map(|steps| {
            (0..s).map(move |u| {
                let steps = steps.clone();
                (0..steps.len()).map(move |index| steps[index].0 + (u + steps[index].1) % s)
            })
        });
        Graph::from_rows(rows, self.order() * self.degree)
    }
}
