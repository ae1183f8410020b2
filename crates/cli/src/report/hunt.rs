//! The plots of a hunt: how near it has come and, in a search for the largest graph, the order that it has reached.

use super::axis::Scale;
use super::course::TIME;
use super::page::Page;
use super::plot::{COLOURS, GREY, Mark, Plot};
use crate::directory::history::Row;

/// A run that has no diameter to reach has neither.
pub fn add_to(
    page: &mut Page,
    history: &[Row],
    published_order: Option<usize>,
) -> anyhow::Result<()> {
    let orders = Vec::from_iter(
        history
            .iter()
            .filter_map(|row| Some((row.seconds, row.largest_order? as f64))),
    );
    if let Some(&(end, _)) = orders.last() {
        let mut plot = Plot::new(TIME, ("order", Scale::Linear));
        plot.add("largest graph", COLOURS[0], Mark::Line, orders);
        let published = published_order
            .into_iter()
            .flat_map(|order| [0.0, end].map(|seconds| (seconds, order as f64)));
        plot.add("published", GREY, Mark::Dashes, published);
        page.plot(
            "Order",
            "The largest graph so far that has the diameter.",
            &plot,
        )?;
    }
    let misses = history
        .iter()
        .filter_map(|row| Some((row.seconds, row.pairs_too_far? as f64)));
    let misses = Vec::from_iter(misses.filter(|&(_, pairs)| pairs > 0.0));
    if !misses.is_empty() {
        let mut plot = Plot::new(TIME, ("pairs too far apart", Scale::Log));
        plot.add("nearest miss", COLOURS[1], Mark::Line, misses);
        page.plot(
            "Nearest miss",
            "The pairs that are further apart than the diameter to reach.",
            &plot,
        )?;
    }
    Ok(())
}
