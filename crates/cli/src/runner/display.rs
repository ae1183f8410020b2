//! Shows progress on standard error: a bar on a terminal, sparse lines in a log.

use std::path::Path;
use std::time::{Duration, Instant};

use fewhops_engine::{Progress, Run};
use tracing::info;

use super::summary::{activity, best_so_far, megabytes};
use crate::config::duration::rounded;
use crate::terminal::Bar;

const SHORTEST_PAUSE: Duration = Duration::from_secs(2);
const LONGEST_PAUSE: Duration = Duration::from_secs(3600);

pub enum Display {
    Bar(Bar),
    Log {
        began: Instant,
        next_line: Instant,
    },
    /// For the jobs of a sweep, which would talk over each other.
    Silent,
    /// For a front end that shows the progress in its own way.
    Relay(Box<dyn Fn(&Progress) + Send>),
}

impl Display {
    pub fn for_stderr() -> Self {
        let log = Self::Log {
            began: Instant::now(),
            next_line: Instant::now() + SHORTEST_PAUSE,
        };
        Bar::new().map_or(log, Self::Bar)
    }

    pub fn begin(&self, directory: &Path, run: &Run) {
        let seconds = run.progress().seconds;
        let directory = directory.display();
        if run.stop_reason().is_some() {
            return self.note(&format!("the run in {directory} is already finished"));
        }
        let verb = if seconds > 0.0 {
            format!("continuing after {}", rounded(seconds))
        } else {
            "starting".to_owned()
        };
        let chains = run.settings().chains.count.unwrap_or(1);
        // A log may be read to size a cluster's job. On a terminal the bound, which few runs come near, only misleads.
        let memory = match self {
            Self::Log { .. } => format!(", memory: at most {} MB", megabytes(run.memory())),
            _ => String::new(),
        };
        self.note(&format!("{verb} in {directory} (chains: {chains}{memory})"));
        self.note(run.explanation());
    }

    pub fn show(&mut self, progress: &Progress) {
        match self {
            Self::Bar(bar) => bar.draw(progress.spent, &one_line(progress)),
            Self::Log { began, next_line } if Instant::now() >= *next_line => {
                info!("{:3.0}% {}", 100.0 * progress.spent, one_line(progress));
                *next_line =
                    Instant::now() + (began.elapsed() / 4).clamp(SHORTEST_PAUSE, LONGEST_PAUSE);
            }
            Self::Relay(relay) => relay(progress),
            _ => {}
        }
    }

    pub fn note(&self, text: &str) {
        if matches!(self, Self::Bar(_) | Self::Log { .. }) {
            info!("{text}");
        }
    }
}

/// A narrow terminal cuts off the end, so what matters least comes last.
fn one_line(progress: &Progress) -> String {
    let left = progress
        .seconds_left
        .map(|left| format!("{} left, ", rounded(left)))
        .unwrap_or_default();
    format!("{left}{}; {}", best_so_far(progress), activity(progress))
}
