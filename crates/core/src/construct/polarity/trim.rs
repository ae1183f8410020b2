//! Brings every degree down to the goal by dropping edges, at most one of each triangle.
//!
//! The ends of such an edge stay at distance 2. Any other edge leaves its ends at distance 4, and goes only
//! where nothing else helps.

use rand::seq::SliceRandom;
use rand::{Rng, RngExt};

use crate::graph::builder::Builder;
use crate::graph::neighbours::Neighbours;
use crate::support::halt::{Halt, Halted};

/// The triangles of the kept points, which never share an edge.
pub struct Triangles {
    corners: Vec<[u32; 3]>,
    at_node: Vec<Vec<u32>>,
}

impl Triangles {
    pub fn new(corners: Vec<[u32; 3]>, order: usize, rng: &mut impl Rng) -> Self {
        let mut at_node = vec![Vec::new(); order];
        for (index, three) in (0..).zip(&corners) {
            for &corner in three {
                at_node[corner as usize].push(index);
            }
        }
        at_node.iter_mut().for_each(|list| list.shuffle(rng));
        Self { corners, at_node }
    }

    /// Such an edge must stay: it may be what holds the ends of a dropped edge at distance 2.
    pub fn has_edge(&self, u: u32, v: u32) -> bool {
        let has_v = |&index: &u32| self.corners[index as usize].contains(&v);
        self.at_node[u as usize].iter().any(has_v)
    }
}

/// Returns the dropped edges that were in no triangle, the end that is left short first.
pub fn drop_surplus(
    builder: &mut Builder,
    triangles: &Triangles,
    rng: &mut impl Rng,
    halt: &Halt,
) -> Result<Vec<(u32, u32)>, Halted> {
    let mut matching = Matching::new(builder, triangles);
    // A free port is easier to repair than a link too many, so in the end a neighbour may be left short.
    for may_leave_short in [false, true] {
        while matching.augment_all(may_leave_short, halt)? {}
    }
    for (corners, apex) in triangles.corners.iter().zip(&matching.apex) {
        if let Some(apex) = *apex {
            let [u, v] = others(corners, apex);
            builder.unlink(u, v);
        }
    }
    let mut parted = Vec::new();
    for node in builder.nodes() {
        while builder.free_ports(node) < 0 {
            halt.check()?;
            // A neighbour that has links to spare itself would leave no free port by which to shorten the way.
            let suits =
                |next: u32| builder.free_ports(next) >= 0 && !triangles.has_edge(node, next);
            let row = builder.neighbours(node);
            let (before, after) = row.split_at(rng.random_range(0..row.len()));
            let mut from_random = after.iter().chain(before);
            let other = *from_random.find(|&&next| suits(next)).unwrap_or(&row[0]);
            builder.unlink(node, other);
            parted.push((other, node));
        }
    }
    Ok(parted)
}

fn others(&[x, y, z]: &[u32; 3], corner: u32) -> [u32; 2] {
    if corner == x {
        [y, z]
    } else if corner == y {
        [x, z]
    } else {
        [x, y]
    }
}

/// A node, and whether it has to shed a link or to get one back.
type Need = (u32, bool);

fn slot((node, sheds): Need) -> usize {
    2 * node as usize + usize::from(sheds)
}

/// Meets the need `from` by giving a triangle another apex.
#[derive(Clone, Copy)]
struct Change {
    from: Need,
    triangle: u32,
    apex: Option<u32>,
}

struct Matching<'a> {
    triangles: &'a Triangles,
    /// The corner opposite the dropped edge, or `None` while the triangle is whole.
    apex: Vec<Option<u32>>,
    /// Links above the degree.
    surplus: Vec<isize>,
    /// How each need was reached in this round; a root's change starts at itself.
    reached: Vec<Option<Change>>,
}

impl<'a> Matching<'a> {
    fn new(builder: &Builder, triangles: &'a Triangles) -> Self {
        let surplus = Vec::from_iter(builder.nodes().map(|node| -builder.free_ports(node)));
        Self {
            triangles,
            apex: vec![None; triangles.corners.len()],
            reached: vec![None; 2 * surplus.len()],
            surplus,
        }
    }

    /// One round over all nodes with a surplus. Returns whether any path was found.
    fn augment_all(&mut self, may_leave_short: bool, halt: &Halt) -> Result<bool, Halted> {
        self.reached.fill(None);
        let (mut found, mut queues) = (false, [Vec::new(), Vec::new()]);
        // Level by level, or the last nodes would find all their triangles taken and need long paths.
        for level in (1..=self.surplus.iter().copied().max().unwrap_or(0)).rev() {
            for node in 0..self.surplus.len() as u32 {
                halt.check()?;
                let root = (node, true);
                // What a failed search reached stays marked: no later search of this round gets out through it.
                if self.surplus[node as usize] >= level
                    && self.reached[slot(root)].is_none()
                    && self.augment(root, may_leave_short, &mut queues)
                {
                    for &need in queues.iter().flatten() {
                        self.reached[slot(need)] = None;
                    }
                    found = true;
                }
            }
        }
        Ok(found)
    }

    fn augment(&mut self, root: Need, may_leave_short: bool, queues: &mut [Vec<Need>; 2]) -> bool {
        self.reached[slot(root)] = Some(Change {
            from: root,
            triangle: 0,
            apex: None,
        });
        queues.iter_mut().for_each(Vec::clear);
        queues[1].push(root);
        let mut visited = [0, 0];
        // A node that must get a link back is halfway there, so those go first.
        while let Some(kind) = (0..2).find(|&kind| visited[kind] < queues[kind].len()) {
            let from = queues[kind][visited[kind]];
            visited[kind] += 1;
            for &triangle in &self.triangles.at_node[from.0 as usize] {
                for (apex, next) in self.options(from, triangle).into_iter().flatten() {
                    let change = Change {
                        from,
                        triangle,
                        apex,
                    };
                    // The path ends at a node that can spare the link that it lost, or lacked the one that it got.
                    let surplus = self.surplus[next.0 as usize] - isize::from(next.0 == root.0);
                    let ends = if next.1 {
                        surplus < 0
                    } else {
                        surplus > 0 || may_leave_short
                    };
                    if ends && self.follow(change, root) {
                        self.surplus[root.0 as usize] -= 1;
                        self.surplus[next.0 as usize] += if next.1 { 1 } else { -1 };
                        return true;
                    }
                    if self.reached[slot(next)].is_none() {
                        self.reached[slot(next)] = Some(change);
                        queues[usize::from(next.1)].push(next);
                    }
                }
            }
        }
        false
    }

    /// The new apexes that meet the need, each with the need that it passes on.
    fn options(&self, (node, sheds): Need, triangle: u32) -> [Option<(Option<u32>, Need)>; 2] {
        let [x, y] = others(&self.triangles.corners[triangle as usize], node);
        match self.apex[triangle as usize] {
            None if sheds => [Some((Some(y), (x, false))), Some((Some(x), (y, false)))],
            Some(apex) if sheds && apex == node => {
                [Some((Some(x), (x, true))), Some((Some(y), (y, true)))]
            }
            Some(apex) if !sheds && apex != node => [
                Some((None, (x + y - apex, true))),
                Some((Some(node), (apex, false))),
            ],
            _ => [None, None],
        }
    }

    /// Makes the changes from `root` to `last`, unless they use a triangle twice.
    fn follow(&mut self, last: Change, root: Need) -> bool {
        let back =
            |change: &Change| self.reached[slot(change.from)].filter(|_| change.from != root);
        let path: Vec<Change> = std::iter::successors(Some(last), back).collect();
        let is_repeat = |(index, change): (usize, &Change)| {
            (path[..index].iter()).any(|other| other.triangle == change.triangle)
        };
        if path.iter().enumerate().any(is_repeat) {
            return false;
        }
        path.iter()
            .for_each(|change| self.apex[change.triangle as usize] = change.apex);
        true
    }
}
