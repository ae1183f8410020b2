//! A start graph is read as the user says, and the result comes back by its names.

use std::collections::BTreeSet;
use std::fs;

use crate::Sandbox;

/// They are sorted, so node k is the k-th.
fn names() -> Vec<String> {
    ('a'..='z').map(|letter| format!("rack-{letter}")).collect()
}

/// A ring in the last two columns, beside two that would be taken for the nodes.
fn with_cables() -> Sandbox {
    let names = names();
    let mut text = "source,target,left,right\n".to_owned();
    for (node, name) in names.iter().enumerate() {
        let next = &names[(node + 1) % names.len()];
        text += &format!("c{node},hub,{name},{next}\n");
    }
    let sandbox = Sandbox::new();
    sandbox.write("cables.csv", text);
    sandbox
}

const START: &str = "run --start cables.csv --columns left,right -d 5 --chains 1";

/// `STEM.csv` holds the edges of `STEM.edges`, by name.
fn assert_is_named(sandbox: &Sandbox, stem: &str) {
    let names = names();
    let name = |node: &str| names[node.parse::<usize>().unwrap()].clone();
    let edges = sandbox.read(&format!("{stem}.edges"));
    let expected: BTreeSet<Vec<String>> = edges
        .lines()
        .map(|edge| edge.split(' ').map(name).collect())
        .collect();
    let mut reader = csv::Reader::from_path(sandbox.path(&format!("{stem}.csv"))).unwrap();
    assert_eq!(reader.headers().unwrap(), vec!["source", "target"]);
    let found: BTreeSet<Vec<String>> = reader.deserialize().map(Result::unwrap).collect();
    assert_eq!(found, expected);
}

#[test]
fn names_outlast_the_start_file_through_every_way_of_going_on() {
    let sandbox = with_cables();
    let text = sandbox.succeeds(&format!("{START} --steps 0 --out run"));
    assert!(text.contains("run/best.csv"), "{text}");
    assert_is_named(&sandbox, "run/best");
    fs::remove_file(sandbox.path("cables.csv")).unwrap();
    fs::remove_file(sandbox.path("run/start.names.json")).unwrap();
    for command in [
        "resume run --steps +2",
        &format!("{START} --steps 9 --out run"),
        "run run/config.toml --steps 50 --out run",
    ] {
        fs::remove_file(sandbox.path("run/best.csv")).unwrap();
        sandbox.succeeds(command);
        assert_is_named(&sandbox, "run/best");
    }
    sandbox.succeeds("run run/config.toml --out again");
    assert_is_named(&sandbox, "again/best");
}

#[test]
fn a_live_run_keeps_its_graph_by_name_too() {
    let sandbox = with_cables();
    let _run = sandbox.start(&format!("{START} --time 1h --out run"));
    sandbox.wait_for("run/best.csv");
    assert_eq!(sandbox.json("status run")["state"], "running");
}

#[test]
fn a_graph_numbered_from_zero_gets_no_names_from_its_copy() {
    let sandbox = Sandbox::new();
    sandbox.write("ring.edges", crate::RING);
    sandbox.succeeds("run --start ring.edges --out run");
    sandbox.succeeds("run run/config.toml --out again");
    assert!(!sandbox.path("run/best.csv").exists() && !sandbox.path("again/best.csv").exists());
}

#[test]
fn a_sweep_reads_columns_and_gives_its_best_graph_by_name() {
    let sandbox = with_cables();
    let search =
        "search = { columns = '3,4', from = 'edges' }\nproblem.degree = 5\nbudget.steps = 20";
    sandbox.write(
        "s.toml",
        format!("{search}\nsweep.search.start = ['cables.csv']"),
    );
    sandbox.succeeds("sweep s.toml --out out");
    assert_is_named(&sandbox, "out/best/n26-d5");
}

#[test]
fn other_names_a_foreign_file_and_bad_ways_of_reading_are_refused() {
    let sandbox = with_cables();
    sandbox.write("mine/best.csv", "mine");
    sandbox.refuses(&format!("{START} --out mine"), &["best.csv"]);
    sandbox.refuses(&format!("{START} --from xls"), &["--from", "dimacs"]);
    sandbox.refuses(
        "run --start cables.csv --columns left",
        &["--columns", "two"],
    );
    sandbox.refuses("run -n 9 -d 4 --columns 1,2", &["--columns", "--start"]);

    sandbox.succeeds(&format!("{START} --steps 0 --out run"));
    sandbox.write(
        "cables.csv",
        sandbox.read("cables.csv").replace("rack", "row"),
    );
    sandbox.refuses(&format!("{START} --out run"), &["other names"]);
}
