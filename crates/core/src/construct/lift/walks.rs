//! Counts the cycles that a new edge would close in a lift, for all its voltages at once.
//!
//! An edge from node a to node b closes a cycle of length k + 1 for each walk of length k from a to b that never turns
//! back. Those walks obey W(k + 1) = A·W(k) − (D − 1)·W(k − 1), and a link adds one row to another, rotated.

use super::moves::Cut;
use super::orbits::Rows;
use super::rotations::Rotations;
use super::voltage::VoltageGraph;
use crate::support::kernel::Kernel;

/// The wastes in one vector.
const LANES: usize = 16;

#[derive(Debug)]
pub struct Walks {
    kernel: Kernel,
    /// The length of a row, and the rows of an orbit. All orbits are full.
    s: usize,
    t: usize,
    degree: usize,
    /// The cells that are added in registers at once, and those of a row, padded to whole chunks.
    chunk: usize,
    span: usize,
    /// Row after row, where each link's window starts. A link that is cut reads the empty last row.
    windows: Vec<u32>,
    /// Per orbit, the links that are not cut.
    links: Vec<i16>,
    /// The walks of the two latest lengths, modulo 2¹⁶: only their differences matter, and those are small.
    /// A row goes on for `span` cells past its s, so any rotation is a window.
    counts: [Vec<i16>; 2],
    /// Of each node of the two orbits that were asked for.
    wastes: [Vec<f32>; 2],
}

fn chunk_and_span(rows: Rows) -> (usize, usize) {
    let s = rows.length as usize;
    let work = |&chunk: &usize| s.div_ceil(chunk) * (chunk.max(32) + 48);
    let chunk = [16, 32, 64, 96, 128].into_iter().min_by_key(work);
    let chunk = chunk.expect("there are chunks");
    (chunk, s.next_multiple_of(chunk))
}

impl Walks {
    pub fn new(rows: Rows, kernel: Kernel) -> Self {
        let ((chunk, span), t) = (chunk_and_span(rows), rows.count / rows.orbits);
        Self {
            kernel,
            s: rows.length as usize,
            t,
            degree: rows.degree,
            chunk,
            span,
            windows: Vec::new(),
            links: vec![0; rows.orbits],
            counts: [(); 2].map(|()| vec![0; (rows.count + 1) * 2 * span]),
            wastes: [(); 2].map(|()| vec![0.0; t * span]),
        }
    }

    /// About the nanoseconds per length of walk, and the bytes of the buffers.
    pub fn cost(rows: Rows) -> (u64, u64) {
        let (chunk, span) = chunk_and_span(rows);
        let cells = rows.count * span;
        let work = cells / chunk * (rows.degree + 4) * (chunk.max(32) + 48) / 128;
        (40 + work as u64, 16 * cells as u64)
    }

    /// Takes the lift as `rotations` has it, less the edges of `cut`.
    pub fn load(&mut self, lift: &VoltageGraph, rotations: &Rotations, cut: &Cut) {
        let (t, stride) = (self.t, 2 * self.span as u32);
        self.windows.clear();
        let windows = rotations.hops().map(|(row, shift)| row * stride + shift);
        self.windows.extend(windows);
        self.links.fill(self.degree as i16);
        let nowhere = (self.links.len() * t) as u32 * stride;
        for link in cut.iter().flatten().flat_map(|&dart| lift.ports(dart)) {
            let (orbit, port) = (link / self.degree, link % self.degree);
            self.links[orbit] -= 1;
            let windows = self.windows[orbit * t * self.degree + port..].iter_mut();
            (windows.step_by(self.degree).take(t)).for_each(|window| *window = nowhere);
        }
    }

    /// Finds the waste of an edge from the first node of orbit `from` to each node of two orbits: `weights[k]` for each walk
    /// of length k between their ends, less the waste of the first edge.
    pub fn survey(&mut self, from: usize, to: [usize; 2], weights: &[f32]) {
        self.counts.iter_mut().for_each(|counts| counts.fill(0));
        self.wastes.iter_mut().for_each(|wastes| wastes.fill(0.0));
        let first = from * self.t * 2 * self.span;
        let row = self.counts[0][first..][..2 * self.span].iter_mut();
        row.step_by(self.s).for_each(|cell| *cell = 1);
        self.kernel.run(
            #[inline(always)]
            || {
                for (length, &weight) in weights.iter().enumerate() {
                    if length > 0 {
                        let is_last = length + 1 == weights.len();
                        for orbit in 0..self.links.len() {
                            if !is_last || to.contains(&orbit) {
                                self.lengthen(orbit, length);
                            }
                        }
                        self.counts.swap(0, 1);
                    }
                    self.add_wastes(to, weight);
                }
            },
        );
    }

    #[inline(always)]
    fn lengthen(&mut self, orbit: usize, length: usize) {
        // The first step of a walk had no way back to leave out.
        let returns = self.links[orbit] - i16::from(length > 2);
        match self.chunk {
            16 => self.collect::<16>(orbit, returns),
            32 => self.collect::<32>(orbit, returns),
            64 => self.collect::<64>(orbit, returns),
            96 => self.collect::<96>(orbit, returns),
            _ => self.collect::<128>(orbit, returns),
        }
    }

    #[inline(always)]
    fn collect<const CHUNK: usize>(&mut self, orbit: usize, returns: i16) {
        let (s, t, stride) = (self.s, self.t, 2 * self.span);
        let [latest, older] = &mut self.counts;
        let rows = older[orbit * t * stride..][..t * stride].chunks_exact_mut(stride);
        let windows = self.windows[orbit * t * self.degree..].chunks_exact(self.degree);
        for (row, windows) in rows.zip(windows) {
            // Backwards, because the copy of the first chunk overwrites the padding of the last.
            for start in (0..self.span / CHUNK).rev().map(|index| index * CHUNK) {
                let mut sums = [0; CHUNK];
                for (sum, own) in sums.iter_mut().zip(&row[start..][..CHUNK]) {
                    *sum = own.wrapping_mul(-returns);
                }
                for &window in windows {
                    let cells = &latest[start + window as usize..][..CHUNK];
                    for cell in 0..CHUNK {
                        sums[cell] = sums[cell].wrapping_add(cells[cell]);
                    }
                }
                row[start..][..CHUNK].copy_from_slice(&sums);
                row[start + s..][..CHUNK].copy_from_slice(&sums);
            }
        }
    }

    #[inline(always)]
    fn add_wastes(&mut self, to: [usize; 2], weight: f32) {
        let (t, span) = (self.t, self.span);
        let usual = self.counts[0][to[0] * t * 2 * span];
        let orbits = if to[0] == to[1] { &to[..1] } else { &to[..] };
        for (wastes, orbit) in self.wastes.iter_mut().zip(orbits) {
            let rows = self.counts[0][orbit * t * 2 * span..].chunks_exact(2 * span);
            for (wastes, row) in wastes.chunks_exact_mut(span).zip(rows) {
                let chunks = wastes.as_chunks_mut::<LANES>().0.iter_mut();
                for (wastes, counts) in chunks.zip(row.as_chunks::<LANES>().0) {
                    // Otherwise the compiler makes vectors of one cell from each of many chunks.
                    let (wastes, counts) = (std::hint::black_box(wastes), *counts);
                    for cell in 0..LANES {
                        wastes[cell] += weight * f32::from(counts[cell].wrapping_sub(usual));
                    }
                }
            }
        }
    }

    /// The waste of an edge to this node of the first or the second orbit of the last survey, if they differed.
    pub fn waste_of(&self, which: usize, node: u32) -> f32 {
        self.wastes[which][node as usize / self.s * self.span + node as usize % self.s]
    }

    /// Up to `count` nodes of the first orbit of the last survey, the cheapest first. `count` is at most [`LANES`].
    pub fn cheapest(&self, count: usize, cheapest: &mut Vec<(f32, u32)>) {
        let chunks = self.wastes[0].as_chunks::<LANES>().0;
        cheapest.clear();
        self.kernel.run(
            #[inline(always)]
            || {
                let mut bar = bar_for(chunks, count);
                for (index, chunk) in chunks.iter().enumerate() {
                    let mut lanes = 0u32;
                    for (lane, &waste) in chunk.iter().enumerate() {
                        lanes |= u32::from(waste <= bar) << lane;
                    }
                    while lanes != 0 {
                        let lane = lanes.trailing_zeros() as usize;
                        lanes &= lanes - 1;
                        let (cell, span) = ((LANES * index + lane) as u32, self.span as u32);
                        if cell % span < self.s as u32 {
                            let node = cell / span * self.s as u32 + cell % span;
                            let place = cheapest.partition_point(|other| other.0 <= chunk[lane]);
                            cheapest.insert(place, (chunk[lane], node));
                            cheapest.truncate(count);
                        }
                    }
                    if let Some(&(dearest, _)) = cheapest.get(count - 1) {
                        bar = dearest.next_down();
                    }
                }
            },
        );
    }
}

/// A waste that at least `count` cells are within, and not many more: the `count`th among the lanes' least.
#[inline(always)]
fn bar_for(chunks: &[[f32; LANES]], count: usize) -> f32 {
    let mut least = [f32::INFINITY; LANES];
    for chunk in chunks {
        for lane in 0..LANES {
            least[lane] = if chunk[lane] < least[lane] {
                chunk[lane]
            } else {
                least[lane]
            };
        }
    }
    let mut bar = f32::NEG_INFINITY;
    for waste in least {
        let mut cheaper = 0;
        for other in least {
            cheaper += u32::from(other < waste);
        }
        if (cheaper as usize) < count && waste > bar {
            bar = waste;
        }
    }
    bar
}
