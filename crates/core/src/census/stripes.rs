//! The census of dense graphs: T1 + T2 from a stripe of sources at once, as binary counters with a bit per source.

use rayon::prelude::*;

use super::{Census, add};
use crate::Graph;
use crate::bits::{self, both, is_empty};
use crate::halt::{Halt, Halted};
use crate::kernel::Kernel;
use crate::pages::Pages;

pub const LANES: usize = 512;
type Row = [u64; LANES / 64];
const EMPTY: Row = [0; _];

pub fn count(
    graph: &Graph,
    sources: &[u32],
    kernel: Kernel,
    halt: &Halt,
) -> Result<Census, Halted> {
    let of_stripe = |near: &mut Pages<Row>, stripe: &[u32]| {
        near.fill(EMPTY);
        for (lane, source) in stripe.iter().enumerate() {
            let closed = graph.neighbours(*source).iter().chain([source]);
            closed.for_each(|&node| near[node as usize][lane / 64] |= 1 << (lane % 64));
        }
        let mut sums = Sums::default();
        // When every node is a source, a pair of two stripes is counted from its higher end only, and doubled.
        let (first, end) = if sources.len() == graph.order() {
            (stripe[0], stripe[stripe.len() - 1] + 1)
        } else {
            (0, graph.order() as u32)
        };
        kernel.run(
            #[inline(always)]
            || {
                let mut digits = [EMPTY; 32];
                for node in 0..end {
                    halt.check()?;
                    let length = add_up(near, graph.neighbours(node), &mut digits);
                    sums.take(
                        &digits[..length],
                        near[node as usize],
                        u32::from(node < first),
                    );
                }
                Ok(())
            },
        )?;
        Ok(sums)
    };
    let stripes = sources
        .par_chunks(LANES)
        .map_init(|| Pages::zeroed(graph.order() + 1), of_stripe);
    let sums = stripes.try_reduce(Sums::default, |left, right| Ok(left.plus(right)))?;
    Ok(sums.census(
        sources
            .iter()
            .map(|&source| graph.neighbours(source).len() as u128),
    ))
}

/// Adds the rows of `nodes` lane by lane; the last of `rows` is empty. Returns how many binary digits the largest sum has.
#[inline(always)]
fn add_up(rows: &[Row], nodes: &[u32], digits: &mut [Row; 32]) -> usize {
    let length = (usize::BITS - nodes.len().leading_zeros()).max(3) as usize;
    digits[..length].fill(EMPTY);
    let [mut ones, mut twos, mut fours] = [EMPTY; 3];
    let (batches, rest) = nodes.as_chunks::<8>();
    let padded =
        std::array::from_fn(|index| rest.get(index).map_or(rows.len() as u32 - 1, |&node| node));
    for batch in batches.iter().chain([&padded]) {
        let row = |index: usize| &rows[batch[index] as usize];
        let (low, high) = (
            carry(&mut ones, *row(0), *row(1)),
            carry(&mut ones, *row(2), *row(3)),
        );
        let first_half = carry(&mut twos, low, high);
        let (low, high) = (
            carry(&mut ones, *row(4), *row(5)),
            carry(&mut ones, *row(6), *row(7)),
        );
        let mut rest = carry(&mut fours, first_half, carry(&mut twos, low, high));
        digits[3..length]
            .iter_mut()
            .for_each(|digit| rest = carry(digit, rest, EMPTY));
    }
    digits[..3].copy_from_slice(&[ones, twos, fours]);
    std::hint::black_box(&digits[..length])
        .iter()
        .rposition(|&digit| !is_empty(digit))
        .map_or(0, |top| top + 1)
}

/// A full adder: adds two rows to a digit, and returns what it carries.
#[inline(always)]
fn carry(digit: &mut Row, left: Row, right: Row) -> Row {
    let before = *digit;
    *digit = std::array::from_fn(|word| before[word] ^ left[word] ^ right[word]);
    std::array::from_fn(|word| {
        before[word] & left[word] | (before[word] | left[word]) & right[word]
    })
}

/// Sums of k = T1 + T2 over (source, node), where a source paired with itself has k = its degree.
#[derive(Default)]
struct Sums {
    /// Of k, k² and k³.
    powers: [u128; 3],
    /// Of k over the pairs within distance 1.
    near: u128,
}

impl Sums {
    /// Adds one node's counters, 2^`scale` times. A power of k is a sum of products of its digits.
    #[inline(always)]
    fn take(&mut self, digits: &[Row], near: Row, scale: u32) {
        let worth = |row: Row, place: usize| u128::from(bits::count(row)) << (place as u32 + scale);
        let [linear, square, cube] = &mut self.powers;
        for (i, &first) in digits.iter().enumerate() {
            self.near += worth(both(first, near), i);
            let alone = worth(first, i);
            (*linear, *square, *cube) = (
                *linear + alone,
                *square + (alone << i),
                *cube + (alone << (2 * i)),
            );
            for (j, &second) in digits[..i].iter().enumerate() {
                let pair = both(first, second);
                let paired = worth(pair, i + j);
                (*square, *cube) = (
                    *square + 2 * paired,
                    *cube + 3 * ((paired << i) + (paired << j)),
                );
                for (l, &third) in digits[..j].iter().enumerate() {
                    *cube += 6 * worth(both(pair, third), i + j + l);
                }
            }
        }
    }

    fn plus(self, other: Self) -> Self {
        Self {
            powers: add(self.powers, other.powers),
            near: self.near + other.near,
        }
    }

    /// Only for the sums of all stripes: a stripe alone may have left its edges to the others.
    fn census(mut self, degrees: impl Iterator<Item = u128>) -> Census {
        for degree in degrees {
            self.powers =
                std::array::from_fn(|power| self.powers[power] - degree.pow(power as u32 + 1));
            // The source itself, and T1 on each of its edges.
            self.near -= 2 * degree;
        }
        let [linear, square, cube] = self.powers;
        [
            self.near,
            (square - linear) / 2,
            (cube + 2 * linear - 3 * square) / 6,
        ]
    }
}
