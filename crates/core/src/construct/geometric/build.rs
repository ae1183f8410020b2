//! Follows a recipe: lays down the edges that give the diameter, and then fills the free ports.

use rand::Rng;
use rand::seq::SliceRandom;

use super::catalogue::Template;
use super::pairing::Pairing;
use super::recipe::{Fit, Recipe, Size};
use super::trading::Trading;
use super::trim::{take_loops, trim};
use super::twins;
use crate::construct::resize::shrink;
use crate::graph::builder::Builder;
use crate::graph::neighbours::Neighbours;
use crate::support::halt::{Halt, Halted};
use crate::{Graph, Problem};

impl Recipe {
    /// A graph for the problem, or `None` if the twins or the last ports did not fit.
    ///
    /// `effort` is about the nanoseconds past [`work`](Self::work) that may go into choosing twins and pairing ports.
    pub fn build(
        &self,
        problem: Problem,
        effort: u64,
        rng: &mut impl Rng,
        halt: &Halt,
    ) -> Result<Option<Graph>, Halted> {
        let mut site = Site {
            problem,
            diameter: self.diameter(),
            builder: Builder::empty(problem),
            pairing: Pairing::blind(problem),
            effort,
            rng,
            halt,
        };
        if let Fit::Annex(_) = self.fit {
            site.plan_pairing(self.loose_edges(problem));
        }
        if !site.lay(self, 0, Size::of(problem))? {
            return Ok(None);
        }
        if !matches!(self.fit, Fit::Annex(_)) {
            site.plan_pairing(self.loose_edges(problem));
        }
        // A resized template has no diameter to lose, so its last ports may take any edge.
        if !site.fill()? && !self.is_resized() {
            return Ok(None);
        }
        site.builder.complete(rng, halt).map(Some)
    }
}

/// A graph under construction, and all that the steps of a build share.
struct Site<'a, R> {
    problem: Problem,
    diameter: u32,
    builder: Builder,
    pairing: Pairing,
    /// The nanoseconds of effort that are left.
    effort: u64,
    rng: &'a mut R,
    halt: &'a Halt,
}

impl<R: Rng> Site<'_, R> {
    fn plan_pairing(&mut self, edges: u64) {
        // At diameter 2 every way to fill the ports is optimal.
        if self.diameter == 2 {
            self.effort = 0;
        }
        self.pairing = Pairing::within(&mut self.effort, self.problem, edges);
    }

    /// Brings the `size.order` nodes from `first` on within the diameter of each other. Returns whether it could.
    fn lay(&mut self, recipe: &Recipe, first: u32, size: Size) -> Result<bool, Halted> {
        let template = recipe.template;
        let mut base = template.graph(self.halt)?;
        let looped = take_loops(&mut base, self.halt)?;
        if recipe.is_resized() {
            base = shrink(&base, size.order, self.rng, self.halt)?;
            trim(&mut base, recipe.kept_degree(), self.halt)?;
        }
        for node in base.nodes() {
            self.halt.check()?;
            for &next in base.neighbours(node).iter().filter(|&&next| next > node) {
                self.builder.link(first + node, first + next);
            }
        }
        let further = first + base.order() as u32;
        match &recipe.fit {
            Fit::Twins => {
                let Some(originals) = self.choose_twins(template, &base, looped, size)? else {
                    return Ok(false);
                };
                self.add_twins(&base, first, &originals)?;
            }
            Fit::Annex(annex) => {
                let annex_size = size
                    .of_annex(template)
                    .expect("the recipe is for this size");
                if !self.lay(annex, further, annex_size)? {
                    return Ok(false);
                }
                self.attach_annex(&base, first, size, size.degree - annex_size.degree)?;
            }
            Fit::Resized { .. } => self.builder.insert_nodes(further, self.rng, self.halt)?,
        }
        Ok(true)
    }

    fn choose_twins(
        &mut self,
        template: Template,
        base: &Builder,
        looped: Vec<u32>,
        size: Size,
    ) -> Result<Option<Vec<u32>>, Halted> {
        let count = size.order - base.order();
        let round = if size.fits_spread(template) {
            let mut nodes = template.spread_nodes(looped);
            nodes.shuffle(self.rng);
            Some(nodes)
        } else {
            let room = |node| (size.degree - base.neighbours(node).len()) as i32;
            let rounds = size.degree - template.degree();
            let (room, count) = match template.is_twinned_in_rounds() {
                true => (vec![1; base.order()], count.div_ceil(rounds)),
                false => (base.nodes().map(room).collect(), count),
            };
            twins::choose(base, room, count, &mut self.effort, self.rng, self.halt)?
        };
        Ok(round.map(|nodes| nodes.into_iter().cycle().take(count).collect()))
    }

    fn add_twins(&mut self, base: &Builder, first: u32, originals: &[u32]) -> Result<(), Halted> {
        let mut twins_of = vec![Vec::new(); base.order()];
        for (twin, &original) in (first + base.order() as u32..).zip(originals) {
            self.halt.check()?;
            for &next in base.neighbours(original) {
                self.builder.link(twin, first + next);
                // Through their originals, twins of adjacent nodes are at distance 3.
                if self.diameter == 2 {
                    for &other in &twins_of[next as usize] {
                        self.builder.link(twin, other);
                    }
                }
            }
            twins_of[original as usize].push(twin);
        }
        Ok(())
    }

    /// Gives each node after the star product a neighbour in each of its layers.
    fn attach_annex(
        &mut self,
        base: &Builder,
        first: u32,
        size: Size,
        layers: usize,
    ) -> Result<(), Halted> {
        let mut pools = vec![Vec::new(); layers];
        for node in base.nodes() {
            self.halt.check()?;
            let free_ports = size.degree - base.neighbours(node).len();
            pools[node as usize % layers].extend(std::iter::repeat_n(first + node, free_ports));
        }
        for node in first + base.order() as u32..first + size.order as u32 {
            self.halt.check()?;
            self.pairing
                .link_to_each(&mut self.builder, node, &mut pools, self.rng);
        }
        Ok(())
    }

    /// Fills the free ports without touching the edges that are there. Returns whether it could.
    fn fill(&mut self) -> Result<bool, Halted> {
        let links = |node| self.builder.neighbours(node).len();
        let fixed = self.builder.nodes().map(links).collect();
        let left = self.pairing.fill(&mut self.builder, self.rng, self.halt)?;
        let mut trading = Trading::new(self.problem, &mut self.builder, fixed, self.rng);
        if !trading.close(left, self.rng, self.halt)? {
            return Ok(false);
        }
        let left = trading.improve(self.effort, self.rng, self.halt)?;
        trading.close(left, self.rng, self.halt)
    }
}
