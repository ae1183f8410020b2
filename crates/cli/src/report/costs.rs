//! The plot of a sweep with prices: what hops cost.

use super::axis::Scale;
use super::page::Page;
use super::plot::{COLOURS, Mark, Plot};
use crate::sweep::results::Row;

/// Adds nothing unless some job has prices.
pub fn add_to(page: &mut Page, rows: &[Row]) -> anyhow::Result<()> {
    let finished = rows.iter().filter(|row| row.status == "finished");
    let mut points =
        Vec::from_iter(finished.filter_map(|row| row.figures.cable_cost.zip(row.figures.aspl)));
    points.sort_by(|left, right| left.0.total_cmp(&right.0).then(left.1.total_cmp(&right.1)));
    let mut unbeaten = points.clone();
    unbeaten.dedup_by(|dearer, cheaper| dearer.1 >= cheaper.1);
    let mut plot = Plot::new(("cable cost", Scale::Linear), ("ASPL", Scale::Linear));
    plot.add("", COLOURS[0], Mark::Line, unbeaten);
    plot.add("", COLOURS[0], Mark::Dots, points);
    let caption =
        "A dot for each finished job, and a line through those that no cheaper one beats.";
    page.plot("Hops against cost", caption, &plot)
}
