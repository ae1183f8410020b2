//! Plans a sweep: its jobs, each checked, with a directory, a chain count and the memory that it needs.

mod grid;
pub mod results;
pub mod schedule;
pub mod slurm;
pub mod table;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow};
use fewhops_core::{Graph, Problem};
use fewhops_engine::{Error, Machine, Run, Settings};

use crate::config::{ConfigFile, Request, directory_name, fingerprint};
use crate::failure::{Failure, Outcome};
use crate::runner;

const JOBS: &str = "jobs";
/// More memory than any job needs.
const AMPLE: u64 = 1 << 50;

pub struct Sweep {
    pub directory: PathBuf,
    /// The swept keys, dotted.
    pub keys: Vec<String>,
    pub jobs: Vec<Job>,
    /// Each start file is read once, however many jobs share it.
    starts: HashMap<PathBuf, Graph>,
}

pub struct Job {
    pub number: usize,
    /// Within the sweep directory. It depends on the settings alone, so that jobs keep it when others are added.
    pub directory: String,
    /// One for each swept key.
    pub values: Vec<String>,
    pub problem: Problem,
    pub request: Request,
    pub chains: usize,
    pub memory: u64,
}

impl Sweep {
    /// Checks every job and writes nothing. Only the jobs for which `runs_here` holds have to fit into `machine`.
    pub fn plan(
        path: &Path,
        out: Option<PathBuf>,
        machine: Machine,
        runs_here: impl Fn(usize) -> bool,
    ) -> Outcome<Self> {
        let file = ConfigFile::read(path).map_err(Failure::Input)?;
        let entries = (file.sweep.filter(|entries| !entries.is_empty())).with_context(|| {
            format!(
                "{} has no [sweep] table; add one, or use `fewhops run`",
                path.display()
            )
        });
        let combinations = entries
            .and_then(|entries| grid::combinations(&entries))
            .map_err(Failure::Input)?;
        let configured = Request::new(file.assignments.clone())
            .map_err(Failure::Input)?
            .directory();
        let mut sweep = Self {
            directory: out
                .or(configured)
                .unwrap_or(Path::new("sweeps").join(path.file_stem().unwrap_or_default())),
            keys: combinations[0]
                .iter()
                .map(|assignment| assignment.key.clone())
                .collect(),
            jobs: Vec::new(),
            starts: HashMap::new(),
        };
        for (number, combination) in combinations.into_iter().enumerate() {
            let request = Request::new([file.assignments.clone(), combination].concat())
                .map_err(Failure::Input)?;
            let values = sweep.values(&request);
            let label = sweep.label(number, &values);
            let job = sweep.plan_job(request, values, machine, runs_here(number));
            sweep
                .jobs
                .push(job.map_err(|failure| Failure::input(anyhow!("{label}: {failure}")))?);
        }
        results::check_is_free(&sweep.directory).map_err(Failure::Input)?;
        Ok(sweep)
    }

    fn plan_job(
        &mut self,
        request: Request,
        values: Vec<String>,
        machine: Machine,
        runs_here: bool,
    ) -> Outcome<Job> {
        let fingerprint = fingerprint(&request.config, &self.keys);
        if let Some(twin) = self
            .jobs
            .iter()
            .find(|job| job.directory.ends_with(&fingerprint))
        {
            return Err(anyhow!(
                "job {} has the same settings; list each value once",
                twin.number
            )
            .into());
        }
        if let Some(file) = request
            .start_file()
            .filter(|file| !self.starts.contains_key(file))
        {
            let earlier = runner::find_run(&self.directory.join(JOBS), &fingerprint);
            self.starts
                .insert(file.clone(), runner::load_start(&file, earlier.as_deref())?);
        }

        // Planned for one thread and ample memory, the chain count is the same on every machine at any time.
        let mut ample = machine;
        (ample.threads, ample.memory) = (1, AMPLE);
        let anywhere = Run::new(self.settings(&request, None)?, request.budget(), ample);
        let anywhere = anywhere.map_err(|error| request.blame(error))?;
        let (problem, chains) = (
            anywhere.settings().problem,
            anywhere.settings().chains.count.unwrap_or(1),
        );
        let memory = match Run::new(
            self.settings(&request, Some(chains))?,
            request.budget(),
            machine,
        ) {
            Err(Error::Memory { .. }) if !runs_here => anywhere.memory(),
            here => here.map_err(|error| request.blame(error))?.memory(),
        };
        let directory = format!("{JOBS}/{}", directory_name(problem, &fingerprint));
        Ok(Job {
            number: self.jobs.len(),
            directory,
            values,
            problem,
            request,
            chains,
            memory,
        })
    }

    fn settings(&self, request: &Request, chains: Option<usize>) -> Outcome<Settings> {
        let mut settings =
            request.settings(request.start_file().map(|file| self.starts[&file].clone()))?;
        settings.chains.count = chains.or(settings.chains.count);
        Ok(settings)
    }

    fn values(&self, request: &Request) -> Vec<String> {
        let values = request.config.values();
        self.keys
            .iter()
            .map(|key| table::bare(&values[key]))
            .collect()
    }

    /// A job's name in messages.
    fn label(&self, number: usize, values: &[String]) -> String {
        let pairs: Vec<String> = self
            .keys
            .iter()
            .zip(values)
            .map(|(key, value)| format!("{key} = {value}"))
            .collect();
        format!("job {number} ({})", pairs.join(", "))
    }
}
