//! The words for how a run stands or ended.

use fewhops_engine::{Progress, Rung, StopReason};

use crate::config::duration::rounded;
use crate::output::field;

/// The stage of the search in plain words.
pub fn activity(progress: &Progress) -> &str {
    match progress.stage.as_str() {
        "start" => "starting",
        "anneal" => "annealing",
        "descent" => "swapping links",
        "race" => "comparing designs",
        "final" => "refining a design",
        "finish" => "polishing",
        "thrift" => "saving cables",
        other => other,
    }
}

pub fn reason(reason: StopReason) -> &'static str {
    match reason {
        StopReason::Optimal => "at the lower bound",
        StopReason::Target => "at its target",
        StopReason::Time => "at the end of its time",
        StopReason::Steps => "at the end of its steps",
        StopReason::LocalOptimum => "at a local optimum",
        StopReason::WallLimit => "by the wall limit",
        _ => "by a signal",
    }
}

pub fn effort(seconds: f64, steps: u64) -> String {
    field(
        "searched",
        format!("{}, {steps} steps per chain", rounded(seconds)),
    )
}

/// What the search is after comes first.
pub fn best_so_far(progress: &Progress) -> String {
    let miss = nearest_miss(progress);
    match (progress.largest_order, progress.target_diameter, miss) {
        (Some(order), Some(diameter), miss) => {
            let miss = miss.map(|miss| format!("; {miss}")).unwrap_or_default();
            let mark = if progress.estimated { "estimated " } else { "" };
            format!("order {order} at {mark}diameter {diameter}{miss}")
        }
        (_, Some(diameter), Some(miss)) => format!("hunting diameter {diameter}: {miss}"),
        _ => hops(progress),
    }
}

fn nearest_miss(progress: &Progress) -> Option<String> {
    let pairs = progress.pairs_too_far.filter(|&pairs| pairs > 0)?;
    let at = progress
        .nearest_order
        .map(|order| format!(" at order {order}"));
    let plural = if pairs == 1 { "" } else { "s" };
    Some(format!(
        "{pairs} pair{plural} too far apart{}",
        at.unwrap_or_default()
    ))
}

fn hops(progress: &Progress) -> String {
    match (progress.diameter, progress.aspl, progress.gap) {
        (Some(diameter), Some(aspl), Some(gap)) => {
            let mark = if progress.estimated { "estimated " } else { "" };
            let figures = match progress.throughput {
                Some(throughput) => format!("throughput {throughput:.4}"),
                None => format!("{mark}diameter {diameter}, ASPL {aspl:.6}, gap {gap:.6}"),
            };
            let switches = progress
                .switches
                .map(|count| format!(" on {count} switches"));
            figures + &switches.unwrap_or_default()
        }
        _ => "no graph yet".to_owned(),
    }
}

/// The lines on exchanges and the ladder. Independent chains have none.
pub fn cooperation(rungs: &[Rung], round_trips: u64, exchanges: u64) -> Vec<String> {
    let mut lines = Vec::new();
    if exchanges > 0 {
        lines.push(field("exchanges", exchanges));
    }
    if !rungs.is_empty() {
        lines.extend([
            field("round trips", round_trips),
            field("rung", "temperature  acceptance  swap rate"),
        ]);
    }
    for (index, rung) in rungs.iter().enumerate() {
        let swap_rate = rung.swap_rate.map_or("-".to_owned(), percent);
        let cells = format!(
            "{:>11.4}  {:>10}  {swap_rate:>9}",
            rung.temperature,
            percent(rung.acceptance)
        );
        lines.push(field(&format!("  {index}"), cells));
    }
    lines
}

pub fn percent(share: f64) -> String {
    format!("{:.2}%", 100.0 * share)
}

pub fn megabytes(bytes: u64) -> u64 {
    bytes.div_ceil(1_000_000)
}
