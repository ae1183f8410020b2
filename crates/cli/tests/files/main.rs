//! `score`, `convert` and `report`, through the binary.

mod convert;
mod report;
mod score;

use std::fs;

use assert_cmd::Command;
use assert_cmd::assert::Assert;
use tempfile::TempDir;

/// A triangle with a tail.
const PAW: &str = "0 1\n0 2\n1 2\n2 3\n";

/// A directory to run commands in.
struct Scratch(TempDir);

impl Scratch {
    fn with(files: &[(&str, &str)]) -> Self {
        let directory = TempDir::new().unwrap();
        for (name, content) in files {
            fs::write(directory.path().join(name), content).unwrap();
        }
        Self(directory)
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_fewhops"));
        command
            .current_dir(self.0.path())
            .args(arguments.split(' '));
        command
    }

    fn run(&self, arguments: &str) -> Assert {
        self.command(arguments).assert()
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }
}

fn stdout(finished: &Assert) -> String {
    String::from_utf8_lossy(&finished.get_output().stdout).into_owned()
}

#[track_caller]
fn assert_says(finished: Assert, words: &str) {
    let stderr = String::from_utf8_lossy(&finished.get_output().stderr);
    assert!(stderr.contains(words), "{stderr}");
}
