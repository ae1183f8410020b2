//! Sweeps: their plan, their files, and going on after kills and failures.

use std::fs;
use std::process::Command;

use assert_cmd::assert::OutputAssertExt;

use crate::{RING, Sandbox};

fn with_sweep(steps: u32, table: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(
        "s.toml",
        format!("search.method = 'anneal'\nbudget.steps = {steps}\n[sweep]\n{table}\n"),
    );
    sandbox
}

fn column(sandbox: &Sandbox, directory: &str, name: &str) -> Vec<String> {
    let mut reader = csv::Reader::from_path(sandbox.path(directory).join("results.csv")).unwrap();
    let index = reader
        .headers()
        .unwrap()
        .iter()
        .position(|header| header == name)
        .unwrap();
    reader
        .records()
        .map(|row| row.unwrap()[index].to_owned())
        .collect()
}

#[test]
fn a_dry_run_lists_every_combination_and_writes_nothing() {
    let table = "pairs = [[20, 3], [30, 4]]\nsearch.seed = { from = 1, to = 5, step = 2 }\n'budget.time' = ['1s', '2s']";
    let sandbox = with_sweep(10, table);
    let plan = sandbox.succeeds("sweep s.toml --dry-run --threads 1");
    let last: Vec<_> = plan.lines().last().unwrap().split_whitespace().collect();
    assert_eq!(last[..6], ["11", "30", "4", "5", "2s", "1"]);
    assert_eq!(sandbox.succeeds("sweep s.toml --dry-run --threads 8"), plan);
    sandbox.refuses("sweep s.toml --job 12", &["0 to 11"]);
    assert_eq!(sandbox.list("."), ["s.toml"]);
}

#[test]
fn one_bad_job_or_value_keeps_all_from_starting() {
    for (line, word) in [
        ("'problem.degree' = [3]\n'chains.count' = [1, 0]", "job 1"),
        ("'problem.degree' = [20, 21]", "no job can run"),
        ("'problem.degree' = [3, 3]", "same settings"),
        ("'problem.degree' = []", "line 5"),
        ("'problem.degree' = 3", "expected a list"),
        ("'problem.degre' = [3]", "[problem] allows"),
        (
            "'problem.degree' = { from = 1, to = 999999999999 }",
            "at most",
        ),
        ("pairs = [[20, 3]]", "twice"),
        ("pairs = [20, 3]", "[order, degree]"),
    ] {
        let sandbox = with_sweep(10, &format!("'problem.order' = [20]\n{line}"));
        sandbox.refuses("sweep s.toml", &[word]);
        assert_eq!(sandbox.list("."), ["s.toml"]);
    }
}

#[test]
fn impossible_pairs_are_skipped_and_listed() {
    let sandbox = with_sweep(
        10,
        "problem.order = [4, 6]\nproblem.degree = { from = 3, to = 4 }",
    );
    let plan = sandbox.succeeds("sweep s.toml --dry-run");
    assert!(plan.lines().nth(2).unwrap().contains("skipped"), "{plan}");
    assert!(
        sandbox
            .succeeds("sweep s.toml --slurm")
            .contains("jobs=(0 2 3)")
    );
    sandbox.succeeds("sweep s.toml --out out --job 1");
    assert!(
        sandbox
            .succeeds("sweep s.toml --out out")
            .contains("skipped")
    );
    assert_eq!(
        column(&sandbox, "out", "status"),
        ["finished", "skipped", "finished", "finished"]
    );
    assert!(column(&sandbox, "out", "error")[1].contains("impossible"));
    sandbox.succeeds("report out");
}

#[test]
fn a_killed_sweep_and_single_jobs_score_like_a_sweep_left_alone() {
    let sandbox = with_sweep(5000, "pairs = [[200, 10]]\n'search.seed' = [1, 2, 3]");
    sandbox.succeeds("sweep s.toml --out alone");
    assert!(sandbox.kill_until_done("sweep s.toml --out killed") > 1);
    for mut job in
        [0, 1, 2].map(|job| sandbox.start(&format!("sweep s.toml --out apart --job {job}")))
    {
        assert_eq!(job.exit_code(), Some(0));
    }
    let sums = column(&sandbox, "alone", "distance_sum");
    for other in ["killed", "apart"] {
        assert_eq!(column(&sandbox, other, "distance_sum"), sums);
        let best = sandbox.json(&format!("score {other}/best/n200-d10.edges"));
        assert_eq!(Some(&best["distance_sum"].to_string()), sums.iter().min());
    }
}

#[test]
fn adding_a_value_runs_only_the_new_jobs() {
    let sandbox = with_sweep(50, "pairs = [[40, 3]]\n'search.seed' = [2]");
    sandbox.succeeds("sweep s.toml");
    sandbox.write("s.toml", sandbox.read("s.toml").replace("[2]", "[1, 2]"));
    let log = sandbox.exits(0, "sweep s.toml").1;
    assert!(
        log.contains("search.seed = 1") && !log.contains("search.seed = 2"),
        "{log}"
    );
    assert_eq!(
        column(&sandbox, "sweeps/s", "status"),
        ["finished", "finished"]
    );
}

#[test]
fn a_failed_job_stops_no_other_and_is_tried_again() {
    let sandbox = with_sweep(50, "pairs = [[40, 3], [42, 3]]");
    sandbox.exits(75, "sweep s.toml --out out --wall-limit 0s");
    assert_eq!(column(&sandbox, "out", "status"), ["pending", "pending"]);
    let obstacle = format!("out/{}", column(&sandbox, "out", "directory")[0]);
    sandbox.write(&obstacle, "");
    sandbox.exits(1, "sweep s.toml --out out --threads 1");
    assert_eq!(column(&sandbox, "out", "status"), ["failed", "finished"]);
    fs::remove_file(sandbox.path(&obstacle)).unwrap();
    sandbox.succeeds("sweep s.toml --out out");
    assert_eq!(sandbox.json("status out")["rows"][0]["status"], "finished");
}

#[test]
fn flags_override_the_config_and_choose_jobs() {
    let sandbox = with_sweep(50, "pairs = [[40, 3]]\nsearch.seed = { from = 1, to = 5 }");
    sandbox.succeeds(
        "sweep s.toml --out out --job 0-1,4 --job 3 --steps 7 --set search.objective=exact",
    );
    assert_eq!(column(&sandbox, "out", "steps"), ["7", "7", "", "7", "7"]);
    sandbox.refuses("sweep s.toml --set search.seed=9", &["is swept"]);
    sandbox.refuses("sweep s.toml --time +1s", &["--time", "total"]);
    sandbox.refuses("sweep s.toml --job 3-1", &["0-3"]);
    sandbox.refuses("sweep s.toml --job 0-99999999999", &["0 to 4"]);
}

#[test]
fn each_problem_has_its_own_best_graph() {
    let table = "problem.grid = ['4x4']\nproblem.degree = [3]\nsearch.seed = [1, 2]\nproblem.max_length = [2]";
    let sandbox = with_sweep(200, table);
    sandbox.succeeds("sweep s.toml --out out");
    assert_eq!(sandbox.list("out/best"), ["n16-d3.csv", "n16-d3.edges"]);
    sandbox.write("s.toml", sandbox.read("s.toml").replace("[2]", "[2, 1.5]"));
    sandbox.succeeds("sweep s.toml --out out");
    assert_eq!(sandbox.list("out/best").len(), 4);
    for length in ["1.5", "2.0"] {
        let best = format!("out/best/n16-d3-max_length-{length}.csv");
        sandbox.succeeds(&format!("score {best} --grid 4x4 --max-length {length}"));
    }
}

#[test]
fn fabrics_of_any_size_are_rivals_by_the_hops_between_their_servers() {
    let sandbox = with_sweep(
        30,
        "problem.servers = [90]\nproblem.radix = [8]\nsearch.seed = [1, 2, 3]",
    );
    sandbox.succeeds("sweep s.toml --out out");
    let copies = Vec::from_iter(
        sandbox
            .list("out/best")
            .into_iter()
            .filter(|name| name.ends_with(".host-switch")),
    );
    let [copy] = &copies[..] else {
        panic!("{copies:?}")
    };
    let hops = column(&sandbox, "out", "server_diameter")
        .into_iter()
        .zip(column(&sandbox, "out", "server_aspl"));
    assert_eq!(
        sandbox.json(&format!("score out/best/{copy}"))["server_aspl"].to_string(),
        hops.min().unwrap().1
    );
}

#[test]
fn a_job_that_is_extended_alone_updates_its_sweep_and_stays_extended() {
    let sandbox = with_sweep(1, "pairs = [[60, 4]]");
    sandbox.succeeds("sweep s.toml --out out");
    let job = format!("out/{}", column(&sandbox, "out", "directory")[0]);
    for command in [
        &format!("resume {job} --steps 500"),
        "sweep s.toml --out out",
    ] {
        sandbox.succeeds(command);
        assert_eq!(column(&sandbox, "out", "steps"), ["500"]);
        assert_eq!(
            sandbox.read("out/best/n60-d4.edges"),
            sandbox.read(&format!("{job}/best.edges"))
        );
    }
    sandbox.succeeds(&format!("report {job} --threads 1"));
}

#[test]
fn foreign_results_are_not_overwritten() {
    let sandbox = with_sweep(10, "pairs = [[40, 3]]");
    sandbox.write("mine/results.csv", "mine");
    sandbox.refuses("sweep s.toml --out mine", &["results.csv"]);
}

#[test]
fn odd_paths_stay_text_in_the_slurm_script_and_the_csv() {
    let (start, out) = ("=1+1, \"<b>\".edges", "it's \"$(echo x)\" <a>\n#");
    let sandbox = with_sweep(10, &format!("'search.start' = ['{start}']"));
    sandbox.write(start, RING);
    let script = sandbox
        .command("sweep s.toml --slurm --out")
        .arg(out)
        .output()
        .unwrap()
        .stdout;
    sandbox.write("job.sh", script);
    let task = [("SLURM_ARRAY_TASK_ID", "0"), ("SLURM_CPUS_PER_TASK", "1")];
    Command::new("bash")
        .arg(sandbox.path("job.sh"))
        .envs(task)
        .assert()
        .success();
    assert_eq!(column(&sandbox, out, "search.start"), [format!("'{start}")]);
}
