//! The best graph beside the start graph, or else a random one, to show what the search bought.

use fewhops_core::moves::cabling::random_graph;
use fewhops_core::score::fabric::Fabric;
use fewhops_core::score::measure::{Measure, Sources, measure_work};
use fewhops_core::support::halt::to_the_end;
use fewhops_core::{Constraints, Effort, Graph, Network, Problem, Score, Sizing};
use fewhops_engine::{Best, Settings};

use super::axis::Scale;
use super::page::{self, Page, marked, or_dash};
use super::plot::{COLOURS, GREY, Mark, Plot};
use crate::network::{self, eigenvalue, hop_counts};

/// Past this, even the few passes of `Effort::Quick` take minutes.
const MAX_EDGES: usize = 20_000_000;
/// The nanoseconds of one core that the other graph's distances may take. Past that, a sample estimates them.
const SCORING_WORK: u64 = 10_000_000_000;
/// One stripe of the breadth-first search.
const SAMPLE: usize = 512;
const HOPS_SHOWN: usize = 12;
/// Past this many distances, bars would be slivers.
const MAX_BARS: usize = 20;
const MAX_POINTS: usize = 500;

/// A column of the table.
struct Measured {
    name: &'static str,
    score: Score,
    network: Network,
}

impl Measured {
    fn new(name: &'static str, graph: &Graph, score: Score) -> Self {
        Self {
            name,
            score,
            network: network::measure(&Fabric::plain(graph), Effort::Quick, &format!("the {name}")),
        }
    }

    fn baseline(settings: &Settings, problem: Problem) -> Self {
        let sources = if measure_work(problem, problem.order()) <= SCORING_WORK {
            Sources::All
        } else {
            Sources::Sample(SAMPLE)
        };
        let measured = |name, graph: &Graph| {
            let measure = to_the_end(|halt| Measure::of(graph, sources, halt));
            Self::new(name, graph, Score::from_measure(graph, &measure))
        };
        let seed = settings.search.seed;
        match (settings.start_as_given(), restriction(settings)) {
            (Some(start), _) => measured("start graph", &start),
            (None, Some(constraints)) => measured("random graph", &random_graph(constraints, seed)),
            (None, None) => measured("random graph", &Graph::random(problem, seed)),
        }
    }

    /// The name and value of each figure. `distances` is the highest diameter of all columns.
    fn figures(&self, distances: usize) -> Vec<(String, String)> {
        let Self { score, network, .. } = self;
        let of_score = |value: Option<String>| match value {
            Some(value) => marked(value, !score.exact),
            None => "disconnected".to_owned(),
        };
        let mut figures = Vec::new();
        let mut add = |name: &str, value: String| figures.push((name.to_owned(), value));

        let diameter = score.diameter.map(|diameter| diameter.to_string());
        add("Diameter", of_score(diameter));
        add(
            "ASPL",
            of_score(score.aspl.map(|aspl| format!("{aspl:.6}"))),
        );
        let mut hops = self.hops().to_vec();
        let is_known = !hops.is_empty();
        hops.resize(distances, 0);
        for (name, pairs) in hop_counts(&hops, HOPS_SHOWN) {
            let pairs = match pairs {
                // A sample does not tell the later digits.
                1_000_000.. if !score.exact => format!("{pairs:.3e}"),
                _ => pairs.to_string(),
            };
            let pairs = is_known.then(|| marked(pairs, !score.exact));
            add(&format!("Pairs at {name}"), or_dash(pairs));
        }

        let load = |load: f64| format!("{load:.2}");
        add(
            "Edge load, highest",
            or_dash(network.edge_load_max.map(load)),
        );
        let mean = match score.distance_sum {
            Some(sum) => marked(load(sum as f64 / score.edges as f64), !score.exact),
            None => or_dash(network.edge_load_mean.map(load)),
        };
        add("Edge load, mean", mean);
        let rate = |rate: Option<f64>| or_dash(rate.map(|rate| format!("{rate:.3}")));
        add("Throughput per node", rate(network.rates.throughput));
        let connectivity = network.algebraic_connectivity.map(eigenvalue);
        let at_least = connectivity.as_ref().map(|_| network.bisection_at_least);
        add("Algebraic connectivity", or_dash(connectivity));
        add("Bisection, at least", or_dash(at_least));
        add("Bisection, at most", network.bisection_at_most.to_string());
        figures
    }

    /// A score has none for a disconnected graph.
    fn hops(&self) -> &[u64] {
        if self.score.connected {
            &self.score.histogram
        } else {
            &self.network.hops
        }
    }
}

pub fn add_to(page: &mut Page, settings: &Settings, best: &Best) -> anyhow::Result<()> {
    const TITLE: &str = "As a network";
    let sized = |sizing: Sizing| sizing.problem(best.graph.order()).ok();
    let problem = settings
        .demand
        .sizing()
        .and_then(sized)
        .unwrap_or(settings.problem);
    let mut scores = vec![("best graph", best.score.clone())];
    if best.score.edges > MAX_EDGES {
        let caption = format!(
            "Left out past {MAX_EDGES} edges. Running fewhops score --full on best.edges measures it."
        );
        page.card(TITLE, &caption, page::Markup::default());
    } else {
        let graphs = [
            Measured::new("best graph", &best.graph, best.score.clone()),
            Measured::baseline(settings, problem),
        ];
        page.card(TITLE, &caption(&graphs), table(&graphs));
        scores.push((graphs[1].name, graphs[1].score.clone()));
    }
    let ideal_of = Some(problem).filter(|_| restriction(settings).is_none());
    let caption = ideal_of.map_or(
        "",
        |_| "An ideal graph meets the lower bound, and may not exist.",
    );
    page.plot("Distances", caption, &distances(ideal_of, &scores))
}

fn restriction(settings: &Settings) -> Option<&Constraints> {
    settings.constraints.as_ref().filter(|own| own.restricts())
}

fn caption(graphs: &[Measured; 2]) -> String {
    let mut caption = "An edge's load is the pairs whose shortest paths it carries. The bisection is the fewest \
        edges between two halves, and only its bounds are known: the spectral one, and the best cut found."
        .to_owned();
    let [order, before] = graphs.each_ref().map(|graph| graph.score.order);
    if before < order {
        caption += &format!(" The start graph has only {before} of the {order} nodes.");
    }
    if graphs.iter().any(|graph| !graph.score.exact) {
        caption += " ≈ marks an estimate from a sample of nodes.";
    }
    let is_left_out = |Measured { score, network, .. }: &Measured| {
        let lacks_load = score.edges > 0 && network.edge_load_max.is_none();
        lacks_load || network.algebraic_connectivity.is_none()
    };
    if graphs.iter().any(is_left_out) {
        caption += " A figure with a dash would take long and is left out; fewhops score --full measures it.";
    }
    caption
}

fn table([best, other]: &[Measured; 2]) -> page::Markup {
    let distances = best.hops().len().max(other.hops().len());
    let figures = best.figures(distances).into_iter();
    let rows = figures
        .zip(other.figures(distances))
        .map(|((name, of_best), (_, of_other))| vec![name, of_best, of_other]);
    page::table(&["", best.name, other.name], 1, rows)
}

fn distances(ideal_of: Option<Problem>, scores: &[(&str, Score)]) -> Plot {
    let mut series = Vec::new();
    for ((name, score), colour) in scores.iter().zip(COLOURS) {
        let suffix = if score.exact { "" } else { " (estimate)" };
        series.push((format!("{name}{suffix}"), colour, score.histogram.clone()));
    }
    series.retain(|(.., layers)| !layers.is_empty());
    series.extend(ideal_of.map(|problem| ("ideal".to_owned(), GREY, problem.ideal_layers())));

    let lengths = series.iter().map(|(.., layers)| layers.len());
    let count = lengths.max().unwrap_or(0);
    let has_bars = count <= MAX_BARS;
    let (scale, first) = if has_bars {
        let names = (1..=count).map(|distance| distance.to_string());
        (Scale::Names(names.collect()), 0)
    } else {
        (Scale::Linear, 1)
    };
    let mut plot = Plot::new(("hops", scale), ("pairs of nodes (%)", Scale::FromZero));
    for (slot, (name, colour, layers)) in series.iter().enumerate() {
        let slots = series.len();
        let mark = match has_bars {
            true => Mark::Bars { slot, slots },
            false if *colour == GREY => Mark::Dashes,
            false => Mark::Line,
        };
        let total = layers.iter().sum::<u64>() as f64;
        let shares = layers.iter().map(|&layer| 100.0 * layer as f64 / total);
        let points = (first..).map(f64::from).zip(shares);
        let stride = layers.len().div_ceil(MAX_POINTS);
        plot.add(name, *colour, mark, points.step_by(stride));
    }
    plot
}
