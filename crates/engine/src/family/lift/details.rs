//! The details of a state of the lift families.

use fewhops_core::Problem;
use fewhops_core::construct::lift::{Group, VoltageGraph};
use serde::{Deserialize, Serialize};

use crate::landscape::random::Generator;
use crate::landscape::state::State;

pub const NAME: &str = "lifts";
pub const NEARBY_NAME: &str = "lifts of nearby orders";

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Lift {
    /// Any lift of this order, which may differ from the problem's.
    Open {
        order: usize,
        group: Group,
    },
    Drawn(VoltageGraph),
}

impl Lift {
    pub fn order(&self) -> usize {
        match self {
            Self::Open { order, .. } => *order,
            Self::Drawn(voltages) => voltages.order(),
        }
    }

    pub fn group(&self) -> Group {
        match self {
            Self::Open { group, .. } => *group,
            Self::Drawn(voltages) => voltages.group(),
        }
    }

    pub fn orbits(&self) -> usize {
        self.order() / self.group().order()
    }

    pub fn draw(self, problem: Problem, rng: &mut Generator) -> VoltageGraph {
        match self {
            Self::Open { order, group } => {
                VoltageGraph::random(at_order(problem, order), group, rng)
            }
            Self::Drawn(voltages) => voltages,
        }
    }

    pub fn state(self, problem: Problem) -> State {
        let is_nearby = self.order() != problem.order();
        State::new(if is_nearby { NEARBY_NAME } else { NAME }, self)
    }
}

/// The problem that a lift of a nearby order solves.
pub fn at_order(problem: Problem, order: usize) -> Problem {
    Problem::new(order, problem.degree()).expect("candidates have feasible orders")
}
