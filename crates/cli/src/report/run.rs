//! The page of one run.

use std::path::Path;

use fewhops_core::{Bounds, Problem};
use fewhops_engine::{Progress, Run};

use super::page::{Fact, Page, decimal, marked, or_dash, preformatted};
use super::room::Room;
use super::{comparison, course, drawing, fabric, hunt, trials};
use crate::config::Config;
use crate::config::duration::rounded;
use crate::directory::history::{self, Row};
use crate::directory::lock;
use crate::directory::records::Live;
use crate::published::{self, Published};
use crate::runner::summary;

pub fn page(directory: &Path, run: &Run) -> anyhow::Result<String> {
    // A search for the largest graph is shown at the order that it has reached.
    let mut shown = run.settings().clone();
    if let Some(best) = run.best() {
        shown.problem = Problem::new(best.graph.order(), shown.problem.degree())?;
    }
    let (problem, bounds) = (shown.problem, shown.bounds());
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
    let best = run.best();
    let mut remarks = vec![
        format!("{} · {state}", directory.display()),
        format!("Method: {}", run.explanation()),
    ];
    if let Some(best) = &best {
        remarks.push(format!("Best graph: {}", best.construction));
        let published = Published::beside(&best.score, problem.degree(), progress.target_diameter);
        let published = published.filter(|_| shown.constraints.is_none());
        remarks.extend(published.map(|own| format!("Published: {}", own.comparison)));
    }
    if progress.target_diameter.is_some() {
        remarks.push(format!("Search: {}", summary::best_so_far(&progress)));
    }
    if run.settings().demand.servers().is_some() {
        remarks.push("The diameter and the ASPL are of the hops between servers.".to_owned());
    }
    let is_optimal = best.as_ref().is_some_and(|best| best.score.optimal);
    let room = (best.as_ref()).map(|best| Room::of(&shown, &best.graph));
    let mut facts = Vec::from(facts(bounds, &progress, is_optimal));
    facts.splice(2..2, room.iter().flat_map(Room::facts));
    let mut page = Page::new(
        &match run.settings().demand.sizing() {
            Some(sizing) => format!("{} servers, radix {}", sizing.servers(), sizing.radix()),
            None => format!("Order {}, degree {}", problem.order(), problem.degree()),
        },
        &remarks,
        &facts,
    );

    let has_floor_plan = room.is_some_and(|room| room.add_to(&mut page));
    let cell =
        (shown.largest).and_then(|largest| published::order(problem.degree(), largest.diameter));
    hunt::add_to(&mut page, &history, cell)?;
    if shown.largest.is_none() {
        course::add_aspl(&mut page, bounds, &history)?;
    }
    if let Some(best) = best.filter(|best| best.score.connected) {
        fabric::add_to(&mut page, run.settings(), &best);
        comparison::add_to(&mut page, &shown, &best)?;
        if !has_floor_plan {
            drawing::add_to(&mut page, &best.graph)?;
        }
    }
    course::add_swap_rates(&mut page, &progress)?;
    if !run.is_race() {
        course::add_schedule(&mut page, &history)?;
    } else if shown.largest.is_none() {
        trials::add_to(&mut page, run)?;
    }
    let settings = toml::to_string(&Config::of(run.settings(), run.budget()))?;
    let tables: Vec<&str> = settings
        .split("\n\n")
        .filter(|table| table.contains('='))
        .collect();
    page.wide_card("Settings", "", preformatted(&tables));
    Ok(page.finish())
}

fn facts(bounds: Bounds, progress: &Progress, is_optimal: bool) -> [Fact; 4] {
    let is_estimate = progress.estimated;
    // With an odd order × degree, even an optimal graph is above Graph Golf's bound, which counts on every port.
    let (gap, bound) = match progress.aspl {
        Some(aspl) if is_optimal => (Some(0.0), aspl),
        _ => (progress.gap, bounds.aspl),
    };
    let verdict = match gap {
        _ if is_optimal => "optimal in hops".to_owned(),
        _ if is_estimate => "estimated from a sample of nodes".to_owned(),
        Some(gap) => format!("{:.3}% above the bound", 100.0 * gap / bound),
        None => "no graph yet".to_owned(),
    };
    [
        (
            "Diameter",
            marked(or_dash(progress.diameter), is_estimate),
            format!("lower bound {}", bounds.diameter),
        ),
        (
            "ASPL",
            marked(decimal(progress.aspl), is_estimate),
            format!("lower bound {bound:.6}"),
        ),
        ("Gap", marked(decimal(gap), is_estimate), verdict),
        (
            "Search time",
            rounded(progress.seconds),
            format!("{} steps per chain", progress.steps),
        ),
    ]
}
