//! Plans a sweep: its jobs, each checked, with a directory, a chain count and the memory that it needs.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::hash::Hash;
use std::path::{self, Path, PathBuf};
use std::sync::LazyLock;

use anyhow::{anyhow, bail, ensure};
use fewhops_core::Problem;
use fewhops_engine::{Machine, Run, Settings};

use super::grid::{self, Combination};
use super::manifest::{Listed, Manifest};
use crate::config::{Assignment, ConfigFile, Inputs, Request, directory_name, fingerprint};
use crate::failure::{Failure, Outcome};
use crate::runner;
use crate::terminal::Meter;

const JOBS: &str = "jobs";

pub struct Sweep {
    pub config: PathBuf,
    /// What flags put on top of the config.
    pub overrides: Vec<Assignment>,
    pub directory: PathBuf,
    /// Every combination.
    pub manifest: Manifest,
    /// Those that were chosen and are not skipped.
    pub jobs: Vec<Job>,
    /// Files are read once, however many jobs share them.
    inputs: HashMap<Source, Inputs>,
}

/// The files of a job, with the format, the columns and the sheets that they are read by.
type Source = (Vec<Option<PathBuf>>, [Option<String>; 3]);

pub struct Job {
    pub number: usize,
    /// Within the sweep directory. It depends on the settings alone, so that jobs keep it when others are added.
    pub directory: String,
    pub request: Request,
    pub chains: usize,
    pub memory: u64,
}

/// What planning has found so far.
#[derive(Default)]
struct Known {
    /// The number of the job that has each fingerprint.
    numbers: HashMap<String, usize>,
    /// By the swept values but for the seed, which changes neither the problem nor the chains and the memory.
    problems: HashMap<Vec<String>, Problem>,
    needs: HashMap<Vec<String>, (usize, u64)>,
}

impl Sweep {
    /// Lists every job, checks those that are chosen, and writes nothing. They have to fit `here`, if they run here.
    pub fn plan(
        config: &Path,
        overrides: Vec<Assignment>,
        out: Option<PathBuf>,
        here: Option<Machine>,
        is_chosen: impl Fn(usize) -> bool,
    ) -> Outcome<Self> {
        let file = ConfigFile::read(config).map_err(Failure::Input)?;
        let combinations = combinations(config, &file).map_err(Failure::Input)?;
        let keys = Vec::from_iter(combinations[0].iter().map(|swept| swept.key.clone()));
        check_overrides(&overrides, &keys).map_err(Failure::Input)?;
        let shared = [file.assignments, overrides.clone()].concat();
        let request = |combination: &Combination| {
            Request::new(shared.iter().chain(combination).cloned()).map_err(Failure::Input)
        };
        let first = request(&combinations[0])?;
        let default = Path::new("sweeps").join(config.file_stem().unwrap_or_default());
        let mut sweep = Self {
            config: config.to_owned(),
            overrides,
            directory: out.or(first.directory()).unwrap_or(default),
            manifest: Manifest {
                config: path::absolute(config)
                    .ok()
                    .map(|path| path.display().to_string()),
                posing: Vec::from_iter(
                    keys.iter()
                        .filter(|key| first.poses_the_problem(key))
                        .cloned(),
                ),
                keys,
                jobs: Vec::new(),
            },
            jobs: Vec::new(),
            inputs: HashMap::new(),
        };
        let (mut known, mut meter) = (Known::default(), Meter::new());
        for (number, combination) in combinations.iter().enumerate() {
            meter.show(
                number as f64 / combinations.len() as f64,
                "planning the jobs",
            );
            let request = request(combination)?;
            let values = request.shown(&sweep.manifest.keys);
            let label = sweep.label_of(number, &values);
            sweep
                .add(request, values, is_chosen(number), here, &mut known)
                .map_err(|failure| Failure::input(anyhow!("{label}: {failure}")))?;
        }
        let reasons: Option<Vec<_>> = (sweep.manifest.jobs.iter())
            .map(|job| job.skipped.as_ref())
            .collect();
        match reasons {
            Some(reasons) => Err(Failure::input(anyhow!("no job can run: {}", reasons[0]))),
            None => Ok(sweep),
        }
    }

    fn add(
        &mut self,
        request: Request,
        values: Vec<String>,
        is_chosen: bool,
        here: Option<Machine>,
        known: &mut Known,
    ) -> Outcome<()> {
        let (number, keys) = (self.manifest.jobs.len(), &self.manifest.keys);
        let fingerprint = fingerprint(&request.config, keys);
        if let Some(twin) = known.numbers.insert(fingerprint.clone(), number) {
            return Err(anyhow!("job {twin} has the same settings; list each value once").into());
        }
        let unseeded = keys
            .iter()
            .zip(&values)
            .filter(|(key, _)| *key != "search.seed");
        let unseeded = Vec::from_iter(unseeded.map(|(_, value)| value.clone()));
        let earlier = || runner::find_run(&self.directory.join(JOBS), &fingerprint);
        let inputs = remembered(&mut self.inputs, source(&request), || {
            runner::load_inputs(&request, earlier)
        })?;
        if let Some((order, degree)) = request.order_and_degree(inputs)
            && let skipped @ Some(_) =
                impossibility(order, degree, request.budget().target_diameter)
        {
            let directory = String::new();
            self.manifest.jobs.push(Listed {
                directory,
                values,
                order,
                degree,
                largest: None,
                skipped,
            });
            return Ok(());
        }

        let resolve = || Ok(self.settings(&request, None)?.problem);
        let problem = *remembered(&mut known.problems, unseeded.clone(), resolve)?;
        let directory = format!(
            "{JOBS}/{}",
            directory_name(&request.config, problem, &fingerprint)
        );
        self.manifest.jobs.push(Listed {
            directory: directory.clone(),
            values,
            order: problem.order(),
            degree: problem.degree(),
            largest: request.config.problem.diameter,
            skipped: None,
        });
        if is_chosen {
            let (chains, memory) =
                *remembered(&mut known.needs, unseeded, || self.needs(&request, here))?;
            self.jobs.push(Job {
                number,
                directory,
                request,
                chains,
                memory,
            });
        }
        Ok(())
    }

    /// The chains and the memory of a job.
    fn needs(&self, request: &Request, here: Option<Machine>) -> Outcome<(usize, u64)> {
        let plan = |chains: Option<usize>, machine: Machine| {
            Run::new(self.settings(request, chains)?, request.budget(), machine)
                .map_err(|error| request.blame(error))
        };
        // Planned for one thread, the chain count is the same on every machine at any time.
        let mut run = plan(None, any_machine(1))?;
        let chains = run.settings().chains.count.unwrap_or(1);
        let mut machine = here.unwrap_or_else(|| any_machine(chains));
        machine.threads = machine.threads.min(chains);
        if machine.threads > 1 || run.memory() > machine.memory {
            run = plan(Some(chains), machine)?;
        }
        Ok((chains, run.memory()))
    }

    pub fn settings(&self, request: &Request, chains: Option<usize>) -> Outcome<Settings> {
        let mut settings = request.settings(self.inputs[&source(request)].clone())?;
        settings.chains.count = chains.or(settings.chains.count);
        Ok(settings)
    }

    /// A job's name in messages.
    pub fn label(&self, job: &Job) -> String {
        self.label_of(job.number, &self.manifest.jobs[job.number].values)
    }

    fn label_of(&self, number: usize, values: &[String]) -> String {
        let pairs = self.manifest.keys.iter().zip(values);
        let pairs = Vec::from_iter(pairs.map(|(key, value)| format!("{key} = {value}")));
        format!("job {number} ({})", pairs.join(", "))
    }
}

fn remembered<K: Hash + Eq, V>(
    map: &mut HashMap<K, V>,
    key: K,
    find: impl FnOnce() -> Outcome<V>,
) -> Outcome<&V> {
    Ok(match map.entry(key) {
        Entry::Occupied(entry) => entry.into_mut(),
        Entry::Vacant(entry) => entry.insert(find()?),
    })
}

fn check_overrides(overrides: &[Assignment], swept: &[String]) -> anyhow::Result<()> {
    for Assignment {
        key, origin, adds, ..
    } in overrides
    {
        ensure!(
            !swept.contains(key),
            "{origin}: {key} is swept; change its values in the config"
        );
        // Slurm repeats the command whenever it requeues a task.
        ensure!(!adds, "{origin}: a sweep takes a total; leave out the +");
    }
    Ok(())
}

fn source(request: &Request) -> Source {
    let search = &request.config.search;
    let reading = [&search.from, &search.columns, &request.config.problem.sheet];
    (request.files(), reading.map(Clone::clone))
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
