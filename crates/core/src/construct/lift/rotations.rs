//! Breadth-first search of a lift from one node per orbit, by rotating bit rows.
//!
//! The s nodes (i, u, w) with the same orbit i and the same w form a block, and a link maps a block onto another
//! by a rotation. A block's row holds, word by word, the bits of every source side by side, so one vector
//! instruction serves several words and several sources alike.

use super::group::Element;
use super::{Group, Undo, VoltageGraph};
use crate::support::halt::{Halt, Halted};
use crate::support::kernel::Kernel;

/// How one link acts on one block.
#[derive(Debug, Clone, Copy, Default)]
struct Hop {
    block: u32,
    shift: u32,
    /// The rotated row is the words from `low` on `>> right`, joined with the words after them `<< 1 << left`.
    low: u32,
    right: u8,
    left: u8,
}

/// The sizes of the rows of a lift.
#[derive(Debug, Clone, Copy)]
struct Layout {
    sources: usize,
    /// Words per source in a row.
    words: usize,
    /// The words that are handled in registers at once.
    chunk: usize,
    /// The words of a row, padded to whole chunks.
    span: usize,
    /// From one row to the next. A row of several words is followed by zeros in `seen` and by itself in `previous`.
    stride: usize,
    blocks: usize,
}

impl Layout {
    fn new(group: Group, orbits: usize) -> Self {
        let words = (group.s as usize).div_ceil(64);
        let vectors = (words * orbits).div_ceil(4);
        let price = |chunk: usize| vectors.div_ceil(chunk) * (chunk + 1);
        let chunk = 4
            * (1..=4)
                .min_by_key(|&chunk| price(chunk))
                .expect("the range is not empty");
        let span = (words * orbits).next_multiple_of(chunk);
        let stride = if words == 1 { span } else { 2 * span };
        Self {
            sources: orbits,
            words,
            chunk,
            span,
            stride,
            blocks: orbits * group.t as usize,
        }
    }

    /// Where a block's row starts. One empty row lies before the first.
    fn start(self, block: usize) -> usize {
        (block + 1) * self.stride
    }

    /// About the nanoseconds of one layer of rotations.
    fn layer_work(self, degree: usize) -> u64 {
        let overhead = if self.words == 1 { 2 } else { 5 };
        (self.blocks * (self.span / 4 + self.span / self.chunk) * (degree + overhead)) as u64 * 3
            / 4
            + 60
    }
}

#[derive(Debug)]
pub struct Rotations {
    kernel: Kernel,
    group: Group,
    degree: usize,
    layout: Layout,
    /// r·p for each p, if there is a twist.
    times_r: Vec<u32>,
    /// Block after block, a hop per link.
    hops: Vec<Hop>,
    seen: Vec<u64>,
    previous: Vec<u64>,
    /// The bits of a row that stand for nodes.
    mask: Vec<u64>,
    /// (block, u, source), while the layers are small.
    queue: Vec<(u32, u32, u32)>,
    layers: Vec<u64>,
    work: u64,
}

impl Rotations {
    pub fn new(lift: &VoltageGraph, kernel: Kernel) -> Self {
        let (group, degree, layout) = (
            lift.group(),
            lift.degree(),
            Layout::new(lift.group(), lift.orbits()),
        );
        let bits_from = |word: usize| (group.s as usize).saturating_sub(64 * word).min(64) as u32;
        let mask = (0..layout.span)
            .map(|at| u64::MAX.unbounded_shr(64 - bits_from(at / layout.sources)))
            .collect();
        let times_r = (0..if group.t > 1 { group.s } else { 0 })
            .map(|p| group.times(p, group.r))
            .collect();
        let (seen, hops) = (
            vec![0; layout.start(layout.blocks + 1)],
            vec![Hop::default(); layout.blocks * degree],
        );
        let (previous, queue, layers) = (seen.clone(), Vec::new(), Vec::new());
        let mut rotations = Self {
            kernel,
            group,
            degree,
            layout,
            times_r,
            hops,
            seen,
            previous,
            mask,
            queue,
            layers,
            work: 0,
        };
        (0..lift.dart_count())
            .flat_map(|dart| lift.links(dart))
            .for_each(|link| rotations.set_hops(link));
        rotations
    }

    /// About the nanoseconds of one layer, and the bytes of the buffers.
    pub fn price(group: Group, orbits: usize, degree: usize) -> (u64, u64) {
        let layout = Layout::new(group, orbits);
        (
            layout.layer_work(degree),
            (16 * layout.start(layout.blocks + 1) + size_of::<Hop>() * layout.blocks * degree)
                as u64,
        )
    }

    /// Block after block, the block that each link leads to and how far it rotates it.
    pub(super) fn hops(&self) -> impl Iterator<Item = (u32, u32)> {
        self.hops.iter().map(|hop| (hop.block, hop.shift))
    }

    /// Catches up with the darts of a move, made or undone.
    pub fn refresh(&mut self, lift: &VoltageGraph, undo: &Undo) {
        undo.darts()
            .flat_map(|dart| lift.links(dart))
            .for_each(|link| self.set_hops(link));
    }

    fn set_hops(&mut self, (link, to, (p, q)): (usize, u32, Element)) {
        let (Group { s, t, .. }, layout) = (self.group, self.layout);
        let first = link / self.degree * t as usize * self.degree + link % self.degree;
        let (mut shift, mut w) = (p, q);
        for hop in self.hops[first..]
            .iter_mut()
            .step_by(self.degree)
            .take(t as usize)
        {
            let (block, right) = (to * t + w, shift % 64);
            let low = layout.start(block as usize) as u32 + shift / 64 * layout.sources as u32;
            *hop = Hop {
                block,
                shift,
                low,
                right: right as u8,
                left: (s.min(64) - 1 - right) as u8,
            };
            (shift, w) = (
                self.times_r.get(shift as usize).copied().unwrap_or(0),
                if w + 1 < t { w + 1 } else { 0 },
            );
        }
    }

    /// Searches until nothing is left to reach, or `go_on` says no to the layers so far. Returns whether it got to the end.
    pub fn search(
        &mut self,
        halt: &Halt,
        mut go_on: impl FnMut(&[u64]) -> bool,
    ) -> Result<bool, Halted> {
        let layout = self.layout;
        self.seen.fill(0);
        self.layers.clear();
        self.queue.clear();
        for source in 0..layout.sources {
            let block = source * self.group.t as usize;
            self.seen[layout.start(block) + source] = 1;
            self.queue.push((block as u32, 0, source as u32));
        }
        let (layer_work, all) = (
            layout.layer_work(self.degree),
            layout.sources * layout.blocks * self.group.s as usize,
        );
        let (mut reached, mut walked) = (layout.sources, 0);
        self.work = 250 + self.seen.len() as u64 / 6 + 16 * u64::from(self.group.t);
        while reached < all {
            halt.check()?;
            let (before, walk_work) = (
                reached,
                ((self.queue.len() - walked) * self.degree * 5) as u64,
            );
            if self.queue.len() == reached && walk_work < layer_work {
                self.walk(walked);
                (walked, reached, self.work) = (reached, self.queue.len(), self.work + walk_work);
            } else {
                (reached, self.work) = (self.rotate(), self.work + layer_work);
            }
            if reached == before {
                break;
            }
            self.layers.push((reached - before) as u64);
            if reached < all && !go_on(&self.layers) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The (source, node) pairs at distance 1, 2, … that the last search found.
    pub fn layers(&self) -> &[u64] {
        &self.layers
    }

    /// About the nanoseconds that the last search took.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// One layer, node by node, from the queue's entries past `walked`.
    fn walk(&mut self, walked: usize) {
        let (layout, end) = (self.layout, self.queue.len());
        // Whether a node is new is hard to predict, so every one is written and only new ones are counted.
        self.queue
            .resize(end + (end - walked) * self.degree, (0, 0, 0));
        let (known, fresh) = self.queue.split_at_mut(end);
        let (seen, mut count) = (&mut self.seen[layout.stride..], 0);
        for &(block, u, source) in &known[walked..] {
            for hop in &self.hops[block as usize * self.degree..][..self.degree] {
                let next = (u + hop.shift).min((u + hop.shift).wrapping_sub(self.group.s));
                let word = &mut seen[hop.block as usize * layout.stride
                    + next as usize / 64 * layout.sources
                    + source as usize];
                fresh[count] = (hop.block, next, source);
                count += (!*word >> (next % 64) & 1) as usize;
                *word |= 1 << (next % 64);
            }
        }
        self.queue.truncate(end + count);
    }

    /// One layer, block by block. Returns all pairs reached so far.
    fn rotate(&mut self) -> usize {
        self.kernel.run(
            #[inline(always)]
            || {
                self.copy_twice_over();
                match self.layout.chunk {
                    4 => self.collect::<4>(),
                    8 => self.collect::<8>(),
                    12 => self.collect::<12>(),
                    _ => self.collect::<16>(),
                }
            },
        )
    }

    /// Writes each row's s bits twice in a row, so that any rotation is a plain window.
    #[inline(always)]
    fn copy_twice_over(&mut self) {
        let Layout {
            sources,
            words,
            stride,
            ..
        } = self.layout;
        if words == 1 {
            return self.previous.copy_from_slice(&self.seen);
        }
        let spare = 64 * words as u32 - self.group.s;
        let copies = self.seen[stride - (words - 1) * sources..]
            .iter()
            .zip(&self.seen[stride - words * sources..]);
        for ((out, &own), (&lower, &upper)) in self.previous[stride..]
            .iter_mut()
            .zip(&self.seen[stride..])
            .zip(copies)
        {
            *out = own | lower << 1 << (63 - spare) | upper >> spare;
        }
    }

    #[inline(always)]
    fn collect<const CHUNK: usize>(&mut self) -> usize {
        let Layout {
            sources,
            words,
            stride,
            ..
        } = self.layout;
        let next_word = if words == 1 { 0 } else { sources };
        let mut reached = 0;
        for (index, mask) in self.mask.as_chunks::<CHUNK>().0.iter().enumerate() {
            // Slices of one length, so that one bounds check serves both.
            let highs = &self.previous[index * CHUNK + next_word..];
            let lows = &self.previous[index * CHUNK..][..highs.len()];
            for (row, hops) in self.seen[stride..]
                .chunks_exact_mut(stride)
                .zip(self.hops.chunks_exact(self.degree))
            {
                let out = &mut row.as_chunks_mut::<CHUNK>().0[index];
                let mut bits = *out;
                for hop in hops {
                    let window = hop.low as usize..hop.low as usize + CHUNK;
                    let (low, high) = (&lows[window.clone()], &highs[window]);
                    for word in 0..CHUNK {
                        bits[word] |=
                            low[word] >> (hop.right % 64) | high[word] << 1 << (hop.left % 64);
                    }
                }
                *out = std::array::from_fn(|word| bits[word] & mask[word]);
                // Otherwise the compiler takes the vectors apart for the sake of the count.
                reached += std::hint::black_box(out)
                    .iter()
                    .map(|word| word.count_ones() as usize)
                    .sum::<usize>();
            }
        }
        reached
    }
}
