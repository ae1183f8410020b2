//! The final text of `run` and `resume`: the figures, how good they are, and how to go on.

use std::path::{Path, PathBuf};

use fewhops_core::Score;
use fewhops_core::score::measure::{Measure, Sources};
use fewhops_core::support::halt::to_the_end;
use fewhops_engine::StopReason;

use super::summary::{cooperation, effort, reason};
use crate::changes::Changes;
use crate::directory::fabric::HOST_SWITCH;
use crate::directory::history::{self, Row};
use crate::directory::records::Ending;
use crate::directory::tables::is_foreign;
use crate::directory::{BEST, BEST_LIFT, BILL, CONFIG, NAMED_BEST, NAMES, WORK_ORDER};
use crate::graph_file::{self, ReadFlags};
use crate::network::describe_rates;
use crate::output::{describe, field, folded_field, shell_word};

/// A search that found nothing better after this share of its steps counts as stalled.
const STALLED: f64 = 0.5;
/// The advice doubles the budget, but adds at least this much.
const FEWEST_SECONDS: u64 = 10;
const FEWEST_STEPS: u64 = 10_000;

pub fn text(ending: &Ending, directory: &Path) -> String {
    let mut lines = vec![
        field("stopped", reason(ending.stop_reason)),
        effort(ending.seconds, ending.steps),
    ];
    lines.extend(cooperation(
        &ending.rungs,
        ending.round_trips,
        ending.exchanges,
    ));
    match &ending.score {
        Some(score) => {
            lines.extend(
                ending
                    .construction
                    .iter()
                    .map(|how| folded_field("made as", how)),
            );
            lines.push(field("graph", directory.join(BEST).display()));
            lines.extend(best_lift(directory).map(|path| field("as a lift", path.display())));
            lines.extend(named_best(directory).map(|path| field("by name", path.display())));
            if score.servers.is_some() {
                lines.push(field("with servers", directory.join(HOST_SWITCH).display()));
            }
            lines.extend(
                score
                    .cable_cost
                    .and(own_file("bill", &directory.join(BILL))),
            );
            if let Some(changes) = &ending.changes {
                lines.extend(own_file("work order", &directory.join(WORK_ORDER)));
                lines.extend(before_and_after(changes, score));
            }
            let free_ports = ending.free_ports.filter(|&ports| ports > 0);
            lines.extend(free_ports.map(|ports| field("free ports", ports)));
            lines.push(describe(score));
            lines.extend(
                ending
                    .published
                    .iter()
                    .map(|own| folded_field("published", &own.comparison)),
            );
            lines.extend(ending.changes.as_ref().and_then(filling));
            lines.extend(ending.rates.into_iter().flat_map(describe_rates));
            let verdict = throughput(ending, score).or_else(|| shortfall(ending, score));
            lines.extend(verdict.or_else(|| quality(score).filter(|_| !ending.is_largest)));
        }
        None => lines.push("No graph has been scored yet.".to_owned()),
    }
    lines.extend(advice(ending, directory));
    lines.join("\n")
}

/// The line that points to a table, unless a file of the user's is in its place.
fn own_file(name: &str, path: &Path) -> Option<String> {
    (path.exists() && !is_foreign(path)).then(|| field(name, path.display()))
}

fn before_and_after(changes: &Changes, score: &Score) -> [String; 3] {
    let figures = |score: &Score| {
        let about = if score.exact { "" } else { "about " };
        let size = format!("{} nodes, {} edges", score.order, score.edges);
        match score.diameter.zip(score.aspl) {
            Some((diameter, aspl)) => format!("{about}diameter {diameter}, ASPL {aspl:.6}; {size}"),
            None => format!("disconnected; {size}"),
        }
    };
    [
        field("changes", changes.work.summary()),
        field("before", figures(&changes.start)),
        field("after", figures(score)),
    ]
}

fn filling(changes: &Changes) -> Option<String> {
    Some(format!(
        "The start graph's degrees differ, and {} free ports were filled.\n\
         To leave each node its degree, add --keep-degrees.",
        changes.filled_ports?
    ))
}

fn best_lift(directory: &Path) -> Option<PathBuf> {
    Some(directory.join(BEST_LIFT)).filter(|path| path.exists())
}

/// A lift that the best graph was only made from may miss the target.
fn has_diameter(lift: &Path, ending: &Ending) -> bool {
    let Ok(parsed) = graph_file::read(lift, &ReadFlags::default()) else {
        return false;
    };
    let runs = parsed.lift.map_or(1, |lift| lift.symmetry.runs());
    let hops = to_the_end(|halt| Measure::of(&parsed.graph, Sources::Orbits(runs), halt)).hops();
    Some(parsed.graph.order()) == ending.score.as_ref().map(|score| score.order)
        && Some(hops.diameter) <= ending.target_diameter
}

fn named_best(directory: &Path) -> Option<PathBuf> {
    directory
        .join(NAMES)
        .exists()
        .then(|| directory.join(NAMED_BEST))
}

/// How far a graph is from the target diameter, unless it has that.
fn shortfall(ending: &Ending, score: &Score) -> Option<String> {
    let target = ending.target_diameter?;
    let about = if score.exact { "" } else { "about " };
    let pairs = match ending.pairs_too_far? {
        0 => return None,
        1 => "1 pair is".to_owned(),
        count => format!("{count} pairs are"),
    };
    Some(format!(
        "Diameter {target} is not reached: {about}{pairs} still too far apart."
    ))
}

/// How a run whose goal is throughput has done.
fn throughput(ending: &Ending, score: &Score) -> Option<String> {
    let rates = ending.rates?;
    let Some((own, bound)) = rates.throughput.zip(rates.throughput_bound) else {
        return Some("The budget was too short to measure the throughput.".to_owned());
    };
    // Rounded down, so that the claim stays true.
    let (percent, switches) = ((1e3 * own / bound).floor() / 10.0, score.order);
    Some(match ending.min_throughput {
        Some(least) if own < least => format!("A throughput of {least} is not reached."),
        Some(least) => format!(
            "{switches} switches give a throughput of at least {least}, and {percent}% of their limit."
        ),
        None => format!("The throughput is {percent}% of the limit for these switches."),
    })
}

/// What the bounds prove about a graph that does not meet them.
fn quality(score: &Score) -> Option<String> {
    if score.optimal || !score.exact {
        return None;
    }
    let (hops, least, least_aspl) = match &score.servers {
        Some(own) => (
            score.hops(),
            own.server_diameter_bound,
            own.server_aspl_bound,
        ),
        None => (score.hops(), score.diameter_bound?, score.aspl_bound?),
    };
    let excess = hops
        .is_connected()
        .then(|| hops.diameter.saturating_sub(least))?;
    let lead = match excess {
        0 => "The diameter is optimal, and the ASPL is".to_owned(),
        _ => format!("The diameter is within {excess} and the ASPL"),
    };
    // Rounded up, so that the claim stays true.
    let percent = (1e4 * (hops.aspl - least_aspl) / least_aspl).ceil() / 100.0;
    let pairs = score.servers.as_ref().map_or("", |_| " between servers");
    Some(format!(
        "{lead} within {percent:.2}% of the best possible{pairs}."
    ))
}

fn advice(ending: &Ending, directory: &Path) -> Option<String> {
    let resume = format!("fewhops resume {}", shell_word(directory));
    let best = named_best(directory).unwrap_or(directory.join(BEST));
    let from_best = format!("fewhops run --start {}", shell_word(&best));
    let (words, command) = match ending.stop_reason {
        StopReason::Target if ending.is_largest => (
            "To go on to larger orders:",
            format!("{resume} --time +10m"),
        ),
        // A run from the best graph alone would not know the constraints.
        StopReason::Target if ending.is_constrained || ending.radix.is_some() => return None,
        StopReason::LocalOptimum if ending.is_constrained => (
            "More descent is unlikely to help, but annealing may. To try it:",
            format!(
                "fewhops run {} --method anneal",
                shell_word(&directory.join(CONFIG))
            ),
        ),
        StopReason::Target if ending.pairs_too_far == Some(0) => (
            "The diameter is reached. To lower the ASPL further:",
            match best_lift(directory).filter(|lift| has_diameter(lift, ending)) {
                Some(lift) => format!("fewhops run --start {}", shell_word(&lift)),
                None => from_best,
            },
        ),
        StopReason::Optimal | StopReason::Target => return None,
        StopReason::Time => {
            let more = whole_units((ending.seconds.round() as u64).max(FEWEST_SECONDS));
            (
                outlook(ending, directory),
                format!("{resume} --time +{more}"),
            )
        }
        StopReason::Steps => {
            let more = ending.steps.max(FEWEST_STEPS);
            (
                outlook(ending, directory),
                format!("{resume} --steps +{more}"),
            )
        }
        StopReason::LocalOptimum => (
            "More descent is unlikely to help, but annealing may. To try it:",
            format!("{from_best} --method anneal"),
        ),
        _ => ("The run is saved. To continue it:", resume),
    };
    Some(format!("{words}\n  {command}"))
}

/// Whether a longer search is likely to help, judged by when this one last improved.
fn outlook(ending: &Ending, directory: &Path) -> &'static str {
    let rows = history::read(directory).unwrap_or_default();
    if ending.steps == 0 {
        "There has been no search yet. To begin one:"
    } else if ending.pairs_too_far > Some(0) {
        "A longer search may reach it, if such a graph exists. To go on:"
    } else if ending.is_largest {
        "A longer search tries more groups, and the nearest ones for longer. To go on:"
    } else if (ending.score.as_ref()).is_some_and(|own| own.optimal && own.cable_cost.is_some()) {
        "A longer search may find cheaper cables for the same hops. To go on:"
    } else if is_stalled(&rows) {
        "The second half of the search found nothing better, so it may take a much\n\
         longer one, or another --seed, to gain more. To go on:"
    } else {
        "The search was still finding better graphs, so a longer one is likely to help:"
    }
}

fn is_stalled(rows: &[Row]) -> bool {
    let Some(last) = rows.last() else {
        return false;
    };
    let is_early = |row: &&Row| row.steps as f64 <= STALLED * last.steps as f64;
    let is_as_good = |row: &Row| (row.diameter, row.aspl) == (last.diameter, last.aspl);
    rows.iter().filter(is_early).any(is_as_good)
}

/// Rounded to the largest unit that fits.
fn whole_units(seconds: u64) -> String {
    let (length, unit) = match seconds {
        0..60 => (1, 's'),
        60..3600 => (60, 'm'),
        3600..86_400 => (3600, 'h'),
        _ => (86_400, 'd'),
    };
    format!("{}{unit}", (seconds + length / 2) / length)
}

#[cfg(test)]
mod tests {
    use fewhops_engine::Progress;

    use super::*;

    fn rows(course: &[(u64, f64)]) -> Vec<Row> {
        let row = |&(steps, aspl): &(u64, f64)| {
            let mut progress = Progress::default();
            progress.steps = steps;
            progress.aspl = Some(aspl);
            Row::from(&progress)
        };
        course.iter().map(row).collect()
    }

    #[test]
    fn a_search_is_stalled_if_its_second_half_found_nothing() {
        assert!(is_stalled(&rows(&[(0, 3.0), (40, 2.5), (100, 2.5)])));
        assert!(!is_stalled(&rows(&[
            (0, 3.0),
            (40, 2.6),
            (60, 2.5),
            (100, 2.5)
        ])));
    }
}
