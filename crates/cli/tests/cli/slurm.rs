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

/// Runs a task on one core, with Slurm's commands standing in as `commands` says.
fn run_task(sandbox: &Sandbox, task: usize, commands: &[(&str, &str)]) {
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
            ("SLURM_CPUS_PER_TASK", "1"),
            ("SLURM_JOB_PARTITION", "fast"),
        ])
        .assert()
        .success();
}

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
    run_task(&sandbox, 3, &[]);
    assert_eq!(finished_jobs(&sandbox), [6, 7]);
}

#[test]
fn only_the_task_with_many_chains_asks_for_many_cores() {
    let (sandbox, script) = with_script("pairs = [[20, 3]]\nchains.count = [8, 1]");
    assert!(script.contains("#SBATCH --cpus-per-task=1\n"));
    let accepting = [
        ("sinfo", "echo 6; echo 4"),
        ("squeue", "echo 9:00"),
        ("sbatch", "echo \"$@\" >>submitted"),
    ];
    run_task(&sandbox, 0, &accepting);
    run_task(&sandbox, 1, &accepting);
    assert_eq!(finished_jobs(&sandbox), [1]);
    let submitted = sandbox.read("submitted");
    assert!(submitted.starts_with("--array=1 --cpus-per-task=6 --time=9:00"));
    assert!(submitted.contains("--partition=fast"));

    run_task(&sandbox, 1, &[("sbatch", "exit 1")]);
    assert_eq!(finished_jobs(&sandbox), [0, 1]);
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
