//! `sweep.json`: the jobs of the config that was run last.

use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::directory::files::read_json;
use crate::directory::records::write_json;

pub const FILE: &str = "sweep.json";

#[derive(Serialize, Deserialize)]
pub struct Manifest {
    /// Where the config was, for messages. The first release did not note it.
    pub config: Option<String>,
    pub keys: Vec<String>,
    /// Those of the keys whose values make one problem differ from another.
    #[serde(default)]
    pub posing: Vec<String>,
    /// By number.
    pub jobs: Vec<Listed>,
}

#[derive(Serialize, Deserialize)]
pub struct Listed {
    /// Empty if it is skipped.
    pub directory: String,
    pub values: Vec<String>,
    pub order: usize,
    pub degree: usize,
    /// The diameter, if the job searches for the largest graph. Its order is then where it sets out.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub largest: Option<u32>,
    /// Why it is not run: no graph has its order, degree and target diameter.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub skipped: Option<String>,
}

impl Manifest {
    /// `None` if `directory` holds no sweep.
    pub fn read(directory: &Path) -> anyhow::Result<Option<Self>> {
        read_json(&directory.join(FILE))
    }

    pub fn write(&self, directory: &Path) -> anyhow::Result<()> {
        write_json(&directory.join(FILE), self)
    }
}
