//! `fewhops compare`: graphs and runs side by side, with the usual fabrics for the same servers if asked.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::anyhow;
use console::measure_text_width;
use fewhops_core::NamedGraph;
use fewhops_core::support::halt::Halt;
use fewhops_engine::Machine;
use serde::Deserialize;

use super::misdirected::{self, Kind};
use super::score::Subject;
use crate::comparison::{self, LEGEND, Row};
use crate::config::flags::{Flags, SCORE};
use crate::config::{Inputs, Request};
use crate::failure::{Failure, Outcome};
use crate::graph_file::{self, ReadFlags};
use crate::network::{self, Watch};
use crate::runner::ThreadFlag;
use crate::{keywords, output, runner};

#[derive(Default, clap::Args, Deserialize)]
#[serde(default)]
#[command(after_help = "Examples:
  fewhops compare my-run --baselines            A run against a fat tree, a dragonfly and a random graph
  fewhops compare old.csv new.csv --json        Two graphs, with all the fields of score --full
  fewhops compare now.csv my-run --nodes racks.csv --server-column hosts --prices prices.csv

The flags that pose a problem apply to the graph files. A run has its own.")]
pub struct Args {
    /// Graph files and run directories
    #[arg(required = true, value_name = "GRAPH|DIR")]
    #[serde(skip)]
    paths: Vec<PathBuf>,
    /// Add a fat tree, a dragonfly and a random graph for the servers and radix of the first
    #[arg(long)]
    baselines: bool,
    /// The random graph derives from this [default: 0]
    #[arg(long)]
    #[serde(deserialize_with = "keywords::parsed")]
    seed: Option<u64>,
    #[command(flatten)]
    #[serde(flatten)]
    reading: ReadFlags,
    #[command(flatten)]
    #[serde(flatten)]
    limits: Flags<SCORE>,
    /// Print a JSON list with one object for each row
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    #[serde(flatten)]
    pub threads: ThreadFlag,
}

/// What a row is made of.
pub enum Entry {
    Path(PathBuf),
    Graph(String, Box<NamedGraph>),
}

impl Args {
    pub fn request(&self) -> Outcome<Request> {
        let assignments = self.limits.assignments();
        assignments.and_then(Request::new).map_err(Failure::Input)
    }

    /// On the threads of the current pool. `None` if it is halted.
    pub fn rows(
        &self,
        entries: Vec<Entry>,
        inputs: &Inputs,
        halt: &Halt,
        watch: Watch,
    ) -> Outcome<Option<Vec<Row>>> {
        let request = self.request()?;
        let subject = |given| Subject::new(given, &request, inputs.clone());
        // All are read first, so that a mistyped name is not found minutes later.
        let read = |entry| match entry {
            Entry::Graph(name, given) => Ok((name, subject(*given)?)),
            Entry::Path(path) if path.is_dir() => Ok((path.display().to_string(), of_run(&path)?)),
            Entry::Path(path) => {
                let given = graph_file::read_named(&path, &self.reading)?;
                Ok((path.display().to_string(), subject(given)?))
            }
        };
        let subjects = entries.into_iter().map(read).collect::<Outcome<Vec<_>>>()?;
        let mut measure = |(name, subject): (String, Subject)| {
            let score = subject.score(halt).ok()?;
            Row::measure(&name, &subject.fabric(), score, watch).continue_value()
        };
        let rows: Option<Vec<Row>> = subjects.into_iter().map(&mut measure).collect();
        let first = rows.iter().flatten().next().filter(|_| self.baselines);
        let baselines = first.map_or(Vec::new(), |first| first.baselines(self.seed.unwrap_or(0)));
        let free = |(name, built): (&str, _)| measure((name.to_owned(), Subject::Free(built)));
        Ok(rows.and_then(|rows| {
            rows.into_iter()
                .map(Some)
                .chain(baselines.into_iter().map(free))
                .collect()
        }))
    }
}

fn of_run(directory: &Path) -> Outcome<Subject> {
    misdirected::check(directory, &[Kind::Run])?;
    let run = runner::load(directory, Machine::detect())?;
    let run = run.ok_or_else(|| runner::no_run_in(directory))?;
    let best = run.best().ok_or_else(|| {
        let directory = directory.display();
        Failure::input(anyhow!(
            "the run in {directory} has no graph yet; let it search first"
        ))
    })?;
    Ok(Subject::Found(best, run.settings().constraints.clone()))
}

pub fn run(args: Args) -> Outcome {
    let inputs = runner::load_inputs(&args.request()?, || None)?;
    let entries = args.paths.iter().cloned().map(Entry::Path).collect();
    let pool = args.threads.pool().use_current_thread().build()?;
    let rows = pool.install(|| {
        args.rows(
            entries,
            &inputs,
            &Halt::default(),
            &mut network::shown("a fabric"),
        )
    })?;
    let rows = rows.expect("nothing halts it");
    output::print(match args.json {
        true => serde_json::to_string(&rows)?,
        false => text(&rows),
    })?;
    Ok(ExitCode::SUCCESS)
}

fn text(rows: &[Row]) -> String {
    let (headings, mut lines) = comparison::table(rows);
    lines.insert(0, headings.iter().map(|&own| own.to_owned()).collect());
    let width = |column: usize| {
        lines
            .iter()
            .map(|line| measure_text_width(&line[column]))
            .max()
    };
    let aligned = |(column, cell): (usize, &String)| {
        let padding = " ".repeat(width(column).unwrap_or(0) - measure_text_width(cell));
        match column {
            0 => format!("{cell}{padding}"),
            _ => format!("  {padding}{cell}"),
        }
    };
    let table = lines
        .iter()
        .map(|line| String::from_iter(line.iter().enumerate().map(aligned)));
    let legend = output::folded(&format!("{} {LEGEND}", comparison::pairs(rows)));
    format!("{}\n\n{legend}", Vec::from_iter(table).join("\n"))
}
