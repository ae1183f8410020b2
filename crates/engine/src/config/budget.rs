//! When a run ends.

use std::time::Duration;

use serde::{Deserialize, Serialize};

/// When a run ends: at the first of these, or at the lower bound. Totals cover all invocations.
///
/// With neither time nor steps, the time is one minute.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Budget {
    /// Search time.
    pub time: Option<Duration>,
    /// Moves tried per chain. A run with only this budget is repeatable.
    pub steps: Option<u64>,
    /// An ASPL that is good enough.
    pub target_aspl: Option<f64>,
    /// A diameter that is good enough. The search then aims at that alone, and not at a low ASPL.
    pub target_diameter: Option<u32>,
    /// In a search for the largest graph, an order that is good enough.
    pub target_order: Option<usize>,
    /// Whether it takes both targets to end the run. Past its diameter, the search then goes on to lower the ASPL.
    pub all_targets: bool,
}

impl Budget {
    pub(crate) const DEFAULT_TIME: Duration = Duration::from_secs(60);

    /// A budget of search time alone.
    pub fn time(time: Duration) -> Self {
        Self {
            time: Some(time),
            ..Self::default()
        }
    }

    /// A budget of steps alone.
    pub fn steps(steps: u64) -> Self {
        Self {
            steps: Some(steps),
            ..Self::default()
        }
    }
}
