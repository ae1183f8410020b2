//! Measures the network figures of a graph, with progress on standard error, and puts them into words.

use std::ops::ControlFlow;

use fewhops_core::{Effort, Graph, Network};

use crate::output::field;
use crate::terminal::Meter;

/// A long path has as many distances as nodes.
const HOPS_SHOWN: usize = 20;

/// `subject` names the graph in the progress.
pub fn measure(graph: &Graph, effort: Effort, subject: &str) -> Network {
    let mut meter = Meter::new();
    let watch = |figure, share| {
        meter.show(share, format_args!("measuring the {figure} of {subject}"));
        ControlFlow::Continue(())
    };
    Network::measure(graph, effort, watch).expect("the watcher never breaks")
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
