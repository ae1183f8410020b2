//! The true diameter and distance sum from the tables, for graphs of diameter at most 4.
//!
//! The O(1) delta ranks the swaps, the O(d) count of pairs within distance 2 sifts the best few, and only a
//! swap that passes both is applied, which counts the pairs beyond distance 3.

use fewhops_core::graph::swap::Swap;
use fewhops_core::moves::tables::{Scope, Width};
use fewhops_core::score::hops::Hops;
use fewhops_core::support::halt::{Halt, Halted};
use rand::RngExt;

use super::enumeration::{Enumeration, slack};
use super::rules::Rules;
use crate::Proposal;
use crate::family::scanner::{Pace, Scanner};
use crate::landscape::random::Generator;
use crate::landscape::schedule::Cooling;
use crate::landscape::state::State;
use crate::landscape::{Landscape, Step};
use crate::objective::energy::Energy;

/// The swaps of one scan whose exact change is counted.
const SHORTLIST: usize = 6;
/// The shortcuts that are drawn for one far pair.
const SHORTCUTS: usize = 64;

pub struct ExactTables<W: Width> {
    scanner: Scanner<W>,
    objective: Energy,
    rules: Rules,
    work: u64,
}

impl<W: Width> ExactTables<W> {
    pub fn new(mut scanner: Scanner<W>, rules: Rules, halt: &Halt) -> Result<Self, Halted> {
        scanner.keep_pace(&Pace::STORED, halt)?;
        Ok(Self {
            objective: rules.energy(scanner.problem),
            scanner,
            rules,
            work: 0,
        })
    }

    fn beyond(&self) -> [u64; 2] {
        [
            self.scanner.tables.pairs_beyond_two(),
            self.scanner.tables.pairs_beyond_three(),
        ]
    }

    fn layers(&self, [two, three]: [u64; 2]) -> [u64; 4] {
        let edges = self.scanner.problem.edges() as u64;
        [
            edges,
            self.objective.pairs - edges - two,
            two - three.min(two),
            three.min(two),
        ]
    }

    /// The distance to which the last layer could be brought, if it is thin.
    fn repairable_to(&self) -> Option<u32> {
        let [two, three] = self.beyond();
        let (hops, far) = if three > 0 { (3, three) } else { (2, two) };
        (hops >= self.objective.lowest_diameter
            && (1..=self.scanner.problem.order() as u64).contains(&far))
        .then_some(hops)
    }

    fn shortcuts(&mut self, hops: u32, rng: &mut Generator) -> Vec<Swap> {
        let (tables, order) = (&self.scanner.tables, self.scanner.problem.order() as u32);
        // Move on now and then, lest one stubborn pair hold up the others.
        self.rules.far_row = (self.rules.far_row + u32::from(rng.random_ratio(1, 8))) % order;
        for _ in 0..64 {
            self.work += u64::from(order) / 4;
            if let Some(other) = tables.far_from(self.rules.far_row, hops) {
                let draw =
                    |_| Swap::shortcut(tables.graph(), (self.rules.far_row, other), hops, rng);
                return (0..SHORTCUTS)
                    .map(draw)
                    .filter(|&swap| swap.is_allowed(tables) && tables.keeps_ends_close(swap))
                    .collect();
            }
            self.rules.far_row = (self.rules.far_row + 1) % order;
        }
        Vec::new()
    }

    fn shortlist(&mut self, rng: &mut Generator) -> Vec<Swap> {
        let problem = self.scanner.problem;
        let edge = self
            .scanner
            .heavy_edge(rng.random_range(1..=problem.degree().div_ceil(2)), rng);
        // g overstates the waste of a pair that is covered many times, so look well past Δ = 0.
        let scope = Scope {
            limit: 2 * problem.degree() as i32,
            window: 8,
            breadth: Some(problem.order().isqrt()),
        };
        let found = self.scanner.partners(edge, scope);
        // Ties are many, and must not always go to the same nodes.
        let salt = rng.random::<u32>() | 1;
        // No two keys are equal, so the result does not hang on how a sort breaks ties.
        let key = |&(delta, Swap { c, e, .. }): &(i32, Swap)| {
            (delta, (c ^ e << 16).wrapping_mul(salt), c, e)
        };
        let kept = found.len().min(SHORTLIST);
        if kept < found.len() {
            found.select_nth_unstable_by_key(kept, key);
        }
        found[..kept].sort_unstable_by_key(key);
        found
            .iter()
            .take(SHORTLIST)
            .map(|&(_, swap)| swap)
            .collect()
    }

    /// Applies the candidate that covers the most pairs within distance 2, unless the energy then tops `ceiling`.
    ///
    /// It is not even tried if the energy would be too high with `hoped_far` pairs beyond distance 3.
    fn try_best(&mut self, candidates: &[Swap], hoped_far: u64, ceiling: f64) {
        let tables = &self.scanner.tables;
        let valid = candidates.iter().filter(|&&swap| swap.is_allowed(tables));
        self.work += 12 * (candidates.len() * self.scanner.problem.degree()) as u64;
        let Some((delta, swap)) = valid
            .map(|&swap| (tables.delta_beyond_two(swap), swap))
            .min_by_key(|&(delta, _)| delta)
        else {
            return;
        };
        let hoped = [
            tables
                .pairs_beyond_two()
                .saturating_add_signed(delta.into()),
            hoped_far,
        ];
        if self.objective.of(&self.layers(hoped)) <= ceiling {
            self.scanner.apply(swap);
            if self.energy() > ceiling {
                self.scanner.apply(swap.inverse());
            }
        }
    }
}

impl<W: Width> Landscape for ExactTables<W> {
    fn step(&mut self, temperature: f64, rng: &mut Generator, _: &Halt) -> Result<Step, Halted> {
        let (before, far) = (self.energy(), self.beyond()[1]);
        let ceiling = before + slack(self.rules.enumeration, temperature, rng);
        let guided = self.rules.proposal == Proposal::Scan;
        let (candidates, hoped_far) = match (rng.random_range(0..4), &mut self.rules.enumeration) {
            (0, Some(enumeration)) => (vec![enumeration.next(self.scanner.tables.graph())], 0),
            _ if !guided => (vec![Swap::random(self.scanner.tables.graph(), rng)], 0),
            (turn, _) => match self.repairable_to().filter(|_| turn < 2) {
                Some(hops) => (self.shortcuts(hops, rng), 0),
                None => (
                    self.shortlist(rng),
                    far - far.min(2 * far.isqrt()).min(far / 8),
                ),
            },
        };
        self.try_best(&candidates, hoped_far, ceiling);
        let moved = self.energy() != before;
        self.rules
            .enumeration
            .iter_mut()
            .filter(|_| moved)
            .for_each(Enumeration::restart);
        Ok(Step {
            moved,
            work: self.scanner.take_work(200 + std::mem::take(&mut self.work)),
        })
    }

    fn energy(&self) -> f64 {
        self.objective.of(&self.layers(self.beyond()))
    }

    fn prediction(&self) -> Hops {
        Hops::of(&self.layers(self.beyond()), self.objective.pairs)
    }

    fn cooling(&self) -> Cooling {
        match (self.rules.enumeration, self.rules.proposal) {
            (Some(_), _) => Cooling::FROZEN,
            (None, Proposal::Scan) => Cooling::Acceptance {
                hot: 0.2,
                cold: 0.01,
                guess: 0.5,
            },
            (None, Proposal::Uniform) => Cooling::Acceptance {
                hot: 0.02,
                cold: 0.0002,
                guess: 1.0,
            },
        }
    }

    fn state(&self) -> State {
        self.rules.afresh().at(self.scanner.copy_graph())
    }

    fn suspend(&self) -> State {
        self.rules.at(self.scanner.copy_graph())
    }

    fn copy_work(&self) -> u64 {
        self.scanner.copy_work()
    }

    fn is_settled(&self) -> bool {
        self.rules
            .enumeration
            .is_some_and(|enumeration| enumeration.is_done(self.scanner.tables.graph()))
    }
}
