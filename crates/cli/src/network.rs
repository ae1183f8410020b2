//! Measures the network figures of a graph, with progress on standard error, and puts them into words.

use std::ops::ControlFlow;

use fewhops_core::score::fabric::Fabric;
use fewhops_core::score::network::failures::Failures;
use fewhops_core::{Effort, Network, Rates};
use fewhops_engine::{Best, Goal, Settings};
use rayon::ThreadPoolBuilder;

use crate::output::field;
use crate::terminal::Meter;

/// A long path has as many distances as nodes.
const HOPS_SHOWN: usize = 20;
/// Up to so many nodes × edges, the worst case takes a second or two.
const WORST_CASE_WORK: usize = 1_500_000_000;

/// Hears the figure in hand and the share of it that is done, and may break off the work.
pub type Watch<'a> = &'a mut dyn FnMut(&'static str, f64) -> ControlFlow<()>;

/// A watcher that shows the progress, in which `subject` names the graph, and never breaks.
pub fn shown(subject: &str) -> impl FnMut(&'static str, f64) -> ControlFlow<()> {
    let mut meter = Meter::new();
    move |figure, share| {
        meter.show(share, format_args!("measuring the {figure} of {subject}"));
        ControlFlow::Continue(())
    }
}

pub fn measure(fabric: &Fabric, effort: Effort, subject: &str) -> Network {
    let network = Network::watched(fabric, effort, &mut shown(subject));
    network.continue_value().expect("the watcher never breaks")
}

/// Of a run whose goal is throughput. The worst case is left out where it would keep the result waiting.
pub fn rates_of(best: &Best, settings: &Settings, threads: usize) -> Option<Rates> {
    if settings.demand.goal() != Goal::Throughput {
        return None;
    }
    let fabric = Fabric::new(&best.graph, &best.hardware, settings.constraints.as_ref());
    let mut rates = Rates::without_worst_case(best.throughput, &fabric);
    if best.score.order.saturating_mul(best.score.edges) <= WORST_CASE_WORK {
        let pool = ThreadPoolBuilder::new().num_threads(threads).build().ok()?;
        _ = pool.install(|| rates.add_worst_case(&fabric, &mut |_| ControlFlow::Continue(())));
    }
    Some(rates)
}

/// The lines that follow those of the score, without a final line break.
pub fn describe(network: &Network) -> String {
    let mut lines = Vec::new();
    let pairs: u64 = network.hops.iter().sum();
    for (name, count) in hop_counts(&network.hops, HOPS_SHOWN) {
        let share = 100.0 * count as f64 / pairs as f64;
        let noun = if count == 1 { "pair" } else { "pairs" };
        lines.push(field(&name, format!("{count} {noun} ({share:.2}%)")));
    }
    if let (Some(max), Some(mean)) = (network.edge_load_max, network.edge_load_mean) {
        let load = format!("{max:.2} pairs on the busiest edge, {mean:.2} on average");
        lines.push(field("edge load", load));
    }
    let connectivity = match network.algebraic_connectivity {
        Some(value) => format!("{} (algebraic)", eigenvalue(value)),
        None => "unknown: the eigenvalue did not converge".to_owned(),
    };
    lines.push(field("connectivity", connectivity));
    let at_least = network.bisection_at_least;
    let at_most = network.bisection_at_most;
    let bisection = if at_least == at_most {
        format!("exactly {at_most} (the best cut found meets the spectral bound)")
    } else {
        format!("at least {at_least} (spectral bound), at most {at_most} (best cut found)")
    };
    lines.push(field("bisection", bisection));
    if let Some(cables) = network.server_bisection_at_most {
        lines.push(field(
            "",
            format!("at most {cables} cables between two halves of the servers"),
        ));
    }
    lines.extend(describe_rates(network.rates));
    lines.join("\n")
}

/// One line for each rate that is known, with the routing that it assumes.
pub fn describe_rates(rates: Rates) -> Vec<String> {
    let mean = rates
        .throughput
        .zip(rates.throughput_bound)
        .map(|(own, bound)| {
            field(
                "throughput",
                format!("{own:.4} (upper bound {bound:.4}), all to all on shortest paths"),
            )
        });
    let worst = (rates.throughput_worst_case_at_most).map(|most| {
        field(
            "worst case",
            format!("at most {most:.4}, one to one by any routing"),
        )
    });
    mean.into_iter().chain(worst).collect()
}

/// `has_servers` tells which pairs the hops are of.
pub fn describe_failures(found: &Failures, has_servers: bool) -> String {
    let least = found.edge_connectivity;
    let mut lines = vec![
        field(
            "smallest cut",
            format!("{least} (the edge connectivity, in cables)"),
        ),
        field(
            "cables lost",
            "diameter      ASPL  throughput  at worst  disconnected",
        ),
    ];
    for loss in &found.failures {
        let figure = |value: Option<f64>| value.map_or("–".to_owned(), |own| format!("{own:.4}"));
        let diameter = loss.diameter.map_or("–".to_owned(), |own| own.to_string());
        let [aspl, mean, worst] = [loss.aspl, loss.throughput, loss.throughput_min].map(figure);
        let cut = format!("{} of {}", loss.disconnected, loss.samples);
        lines.push(field(
            &format!("{}% ({})", loss.percent, loss.links_lost),
            format!("{diameter:>8}  {aspl:>8}  {mean:>10}  {worst:>8}  {cut:>12}"),
        ));
    }
    let pairs = if has_servers { "servers" } else { "nodes" };
    lines.push(format!(
        "Hops are between {pairs}, in the samples that stay connected."
    ));
    lines.join("\n")
}

/// The pairs at each distance with its name, in at most `rows` rows. The last takes all that are left.
pub fn hop_counts(hops: &[u64], rows: usize) -> Vec<(String, u64)> {
    let row = |distance: usize| match distance {
        1 => ("1 hop".to_owned(), hops[0]),
        _ if distance == rows && hops.len() > rows => {
            (format!("{rows}+ hops"), hops[rows - 1..].iter().sum())
        }
        _ => (format!("{distance} hops"), hops[distance - 1]),
    };
    (1..=hops.len().min(rows)).map(row).collect()
}

/// That of a long path is so small that six decimals would show it as zero.
pub fn eigenvalue(value: f64) -> String {
    if value > 0.0 && value < 1e-3 {
        format!("{value:.4e}")
    } else {
        format!("{value:.6}")
    }
}
