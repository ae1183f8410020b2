//! The details of a state of the geometric family. The state's graph is the best that the recipe has given.

use fewhops_core::construct::geometric::Recipe;
use fewhops_core::score::hops::Hops;
use serde::{Deserialize, Serialize};

pub const KEY: &str = "geometric";

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Builds {
    pub recipe: Recipe,
    /// Of the next build.
    pub effort: u64,
    /// The work that has been put by for it.
    pub credit: u64,
    /// The graphs that have been built since the best.
    #[serde(default)]
    pub in_vain: u32,
    /// Of the state's graph, from a sample of nodes.
    pub prediction: Hops,
}

impl Builds {
    pub fn of(recipe: Recipe) -> Self {
        Self {
            recipe,
            effort: 0,
            credit: 0,
            in_vain: 0,
            prediction: Hops::DISCONNECTED,
        }
    }
}
