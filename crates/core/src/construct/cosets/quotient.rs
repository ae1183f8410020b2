//! The small graph with voltages, some of whose nodes have a stabiliser H.
//!
//! A full orbit has a node x for each element, and a short one a node xH for each coset. A *free* dart with voltage g
//! joins xH to xkg for every k in H, and so takes |H| ports of a short orbit. A *fixed* dart takes one: it joins two
//! short orbits, and its voltage normalises H. A dart that is its own mate is an edge that a symmetry folds.

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, RngExt};
use serde::{Deserialize, Serialize};

use super::catalogue::Symmetry;
use super::table::{Element, Table};
use crate::Graph;

/// The share of moves that swap two edges. The others change a voltage.
const SWAP_SHARE: f64 = 0.3;
/// The share of edges that start folded.
const FOLDED_SHARE: f64 = 0.1;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Dart {
    pub(super) orbit: u16,
    pub(super) is_fixed: bool,
    pub(super) mate: u16,
    pub(super) voltage: Element,
}

/// All that is drawn or changed. The darts go orbit by orbit, the full orbits first.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Darts {
    /// It generates H.
    stabiliser: Element,
    darts: Vec<Dart>,
}

/// The voltages that one kind of dart may carry.
#[derive(Debug)]
struct Voltages {
    any: Vec<Element>,
    folding: Vec<Element>,
}

#[derive(Debug)]
pub struct CosetGraph {
    pub(super) table: Table,
    pub(super) full_orbits: usize,
    pub(super) orbits: usize,
    /// The elements of H, the identity first.
    pub(super) stabiliser: Vec<Element>,
    pub(super) darts: Vec<Dart>,
    /// Of free darts, and of fixed ones.
    voltages: [Voltages; 2],
    /// The darts that the last move may have changed, as they were.
    last_move: [(u16, Dart); 4],
}

impl Voltages {
    /// Those that normalise `subgroup`.
    fn around(table: &Table, subgroup: &[Element]) -> Self {
        let conjugate =
            |g: Element, k: Element| table.product(table.product(g, k), table.inverse(g));
        let normalises = |&g: &Element| {
            subgroup
                .iter()
                .all(|&k| subgroup.contains(&conjugate(g, k)))
        };
        let folds =
            |&g: &Element| subgroup.contains(&table.product(g, g)) && !subgroup.contains(&g);
        let any: Vec<Element> = table.elements().filter(normalises).collect();
        Self {
            folding: any.iter().copied().filter(folds).collect(),
            any,
        }
    }
}

impl CosetGraph {
    pub fn new(symmetry: &Symmetry, darts: Darts) -> Self {
        Self::over(Table::new(&symmetry.factors), symmetry, darts)
    }

    fn over(table: Table, symmetry: &Symmetry, Darts { stabiliser, darts }: Darts) -> Self {
        let stabiliser: Vec<Element> = table.powers(stabiliser).collect();
        Self {
            voltages: [
                Voltages::around(&table, &[0]),
                Voltages::around(&table, &stabiliser),
            ],
            table,
            full_orbits: symmetry.full_orbits,
            orbits: symmetry.orbits(),
            stabiliser,
            darts,
            last_move: Default::default(),
        }
    }

    /// Its graph may be disconnected, and lacks the edges that would be loops or repeats.
    pub fn random(symmetry: &Symmetry, degree: usize, rng: &mut impl Rng) -> Self {
        let table = Table::new(&symmetry.factors);
        let size = symmetry.stabiliser;
        let generators: Vec<Element> = table
            .elements()
            .filter(|&g| table.powers(g).take(size + 1).count() == size)
            .collect();
        let stabiliser = *generators
            .choose(rng)
            .expect("a prime that divides a group's order is an element's");
        let mut darts = Vec::new();
        for orbit in 0..symmetry.orbits() {
            let (free, fixed) = match orbit < symmetry.full_orbits {
                true => (degree, 0),
                false => {
                    let free = (degree / size)
                        .saturating_sub(usize::from(rng.random_ratio(1, 4)))
                        .max(1);
                    (free, degree - free * size)
                }
            };
            let dart = |index: usize| Dart {
                orbit: orbit as u16,
                is_fixed: index >= free,
                ..Dart::default()
            };
            darts.extend((0..free + fixed).map(dart));
        }
        let mut graph = Self::over(table, symmetry, Darts { stabiliser, darts });
        [false, true]
            .into_iter()
            .for_each(|is_fixed| graph.pair_at_random(is_fixed, rng));
        graph
    }

    fn pair_at_random(&mut self, is_fixed: bool, rng: &mut impl Rng) {
        let all = 0..self.darts.len() as u16;
        let mut left: Vec<u16> = all
            .filter(|&dart| self.dart(dart).is_fixed == is_fixed)
            .collect();
        left.shuffle(rng);
        while let Some(dart) = left.pop() {
            let may_fold = !self.voltages[usize::from(is_fixed)].folding.is_empty();
            let folds = may_fold && rng.random_bool(FOLDED_SHARE);
            let mate = if folds {
                dart
            } else {
                left.pop().unwrap_or(dart)
            };
            self.join(dart, mate, self.random_voltage(dart, rng), rng);
        }
    }

    pub fn darts(&self) -> Darts {
        Darts {
            stabiliser: self.stabiliser.get(1).copied().unwrap_or(0),
            darts: self.darts.clone(),
        }
    }

    /// A folded one counts half.
    pub fn edges(&self) -> f64 {
        self.darts.len() as f64 / 2.0
    }

    fn dart(&self, index: u16) -> Dart {
        self.darts[usize::from(index)]
    }

    fn random_voltage(&self, dart: u16, rng: &mut impl Rng) -> Element {
        let voltages = &self.voltages[usize::from(self.dart(dart).is_fixed)];
        *voltages.any.choose(rng).expect("the identity normalises")
    }

    /// Changes one voltage, swaps two edges, or folds or unfolds one.
    pub fn mutate(&mut self, rng: &mut impl Rng) {
        let count = self.darts.len() as u16;
        let x = rng.random_range(0..count);
        let other = rng.random_range(0..count);
        let swaps =
            rng.random_bool(SWAP_SHARE) && self.dart(other).is_fixed == self.dart(x).is_fixed;
        let y = if swaps { other } else { x };
        let (old_x, old_y) = (self.dart(x), self.dart(y));
        self.last_move = [x, old_x.mate, y, old_y.mate].map(|dart| (dart, self.dart(dart)));
        let voltage = self.random_voltage(x, rng);
        if x == y {
            self.join(x, old_x.mate, voltage, rng);
        } else if y == old_x.mate {
            [x, y]
                .into_iter()
                .for_each(|dart| self.join(dart, dart, voltage, rng));
        } else {
            self.join(x, y, voltage, rng);
            // The voltage that makes this an orbit of plain swaps.
            let back = self
                .table
                .product(self.table.inverse(old_x.voltage), voltage);
            let across = self.table.product(back, old_y.voltage);
            match (old_x.mate == x, old_y.mate == y) {
                (true, true) => {}
                (true, false) => self.join(old_y.mate, old_y.mate, across, rng),
                (false, true) => self.join(old_x.mate, old_x.mate, across, rng),
                (false, false) => self.join(old_x.mate, old_y.mate, across, rng),
            }
        }
    }

    pub fn undo(&mut self) {
        self.last_move
            .iter()
            .for_each(|&(index, dart)| self.darts[usize::from(index)] = dart);
    }

    /// Makes one edge of two darts, or of one dart a folded edge with a random voltage. If none folds, it is a loop.
    fn join(&mut self, x: u16, y: u16, mut voltage: Element, rng: &mut impl Rng) {
        if x == y {
            let voltages = &self.voltages[usize::from(self.dart(x).is_fixed)];
            voltage = voltages.folding.choose(rng).copied().unwrap_or(0);
        }
        for (dart, mate, voltage) in [(y, x, self.table.inverse(voltage)), (x, y, voltage)] {
            let dart = &mut self.darts[usize::from(dart)];
            (dart.mate, dart.voltage) = (mate, voltage);
        }
    }

    /// H for a short orbit, and the identity alone for a full one.
    #[inline(always)]
    pub(super) fn stabiliser_of(&self, orbit: usize) -> &[Element] {
        if orbit < self.full_orbits {
            &self.stabiliser[..1]
        } else {
            &self.stabiliser
        }
    }

    /// The orbit that a dart leads to.
    #[inline(always)]
    pub(super) fn end(&self, dart: Dart) -> usize {
        usize::from(self.dart(dart.mate).orbit)
    }

    /// The large graph, less any loops and repeated edges.
    pub fn expand(&self) -> Graph {
        let mut nodes = 0;
        let mut node_of = vec![vec![u32::MAX; self.table.order()]; self.orbits];
        for (orbit, node_of) in node_of.iter_mut().enumerate() {
            for x in self.table.elements() {
                if node_of[usize::from(x)] == u32::MAX {
                    let coset = self
                        .stabiliser_of(orbit)
                        .iter()
                        .map(|&k| self.table.product(x, k));
                    coset.for_each(|member| node_of[usize::from(member)] = nodes);
                    nodes += 1;
                }
            }
        }
        let mut edges = Vec::new();
        for &dart in &self.darts {
            let (from, to) = (&node_of[usize::from(dart.orbit)], &node_of[self.end(dart)]);
            let ends = from
                .iter()
                .zip(self.table.row(dart.voltage))
                .map(|(&u, &y)| (u, to[usize::from(y)]));
            edges.extend(ends.filter(|(u, v)| u < v));
        }
        edges.sort_unstable();
        edges.dedup();
        Graph::from_edges(nodes as usize, &edges).expect("loops and repeats are gone")
    }
}
