//! Which nodes a graph loses on its way to a lower order.

use rand::{Rng, RngExt};

use crate::graph::builder::Builder;
use crate::graph::neighbours::Neighbours;
use crate::graph::search::BreadthFirst;
use crate::support::halt::{Halt, Halted};

/// Removes the nodes nearest to a random one. Such a ball frees few ports, and takes about as many
/// neighbours from each other node.
pub fn shrink(
    graph: &impl Neighbours,
    order: usize,
    rng: &mut impl Rng,
    halt: &Halt,
) -> Result<Builder, Halted> {
    let surplus = graph.order().saturating_sub(order);
    let mut search = BreadthFirst::new(graph);
    search.reach(&[rng.random_range(graph.nodes())], surplus);
    // Where a whole component is gone, the search goes on in the next.
    let mut roots = graph.nodes();
    while search.reached.len() < surplus {
        search.reach(roots.next().as_slice(), surplus);
    }
    let mut is_kept = vec![true; graph.order()];
    for &node in &search.reached[..surplus] {
        is_kept[node as usize] = false;
    }
    let kept = Vec::from_iter(graph.nodes().filter(|&node| is_kept[node as usize]));
    let mut numbers = vec![None; graph.order()];
    for (number, &node) in (0..).zip(&kept) {
        numbers[node as usize] = Some(number);
    }
    Builder::tabulate(kept.len(), halt, |number| {
        let row = graph.neighbours(kept[number as usize]).iter();
        row.filter_map(|&next| numbers[next as usize]).collect()
    })
}
