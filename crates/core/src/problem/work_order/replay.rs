//! Follows a work order step by step, with none of the code that made it.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::step::{Action, Step};
use crate::Cable;
use crate::graph::partition::Partition;

/// Finding the nodes of an outage takes a pass over all cables, so only this many get theirs.
const MOST_NAMED: usize = 100;

/// A step that leaves the nodes that stay in more pieces than they were.
#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize)]
pub struct Outage {
    /// From 1.
    pub step: usize,
    /// The smaller of the two pieces. It is empty for all but the first hundred outages.
    pub nodes: Vec<u32>,
}

/// A cable, and the counts of steps after which it is there.
#[derive(Clone)]
struct Life {
    ends: [u32; 2],
    during: Range<usize>,
}

/// Fails if a step cannot be taken, or if the steps do not lead to the `goal`.
pub fn outages(
    start: &[Cable],
    steps: &[Step],
    goal: &[(u32, u32)],
    ports: &[u32],
    retired: usize,
) -> Result<Vec<Outage>, String> {
    let lives = lives(start, steps, ports)?;
    let last = lives
        .iter()
        .filter(|life| life.during.contains(&steps.len()));
    let mut last: Vec<(u32, u32)> = last.map(|life| life.ends.into()).collect();
    last.sort_unstable();
    if last != goal {
        return Err("the steps do not lead to the best graph".into());
    }
    // Retired nodes may have failed, or may carry traffic to the end. The order must be safe either way.
    let mut views = vec![lives];
    if retired > 0 {
        let stays = |life: &&Life| (life.ends[1] as usize) < ports.len();
        views.push(views[0].iter().filter(stays).cloned().collect());
    }
    let counts = Vec::from_iter(views.iter().map(|lives| {
        let mut counts = Vec::new();
        Pieces::new(ports.len(), retired).count_during(0..steps.len() + 1, lives, &mut counts);
        counts
    }));
    let mut outages = Vec::new();
    for step in 1..=steps.len() {
        if let Some(view) = (counts.iter()).position(|counts| counts[step] > counts[step - 1]) {
            let there = views[view]
                .iter()
                .filter(|life| life.during.contains(&step));
            let cut_off = || smaller_piece(there, &steps[step - 1].cable, ports.len(), retired);
            let nodes = (outages.len() < MOST_NAMED)
                .then(cut_off)
                .unwrap_or_default();
            outages.push(Outage { step, nodes });
        }
    }
    Ok(outages)
}

/// Checks that each cable to be removed is there, and that each to be added finds its ports free.
fn lives(start: &[Cable], steps: &[Step], ports: &[u32]) -> Result<Vec<Life>, String> {
    let mut lives: Vec<Life> = Vec::new();
    let mut there: HashMap<&Cable, Vec<usize>> = HashMap::new();
    let mut used = vec![0; ports.len()];
    let mut taken = HashSet::new();
    let given = start.iter().map(|cable| (0, Action::Add, cable));
    let rows = (1..)
        .zip(steps)
        .map(|(number, step)| (number, step.action, &step.cable));
    for (number, action, cable) in given.chain(rows) {
        let fault = |cause: &str| Err(format!("step {number} {cause}"));
        let alike = there.entry(cable).or_default();
        if action == Action::Add {
            alike.push(lives.len());
            lives.push(Life {
                ends: cable.ends,
                during: number..steps.len() + 1,
            });
        } else if let Some(index) = alike.pop() {
            lives[index].during.end = number;
        } else {
            return fault("removes a cable that is not there");
        }
        let ends = cable.ends.iter().map(|&end| end as usize).zip(&cable.ports);
        for (end, port) in ends.filter(|(end, _)| *end < ports.len()) {
            if action == Action::Remove {
                used[end] -= 1;
                taken.remove(&(end, port));
                continue;
            }
            used[end] += 1;
            let is_taken = port.is_some() && !taken.insert((end, port));
            if number > 0 && (is_taken || used[end] > ports[end]) {
                return fault("needs a port that is not free");
            }
        }
    }
    Ok(lives)
}

fn smaller_piece<'a>(
    there: impl Iterator<Item = &'a Life>,
    removed: &Cable,
    staying: usize,
    retired: usize,
) -> Vec<u32> {
    let mut parts = Partition::of(staying + retired, there.map(|life| life.ends.into()));
    let [left, right] = removed.ends.map(|end| {
        let part = parts.find(end);
        Vec::from_iter((0..staying as u32).filter(|&node| parts.find(node) == part))
    });
    std::cmp::min_by_key(right, left, Vec::len)
}

/// Connected pieces whose joins can be taken back. Only those that hold a node that stays are counted.
struct Pieces {
    parents: Vec<usize>,
    /// By piece: its nodes, and those of them that stay.
    sizes: Vec<[usize; 2]>,
    count: usize,
}

impl Pieces {
    fn new(staying: usize, retired: usize) -> Self {
        let nodes = 0..staying + retired;
        Self {
            parents: nodes.clone().collect(),
            sizes: nodes.map(|node| [1, usize::from(node < staying)]).collect(),
            count: staying,
        }
    }

    /// Appends the count after each of these numbers of steps. A cable that is there throughout is joined once for all
    /// of them, and the others are left to each half.
    fn count_during(&mut self, range: Range<usize>, lives: &[Life], counts: &mut Vec<usize>) {
        let (count, mut joins, mut others) = (self.count, Vec::new(), Vec::new());
        for life in lives {
            if life.during.start <= range.start && range.end <= life.during.end {
                joins.extend(self.join(life.ends));
            } else if life.during.start < range.end && range.start < life.during.end {
                others.push(life.clone());
            }
        }
        if others.is_empty() {
            counts.resize(range.end, self.count);
        } else {
            let middle = range.start.midpoint(range.end);
            self.count_during(range.start..middle, &others, counts);
            self.count_during(middle..range.end, &others, counts);
        }
        for [small, large] in joins.into_iter().rev() {
            self.parents[small] = small;
            self.sizes[large] =
                [0, 1].map(|kind| self.sizes[large][kind] - self.sizes[small][kind]);
        }
        self.count = count;
    }

    /// Returns the two pieces, unless they were one.
    fn join(&mut self, ends: [u32; 2]) -> Option<[usize; 2]> {
        let mut roots = ends.map(|end| {
            let mut node = end as usize;
            while self.parents[node] != node {
                node = self.parents[node];
            }
            node
        });
        roots.sort_by_key(|&root| self.sizes[root]);
        let [small, large] = roots;
        if small == large {
            return None;
        }
        self.count -= usize::from(self.sizes[small][1] > 0 && self.sizes[large][1] > 0);
        self.parents[small] = large;
        self.sizes[large] = [0, 1].map(|kind| self.sizes[large][kind] + self.sizes[small][kind]);
        Some(roots)
    }
}
