//! Which nodes stand near each other, at any scale.
//!
//! Halving the room again and again puts the nodes in a line on which most near ones come close together. Those that a
//! cut parts are close together on another line, whose cuts fall elsewhere.

use rand::{Rng, RngExt};

use crate::Position;

/// For each line, the share of the nodes that goes before a cut.
const CUTS: [f64; 3] = [0.5, 0.38, 0.62];

#[derive(Debug)]
pub struct Vicinity([Line; CUTS.len()]);

#[derive(Debug)]
struct Line {
    nodes: Vec<u32>,
    /// Where each node is in that list.
    indices: Vec<u32>,
}

impl Vicinity {
    pub fn of(positions: &[Position]) -> Self {
        Self(CUTS.map(|share| {
            let mut points: Vec<(Position, u32)> = positions.iter().copied().zip(0..).collect();
            line_up(&mut points, share);
            let nodes: Vec<u32> = points.into_iter().map(|(_, node)| node).collect();
            let mut indices = vec![0; nodes.len()];
            for (index, &node) in (0..).zip(&nodes) {
                indices[node as usize] = index;
            }
            Line { nodes, indices }
        }))
    }

    pub fn lines(&self) -> impl Iterator<Item = &[u32]> {
        self.0.iter().map(|line| &line.nodes[..])
    }

    /// The nodes up to `width` away on any line. Some come more than once, and so does `node` itself.
    pub fn around(&self, node: u32, width: usize) -> impl Iterator<Item = u32> + '_ {
        self.0.iter().flat_map(move |Line { nodes, indices }| {
            let index = indices[node as usize] as usize;
            let window = index.saturating_sub(width)..nodes.len().min(index + width + 1);
            nodes[window].iter().copied()
        })
    }

    /// Another node, as likely to be among the nearest ten as among the next hundred or the next thousand.
    #[inline]
    pub fn draw(&self, node: u32, rng: &mut impl Rng) -> u32 {
        let Line { nodes, indices } = &self.0[rng.random_range(0..CUTS.len())];
        let scale = 2usize << rng.random_range(0..nodes.len().ilog2());
        let offset = rng.random_range(1..=scale.min(nodes.len() - 1));
        let forward = if rng.random() {
            offset
        } else {
            nodes.len() - offset
        };
        nodes[(indices[node as usize] as usize + forward) % nodes.len()]
    }
}

/// Cuts across the widest axis. Ties go by the next axes, so that a cut parts at most one rack.
fn line_up(points: &mut [(Position, u32)], share: f64) {
    if points.len() < 2 {
        return;
    }
    let [low, high] = crate::problem::geometry::corners(points.iter().map(|point| point.0));
    let mut axes = [0, 1, 2];
    axes.sort_by(|&left, &right| (high[right] - low[right]).total_cmp(&(high[left] - low[left])));
    let key = |&(position, node): &(Position, u32)| (axes.map(|axis| position[axis]), node);
    let cut = ((share * points.len() as f64) as usize).max(1);
    points.select_nth_unstable_by(cut, |left, right| {
        (key(left).partial_cmp(&key(right))).expect("positions are numbers")
    });
    let (before, after) = points.split_at_mut(cut);
    line_up(before, share);
    line_up(after, share);
}
