//! A run goes on after whatever stopped it, and nothing else takes its directory.

use std::fs;

use crate::{RING, RUN, Sandbox, wait_until};

#[test]
fn kills_and_threads_do_not_change_the_result_in_any_mode() {
    let sandbox = Sandbox::new();
    for mode in ["independent", "exchange", "tempering", "race"] {
        let run = match mode {
            "race" => "run -n 200 -d 6 --chains 3 --steps 10000".to_owned(),
            _ => format!("{RUN} --mode {mode} --chains 3 --steps 20000"),
        };
        sandbox.succeeds(&format!("{run} --threads 1 --out {mode}/alone"));
        assert!(
            sandbox.kill_until_done(&format!(
                "{run} --checkpoint-every 10ms --out {mode}/killed"
            )) > 1
        );
        let [alone, killed] =
            ["alone", "killed"].map(|name| sandbox.read(&format!("{mode}/{name}/best.edges")));
        assert!(alone == killed, "{mode}");
        let files = sandbox.list(&format!("{mode}/killed"));
        assert!(!files.iter().any(|name| name.starts_with(".partial")));

        let history = sandbox.read(&format!("{mode}/killed/history.csv"));
        assert!(
            history
                .lines()
                .skip(1)
                .map(|row| row.split(',').nth(1).unwrap().parse::<u64>().unwrap())
                .is_sorted()
        );
    }
}

#[test]
fn the_wall_limit_counts_each_invocation_of_a_moved_run() {
    let sandbox = Sandbox::new();
    sandbox.exits(
        75,
        &format!("{RUN} --time 1h --wall-limit 0s --checkpoint-every 7s --out run"),
    );
    fs::rename(sandbox.path("run"), sandbox.path("moved")).unwrap();
    wait_until("more search time than one wall limit", || {
        sandbox.exits(75, "resume moved --wall-limit 100ms");
        sandbox.json("status moved")["seconds"].as_f64() > Some(0.3)
    });
    assert_eq!(sandbox.json("status moved")["state"], "stopped");
    assert!(sandbox.read("moved/config.toml").contains("\"7s\""));
}

#[test]
fn a_larger_budget_extends_a_finished_run_and_never_worsens_it() {
    let sandbox = Sandbox::new();
    let first = sandbox.json(&format!("{RUN} --steps 300 --out run"));
    assert_eq!(sandbox.json("status run")["state"], "finished");
    assert_eq!(sandbox.json("resume run"), first);
    let second = sandbox.json("resume run --steps 900");
    let rank =
        |result: &serde_json::Value| (result["diameter"].as_u64(), result["distance_sum"].as_u64());
    assert!(second["steps"].as_u64() > first["steps"].as_u64() && rank(&second) <= rank(&first));
    sandbox.exits(75, "resume run --time 1h --wall-limit 50ms");
}

#[test]
fn the_same_command_finds_its_run_after_the_start_file_is_deleted() {
    let sandbox = Sandbox::new();
    sandbox.write("ring.edges", RING);
    let first = sandbox.json("run --start ring.edges --steps 10");
    fs::remove_file(sandbox.path("ring.edges")).unwrap();
    assert_eq!(sandbox.json("run --start ring.edges --steps 10"), first);
    assert_eq!(sandbox.list("runs").len(), 1);
}

#[test]
fn a_different_run_or_foreign_files_are_refused() {
    let sandbox = Sandbox::new();
    sandbox.succeeds(&format!("{RUN} --steps 10 --out run"));
    let config = sandbox.read("run/config.toml");
    sandbox.refuses(
        &format!("{RUN} --seed 7 --out run"),
        &["search.seed is 0 there and 7 here"],
    );
    sandbox.refuses(
        "run --method anneal --start run/best.edges --out run",
        &["search.start"],
    );
    assert_eq!(sandbox.read("run/config.toml"), config);

    sandbox.write("mine/config.toml", "mine");
    sandbox.refuses(&format!("{RUN} --out mine"), &["config.toml"]);
    sandbox.refuses(&format!("{RUN} --out mine/config.toml"), &["is a file"]);
    assert_eq!(sandbox.list("mine"), ["config.toml"]);
}

#[test]
fn the_lock_keeps_others_out_until_its_holder_is_killed() {
    let sandbox = Sandbox::new();
    let holder = sandbox.start(&format!("{RUN} --time 1h --threads 1 --out run"));
    sandbox.wait_for("run/best.edges");
    sandbox.refuses("resume run", &["in use"]);
    let status = sandbox.json("status run");
    assert_eq!(
        (&status["state"], &status["pid"]),
        (&"running".into(), &holder.0.id().into())
    );
    drop(holder);
    assert_eq!(sandbox.json("status run")["running"], false);
    sandbox.exits(75, "resume run --wall-limit 10ms");
}

#[test]
fn one_damaged_checkpoint_is_a_warning_and_two_are_an_error() {
    let sandbox = Sandbox::new();
    sandbox.succeeds(&format!("{RUN} --steps 100 --out run"));
    sandbox.write("run/checkpoint.bin", "damaged");
    assert!(sandbox.exits(0, "resume run").1.contains("WARN"));

    let best = sandbox.read("run/best.edges");
    sandbox.write("run/checkpoint.bin", "damaged");
    sandbox.write("run/checkpoint.prev.bin", "");
    for command in ["resume run", "status run", &format!("{RUN} --out run")] {
        assert!(sandbox.exits(1, command).1.contains("checkpoint.bin"));
    }
    assert_eq!(
        (
            sandbox.read("run/checkpoint.bin"),
            sandbox.read("run/best.edges")
        ),
        ("damaged".to_owned(), best)
    );
}
