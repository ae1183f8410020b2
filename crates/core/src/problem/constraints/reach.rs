//! Which nodes an edge from a node can get to, so that moves propose only edges that are short enough.

use std::collections::BTreeMap;
use std::ops::Range;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::terms::Terms;
use crate::Position;
use crate::problem::geometry::TOLERANCE;

/// All lists together have about this many entries at most, within the limits per node below.
const MOST_ENTRIES: usize = 1 << 23;
const LIST_LENGTHS: [usize; 2] = [48, 256];
/// Of the nodes in the cells around a node, seldom fewer than one in this many are within reach.
const CANDIDATES_PER_ENTRY: usize = 20;

type Cube = [i64; 3];

#[derive(Debug)]
pub struct Reach {
    /// The nodes in each cube whose side is the longest edge.
    cells: BTreeMap<Cube, Vec<u32>>,
    cell_of: Vec<Cube>,
    /// By node, its part of `partners`.
    lists: Vec<Range<u32>>,
    partners: Vec<u32>,
}

impl Reach {
    /// `None` without a limit on lengths.
    pub fn of(terms: &Terms) -> Option<Self> {
        let (positions, limit) = terms.limit()?;
        let side = limit * (1.0 + 2.0 * TOLERANCE);
        let cell = |position: &Position| position.map(|along| (along / side).floor() as i64);
        let mut reach = Self {
            cells: BTreeMap::new(),
            cell_of: positions.iter().map(cell).collect(),
            lists: vec![0..0; positions.len()],
            partners: Vec::new(),
        };
        for (node, &cell) in (0..).zip(&reach.cell_of) {
            reach.cells.entry(cell).or_default().push(node);
        }
        let [shortest, longest] = LIST_LENGTHS;
        let most = (MOST_ENTRIES / positions.len()).clamp(shortest, longest);
        let mut rng = Pcg64::seed_from_u64(0);
        for members in reach.cells.values() {
            let mut near: Vec<u32> = reach.around(members[0]).collect();
            let (count, is_sampled) = (near.len(), near.len() > most);
            for &node in members {
                // Each node draws its own sample. One by any rule could cut the room in two, and samples that overlap
                // close many short cycles.
                let candidates = (0..count).map(|place| {
                    if is_sampled {
                        near.swap(place, rng.random_range(place..count));
                    }
                    near[place]
                });
                let from = reach.partners.len() as u32;
                (reach.partners).extend(furthest_first(terms, node, candidates, most));
                reach.lists[node as usize] = from..reach.partners.len() as u32;
            }
        }
        Some(reach)
    }

    /// The nodes within reach, the furthest first. Of very many, it is a random sample.
    #[inline]
    pub fn partners(&self, node: u32) -> &[u32] {
        let Range { start, end } = self.lists[node as usize];
        &self.partners[start as usize..end as usize]
    }

    /// Every node within reach, among others that are near.
    pub fn around(&self, node: u32) -> impl Iterator<Item = u32> + '_ {
        let [x, y, z] = self.cell_of[node as usize];
        let cells = (0..27).filter_map(move |index: i64| {
            let cell = [
                x.wrapping_add(index % 3 - 1),
                y.wrapping_add(index / 3 % 3 - 1),
                z.wrapping_add(index / 9 - 1),
            ];
            self.cells.get(&cell)
        });
        cells.flatten().copied()
    }
}

/// Up to `most` of the first candidates that are within reach.
fn furthest_first(
    terms: &Terms,
    node: u32,
    candidates: impl Iterator<Item = u32>,
    most: usize,
) -> impl Iterator<Item = u32> {
    let mut within: Vec<(f64, u32)> = (candidates.take(CANDIDATES_PER_ENTRY * most))
        .filter(|&other| other != node && terms.reaches(node, other))
        .map(|other| (terms.length(node, other), other))
        .take(most)
        .collect();
    within.sort_by(|left, right| right.0.total_cmp(&left.0));
    within.into_iter().map(|(_, other)| other)
}
