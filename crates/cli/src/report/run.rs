//! The page of one run.

use std::path::Path;

use fewhops_core::{Problem, Score};
use fewhops_engine::{Progress, Run};

use super::page::{Fact, Page, decimal, marked, or_dash, preformatted};
use super::{comparison, course, drawing};
use crate::config::Config;
use crate::config::duration::rounded;
use crate::directory::history::{self, Row};
use crate::directory::lock;
use crate::directory::records::Live;
use crate::runner::summary;

pub fn page(directory: &Path, run: &Run) -> anyhow::Result<String> {
    let problem = run.settings().problem;
    let live = Live::read(directory)
        .map(|live| live.progress)
        .filter(|live| live.seconds > run.progress().seconds);
    let progress = live.unwrap_or_else(|| run.progress());
    // A killed run has rows past its checkpoint, of work that is lost.
    let mut history = history::read(directory)?;
    history.retain(|row| row.seconds < progress.seconds);
    history.push(Row::from(&progress));

    let state = match run.stop_reason() {
        _ if lock::is_held(directory) => format!(
            "running, {} of the budget spent",
            summary::percent(progress.spent)
        ),
        Some(reason) => format!("finished {}", summary::reason(reason)),
        None => "stopped; `fewhops resume` continues it".to_owned(),
    };
    let mut page = Page::new(
        &format!("Order {}, degree {}", problem.order(), problem.degree()),
        &[
            &format!("{} · {state}", directory.display()),
            &format!("Method: {}", run.explanation()),
        ],
        &facts(
            problem,
            &progress,
            run.best().as_ref().map(|best| &best.score),
        ),
    );

    course::add_aspl(&mut page, problem, &history)?;
    if let Some(best) = run.best().filter(|best| best.score.connected) {
        comparison::add_to(&mut page, run.settings(), &best)?;
        drawing::add_to(&mut page, &best.graph)?;
    }
    course::add_schedule(&mut page, &history)?;
    course::add_swap_rates(&mut page, &progress)?;
    let settings = toml::to_string(&Config::of(run.settings(), run.budget()))?;
    let tables: Vec<&str> = settings
        .split("\n\n")
        .filter(|table| table.contains('='))
        .collect();
    page.wide_card("Settings", "", preformatted(&tables));
    Ok(page.finish())
}

fn facts(problem: Problem, progress: &Progress, saved: Option<&Score>) -> [Fact; 4] {
    let is_estimate = saved.is_some_and(|score| !score.exact);
    let gap = match (saved, progress.gap) {
        (Some(score), _) if score.optimal => "optimal: no graph is better".to_owned(),
        _ if is_estimate => "estimated from a sample of nodes".to_owned(),
        (_, Some(gap)) => format!("{:.3}% above the bound", 100.0 * gap / problem.aspl_bound()),
        (_, None) => "no graph yet".to_owned(),
    };
    [
        (
            "Diameter",
            marked(or_dash(progress.diameter), is_estimate),
            format!("lower bound {}", problem.diameter_bound()),
        ),
        (
            "ASPL",
            marked(decimal(progress.aspl), is_estimate),
            format!("lower bound {:.6}", problem.aspl_bound()),
        ),
        ("Gap", marked(decimal(progress.gap), is_estimate), gap),
        (
            "Search time",
            rounded(progress.seconds),
            format!("{} steps per chain", progress.steps),
        ),
    ]
}
