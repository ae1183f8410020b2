//! The distances from many sources to all nodes, a byte each, kept up to date as edges change.
//!
//! A node is one hop further from a source than the nearest of its neighbours. Applied to the ends of a move alone,
//! that rule forecasts the move's worth. Applied until nothing changes, it gives the new distances exactly.

use super::graph::{Cabling, Edit};
use super::rewiring::Rewiring;
use super::symmetry::GridSymmetry;
use crate::support::halt::{Halt, Halted};
use crate::support::kernel::Kernel;
use crate::support::pages::Pages;

/// The sources of one block, which fills a cache line.
const LANES: usize = 64;
type Block = [u8; LANES];

/// Any greater distance counts as this one.
const FURTHEST: u8 = u8::MAX;
/// An update gives up at a distance this far past the diameter. A move that cuts the graph would count on and on.
const MOST_STRETCH: u8 = 6;

/// All orbits are sources while their distances fit in this many bytes. Past it, a sample stands in for them.
const EXACT_BYTES: usize = 32 << 20;
/// A sample has this many sources, as long as they fit in the bytes below.
const SAMPLE: usize = 2048;
const SAMPLE_BYTES: usize = 128 << 20;

/// What a forecast adds for each pair at this distance or more.
#[derive(Debug, Clone, Copy)]
pub struct FarPenalty {
    pub from: u8,
    pub waste: u8,
}

#[derive(Debug)]
pub struct Distances {
    kernel: Kernel,
    /// By block, the size of the orbits that its sources stand for.
    weights: Vec<u64>,
    /// By node and block. A lane without a source is 0 throughout.
    rows: Pages<u8>,
    /// By distance, the weighted pairs of a source and a node.
    counts: Vec<u64>,
    diameter: usize,
    /// The nodes whose block may be out of date, as a ring.
    queue: Vec<u32>,
    is_queued: Vec<bool>,
    /// The blocks that the update under way has changed, as they were: node, block and distances.
    journal: Vec<(u32, u32, Block)>,
    is_journalled: Vec<bool>,
    /// For a forecast: the neighbours of one end, and where the rows of their images start.
    neighbours: Vec<u32>,
    row_starts: Vec<usize>,
    /// Blocks read, since it was last taken.
    reads: u64,
}

impl Distances {
    /// Whether every orbit is a source.
    pub fn is_complete(order: usize, symmetry: GridSymmetry) -> bool {
        order.div_ceil(symmetry.order()) * order <= EXACT_BYTES
    }

    /// The most bytes that they take, with a full journal.
    pub fn memory(order: usize, symmetry: GridSymmetry) -> u64 {
        let blocks = Self::source_count(order, symmetry).div_ceil(LANES) + 1;
        (order * (blocks * (2 * LANES + 8) + 16)) as u64
    }

    fn source_count(order: usize, symmetry: GridSymmetry) -> usize {
        match Self::is_complete(order, symmetry) {
            true => order.div_ceil(symmetry.order()),
            false => SAMPLE.min(SAMPLE_BYTES / order / LANES * LANES),
        }
    }

    pub fn new(cabling: &Cabling, kernel: Kernel, halt: &Halt) -> Result<Self, Halted> {
        let order = cabling.nodes().len();
        let blocks = source_blocks(cabling);
        let mut distances = Self {
            kernel,
            weights: blocks.iter().map(|&(weight, _)| weight).collect(),
            rows: Pages::zeroed(order * blocks.len() * LANES),
            counts: vec![0; usize::from(FURTHEST) + 1],
            diameter: 0,
            queue: vec![0; (order + 1).next_power_of_two()],
            is_queued: vec![false; order],
            journal: Vec::new(),
            is_journalled: vec![false; order],
            neighbours: Vec::new(),
            row_starts: Vec::new(),
            reads: 0,
        };
        for (block, (_, sources)) in blocks.iter().enumerate() {
            halt.check()?;
            distances.search(cabling, block, sources);
        }
        distances.note_diameter();
        distances.reads = 0;
        Ok(distances)
    }

    fn search(&mut self, cabling: &Cabling, block: usize, sources: &[u32]) {
        let blocks = self.weights.len();
        let rows = self.rows.as_chunks_mut::<LANES>().0;
        for row in rows.iter_mut().skip(block).step_by(blocks) {
            row[..sources.len()].fill(FURTHEST);
        }
        for (lane, &source) in sources.iter().enumerate() {
            rows[source as usize * blocks + block][lane] = 0;
        }
        let next = sources
            .iter()
            .flat_map(|&source| cabling.neighbours(source));
        self.kernel.run(
            #[inline(always)]
            || self.relax(cabling, block, next.copied(), FURTHEST),
        );
        self.journal.clear();
        let rows = self.rows.as_chunks::<LANES>().0;
        for row in rows.iter().skip(block).step_by(blocks) {
            for &distance in &row[..sources.len()] {
                self.counts[usize::from(distance)] += self.weights[block];
            }
        }
    }

    /// The ordered pairs at distance 1, 2, …, of those that start at a source's orbit.
    pub fn layers(&self) -> &[u64] {
        &self.counts[1..=self.diameter]
    }

    fn note_diameter(&mut self) {
        self.diameter = self
            .counts
            .iter()
            .rposition(|&count| count > 0)
            .unwrap_or(0);
    }

    /// Whether some distance may be greater than a byte can tell.
    pub fn is_saturated(&self) -> bool {
        self.counts[usize::from(FURTHEST)] > 0
    }

    /// The blocks that were read since the last call.
    pub fn take_reads(&mut self) -> u64 {
        std::mem::take(&mut self.reads)
    }

    /// About how much further the ends of the move would be from all nodes, if no other distance changed.
    pub fn forecast(&mut self, cabling: &Cabling, rewiring: &Rewiring, far: FarPenalty) -> i32 {
        self.kernel.run(
            #[inline(always)]
            || self.forecast_ends(cabling, rewiring, far),
        )
    }

    #[inline(always)]
    fn forecast_ends(&mut self, cabling: &Cabling, rewiring: &Rewiring, far: FarPenalty) -> i32 {
        let blocks = self.weights.len();
        let rows = self.rows.as_chunks::<LANES>().0;
        let weighed = |distance: u8| {
            let extra = if distance >= far.from { far.waste } else { 0 };
            i16::from(distance.saturating_add(extra))
        };
        let mut changes = [0i16; LANES];
        for end in rewiring.ends() {
            neighbours_after(cabling, rewiring, end, &mut self.neighbours);
            for image in cabling.images() {
                let row_of = |node: u32| image[node as usize] as usize * blocks;
                self.row_starts.clear();
                self.row_starts
                    .extend(self.neighbours.iter().map(|&other| row_of(other)));
                for (block, &old) in rows[row_of(end)..][..blocks].iter().enumerate() {
                    let column = &rows[block..];
                    let mut nearest = [FURTHEST; LANES];
                    for &start in &self.row_starts {
                        nearest = least(nearest, column[start]);
                    }
                    let new = one_further(nearest, old);
                    for lane in 0..LANES {
                        let change = weighed(new[lane]).wrapping_sub(weighed(old[lane]));
                        changes[lane] = changes[lane].saturating_add(change);
                    }
                }
            }
            self.reads += (cabling.images().len() * blocks * (self.neighbours.len() + 4)) as u64;
        }
        changes
            .iter()
            .map(|&change| i32::from(change))
            .fold(0, i32::wrapping_add)
    }

    /// Brings the distances up to date with an edit, and returns the change in their weighted sum.
    /// `None` if the edit stretches or cuts the graph. [`recount`](Self::recount) or [`revert`](Self::revert) must follow.
    pub fn update(&mut self, cabling: &Cabling, edit: &Edit) -> Option<i64> {
        let limit = (self.diameter as u8).saturating_add(MOST_STRETCH);
        self.journal.clear();
        self.kernel.run(
            #[inline(always)]
            || {
                for block in 0..self.weights.len() {
                    if !self.relax(cabling, block, edit.ends(), limit) {
                        return None;
                    }
                }
                Some(self.change_in_sum())
            },
        )
    }

    /// Repairs one block, from the `stale` nodes outward. Returns false if a distance passes `limit`.
    #[inline(always)]
    fn relax(
        &mut self,
        cabling: &Cabling,
        block: usize,
        stale: impl Iterator<Item = u32>,
        limit: u8,
    ) -> bool {
        let blocks = self.weights.len();
        let rows = &mut self.rows.as_chunks_mut::<LANES>().0[block..];
        let (queue, is_queued) = (&mut self.queue[..], &mut self.is_queued[..]);
        let ring = queue.len() - 1;
        let first_entry = self.journal.len();
        let (mut head, mut tail) = (0, 0);
        let mut reads = 0;
        let mut is_within_limit = true;
        for node in stale {
            queue[tail & ring] = node;
            tail += usize::from(!std::mem::replace(&mut is_queued[node as usize], true));
        }
        while head < tail {
            let node = queue[head & ring];
            head += 1;
            is_queued[node as usize] = false;
            if !is_within_limit {
                continue;
            }
            let neighbours = cabling.neighbours(node);
            let old = rows[node as usize * blocks];
            let mut nearest = [FURTHEST; LANES];
            for &other in neighbours {
                nearest = least(nearest, rows[other as usize * blocks]);
            }
            let new = one_further(nearest, old);
            reads += neighbours.len() + 4;
            if !any(new, old, |new, old| new != old) {
                continue;
            }
            rows[node as usize * blocks] = new;
            if !std::mem::replace(&mut self.is_journalled[node as usize], true) {
                self.journal.push((node, block as u32, old));
            }
            is_within_limit = !any(new, new, |new, _| new > limit);
            // A neighbour is concerned only if it was, or now could be, reached through this node.
            let lower = lanewise(
                new,
                old,
                |new, old| if new == old { FURTHEST } else { new.min(old) },
            );
            for &other in neighbours {
                let is_concerned = any(lower, rows[other as usize * blocks], |lower, own| {
                    lower < own
                });
                queue[tail & ring] = other;
                tail += usize::from(is_concerned & !is_queued[other as usize]);
                is_queued[other as usize] |= is_concerned;
            }
            reads += 2 * neighbours.len() + 8;
        }
        for &(node, ..) in &self.journal[first_entry..] {
            self.is_journalled[node as usize] = false;
        }
        self.reads += reads as u64;
        is_within_limit
    }

    #[inline(always)]
    fn change_in_sum(&self) -> i64 {
        let rows = self.rows.as_chunks::<LANES>().0;
        let sum = |block: &Block| {
            block
                .iter()
                .map(|&distance| u32::from(distance))
                .fold(0, u32::wrapping_add)
        };
        let mut change = 0;
        for (node, block, old) in &self.journal {
            let new = &rows[*node as usize * self.weights.len() + *block as usize];
            change +=
                self.weights[*block as usize] as i64 * (i64::from(sum(new)) - i64::from(sum(old)));
        }
        change
    }

    /// Brings the layers up to date with the last update.
    pub fn recount(&mut self) {
        self.shift_counts(1);
    }

    /// Takes the last update back, and its recount if there was one.
    pub fn revert(&mut self, is_recounted: bool) {
        if is_recounted {
            self.shift_counts(-1);
        }
        let rows = self.rows.as_chunks_mut::<LANES>().0;
        for (node, block, old) in self.journal.drain(..) {
            rows[node as usize * self.weights.len() + block as usize] = old;
        }
    }

    fn shift_counts(&mut self, sign: i64) {
        let rows = self.rows.as_chunks::<LANES>().0;
        for (node, block, old) in &self.journal {
            let new = &rows[*node as usize * self.weights.len() + *block as usize];
            let weight = sign * self.weights[*block as usize] as i64;
            let mut lanes = differing_lanes(old, new);
            while lanes != 0 {
                let lane = lanes.trailing_zeros() as usize;
                lanes &= lanes - 1;
                for (distance, change) in [(old[lane], -weight), (new[lane], weight)] {
                    let count = &mut self.counts[usize::from(distance)];
                    *count = count.wrapping_add_signed(change);
                }
            }
        }
        self.note_diameter();
        self.reads += 16 * self.journal.len() as u64;
    }
}

/// The least node of each orbit, or of evenly spaced ones, in blocks whose orbits have one size.
fn source_blocks(cabling: &Cabling) -> Vec<(u64, Vec<u32>)> {
    let images = cabling.images();
    let orbit = |node: u32| images.iter().map(move |image| image[node as usize]);
    let size = |node: u32| images.len() / orbit(node).filter(|&image| image == node).count();
    let least: Vec<u32> = (cabling.nodes())
        .filter(|&node| orbit(node).all(|image| image >= node))
        .collect();
    let count = Distances::source_count(cabling.nodes().len(), cabling.symmetry()).min(least.len());
    let mut sources: Vec<u32> = (0..count)
        .map(|index| least[index * least.len() / count])
        .collect();
    sources.sort_by_key(|&node| size(node));
    (sources.chunk_by(|&left, &right| size(left) == size(right)))
        .flat_map(|alike| alike.chunks(LANES))
        .map(|block| (size(block[0]) as u64, block.to_vec()))
        .collect()
}

#[inline(always)]
fn neighbours_after(cabling: &Cabling, rewiring: &Rewiring, node: u32, list: &mut Vec<u32>) {
    let far_end = |&(u, v): &(u32, u32)| (u == node || v == node).then_some(u ^ v ^ node);
    list.clear();
    list.extend_from_slice(cabling.neighbours(node));
    for lost in rewiring.removed.iter().filter_map(far_end) {
        let last = list.pop().unwrap_or(lost);
        // Without a branch, since the place of the lost neighbour cannot be foreseen.
        for other in list.iter_mut() {
            *other = if *other == lost { last } else { *other };
        }
    }
    list.extend(rewiring.added.iter().filter_map(far_end));
}

#[inline(always)]
fn lanewise(mut left: Block, right: Block, rule: impl Fn(u8, u8) -> u8) -> Block {
    for lane in 0..LANES {
        left[lane] = rule(left[lane], right[lane]);
    }
    left
}

#[inline(always)]
fn any(left: Block, right: Block, test: impl Fn(u8, u8) -> bool) -> bool {
    let mut found = false;
    for lane in 0..LANES {
        found |= test(left[lane], right[lane]);
    }
    found
}

#[inline(always)]
fn least(left: Block, right: Block) -> Block {
    lanewise(left, right, u8::min)
}

/// A source stays at distance 0 from itself.
#[inline(always)]
fn one_further(nearest: Block, old: Block) -> Block {
    lanewise(nearest, old, |nearest, old| {
        if old == 0 {
            0
        } else {
            nearest.saturating_add(1)
        }
    })
}

/// A bit for each lane in which the two differ.
#[inline(always)]
fn differing_lanes(left: &Block, right: &Block) -> u64 {
    /// Multiplying by it gathers the lowest bit of each byte in the top byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let flags = lanewise(*left, *right, |left, right| u8::from(left != right));
    let words = flags.as_chunks::<8>().0.iter().enumerate();
    words.fold(0, |lanes, (index, &word)| {
        lanes | u64::from_le_bytes(word).wrapping_mul(GATHER) >> 56 << (8 * index)
    })
}
