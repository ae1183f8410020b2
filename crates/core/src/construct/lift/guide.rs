//! Proposes the moves of a lift that close the fewest short cycles, so that few need a search.

use rand::{Rng, RngExt};

use super::group::Element;
use super::voltage::{Cut, SWAP_SHARE};
use super::walks::Walks;
use super::{Rotations, Undo, VoltageGraph};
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
    /// `weights[k]` is the waste of a cycle of length k + 1.
    pub fn new(lift: &VoltageGraph, weights: Vec<f32>, kernel: Kernel) -> Self {
        let per_length = Walks::waste(lift.group(), lift.orbits(), lift.degree()).0;
        Self {
            places: (lift.group().order() / VOLTAGES_PER_PLACE).clamp(PLACES[0], PLACES[1]),
            walks: Walks::new(lift, kernel),
            survey_work: 200 + per_length * weights.len() as u64 + lift.group().order() as u64,
            weights,
            cut: Cut::default(),
            cheapest: Default::default(),
            shortlist: Vec::new(),
        }
    }

    /// Of the buffers that it would take for this lift.
    pub fn bytes(lift: &VoltageGraph) -> u64 {
        Walks::waste(lift.group(), lift.orbits(), lift.degree()).1
    }

    /// Cuts one or two edges at random and lists the cheapest ways to repair them. Returns about the nanoseconds taken.
    pub fn draw(&mut self, lift: &VoltageGraph, rotations: &Rotations, rng: &mut impl Rng) -> u64 {
        self.shortlist.clear();
        let Some(cut) = lift.random_cut(rng.random_bool(SWAP_SHARE), rng) else {
            return 0;
        };
        self.cut = cut;
        self.walks.load(lift, rotations, &cut);
        // Without a second edge, any one voltage stands in for it.
        self.cheapest[1].clear();
        self.cheapest[1].push((0.0, (0, 0)));
        for (edge, (dart, partner)) in cut.new_edges().enumerate() {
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
        self.survey_work * cut.new_edges().count() as u64
    }

    /// Finds the cheapest voltages with which `dart` could lead to the orbit `to`.
    fn survey(&mut self, lift: &VoltageGraph, edge: usize, dart: usize, to: usize) {
        let (from, (old_to, old)) = (lift.orbit_of(dart), lift.end(dart));
        self.walks.survey(from, [to, old_to], &self.weights);
        let old_waste = self.walks.waste_of(usize::from(to != old_to), old);
        // A loop is the same with the inverse voltage.
        let same = [
            old,
            if from == to {
                lift.group().inverse(old)
            } else {
                old
            },
        ];
        let cheapest = &mut self.cheapest[edge];
        self.walks.cheapest(self.places + same.len(), cheapest);
        cheapest.retain(|(_, voltage)| to != old_to || !same.contains(voltage));
        cheapest
            .iter_mut()
            .for_each(|(waste, _)| *waste -= old_waste);
    }

    /// By how much the move at this place of the list should raise the energy.
    pub fn forecast(&self, place: usize) -> Option<f64> {
        Some(self.shortlist.get(place)?.0.into())
    }

    pub fn make(&self, place: usize, lift: &mut VoltageGraph) -> Undo {
        lift.repair(&self.cut, self.shortlist[place].1)
    }
}
