//! The JSON files of a run: `status.json` while it works, `result.json` once it has stopped.

use std::io::Write;
use std::path::Path;

use fewhops_core::{Constraints, Rates, Score};
use fewhops_engine::{Progress, Run, Rung, StopReason};
use serde::{Deserialize, Serialize};

use super::files::{read_json, write_whole};
use super::lock;
use crate::changes::Changes;
use crate::config::method_name;
use crate::network;
use crate::published::Published;

pub const LIVE: &str = "status.json";
pub const RESULT: &str = "result.json";

/// `status.json`.
#[derive(Serialize, Deserialize)]
pub struct Live {
    pub pid: u32,
    pub progress: Progress,
}

impl Live {
    /// `None` unless a process holds the directory, since a killed one leaves its last status behind.
    pub fn read(directory: &Path) -> Option<Self> {
        lock::is_held(directory).then(|| read_json(&directory.join(LIVE)).ok()?)?
    }
}

/// `result.json`, and what `--json` prints.
#[derive(Serialize)]
pub struct Ending {
    /// `None` if the run stopped before it had scored a graph.
    #[serde(flatten)]
    pub score: Option<Score>,
    /// `None` unless throughput is the goal.
    #[serde(flatten)]
    pub rates: Option<Rates>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min_throughput: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub radix: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub construction: Option<String>,
    /// The ports that no edge uses.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub free_ports: Option<usize>,
    /// `None` without a start graph.
    #[serde(flatten)]
    pub changes: Option<Changes>,
    #[serde(skip)]
    pub is_constrained: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target_diameter: Option<u32>,
    /// The pairs that are further apart than that. `None` without a target or a connected graph.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pairs_too_far: Option<u64>,
    /// Whether the order was searched too.
    #[serde(skip)]
    pub is_largest: bool,
    #[serde(flatten)]
    pub published: Option<Published>,
    pub degree: usize,
    /// As it was asked for. `construction` tells what `auto` came to.
    pub method: String,
    pub seed: u64,
    /// Of the fewhops that wrote this.
    pub version: &'static str,
    pub stop_reason: StopReason,
    pub seconds: f64,
    pub steps: u64,
    pub acceptance: f64,
    pub rungs: Vec<Rung>,
    pub round_trips: u64,
    pub exchanges: u64,
}

impl Ending {
    pub fn of(run: &Run, stop_reason: StopReason, threads: usize) -> Self {
        let Progress {
            seconds,
            steps,
            acceptance,
            rungs,
            round_trips,
            exchanges,
            target_diameter,
            ..
        } = run.progress();
        let best = run.best();
        let connected = best.as_ref().filter(|best| best.score.connected);
        let pairs_too_far = connected
            .zip(target_diameter)
            .map(|(best, target)| best.score.histogram.iter().skip(target as usize).sum());
        let free = best.as_ref().filter(|_| {
            !run.settings()
                .constraints
                .as_ref()
                .is_some_and(Constraints::restricts)
        });
        let degree = run.settings().problem.degree();
        Self {
            published: free
                .and_then(|best| Published::beside(&best.score, degree, target_diameter)),
            is_largest: run.settings().largest.is_some(),
            score: best.as_ref().map(|best| best.score.clone()),
            rates: best
                .as_ref()
                .and_then(|best| network::rates_of(best, run.settings(), threads)),
            min_throughput: run.settings().demand.min_throughput(),
            radix: best.as_ref().and_then(|best| best.hardware.radix),
            free_ports: best
                .as_ref()
                .map(|best| run.settings().free_ports(&best.graph)),
            changes: best.as_ref().and_then(|best| Changes::of(run, &best.graph)),
            is_constrained: run
                .settings()
                .constraints
                .as_ref()
                .is_some_and(Constraints::restricts),
            construction: best.map(|best| best.construction.clone()),
            target_diameter,
            pairs_too_far,
            degree,
            method: method_name(run.settings().search.method),
            seed: run.settings().search.seed,
            version: env!("CARGO_PKG_VERSION"),
            stop_reason,
            seconds,
            steps,
            acceptance,
            rungs,
            round_trips,
            exchanges,
        }
    }
}

/// The part of `result.json` that is read back.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Figures {
    /// A row of a sweep has its own.
    #[serde(skip_serializing)]
    pub order: Option<usize>,
    pub diameter: Option<u32>,
    pub distance_sum: Option<u64>,
    pub aspl: Option<f64>,
    pub aspl_bound: Option<f64>,
    pub gap: Option<f64>,
    pub optimal: Option<bool>,
    pub server_diameter: Option<u32>,
    pub server_aspl: Option<f64>,
    /// Only if it is the goal.
    pub throughput: Option<f64>,
    #[serde(skip_serializing)]
    pub min_throughput: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cable_cost: Option<f64>,
    /// False if the figures are estimates.
    pub exact: Option<bool>,
    pub pairs_too_far: Option<u64>,
    pub seconds: Option<f64>,
    pub steps: Option<u64>,
    pub stop_reason: Option<StopReason>,
}

impl Figures {
    /// From `result.json`, or else from the last status of a live or killed run. Both can be rebuilt from the
    /// checkpoint, so a damaged one counts as missing.
    pub fn read(directory: &Path) -> Option<Self> {
        read_json(&directory.join(RESULT))
            .ok()
            .flatten()
            .or_else(|| {
                let live: Live = read_json(&directory.join(LIVE)).ok()??;
                let Progress {
                    diameter,
                    aspl,
                    gap,
                    estimated,
                    seconds,
                    steps,
                    ..
                } = live.progress;
                Some(Self {
                    order: live.progress.largest_order,
                    pairs_too_far: live
                        .progress
                        .largest_order
                        .map(|_| 0)
                        .or(live.progress.pairs_too_far),
                    diameter,
                    aspl,
                    gap,
                    exact: aspl.map(|_| !estimated),
                    seconds: Some(seconds),
                    steps: Some(steps),
                    ..Self::default()
                })
            })
    }

    pub fn is_finished(&self) -> bool {
        self.stop_reason.is_some_and(StopReason::is_finished)
    }
}

pub fn write_json(path: &Path, value: &impl Serialize) -> anyhow::Result<()> {
    let json = serde_json::to_string_pretty(value)?;
    write_whole(path, |file| writeln!(file, "{json}"))
}
