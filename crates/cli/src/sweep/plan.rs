//! Plans a sweep: its jobs, each checked, with a directory, a chain count and the memory that it needs.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use anyhow::{anyhow, bail, ensure};
use fewhops_core::Problem;
use fewhops_engine::{Machine, Run, Settings};

use super::grid::{self, Combination};
use crate::config::{ConfigFile, Inputs, Request, directory_name, fingerprint};
use crate::failure::{Failure, Outcome};
use crate::keywords::bare;
use crate::runner;

const JOBS: &str = "jobs";

pub struct Sweep {
    pub config: PathBuf,
    pub directory: PathBuf,
    /// The swept keys, dotted.
    pub keys: Vec<String>,
    /// There is at least one.
    pub jobs: Vec<Job>,
    pub skipped: Vec<Skipped>,
    /// Files are read once, however many jobs share them.
    inputs: HashMap<Source, Inputs>,
    /// The number of the job that has each fingerprint.
    numbers: HashMap<String, usize>,
}

/// The files of a job, with the format and the columns that its start file is read by.
type Source = (Vec<Option<PathBuf>>, Option<String>, Option<String>);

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

/// A combination whose order, degree and target diameter no graph has. It keeps its number.
pub struct Skipped {
    pub number: usize,
    pub values: Vec<String>,
    pub order: usize,
    pub degree: usize,
    pub reason: String,
}

impl Sweep {
    /// Checks every job and writes nothing. Only the jobs for which `runs_here` holds have to fit into `machine`.
    pub fn plan(
        config: &Path,
        out: Option<PathBuf>,
        machine: Machine,
        runs_here: impl Fn(usize) -> bool,
    ) -> Outcome<Self> {
        let file = ConfigFile::read(config).map_err(Failure::Input)?;
        let combinations = combinations(config, &file).map_err(Failure::Input)?;
        let first = Request::new([&file.assignments[..], &combinations[0]].concat())
            .map_err(Failure::Input)?;
        let default = Path::new("sweeps").join(config.file_stem().unwrap_or_default());
        let keys = combinations[0].iter().map(|swept| swept.key.clone());
        let mut sweep = Self {
            config: config.to_owned(),
            directory: out.or(first.directory()).unwrap_or(default),
            keys: keys.collect(),
            jobs: Vec::new(),
            skipped: Vec::new(),
            inputs: HashMap::new(),
            numbers: HashMap::new(),
        };
        for (number, combination) in combinations.into_iter().enumerate() {
            let request = Request::new([file.assignments.clone(), combination].concat())
                .map_err(Failure::Input)?;
            let label = sweep.label(number, &sweep.values(&request));
            sweep
                .add(number, request, runs_here(number).then_some(machine))
                .map_err(|failure| Failure::input(anyhow!("{label}: {failure}")))?;
        }
        if sweep.jobs.is_empty() {
            let reason = &sweep.skipped[0].reason;
            return Err(Failure::input(anyhow!("no job can run: {reason}")));
        }
        Ok(sweep)
    }

    /// Lists a combination as a job or as skipped. `here` is the machine that will run it, if that is this one.
    fn add(&mut self, number: usize, request: Request, here: Option<Machine>) -> Outcome<()> {
        let fingerprint = fingerprint(&request.config, &self.keys);
        if let Some(twin) = self.numbers.insert(fingerprint.clone(), number) {
            return Err(anyhow!("job {twin} has the same settings; list each value once").into());
        }
        self.read_inputs(&request, &fingerprint)?;
        let values = self.values(&request);
        if let Some((order, degree)) = request.order_and_degree(self.inputs(&request))
            && let Some(reason) = impossibility(order, degree, request.budget().target_diameter)
        {
            self.skipped.push(Skipped {
                number,
                values,
                order,
                degree,
                reason,
            });
            return Ok(());
        }

        let plan = |chains: Option<usize>, machine: Machine| {
            Run::new(self.settings(&request, chains)?, request.budget(), machine)
                .map_err(|error| request.blame(error))
        };
        // Planned for one thread, the chain count is the same on every machine at any time.
        let chains = plan(None, any_machine(1))?
            .settings()
            .chains
            .count
            .unwrap_or(1);
        let run = plan(Some(chains), here.unwrap_or_else(|| any_machine(chains)))?;
        let problem = run.settings().problem;
        self.jobs.push(Job {
            number,
            directory: format!("{JOBS}/{}", directory_name(problem, &fingerprint)),
            values,
            problem,
            request,
            chains,
            memory: run.memory(),
        });
        Ok(())
    }

    fn read_inputs(&mut self, request: &Request, fingerprint: &str) -> Outcome<()> {
        if let Entry::Vacant(entry) = self.inputs.entry(source(request)) {
            let earlier = || runner::find_run(&self.directory.join(JOBS), fingerprint);
            entry.insert(runner::load_inputs(request, earlier)?);
        }
        Ok(())
    }

    fn inputs(&self, request: &Request) -> &Inputs {
        &self.inputs[&source(request)]
    }

    pub fn settings(&self, request: &Request, chains: Option<usize>) -> Outcome<Settings> {
        let mut settings = request.settings(self.inputs(request).clone())?;
        settings.chains.count = chains.or(settings.chains.count);
        Ok(settings)
    }

    fn values(&self, request: &Request) -> Vec<String> {
        let values = request.config.values();
        self.keys.iter().map(|key| bare(&values[key])).collect()
    }

    /// A job's name in messages.
    pub fn label(&self, number: usize, values: &[String]) -> String {
        let pairs: Vec<String> = self
            .keys
            .iter()
            .zip(values)
            .map(|(key, value)| format!("{key} = {value}"))
            .collect();
        format!("job {number} ({})", pairs.join(", "))
    }
}

fn source(request: &Request) -> Source {
    let search = &request.config.search;
    (request.files(), search.from.clone(), search.columns.clone())
}

fn combinations(config: &Path, file: &ConfigFile) -> anyhow::Result<Vec<Combination>> {
    let config = config.display();
    let Some(entries) = &file.sweep else {
        bail!("{config} has no [sweep] table; add one, or use `fewhops run`");
    };
    ensure!(
        !entries.is_empty(),
        "the [sweep] table of {config} is empty; add a line such as `search.seed = [1, 2]`"
    );
    grid::combinations(entries)
}

/// Why no such graph exists. A problem that is only too large is a mistake, and is not skipped.
fn impossibility(order: usize, degree: usize, diameter: Option<u32>) -> Option<String> {
    match Problem::new(order, degree) {
        Ok(problem) => {
            let bound = problem.diameter_bound();
            let reason =
                format!("order {order} with degree {degree} has a diameter of at least {bound}");
            (diameter? < bound).then_some(reason)
        }
        Err(error) => (degree >= order || degree < 2).then(|| error.to_string()),
    }
}

/// A machine without a memory limit, so that what is planned for it follows from the settings alone.
fn any_machine(threads: usize) -> Machine {
    static DETECTED: LazyLock<Machine> = LazyLock::new(Machine::detect);
    let mut machine = *DETECTED;
    machine.threads = threads;
    machine.memory = u64::MAX;
    machine
}
