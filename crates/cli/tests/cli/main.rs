//! Tests of `run`, `resume`, `status` and `sweep`, through the binary.

mod advice;
mod budgets;
mod configs;
mod continuing;
mod designs;
mod fabrics;
mod hunts;
mod names;
mod signals;
mod slurm;
mod sweeps;
#[cfg(target_os = "linux")]
mod terminal;
mod upgrading;

use std::fs;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use assert_cmd::assert::OutputAssertExt;
use serde_json::Value;

/// A problem that no search solves, so that runs end by their budget.
const RUN: &str = "run -n 200 -d 10 --method anneal";
const RING: &str = "0 1\n1 2\n2 3\n3 4\n4 5\n5 6\n6 7\n7 8\n8 9\n9 0\n";

/// A scratch directory to run commands in. Their arguments are split at spaces.
struct Sandbox(tempfile::TempDir);

/// A command in the background, killed when dropped.
struct Background(Child);

impl Sandbox {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn list(&self, directory: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(directory)).unwrap();
        let mut names: Vec<_> = entries
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    /// The name and content of each file in `directory`.
    fn files(&self, directory: &str) -> Vec<(Vec<u8>, String)> {
        let read = |name: String| (fs::read(self.path(directory).join(&name)).unwrap(), name);
        self.list(directory).into_iter().map(read).collect()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_fewhops"));
        command
            .current_dir(self.0.path())
            .args(arguments.split(' '));
        command
    }

    /// Standard output and standard error of a command that must exit with `code`.
    fn exits(&self, code: i32, arguments: &str) -> (String, String) {
        let output = self
            .command(arguments)
            .assert()
            .code(code)
            .get_output()
            .clone();
        (
            String::from_utf8(output.stdout).unwrap(),
            String::from_utf8(output.stderr).unwrap(),
        )
    }

    fn succeeds(&self, arguments: &str) -> String {
        self.exits(0, arguments).0
    }

    fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.succeeds(&format!("{arguments} --json"))).unwrap()
    }

    /// The command must exit with 2 and a message that has all of `words`.
    fn refuses(&self, arguments: &str, words: &[&str]) {
        let message = self.exits(2, arguments).1;
        assert!(
            words.iter().all(|word| message.contains(word)),
            "{arguments}: {message}"
        );
    }

    fn start(&self, arguments: &str) -> Background {
        Background(
            self.command(arguments)
                .stdout(Stdio::null())
                .stderr(Stdio::null())
                .spawn()
                .unwrap(),
        )
    }

    fn wait_for(&self, name: &str) {
        wait_until(name, || self.path(name).exists());
    }

    /// Kills the command again and again, ever later and on varying threads, until it finishes. Returns the kills.
    fn kill_until_done(&self, arguments: &str) -> u64 {
        let finishes = |&round: &u64| {
            let mut process = self.start(&format!("{arguments} --threads {}", 1 + round % 3));
            sleep(Duration::from_millis(5 + 13 * round));
            process
                .0
                .try_wait()
                .unwrap()
                .is_some_and(|status| status.success())
        };
        (0..100).find(finishes).expect("the command never finished")
    }
}

/// However slow the machine is, only a fault makes this fail.
fn wait_until(what: &str, mut holds: impl FnMut() -> bool) {
    let began = Instant::now();
    while !holds() {
        assert!(began.elapsed().as_secs() < 60, "{what} never came");
        sleep(Duration::from_millis(5));
    }
}

impl Background {
    fn signal(&self, name: &str) {
        Command::new("sh")
            .arg("-c")
            .arg(format!("kill -{name} {}", self.0.id()))
            .assert()
            .success();
    }

    fn exit_code(&mut self) -> Option<i32> {
        self.0.wait().unwrap().code()
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}
