//! The files of a run directory. The engine writes the checkpoints and `best.edges`; the rest is written here.

pub mod fabric;
pub mod files;
pub mod history;
pub mod lock;
pub mod records;
pub mod tables;

use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::ensure;
use fewhops_core::Constraints;
use fewhops_core::construct::lift::{LiftFile, VoltageGraph};
use fewhops_core::format::{self, Format};
use fewhops_engine::{Run, Settings};

use crate::changes::Labels;
use crate::config::Config;
use files::write_whole;

pub const BEST: &str = "best.edges";
/// The group and the voltages of the lift that the best graph is, or was made from.
pub const BEST_LIFT: &str = "best.lift.json";
pub const CONFIG: &str = "config.toml";
/// DIMACS, because an edge list cannot hold a node without links.
pub const START: &str = "start.dimacs";
/// Beside it, a start graph that is a lift.
pub const START_LIFT: &str = "start.lift.json";
/// The names of the nodes, which DIMACS cannot hold.
pub const NAMES: &str = "start.names.json";
/// `best.edges` by those names.
pub const NAMED_BEST: &str = "best.csv";
/// What to remove from the start graph and add to it, to get the best graph.
pub const CHANGES: &str = "changes.csv";
/// The same changes cable by cable, in an order that a live network can take.
pub const WORK_ORDER: &str = "work-order.csv";
pub const BILL: &str = "bill.csv";
/// In place of [`START`], where there are ports, parallel cables or retired nodes.
pub const START_CABLES: &str = "start.cables.csv";
/// The run's own copies of the node table, the kept edges and the price list.
pub const NODES: &str = "problem.nodes.csv";
pub const KEEP: &str = "problem.keep.csv";
pub const PRICES: &str = "problem.prices.csv";
const CHECKPOINTS: [&str; 2] = ["checkpoint.bin", "checkpoint.prev.bin"];

/// The time since the newest checkpoint was written, if there is one.
pub fn checkpoint_age(directory: &Path) -> Option<Duration> {
    let written = CHECKPOINTS
        .iter()
        .find_map(|name| directory.join(name).metadata().ok()?.modified().ok())?;
    // The clock of a file server may be ahead.
    Some(written.elapsed().unwrap_or_default())
}

/// The tables that a run writes for its start graph and its prices.
pub fn cable_tables(settings: &Settings) -> Vec<&'static str> {
    let changes = settings.start.iter().flat_map(|_| [CHANGES, WORK_ORDER]);
    let prices = settings.constraints.as_ref().and_then(Constraints::prices);
    changes.chain(prices.map(|_| BILL)).collect()
}

/// Checks that a new run in `directory` would overwrite nothing of value.
pub fn check_is_free(directory: &Path, settings: &Settings) -> anyhow::Result<()> {
    // A run that was killed before its first checkpoint leaves its lock file and these, but no result.
    let early = [
        CONFIG,
        START,
        START_LIFT,
        NAMES,
        NODES,
        KEEP,
        PRICES,
        START_CABLES,
        history::FILE,
        records::LIVE,
    ];
    let mut names = vec![BEST, BEST_LIFT, records::RESULT];
    names.extend(settings.names.as_ref().map(|_| NAMED_BEST));
    names.extend(cable_tables(settings));
    if settings.demand.servers().is_some() {
        names.extend([fabric::SERVERS, fabric::HOST_SWITCH]);
    }
    if !directory.join(lock::FILE).exists() {
        names.extend(early);
    }
    refuse_to_overwrite(directory, "run", &names)
}

/// Fails if `directory`, which holds no run or sweep (`kind`), has any of the files `names`.
pub fn refuse_to_overwrite(directory: &Path, kind: &str, names: &[&str]) -> anyhow::Result<()> {
    let found: Vec<&str> = names
        .iter()
        .copied()
        .filter(|name| directory.join(name).exists())
        .collect();
    let cause = format!(
        "{} holds no {kind} to continue, and a new one would overwrite {}; move that away or choose another --out",
        directory.display(),
        found.join(", ")
    );
    ensure!(
        found.is_empty(),
        io::Error::new(ErrorKind::AlreadyExists, cause)
    );
    Ok(())
}

/// Writes the settings of `run`, and beside them the files that they name.
pub fn write_config(directory: &Path, run: &Run, checkpoint_every: Duration) -> anyhow::Result<()> {
    let mut config = Config::of(run.settings(), run.budget());
    config.output.checkpoint_every = Some(checkpoint_every);
    let copy = |name: &str, fill: &dyn Fn(&mut dyn Write) -> io::Result<()>| {
        // Every time, since the last copy may have been damaged.
        write_whole(&directory.join(name), |file| fill(file))?;
        anyhow::Ok(Some(PathBuf::from(name)))
    };
    let settings = run.settings();
    let (names, constraints) = (settings.names.as_ref(), &settings.rules());
    let labels = Labels { names, constraints };
    if constraints.lists_start_cables() {
        config.search.start = copy(START_CABLES, &|file| {
            tables::write_start_cables(labels, file)
        })?;
    } else if let Some(start) = &settings.start {
        config.search.start = copy(START, &|file| format::write(start, Format::Dimacs, file))?;
    }
    if let Some(lift) = &settings.lift {
        let lift = LiftFile::of(&VoltageGraph::of(lift.clone()));
        config.search.start = copy(START_LIFT, &|file| Ok(serde_json::to_writer(file, &lift)?))?;
    }
    let servers = settings.demand.fixed_servers();
    config.problem.server_column = servers.map(|_| tables::SERVER_COLUMN.to_owned());
    if servers.is_some() || needs_node_table(settings) {
        config.problem.nodes = copy(NODES, &|file| tables::write_nodes(labels, servers, file))?;
    }
    if constraints.kept().is_some() {
        config.problem.keep = copy(KEEP, &|file| tables::write_kept_cables(labels, file))?;
    }
    if let Some(prices) = constraints.prices() {
        config.problem.prices = copy(PRICES, &|file| tables::write_prices(prices, file))?;
    }
    let heading = "# The settings of this run, rewritten whenever it continues. Running this file gives the same\n\
                   # graph if the budget is in steps alone and was never changed.";
    let text = toml::to_string(&config)?;
    write_whole(&directory.join(CONFIG), |file| {
        write!(file, "{heading}\n\n{text}")
    })
}

/// Whether the order, the degree, a grid and a start graph leave anything about the nodes unsaid.
fn needs_node_table(settings: &Settings) -> bool {
    let Some(constraints) = &settings.constraints else {
        return settings.names.is_some() && settings.start.is_none();
    };
    let has_own_ports =
        (constraints.ports().iter()).any(|&ports| ports as usize != settings.problem.degree());
    has_own_ports || (constraints.grid().is_none() && settings.names.is_some())
}
