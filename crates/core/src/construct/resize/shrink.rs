//! Which nodes a graph loses on its way to a lower order.

use rand::{Rng, RngExt};

use crate::support::halt::{Halt, Halted};

/// Removes the nodes nearest to a random one. Such a ball frees few ports, and takes about as many
/// neighbours from each other node.
pub fn shrink(
    rows: &mut Vec<Vec<u32>>,
    order: usize,
    rng: &mut impl Rng,
    halt: &Halt,
) -> Result<(), Halted> {
    let surplus = rows.len().saturating_sub(order);
    let mut queue = vec![rng.random_range(0..rows.len())];
    let mut is_queued = vec![false; rows.len()];
    let mut is_kept = vec![true; rows.len()];
    is_queued[queue[0]] = true;
    for index in 0..surplus {
        halt.check()?;
        if index == queue.len() {
            // A whole component is gone.
            queue.extend(is_queued.iter().position(|&is_queued| !is_queued));
            is_queued[queue[index]] = true;
        }
        let node = queue[index];
        is_kept[node] = false;
        for &next in &rows[node] {
            if !std::mem::replace(&mut is_queued[next as usize], true) {
                queue.push(next as usize);
            }
        }
    }
    let kept: Vec<usize> = (0..rows.len()).filter(|&node| is_kept[node]).collect();
    let mut numbers = vec![None; rows.len()];
    for (number, &node) in (0..).zip(&kept) {
        numbers[node] = Some(number);
    }
    for (number, &node) in kept.iter().enumerate() {
        halt.check()?;
        rows[number] = rows[node]
            .iter()
            .filter_map(|&next| numbers[next as usize])
            .collect();
    }
    rows.truncate(kept.len());
    Ok(())
}
