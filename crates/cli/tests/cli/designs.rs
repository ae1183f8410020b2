//! Networks with ports, lengths, kept cables and growth.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use super::{RING, Sandbox};

const ROOM: &str = "run room/room.toml --steps 300 --chains 1";

/// With a copy of the manual's example.
fn room() -> Sandbox {
    let sandbox = Sandbox::new();
    let example = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../configs/room");
    for entry in example.read_dir().unwrap().flatten() {
        let name = format!("room/{}", entry.file_name().display());
        sandbox.write(&name, fs::read(entry.path()).unwrap());
    }
    sandbox
}

fn rows(table: &str) -> impl Iterator<Item = Vec<&str>> {
    table.lines().skip(1).map(|line| line.split(',').collect())
}

fn cable(ends: &[&str]) -> BTreeSet<String> {
    ends[..2].iter().map(|&end| end.to_owned()).collect()
}

#[test]
fn the_changes_turn_the_start_into_the_best_graph() {
    let sandbox = room();
    let result = sandbox.json(&format!("{ROOM} --out a"));
    let [start, changes, best] =
        ["room/cables.csv", "a/changes.csv", "a/best.csv"].map(|name| sandbox.read(name));
    let mut cables: BTreeSet<_> = rows(&start).map(|row| cable(&row)).collect();
    for row in rows(&changes) {
        assert!(match row[0] {
            "remove" => cables.remove(&cable(&row[1..])),
            _ => cables.insert(cable(&row[1..])),
        });
    }
    assert!(best.starts_with("source,target,length\n"));
    assert_eq!(cables, rows(&best).map(|row| cable(&row)).collect());
    assert_eq!(result["removed"], changes.matches("remove,").count());
    assert_eq!(result["added"], changes.matches("add,").count());
    assert_eq!(
        (&result["start"]["order"], &result["order"]),
        (&10.into(), &12.into())
    );
    assert!(result["longest_edge"].as_f64() > Some(6.0) && result["free_ports"].is_u64());

    let limits = "--nodes room/switches.csv --max-length 6 --keep room/keep.csv";
    for file in ["a/best.csv", "a/best.edges"] {
        let score = sandbox.json(&format!("score {file} {limits}"));
        for field in ["aspl", "aspl_bound", "total_length"] {
            assert_eq!(score[field], result[field], "{field}");
        }
    }
    let message = sandbox
        .exits(
            1,
            &format!("score a/best.csv {limits} --start room/cables.csv --max-changes 0"),
        )
        .1;
    assert!(message.contains("may lack 0"), "{message}");
}

#[test]
fn a_run_outlives_its_files_and_its_config_repeats_it() {
    let sandbox = room();
    sandbox.succeeds(&format!("{ROOM} --out a"));
    sandbox.refuses(
        &format!("{ROOM} --out a --max-length 7"),
        &["different run", "problem.max_length"],
    );
    for name in ["switches", "netbox", "keep", "prices"] {
        fs::remove_file(sandbox.path(&format!("room/{name}.csv"))).unwrap();
    }
    sandbox.succeeds(&format!("{ROOM} --out a"));
    sandbox.succeeds("run a/config.toml --out b");
    for name in ["changes.csv", "work-order.csv", "bill.csv"] {
        assert_eq!(
            sandbox.read(&format!("a/{name}")),
            sandbox.read(&format!("b/{name}"))
        );
    }
    assert!(sandbox.json("resume a --steps +100")["removed"].as_u64() <= Some(4));
    sandbox.succeeds("report a");
    let page = sandbox.read("a/report.html");
    assert!(page.contains(r#"<path class="added""#) && page.contains("leaf-8"));
    let cards =
        ["Floor plan", "Bill", "Changes", "ASPL"].map(|title| page.find(&format!("<h2>{title}<")));
    assert!(cards[0].is_some() && cards.is_sorted());
}

#[test]
fn filled_ports_are_told_and_can_be_refused() {
    let sandbox = Sandbox::new();
    let fabric = (0..12).map(|link| format!("spine{},leaf{}\n", link % 2, link / 2));
    sandbox.write("fabric.csv", fabric.collect::<String>());
    let text = sandbox.succeeds("run --start fabric.csv --steps 50");
    assert!(
        text.contains("24 free ports") && text.contains("--keep-degrees"),
        "{text}"
    );
    let kept = sandbox.json("run --start fabric.csv --steps 50 --keep-degrees");
    assert_eq!(
        (&kept["edges"], &kept["free_ports"]),
        (&12.into(), &0.into())
    );
}

#[test]
fn a_grid_is_scored_by_its_own_bounds() {
    let sandbox = Sandbox::new();
    let result = sandbox.json("run --grid 4x4 -d 3 --max-length 2 --steps 2e6 --out a");
    assert_eq!(result["stop_reason"], "optimal");
    assert!(sandbox.read("a/best.csv").contains("\n\"0,0\",\""));
    assert_eq!(
        sandbox.json("score a/best.csv --grid 4x4 --max-length 2")["optimal"],
        true
    );
    let message = sandbox
        .exits(1, "score a/best.csv --grid 4x4 --max-length 1")
        .1;
    assert!(message.contains("longer than 1"), "{message}");
}

#[test]
fn a_sweep_varies_a_constraint() {
    let sandbox = Sandbox::new();
    sandbox.write("ring.edges", RING);
    sandbox.write(
        "grow.toml",
        "problem.order = 12\nsearch.start = 'ring.edges'\nbudget.steps = 20\n[sweep]\nproblem.max_changes = [1, 2]",
    );
    assert_eq!(
        sandbox
            .succeeds("sweep grow.toml")
            .matches("optimal")
            .count(),
        2
    );
}

#[test]
fn what_cannot_be_met_is_refused_before_anything_is_written() {
    let sandbox = room();
    sandbox.write("twice.csv", "name\na\nb\na\n");
    sandbox.write("typo.csv", "leaf-1,laef-2\n");
    for (flags, words) in [
        (
            "--max-length 1",
            &["--max-length", "out of reach", "leaf-"][..],
        ),
        ("--keep typo.csv", &["--keep", "laef-2"]),
        ("--nodes twice.csv", &["twice.csv", "line 4", "\"a\""]),
        (
            "--method lift",
            &["--method", "cannot honour", "a longest edge"],
        ),
        ("--max-cost 10", &["--max-cost", "cheapest way", "costs"]),
        ("--prices typo.csv", &["typo.csv", "`type` and `price`"]),
        ("--retire leaf-11", &["--retire", "leaf-11"]),
        ("--retire core-a", &["--retire", "kept edge"]),
        ("--slack=-1", &["--slack", "at least 0"]),
        ("--grid 3by4", &["--grid", "10x10"]),
        ("-n 13", &["--order", "has 12 nodes"]),
    ] {
        sandbox.refuses(&format!("{ROOM} {flags}"), words);
    }
    assert!(!sandbox.path("runs").exists());
}

/// Takes each step on the cables of `start`, whose ends are in the given columns, and returns the cables that are left.
fn follow(start: &str, columns: [usize; 4], work_order: &str) -> Vec<BTreeSet<String>> {
    let mut far_ends = BTreeMap::new();
    for row in rows(start) {
        let [u, from, v, to] = columns.map(|column| row[column]);
        far_ends.extend([((u, from), v), ((v, to), u)]);
    }
    for row in rows(work_order) {
        let [number, action, u, from, v, to, ..] = row[..] else {
            panic!("{row:?}");
        };
        for (node, port, other) in [(u, from, v), (v, to, u)] {
            let port = if port.is_empty() { number } else { port };
            match action {
                "remove" => assert_eq!(far_ends.remove(&(node, port)), Some(other)),
                _ => assert_eq!(far_ends.insert((node, port), other), None),
            }
        }
    }
    let once = far_ends.into_iter().filter(|((u, _), v)| u < v);
    let mut cables = Vec::from_iter(once.map(|((u, _), v)| cable(&[u, v])));
    cables.sort();
    cables
}

fn cables_of(table: &str) -> Vec<BTreeSet<String>> {
    let mut cables = Vec::from_iter(rows(table).map(|row| cable(&row)));
    cables.sort();
    cables
}

#[test]
fn a_work_order_goes_by_ports_and_takes_a_retired_switch_out_for_free() {
    let sandbox = room();
    let result = sandbox.json(&format!(
        "{ROOM} --retire leaf-3,leaf-6 --slack 0.5 --out a"
    ));
    let [start, work, best, bill] = [
        "room/netbox.csv",
        "a/work-order.csv",
        "a/best.csv",
        "a/bill.csv",
    ]
    .map(|name| sandbox.read(name));
    assert!(work.starts_with("step,action,source,source_port,target,target_port,length,type\n"));
    assert_eq!(follow(&start, [1, 2, 3, 4], &work), cables_of(&best));
    assert!(result["order"] == 10 && !best.contains("leaf-3"));
    assert_eq!(result["removed"], work.matches("remove").count() - 6);

    let price = |row: Vec<&str>| match (row[1], row[6].parse::<f64>().unwrap(), row[7]) {
        ("remove", _, "") => 0.0,
        ("add", ..=3.0, "copper") => 60.0,
        ("add", 3.5..=6.0, "active copper") => 150.0,
        _ => panic!("{row:?}"),
    };
    let cost: f64 = rows(&bill).map(|row| row[3].parse::<f64>().unwrap()).sum();
    assert!(result["cable_cost"] == cost && rows(&work).map(price).sum::<f64>() == cost);
    sandbox.succeeds("run a/config.toml --out b");
    assert_eq!(sandbox.read("b/work-order.csv"), work);
}

#[test]
fn each_parallel_cable_holds_a_port_and_counts_as_a_change() {
    let sandbox = Sandbox::new();
    let row = |number| format!("spine{},{number},leaf{},{number}\n", number % 2, number / 4);
    let start = format!(
        "Device A,Port A,Device B,Port B\n{}",
        String::from_iter((100..116).map(row))
    );
    sandbox.write("fabric.csv", &start);
    for changes in [0, 2] {
        let flags = format!("--keep-degrees --max-changes {changes} --steps 200 --out {changes}");
        let result = sandbox.json(&format!("run --start fabric.csv {flags}"));
        let [work, best] =
            ["work-order", "best"].map(|name| sandbox.read(&format!("{changes}/{name}.csv")));
        assert_eq!(follow(&start, [0, 1, 2, 3], &work), cables_of(&best));
        assert_eq!(work.matches("remove").count(), changes);
        assert!(result["edges"] == 8 + changes && result["free_ports"] == 0);
    }
    let message = sandbox.exits(1, "score fabric.csv -d 7").1;
    assert!(message.contains("\"spine0\" (8 > 7)"), "{message}");
}

#[test]
fn a_step_that_must_cut_a_node_off_is_named() {
    let sandbox = Sandbox::new();
    sandbox.write("nodes.csv", "name,ports,x\na,2,0\nb,2,1\nhost,1,2\n");
    sandbox.write("start.csv", "a,b\na,host\n");
    let run = "run --nodes nodes.csv --start start.csv --max-length 1 --steps 10 --json";
    let (result, log) = sandbox.exits(0, run);
    assert!(log.contains("step 1 cuts off \"host\""), "{log}");
    assert!(
        result.contains(r#""outages":[{"step":1,"nodes":[2]}]"#),
        "{result}"
    );
}

#[test]
fn a_table_that_a_spreadsheet_saved_again_is_rewritten_and_one_of_the_users_is_not() {
    let sandbox = room();
    sandbox.succeeds(&format!("{ROOM} --out a"));
    sandbox.write(
        "a/changes.csv",
        "\u{feff}action;source;target\r\nadd;x;y\r\n",
    );
    sandbox.write("a/work-order.csv", "my notes\n");
    let (text, log) = sandbox.exits(0, "resume a --steps +10");
    assert!(
        sandbox
            .read("a/changes.csv")
            .starts_with("action,source,target\n")
    );
    assert_eq!(sandbox.read("a/work-order.csv"), "my notes\n");
    assert!(log.contains("work-order.csv is not of this run") && !text.contains("work-order.csv"));
}

#[test]
fn a_sweep_over_the_cost_draws_what_hops_cost_and_racks_are_drawn_as_one() {
    let sandbox = room();
    let row = |node| format!("<r{}>-sw{node},4,{},{}\n", node / 4, node / 4, node % 4);
    sandbox.write(
        "racks.csv",
        format!("name,ports,x,z\n{}", String::from_iter((0..24).map(row))),
    );
    sandbox.write(
        "cost.toml",
        "problem = { nodes = 'racks.csv', prices = 'room/prices.csv' }\nbudget.steps = 300\n[sweep]\nproblem.max_cost = [1500, 3000]",
    );
    sandbox.succeeds("sweep cost.toml --out s");
    sandbox.succeeds("report s");
    assert!(sandbox.read("s/report.html").contains("Hops against cost"));

    sandbox.succeeds("run --nodes racks.csv --prices room/prices.csv --steps 50 --out a");
    sandbox.succeeds("report a");
    let page = sandbox.read("a/report.html");
    assert!(
        page.matches(r#"<g class="rack">"#).count() == 6 && page.contains(">&lt;r5&gt;</text>")
    );
}
