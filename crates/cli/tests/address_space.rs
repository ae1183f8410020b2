//! Runs under `ulimit -v`.
#![cfg(target_os = "linux")]

use std::collections::BTreeSet;
use std::process::Command;

#[test]
fn under_any_limit_a_run_finishes_or_is_refused_before_it_writes() {
    let mut codes = BTreeSet::new();
    for mebibytes in (150..=750).step_by(60) {
        let scratch = tempfile::tempdir().unwrap();
        let run =
            "run -n 6000 -d 40 --method anneal --objective cycles --chains 2 --steps 1 --out run";
        let output = Command::new("sh")
            .arg("-c")
            .arg(format!("ulimit -v {}; exec \"$0\" {run}", mebibytes * 1024))
            .arg(env!("CARGO_BIN_EXE_fewhops"))
            .current_dir(&scratch)
            .output()
            .unwrap();
        let has_written = scratch.path().join("run").exists();
        let outcome = (output.status.code(), has_written);
        assert!(
            matches!(outcome, (Some(0), true) | (Some(2), false)),
            "{mebibytes} MiB: {output:?}"
        );
        codes.insert(outcome);
    }
    assert!(codes.contains(&(Some(2), false)));
}
