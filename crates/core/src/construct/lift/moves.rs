//! The moves of a voltage graph: another voltage, a swap of two edges, folding or unfolding one, and all edges anew.

use rand::{Rng, RngExt};
use tinyvec::ArrayVec;

use super::voltage::{Dart, VoltageGraph, draw_darts};
use crate::algebra::group::Element;

/// The share of moves that swap two edges. The others change a voltage.
const SWAP_SHARE: f64 = 0.3;
/// The share of new voltages that leave a quotient of the lift as it is. Its cycles bound those of the lift, so such a
/// move keeps much of what was found.
const KEEPING_SHARE: f64 = 0.7;
/// With a large stabiliser, edges differ so much in width that few can be swapped. This share of moves then draws all anew.
const REDRAWING_SHARE: f64 = 0.5;

/// The darts that a move changed, as they were.
#[derive(Debug, Clone)]
pub enum Undo {
    Few(ArrayVec<[(u32, Dart); 4]>),
    All(Vec<Dart>),
}

/// The pairs of darts that a move is to join: those of one edge, or of two that are swapped. The first darts of the pairs
/// come from different old edges.
pub(super) type Cut = ArrayVec<[[u32; 2]; 2]>;

impl VoltageGraph {
    fn remember(&self, darts: &[u32]) -> Undo {
        Undo::Few(darts.iter().map(|&dart| (dart, self.dart(dart))).collect())
    }

    /// The darts that a move has changed, made or undone.
    pub(super) fn changed(&self, undo: &Undo) -> impl Iterator<Item = u32> {
        let (few, all) = match undo {
            Undo::Few(darts) => (&darts[..], 0),
            Undo::All(_) => (&[][..], self.lift.darts.len() as u32),
        };
        few.iter().map(|&(dart, _)| dart).chain(0..all)
    }

    /// One dart twice, or two for a swap.
    fn random_darts(&self, rng: &mut impl Rng) -> [u32; 2] {
        let count = self.lift.darts.len() as u32;
        let x = rng.random_range(0..count);
        match rng.random_bool(SWAP_SHARE) {
            true => [x, rng.random_range(0..count)],
            false => [x, x],
        }
    }

    /// Makes a random move.
    pub fn mutate(&mut self, rng: &mut impl Rng) -> Undo {
        if self.lift.symmetry.has_large_stabiliser() && rng.random_bool(REDRAWING_SHARE) {
            let undo = Undo::All(self.lift.darts.clone());
            draw_darts(&mut self.lift, self.orbits.as_ref(), rng);
            self.assign_ports();
            return undo;
        }
        let [x, y] = self.random_darts(rng);
        let (old_x, old_y) = (self.dart(x), self.dart(y));
        let undo = self.remember(&[x, old_x.mate, y, old_y.mate][..if x == y { 2 } else { 4 }]);
        if x == y {
            let keeps = old_x.mate != x && rng.random_bool(KEEPING_SHARE);
            match keeps.then(|| self.orbits.random_congruent(old_x.voltage, rng)) {
                Some(Some(voltage)) => self.join(x, old_x.mate, voltage),
                _ => self.join_at_random(x, old_x.mate, rng),
            }
            return undo;
        } else if y == old_x.mate {
            [x, y]
                .into_iter()
                .for_each(|dart| self.join_at_random(dart, dart, rng));
            return undo;
        }
        self.join_at_random(x, y, rng);
        match (old_x.mate == x, old_y.mate == y) {
            (true, true) => {}
            (true, false) => self.join_at_random(old_y.mate, old_y.mate, rng),
            (false, true) => self.join_at_random(old_x.mate, old_x.mate, rng),
            (false, false) => {
                // The voltage that makes this an orbit of plain swaps in the lift.
                let group = self.orbits.group();
                let back = group.product(group.inverse(old_x.voltage), self.dart(x).voltage);
                self.join(old_x.mate, old_y.mate, group.product(back, old_y.voltage));
            }
        }
        undo
    }

    /// `None` if the draw hits a folded edge, or both ends of one edge.
    pub(super) fn random_cut(&self, rng: &mut impl Rng) -> Option<Cut> {
        let [a, c] = self.random_darts(rng);
        let [b, e] = [a, c].map(|dart| self.dart(dart).mate);
        let cut = match a == c {
            true => Cut::from_array_len([[a, b]; 2], 1),
            false => Cut::from([[a, c], [e, b]]),
        };
        (a != b && c != e && c != b).then_some(cut)
    }

    /// Gives the new edges of a cut these voltages.
    pub(super) fn repair(&mut self, cut: &Cut, voltages: [Element; 2]) -> Undo {
        let undo = self.remember(cut.as_flattened());
        for (&[x, y], voltage) in cut.iter().zip(voltages) {
            self.join(x, y, voltage);
        }
        undo
    }

    pub fn restore(&mut self, undo: &Undo) {
        match undo {
            Undo::Few(darts) => darts.iter().for_each(|&(dart, old)| {
                self.lift.darts[dart as usize] = old;
                self.update_links(dart);
            }),
            Undo::All(darts) => {
                self.lift.darts.clone_from(darts);
                self.assign_ports();
            }
        }
    }

    /// Whether a move has made loops or repeated edges.
    pub fn has_flaws(&self, undo: &Undo) -> bool {
        self.changed(undo).any(|dart| self.is_flawed(dart))
    }
}
