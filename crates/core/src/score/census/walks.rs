//! The census of sparse graphs: T1 + T2 from one source at a time, by walking its paths of length 2.

use rayon::prelude::*;

use super::{Census, add};
use crate::Graph;
use crate::support::cells::{Integer, bump};
use crate::support::halt::{Halt, Halted};
use crate::support::kernel::{Kernel, prefetch};

/// The counters `T` must hold one more than the highest degree.
pub fn count<T: Integer>(
    graph: &Graph,
    sources: &[u32],
    kernel: Kernel,
    halt: &Halt,
) -> Result<Census, Halted> {
    let order = graph.order();
    // When every node is a source, each pair is counted from its higher end only, and doubled.
    // Short rows are not worth cutting shorter.
    let halves = sources.len() == order && graph.edge_count() >= 8 * order;
    let sorted = halves.then(|| graph.sorted());
    let of_batch = |batch: &[u32]| {
        let (mut common, mut total) = (vec![T::of(0); order], [0; 3]);
        for &source in batch {
            halt.check()?;
            let (graph, others, times) = match &sorted {
                Some(sorted) => (sorted, source as usize, 2),
                None => (graph, order, 1),
            };
            let found = kernel.run(
                #[inline(always)]
                || of_source(graph, source, &mut common[..others]),
            );
            total = add(total, found.map(|sum| sum * times));
        }
        Ok(total)
    };
    sources
        .par_chunks(1024)
        .map(of_batch)
        .try_reduce(|| [0; 3], |left, right| Ok(add(left, right)))
}

/// Counts toward the nodes below `common.len()`, which must come first in each row. `common` is zero before and after.
#[inline(always)]
fn of_source<T: Integer>(graph: &Graph, source: u32, common: &mut [T]) -> Census {
    let others = common.len();
    let counted = |node: u32| {
        let row = graph.neighbours(node).iter().map(|&next| next as usize);
        row.take_while(move |&next| next < others)
    };
    let first = graph.neighbours(source);
    for &middle in first {
        for at in [0, 16, 32] {
            prefetch(graph.neighbours(middle), at);
        }
    }
    for &middle in first {
        counted(middle).for_each(|end| _ = bump(&mut common[end], 1));
    }
    if let Some(own) = common.get_mut(source as usize) {
        *own = T::of(0);
    }
    let on_edges: u64 = counted(source).map(|next| common[next].get() as u64).sum();
    counted(source).for_each(|next| _ = bump(&mut common[next], 1));

    let (mut twos, mut threes) = (0, 0);
    let walks: usize = first.iter().map(|&middle| graph.ports(middle).len()).sum();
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
            twos += u128::from(chunk_twos);
            threes += u128::from(chunk_threes);
        }
    } else {
        let take = |node: usize| {
            let k = std::mem::replace(&mut common[node], T::of(0)).get() as u64;
            if k > 1 {
                twos += u128::from(k * (k - 1));
                threes += u128::from(k * (k - 1) * (k - 2));
            }
        };
        if walks >= graph.order() {
            (0..others).for_each(take);
        } else {
            let middles = first.iter().copied().chain([source]);
            middles.flat_map(counted).for_each(take);
        }
    }
    [on_edges.into(), twos / 2, threes / 6]
}
