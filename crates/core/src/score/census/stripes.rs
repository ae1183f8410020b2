//! The census of dense graphs: T1 + T2 from a stripe of sources at once, as binary counters with a bit per source.

use std::ops::Range;

use rayon::prelude::*;

use super::{Census, add};
use crate::Graph;
use crate::support::bits::{Aligned, add_eight, both, combine, is_empty};
use crate::support::halt::{Halt, Halted};
use crate::support::kernel::Kernel;
use crate::support::pages::Pages;

pub const LANES: usize = 512;
type BitRow = [u64; LANES / 64];
const EMPTY: BitRow = [0; _];

pub fn count(
    graph: &Graph,
    sources: &[u32],
    kernel: Kernel,
    halt: &Halt,
) -> Result<Census, Halted> {
    let length = (usize::BITS - graph.max_degree().leading_zeros()).max(3) as usize;
    let of_stripe = |near: &mut Pages<BitRow>, stripe: &[u32]| {
        near.as_flattened_mut().fill(0);
        let near = &mut near[..];
        for (lane, &source) in stripe.iter().enumerate() {
            let (word, bit) = (lane / 64, 1 << (lane % 64));
            near[source as usize][word] |= bit;
            for &node in graph.neighbours(source) {
                near[node as usize][word] |= bit;
            }
        }
        // When every node is a source, a pair of two stripes is counted from its higher end only, and doubled.
        let (first, end) = if sources.len() == graph.order() {
            (stripe[0], stripe[stripe.len() - 1] + 1)
        } else {
            (0, graph.order() as u32)
        };
        let of_nodes = |nodes| {
            kernel.run(
                #[inline(always)]
                || sums_of(graph, near, nodes, length, halt),
            )
        };
        let earlier = of_nodes(0..first)?;
        Ok(earlier.plus(earlier).plus(of_nodes(first..end)?))
    };
    let stripes = sources
        .par_chunks(LANES)
        .map_init(|| Pages::zeroed(graph.order() + 1), of_stripe);
    let sums = stripes.try_reduce(Sums::default, |left, right| Ok(left.plus(right)))?;
    let degree = |&source: &u32| graph.neighbours(source).len() as u128;
    Ok(sums.census(sources.iter().map(degree)))
}

/// No count may have more than `length` binary digits.
#[inline(always)]
fn sums_of(
    graph: &Graph,
    near: &[BitRow],
    nodes: Range<u32>,
    length: usize,
    halt: &Halt,
) -> Result<Sums, Halted> {
    // A power of a count is a sum of products of its digits. Their tallies stay in lanes until the end.
    let mut products = vec![Aligned(EMPTY); length * (length + 1) * (length + 2) / 6];
    let Aligned([digits, on_edges]) = &mut Aligned([[EMPTY; u32::BITS as usize]; 2]);
    let (digits, on_edges) = (&mut digits[..length], &mut on_edges[..length]);
    for node in nodes {
        halt.check()?;
        add_up(near, graph.neighbours(node), digits);
        // Read back, or the compiler splits the rows into scalars for the sake of the test.
        let digits = std::hint::black_box(&*digits);
        let top = digits[3..].iter().rposition(|&digit| !is_empty(digit));
        let mut tallies = products.iter_mut();
        for (i, &first) in digits[..top.map_or(3, |top| top + 4)].iter().enumerate() {
            tally(&mut on_edges[i], both(first, near[node as usize]));
            for (j, &second) in digits[..=i].iter().enumerate() {
                let pair = both(first, second);
                for (&third, Aligned(total)) in digits[..=j].iter().zip(&mut tallies) {
                    tally(total, both(pair, third));
                }
            }
        }
    }
    Ok(Sums::of(&products, on_edges))
}

#[inline(always)]
fn tally(total: &mut BitRow, row: BitRow) {
    *total = combine(*total, row, |total, word| {
        total + u64::from(word.count_ones())
    });
}

/// Adds the rows of `nodes` lane by lane; the last of `rows` is empty.
#[inline(always)]
fn add_up(rows: &[BitRow], nodes: &[u32], digits: &mut [BitRow]) {
    digits.fill(EMPTY);
    let (batches, rest) = nodes.as_chunks::<8>();
    let padded =
        std::array::from_fn(|index| rest.get(index).map_or(rows.len() as u32 - 1, |&node| node));
    for batch in batches.iter().chain((!rest.is_empty()).then_some(&padded)) {
        add_eight(digits, |index| rows[batch[index] as usize]);
    }
}

/// Sums of k = T1 + T2 over (source, node), where a source paired with itself has k = its degree.
#[derive(Clone, Copy, Default)]
struct Sums {
    /// Of k, k² and k³.
    powers: [u128; 3],
    /// Of k over the pairs within distance 1.
    near: u128,
}

impl Sums {
    /// From the tallies of the products of digits i ≥ j ≥ l, and of each digit within distance 1.
    fn of(products: &[Aligned<BitRow>], on_edges: &[BitRow]) -> Self {
        let total = |lanes: &BitRow| lanes.iter().map(|&lane| u128::from(lane)).sum::<u128>();
        let places = (0..on_edges.len())
            .flat_map(|i| (0..=i).flat_map(move |j| (0..=j).map(move |l| (i, j, l))));
        let mut powers = [0; 3];
        for ((i, j, l), product) in places.zip(products.iter().map(|lanes| total(&lanes.0))) {
            // How often the product appears in k, k² and k³.
            let [linear, square, cube] = match (i == j, j == l) {
                (true, true) => [1, 1, 1],
                (false, true) => [0, 2, 3],
                (true, false) => [0, 0, 3],
                (false, false) => [0, 0, 6],
            };
            let terms = [linear << i, square << (i + j), cube << (i + j + l)];
            powers = add(powers, terms.map(|times: u128| times * product));
        }
        let near = on_edges.iter().zip(0..).map(|(lanes, i)| total(lanes) << i);
        Self {
            powers,
            near: near.sum(),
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
