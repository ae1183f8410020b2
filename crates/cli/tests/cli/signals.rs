//! Signals and closed pipes cost a run nothing.

use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use assert_cmd::assert::OutputAssertExt;
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGUSR1};

use crate::{Background, RUN, Sandbox, wait_until};

#[test]
fn each_signal_saves_and_gives_its_exit_code() {
    let sandbox = Sandbox::new();
    for (name, number) in [
        ("INT", SIGINT),
        ("TERM", SIGTERM),
        ("HUP", SIGHUP),
        ("USR1", SIGUSR1),
    ] {
        let mut run = sandbox.start(&format!("{RUN} --time 1m --threads 1 --out {name}"));
        sandbox.wait_for(&format!("{name}/best.edges"));
        run.signal(name);
        assert_eq!(run.exit_code(), Some(128 + number));
        let result: serde_json::Value = sandbox
            .read(&format!("{name}/result.json"))
            .parse()
            .unwrap();
        assert_eq!(result["stop_reason"], "interrupted");
        assert_eq!(
            sandbox.json(&format!("status {name}"))["steps"],
            result["steps"]
        );
    }
}

#[test]
fn a_second_interrupt_aborts_a_run_that_cannot_stop() {
    let sandbox = Sandbox::new();
    // Reading its history from a pipe that nobody writes to stands in for a stalled disk.
    sandbox.write("run/run.lock", "");
    Command::new("mkfifo")
        .arg(sandbox.path("run/history.csv"))
        .assert()
        .success();
    let mut run = sandbox.start(&format!("{RUN} --out run"));
    sandbox.wait_for("run/config.toml");
    // One that follows at once counts as an echo of the first.
    wait_until("the abort", || {
        run.signal("INT");
        run.0.try_wait().unwrap().is_some()
    });
    assert_eq!(run.0.wait().unwrap().signal(), Some(SIGINT));
}

#[test]
fn under_nohup_a_hangup_is_ignored() {
    let sandbox = Sandbox::new();
    let mut nohup = Command::new("nohup");
    nohup
        .arg(env!("CARGO_BIN_EXE_fewhops"))
        .args(RUN.split(' '))
        .arg("--out")
        .arg(sandbox.path("run"));
    let mut run = Background(
        nohup
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap(),
    );
    sandbox.wait_for("run/best.edges");
    run.signal("HUP");
    run.signal("TERM");
    assert_eq!(run.exit_code(), Some(128 + SIGTERM));
}

#[test]
fn a_run_finishes_although_nobody_reads_its_output() {
    let sandbox = Sandbox::new();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = sandbox.command(&format!("{RUN} --steps 100 --out run"));
    command
        .stdout(writer.try_clone().unwrap())
        .stderr(writer)
        .assert()
        .success();
    assert_eq!(sandbox.json("status run")["state"], "finished");
}
