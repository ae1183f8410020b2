//! Networks with ports, lengths, kept cables and growth.

use std::collections::BTreeSet;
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
fn the_work_order_turns_the_start_into_the_best_graph() {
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
    for name in ["switches", "cables", "keep"] {
        fs::remove_file(sandbox.path(&format!("room/{name}.csv"))).unwrap();
    }
    sandbox.succeeds(&format!("{ROOM} --out a"));
    sandbox.succeeds("run a/config.toml --out b");
    assert_eq!(sandbox.read("a/changes.csv"), sandbox.read("b/changes.csv"));
    assert!(sandbox.json("resume a --steps +100")["removed"].as_u64() <= Some(4));
    sandbox.succeeds("report a");
    let page = sandbox.read("a/report.html");
    assert!(page.contains(r#"<path class="added""#) && page.contains("leaf-8"));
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
        ("--grid 3by4", &["--grid", "10x10"]),
        ("-n 13", &["--order", "has 12 nodes"]),
    ] {
        sandbox.refuses(&format!("{ROOM} {flags}"), words);
    }
    assert!(!sandbox.path("runs").exists());
}
