//! Chooses the nodes that get a twin, so that no node gains more neighbours than it has free ports.

use rand::{Rng, RngExt};

use super::rows::Rows;
use crate::support::halt::{Halt, Halted};

/// The nodes among which each twin is first chosen.
const DRAWS: usize = 16;

/// The work that the search may do without any effort. It settles the easy cases.
const FREE_WORK: u64 = 10_000_000;
/// A search that has failed for so long rarely succeeds. The limit also keeps its weights within their type.
const MAX_WORK: u64 = 5_000_000_000;

/// About the nanoseconds of the first choice of `count` twins.
pub fn work(count: usize, degree: usize) -> u64 {
    (count * DRAWS * (20 + 2 * degree)) as u64
}

/// The originals of `count` twins, such that no node is adjacent to more of them than it has `room` for.
///
/// Takes what it spends off `effort`, and returns `None` if that runs out.
pub fn choose(
    rows: &Rows,
    mut room: Vec<i32>,
    count: usize,
    effort: &mut u64,
    rng: &mut impl Rng,
    halt: &Halt,
) -> Result<Option<Vec<u32>>, Halted> {
    let mut copies = vec![0u32; rows.len()];
    for _ in 0..count {
        halt.check()?;
        // A port is worth four times as much for each one fewer that its node has left.
        let waste = |&node: &usize| -> u64 {
            let ports = rows[node]
                .iter()
                .map(|&next| room[next as usize].clamp(0, 20));
            ports.map(|left| 1 << (40 - 2 * left)).sum()
        };
        let draws = (0..DRAWS).map(|_| rng.random_range(0..rows.len()));
        let node = draws.min_by_key(waste).expect("there are draws");
        copies[node] += 1;
        for &next in &rows[node] {
            room[next as usize] -= 1;
        }
    }
    if room.iter().any(|&left| left < 0) {
        let mut search = Search::new(rows, room, copies, halt)?;
        let limit = effort.saturating_add(FREE_WORK).min(MAX_WORK);
        while !search.overloaded.is_empty() && search.work < limit {
            halt.check()?;
            search.step(rng);
        }
        *effort = effort.saturating_sub(search.work);
        if !search.overloaded.is_empty() {
            return Ok(None);
        }
        copies = search.copies;
    }
    let originals = (0..)
        .zip(copies)
        .flat_map(|(node, copies)| std::iter::repeat_n(node, copies as usize));
    Ok(Some(originals.collect()))
}

/// Moves twins away from overloaded nodes. A node that stays overloaded gains weight, which ends any stalemate.
struct Search<'a> {
    rows: &'a Rows,
    /// The free ports that are left; negative if overloaded.
    room: Vec<i32>,
    copies: Vec<u32>,
    weights: Vec<i32>,
    /// For each node, the weight of its neighbours without room: what a twin of it would cost.
    wastes: Vec<i32>,
    overloaded: Vec<u32>,
    /// The node that got a twin last, and keeps it for this step.
    newest: Option<u32>,
    work: u64,
}

impl<'a> Search<'a> {
    fn new(rows: &'a Rows, room: Vec<i32>, copies: Vec<u32>, halt: &Halt) -> Result<Self, Halted> {
        let nodes = 0..rows.len() as u32;
        let mut search = Self {
            rows,
            overloaded: nodes
                .clone()
                .filter(|&node| room[node as usize] < 0)
                .collect(),
            room,
            copies,
            weights: vec![1; rows.len()],
            wastes: vec![0; rows.len()],
            newest: None,
            work: 0,
        };
        for node in nodes {
            halt.check()?;
            if search.room[node as usize] <= 0 {
                search.charge(node, 1);
            }
        }
        Ok(search)
    }

    fn step(&mut self, rng: &mut impl Rng) {
        let node = self.overloaded[rng.random_range(0..self.overloaded.len())];
        let old = self.costliest_twin_next_to(node);
        self.remove(old);
        let new = self.cheapest_other_than(old, rng);
        self.add(new);
        self.newest = Some(new);
        if !self.overloaded.is_empty() {
            let node = self.overloaded[rng.random_range(0..self.overloaded.len())];
            self.weights[node as usize] += 1;
            self.charge(node, 1);
        }
    }

    fn costliest_twin_next_to(&mut self, node: u32) -> u32 {
        let row = &self.rows[node as usize];
        let mut twins = 0;
        let relief = |&twin: &u32| {
            twins += 1;
            let loaded = self.rows[twin as usize]
                .iter()
                .filter(|&&next| self.room[next as usize] < 0);
            let weight: i32 = loaded.map(|&next| self.weights[next as usize]).sum();
            (Some(twin) != self.newest, weight)
        };
        let twinned = row
            .iter()
            .copied()
            .filter(|&next| self.copies[next as usize] > 0);
        let costliest = twinned
            .max_by_key(relief)
            .expect("only twins overload a node");
        self.work += (100 + (twins + 8) * row.len()) as u64;
        costliest
    }

    fn cheapest_other_than(&mut self, barred: u32, rng: &mut impl Rng) -> u32 {
        let kept = std::mem::replace(&mut self.wastes[barred as usize], i32::MAX);
        let least = self.wastes.iter().copied().fold(i32::MAX, i32::min);
        let start = rng.random_range(0..self.wastes.len());
        let find = |wastes: &[i32]| wastes.iter().position(|&waste| waste == least);
        let later = find(&self.wastes[start..]).map(|offset| start + offset);
        let cheapest = later
            .or_else(|| find(&self.wastes))
            .expect("the least waste is among them");
        self.wastes[barred as usize] = kept;
        self.work += self.wastes.len() as u64 / 2;
        cheapest as u32
    }

    fn add(&mut self, original: u32) {
        self.copies[original as usize] += 1;
        for &next in &self.rows[original as usize] {
            self.room[next as usize] -= 1;
            match self.room[next as usize] {
                0 => self.charge(next, self.weights[next as usize]),
                -1 => self.overloaded.push(next),
                _ => {}
            }
        }
    }

    fn remove(&mut self, original: u32) {
        self.copies[original as usize] -= 1;
        for &next in &self.rows[original as usize] {
            self.room[next as usize] += 1;
            if self.room[next as usize] == 1 {
                self.charge(next, -self.weights[next as usize]);
            }
        }
        self.work += self.overloaded.len() as u64;
        self.overloaded.retain(|&node| self.room[node as usize] < 0);
    }

    /// Adds to the waste of every neighbour of `node`.
    fn charge(&mut self, node: u32, amount: i32) {
        let row = &self.rows[node as usize];
        for &next in row {
            self.wastes[next as usize] += amount;
        }
        self.work += 20 + row.len() as u64;
    }
}
