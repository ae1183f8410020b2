//! Breadth-first search of a lift from one node per orbit, by rotating bit rows.
//!
//! A link maps a row of nodes onto another by a rotation. A row holds, word by word, the bits of every source side by
//! side, so one vector instruction serves several words and several sources alike.

use std::ops::Range;

use super::moves::Undo;
use super::orbits::{Place, Rows};
use super::voltage::VoltageGraph;
use crate::support::halt::{Halt, Halted};
use crate::support::kernel::Kernel;

/// How one link acts on one row.
#[derive(Debug, Clone, Copy, Default)]
struct Hop {
    row: u32,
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
    rows: usize,
}

impl Layout {
    fn new(rows: Rows) -> Self {
        let (words, orbits) = ((rows.length as usize).div_ceil(64), rows.orbits);
        let vectors = (words * orbits).div_ceil(4);
        let work = |chunk: usize| vectors.div_ceil(chunk) * (chunk + 1);
        let chunk = 4
            * (1..=4)
                .min_by_key(|&chunk| work(chunk))
                .expect("the range is not empty");
        let span = (words * orbits).next_multiple_of(chunk);
        let stride = if words == 1 { span } else { 2 * span };
        Self {
            sources: orbits,
            words,
            chunk,
            span,
            stride,
            rows: rows.count,
        }
    }

    /// Where a row's row starts. One empty row lies before the first.
    fn start(self, row: usize) -> usize {
        (row + 1) * self.stride
    }

    /// About the nanoseconds of one layer of rotations.
    fn layer_work(self, degree: usize) -> u64 {
        let overhead = if self.words == 1 { 2 } else { 5 };
        (self.rows * (self.span / 4 + self.span / self.chunk) * (degree + overhead)) as u64 * 3 / 4
            + 60
    }
}

#[derive(Debug)]
pub struct Rotations {
    kernel: Kernel,
    length: u32,
    degree: usize,
    layout: Layout,
    /// The first row of each source's orbit, and what its pairs count for: the size of the orbit, in lowest terms.
    sources: Vec<(u32, u64)>,
    /// Row after row, a hop per link.
    hops: Vec<Hop>,
    seen: Vec<u64>,
    previous: Vec<u64>,
    /// The bits of a row that stand for nodes.
    mask: Vec<u64>,
    /// Of the source of each word of a row.
    weights: Vec<u64>,
    /// (row, u, source), while the layers are small.
    queue: Vec<(u32, u32, u32)>,
    places: Vec<Place>,
    /// The ports of the last move, and one after the other the hops that they had.
    moved: Vec<usize>,
    replaced: Vec<Hop>,
    layers: Vec<u64>,
    work: u64,
}

impl Rotations {
    pub fn new(lift: &VoltageGraph, kernel: Kernel) -> Self {
        let (rows, symmetry) = (lift.rows(), &lift.lift().symmetry);
        let (layout, run) = (Layout::new(rows), symmetry.order() / symmetry.runs());
        let weights: Vec<u64> = symmetry.sizes().map(|size| (size / run) as u64).collect();
        let bits_from =
            |word: usize| (rows.length as usize).saturating_sub(64 * word).min(64) as u32;
        let mask = |at: usize| u64::MAX.unbounded_shr(64 - bits_from(at / layout.sources));
        let mut rotations = Self {
            kernel,
            length: rows.length,
            degree: rows.degree,
            layout,
            sources: lift
                .first_rows
                .iter()
                .copied()
                .zip(weights.clone())
                .collect(),
            hops: vec![Hop::default(); rows.count * rows.degree],
            seen: vec![0; layout.start(rows.count + 1)],
            previous: vec![0; layout.start(rows.count + 1)],
            mask: (0..layout.span).map(mask).collect(),
            weights: weights.into_iter().cycle().take(layout.span).collect(),
            queue: Vec::new(),
            places: Vec::new(),
            moved: Vec::new(),
            replaced: Vec::new(),
            layers: Vec::new(),
            work: 0,
        };
        (0..rows.orbits * rows.degree).for_each(|port| rotations.set_hops(lift, port));
        rotations
    }

    /// About the nanoseconds of one layer, and the bytes of the buffers.
    pub fn cost(rows: Rows) -> (u64, u64) {
        let layout = Layout::new(rows);
        let bytes = 16 * layout.start(rows.count + 1) + size_of::<Hop>() * rows.count * rows.degree;
        (layout.layer_work(rows.degree), bytes as u64)
    }

    /// Row after row, the row that each link leads to and how far it rotates it.
    pub(super) fn hops(&self) -> impl Iterator<Item = (u32, u32)> {
        self.hops.iter().map(|hop| (hop.row, hop.shift))
    }

    /// Catches up with the darts of a move.
    pub fn refresh(&mut self, lift: &VoltageGraph, undo: &Undo) {
        self.moved.clear();
        self.replaced.clear();
        for port in lift.changed(undo).flat_map(|dart| lift.ports(dart)) {
            if !self.moved.contains(&port) {
                self.moved.push(port);
                let hops = &self.hops[self.span_of(port)];
                self.replaced
                    .extend(hops.chunks(self.degree).map(|row| row[0]));
                self.set_hops(lift, port);
            }
        }
    }

    /// Takes back the last [`refresh`](Self::refresh), which is quicker than another.
    pub fn revert(&mut self) {
        let mut replaced = self.replaced.iter();
        for &port in &self.moved {
            let span = self.span_of(port);
            for (row, &old) in self.hops[span].chunks_mut(self.degree).zip(&mut replaced) {
                row[0] = old;
            }
        }
    }

    /// From a port's hop in the first row of its orbit to the end of the orbit.
    fn span_of(&self, port: usize) -> Range<usize> {
        let orbit = port / self.degree;
        let end = self
            .sources
            .get(orbit + 1)
            .map_or(self.layout.rows, |next| next.0 as usize);
        self.sources[orbit].0 as usize * self.degree + port % self.degree..end * self.degree
    }

    fn set_hops(&mut self, lift: &VoltageGraph, port: usize) {
        let (first, layout) = (lift.hops(port, &mut self.places), self.layout);
        let (span, last_bit) = (self.span_of(port), self.length.min(64) - 1);
        for (hops, &(to, shift)) in self.hops[span].chunks_mut(self.degree).zip(&self.places) {
            let (row, right) = (first + to, shift % 64);
            hops[0] = Hop {
                row,
                shift,
                low: layout.start(row as usize) as u32 + shift / 64 * layout.sources as u32,
                right: right as u8,
                left: (last_bit - right) as u8,
            };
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
        let (mut reached, mut walked) = (0, Some(0));
        for (source, &(row, weight)) in self.sources.iter().enumerate() {
            self.seen[layout.start(row as usize) + source] = 1;
            self.queue.push((row, 0, source as u32));
            reached += weight;
        }
        let all = reached * layout.rows as u64 * u64::from(self.length);
        let layer_work = layout.layer_work(self.degree);
        self.work = 250 + (self.seen.len() / 6 + 16 * layout.rows / layout.sources) as u64;
        while reached < all {
            halt.check()?;
            let (before, end) = (reached, self.queue.len());
            let walk_work = |first: usize| ((end - first) * self.degree * 5) as u64;
            if let Some(first) = walked.take().filter(|&first| walk_work(first) < layer_work) {
                self.work += walk_work(first);
                (reached, walked) = (reached + self.walk(first), Some(end));
            } else {
                (reached, self.work) = (self.rotate(), self.work + layer_work);
            }
            if reached == before {
                break;
            }
            self.layers.push(reached - before);
            if reached < all && !go_on(&self.layers) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The (source, node) pairs at distance 1, 2, … that the last search found. Each source counts for the
    /// [runs](super::Symmetry::runs) of its orbit.
    pub fn layers(&self) -> &[u64] {
        &self.layers
    }

    /// About the nanoseconds that the last search took.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// One layer, node by node, from the queue's entries past `walked`. Returns the new pairs.
    fn walk(&mut self, walked: usize) -> u64 {
        let (layout, end) = (self.layout, self.queue.len());
        // Whether a node is new is hard to predict, so every one is written and only new ones are counted.
        self.queue
            .resize(end + (end - walked) * self.degree, (0, 0, 0));
        let (known, fresh) = self.queue.split_at_mut(end);
        let (seen, mut count) = (&mut self.seen[layout.stride..], 0);
        for &(row, u, source) in &known[walked..] {
            for hop in &self.hops[row as usize * self.degree..][..self.degree] {
                let next = (u + hop.shift).min((u + hop.shift).wrapping_sub(self.length));
                let word = &mut seen[hop.row as usize * layout.stride
                    + next as usize / 64 * layout.sources
                    + source as usize];
                fresh[count] = (hop.row, next, source);
                count += (!*word >> (next % 64) & 1) as usize;
                *word |= 1 << (next % 64);
            }
        }
        self.queue.truncate(end + count);
        let weight = |&(_, _, source): &(u32, u32, u32)| self.weights[source as usize];
        self.queue[end..].iter().map(weight).sum()
    }

    /// One layer, row by row. Returns all pairs reached so far.
    fn rotate(&mut self) -> u64 {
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
        let spare = 64 * words as u32 - self.length;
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
    fn collect<const CHUNK: usize>(&mut self) -> u64 {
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
            let mut counts = [0; CHUNK];
            for (cells, hops) in self.seen[stride..]
                .chunks_exact_mut(stride)
                .zip(self.hops.chunks_exact(self.degree))
            {
                let out = &mut cells.as_chunks_mut::<CHUNK>().0[index];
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
                for (count, word) in counts.iter_mut().zip(std::hint::black_box(out)) {
                    *count += u64::from(word.count_ones());
                }
            }
            let weighted = counts.iter().zip(&self.weights[index * CHUNK..]);
            reached += weighted.map(|(count, weight)| count * weight).sum::<u64>();
        }
        reached
    }
}
