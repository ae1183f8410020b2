//! Forces a template to a lower degree. Most distances survive that, but the diameter does not.

use super::rows::Rows;
use crate::support::halt::{Halt, Halted};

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
