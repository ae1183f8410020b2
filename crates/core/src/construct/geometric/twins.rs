//! Chooses the nodes that get a twin, so that no node gains more neighbours than it has free ports.

use rand::{Rng, RngExt};

use crate::graph::builder::Builder;
use crate::graph::neighbours::Neighbours;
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
    template: &Builder,
    mut room: Vec<i32>,
    count: usize,
    effort: &mut u64,
    rng: &mut impl Rng,
    halt: &Halt,
) -> Result<Option<Vec<u32>>, Halted> {
    let mut copies = vec![0u32; template.order()];
    for _ in 0..count {
        halt.check()?;
        // A port is worth four times as much for each one fewer that its node has left.
        let worth = |&next: &u32| 1u64 << (40 - 2 * room[next as usize].clamp(0, 20));
        let cost = |&node: &u32| template.neighbours(node).iter().map(worth).sum::<u64>();
        let draws = (0..DRAWS).map(|_| rng.random_range(template.nodes()));
        let node = draws.min_by_key(cost).expect("there are draws");
        copies[node as usize] += 1;
        for &next in template.neighbours(node) {
            room[next as usize] -= 1;
        }
    }
    if room.iter().any(|&left| left < 0) {
        let mut packing = Packing::new(template, room, copies, halt)?;
        let limit = effort.saturating_add(FREE_WORK).min(MAX_WORK);
        while !packing.overloaded.is_empty() && packing.work < limit {
            halt.check()?;
            packing.step(rng);
        }
        *effort = effort.saturating_sub(packing.work);
        if !packing.overloaded.is_empty() {
            return Ok(None);
        }
        copies = packing.copies;
    }
    let originals = (0..)
        .zip(copies)
        .flat_map(|(node, copies)| std::iter::repeat_n(node, copies as usize));
    Ok(Some(originals.collect()))
}

/// Moves twins away from overloaded nodes. A node that stays overloaded gains weight, which ends any stalemate.
struct Packing<'a> {
    template: &'a Builder,
    /// The free ports that are left; negative if overloaded.
    room: Vec<i32>,
    copies: Vec<u32>,
    weights: Vec<i32>,
    /// For each node, the weight of its neighbours without room: what a twin of it would cost.
    costs: Vec<i32>,
    overloaded: Vec<u32>,
    /// The node that got a twin last, and keeps it for this step.
    newest: Option<u32>,
    work: u64,
}

impl<'a> Packing<'a> {
    fn new(
        template: &'a Builder,
        room: Vec<i32>,
        copies: Vec<u32>,
        halt: &Halt,
    ) -> Result<Self, Halted> {
        let mut packing = Self {
            template,
            overloaded: Vec::from_iter(template.nodes().filter(|&node| room[node as usize] < 0)),
            room,
            copies,
            weights: vec![1; template.order()],
            costs: vec![0; template.order()],
            newest: None,
            work: 0,
        };
        for node in template.nodes() {
            halt.check()?;
            if packing.room[node as usize] <= 0 {
                packing.charge(node, 1);
            }
        }
        Ok(packing)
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
        let row = self.template.neighbours(node);
        let mut twins = 0;
        let relief = |&twin: &u32| {
            twins += 1;
            let neighbours = self.template.neighbours(twin).iter();
            let loaded = neighbours.filter(|&&next| self.room[next as usize] < 0);
            let weight: i32 = loaded.map(|&next| self.weights[next as usize]).sum();
            (Some(twin) != self.newest, weight)
        };
        let twinned = row.iter().filter(|&&next| self.copies[next as usize] > 0);
        let costliest = twinned.copied().max_by_key(relief);
        self.work += (100 + (twins + 8) * row.len()) as u64;
        costliest.expect("only twins overload a node")
    }

    fn cheapest_other_than(&mut self, barred: u32, rng: &mut impl Rng) -> u32 {
        let kept = std::mem::replace(&mut self.costs[barred as usize], i32::MAX);
        let least = self.costs.iter().copied().fold(i32::MAX, i32::min);
        let start = rng.random_range(0..self.costs.len());
        let find = |costs: &[i32]| costs.iter().position(|&cost| cost == least);
        let later = find(&self.costs[start..]).map(|offset| start + offset);
        let cheapest = later.or_else(|| find(&self.costs));
        self.costs[barred as usize] = kept;
        self.work += self.costs.len() as u64 / 2;
        cheapest.expect("the least cost is among them") as u32
    }

    fn add(&mut self, original: u32) {
        self.copies[original as usize] += 1;
        for &next in self.template.neighbours(original) {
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
        for &next in self.template.neighbours(original) {
            self.room[next as usize] += 1;
            if self.room[next as usize] == 1 {
                self.charge(next, -self.weights[next as usize]);
            }
        }
        self.work += self.overloaded.len() as u64;
        self.overloaded.retain(|&node| self.room[node as usize] < 0);
    }

    /// Adds to the cost of every neighbour of `node`.
    fn charge(&mut self, node: u32, amount: i32) {
        let row = self.template.neighbours(node);
        for &next in row {
            self.costs[next as usize] += amount;
        }
        self.work += 20 + row.len() as u64;
    }
}
