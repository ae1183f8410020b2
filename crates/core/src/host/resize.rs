//! Forces a host to another order, or a lower degree. Most distances survive that, but the diameter does not.

use rand::{Rng, RngExt};

use super::rows::Rows;
use crate::halt::{Halt, Halted};

/// Removes the nodes nearest to a random one. Such a ball takes about as many neighbours from each other node.
pub fn shrink(
    rows: &mut Rows,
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

/// Brings each node down to `degree`, by dropping its edges to the neighbours that have the most.
pub fn trim(rows: &mut Rows, degree: usize, halt: &Halt) -> Result<(), Halted> {
    let highest = rows.iter().map(Vec::len).max().unwrap_or(0);
    // Level by level, or the last nodes would have no neighbour left with an edge to spare.
    for level in (degree..highest).rev() {
        for node in 0..rows.len() {
            halt.check()?;
            if rows[node].len() > level {
                let places = 0..rows[node].len();
                let place = places.max_by_key(|&place| rows[rows[node][place] as usize].len());
                let other = rows[node].swap_remove(place.expect("the node has neighbours"));
                rows[other as usize].retain(|&next| next as usize != node);
            }
        }
    }
    Ok(())
}
