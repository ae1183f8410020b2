//! Fabrics side by side, all measured by the same code. `fewhops compare` prints the table, and a report shows it.

use std::ops::ControlFlow;

use fewhops_core::construct::baselines;
use fewhops_core::score::fabric::{Fabric, SERVER_LINKS};
use fewhops_core::{Effort, NamedGraph, Network, Score, Sizing};
use serde::Serialize;

use crate::network::Watch;

/// What the columns assume, without which they would flatter a graph that was searched for.
pub const LEGEND: &str = "Throughput is the rate per server, in cables, when all send equally to all, spread evenly \
    over shortest paths. The worst case is a limit for any routing when each server sends to one other: a full fat \
    tree reaches it, and others may not. The bisection is the fewest cables found between two halves of the servers.";

/// One fabric. Beside these fields it has all those of `score --full`.
#[derive(Serialize)]
pub struct Row {
    pub name: String,
    pub switches: usize,
    pub cables: usize,
    pub radix: u32,
    #[serde(flatten)]
    pub score: Score,
    #[serde(flatten)]
    pub network: Network,
    #[serde(skip)]
    servers: u64,
}

impl Row {
    pub fn measure(
        name: &str,
        fabric: &Fabric,
        score: Score,
        watch: Watch,
    ) -> ControlFlow<(), Self> {
        ControlFlow::Continue(Self {
            name: name.to_owned(),
            switches: fabric.graph().order(),
            cables: fabric.cable_count(),
            radix: fabric.radix(),
            score,
            network: Network::watched(fabric, Effort::Quick, watch)?,
            servers: fabric.server_count(),
        })
    }

    /// Those that exist for this row's servers and radix, each with its name. The random graph has as many switches.
    pub fn baselines(&self, seed: u64) -> Vec<(&'static str, NamedGraph)> {
        let sizing = Sizing::new(self.servers, self.radix).ok();
        let random = |sizing| baselines::random(sizing, self.switches, seed);
        let all = [
            ("fat tree", sizing.and_then(baselines::fat_tree)),
            ("dragonfly", sizing.and_then(baselines::dragonfly)),
            ("random graph", sizing.and_then(random)),
        ];
        let (servers, radix) = (self.servers, self.radix);
        let exists = |(name, built): (&'static str, Option<NamedGraph>)| {
            if built.is_none() {
                tracing::warn!("there is no {name} for {servers} servers at radix {radix}");
            }
            Some((name, built?))
        };
        all.into_iter().filter_map(exists).collect()
    }

    /// A node without servers counts as a switch with one, so that the hops of all rows mean the same.
    fn cells(&self, counts_servers: bool) -> Vec<(&'static str, Option<String>)> {
        let (score, rates) = (&self.score, self.network.rates);
        let links = u32::from(counts_servers && score.servers.is_none()) * SERVER_LINKS;
        let hops = Some(score.hops()).filter(|hops| hops.is_connected());
        let mark = if score.exact { "" } else { "≈" };
        let rate = |rate: Option<f64>| rate.map(|rate| format!("{rate:.3}"));
        let bisection =
            (self.network.server_bisection_at_most).unwrap_or(self.network.bisection_at_most);
        vec![
            ("", Some(self.name.clone())),
            ("servers", Some(self.servers.to_string())),
            ("switches", Some(self.switches.to_string())),
            ("cables", Some(self.cables.to_string())),
            ("cost", score.cable_cost.map(|cost| format!("{cost:.0}"))),
            (
                "diameter",
                hops.map(|own| format!("{mark}{}", own.diameter + links)),
            ),
            (
                "mean hops",
                hops.map(|own| format!("{mark}{:.4}", own.aspl + f64::from(links))),
            ),
            ("throughput", rate(rates.throughput)),
            ("worst case ≤", rate(rates.throughput_worst_case_at_most)),
            ("bisection ≤", Some(bisection.to_string())),
        ]
    }
}

/// The headings, and the cells of each row. A figure that a row lacks is a dash.
pub fn table(rows: &[Row]) -> (Vec<&'static str>, Vec<Vec<String>>) {
    let counts_servers = rows.iter().any(|row| row.score.servers.is_some());
    let rows = Vec::from_iter(rows.iter().map(|row| row.cells(counts_servers)));
    let headings = rows.iter().take(1).flatten().map(|&(heading, _)| heading);
    let dashed = |(_, cell): &(&str, Option<String>)| cell.clone().unwrap_or("–".to_owned());
    let cells = rows.iter().map(|row| row.iter().map(dashed).collect());
    (headings.collect(), cells.collect())
}

/// Which pairs the hops of the table are of.
pub fn pairs(rows: &[Row]) -> &'static str {
    match rows.iter().any(|row| row.score.servers.is_some()) {
        true => "Hops are between servers, and count their two links to the switches.",
        false => "Hops are between nodes, each of which counts as one server.",
    }
}
