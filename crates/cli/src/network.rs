//! Measures the network figures of a graph, with progress on standard error, and puts them into words.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use fewhops_core::{Effort, Graph, Network};

use crate::output::field;
use crate::terminal::Bar;

const FRAME: Duration = Duration::from_millis(100);
/// The shortest time between two lines of a log. It grows with the time spent.
const PAUSE: Duration = Duration::from_secs(2);
/// A long path has as many distances as nodes.
const HOPS_SHOWN: usize = 20;

/// `subject` names the graph in the progress.
pub fn measure(graph: &Graph, effort: Effort, subject: &str) -> Network {
    let bar = Bar::new();
    let began = Instant::now();
    let mut due = if bar.is_some() { FRAME } else { PAUSE };
    let watch = |figure, share: f64| {
        let spent = began.elapsed();
        if spent >= due {
            let text = format!("measuring the {figure} of {subject}: {:.0}%", 100.0 * share);
            if let Some(bar) = &bar {
                bar.draw(share, &text);
                due = spent + FRAME;
            } else {
                tracing::info!("{text}");
                due = spent + PAUSE.max(spent / 4);
            }
        }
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
