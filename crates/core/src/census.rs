//! Short cycles, counted through the paper's T(m) = Σ over pairs of C(T1 + T2, m).

use rayon::prelude::*;

use crate::Graph;
use crate::cells::{Cell, bump};
use crate::halt::{Halt, Halted};
use crate::kernel::{Kernel, prefetch};

/// Sums over (source, other node) of T1·T2, C(T1 + T2, 2) and C(T1 + T2, 3).
pub type Census = [u128; 3];

pub fn census(graph: &Graph, sources: &[u32], halt: &Halt) -> Result<Census, Halted> {
    // Narrow counters keep a source's row in the level-1 cache.
    if graph.max_degree() < 255 { count::<u8>(graph, sources, halt) } else { count::<u32>(graph, sources, halt) }
}

fn count<T: Cell>(graph: &Graph, sources: &[u32], halt: &Halt) -> Result<Census, Halted> {
    let order = graph.order();
    // When every node is a source, each pair is counted from its higher end only, and doubled.
    let sorted = (sources.len() == order).then(|| graph.sorted());
    // Intersecting bit rows costs n²/256 per source, and walking d².
    let is_dense = 2 * graph.edge_count() / order.max(1) > order / 12 && sources.len() > 64;
    let bits = is_dense.then(|| bit_rows(graph));
    let of_batch = |batch: &[u32]| {
        let (mut common, mut total) = (vec![T::of(0); order], [0; 3]);
        for &source in batch {
            halt.check()?;
            let (graph, others, times) =
                sorted.as_ref().map_or((graph, order, 1), |sorted| (sorted, source as usize, 2));
            let found = Kernel::best().run(
                #[inline(always)]
                || of_source(graph, bits.as_deref(), source, &mut common[..others]),
            );
            total = add(total, found.map(|sum| sum * times));
        }
        Ok(total)
    };
    sources.par_chunks(1024).map(of_batch).try_reduce(|| [0; 3], |left, right| Ok(add(left, right)))
}

fn add(left: Census, right: Census) -> Census {
    std::array::from_fn(|term| left[term] + right[term])
}

fn bit_rows(graph: &Graph) -> Vec<Vec<u64>> {
    let row_of = |node| {
        let mut row = vec![0; graph.order().div_ceil(64)];
        graph.neighbours(node).iter().for_each(|&next| row[next as usize / 64] |= 1 << (next % 64));
        row
    };
    graph.nodes().map(row_of).collect()
}

/// Counts toward the nodes below `common.len()`, which must come first in each row. `common` is zero before and after.
#[inline(always)]
fn of_source<T: Cell>(graph: &Graph, bits: Option<&[Vec<u64>]>, source: u32, common: &mut [T]) -> Census {
    let others = common.len();
    let counted =
        |node: u32| graph.neighbours(node).iter().map(|&next| next as usize).take_while(move |&next| next < others);
    let first = graph.neighbours(source);
    if let Some(bits) = bits {
        for (count, row) in common.iter_mut().zip(bits) {
            *count = T::of(row.iter().zip(&bits[source as usize]).map(|(x, y)| (x & y).count_ones() as i32).sum());
        }
    } else {
        first.iter().for_each(|&middle| [0, 16, 32].into_iter().for_each(|at| prefetch(graph.neighbours(middle), at)));
        first.iter().for_each(|&middle| counted(middle).for_each(|end| _ = bump(&mut common[end], 1)));
    }
    common.get_mut(source as usize).into_iter().for_each(|own| *own = T::of(0));
    let on_edges: u64 = counted(source).map(|next| common[next].get() as u64).sum();
    counted(source).for_each(|next| _ = bump(&mut common[next], 1));

    let (mut twos, mut threes) = (0, 0);
    let walks: usize = first.iter().map(|&middle| graph.neighbours(middle).len()).sum();
    if walks * 8 >= graph.order() && first.len() < 400 {
        // A vector pass over the whole row. A term is below (d + 1)³, so each chunk's sums fit in 32 bits.
        for chunk in common.chunks_mut(u32::MAX as usize / (first.len() + 1).pow(3)) {
            let (mut chunk_twos, mut chunk_threes) = (0u32, 0u32);
            for count in chunk {
                let k = std::mem::replace(count, T::of(0)).get() as u32;
                let ordered = k.wrapping_mul(k.wrapping_sub(1));
                chunk_twos = chunk_twos.wrapping_add(ordered);
                chunk_threes = chunk_threes.wrapping_add(ordered.wrapping_mul(k.wrapping_sub(2)));
            }
            (twos, threes) = (twos + u128::from(chunk_twos), threes + u128::from(chunk_threes));
        }
    } else {
        let take = |node: usize| {
            let k = std::mem::replace(&mut common[node], T::of(0)).get() as u64;
            if k > 1 {
                (twos, threes) = (twos + u128::from(k * (k - 1)), threes + u128::from(k * (k - 1) * (k - 2)));
            }
        };
        if walks >= graph.order() {
            (0..others).for_each(take);
        } else {
            first.iter().chain([&source]).flat_map(|&middle| counted(middle)).for_each(take);
        }
    }
    [on_edges.into(), twos / 2, threes / 6]
}
