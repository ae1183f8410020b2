//! Which families and candidates a race tried, and how far each came.

use fewhops_core::Problem;
use fewhops_engine::{Run, Trial};

use super::axis::Scale;
use super::page::{self, Markup, Page, decimal, marked, or_dash};
use super::plot::{COLOURS, GREY, Mark, Plot};

const TITLE: &str = "The race";
/// A few hopeless candidates would squash the others into a line, so the plot ends at this many median gaps.
const MEDIAN_GAPS: f64 = 3.0;

pub fn add_to(page: &mut Page, run: &Run) -> anyhow::Result<()> {
    let trials = run.trials();
    if trials.is_empty() {
        let caption = "This run has no record of the candidates that it tried.";
        page.card(TITLE, caption, Markup::default());
        return Ok(());
    }
    // If the best graph was too large to score, so were the others.
    let is_estimate = run.progress().estimated;
    let families = by_family(&trials);
    page.plot(
        TITLE,
        "A dot for each candidate, such as a group. Those that did well were given more steps. \
        Those far behind the rest are only listed.",
        &plot(run.settings().problem, &families, is_estimate),
    )?;
    page.double_card(
        "Families and candidates",
        "The best candidate of each family, by diameter and then ASPL. Of a long race, only the better candidates are \
        kept. One that was not worth scoring has the figures that the search expected of it.",
        leaders(&families, is_estimate).then(page::folded(
            &format!("List {} candidates", trials.len()),
            candidates(&trials, is_estimate),
        )),
    );
    Ok(())
}

/// Keeps the order of `trials`, among the families and within each.
fn by_family(trials: &[Trial]) -> Vec<Vec<&Trial>> {
    let mut families: Vec<Vec<&Trial>> = Vec::new();
    for trial in trials {
        let is_own = |family: &&mut Vec<&Trial>| family[0].family == trial.family;
        match families.iter_mut().find(is_own) {
            Some(family) => family.push(trial),
            None => families.push(vec![trial]),
        }
    }
    families
}

fn plot(problem: Problem, families: &[Vec<&Trial>], is_estimate: bool) -> Plot {
    let (title, mark) = if is_estimate {
        ("ASPL (estimate)", Mark::Rings)
    } else {
        ("ASPL", Mark::Dots)
    };
    let mut plot = Plot::new(("steps", Scale::Log), (title, Scale::Linear));
    let ceiling = ceiling(problem, families);
    // A construction may need no steps at all, which a logarithmic axis cannot show.
    let point = |trial: &&Trial| {
        Some((
            trial.steps.max(1) as f64,
            trial.aspl.filter(|&aspl| aspl <= ceiling)?,
        ))
    };
    for (family, &colour) in families.iter().zip(COLOURS.iter().cycle()) {
        let points = family.iter().filter_map(point);
        plot.add(&family[0].family, colour, mark, points);
    }
    let points = families.iter().flatten().filter_map(point);
    let steps = points.map(|(steps, _)| steps);
    let fewest = steps.clone().reduce(f64::min).map(|steps| steps / 2.0);
    let most = steps.reduce(f64::max).map(|steps| steps * 2.0);
    let bound = fewest.into_iter().chain(most);
    let bound = bound.map(|steps| (steps, problem.aspl_bound()));
    plot.add("lower bound", GREY, Mark::Dashes, bound);
    plot
}

/// The highest ASPL in the plot, which is enough for the best of each family.
fn ceiling(problem: Problem, families: &[Vec<&Trial>]) -> f64 {
    let trials = families.iter().flatten();
    let mut aspls: Vec<f64> = trials.filter_map(|trial| trial.aspl).collect();
    aspls.sort_by(f64::total_cmp);
    let bound = problem.aspl_bound();
    let median_gap = aspls.get(aspls.len() / 2).map_or(0.0, |aspl| aspl - bound);
    let leaders = families.iter().filter_map(|family| family[0].aspl);
    leaders.fold(bound + MEDIAN_GAPS * median_gap, f64::max)
}

fn leaders(families: &[Vec<&Trial>], is_estimate: bool) -> Markup {
    let header = [
        "family",
        "best candidate",
        "diameter",
        "ASPL",
        "steps",
        "candidates",
    ];
    let row = |family: &Vec<&Trial>| {
        let mut cells = cells(family[0], is_estimate);
        cells.push(family.len().to_string());
        cells
    };
    page::table(&header, 2, families.iter().map(row))
}

fn candidates(trials: &[Trial], is_estimate: bool) -> Markup {
    let header = ["family", "candidate", "diameter", "ASPL", "steps"];
    let rows = trials.iter().map(|trial| cells(trial, is_estimate));
    page::table(&header, 2, rows)
}

fn cells(trial: &Trial, is_estimate: bool) -> Vec<String> {
    vec![
        trial.family.clone(),
        trial.candidate.clone(),
        marked(or_dash(trial.diameter), is_estimate),
        marked(decimal(trial.aspl), is_estimate),
        trial.steps.to_string(),
    ]
}
