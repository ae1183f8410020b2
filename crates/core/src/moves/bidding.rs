//! Bertsekas's auction, which gives every tail a head so that the total cost is nearly the least.
//!
//! A *lot* is an edge that is cut. One of its ends, the *tail*, bids for the other end, the *head*, of any lot.

use std::collections::VecDeque;
use std::iter::repeat_n;

/// The heads that a tail can bid for, its own among them.
pub const WISHES: usize = 8;
/// Costs are counted in this many parts of the least difference that matters, such as a pair.
pub const UNIT: i32 = 64;
/// Each tail ends within the least raise of its best choice. Finer raises gave no better graphs.
const RAISE: i32 = UNIT / 4;
/// The least raise grows after so many bids per tail, and so many times, since all want the same few heads at first.
const BIDS_PER_RAISE: usize = 8;
const RAISES: i32 = 16;
/// A bid tops its rival by no more than this, which keeps the bids far from an overflow.
const MOST_RAISE: i32 = 16 * UNIT;
const NOBODY: u32 = u32::MAX;

/// The head of a lot, and the cost of an edge to it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Wish {
    pub cost: i32,
    pub lot: u32,
}

impl Wish {
    /// Fills a short list. It costs more than any bid can make up for.
    pub const NONE: Self = Self {
        cost: 1 << 30,
        lot: 0,
    };
}

/// Per head, the lot of its new tail. The first wish of each tail must be its own head.
pub fn assign(wishes: &[[Wish; WISHES]]) -> Vec<u32> {
    // An edge's cost is shared between its ends, so this is about where the highest bids end up.
    let mut bids: Vec<i32> = wishes.iter().map(|own| -own[0].cost / 2).collect();
    let mut holders = vec![NOBODY; wishes.len()];
    let mut waiting: VecDeque<u32> = (0..wishes.len() as u32).collect();
    let raises =
        (1..=RAISES).flat_map(|count| repeat_n(count * RAISE, BIDS_PER_RAISE * wishes.len()));
    for least_raise in raises {
        let Some(tail) = waiting.pop_front() else {
            break;
        };
        let (mut best, mut second) = (i64::MAX, i64::MAX);
        for wish in &wishes[tail as usize] {
            let key = i64::from(wish.cost + bids[wish.lot as usize]) << 32 | i64::from(wish.lot);
            (best, second) = (best.min(key), second.min(best.max(key)));
        }
        let (head, margin) = (best as u32 as usize, (second >> 32) - (best >> 32));
        bids[head] += margin.min(MOST_RAISE.into()) as i32 + least_raise;
        let outbid = std::mem::replace(&mut holders[head], tail);
        if outbid != NOBODY {
            waiting.push_back(outbid);
        }
    }
    // A tail that is left over takes its own head back, and so does whoever held that.
    for mut tail in waiting {
        while tail != NOBODY {
            tail = std::mem::replace(&mut holders[tail as usize], tail);
        }
    }
    holders
}
