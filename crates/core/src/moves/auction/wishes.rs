//! The heads that each tail would rather have.
//!
//! The edge ac wastes a pair for each neighbour of a that is near c already, and for each neighbour of c that is
//! near a. The sum of the rows of a's neighbours is the first half for every c at once. Both halves count the same
//! paths of three edges, so only the lowest few need the second.

use rayon::prelude::*;

use super::MAX_ORDER;
use super::cover::{self, BLOCK, Bits, Bytes, Cover};
use super::lots::Lot;
use super::noise::Noise;
use super::slots::Slots;
use crate::moves::bidding::{WISHES, Wish};
use crate::support::bits::{Aligned, add_eight, both, count, union, without};
use crate::support::halt::{Halt, Halted};
use crate::support::kernel::{Kernel, prefetch};

/// About so many heads get their second half. Twice as many gave no better graphs.
const SHORTLIST: usize = 12;
/// The tails that a thread takes at a time: about a tenth of a millisecond.
const TAILS_PER_TASK: usize = 32;
const EMPTY: Bits = [0; _];

/// What all tails look at.
pub struct Market<'a> {
    slots: &'a Slots,
    cover: &'a Cover,
    noise: &'a Noise,
    lots: &'a [Lot],
    heads: Vec<Bits>,
    /// Per head, its lot.
    lot_at: Vec<u16>,
}

/// The buffers of one thread.
struct Buffers<'a> {
    /// Per block, its binary digits.
    sums: &'a mut [Bits],
    tied: Vec<Bits>,
    lower: Vec<Bits>,
    shortlist: Vec<u16>,
    is_near: Aligned<Bytes>,
}

impl<'a> Market<'a> {
    pub fn new(slots: &'a Slots, cover: &'a Cover, noise: &'a Noise, lots: &'a [Lot]) -> Self {
        let (mut heads, mut lot_at) = (vec![EMPTY; cover.blocks], vec![0; slots.order()]);
        for (index, lot) in lots.iter().enumerate() {
            cover::set(&mut heads, lot.head.node, true);
            lot_at[usize::from(lot.head.node)] = index as u16;
        }
        Self {
            slots,
            cover,
            noise,
            lots,
            heads,
            lot_at,
        }
    }

    pub fn wishes(&self, kernel: Kernel, halt: &Halt) -> Result<Vec<[Wish; WISHES]>, Halted> {
        let mut wishes = vec![[Wish::NONE; WISHES]; self.lots.len()];
        let digits = (self.slots.degree.ilog2() as usize + 1).max(3);
        let of_task = |(task, wishes): (usize, &mut [[Wish; WISHES]])| {
            halt.check()?;
            let mut sums = Aligned([EMPTY; 8 * MAX_ORDER / BLOCK]);
            let mut buffers = Buffers {
                sums: &mut sums.0[..digits * self.cover.blocks],
                tied: self.heads.clone(),
                lower: self.heads.clone(),
                shortlist: Vec::new(),
                is_near: Aligned([0; _]),
            };
            kernel.run(
                #[inline(always)]
                || {
                    for (lot, wishes) in (task * TAILS_PER_TASK..).zip(wishes) {
                        self.sum_rows(lot, digits, buffers.sums);
                        self.shortlist(self.lots[lot], digits, &mut buffers);
                        *wishes = self.cheapest(lot, digits, &mut buffers);
                    }
                },
            );
            Ok(())
        };
        let tasks = wishes.par_chunks_mut(TAILS_PER_TASK).enumerate();
        tasks.with_max_len(1).try_for_each(of_task)?;
        Ok(wishes)
    }

    /// Per block, the binary digits of how many neighbours of the tail are near each node.
    #[inline(always)]
    fn sum_rows(&self, lot: usize, digits: usize, sums: &mut [Bits]) {
        sums.fill(EMPTY);
        let following = (lot + 1).min(self.lots.len() - 1);
        self.slots.prefetch(self.lots[following].tail.node);
        let mut rows = self.eight_rows(lot, 0);
        for first in (0..self.slots.degree).step_by(8) {
            let ahead = match first + 8 < self.slots.degree {
                true => self.eight_rows(lot, first + 8),
                false => self.eight_rows(following, 0),
            };
            for (block, sums) in (0..self.cover.blocks).zip(sums.chunks_exact_mut(digits)) {
                ahead.iter().for_each(|row| prefetch(row, block));
                add_eight(sums, |index| rows[index][block]);
            }
            rows = ahead;
        }
    }

    /// The rows of a tail's neighbours from the `first` on. That of its head, which is to go, is empty.
    #[inline(always)]
    fn eight_rows(&self, lot: usize, first: usize) -> [&[Bits]; 8] {
        let Lot { tail, head, .. } = self.lots[lot];
        let mut rows = [self.cover.row(self.slots.order()); 8];
        for (row, &node) in rows.iter_mut().zip(&self.slots.of(tail.node)[first..]) {
            if node != head.node {
                *row = self.cover.row(node.into());
            }
        }
        rows
    }

    /// Lists the heads with the lowest sums, by a radix selection from the highest digit down.
    #[inline(always)]
    fn shortlist(&self, lot: Lot, digits: usize, buffers: &mut Buffers) {
        let (sums, shortlist) = (&*buffers.sums, &mut buffers.shortlist);
        let (tied, lower) = (&mut buffers.tied, &mut buffers.lower);
        tied.copy_from_slice(&self.heads);
        lower.fill(EMPTY);
        for &node in self.slots.of(lot.tail.node) {
            cover::set(tied, node, false);
        }
        let mut wanted = SHORTLIST as u64;
        for digit in (0..digits).rev() {
            let ones = || sums.chunks_exact(digits).map(|sums| sums[digit]);
            let mut zeros = 0;
            for (&tied, ones) in tied.iter().zip(ones()) {
                zeros += count(without(tied, ones));
            }
            if zeros >= wanted {
                for (tied, ones) in tied.iter_mut().zip(ones()) {
                    *tied = without(*tied, ones);
                }
            } else {
                wanted -= zeros;
                for ((tied, lower), ones) in tied.iter_mut().zip(lower.iter_mut()).zip(ones()) {
                    (*lower, *tied) = (union(*lower, without(*tied, ones)), both(*tied, ones));
                }
            }
        }
        shortlist.clear();
        let blocks = self.cover.blocks;
        (0..blocks).for_each(|block| cover::for_each_in(lower, block, |node| shortlist.push(node)));
        // Ties must not always go to the same nodes.
        let first = self.noise.bits(lot.tail.node, lot.tail.node) as usize % blocks;
        for block in (first..blocks).chain(0..first) {
            if shortlist.len() < SHORTLIST {
                cover::for_each_in(tied, block, |node| shortlist.push(node));
            }
        }
    }

    #[inline(always)]
    fn cheapest(&self, own: usize, digits: usize, buffers: &mut Buffers) -> [Wish; WISHES] {
        let Lot { tail, head, cost } = self.lots[own];
        (buffers.shortlist.iter()).for_each(|&node| self.slots.prefetch(node));
        cover::unpack(self.cover.row(tail.node.into()), &mut buffers.is_near.0);
        let is_near = |node: u16| i32::from(buffers.is_near.0[usize::from(node)]);
        // Wishes as integers, which sort without a branch.
        let mut best = [i64::from(Wish::NONE.cost) << 32; WISHES - 1];
        for &node in &buffers.shortlist {
            let lot = self.lot_at[usize::from(node)];
            let sums = &buffers.sums[usize::from(node) / BLOCK * digits..][..digits];
            let digit =
                |digit: usize| i32::from(cover::has(&sums[digit..], node % BLOCK as u16)) << digit;
            let first_half: i32 = (0..digits).map(digit).sum();
            let second_half = cover::sum_at(&buffers.is_near.0, self.slots.of(node)) as i32;
            // Paths through the two edges that go are counted in the other half, and the last in its own too.
            let gone = i32::from(cover::has(self.cover.row(head.node.into()), node))
                + 2 * is_near(self.lots[usize::from(lot)].tail.node);
            let waste = first_half + second_half + is_near(node) - gone;
            let cost = self.noise.cost(tail.node, node, waste);
            let mut key = i64::from(cost) << 32 | i64::from(lot);
            for held in &mut best {
                (*held, key) = (key.min(*held), key.max(*held));
            }
        }
        let lot = own as u32;
        let mut wishes = [Wish { cost, lot }; WISHES];
        for (wish, key) in wishes[1..].iter_mut().zip(best) {
            (wish.cost, wish.lot) = ((key >> 32) as i32, key as u32);
        }
        wishes
    }
}
