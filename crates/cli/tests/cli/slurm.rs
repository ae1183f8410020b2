//! The Slurm script of a sweep, as far as it can be tried without Slurm. `scripts/slurm-local.sh` does the rest.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use assert_cmd::assert::OutputAssertExt;

use crate::Sandbox;

fn with_script(table: &str) -> (Sandbox, String) {
    let sandbox = Sandbox::new();
    sandbox.write(
        "s.toml",
        format!("search.method = 'anneal'\nbudget.steps = 10\n[sweep]\n{table}"),
    );
    let script = sandbox.succeeds("sweep s.toml --slurm --out out");
    sandbox.write("job.sh", &script);
    (sandbox, script)
}

/// Runs a task on `cores` with the script's own memory per core, and with Slurm's commands standing in as `commands` says.
fn run_task(sandbox: &Sandbox, task: usize, cores: &str, commands: &[(&str, &str)]) {
    for (name, body) in commands {
        let name = format!("bin/{name}");
        sandbox.write(&name, format!("#!/bin/sh\n{body}"));
        fs::set_permissions(sandbox.path(&name), Permissions::from_mode(0o755)).unwrap();
    }
    let path = format!(
        "{}:{}",
        sandbox.path("bin").display(),
        std::env::var("PATH").unwrap()
    );
    Command::new("bash")
        .arg("job.sh")
        .current_dir(sandbox.path(""))
        .env("PATH", path)
        .env("SLURM_ARRAY_TASK_ID", task.to_string())
        .envs([
            ("SLURM_CPUS_PER_TASK", cores),
            (
                "SLURM_MEM_PER_CPU",
                &memory_in(&sandbox.read("job.sh")).to_string(),
            ),
            ("SLURM_JOB_PARTITION", "fast"),
        ])
        .assert()
        .success();
}

/// The first number of mebibytes per core.
fn memory_in(text: &str) -> u64 {
    let (_, rest) = text.split_once("--mem-per-cpu=").unwrap();
    rest.split(['M', ' ']).next().unwrap().parse().unwrap()
}

/// A cluster whose nodes have 6 cores, of which a job may have 4.
const CLUSTER: [(&str, &str); 3] = [
    ("sinfo", "echo 6; echo 4"),
    ("squeue", "echo 9:00"),
    (
        "sbatch",
        "case $* in *-task=[5-9]*) exit 1 ;; --test-only*) ;; *) echo \"$@\" >>submitted ;; esac",
    ),
];

fn finished_jobs(sandbox: &Sandbox) -> Vec<u64> {
    let status = sandbox.json("status out");
    let rows = status["rows"].as_array().unwrap().iter();
    rows.filter(|row| row["status"] == "finished")
        .map(|row| row["job"].as_u64().unwrap())
        .collect()
}

#[test]
fn a_large_sweep_fits_the_default_array_size_with_each_job_once() {
    let (sandbox, script) = with_script("pairs = [[20, 3]]\nsearch.seed = { from = 1, to = 1003 }");
    assert!(script.contains("--array=0-501\n"));
    let list = script
        .lines()
        .find_map(|line| line.strip_prefix("jobs=("))
        .unwrap();
    let numbers = list.trim_end_matches(')').split([' ', ',']);
    assert!(
        numbers
            .map(|number| number.parse::<u32>().unwrap())
            .eq(0..1003)
    );
    run_task(&sandbox, 3, "1", &[]);
    assert_eq!(finished_jobs(&sandbox), [6, 7]);
}

#[test]
fn only_the_task_with_many_chains_asks_for_many_cores() {
    let (sandbox, script) = with_script("pairs = [[20, 3]]\nchains.count = [8, 1]");
    assert!(script.contains("#SBATCH --cpus-per-task=1\n"));
    run_task(&sandbox, 0, "1", &CLUSTER);
    run_task(&sandbox, 1, "1", &CLUSTER);
    assert_eq!(finished_jobs(&sandbox), [1]);
    let submitted = sandbox.read("submitted");
    assert!(submitted.starts_with("--array=1 --cpus-per-task=4 --time=9:00"));
    assert!(submitted.contains("--partition=fast"));
    assert_eq!(memory_in(&submitted), memory_in(&script).div_ceil(4));

    // The user has chosen two cores.
    run_task(&sandbox, 1, "2", &CLUSTER);
    assert_eq!(
        (finished_jobs(&sandbox), sandbox.read("submitted")),
        (vec![0, 1], submitted)
    );
    run_task(&sandbox, 1, "1", &[("sbatch", "exit 1")]);
}

#[test]
fn a_task_with_fewer_cores_than_chains_has_all_its_memory() {
    let (sandbox, _) = with_script("pairs = [[20, 3]]\nchains.count = [4]");
    run_task(&sandbox, 0, "2", &CLUSTER);
    let [before, after] = ["job.sh", "submitted"].map(|name| memory_in(&sandbox.read(name)));
    assert!(after.abs_diff(2 * before) <= 1);

    let (sandbox, script) = with_script("pairs = [[4000, 40]]\nchains.count = [1, 8]");
    let plan = sandbox.succeeds("sweep s.toml --dry-run");
    let megabytes = plan.lines().last().unwrap().split_whitespace().nth(5);
    assert!(memory_in(&script) > megabytes.unwrap().parse().unwrap());
}

#[test]
fn the_script_passes_on_the_flags() {
    let (sandbox, _) = with_script("pairs = [[40, 3]]");
    sandbox.write(
        "job.sh",
        sandbox.succeeds("sweep s.toml --slurm --out out --steps 3 --time 1h"),
    );
    run_task(&sandbox, 0, "1", &[]);
    assert_eq!(sandbox.json("status out")["rows"][0]["steps"], 3);
}

#[test]
#[cfg(target_os = "linux")]
fn the_memory_follows_from_the_jobs_and_not_from_this_machine() {
    let (sandbox, script) = with_script("pairs = [[12000, 60]]\nsearch.objective = ['exact']");
    assert!(script.contains("#SBATCH --mem-per-cpu=") && !script.contains("--mem="));
    Command::new("sh")
        .args([
            "-c",
            "ulimit -v 200000; \"$0\" sweep s.toml --slurm --out out",
        ])
        .arg(env!("CARGO_BIN_EXE_fewhops"))
        .current_dir(sandbox.path(""))
        .assert()
        .stdout(script);
}
