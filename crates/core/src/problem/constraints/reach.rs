//! Which nodes an edge from a node can get to, so that moves propose only edges that are short enough.

use std::collections::HashMap;

use super::terms::Terms;
use crate::Position;
use crate::problem::geometry::TOLERANCE;

/// All lists together have about this many entries at most, within the limits per node below.
const MOST_ENTRIES: usize = 1 << 23;
const LIST_LENGTHS: [usize; 2] = [48, 256];
/// Of the nodes in the cells around a node, about one in this many is within reach.
const CANDIDATES_PER_ENTRY: usize = 5;

type Cube = [i64; 3];

#[derive(Debug)]
pub struct Reach {
    /// The nodes in each cube whose side is the longest edge.
    cells: HashMap<Cube, Vec<u32>>,
    cell_of: Vec<Cube>,
    offsets: Vec<u32>,
    partners: Vec<u32>,
}

impl Reach {
    /// `None` without a limit on lengths.
    pub fn of(terms: &Terms) -> Option<Self> {
        let (positions, limit) = terms.limit()?;
        let side = limit * (1.0 + 2.0 * TOLERANCE);
        let cell = |position: &Position| position.map(|along| (along / side).floor() as i64);
        let mut reach = Self {
            cells: HashMap::new(),
            cell_of: positions.iter().map(cell).collect(),
            offsets: vec![0],
            partners: Vec::new(),
        };
        for (node, &cell) in (0..).zip(&reach.cell_of) {
            reach.cells.entry(cell).or_default().push(node);
        }
        let [shortest, longest] = LIST_LENGTHS;
        let most = (MOST_ENTRIES / positions.len()).clamp(shortest, longest);
        for node in terms.nodes() {
            let list = reach.list(terms, node, most);
            reach.partners.extend(list);
            reach.offsets.push(reach.partners.len() as u32);
        }
        Some(reach)
    }

    /// The nodes within reach, the furthest first. Of very many, it is an even sample.
    #[inline]
    pub fn partners(&self, node: u32) -> &[u32] {
        let ends = &self.offsets[node as usize..];
        &self.partners[ends[0] as usize..ends[1] as usize]
    }

    /// Every node within reach, among others that are near.
    pub fn around(&self, node: u32) -> impl Iterator<Item = u32> + '_ {
        self.cells_around(node).flatten().copied()
    }

    fn cells_around(&self, node: u32) -> impl Iterator<Item = &Vec<u32>> + '_ {
        let [x, y, z] = self.cell_of[node as usize];
        (0..27).filter_map(move |index: i64| {
            let cell = [
                x.wrapping_add(index % 3 - 1),
                y.wrapping_add(index / 3 % 3 - 1),
                z.wrapping_add(index / 9 - 1),
            ];
            self.cells.get(&cell)
        })
    }

    fn list(&self, terms: &Terms, node: u32, most: usize) -> Vec<u32> {
        let cells: Vec<_> = self.cells_around(node).collect();
        let near: usize = cells.iter().map(|cell| cell.len()).sum();
        let stride = near.div_ceil(CANDIDATES_PER_ENTRY * most);
        let candidates = cells.into_iter().flatten().copied();
        let mut within: Vec<u32> = (candidates.skip(node as usize % stride).step_by(stride))
            .filter(|&other| other != node && terms.reaches(node, other))
            .collect();
        within.sort_by(|&left, &right| {
            let length = |other| terms.length(node, other);
            length(right).total_cmp(&length(left))
        });
        let kept = within.len().min(most);
        (0..kept)
            .map(|index| within[index * within.len() / kept])
            .collect()
    }
}
