//! Runs under `ulimit -v` and `ulimit -d`.
#![cfg(target_os = "linux")]

use std::collections::BTreeSet;
use std::process::Command;

/// The exit code of a large run under this `ulimit`. It finishes, or is refused before it writes.
fn exit_code(limit: &str, mebibytes: u32, threads: u32) -> i32 {
    let scratch = tempfile::tempdir().unwrap();
    let run = "run -n 6000 -d 40 --method anneal --objective cycles --chains 2 --steps 1 --out run";
    let output = Command::new("sh")
        .arg("-c")
        .arg(format!(
            "ulimit {limit} {}; exec \"$0\" {run} --threads {threads}",
            mebibytes * 1024
        ))
        .arg(env!("CARGO_BIN_EXE_fewhops"))
        .current_dir(&scratch)
        .output()
        .unwrap();
    match (output.status.code(), scratch.path().join("run").exists()) {
        (Some(0), true) => 0,
        (Some(2), false) => 2,
        _ => panic!("ulimit {limit} of {mebibytes} MiB: {output:?}"),
    }
}

#[test]
fn under_any_limit_a_run_finishes_or_is_refused_before_it_writes() {
    for (limit, sizes) in [("-v", 150..=750), ("-d", 60..=360)] {
        let codes = sizes.step_by(60).map(|size| exit_code(limit, size, 2));
        assert!(BTreeSet::from_iter(codes).contains(&2));
    }
}

#[test]
fn address_space_is_reserved_for_the_threads_that_are_asked_for() {
    assert_eq!([1, 16].map(|threads| exit_code("-v", 900, threads)), [0, 2]);
}
