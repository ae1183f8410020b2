//! The page of one run.

use std::path::Path;

use fewhops_core::{Problem, Score};
use fewhops_engine::{Progress, Run, Rung};

use super::axis::Scale;
use super::drawing;
use super::page::{Fact, Page, decimal, or_dash, preformatted};
use super::plot::{COLOURS, GREY, Mark, Plot};
use crate::config::Config;
use crate::config::duration::rounded;
use crate::directory::history::{self, Row};
use crate::directory::lock;
use crate::directory::records::Live;
use crate::runner::summary;

const TIME: (&str, Scale) = ("search time (s)", Scale::FromZero);
/// Past this many distances, bars would be slivers.
const MAX_BARS: usize = 40;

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

    if let Some(svg) = aspl(problem, &history).svg()? {
        page.card(
            "ASPL",
            "The best graph so far. A lower diameter counts first.",
            svg,
        );
    }
    let best = run.best().filter(|best| best.score.connected);
    if let Some(svg) = best
        .as_ref()
        .map(|best| distances(problem, &best.score).svg())
        .transpose()?
        .flatten()
    {
        page.card(
            "Distances",
            "The best saved graph, against an ideal one that meets the lower bound.",
            svg,
        );
    }
    if let Some(svg) = by_stage(&history, "temperature", |row| row.temperature).svg()? {
        page.card(
            "Temperature",
            "Of the coldest chain. Each stage has its own unit of energy.",
            svg,
        );
    }
    if let Some(svg) = by_stage(&history, "acceptance (%)", |row| 100.0 * row.acceptance).svg()? {
        page.card(
            "Acceptance",
            "The share of steps that moved, over all chains.",
            svg,
        );
    }
    if let Some(svg) = swap_rates(&progress.rungs).svg()? {
        let trips = progress.round_trips;
        page.card(
            "Swap rates",
            &format!("Of each rung with the next hotter one. Round trips so far: {trips}."),
            svg,
        );
    }
    if let Some(svg) = best
        .map(|best| drawing::svg(&best.graph))
        .transpose()?
        .flatten()
    {
        page.card(
            "The graph",
            "Nodes in rings by their distance from node 0, with shortest paths in blue.",
            svg,
        );
    }
    let settings = toml::to_string(&Config::of(run.settings(), run.budget()))?;
    let tables: Vec<&str> = settings
        .split("\n\n")
        .filter(|table| table.contains('='))
        .collect();
    page.wide_card("Settings", "", preformatted(&tables));
    Ok(page.finish())
}

fn facts(problem: Problem, progress: &Progress, saved: Option<&Score>) -> [Fact; 4] {
    let gap = match (saved, progress.gap) {
        (Some(score), _) if score.optimal => "optimal: no graph is better".to_owned(),
        (Some(score), _) if !score.exact => "estimated from a sample of nodes".to_owned(),
        (_, Some(gap)) => format!("{:.3}% above the bound", 100.0 * gap / problem.aspl_bound()),
        (_, None) => "no graph yet".to_owned(),
    };
    [
        (
            "Diameter",
            or_dash(progress.diameter),
            format!("lower bound {}", problem.diameter_bound()),
        ),
        (
            "ASPL",
            decimal(progress.aspl),
            format!("lower bound {:.6}", problem.aspl_bound()),
        ),
        ("Gap", decimal(progress.gap), gap),
        (
            "Search time",
            rounded(progress.seconds),
            format!("{} steps per chain", progress.steps),
        ),
    ]
}

fn aspl(problem: Problem, history: &[Row]) -> Plot<'static> {
    let scored = history
        .iter()
        .filter_map(|row| Some((row.seconds, row.aspl?)));
    let points: Vec<(f64, f64)> = scored.collect();
    let ends = points.first().into_iter().chain(points.last());
    let bound: Vec<(f64, f64)> = ends
        .map(|&(seconds, _)| (seconds, problem.aspl_bound()))
        .collect();
    let mut plot = Plot::new(TIME, ("ASPL", Scale::Linear));
    plot.add("best graph", COLOURS[0], Mark::Line, points);
    plot.add("lower bound", GREY, Mark::Dashes, bound);
    plot
}

fn by_stage(history: &[Row], title: &'static str, value: impl Fn(&Row) -> f64) -> Plot<'static> {
    let mut plot = Plot::new(TIME, (title, Scale::Log));
    let stages = history
        .chunk_by(|a, b| a.stage == b.stage)
        .filter(|rows| !["start", "done"].contains(&&*rows[0].stage));
    // Colours are dealt before empty stages drop out, so that they agree between plots.
    for (rows, &colour) in stages.zip(COLOURS.iter().cycle()) {
        plot.add(
            &rows[0].stage,
            colour,
            Mark::Line,
            rows.iter().map(|row| (row.seconds, value(row))),
        );
    }
    plot
}

fn distances(problem: Problem, score: &Score) -> Plot<'static> {
    let ideal = problem.ideal_layers();
    let count = ideal.len().max(score.histogram.len());
    let (scale, first, marks) = if count <= MAX_BARS {
        let bars = [
            Mark::Bars {
                left: -0.38,
                right: -0.02,
            },
            Mark::Bars {
                left: 0.02,
                right: 0.38,
            },
        ];
        (
            Scale::Names((1..=count).map(|distance| distance.to_string()).collect()),
            0,
            bars,
        )
    } else {
        (Scale::Linear, 1, [Mark::Line, Mark::Dashes])
    };
    let shares = |layers: &[u64]| -> Vec<(f64, f64)> {
        let total = layers.iter().sum::<u64>() as f64;
        let points = (first..)
            .map(f64::from)
            .zip(layers.iter().map(|&layer| 100.0 * layer as f64 / total));
        points.step_by(count.div_ceil(500)).collect()
    };
    let mut plot = Plot::new(("distance", scale), ("pairs of nodes (%)", Scale::FromZero));
    plot.add("best graph", COLOURS[0], marks[0], shares(&score.histogram));
    plot.add("ideal", GREY, marks[1], shares(&ideal));
    plot
}

fn swap_rates(rungs: &[Rung]) -> Plot<'static> {
    let rated: Vec<(f64, f64)> = rungs
        .iter()
        .filter_map(|rung| Some((rung.temperature, rung.swap_rate?)))
        .collect();
    let names = Scale::Names(
        rated
            .iter()
            .map(|(temperature, _)| format!("{temperature:.3}"))
            .collect(),
    );
    let mut plot = Plot::new(
        ("temperature of the rung", names),
        ("swaps accepted (%)", Scale::FromZero),
    );
    let points = (0..)
        .map(f64::from)
        .zip(rated.iter().map(|(_, rate)| 100.0 * rate));
    plot.add(
        "",
        COLOURS[0],
        Mark::Bars {
            left: -0.3,
            right: 0.3,
        },
        points,
    );
    plot
}
