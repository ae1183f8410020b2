//! Servers, throughput and comparisons.

use serde_json::{Value, json};

use crate::Sandbox;

/// Two leaves of three servers and one of two, each with two cables to the spine.
const LEAVES: &str = "name,ports,hosts\na,2,3\nb,2,3\nc,2,2\nspine,6,0\n";
const CABLES: &str = "source,target\na,spine\na,spine\nb,spine\nb,spine\nc,spine\nc,spine\n";

fn pick(object: &Value, fields: &str) -> Value {
    fields
        .split(' ')
        .map(|field| object[field].clone())
        .collect()
}

#[test]
fn a_sized_run_writes_the_fabric_that_it_reports_and_its_config_repeats_it() {
    let sandbox = Sandbox::new();
    for (name, goal, fields) in [
        ("hops", "", "servers server_diameter server_aspl order"),
        (
            "load",
            " --min-throughput 0.8",
            "server_aspl throughput throughput_bound throughput_worst_case_at_most",
        ),
    ] {
        let run = format!("run --servers 61 --radix 8{goal} --steps 1500 --chains 2 --out {name}");
        let result = sandbox.json(&run);
        let scored = sandbox.json(&format!("score {name}/best.host-switch --full"));
        assert_eq!(pick(&result, fields), pick(&scored, fields));
        let table = format!("--nodes {name}/servers.csv --server-column servers");
        let scored = sandbox.json(&format!("score {name}/best.edges {table}"));
        assert_eq!(scored["server_aspl"], result["server_aspl"]);
        sandbox.succeeds(&format!(
            "run {name}/config.toml --threads 1 --out {name}-again"
        ));
        let fabrics =
            ["", "-again"].map(|end| sandbox.read(&format!("{name}{end}/best.host-switch")));
        assert_eq!(fabrics[0], fabrics[1]);
    }
    assert!(sandbox.json("resume load")["throughput"].as_f64() >= Some(0.8));
    sandbox.succeeds("report hops");
    assert!(sandbox.read("hops/report.html").contains("fat tree"));
}

#[test]
fn switches_that_can_all_be_joined_are_packed_for_hops_and_get_parallel_cables_for_throughput() {
    let sandbox = Sandbox::new();
    let text = sandbox.succeeds("run --servers 128 --radix 24 --out hops");
    assert!(
        text.contains("optimal in hops, over all pairs of servers"),
        "{text}"
    );
    assert_eq!(
        sandbox.json("resume hops")["server_aspl"],
        json!(23_396.0 / 8128.0)
    );
    // Five cables between any two switches carry 16 × 16 of the 63 shares of each server.
    let result = sandbox.json("run --servers 64 --radix 31 -n 4 --goal throughput");
    assert_eq!(
        pick(&result, "throughput stop_reason"),
        json!([5.0 * 63.0 / 256.0, "optimal"])
    );
}

#[test]
fn a_spine_is_no_endpoint_and_parallel_cables_add_capacity() {
    let sandbox = Sandbox::new();
    sandbox.write("nodes.csv", LEAVES);
    sandbox.write("cables.csv", CABLES);
    let score =
        sandbox.json("score cables.csv --nodes nodes.csv --server-column hosts --full --failures");
    // Of the 28 pairs, 7 share a leaf. The two cables of a full leaf carry 3 × 5 of the 7 shares of each server.
    let fields = "servers server_diameter server_aspl throughput throughput_worst_case_at_most edge_connectivity";
    assert_eq!(
        pick(&score, fields),
        json!([8, 4, 3.5, 0.933333333333, 0.75, 2])
    );
    assert_eq!(
        pick(&score["failures"][0], "links_lost disconnected aspl"),
        json!([1, 0, 3.5])
    );
}

#[test]
fn the_servers_of_a_room_count_under_its_limits() {
    let sandbox = Sandbox::new();
    let row = |at: u32| {
        format!(
            "s{at},3,{},{},{}\n",
            at % 4,
            at / 4,
            [9, 0, 0, 1][at as usize % 4]
        )
    };
    sandbox.write(
        "room.csv",
        format!(
            "name,ports,x,y,hosts\n{}",
            String::from_iter((0..16).map(row))
        ),
    );
    sandbox.write("keep.csv", "source,target\ns1,s2\n");
    let room = "--nodes room.csv --max-length 3 --keep keep.csv";
    for (name, flags) in [
        ("blind", ""),
        ("hops", " --server-column hosts"),
        ("load", " --server-column hosts --goal throughput"),
    ] {
        sandbox.succeeds(&format!(
            "run {room}{flags} --steps 3000 --chains 2 --out {name}"
        ));
    }
    let rows = sandbox.json(&format!(
        "compare blind/best.csv hops load {room} --server-column hosts"
    ));
    let figure = |row: usize, field: &str| rows[row][field].as_f64().unwrap();
    assert!(
        figure(1, "server_aspl") < figure(0, "server_aspl"),
        "{rows}"
    );
    assert!(figure(2, "throughput") > figure(0, "throughput"), "{rows}");
    sandbox.succeeds(&format!("score load/best.csv {room}"));
    sandbox.refuses(&format!("run {room} --out hops"), &["other servers"]);
}

#[test]
fn the_goal_throughput_evens_out_the_load_with_lifts_and_with_swaps() {
    let sandbox = Sandbox::new();
    for method in ["lift", "anneal"] {
        let run = format!(
            "run -n 40 -d 7 --goal throughput --method {method} --steps 1500 --chains 2 --out {method}"
        );
        let result = sandbox.json(&run);
        let score = sandbox.json(&format!("score {method}/best.edges --full"));
        let [own, bound] =
            ["throughput", "throughput_bound"].map(|field| result[field].as_f64().unwrap());
        assert!((own * score["edge_load_max"].as_f64().unwrap() - 39.0).abs() < 1e-8);
        assert!(own > 0.8 * bound, "{method}: {own} of {bound}");
    }
}

#[test]
fn a_comparison_builds_its_baselines_for_the_servers_and_radix_of_its_first_row() {
    let sandbox = Sandbox::new();
    sandbox.succeeds("run --servers 128 --radix 8 -n 64 --steps 0 --out mine");
    let rows = sandbox.json("compare mine --baselines");
    let sizes = rows
        .as_array()
        .unwrap()
        .iter()
        .map(|row| pick(row, "name switches servers radix"));
    let expected = [("mine", 64), ("fat tree", 80), ("random graph", 64)];
    let expected = expected.map(|(name, switches)| json!([name, switches, 128, 8]));
    assert_eq!(Vec::from_iter(sizes), expected);
    let (text, log) = sandbox.exits(0, "compare mine --baselines");
    assert!(
        text.contains("any routing") && log.contains("no dragonfly"),
        "{text}{log}"
    );
    sandbox.refuses("compare mine absent.edges", &["absent.edges"]);
}

#[test]
fn impossible_requests_are_refused_with_the_nearest_that_is_possible() {
    let sandbox = Sandbox::new();
    for (flags, words) in [
        (
            "--servers 2048 --radix 32 -n 60",
            &["--order", "the fewest is 69"][..],
        ),
        ("--servers 100 --radix 2", &["--radix", "at least 3"]),
        ("--servers 20 --radix 32", &["fit on one switch"]),
        (
            "--servers 32 --radix 4 --min-throughput 2",
            &["the most is 1.02", "32 switches"],
        ),
        (
            "--servers 2048 --radix 32 -n 128 --min-throughput 1",
            &["at most 0.5", "187"],
        ),
        ("--servers 2048 --radix 32 --min-throughput 0", &["above 0"]),
        ("--servers 2048", &["--radix"]),
        ("--servers 2048 --radix 32 -d 20", &["--server-column"]),
        ("-n 20 -d 4 --min-throughput 1", &["--goal throughput"]),
        ("-n 20 -d 4 --server-column hosts", &["--nodes"]),
    ] {
        sandbox.refuses(&format!("run {flags}"), words);
    }
    assert!(sandbox.list(".").is_empty());
}
