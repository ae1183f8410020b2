//! Runs and sweeps that the earlier releases saved open whole. `fixtures/record.sh` recorded them.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::Sandbox;

const RELEASES: [&str; 2] = ["v1", "v2"];

/// A directory among the fixtures.
struct Saved {
    release: &'static str,
    directory: String,
    /// The command that wrote it.
    command: String,
    /// What that release's `status --json` said of it.
    status: Value,
}

fn fixtures(release: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/fixtures/{release}"))
}

fn recorded(release: &str, name: &str) -> String {
    fs::read_to_string(fixtures(release).join(name)).unwrap()
}

/// Checks each directory that a command of this name wrote, in a copy of its release's fixtures.
fn for_each_saved_by(name: &str, check: impl Fn(&Saved, &Sandbox)) {
    for release in RELEASES {
        let sandbox = copy_of_fixtures(release);
        let commands = recorded(release, "commands.tsv");
        let mut lines = Vec::from_iter(commands.lines().map(|line| line.split_once('\t').unwrap()));
        lines.retain(|(_, command)| command.starts_with(name));
        assert!(lines.len() >= 2);
        for (directory, command) in lines {
            let saved = Saved {
                release,
                directory: directory.to_owned(),
                command: command.to_owned(),
                status: recorded(release, &format!("{directory}.json"))
                    .parse()
                    .unwrap(),
            };
            check(&saved, &sandbox);
        }
    }
}

fn copy_of_fixtures(release: &str) -> Sandbox {
    fn copy(from: &Path, to: &Path) {
        fs::create_dir_all(to).unwrap();
        for entry in from.read_dir().unwrap() {
            let name = entry.unwrap().file_name();
            if from.join(&name).is_dir() {
                copy(&from.join(&name), &to.join(&name));
            } else {
                fs::copy(from.join(&name), to.join(&name)).unwrap();
            }
        }
    }
    let sandbox = Sandbox::new();
    copy(&fixtures(release), &sandbox.path(""));
    sandbox
}

/// Later releases may add fields.
fn assert_holds(new: &Value, old: &Value, place: &str) {
    match old {
        Value::Object(fields) => {
            for (name, old) in fields {
                assert_holds(&new[name], old, &format!("{place}.{name}"));
            }
        }
        Value::Array(items) => {
            for (index, old) in items.iter().enumerate() {
                assert_holds(&new[index], old, &format!("{place}[{index}]"));
            }
        }
        _ => assert_eq!(new, old, "{place}"),
    }
}

fn rank(score: &Value) -> (u64, u64) {
    let field = |name: &str| score[name].as_u64().unwrap();
    (field("diameter"), field("distance_sum"))
}

fn history(text: &str) -> Value {
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    let header = reader.headers().unwrap().clone();
    let row = |cells: csv::StringRecord| Value::from_iter(header.iter().zip(&cells));
    reader.records().map(Result::unwrap).map(row).collect()
}

impl Saved {
    fn is_finished(&self) -> bool {
        self.status["state"] == "finished"
    }

    fn file(&self, name: &str) -> String {
        format!("{}/{name}", self.directory)
    }

    /// The settings, the budget and the history are still there.
    fn assert_is_kept(&self, sandbox: &Sandbox) {
        let config = |text: String| toml::from_str::<Value>(&text).unwrap();
        let name = self.file("config.toml");
        let old = config(recorded(self.release, &name));
        assert_holds(&config(sandbox.read(&name)), &old, &name);

        let name = self.file("history.csv");
        let old = history(&recorded(self.release, &name));
        assert_holds(&history(&sandbox.read(&name)), &old, &name);
    }

    /// `command` takes the run to the end of its budget.
    fn assert_is_continued_by(&self, command: &str, sandbox: &Sandbox) {
        let result = sandbox.json(command);
        let old = &self.status;
        if self.is_finished() {
            let old = recorded(self.release, &self.file("result.json")).parse::<Value>();
            for field in ["stop_reason", "seconds", "steps", "distance_sum"] {
                assert_eq!(result[field], old.as_ref().unwrap()[field], "{command}");
            }
        } else {
            assert!(result["steps"].as_u64() > old["steps"].as_u64());
            assert!(result["seconds"].as_f64() > old["seconds"].as_f64());
            // A hunt ranks its graphs by the pairs that are too far apart, and not by their ASPL.
            if self.command.contains("--target-diameter") {
                assert!(rank(&result).0 <= rank(&old["best"]).0, "{command}");
            } else {
                assert!(rank(&result) <= rank(&old["best"]), "{command}");
            }
        }
        let on_disk = sandbox.json(&format!("score {}", self.file("best.edges")));
        assert_eq!(rank(&on_disk), rank(&result), "{command}");
        self.assert_is_kept(sandbox);
    }
}

#[test]
fn status_and_report_show_old_runs_as_they_were() {
    for_each_saved_by("run", |run, sandbox| {
        let directory = &run.directory;
        let status = sandbox.json(&format!("status {directory}"));
        for field in ["state", "stop_reason", "seconds", "steps", "aspl", "best"] {
            let place = format!("{directory}: {field}");
            assert_holds(&status[field], &run.status[field], &place);
        }
        sandbox.succeeds(&format!("report {directory}"));
        assert!(sandbox.read(&run.file("report.html")).contains("<svg"));
    });
}

#[test]
fn an_old_checkpoint_gives_back_its_graphs_and_resumes() {
    for_each_saved_by("run", |run, sandbox| {
        let mut graphs = Vec::from(["best.edges", "start.dimacs"].map(|name| run.file(name)));
        graphs.retain(|name| fs::remove_file(sandbox.path(name)).is_ok());
        let resume = format!("resume {}", run.directory);
        let code = if run.is_finished() { 0 } else { 75 };
        sandbox.exits(code, &format!("{resume} --wall-limit 0s"));
        for name in graphs {
            assert_eq!(sandbox.read(&name), recorded(run.release, &name), "{name}");
        }
        run.assert_is_continued_by(&resume, sandbox);
    });
}

#[test]
fn the_same_command_continues_an_old_run() {
    for_each_saved_by("run", |run, sandbox| {
        let default_directories = sandbox.list("runs");
        run.assert_is_continued_by(&run.command, sandbox);
        assert_eq!(sandbox.list("runs"), default_directories);
    });
}

#[test]
fn the_same_command_continues_an_old_sweep() {
    for_each_saved_by("sweep", |sweep, sandbox| {
        let status = format!("status {}", sweep.directory);
        assert_holds(&sandbox.json(&status), &sweep.status, &status);
        sandbox.succeeds(&format!("report {}", sweep.directory));
        sandbox.succeeds(&sweep.command);

        let rows = &sandbox.json(&status)["rows"];
        for (job, old) in sweep.status["rows"].as_array().unwrap().iter().enumerate() {
            assert_eq!(rows[job]["status"], "finished");
            assert_eq!(rows[job]["directory"], old["directory"]);
            if old["status"] == "finished" {
                assert_holds(&rows[job], old, &status);
            } else if old["status"] == "stopped" {
                assert!(rank(&rows[job]) <= rank(old));
            }
        }
        assert_eq!(sandbox.list(&sweep.file("jobs")).len(), 4);
    });
}

#[test]
fn an_old_run_takes_the_names_of_its_start_file_but_overwrites_nothing() {
    let sandbox = copy_of_fixtures("v1");
    let command = "run --start named.edges --out start-finished";
    sandbox.write("start-finished/best.csv", "mine");
    sandbox.succeeds(command);
    assert_eq!(sandbox.read("start-finished/best.csv"), "mine");

    fs::remove_file(sandbox.path("start-finished/best.csv")).unwrap();
    for command in [command, "resume start-finished --steps +10"] {
        let result = sandbox.json(command);
        assert!(sandbox.read("start-finished/best.csv").contains("n43"));
        assert_eq!(
            rank(&sandbox.json("score start-finished/best.csv")),
            rank(&result)
        );
        fs::remove_file(sandbox.path("start-finished/best.csv")).unwrap();
    }
}

#[test]
fn an_old_run_at_a_local_optimum_goes_on_with_more_budget() {
    let sandbox = copy_of_fixtures("v1");
    let old = sandbox.json("resume descent-finished");
    assert_eq!(old["stop_reason"], "local_optimum");
    let more = sandbox.json("resume descent-finished --steps +100");
    assert!(rank(&more) <= rank(&old));
    assert!(more["steps"].as_u64() > old["steps"].as_u64());
}
