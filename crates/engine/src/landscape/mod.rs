//! The things that are annealed, behind one trait.
//!
//! A landscape is rebuilt from its [`Rules`] and its [`Spot`] alone, and must then go on exactly as it would have.
//! Whatever else steers it belongs in its rules.

mod cycles;
mod descent;
mod exact_bfs;
mod exact_tables;
mod lift;
mod subset;
mod sweep;
#[cfg(test)]
mod tests;
mod workbench;

use std::sync::Arc;

use fewhops_core::halt::{Halt, Halted};
use fewhops_core::kernel::Kernel;
use fewhops_core::lift::{Group, VoltageGraph};
use fewhops_core::polarity::{Plane, Shape, starting_points};
use fewhops_core::tables::{Narrow, Tables, Wide, Width};
use fewhops_core::wiring::Wiring;
use fewhops_core::{Graph, Problem};
use rand::RngExt;
use serde::{Deserialize, Serialize};
pub use subset::step_work as subset_step_work;
pub use sweep::Sweep;

use crate::Proposal;
use crate::quality::Quality;
use crate::schedule::Climate;

pub type Generator = rand_pcg::Pcg64;

pub trait Landscape: Send {
    /// Tries one move. If it is halted, nothing has changed.
    fn step(&mut self, temperature: f64, rng: &mut Generator, halt: &Halt) -> Result<Step, Halted>;
    /// What the temperature is measured against.
    fn energy(&self) -> f64;
    /// How good the landscape takes its graph to be.
    fn claim(&self) -> Quality;
    fn climate(&self) -> Climate;
    fn spot(&self) -> Spot;
    fn rules(&self) -> Rules;
    /// Whether further steps are pointless.
    fn is_settled(&self) -> bool {
        false
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Step {
    /// Whether the energy changed.
    pub moved: bool,
    /// About the nanoseconds that the step took, by a formula, so that it is the same on every run.
    pub work: u64,
}

/// A position in a landscape.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Spot {
    Graph(Arc<Graph>),
    Subset { q: u32, points: Vec<u32> },
    Lift(VoltageGraph),
}

impl Spot {
    /// About the nanoseconds that a copy takes.
    pub fn copy_work(&self) -> u64 {
        match self {
            Self::Graph(graph) => 2 * graph.edge_count() as u64,
            Self::Subset { points, .. } => points.len() as u64 / 4,
            Self::Lift(_) => 0,
        }
    }
}

/// Which landscape, with what it remembers beside its spot.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Rules {
    Cycles(Proposal, workbench::Pace),
    Descent(descent::Agenda),
    /// With a sweep, the exact landscapes descend.
    ExactTables {
        proposal: Proposal,
        far_row: u32,
        sweep: Option<Sweep>,
    },
    ExactBfs {
        sweep: Option<Sweep>,
    },
    Subset {
        frozen: bool,
    },
    Lift {
        pull: f64,
    },
}

impl Rules {
    pub fn cycles(proposal: Proposal) -> Self {
        Self::Cycles(proposal, workbench::Pace::default())
    }

    pub fn descent() -> Self {
        Self::Descent(descent::Agenda::default())
    }
}

/// A spot, or how to draw one.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Origin {
    At(Spot),
    RandomGraph,
    Plane {
        q: u32,
        shape: Shape,
    },
    /// A lift of this order, which may differ from the problem's.
    Group {
        order: usize,
        group: Group,
    },
}

/// All that it takes to build a landscape.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    pub rules: Rules,
    pub origin: Origin,
}

impl Entry {
    pub fn of(landscape: &dyn Landscape) -> Self {
        Self {
            rules: landscape.rules(),
            origin: Origin::At(landscape.spot()),
        }
    }

    /// Draws from `rng` only if the origin is not yet a spot.
    pub fn build(
        &self,
        problem: Problem,
        rng: &mut Generator,
        halt: &Halt,
    ) -> Result<Box<dyn Landscape>, Halted> {
        let spot = match &self.origin {
            Origin::At(spot) => spot.clone(),
            Origin::RandomGraph => {
                Spot::Graph(Arc::new(Wiring::empty(problem).complete(rng, halt)?))
            }
            &Origin::Plane { q, shape } => Spot::Subset {
                q,
                points: starting_points(&Plane::over(q), problem.order(), shape, rng),
            },
            &Origin::Group { order, group } => Spot::Lift(VoltageGraph::random(
                lift::at_order(problem, order),
                group,
                rng,
            )),
        };
        Ok(match (self.rules.clone(), spot) {
            (Rules::Subset { frozen }, Spot::Subset { q, points }) => {
                Box::new(subset::Points::new(problem, q, points, frozen, halt)?)
            }
            (Rules::Lift { pull }, Spot::Lift(voltages)) => {
                Box::new(lift::Lift::new(problem, voltages, pull, halt)?)
            }
            (Rules::ExactBfs { sweep }, Spot::Graph(graph)) => Box::new(exact_bfs::ExactBfs::new(
                problem,
                Arc::unwrap_or_clone(graph),
                sweep,
                halt,
            )?),
            (rules, Spot::Graph(graph)) if problem.degree() <= Narrow::MAX_DEGREE => {
                on_tables::<Narrow>(problem, rules, graph, halt)?
            }
            (rules, Spot::Graph(graph)) => on_tables::<Wide>(problem, rules, graph, halt)?,
            (rules, _) => unreachable!("{rules:?} does not apply to this spot"),
        })
    }
}

fn on_tables<W: Width>(
    problem: Problem,
    rules: Rules,
    graph: Arc<Graph>,
    halt: &Halt,
) -> Result<Box<dyn Landscape>, Halted> {
    let tables = Tables::<W>::new(Arc::unwrap_or_clone(graph), Kernel::best(), halt)?;
    let bench = workbench::Workbench::new(problem, tables);
    Ok(match rules {
        Rules::Cycles(proposal, pace) => Box::new(cycles::Cycles::new(bench, proposal, pace)),
        Rules::Descent(agenda) => Box::new(descent::Descent::new(bench, agenda)),
        Rules::ExactTables {
            proposal,
            far_row,
            sweep,
        } => Box::new(exact_tables::ExactTables::new(
            bench, proposal, far_row, sweep, halt,
        )?),
        _ => unreachable!("{rules:?} does not apply to a graph"),
    })
}

/// The Metropolis rule, drawn before the move: how far the energy may rise.
fn slack(temperature: f64, rng: &mut Generator) -> f64 {
    -temperature * (1.0 - rng.random::<f64>()).ln()
}
