//! Proposes moves that the constraints allow.
//!
//! A move is a walk that removes and adds edges in turn. A closed one keeps every degree, and with two edges of each
//! kind it is a swap. An open one starts at a free port, and either finds another or leaves one elsewhere. A
//! shedding one starts by removing an edge, since a graph that uses all of its ports need not be the best.

use rand::seq::IndexedRandom;
use rand::{Rng, RngExt};

use super::graph::{Cabling, Edit, set_member};
use super::rewiring::{Edge, Rewiring, lists};
use crate::problem::constraints::Adjacency;

/// Open walks get this share of the draws per share of the nodes that have a free port, within these limits.
const OPEN_PER_FREE: f64 = 4.0;
const OPEN_SHARES: [f64; 2] = [0.02, 0.3];
/// The share of closed walks that have three edges of each kind, where changes are plenty and where they are scarce.
const LONG_SHARES: [f64; 2] = [0.15, 0.7];
/// The share of shedding walks where an edge may be worth less than its money or its change, and elsewhere that share
/// times the order. A large graph seldom gains by an edge fewer.
const SHEDDING_SHARE: f64 = 0.15;
const SHEDDING_PER_NODE: f64 = 0.5;
/// The length scale in longest edges, where lengths double the bound on the ASPL. Fitted on grids of 100 to 10,000 nodes.
const LENGTH_SCALE: f64 = 1.0;

/// Where this many draws find no move, few are allowed.
pub const DRAWS_PER_MOVE: usize = 16;

/// Its lists follow from the graph alone, in ascending order.
#[derive(Debug)]
pub struct Mover {
    /// The nodes with a free port.
    open: Vec<u32>,
    /// Where changes count, the nodes with an edge that the start graph lacks.
    changed: Vec<u32>,
    saves_changes: bool,
    /// Whether partners are often sought nearby.
    saves_money: bool,
    shedding_share: f64,
    /// A move that shortens the edges by this much in all is proposed 1/e times as often.
    length_scale: Option<f64>,
}

impl Mover {
    pub fn new(cabling: &Cabling) -> Self {
        Self::with_thrift(cabling, false)
    }

    /// A thrifty one favours the moves that lower the outlay, as if that were at its limit.
    pub fn with_thrift(cabling: &Cabling, is_thrifty: bool) -> Self {
        let rules = cabling.rules();
        let stretch = || rules.bounds().aspl / rules.problem().aspl_bound() - 1.0;
        let scale = |(_, limit)| LENGTH_SCALE * limit / stretch().max(1e-3).sqrt();
        let saves_money = rules.limits_cost() || (is_thrifty && rules.prices().is_some());
        let has_spares = !rules.terms().derived.loose_spares.is_empty();
        let shedding_share = if rules.limits_cost() || (has_spares && rules.max_changes().is_some())
        {
            SHEDDING_SHARE
        } else {
            f64::from(rules.restricts()) * SHEDDING_PER_NODE / cabling.nodes().len() as f64
        };
        let mut mover = Self {
            open: Vec::new(),
            changed: Vec::new(),
            saves_changes: is_thrifty && rules.start().is_some(),
            saves_money,
            shedding_share,
            length_scale: rules.terms().limit().filter(|_| !saves_money).map(scale),
        };
        cabling.nodes().for_each(|node| mover.note(cabling, node));
        mover
    }

    /// Follows an edit that is there to stay.
    pub fn follow(&mut self, cabling: &Cabling, edit: &Edit) {
        edit.ends().for_each(|node| self.note(cabling, node));
    }

    fn note(&mut self, cabling: &Cabling, node: u32) {
        let terms = cabling.rules().terms();
        let mut others = cabling.neighbours(node).iter();
        let is_changed = (self.saves_changes || terms.max_changes.is_some())
            && others.any(|&other| !terms.is_original(node, other));
        set_member(&mut self.open, node, cabling.has_free_port(node));
        set_member(&mut self.changed, node, is_changed);
    }

    /// Whether there are two free ports for an edge to take.
    pub(super) fn can_gain(&self, cabling: &Cabling) -> bool {
        let ports = self.open.iter().take(2);
        ports.map(|&node| cabling.free_ports(node)).sum::<isize>() >= 2
    }

    /// `None` if the walk got stuck.
    #[inline]
    pub fn draw(&self, cabling: &Cabling, rng: &mut impl Rng) -> Option<Rewiring> {
        if self.shedding_share > 0.0 && rng.random_bool(self.shedding_share) {
            let mut walk = self.walk(cabling, rng);
            walk.shed()?;
            return walk.finish();
        } else if !self.open.is_empty() {
            let [least, most] = OPEN_SHARES;
            let share = OPEN_PER_FREE * self.open.len() as f64 / cabling.nodes().len() as f64;
            if rng.random_bool(share.clamp(least, most)) {
                return self.draw_open(cabling, rng);
            }
        }
        let mut walk = self.walk(cabling, rng);
        walk.closed()?;
        walk.finish()
    }

    pub(super) fn draw_open(&self, cabling: &Cabling, rng: &mut impl Rng) -> Option<Rewiring> {
        let mut walk = self.walk(cabling, rng);
        walk.open()?;
        walk.finish()
    }

    #[inline]
    fn walk<'a, R>(&'a self, cabling: &'a Cabling, rng: &'a mut R) -> Walk<'a, R> {
        // To save changes, a move must mostly rearrange those that are made.
        let is_tight = self.saves_changes || !cabling.has_changes_left(3);
        Walk {
            mover: self,
            cabling,
            rng,
            rearranges: is_tight && !self.changed.is_empty(),
            rewiring: Rewiring::default(),
        }
    }
}

/// Makes up to `moves` random moves that leave the graph connected.
pub fn perturb(cabling: &mut Cabling, moves: usize, rng: &mut impl Rng) {
    let mut mover = Mover::new(cabling);
    for _ in 0..moves {
        let rewiring = (0..DRAWS_PER_MOVE).find_map(|_| mover.draw(cabling, rng));
        match rewiring.and_then(|rewiring| cabling.apply(&rewiring)) {
            Some(edit) if cabling.components().count() == 1 => mover.follow(cabling, &edit),
            Some(edit) => cabling.undo(&edit),
            None => {}
        }
    }
}

struct Walk<'a, R> {
    mover: &'a Mover,
    cabling: &'a Cabling,
    rng: &'a mut R,
    rearranges: bool,
    rewiring: Rewiring,
}

impl<R: Rng> Walk<'_, R> {
    #[inline]
    fn first_node(&mut self) -> Option<u32> {
        match self.rearranges {
            true => self.mover.changed.choose(self.rng).copied(),
            false => Some(self.rng.random_range(self.cabling.nodes())),
        }
    }

    #[inline]
    fn closed(&mut self) -> Option<()> {
        let first = self.first_node()?;
        // It takes three edges to undo a change in one place and make it in another.
        let is_long = self
            .rng
            .random_bool(LONG_SHARES[usize::from(self.rearranges)]);
        let mut here = self.cut(first, None)?;
        if is_long {
            let next = self.extend(here)?;
            here = self.cut(next, None)?;
        }
        let next = self.extend(here)?;
        here = self.cut(next, Some(first))?;
        self.rewiring.added.push((here, first));
        Some(())
    }

    fn open(&mut self) -> Option<()> {
        let first = *self.mover.open.choose(self.rng)?;
        let mut here = first;
        let cuts = self.rng.random_range(0..3);
        for _ in 0..cuts {
            let next = self.extend(here)?;
            if self.has_port_left(next) {
                return Some(());
            }
            here = self.cut(next, None)?;
        }
        if let Some(last) = self.open_partner(here, first) {
            self.rewiring.added.push((here, last));
            return Some(());
        }
        (cuts > 0 && self.cabling.rules().may_free_port(here)).then_some(())
    }

    /// One edge goes, or two make way for one, or one goes and an open walk spends what that has saved.
    fn shed(&mut self) -> Option<()> {
        let first = self.first_node()?;
        let mut last = self.cut(first, None)?;
        match self.rng.random_range(0..3) {
            0 => {}
            1 => last = self.extend(last).and_then(|next| self.cut(next, None))?,
            _ => self.open()?,
        }
        let rules = self.cabling.rules();
        (rules.may_free_port(first) && rules.may_free_port(last)).then_some(())
    }

    /// Removes an edge at `node` and returns its far end, which must be able to link to `closing`.
    #[inline]
    fn cut(&mut self, node: u32, closing: Option<u32>) -> Option<u32> {
        let row = self.cabling.neighbours(node);
        let spares_originals = self.rearranges && self.rng.random_ratio(7, 8);
        let candidates = rotated(row, self.rng);
        let mut allowed = candidates.filter(|&other| {
            self.cabling.may_remove(node, other)
                && !lists(&self.rewiring.removed, (node, other))
                && closing.is_none_or(|closing| self.may_add(other, closing))
        });
        let mut other = allowed.next()?;
        let is_added = |other: &u32| !self.cabling.rules().terms().is_original(node, *other);
        if spares_originals && !is_added(&other) {
            other = allowed.find(is_added).unwrap_or(other);
        }
        self.rewiring.removed.push((node, other));
        Some(other)
    }

    /// Adds an edge at `node` and returns its far end.
    #[inline]
    fn extend(&mut self, node: u32) -> Option<u32> {
        let other = match self.rearranges.then(|| self.rng.random_range(0..6)) {
            Some(0 | 1) => self.lost_neighbour(node).or_else(|| self.any_partner(node)),
            Some(2) => self.changed_partner(node),
            Some(3) => self.near_the_walk(),
            _ => self.any_partner(node),
        }?;
        self.may_add(node, other).then(|| {
            self.rewiring.added.push((node, other));
            other
        })
    }

    /// The earlier of two draws, since far partners come first and are the better ones.
    #[inline]
    fn any_partner(&mut self, node: u32) -> Option<u32> {
        if self.mover.saves_money && self.rng.random_ratio(3, 4) {
            return Some(self.cabling.rules().vicinity()?.draw(node, self.rng));
        }
        let Some(reach) = self.cabling.rules().reach() else {
            return Some(self.rng.random_range(self.cabling.nodes()));
        };
        let partners = reach.partners(node);
        let count = partners.len().max(1) as u32;
        let draws = [(); 2].map(|()| self.rng.random_range(0..count));
        partners.get(draws[0].min(draws[1]) as usize).copied()
    }

    fn lost_neighbour(&mut self, node: u32) -> Option<u32> {
        let original = self.cabling.rules().start()?.neighbours(node);
        rotated(original, self.rng).find(|&other| self.may_add(node, other))
    }

    fn changed_partner(&mut self, node: u32) -> Option<u32> {
        let changed = &self.mover.changed;
        match self.cabling.rules().reach() {
            Some(reach) => rotated(reach.partners(node), self.rng)
                .find(|other| changed.binary_search(other).is_ok()),
            None => changed.choose(self.rng).copied(),
        }
    }

    /// A neighbour of a node that the walk has cut at, so that a change can shift by a little.
    fn near_the_walk(&mut self) -> Option<u32> {
        let &(u, v) = self.rewiring.removed.choose(self.rng)?;
        let end = if self.rng.random() { u } else { v };
        self.cabling.neighbours(end).choose(self.rng).copied()
    }

    /// A node with a port left that `node` can link to. It may be `first` again, which splices that into an edge.
    fn open_partner(&mut self, node: u32, first: u32) -> Option<u32> {
        let reach = self.cabling.rules().reach();
        let pool = reach.map_or(&self.mover.open[..], |reach| reach.partners(node));
        let near = self.mover.saves_money.then(|| self.any_partner(node));
        (near.flatten().into_iter().chain([first]))
            .chain(rotated(pool, self.rng))
            .find(|&other| self.has_free_port_after(other) && self.may_add(node, other))
    }

    /// Whether the edge that the walk has just added at `node` fits.
    fn has_port_left(&self, node: u32) -> bool {
        self.free_ports_after(node) >= 0
    }

    fn has_free_port_after(&self, node: u32) -> bool {
        self.cabling.has_free_port(node) && self.free_ports_after(node) > 0
    }

    fn free_ports_after(&self, node: u32) -> isize {
        self.cabling.free_ports(node) - self.rewiring.gain_at(node)
    }

    #[inline]
    fn may_add(&self, u: u32, v: u32) -> bool {
        self.cabling.may_add(u, v) && !lists(&self.rewiring.added, (u, v))
    }

    /// Drops a move that cannot be afforded, and most of those that shorten the edges.
    #[inline]
    fn finish(self) -> Option<Rewiring> {
        let rules = self.cabling.rules();
        let Rewiring { removed, added } = &self.rewiring;
        if !self.cabling.affords(&self.rewiring) {
            return None;
        }
        if let Some(scale) = self.mover.length_scale {
            let length = |edges: &[Edge]| -> f64 {
                edges.iter().map(|&(u, v)| rules.terms().length(u, v)).sum()
            };
            let loss = length(removed) - length(added);
            if loss > 0.0 && self.rng.random::<f64>() > (-loss / scale).exp() {
                return None;
            }
        }
        Some(self.rewiring)
    }
}

/// All of `nodes`, from a random one on.
#[inline]
pub(super) fn rotated<'a, R: Rng>(
    nodes: &'a [u32],
    rng: &mut R,
) -> impl Iterator<Item = u32> + use<'a, R> {
    let first = rng.random_range(0..nodes.len().max(1) as u32);
    let (before, after) = nodes.split_at(first as usize);
    after.iter().chain(before).copied()
}
