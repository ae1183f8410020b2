//! Proposes the moves of a lift that close the fewest short cycles, so that few need a search.

use rand::Rng;

use super::moves::{Cut, Undo};
use super::rotations::Rotations;
use super::voltage::VoltageGraph;
use super::walks::Walks;
use crate::algebra::group::Element;
use crate::support::kernel::Kernel;

/// A shortlist has one in this many of the voltages, within these limits. Fitted on groups of 64 to 4872 elements.
const VOLTAGES_PER_PLACE: usize = 48;
const PLACES: [usize; 2] = [4, 14];

#[derive(Debug)]
pub struct Guide {
    places: usize,
    walks: Walks,
    weights: Vec<f32>,
    survey_work: u64,
    cut: Cut,
    /// For each new edge, its cheapest voltages, with their wastes beyond that of an old edge.
    cheapest: [Vec<(f32, Element)>; 2],
    /// The cheapest first.
    shortlist: Vec<(f32, [Element; 2])>,
}

impl Guide {
    /// `weights[k]` is the waste of a cycle of length k + 1. `None` if the lift has short orbits, or if the buffers would
    /// take more than `most_bytes`.
    pub fn new(
        lift: &VoltageGraph,
        weights: Vec<f32>,
        most_bytes: u64,
        kernel: Kernel,
    ) -> Option<Self> {
        let (symmetry, (per_length, bytes)) = (&lift.lift().symmetry, Walks::cost(lift.rows()));
        let voltages = symmetry.group.order();
        (bytes <= most_bytes && symmetry.stabilisers.is_empty()).then(|| Self {
            places: (voltages / VOLTAGES_PER_PLACE).clamp(PLACES[0], PLACES[1]),
            walks: Walks::new(lift.rows(), kernel),
            survey_work: 200 + per_length * weights.len() as u64 + voltages as u64,
            weights,
            cut: Cut::default(),
            cheapest: Default::default(),
            shortlist: Vec::new(),
        })
    }

    /// Cuts one or two edges at random and lists the cheapest ways to repair them. Returns about the nanoseconds taken.
    pub fn draw(&mut self, lift: &VoltageGraph, rotations: &Rotations, rng: &mut impl Rng) -> u64 {
        self.shortlist.clear();
        let Some(cut) = lift.random_cut(rng) else {
            return 0;
        };
        self.cut = cut;
        self.walks.load(lift, rotations, &cut);
        // Without a second edge, any one voltage stands in for it.
        self.cheapest[1].clear();
        self.cheapest[1].push((0.0, 0));
        for (edge, [dart, partner]) in cut.into_iter().enumerate() {
            self.survey(lift, edge, dart, lift.orbit_of(partner));
        }
        let [firsts, seconds] = &self.cheapest;
        for (place, &(waste, first)) in firsts.iter().enumerate() {
            let partners = seconds.iter().take(self.places / (place + 1));
            self.shortlist
                .extend(partners.map(|&(more, second)| (waste + more, [first, second])));
        }
        self.shortlist
            .sort_by(|left, right| left.0.total_cmp(&right.0));
        self.shortlist.truncate(self.places);
        self.survey_work * cut.len() as u64
    }

    /// Finds the cheapest voltages with which `dart` could lead to the orbit `to`.
    fn survey(&mut self, lift: &VoltageGraph, edge: usize, dart: u32, to: usize) {
        let (own, orbits) = (lift.dart(dart), &lift.orbits);
        let (from, old_to, old) = (lift.orbit_of(dart), lift.orbit_of(own.mate), own.voltage);
        self.walks.survey(from, [to, old_to], &self.weights);
        let old_waste = self
            .walks
            .waste_of(usize::from(to != old_to), orbits.node(old_to, old));
        // A loop is the same with the inverse voltage.
        let same = [
            old,
            lift.dart(if from == to { own.mate } else { dart }).voltage,
        ];
        let cheapest = &mut self.cheapest[edge];
        self.walks.cheapest(self.places + same.len(), cheapest);
        cheapest.retain_mut(|(waste, node)| {
            (*waste, *node) = (*waste - old_waste, orbits.element(to, *node));
            to != old_to || !same.contains(node)
        });
    }

    /// The voltages on the list that should raise the energy by at most `bar`.
    pub fn promising(&self, bar: f64) -> impl Iterator<Item = [Element; 2]> {
        let moves = self
            .shortlist
            .iter()
            .take_while(move |(rise, _)| f64::from(*rise) <= bar);
        moves.map(|&(_, voltages)| voltages)
    }

    pub fn make(&self, voltages: [Element; 2], lift: &mut VoltageGraph) -> Undo {
        lift.repair(&self.cut, voltages)
    }
}
