//! The paper's modified first improvement on g = 3△ + 2□.
//!
//! Edges are taken heaviest first, and sorted anew after every 50 replacements. One scan stands for the paper's
//! loop over the lighter edges. An edge that had no improving partner is passed over until the pass ends, and
//! the descent ends with a pass that replaced nothing, so its result is a true local optimum.

use std::cmp::Reverse;

use fewhops_core::graph::swap::Swap;
use fewhops_core::moves::tables::{Scope, Width};
use fewhops_core::problem::constraints::Adjacency;
use fewhops_core::score::hops::Hops;
use fewhops_core::support::halt::{Halt, Halted};

use super::rules::{Agenda, Rules};
use crate::family::scanner::Scanner;
use crate::landscape::random::Generator;
use crate::landscape::schedule::Cooling;
use crate::landscape::state::State;
use crate::landscape::{Landscape, Step};

const REPLACEMENTS_PER_SORT: u32 = 50;
/// Only the head of the sorted list is ever read, so only this much is sorted at once.
const QUEUE: usize = 2048;

pub struct Descent<W: Width> {
    scanner: Scanner<W>,
    agenda: Agenda,
}

impl<W: Width> Descent<W> {
    pub fn new(scanner: Scanner<W>, mut agenda: Agenda) -> Self {
        agenda.tried.resize(
            (scanner.problem.order() * scanner.problem.degree()).div_ceil(64),
            0,
        );
        Self { scanner, agenda }
    }

    fn sort(&mut self) {
        let (problem, agenda) = (self.scanner.problem, &mut self.agenda);
        let (mut edges, mut lightest) = (Vec::new(), 0);
        for a in 0..problem.order() as u32 {
            for ((b, weight), place) in self
                .scanner
                .tables
                .weighted_edges(a)
                .zip(a * problem.degree() as u32..)
            {
                // A pair of edges on no short cycle cannot improve, and any other pair is found from its heavier edge.
                if weight > lightest
                    && a < b
                    && agenda.tried[place as usize / 64] >> (place % 64) & 1 == 0
                {
                    edges.push((Reverse(weight), a, b, place));
                }
            }
            if edges.len() > 2 * QUEUE {
                lightest = edges.select_nth_unstable(QUEUE).1.0.0;
                edges.truncate(QUEUE);
            }
        }
        edges.sort_unstable();
        agenda.queue = edges
            .into_iter()
            .take(QUEUE)
            .rev()
            .map(|(_, a, b, place)| (a, b, place))
            .collect();
        agenda.replaced_since_sort = 0;
    }

    /// Tries a narrow scan first, since early on nearly every partner qualifies.
    fn improvement(&mut self, edge: (u32, u32)) -> Option<Swap> {
        let narrow = self.scanner.problem.order().isqrt();
        [Some(narrow), None].into_iter().find_map(|breadth| {
            let found = self.scanner.partners(
                edge,
                Scope {
                    limit: -1,
                    window: 0,
                    breadth,
                },
            );
            found.first().map(|&(_, swap)| swap)
        })
    }
}

impl<W: Width> Landscape for Descent<W> {
    fn step(&mut self, _: f64, _: &mut Generator, halt: &Halt) -> Result<Step, Halted> {
        self.scanner.keep_pace(&self.agenda.pace, halt)?;
        let mut work = 50;
        if self.agenda.queue.is_empty() || self.agenda.replaced_since_sort == REPLACEMENTS_PER_SORT
        {
            self.sort();
            work += 3 * self.scanner.problem.edges() as u64 + 50 * self.agenda.queue.len() as u64;
        }
        let mut swap = None;
        match self.agenda.queue.pop() {
            Some((a, b, place)) if self.scanner.tables.is_edge(a, b) => {
                swap = self.improvement((a, b));
                self.agenda.tried[place as usize / 64] |= u64::from(swap.is_none()) << (place % 64);
                self.scanner
                    .update_pace(&mut self.agenda.pace, swap.is_some());
            }
            Some(_) => {}
            None => {
                self.agenda.is_done = !std::mem::take(&mut self.agenda.replaced_in_pass);
                self.agenda.tried.fill(0);
            }
        }
        if let Some(swap) = swap {
            self.scanner.apply(swap);
            self.agenda.replaced_since_sort += 1;
            self.agenda.replaced_in_pass = true;
        }
        Ok(Step {
            moved: swap.is_some(),
            work: self.scanner.take_work(work),
        })
    }

    fn energy(&self) -> f64 {
        self.scanner.tables.cycles() as f64
    }

    /// The paper's upper bound. It falls with g, so a chain's best state is always its last.
    fn prediction(&self) -> Hops {
        let problem = self.scanner.problem;
        let reached = (problem.edges() * (problem.degree() + 1)) as f64 - self.energy();
        Hops {
            diameter: 3,
            aspl: 3.0 - reached / problem.pairs() as f64,
        }
    }

    fn cooling(&self) -> Cooling {
        Cooling::FROZEN
    }

    fn state(&self) -> State {
        Rules::descent().at(self.scanner.copy_graph())
    }

    fn suspend(&self) -> State {
        Rules::Descent(self.agenda.clone()).at(self.scanner.copy_graph())
    }

    fn copy_work(&self) -> u64 {
        self.scanner.copy_work()
    }

    fn is_settled(&self) -> bool {
        self.agenda.is_done
    }
}
