//! The edges that an auction offers: wasteful ones, no two at one node.

use rayon::prelude::*;

use super::cover::Cover;
use super::noise::Noise;
use super::slots::{End, Slots};

/// A node names this many of its edges. With three, about nine nodes in ten get one.
const NAMED: usize = 3;

/// An edge whose tail may bid for the head of another.
#[derive(Debug, Clone, Copy)]
pub struct Lot {
    pub tail: End,
    pub head: End,
    pub cost: i32,
}

/// A greedy matching, the costliest edges first.
pub fn choose(slots: &Slots, cover: &Cover, noise: &Noise) -> Vec<Lot> {
    let mut named = vec![[0; NAMED]; slots.order()];
    (named.par_iter_mut().enumerate())
        .for_each(|(node, named)| *named = costliest(slots, cover, noise, node as u16));
    let named = named.as_flattened_mut();
    named.par_sort_unstable();
    let (mut lots, mut is_taken) = (Vec::new(), vec![false; slots.order()]);
    for &key in named.iter().rev().take_while(|&&key| key != 0) {
        let (cost, tail, index) = fields(key);
        let head = slots.of(tail)[index];
        if !is_taken[usize::from(tail)] && !is_taken[usize::from(head)] {
            (is_taken[usize::from(tail)], is_taken[usize::from(head)]) = (true, true);
            let slot = (usize::from(tail) * slots.degree + index) as u32;
            let [mut tail, mut head] =
                [(tail, slot), (head, slots.twin(slot))].map(|(node, slot)| End { node, slot });
            if (noise.bits(tail.node, head.node) >> 31 == 0) == (tail.node < head.node) {
                std::mem::swap(&mut tail, &mut head);
            }
            lots.push(Lot { tail, head, cost });
        }
    }
    lots
}

/// The keys of a node's costliest edges: the cost, bits that break ties, the node, and the edge's place in its row.
fn costliest(slots: &Slots, cover: &Cover, noise: &Noise, node: u16) -> [u64; NAMED] {
    let mut best = [0; NAMED];
    let first = usize::from(node) * slots.degree;
    for (index, &next) in slots.of(node).iter().enumerate() {
        let slot = first + index;
        let halves =
            [slot, slots.twin(slot as u32) as usize].map(|slot| i32::from(cover.waste[slot]));
        let cost = noise.cost(node, next, halves[0] + halves[1]);
        let key = u64::from(cost.cast_unsigned() ^ 1 << 31) << 32
            | u64::from(noise.bits(node, next) >> 16 & 0xFF) << 24
            | u64::from(node) << 8
            | index as u64;
        let mut key = if next == node { 0 } else { key };
        for held in &mut best {
            (*held, key) = (key.max(*held), key.min(*held));
        }
    }
    best
}

fn fields(key: u64) -> (i32, u16, usize) {
    let cost = ((key >> 32) as u32 ^ 1 << 31).cast_signed();
    (cost, (key >> 8) as u16, usize::from(key as u8))
}
