//! `fewhops status`: tells where a run or a sweep stands, without disturbing it.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use fewhops_core::Score;
use fewhops_engine::{Machine, Progress, StopReason};
use serde::{Deserialize, Serialize};

use super::misdirected::{self, Kind};
use crate::config::duration::rounded;
use crate::directory::records::Live;
use crate::directory::{checkpoint_age, lock};
use crate::failure::Outcome;
use crate::keywords;
use crate::output::{self, field};
use crate::runner::{self, summary};
use crate::sweep::results::{self, Table};
use crate::sweep::table;

#[derive(Default, clap::Args, Deserialize)]
#[serde(default)]
#[command(after_help = "Examples:
  fewhops status big
  fewhops status big --json | jq .gap
  fewhops status sweeps/sweep")]
pub struct Args {
    /// The directory of a run or a sweep
    #[arg(value_name = "DIR")]
    #[serde(deserialize_with = "keywords::path")]
    pub directory: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
pub struct Status {
    state: &'static str,
    running: bool,
    pid: Option<u32>,
    stop_reason: Option<StopReason>,
    checkpoint_age: Option<f64>,
    order: usize,
    degree: usize,
    #[serde(flatten)]
    progress: Progress,
    /// As of the checkpoint. The progress of a live run may be ahead of it.
    best: Option<Score>,
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum Standing {
    Run(Box<Status>),
    Sweep(Table),
}

impl Args {
    pub fn standing(&self) -> Outcome<Standing> {
        misdirected::check(&self.directory, &[Kind::Run, Kind::Sweep])?;
        Ok(match results::gather(&self.directory)? {
            Some(sweep) => Standing::Sweep(sweep),
            None => Standing::Run(Status::of(&self.directory)?.into()),
        })
    }
}

pub fn run(args: Args) -> Outcome {
    output::print(match args.standing()? {
        either if args.json => serde_json::to_string(&either)?,
        Standing::Run(run) => run.text(),
        Standing::Sweep(sweep) => table::of_results(&sweep),
    })?;
    Ok(ExitCode::SUCCESS)
}

impl Status {
    fn of(directory: &Path) -> Outcome<Self> {
        let (running, live) = (lock::is_held(directory), Live::read(directory));
        let run = runner::load(directory, Machine::detect())?
            .ok_or_else(|| runner::no_run_in(directory))?;
        let stop_reason = run.stop_reason().filter(|_| !running);
        Ok(Self {
            state: if running {
                "running"
            } else {
                stop_reason.map_or("stopped", |_| "finished")
            },
            running,
            pid: live.as_ref().map(|live| live.pid),
            stop_reason,
            checkpoint_age: checkpoint_age(directory).map(|age| age.as_secs_f64()),
            order: (run.best()).map_or(run.settings().problem.order(), |best| best.graph.order()),
            degree: run.settings().problem.degree(),
            progress: (live.map(|live| live.progress))
                .filter(|live| live.seconds > run.progress().seconds)
                .unwrap_or_else(|| run.progress()),
            best: run.best().map(|best| best.score.clone()),
        })
    }

    fn text(&self) -> String {
        let progress = &self.progress;
        let detail = match (self.running, self.stop_reason) {
            (true, _) => self
                .pid
                .map(|pid| format!(" as process {pid}"))
                .unwrap_or_default(),
            (false, Some(reason)) => format!(" {}", summary::reason(reason)),
            (false, None) => "; no process holds it, and `fewhops resume` continues it".to_owned(),
        };
        let best = match &self.best {
            Some(Score {
                optimal: true,
                diameter: Some(diameter),
                aspl: Some(aspl),
                ..
            }) if progress.largest_order.is_none() => {
                format!("diameter {diameter}, ASPL {aspl:.6} (optimal)")
            }
            _ => summary::best_so_far(progress),
        };
        let mut lines = vec![
            field("state", format!("{}{detail}", self.state)),
            field(
                "problem",
                format!("order {}, degree {}", self.order, self.degree),
            ),
            field("stage", summary::activity(progress)),
            field("best", best),
            summary::effort(progress.seconds, progress.steps),
        ];
        if self.stop_reason.is_none() {
            lines.push(field("budget spent", summary::percent(progress.spent)));
            lines.extend(
                progress
                    .seconds_left
                    .map(|left| field("time left", rounded(left))),
            );
            lines.push(field("temperature", format!("{:.4}", progress.temperature)));
            lines.push(field("acceptance", summary::percent(progress.acceptance)));
        }
        lines.extend(summary::cooperation(
            &progress.rungs,
            progress.round_trips,
            progress.exchanges,
        ));
        lines.extend(
            self.checkpoint_age
                .map(|age| field("checkpoint", format!("{} ago", rounded(age)))),
        );
        lines.join("\n")
    }
}
