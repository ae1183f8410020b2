//! The details of a state of the polarity family.

use fewhops_core::construct::polarity::Outline;
use serde::{Deserialize, Serialize};

use crate::landscape::state::State;

pub const KEY: &str = "polarity";

/// The points that are kept from the plane over GF(q).
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Kept {
    pub q: u32,
    /// The first choice is to be scored as it is.
    pub frozen: bool,
    pub choice: Choice,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Choice {
    Open(Outline),
    Drawn(Vec<u32>),
}

impl Kept {
    pub fn state(self) -> State {
        State::new(KEY, self)
    }
}
