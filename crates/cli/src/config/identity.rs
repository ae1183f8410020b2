//! What makes two runs the same: the name of their directory, and a list of differences.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use fewhops_core::Problem;
use fewhops_engine::{Budget, Settings};
use serde_json::Value;

use super::tables::Config;

/// The keys that a new run sets by the machine, and saves.
const FILLED_IN: [&str; 2] = ["chains.count", "search.tables"];

/// A hash of the given search settings and of the keys in `also`.
///
/// Directories are found again by it, so it may never change. Keys at their default are left out, which lets
/// later releases add keys. A start graph counts by its path as written, since the file may be gone.
pub fn fingerprint(config: &Config, also: &[String]) -> String {
    static DEFAULTS: LazyLock<BTreeMap<String, Value>> =
        LazyLock::new(|| Config::default().values());
    let counts = |key: &String| {
        also.contains(key) || !(key.starts_with("budget.") || key.starts_with("output."))
    };
    let text: String = (config.values().iter())
        .filter(|&(key, value)| counts(key) && DEFAULTS[key] != *value)
        .map(|(key, value)| format!("{key}={value}\n"))
        .collect();
    short_hash(&text)
}

/// Twelve hexadecimal digits that never change.
pub fn short_hash(text: &str) -> String {
    // FNV-1a. The standard hasher may change between releases, and 32 bits would collide in a large sweep.
    let hash = text.bytes().fold(0xcbf2_9ce4_8422_2325, |hash: u64, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0000_0100_0000_01b3)
    });
    format!("{:012x}", hash & 0xffff_ffff_ffff)
}

pub fn directory_name(config: &Config, problem: Problem, fingerprint: &str) -> String {
    let size = match config.problem.servers.zip(config.problem.radix) {
        Some((servers, radix)) => format!("h{servers}-r{radix}"),
        None => size_name(problem.order(), problem.degree(), config.problem.diameter),
    };
    format!("{size}-{fingerprint}")
}

/// A search for the `largest` graph of a diameter has no order of its own.
pub fn size_name(order: usize, degree: usize, largest: Option<u32>) -> String {
    match largest {
        Some(diameter) => format!("d{degree}-k{diameter}"),
        None => format!("n{order}-d{degree}"),
    }
}

/// How the `saved` run differs from the `asked` one. A key that the engine fills in matches any value if it is left open.
pub fn differences(saved: &Settings, asked: &Settings) -> Vec<String> {
    let [there, here] =
        [saved, asked].map(|settings| Config::of(settings, Budget::default()).values());
    let show = |value: &Value| {
        if value.is_null() {
            "not set".to_owned()
        } else {
            value.to_string()
        }
    };
    let mut differences: Vec<String> = (here.iter())
        .filter(|&(key, value)| {
            there[key] != *value && !(FILLED_IN.contains(&key.as_str()) && value.is_null())
        })
        .map(|(key, value)| {
            format!(
                "{key} is {} there and {} here",
                show(&there[key]),
                show(value)
            )
        })
        .collect();
    if saved.demand.fixed_servers() != asked.demand.fixed_servers() {
        differences.push("the nodes have other servers".to_owned());
    }
    if saved.start != asked.start {
        differences.push("search.start is not the same graph".to_owned());
    }
    let [there, here] = [saved, asked].map(Settings::rules);
    let has_same_nodes = there.ports() == here.ports() && there.positions() == here.positions();
    if differences.is_empty() && !has_same_nodes {
        differences.push("the nodes have other ports or positions".to_owned());
    }
    if there.prices() != here.prices() {
        differences.push("problem.prices is not the same list".to_owned());
    }
    // Earlier releases saved no cables beside the graph.
    if differences.is_empty()
        && there.lists_start_cables()
        && there.start_cables() != here.start_cables()
    {
        differences.push("search.start has other ports or parallel cables".to_owned());
    }
    if there.kept() != here.kept() {
        differences.push("problem.keep is not the same edges".to_owned());
    }
    differences
}
