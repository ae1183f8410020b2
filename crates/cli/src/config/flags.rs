//! The flags that stand for config keys.

use anyhow::Context;

use super::assignment::Assignment;

/// The values stay text here, so that they pass the same checks as a config's.
#[derive(clap::Args)]
pub struct Flags {
    /// The number of nodes
    #[arg(short = 'n', long, value_name = "N")]
    order: Option<String>,
    /// The links per node
    #[arg(short, long, value_name = "D")]
    degree: Option<String>,
    /// auto (the default), anneal, descent, polarity, lift or host
    #[arg(long)]
    method: Option<String>,
    /// A graph to improve; it supplies order and degree, and a larger order adds nodes
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    start: Option<String>,
    /// Read the start file as this format [default: from its content]
    #[arg(long, value_name = "FORMAT")]
    from: Option<String>,
    /// The two columns of the start file that hold the nodes, by name or by number from 1
    #[arg(long, value_name = "A,B")]
    columns: Option<String>,
    /// A CSV table of the nodes: name, and optionally ports, x, y, z
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    nodes: Option<String>,
    /// Nodes at the points of a grid, named x,y from 0
    #[arg(long, value_name = "WxH")]
    grid: Option<String>,
    /// No edge is longer than this, but for kept ones
    #[arg(long, value_name = "L")]
    max_length: Option<String>,
    /// How lengths are measured: manhattan (the default) or euclidean
    #[arg(long)]
    metric: Option<String>,
    /// A graph file of edges that the result must hold
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    keep: Option<String>,
    /// Give each node of the start graph as many ports as it has edges
    #[arg(long)]
    keep_degrees: bool,
    /// Remove at most this many edges of the start graph
    #[arg(long, value_name = "K")]
    max_changes: Option<String>,
    /// What switches are judged by: auto (the default), cycles or exact
    #[arg(long)]
    objective: Option<String>,
    /// Every random choice derives from this [default: 0]
    #[arg(long)]
    seed: Option<String>,
    /// How many chains search [default: one per thread, as far as memory allows; one for auctions]
    #[arg(long, value_name = "COUNT")]
    chains: Option<String>,
    /// How chains cooperate: independent (the default), exchange or tempering
    #[arg(long)]
    mode: Option<String>,
    #[command(flatten)]
    budget: BudgetFlags,
    /// The run directory [default: runs/n<order>-d<degree>-<hash of the search settings>]
    #[arg(long, value_name = "DIR", value_hint = clap::ValueHint::DirPath)]
    out: Option<String>,
    /// Set any config key, such as schedule.kind=paper; may be repeated
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
}

/// The flags that may change while a run goes on.
#[derive(clap::Args)]
pub struct BudgetFlags {
    /// Total search time, such as 90s, 45m or 3d, or +1d for more; a new run without a budget gets 1m
    #[arg(long, value_name = "DURATION")]
    time: Option<String>,
    /// Total moves tried per chain, such as 1e6, or +1e6 for more; 0 yields the start graph
    #[arg(long)]
    steps: Option<String>,
    /// Stop once the ASPL is at most this
    #[arg(long, value_name = "ASPL")]
    target_aspl: Option<String>,
    /// Search for this diameter alone, and stop there
    #[arg(long, value_name = "K")]
    target_diameter: Option<String>,
    /// The time between checkpoints [default: 1m]
    #[arg(long, value_name = "DURATION")]
    checkpoint_every: Option<String>,
}

impl Flags {
    /// Later ones win, so a named flag beats `--set`.
    pub fn assignments(&self) -> anyhow::Result<Vec<Assignment>> {
        let set = self.set.iter().map(|pair| {
            let (key, value) = pair.split_once('=').with_context(|| {
                format!("--set {pair}: expected KEY=VALUE, as in search.seed=1")
            })?;
            Assignment::from_flag("--set", key.trim(), value.trim())
        });
        let keep_degrees = self.keep_degrees.then(|| "true".to_owned());
        let named = assignments(&[
            ("--order", "problem.order", &self.order),
            ("--degree", "problem.degree", &self.degree),
            ("--nodes", "problem.nodes", &self.nodes),
            ("--grid", "problem.grid", &self.grid),
            ("--max-length", "problem.max_length", &self.max_length),
            ("--metric", "problem.metric", &self.metric),
            ("--keep", "problem.keep", &self.keep),
            ("--keep-degrees", "problem.keep_degrees", &keep_degrees),
            ("--max-changes", "problem.max_changes", &self.max_changes),
            ("--method", "search.method", &self.method),
            ("--start", "search.start", &self.start),
            ("--from", "search.from", &self.from),
            ("--columns", "search.columns", &self.columns),
            ("--objective", "search.objective", &self.objective),
            ("--seed", "search.seed", &self.seed),
            ("--chains", "chains.count", &self.chains),
            ("--mode", "chains.mode", &self.mode),
            ("--out", "output.directory", &self.out),
        ])?;
        Ok([
            set.collect::<Result<_, _>>()?,
            named,
            self.budget.assignments()?,
        ]
        .concat())
    }
}

impl BudgetFlags {
    pub fn assignments(&self) -> anyhow::Result<Vec<Assignment>> {
        assignments(&[
            ("--time", "budget.time", &self.time),
            ("--steps", "budget.steps", &self.steps),
            ("--target-aspl", "budget.target_aspl", &self.target_aspl),
            (
                "--target-diameter",
                "budget.target_diameter",
                &self.target_diameter,
            ),
            (
                "--checkpoint-every",
                "output.checkpoint_every",
                &self.checkpoint_every,
            ),
        ])
    }
}

fn assignments(flags: &[(&str, &str, &Option<String>)]) -> anyhow::Result<Vec<Assignment>> {
    flags
        .iter()
        .filter_map(|(flag, key, value)| Some(Assignment::from_flag(flag, key, value.as_ref()?)))
        .collect()
}
