//! Which pairs lie within distance 2, and what each edge wastes. It is found anew for every auction, row by row.

use bytemuck::{cast_mut, cast_ref};
use rayon::prelude::*;

use super::slots::Slots;
use crate::support::bits::Aligned;
use crate::support::halt::{Halt, Halted};
use crate::support::kernel::Kernel;
use crate::support::pages::Pages;

/// A bit for each of `BLOCK` nodes. Node x has bit x / 64 of byte x % 64, so that vectors pack and unpack it.
pub type Bits = [u64; 8];
pub const BLOCK: usize = 512;
/// A byte for each node. No node is out of its bounds, so no look-up is checked.
pub type Bytes = [u8; 1 << u16::BITS];

/// The rows that a thread takes at a time: about a tenth of a millisecond.
const ROWS_PER_TASK: usize = 32;

#[derive(Debug)]
pub struct Cover {
    /// Per node, the nodes within distance 2. One more row is empty.
    rows: Pages<Bits>,
    pub blocks: usize,
    /// Per slot, the pairs of its owner that its edge covers and another path covers too.
    pub waste: Vec<u8>,
}

impl Cover {
    pub fn new(slots: &Slots) -> Self {
        let blocks = slots.order().div_ceil(BLOCK);
        Self {
            rows: Pages::zeroed((slots.order() + 1) * blocks),
            blocks,
            waste: vec![0; slots.order() * slots.degree],
        }
    }

    /// Returns the unordered pairs beyond distance 2.
    pub fn survey(&mut self, slots: &Slots, kernel: Kernel, halt: &Halt) -> Result<u64, Halted> {
        let (blocks, degree) = (self.blocks, slots.degree);
        let of_task = |(task, (rows, waste)): (usize, (&mut [Bits], &mut [u8]))| {
            halt.check()?;
            let Aligned(paths) = &mut Aligned::<Bytes>([0; _]);
            let rows = rows.chunks_mut(blocks).zip(waste.chunks_mut(degree));
            Ok(kernel.run(
                #[inline(always)]
                || {
                    let mut covered = 0;
                    for (index, (row, waste)) in rows.enumerate() {
                        let node = (task * ROWS_PER_TASK + index) as u16;
                        count_paths(slots, node, paths, waste);
                        covered += pack(paths, row);
                    }
                    covered
                },
            ))
        };
        let tasks = (self.rows.par_chunks_mut(ROWS_PER_TASK * blocks))
            .zip(self.waste.par_chunks_mut(ROWS_PER_TASK * degree));
        let covered = (tasks.enumerate().with_max_len(1).map(of_task))
            .try_reduce(|| 0, |left, right| Ok(left + right))?;
        Ok(((slots.order() as u64).pow(2) - covered) / 2)
    }

    /// The row of the order is empty.
    #[inline(always)]
    pub fn row(&self, node: usize) -> &[Bits] {
        &self.rows[node * self.blocks..][..self.blocks]
    }
}

/// Counts the paths of at most two edges from `node`, and from them the waste of its edges.
#[inline(always)]
fn count_paths(slots: &Slots, node: u16, paths: &mut Bytes, waste: &mut [u8]) {
    let own = slots.of(node);
    let following = slots.of(node.saturating_add(1).min(slots.last()));
    for (&middle, &ahead) in own.iter().zip(following) {
        slots.prefetch(ahead);
        let (batches, rest) = slots.of(middle).as_chunks::<4>();
        let mut reach =
            |&end: &u16| paths[usize::from(end)] = paths[usize::from(end)].wrapping_add(1);
        batches
            .iter()
            .for_each(|batch| batch.iter().for_each(&mut reach));
        rest.iter().chain([&middle]).for_each(reach);
    }
    // The walks that turn back are no waste.
    paths[usize::from(node)] = 1;
    let reached = &mut paths[..slots.order().next_multiple_of(BLOCK)];
    reached
        .iter_mut()
        .for_each(|count| *count = (*count).min(2));
    for (waste, &middle) in waste.iter_mut().zip(own) {
        let total = sum_at(paths, slots.of(middle)) + u32::from(paths[usize::from(middle)]);
        *waste = (total - own.len() as u32 - 1) as u8;
    }
}

#[inline(always)]
pub fn sum_at(bytes: &Bytes, nodes: &[u16]) -> u32 {
    let at = |&node: &u16| u32::from(bytes[usize::from(node)]);
    let (batches, rest) = nodes.as_chunks::<4>();
    let mut total = rest.iter().map(at).sum();
    for [first, second, third, fourth] in batches {
        total += at(first) + at(second) + at(third) + at(fourth);
    }
    total
}

/// Sets the bits of the bytes that are not zero, clears the bytes, and returns how many there were.
#[inline(always)]
fn pack(bytes: &mut Bytes, row: &mut [Bits]) -> u64 {
    for (block, bytes) in row.iter_mut().zip(bytes.as_chunks_mut::<BLOCK>().0) {
        let mut packed = [0u8; 64];
        for line in bytes.as_chunks_mut::<64>().0.iter_mut().rev() {
            for (packed, count) in packed.iter_mut().zip(line) {
                *packed = packed.wrapping_add(*packed) | std::mem::take(count).min(1);
            }
        }
        *block = bytemuck::cast(packed);
    }
    let words = row.as_flattened().iter();
    words.map(|word| u64::from(word.count_ones())).sum()
}

#[inline(always)]
pub fn unpack(row: &[Bits], bytes: &mut Bytes) {
    for (block, bytes) in row.iter().zip(bytes.as_chunks_mut::<BLOCK>().0) {
        let packed: &[u8; 64] = cast_ref(block);
        for (bit, line) in bytes.as_chunks_mut::<64>().0.iter_mut().enumerate() {
            for (byte, packed) in line.iter_mut().zip(packed) {
                *byte = packed >> bit & 1;
            }
        }
    }
}

#[inline(always)]
pub fn has(row: &[Bits], node: u16) -> bool {
    let (block, byte, bit) = place(node);
    cast_ref::<_, [u8; 64]>(&row[block])[byte] & bit != 0
}

#[inline(always)]
pub fn set(row: &mut [Bits], node: u16, to: bool) {
    let (block, byte, bit) = place(node);
    let byte = &mut cast_mut::<_, [u8; 64]>(&mut row[block])[byte];
    *byte = *byte & !bit | (bit * u8::from(to));
}

#[inline(always)]
fn place(node: u16) -> (usize, usize, u8) {
    let node = usize::from(node);
    (node / BLOCK, node % 64, 1 << (node / 64 % 8))
}

/// Calls `visit` with each node of a row's block.
#[inline(always)]
pub fn for_each_in(row: &[Bits], block: usize, mut visit: impl FnMut(u16)) {
    for (index, &word) in row[block].iter().enumerate() {
        let mut word = u64::from_le(word);
        while word != 0 {
            let at = word.trailing_zeros() as usize;
            visit((block * BLOCK + at % 8 * 64 + index * 8 + at / 8) as u16);
            word &= word - 1;
        }
    }
}
