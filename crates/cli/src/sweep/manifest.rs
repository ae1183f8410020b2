//! `sweep.json`: the jobs of the config that was run last.

use std::path::{self, Path};

use serde::{Deserialize, Serialize};

use super::plan::Sweep;
use crate::directory::files::read_json;
use crate::directory::records::write_json;

pub const FILE: &str = "sweep.json";

#[derive(Serialize, Deserialize)]
pub struct Manifest {
    /// Where the config was, for messages. The first release did not note it.
    pub config: Option<String>,
    pub keys: Vec<String>,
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
    /// Why it is not run.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub skipped: Option<String>,
}

impl Manifest {
    pub fn of(sweep: &Sweep) -> Self {
        let listed = sweep.jobs.iter().map(|job| Listed {
            directory: job.directory.clone(),
            values: job.values.clone(),
            order: job.problem.order(),
            degree: job.problem.degree(),
            skipped: None,
        });
        let mut jobs: Vec<Listed> = listed.collect();
        for skipped in &sweep.skipped {
            let listed = Listed {
                directory: String::new(),
                values: skipped.values.clone(),
                order: skipped.order,
                degree: skipped.degree,
                skipped: Some(skipped.reason.clone()),
            };
            jobs.insert(skipped.number, listed);
        }
        let config = path::absolute(&sweep.config).ok();
        Self {
            config: config.map(|path| path.display().to_string()),
            keys: sweep.keys.clone(),
            jobs,
        }
    }

    /// `None` if `directory` holds no sweep.
    pub fn read(directory: &Path) -> anyhow::Result<Option<Self>> {
        read_json(&directory.join(FILE))
    }

    pub fn write(&self, directory: &Path) -> anyhow::Result<()> {
        write_json(&directory.join(FILE), self)
    }
}
