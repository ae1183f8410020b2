//! The flags that stand for config keys, in one table. Each is also a keyword in Python.

use std::ffi::OsString;

use clap::{Arg, ArgAction, ArgMatches, Command, ValueHint, value_parser};
use serde::Deserialize;
use serde_json::{Value, json};

use super::assignment::Assignment;
use crate::keywords::Keywords;

// The commands that take a flag.
pub const RUN: u8 = 1;
pub const RESUME: u8 = 2;
pub const SCORE: u8 = 4;
pub const SWEEP: u8 = 8;
pub const LARGEST: u8 = 16;
const TAKE_SET: u8 = RUN | LARGEST | SWEEP;

/// The key, the flag as its help shows it, the commands, and the help. A `FILE` or a `DIR` is a path.
#[rustfmt::skip]
const FLAGS: &[(&str, &str, u8, &str)] = &[
    ("problem.order", "-n --order N", RUN, "The number of nodes"),
    ("problem.degree", "-d --degree D", RUN | LARGEST | SCORE, "The links per node that has no ports of its own [default: the graph's highest]"),
    ("problem.diameter", "--diameter K", LARGEST, "No two nodes may be more hops apart"),
    ("problem.above", "--above N", LARGEST, "Search only larger orders; `published` stands for the published order"),
    ("problem.servers", "--servers H", RUN, "So many servers of one port each; the switches are searched for, unless --order fixes them"),
    ("problem.radix", "--radix R", RUN, "The ports of a switch, for servers and cables together"),
    ("problem.goal", "--goal GOAL", RUN, "What ranks first: hops (the default) or throughput"),
    ("problem.min_throughput", "--min-throughput X", RUN, "Search for the fewest switches that give each server this share of its line rate"),
    ("problem.nodes", "--nodes FILE", RUN | SCORE, "A CSV table of the nodes: name, and optionally ports, x, y, z"),
    ("problem.server_column", "--server-column NAME", RUN | SCORE, "The column of the node table that counts each switch's servers"),
    ("problem.grid", "--grid WxH", RUN | SCORE, "Nodes at the points of a grid, named x,y from 0"),
    ("problem.max_length", "--max-length L", RUN | SCORE, "No edge is longer than this, but for kept ones"),
    ("problem.metric", "--metric METRIC", RUN | SCORE, "How lengths are measured: manhattan (the default) or euclidean"),
    ("problem.keep", "--keep FILE", RUN | SCORE, "A graph of the edges that must stay"),
    ("problem.sheet", "--sheet A,B", RUN, "The sheet to read where several of a workbook fit; for several files, a list"),
    ("search.start", "--start FILE", RUN | SCORE, "The graph to start from; it supplies order and degree, and a larger order adds nodes"),
    ("search.from", "--from FORMAT", RUN, "Read the start file as this format [default: from its content]"),
    ("search.columns", "--columns A,B", RUN, "The two columns of the start file that hold the nodes, by name or by number from 1"),
    ("problem.keep_degrees", "--keep-degrees", RUN | SCORE, "Give each node of the start graph as many ports as it has cables"),
    ("problem.max_changes", "--max-changes K", RUN | SCORE, "At most this many cables of the start graph are pulled"),
    ("problem.retire", "--retire A,B", RUN | SCORE, "These nodes of the start graph leave the network; their cables do not count as changes"),
    ("problem.prices", "--prices FILE", RUN | SCORE, "A CSV list of cables: type, max_length, price, and optionally price_per_length"),
    ("problem.slack", "--slack L", RUN | SCORE, "Length added to every cable, for trays and bends"),
    ("problem.max_cost", "--max-cost C", RUN | SCORE, "The cables cost at most this; with a start graph, the added ones do"),
    ("search.method", "--method METHOD", RUN, "auto (the default), anneal, descent, polarity, lift or geometric (also called host)"),
    ("search.group", "--group NAME", RUN, "Lift over this group alone, named as `fewhops groups` prints it"),
    ("search.objective", "--objective OBJECTIVE", RUN, "What edge swaps are judged by: auto (the default), cycles or exact"),
    ("search.seed", "--seed SEED", RUN | LARGEST, "Every random choice derives from this [default: 0]"),
    ("chains.count", "--chains COUNT", RUN | LARGEST, "How many chains search [default: one per thread, as far as memory allows; one for auctions]"),
    ("chains.mode", "--mode MODE", RUN, "How chains cooperate: independent (the default), exchange or tempering"),
    ("budget.time", "--time DURATION", RUN | LARGEST | RESUME | SWEEP, "Total search time, such as 90s, 45m or 3d, or +1d for more; a new run without a budget gets 1m"),
    ("budget.steps", "--steps STEPS", RUN | LARGEST | RESUME | SWEEP, "Total moves tried per chain, such as 1e6, or +1e6 for more; 0 yields the start graph"),
    ("budget.target_aspl", "--target-aspl ASPL", RUN | RESUME | SWEEP, "Stop once the ASPL is at most this, at any diameter"),
    ("budget.target_diameter", "--target-diameter K", RUN | RESUME | SWEEP, "Search for this diameter alone, and stop there"),
    ("budget.all_targets", "--all-targets", RUN | RESUME | SWEEP, "Stop only once both targets are met; otherwise either ends the run"),
    ("budget.target_order", "--target-order N", LARGEST | RESUME, "Stop a search for the largest graph at this order or more"),
    ("output.checkpoint_every", "--checkpoint-every DURATION", RUN | LARGEST | RESUME | SWEEP, "The time between checkpoints [default: 1m]"),
    ("output.directory", "--out DIR", RUN | LARGEST, "The run directory [default: runs/<the problem>-<hash of the search settings>]"),
];

/// What was given to `COMMAND`. The values are not yet checked, so that they pass the same checks as a config's.
#[derive(Default, Deserialize)]
pub struct Flags<const COMMAND: u8>(Keywords);

impl<const COMMAND: u8> Flags<COMMAND> {
    /// Later ones win, so a named flag beats `--set`.
    pub fn assignments(&self) -> anyhow::Result<Vec<Assignment>> {
        let set = self.0.get("set").and_then(Value::as_object).into_iter();
        let set = set
            .flatten()
            .map(|(key, value)| Assignment::from_flag(&format!("--set: {key}"), key, value));
        let named = Self::table().filter_map(|(key, flag)| {
            let name = flag.get_id().as_str();
            let value = self
                .0
                .get(&name.replace('-', "_"))
                .filter(|&on| on != false)?;
            Some(Assignment::from_flag(&format!("--{name}"), key, value))
        });
        set.chain(named).collect()
    }

    fn table() -> impl Iterator<Item = (&'static str, Arg)> {
        let own = FLAGS
            .iter()
            .filter(|(_, _, commands, _)| commands & COMMAND != 0);
        own.map(|&(key, usage, _, help)| (key, flag(usage).help(help)))
    }
}

/// The keys whose flags take a `FILE`, or a `DIR`.
pub(super) fn keys_that_name(kind: &str) -> impl Iterator<Item = &'static str> {
    let takes = move |&(key, usage, ..): &(_, &str, _, _)| usage.ends_with(kind).then_some(key);
    FLAGS.iter().filter_map(takes)
}

fn flag(usage: &'static str) -> Arg {
    let (short, long) = usage.split_once("--").expect("a flag has a long name");
    let (long, value) = long.split_once(' ').unwrap_or((long, ""));
    let flag = Arg::new(long).long(long).short(short.chars().nth(1));
    let path = |flag: Arg, hint| flag.value_parser(value_parser!(OsString)).value_hint(hint);
    match value {
        "" => flag.action(ArgAction::SetTrue),
        "FILE" => path(flag.value_name(value), ValueHint::FilePath),
        "DIR" => path(flag.value_name(value), ValueHint::DirPath),
        _ => flag.value_name(value),
    }
}

impl<const COMMAND: u8> clap::Args for Flags<COMMAND> {
    fn augment_args(command: Command) -> Command {
        let pair = |text: &str| match text.split_once('=') {
            Some((key, value)) => Ok((key.trim().to_owned(), json!(value.trim()))),
            None => Err("expected KEY=VALUE, as in search.seed=1"),
        };
        let set = flag("--set KEY=VALUE")
            .action(ArgAction::Append)
            .value_parser(pair);
        let set = set.help("Set any config key, such as schedule.kind=paper; may be repeated");
        let named = Self::table().map(|(_, flag)| flag);
        command.args(named.chain((COMMAND & TAKE_SET != 0).then_some(set)))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<const COMMAND: u8> clap::FromArgMatches for Flags<COMMAND> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let value = |id: &str| {
            let text = matches.try_get_one::<String>(id).map(|text| json!(text));
            let path = matches.try_get_one::<OsString>(id).map(|path| json!(path));
            let switch = || json!(matches.get_flag(id));
            text.or(path).unwrap_or_else(|_| switch())
        };
        let ids = Self::table().map(|(_, flag)| flag.get_id().to_string());
        let given = ids.filter(|id| matches.contains_id(id));
        let mut keywords: Keywords = given.map(|id| (id.replace('-', "_"), value(&id))).collect();
        if let Ok(Some(pairs)) = matches.try_get_many::<(String, Value)>("set") {
            keywords.insert("set".to_owned(), pairs.cloned().collect());
        }
        Ok(Self(keywords))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}
