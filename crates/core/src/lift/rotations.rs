//! Breadth-first search of a lift from one node per orbit, by rotating bit rows.
//!
//! The s nodes (i, u, w) with the same orbit i and the same w form a block, and a dart maps a block onto another
//! by a rotation. A block's row holds, word by word, the bits of every source side by side, so one vector
//! instruction serves several words and several sources alike.

use super::{Group, Undo, VoltageGraph};
use crate::halt::{Halt, Halted};
use crate::kernel::Kernel;

/// How one dart acts on one block.
#[derive(Debug, Clone, Copy, Default)]
struct Hop {
    block: u32,
    shift: u32,
    /// The rotated row is `previous[low..] >> right | previous[high..] << 1 << left`.
    low: u32,
    high: u32,
    right: u32,
    left: u32,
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
        let chunk = 4 * (1..=4).min_by_key(|&chunk| price(chunk)).expect("the range is not empty");
        let span = (words * orbits).next_multiple_of(chunk);
        let stride = if words == 1 { span } else { 2 * span };
        Self { sources: orbits, words, chunk, span, stride, blocks: orbits * group.t as usize }
    }

    /// Where a block's row starts. One empty row lies before the first.
    fn start(self, block: usize) -> usize {
        (block + 1) * self.stride
    }

    /// About the nanoseconds of one layer of rotations.
    fn layer_work(self, degree: usize) -> u64 {
        let overhead = if self.words == 1 { 2 } else { 5 };
        (self.blocks * (self.span / 4 + self.span / self.chunk) * (degree + overhead)) as u64 / 2 + 30
    }
}

#[derive(Debug)]
pub struct Rotations {
    kernel: Kernel,
    group: Group,
    degree: usize,
    layout: Layout,
    powers: Vec<u32>,
    /// Block after block, a hop per dart.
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
        let (group, degree, layout) = (lift.group(), lift.degree(), Layout::new(lift.group(), lift.orbits()));
        let bits_from = |word: usize| (group.s as usize).saturating_sub(64 * word).min(64) as u32;
        let mask = (0..layout.span).map(|at| u64::MAX.unbounded_shr(64 - bits_from(at / layout.sources))).collect();
        let powers =
            std::iter::successors(Some(1), |&power| Some(group.times(power, group.r))).take(group.t as usize).collect();
        let (seen, hops) = (vec![0; layout.start(layout.blocks + 1)], vec![Hop::default(); layout.blocks * degree]);
        let (previous, queue, layers) = (seen.clone(), Vec::new(), Vec::new());
        let mut rotations =
            Self { kernel, group, degree, layout, powers, hops, seen, previous, mask, queue, layers, work: 0 };
        (0..lift.orbits() * degree).for_each(|dart| rotations.set_hops(lift, dart));
        rotations
    }

    /// About the nanoseconds of one layer, and the bytes of the buffers.
    pub fn price(group: Group, orbits: usize, degree: usize) -> (u64, u64) {
        let layout = Layout::new(group, orbits);
        (
            layout.layer_work(degree),
            (16 * layout.start(layout.blocks + 1) + size_of::<Hop>() * layout.blocks * degree) as u64,
        )
    }

    /// Catches up with the darts of a move, made or undone.
    pub fn refresh(&mut self, lift: &VoltageGraph, undo: &Undo) {
        undo.darts().for_each(|dart| self.set_hops(lift, dart));
    }

    fn set_hops(&mut self, lift: &VoltageGraph, dart: usize) {
        let (Group { s, t, .. }, layout, (to, (p, q))) = (self.group, self.layout, lift.head(dart));
        let first = dart / self.degree * t as usize * self.degree + dart % self.degree;
        for ((w, &power), hop) in (0..t).zip(&self.powers).zip(self.hops[first..].iter_mut().step_by(self.degree)) {
            let (block, shift) = (to * t + if w + q < t { w + q } else { w + q - t }, self.group.times(power, p));
            let (low, right) = (layout.start(block as usize) as u32 + shift / 64 * layout.sources as u32, shift % 64);
            let (high, left) =
                if layout.words == 1 { (low, s - 1 - shift) } else { (low + layout.sources as u32, 63 - right) };
            *hop = Hop { block, shift, low, high, right, left };
        }
    }

    /// Searches until nothing is left to reach, or `go_on` says no to the layers so far. Returns whether it got to the end.
    pub fn search(&mut self, halt: &Halt, mut go_on: impl FnMut(&[u64]) -> bool) -> Result<bool, Halted> {
        let layout = self.layout;
        self.seen.fill(0);
        self.layers.clear();
        self.queue.clear();
        for source in 0..layout.sources {
            let block = source * self.group.t as usize;
            self.seen[layout.start(block) + source] = 1;
            self.queue.push((block as u32, 0, source as u32));
        }
        let (layer_work, all) =
            (layout.layer_work(self.degree), layout.sources * layout.blocks * self.group.s as usize);
        let (mut reached, mut walked) = (layout.sources, 0);
        self.work = 100 + self.seen.len() as u64 / 8 + 16 * u64::from(self.group.t);
        while reached < all {
            halt.check()?;
            let (before, walk_work) = (reached, ((self.queue.len() - walked) * self.degree * 3) as u64);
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
        for index in walked..self.queue.len() {
            let (block, u, source) = self.queue[index];
            for hop in &self.hops[block as usize * self.degree..][..self.degree] {
                let next = (u + hop.shift).min((u + hop.shift).wrapping_sub(self.group.s));
                let at =
                    self.layout.start(hop.block as usize) + next as usize / 64 * self.layout.sources + source as usize;
                if self.seen[at] >> (next % 64) & 1 == 0 {
                    self.seen[at] |= 1 << (next % 64);
                    self.queue.push((hop.block, next, source));
                }
            }
        }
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
        let Layout { sources, words, stride, .. } = self.layout;
        if words == 1 {
            return self.previous.copy_from_slice(&self.seen);
        }
        let spare = 64 * words as u32 - self.group.s;
        let copies = self.seen[stride - (words - 1) * sources..].iter().zip(&self.seen[stride - words * sources..]);
        for ((out, &own), (&lower, &upper)) in self.previous[stride..].iter_mut().zip(&self.seen[stride..]).zip(copies)
        {
            *out = own | lower << 1 << (63 - spare) | upper >> spare;
        }
    }

    #[inline(always)]
    fn collect<const CHUNK: usize>(&mut self) -> usize {
        let (mut reached, stride) = (0, self.layout.stride);
        let window =
            |at: usize| -> &[u64; CHUNK] { self.previous[at..at + CHUNK].try_into().expect("the length is CHUNK") };
        for (row, hops) in self.seen[stride..].chunks_exact_mut(stride).zip(self.hops.chunks_exact(self.degree)) {
            for (index, (out, mask)) in
                row.as_chunks_mut::<CHUNK>().0.iter_mut().zip(self.mask.as_chunks::<CHUNK>().0).enumerate()
            {
                let mut bits = *out;
                for hop in hops {
                    let (low, high) =
                        (window(hop.low as usize + index * CHUNK), window(hop.high as usize + index * CHUNK));
                    for word in 0..CHUNK {
                        bits[word] |= low[word] >> (hop.right % 64) | high[word] << 1 << (hop.left % 64);
                    }
                }
                for word in 0..CHUNK {
                    out[word] = bits[word] & mask[word];
                    reached += out[word].count_ones() as usize;
                }
            }
        }
        reached
    }
}
