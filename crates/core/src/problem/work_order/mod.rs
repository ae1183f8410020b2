//! The order in which to pull and add cables, so that a live network stays in one piece and within its ports.

mod plan;
mod replay;
mod step;
#[cfg(test)]
mod tests;

pub use replay::Outage;
pub use step::{Action, Step};

use crate::{Constraints, Graph};

/// From the start graph to another.
#[derive(Debug, Clone)]
pub struct WorkOrder {
    pub steps: Vec<Step>,
    /// The steps that cut nodes off, if no order without such a step was found.
    pub outages: Vec<Outage>,
}

impl WorkOrder {
    /// `graph` must meet the constraints. The error says where the replay found the plan at fault.
    pub fn to(graph: &Graph, constraints: &Constraints) -> Result<Self, String> {
        let (start, goal) = (constraints.start_cables(), constraints.cables(graph));
        let (ports, retired) = (constraints.ports(), constraints.retired().len());
        let steps = plan::steps(&start, &goal, ports, retired);
        let outages = replay::outages(&start, &steps, &goal, ports, retired)?;
        Ok(Self { steps, outages })
    }
}
