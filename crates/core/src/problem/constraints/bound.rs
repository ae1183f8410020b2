//! Lower bounds under unequal ports and a limit on lengths.
//!
//! Within k hops of a node lie no more nodes than its ports can fan out to, and none further than k times the
//! longest edge. The bound takes the smaller count, for each node and each k.

use std::collections::BTreeMap;

use super::terms::Terms;
use crate::problem::geometry::{TOLERANCE, corners};
use crate::{Bounds, Grid, Metric, Position};

/// Comparing this many boxes with each other takes under half a second. Past it, a box holds several nodes.
const MOST_BOXES: usize = 12_000;
/// A grid is counted exactly while its order times the sum of its sides is below this, which takes about as long.
const MOST_GRID_WORK: usize = 250_000_000;

pub fn bounds(terms: &Terms) -> Bounds {
    let plain = Bounds::of(terms.problem);
    let mut tally = BoundTally::new(terms);
    match terms.limit() {
        None if terms.has_equal_ports() => return plain,
        None => tally_ports(terms, &mut tally),
        Some((positions, limit)) => {
            let ruler = Ruler::new(terms, limit);
            let long_ends = ends_of_long_edges(terms);
            let is_plain = |grid: &Grid| {
                let work = grid.order() * (grid.width() + grid.height());
                long_ends.is_empty() && work <= MOST_GRID_WORK
            };
            match terms.grid.filter(is_plain) {
                Some(grid) => tally_grid(terms, grid, ruler, &mut tally),
                None => tally_boxes(terms, positions, &long_ends, ruler, &mut tally),
            }
        }
    }
    Bounds {
        diameter: tally.diameter,
        aspl: tally.ordered_sum as f64 / (2 * terms.problem.pairs()) as f64,
        distance_sum: tally.ordered_sum.div_ceil(2).max(plain.distance_sum),
    }
}

/// Adds up the least distances from each node.
struct BoundTally {
    order: u64,
    /// By ports: the most nodes within 1, 2, … hops of such a node, itself included.
    fan_outs: BTreeMap<usize, Vec<u64>>,
    ordered_sum: u64,
    diameter: u32,
}

impl BoundTally {
    fn new(terms: &Terms) -> Self {
        let mut ports: Vec<usize> = terms.nodes().map(|node| terms.usable_ports(node)).collect();
        ports.sort_unstable_by(|left, right| right.cmp(left));
        let mut onward = vec![0];
        for (index, &own) in ports.iter().enumerate() {
            onward.push(onward[index] + own.saturating_sub(1));
        }
        ports.dedup();
        let fan_outs = ports.into_iter().map(|own| (own, fan_out(own, &onward)));
        Self {
            order: terms.problem.order() as u64,
            fan_outs: fan_outs.collect(),
            ordered_sum: 0,
            diameter: 0,
        }
    }

    /// For `count` nodes with these ports, from which `at_hops[k]` nodes are at least k + 1 hops away by length.
    /// The node itself counts as one hop away.
    fn add(&mut self, count: usize, ports: usize, at_hops: &[u64]) {
        let fan_out = &self.fan_outs[&ports];
        let mut by_length = 0;
        let mut sum = self.order - 1;
        for hops in 0.. {
            by_length += at_hops.get(hops).copied().unwrap_or(0);
            let by_ports = fan_out.get(hops).copied().unwrap_or(self.order);
            let beyond = self.order - by_length.min(by_ports);
            if beyond == 0 {
                self.diameter = self.diameter.max(hops as u32 + 1);
                break;
            }
            sum += beyond;
        }
        self.ordered_sum += count as u64 * sum;
    }
}

/// At best, the nodes nearest to a node are those with the most ports. `onward[m]` sums ports − 1 over the first m.
fn fan_out(ports: usize, onward: &[usize]) -> Vec<u64> {
    let others = onward.len() - 2;
    let mut balls = Vec::new();
    let mut reached = ports;
    while reached < others {
        balls.push(reached as u64 + 1);
        let without_itself = onward[reached + 1].saturating_sub(ports.saturating_sub(1));
        // Where the ports run out no graph is connected, and any bound holds.
        reached = (ports + onward[reached].min(without_itself)).max(reached + 1);
    }
    balls
}

fn tally_ports(terms: &Terms, tally: &mut BoundTally) {
    let mut counts = BTreeMap::new();
    for node in terms.nodes() {
        *counts.entry(terms.usable_ports(node)).or_insert(0) += 1;
    }
    for (ports, count) in counts {
        tally.add(count, ports, &[tally.order]);
    }
}

/// Turns offsets into hops.
#[derive(Clone, Copy)]
struct Ruler {
    metric: Metric,
    per_length: f64,
    most: usize,
}

impl Ruler {
    fn new(terms: &Terms, limit: f64) -> Self {
        Self {
            metric: terms.metric,
            per_length: (1.0 - 2.0 * TOLERANCE) / limit,
            most: terms.problem.order() - 2,
        }
    }

    /// One less than the hops that the offset takes, and 0 for none.
    #[inline]
    fn extra_hops(self, offset: [f64; 3]) -> usize {
        ((self.metric.length(offset) * self.per_length) as usize).min(self.most)
    }
}

/// A step along x takes one column out of sight and brings another in.
fn tally_grid(terms: &Terms, grid: Grid, ruler: Ruler, tally: &mut BoundTally) {
    let (width, height) = (grid.width(), grid.height());
    let hops = |(x, y): (usize, usize)| ruler.extra_hops([x as f64, y as f64, 0.0]);
    let by_offset: Vec<usize> = grid.points().map(hops).collect();
    for y in 0..height {
        let column = |across: usize| {
            let by_offset = &by_offset[across * height..];
            (0..height).map(move |other| by_offset[y.abs_diff(other)])
        };
        let mut at_hops = vec![0; hops((width, height)) + 1];
        (0..width).flat_map(column).for_each(|k| at_hops[k] += 1);
        for x in 0..width {
            if x > 0 {
                column(width - x).for_each(|k| at_hops[k] -= 1);
                column(x).for_each(|k| at_hops[k] += 1);
            }
            tally.add(1, terms.usable_ports(grid.node((x, y))), &at_hops);
        }
    }
}

/// Of the edges that may be there although no new cable could be so long.
fn ends_of_long_edges(terms: &Terms) -> Vec<u32> {
    let has_long_edge = |&node: &u32| {
        let given = terms.kept.iter().chain(&terms.start);
        let mut far_ends = given.flat_map(|graph| graph.neighbours(node));
        far_ends.any(|&other| !terms.reaches(node, other) && terms.admits(node, other))
    };
    terms.nodes().filter(has_long_edge).collect()
}

/// Nodes that stand close together.
struct BoundingBox {
    low: Position,
    high: Position,
    nodes: Vec<u32>,
}

impl BoundingBox {
    fn around(nodes: &[u32], positions: &[Position]) -> Self {
        let [low, high] = corners(nodes.iter().map(|&node| positions[node as usize]));
        Self {
            low,
            high,
            nodes: nodes.to_vec(),
        }
    }

    /// Halves the nodes along their widest axis, until there are at most [`MOST_BOXES`] parts.
    fn cover(nodes: &[u32], positions: &[Position]) -> Vec<Self> {
        let size = nodes.len().div_ceil(MOST_BOXES);
        let mut boxes = Vec::new();
        let mut pending = vec![Self::around(nodes, positions)];
        while let Some(mut part) = pending.pop() {
            if part.nodes.len() <= size {
                boxes.push(part);
                continue;
            }
            let width = |&axis: &usize| part.high[axis] - part.low[axis];
            let widest = (0..3).max_by(|left, right| width(left).total_cmp(&width(right)));
            let along = |&node: &u32| positions[node as usize][widest.unwrap_or(0)];
            part.nodes
                .sort_by(|left, right| along(left).total_cmp(&along(right)));
            let middle = (part.nodes.len() / 2).next_multiple_of(size);
            let (first, second) = part.nodes.split_at(middle);
            pending.extend([first, second].map(|half| Self::around(half, positions)));
        }
        boxes.retain(|part| !part.nodes.is_empty());
        boxes
    }

    #[inline]
    fn gap(&self, other: &Self) -> [f64; 3] {
        let positive = |gap: f64| if gap > 0.0 { gap } else { 0.0 };
        std::array::from_fn(|axis| {
            positive(self.low[axis] - other.high[axis])
                + positive(other.low[axis] - self.high[axis])
        })
    }
}

/// A path that uses a long kept edge has to get to an end of one first, and away from one last.
fn tally_boxes(
    terms: &Terms,
    positions: &[Position],
    long_ends: &[u32],
    ruler: Ruler,
    tally: &mut BoundTally,
) {
    let nodes: Vec<u32> = terms.nodes().collect();
    let boxes = BoundingBox::cover(&nodes, positions);
    let end_boxes = BoundingBox::cover(long_ends, positions);
    let hops_to_an_end = |part: &BoundingBox| {
        let hops = |end: &BoundingBox| {
            let gap = part.gap(end);
            ruler.extra_hops(gap) + usize::from(gap != [0.0; 3])
        };
        end_boxes.iter().map(hops).min().unwrap_or(nodes.len())
    };
    let detours: Vec<usize> = boxes.iter().map(hops_to_an_end).collect();
    let mut at_hops = Vec::new();
    for (part, detour) in boxes.iter().zip(&detours) {
        at_hops.clear();
        for (other, other_detour) in boxes.iter().zip(&detours) {
            let hops = ruler.extra_hops(part.gap(other)).min(detour + other_detour);
            if hops >= at_hops.len() {
                at_hops.resize(hops + 1, 0);
            }
            at_hops[hops] += other.nodes.len() as u64;
        }
        let ports = part.nodes.iter().map(|&node| terms.usable_ports(node));
        tally.add(part.nodes.len(), ports.max().unwrap_or(0), &at_hops);
    }
}
