//! What the landscapes on tables share: the scan, its waste, and when T3 is worth keeping current.

use std::sync::Arc;

use fewhops_core::graph::swap::Swap;
use fewhops_core::moves::tables::{Scan, Scope, Tables, Width};
use fewhops_core::support::halt::{Halt, Halted};
use fewhops_core::support::kernel::Kernel;
use fewhops_core::{Graph, Problem};
use rand::RngExt;
use serde::{Deserialize, Serialize};

use crate::landscape::random::Generator;

/// Past this order the tables are too large for the caches. This and the wastes of work below were fitted to
/// timings at (2000, 28) and (10000, 60).
const CACHED_ORDER: usize = 3000;

/// Tables that count the work done on them.
pub struct Scanner<W: Width> {
    pub problem: Problem,
    pub tables: Tables<W>,
    scan: Scan<W>,
    work: u64,
}

/// How often recent scans led to a swap.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Pace {
    stores_three: bool,
    scans: u64,
    #[serde(alias = "switches")]
    swaps: u64,
}

impl<W: Width> Scanner<W> {
    pub fn new(problem: Problem, graph: Graph, halt: &Halt) -> Result<Self, Halted> {
        Ok(Self {
            problem,
            tables: Tables::new(graph, Kernel::best(), halt)?,
            scan: Scan::new(problem.order()),
            work: 0,
        })
    }

    pub fn copy_graph(&self) -> Arc<Graph> {
        Arc::new(self.tables.graph().clone())
    }

    pub fn copy_work(&self) -> u64 {
        2 * self.problem.edges() as u64
    }

    /// The work since the last call, plus `more`.
    pub fn take_work(&mut self, more: u64) -> u64 {
        std::mem::take(&mut self.work) + more
    }

    /// The heaviest of a run of edges at a random node.
    pub fn heavy_edge(&self, run: usize, rng: &mut Generator) -> (u32, u32) {
        let node = rng.random_range(0..self.problem.order() as u32);
        let edges = || self.tables.weighted_edges(node);
        let from_random = edges()
            .chain(edges())
            .skip(rng.random_range(0..edges().len()));
        (
            node,
            from_random
                .take(run)
                .max_by_key(|&(_, weight)| weight)
                .expect("every node has a link")
                .0,
        )
    }

    pub fn partners(&mut self, edge: (u32, u32), scope: Scope) -> &mut [(i32, Swap)] {
        self.work += self.row_work(self.tables.stores_three());
        let (found, followed) = self.scan.partners(&self.tables, edge, scope);
        self.work += followed as u64 * (10 + 2 * self.problem.degree() as u64);
        found
    }

    pub fn apply(&mut self, swap: Swap) {
        self.work += self.swap_work(self.tables.stores_three());
        let expected = cfg!(debug_assertions).then(|| {
            let beyond_two = self.tables.pairs_beyond_two() as i64;
            let delta = self.tables.delta_beyond_two(swap);
            (-self.tables.delta(swap), beyond_two + i64::from(delta))
        });
        self.tables.apply(swap);
        debug_assert_eq!(
            expected,
            Some((
                self.tables.delta(swap.inverse()),
                self.tables.pairs_beyond_two() as i64
            )),
            "old + delta = new"
        );
    }

    /// Brings the tables to the mode that `pace` holds. No result depends on the mode, only the speed.
    pub fn keep_pace(&mut self, pace: &Pace, halt: &Halt) -> Result<(), Halted> {
        if !pace.stores_three {
            self.tables.put_off_three();
        } else if !self.tables.stores_three() {
            self.tables.store_three(halt)?;
        }
        Ok(())
    }

    /// Books a scan, and now and then picks the mode that would have been cheaper.
    pub fn update_pace(&self, pace: &mut Pace, swapped: bool) {
        pace.scans += 1;
        pace.swaps += u64::from(swapped);
        // Building T3 costs as much as n/2 scans without it, so decide much more rarely than that.
        if pace.scans >= 4 * self.problem.order() as u64 {
            let waste = |stored: bool| {
                pace.scans * self.row_work(stored) + pace.swaps * self.swap_work(stored)
            };
            let changes = 6 * waste(!pace.stores_three) < 5 * waste(pace.stores_three);
            *pace = Pace {
                stores_three: pace.stores_three != changes,
                scans: 0,
                swaps: 0,
            };
        }
    }

    /// Whether the tables are too large for the caches.
    fn is_in_memory(&self) -> bool {
        self.problem.order() > CACHED_ORDER
    }

    fn row_work(&self, stored: bool) -> u64 {
        let (order, degree) = (self.problem.order() as u64, self.problem.degree() as u64);
        let summing = order * degree / if self.is_in_memory() { 6 } else { 10 };
        1500 + order + if stored { 0 } else { summing }
    }

    fn swap_work(&self, stored: bool) -> u64 {
        let walks = (self.problem.degree() as u64).pow(2);
        let per_walk = if self.is_in_memory() { 200 } else { 120 };
        400 + walks * if stored { per_walk } else { 16 }
    }
}

impl Pace {
    /// For whoever needs T3 at every step.
    pub const STORED: Self = Self {
        stores_three: true,
        scans: 0,
        swaps: 0,
    };
}
