//! Products of polarity graphs, in which any two nodes are joined by a walk of exactly the diameter's length.

use crate::graph::builder::Builder;
use crate::graph::neighbours::Neighbours;
use crate::support::halt::{Halt, Halted};

/// Steps in both graphs at once. Orders and degrees multiply, and the diameter stays.
pub fn kronecker(left: &Builder, right: &Builder, halt: &Halt) -> Result<Builder, Halted> {
    let size = right.order() as u32;
    Builder::tabulate(left.order() * right.order(), halt, |node| {
        let (xs, ys) = (left.neighbours(node / size), right.neighbours(node % size));
        let pairs_with = |&x: &u32| ys.iter().map(move |&y| x * size + y);
        xs.iter().flat_map(pairs_with).collect()
    })
}

/// Puts a fibre in the place of each node, which raises the diameter by one.
///
/// A node's place s in its fibre is its *layer*. An edge of the base joins each s to its mate s ^ 1, so a layer lies
/// within the base's diameter of any node of one layer: its own or its mate's.
pub fn star(base: &Builder, pairs: u32, halt: &Halt) -> Result<Builder, Halted> {
    let fibre = fibre(pairs as usize);
    let size = 2 * pairs;
    Builder::tabulate(base.order() * fibre.order(), halt, |node| {
        let (point, layer) = (node / size, node % size);
        let across = (base.neighbours(point).iter()).map(|&next| next * size + (layer ^ 1));
        let within = (fibre.neighbours(layer).iter()).map(|&next| point * size + next);
        across.chain(within).collect()
    })
}

/// The highest degree in a fibre. An odd number of arcs cannot be shared out evenly.
pub fn fibre_degree(pairs: u32) -> usize {
    (pairs - 1 + u32::from(pairs % 4 >= 2)) as usize
}

/// A graph on pairs of mates, in which two nodes of different pairs are adjacent exactly if their mates are not.
fn fibre(pairs: usize) -> Builder {
    // A tournament on the pairs. Turning the arc to the next pair makes each out-degree even, but perhaps the last.
    let mut heads: Vec<Vec<usize>> = (0..pairs)
        .map(|pair| (pair + 1..pairs).rev().collect())
        .collect();
    for pair in 0..pairs - 1 {
        if heads[pair].len() % 2 == 1 {
            heads[pair].retain(|&head| head != pair + 1);
            heads[pair + 1].push(pair);
        }
    }
    let mut fibre = Builder::with_ports(std::iter::repeat_n(pairs, 2 * pairs));
    for (pair, heads) in heads.iter().enumerate() {
        for (turn, head) in heads.iter().enumerate() {
            let tail = 2 * pair + turn % 2;
            for end in [2 * head, 2 * head + 1] {
                fibre.link(tail as u32, end as u32);
            }
        }
    }
    fibre
}
