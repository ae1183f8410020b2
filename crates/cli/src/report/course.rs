//! The plots of how a run went: its best graph against time, and the state of its chains.

use fewhops_core::Bounds;
use fewhops_engine::Progress;

use super::axis::Scale;
use super::page::Page;
use super::plot::{COLOURS, GREY, Mark, Plot};
use crate::directory::history::Row;

pub const TIME: (&str, Scale) = ("search time (s)", Scale::FromZero);

pub fn add_aspl(page: &mut Page, bounds: Bounds, history: &[Row]) -> anyhow::Result<()> {
    let scored: Vec<&Row> = history.iter().filter(|row| row.aspl.is_some()).collect();
    // Rows of the first release do not say, and count as what the last row is.
    let latest = scored.last().and_then(|row| row.exact);
    let is_estimate = |row: &Row| row.exact.or(latest) == Some(false);
    let mut plot = Plot::new(TIME, ("ASPL", Scale::Linear));
    let mut previous = None;
    for rows in scored.chunk_by(|a, b| is_estimate(a) == is_estimate(b)) {
        let (name, colour, mark) = if is_estimate(rows[0]) {
            ("best graph (estimate)", COLOURS[5], Mark::Dashes)
        } else {
            ("best graph", COLOURS[0], Mark::Line)
        };
        // Each stretch starts where the last ended, so that the curve has no gaps.
        let joined = previous.into_iter().chain(rows);
        let points = joined.filter_map(|row| Some((row.seconds, row.aspl?)));
        plot.add(name, colour, mark, points);
        previous = rows.last();
    }
    let ends = scored.last().map(|last| [0.0, last.seconds]);
    let bound = ends.into_iter().flatten();
    let bound = bound.map(|seconds| (seconds, bounds.aspl));
    plot.add("lower bound", GREY, Mark::Dashes, bound);
    page.plot(
        "ASPL",
        "The best graph so far. A lower diameter counts first.",
        &plot,
    )
}

/// These mean nothing for a race, whose chains start afresh with each candidate.
pub fn add_schedule(page: &mut Page, history: &[Row]) -> anyhow::Result<()> {
    page.plot(
        "Temperature",
        "Of the coldest chain. Each stage has its own unit of energy.",
        &by_stage(history, "temperature", |row| row.temperature),
    )?;
    page.plot(
        "Acceptance",
        "The share of steps that moved, over all chains.",
        &by_stage(history, "acceptance (%)", |row| 100.0 * row.acceptance),
    )
}

fn by_stage(history: &[Row], title: &str, value: impl Fn(&Row) -> f64) -> Plot {
    let mut plot = Plot::new(TIME, (title, Scale::Log));
    // Colours are dealt before empty stages drop out, so that they agree between plots.
    let mut stages = Vec::new();
    for rows in history.chunk_by(|a, b| a.stage == b.stage) {
        let stage = rows[0].stage.as_str();
        if ["start", "done"].contains(&stage) {
            continue;
        }
        if !stages.contains(&stage) {
            stages.push(stage);
        }
        let colour = COLOURS[(stages.len() - 1) % COLOURS.len()];
        let points = rows.iter().map(|row| (row.seconds, value(row)));
        plot.add(stage, colour, Mark::Line, points);
    }
    plot
}

pub fn add_swap_rates(page: &mut Page, progress: &Progress) -> anyhow::Result<()> {
    let rated = progress.rungs.iter().filter_map(|rung| {
        let name = format!("{:.3}", rung.temperature);
        Some((name, 100.0 * rung.swap_rate?))
    });
    let (names, rates): (Vec<String>, Vec<f64>) = rated.unzip();
    let mut plot = Plot::new(
        ("temperature of the rung", Scale::Names(names)),
        ("swaps accepted (%)", Scale::FromZero),
    );
    let points = (0..).map(f64::from).zip(rates);
    plot.add("", COLOURS[0], Mark::Bars { slot: 0, slots: 1 }, points);
    let trips = progress.round_trips;
    let caption = format!("Of each rung with the next hotter one. Round trips so far: {trips}.");
    page.plot("Swap rates", &caption, &plot)
}
