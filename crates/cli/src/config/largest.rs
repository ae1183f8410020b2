//! The keys that make a run a search for the largest graph.

use anyhow::anyhow;
use fewhops_core::Design;
use fewhops_engine::Settings;
use serde::{Deserialize, Serialize};

use super::tables::ProblemTable;
use crate::failure::{Failure, Outcome};
use crate::published;

/// Only larger orders are searched.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[serde(
    rename_all = "lowercase",
    expecting = "expected an order, or \"published\""
)]
pub enum Above {
    Published,
    #[serde(untagged)]
    Order(usize),
}

/// `None` for a search at one order. The `design` is what the other keys of the problem come to.
pub fn settings(
    given: &ProblemTable,
    mut design: Design,
) -> Outcome<Option<Result<Settings, fewhops_engine::Error>>> {
    let refuse = |cause: &str| Err(Failure::input(anyhow!("{cause}")));
    let (diameter, degree) = match (given.diameter, design.degree.take()) {
        (None, _) if given.above.is_none() => return Ok(None),
        (Some(diameter), Some(degree)) => (diameter, degree),
        _ => return refuse(NEEDS),
    };
    if design != Design::default() {
        return refuse(
            "a search for the largest graph (problem.diameter) takes no order, start graph, nodes or limits; drop those, or hunt one order with --target-diameter",
        );
    }
    let above = match (given.above, published::order(degree, diameter)) {
        (Some(Above::Published), None) => {
            return refuse(&format!(
                "the table has no published order for degree {degree} and diameter {diameter}; give --above a number"
            ));
        }
        (Some(Above::Published), order) => order,
        (Some(Above::Order(order)), _) => Some(order),
        (None, _) => None,
    };
    Ok(Some(Settings::for_largest(degree, diameter, above)))
}

pub const NEEDS: &str =
    "give a degree and a diameter (--degree and --diameter, or [problem] in a config)";
