//! Shows progress on standard error: a bar on a terminal, sparse lines in a log.

use std::path::Path;
use std::time::{Duration, Instant};

use fewhops_engine::{Progress, Run, StopReason};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use tracing::info;

use super::summary::{best_so_far, megabytes};
use crate::config::duration::rounded;

const BAR_STEPS: u64 = 1000;
const SHORTEST_PAUSE: Duration = Duration::from_secs(2);
const LONGEST_PAUSE: Duration = Duration::from_secs(3600);

pub enum Display {
    Bar(ProgressBar),
    Log {
        began: Instant,
        next_line: Instant,
    },
    /// For the jobs of a sweep, which would talk over each other.
    Silent,
}

impl Display {
    pub fn for_stderr() -> Self {
        let bar = ProgressBar::new(BAR_STEPS).with_finish(ProgressFinish::AndClear);
        if bar.is_hidden() {
            return Self::Log {
                began: Instant::now(),
                next_line: Instant::now() + SHORTEST_PAUSE,
            };
        }
        let style =
            ProgressStyle::with_template("{bar:12} {wide_msg}").expect("the template is valid");
        Self::Bar(bar.with_style(style))
    }

    pub fn begin(&self, directory: &Path, run: &Run) {
        let (seconds, directory) = (run.progress().seconds, directory.display());
        if let Some(reason) = run.stop_reason() {
            let can_grow = matches!(reason, StopReason::Time | StopReason::Steps);
            let hint = if can_grow {
                "; a larger --time or --steps extends it"
            } else {
                ""
            };
            return self.note(&format!("the run in {directory} is finished{hint}"));
        }
        let verb = if seconds > 0.0 {
            format!("continuing after {}", rounded(seconds))
        } else {
            "starting".to_owned()
        };
        let chains = run.settings().chains.count.unwrap_or(1);
        self.note(&format!(
            "{verb} in {directory} (chains: {chains}, memory: {} MB)",
            megabytes(run.memory())
        ));
        self.note(run.explanation());
    }

    pub fn show(&mut self, progress: &Progress) {
        match self {
            Self::Bar(bar) => {
                bar.set_position((progress.spent * BAR_STEPS as f64) as u64);
                bar.set_message(one_line(progress));
            }
            Self::Log { began, next_line } if Instant::now() >= *next_line => {
                info!("{:3.0}% {}", 100.0 * progress.spent, one_line(progress));
                *next_line =
                    Instant::now() + (began.elapsed() / 4).clamp(SHORTEST_PAUSE, LONGEST_PAUSE);
            }
            _ => {}
        }
    }

    pub fn note(&self, text: &str) {
        if !matches!(self, Self::Silent) {
            self.aside(|| info!("{text}"));
        }
    }

    /// Calls `log` with the bar out of the way.
    pub fn aside(&self, log: impl FnOnce()) {
        match self {
            Self::Bar(bar) => bar.suspend(log),
            _ => log(),
        }
    }
}

fn one_line(progress: &Progress) -> String {
    let left = progress
        .seconds_left
        .map(|left| format!(", {} left", rounded(left)))
        .unwrap_or_default();
    format!("{}: {}{left}", progress.stage, best_so_far(progress))
}
