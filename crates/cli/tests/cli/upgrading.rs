//! Runs and sweeps that an earlier release saved open whole. `fixtures/record.sh` recorded them.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::Sandbox;

/// A directory among the fixtures.
struct Saved {
    directory: String,
    /// The command that wrote it.
    command: String,
    /// What that release's `status --json` said of it.
    status: Value,
}

fn fixtures() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/v1")
}

fn recorded(name: &str) -> String {
    fs::read_to_string(fixtures().join(name)).unwrap()
}

/// The directories that the commands of this name wrote.
fn saved_by(name: &str) -> Vec<Saved> {
    let mut saved = Vec::new();
    for line in recorded("commands.tsv").lines() {
        let (directory, command) = line.split_once('\t').unwrap();
        if command.starts_with(name) {
            saved.push(Saved {
                directory: directory.to_owned(),
                command: command.to_owned(),
                status: recorded(&format!("{directory}.json")).parse().unwrap(),
            });
        }
    }
    assert!(saved.len() >= 2);
    saved
}

fn copy_of_fixtures() -> Sandbox {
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
    copy(&fixtures(), &sandbox.path(""));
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
        let old = config(recorded(&name));
        assert_holds(&config(sandbox.read(&name)), &old, &name);

        let name = self.file("history.csv");
        let old = history(&recorded(&name));
        assert_holds(&history(&sandbox.read(&name)), &old, &name);
    }

    /// `command` takes the run to the end of its budget.
    fn assert_is_continued_by(&self, command: &str, sandbox: &Sandbox) {
        let result = sandbox.json(command);
        let old = &self.status;
        if self.is_finished() {
            let old = recorded(&self.file("result.json")).parse::<Value>();
            for field in ["stop_reason", "seconds", "steps", "distance_sum"] {
                assert_eq!(result[field], old.as_ref().unwrap()[field], "{command}");
            }
        } else {
            assert!(result["steps"].as_u64() > old["steps"].as_u64());
            assert!(result["seconds"].as_f64() > old["seconds"].as_f64());
            assert!(rank(&result) <= rank(&old["best"]), "{command}");
        }
        let on_disk = sandbox.json(&format!("score {}", self.file("best.edges")));
        assert_eq!(rank(&on_disk), rank(&result), "{command}");
        self.assert_is_kept(sandbox);
    }
}

#[test]
fn status_and_report_show_old_runs_as_they_were() {
    let sandbox = copy_of_fixtures();
    for run in saved_by("run") {
        let directory = &run.directory;
        let status = sandbox.json(&format!("status {directory}"));
        for field in ["state", "stop_reason", "seconds", "steps", "aspl", "best"] {
            let place = format!("{directory}: {field}");
            assert_holds(&status[field], &run.status[field], &place);
        }
        sandbox.succeeds(&format!("report {directory}"));
        assert!(sandbox.read(&run.file("report.html")).contains("<svg"));
    }
}

#[test]
fn an_old_checkpoint_gives_back_its_graphs_and_resumes() {
    let sandbox = copy_of_fixtures();
    for run in saved_by("run") {
        let mut graphs = vec![run.file("best.edges"), run.file("start.dimacs")];
        graphs.retain(|name| fs::remove_file(sandbox.path(name)).is_ok());
        let resume = format!("resume {}", run.directory);
        let code = if run.is_finished() { 0 } else { 75 };
        sandbox.exits(code, &format!("{resume} --wall-limit 0s"));
        for name in graphs {
            assert_eq!(sandbox.read(&name), recorded(&name), "{name}");
        }
        run.assert_is_continued_by(&resume, &sandbox);
    }
}

#[test]
fn the_same_command_continues_an_old_run() {
    let sandbox = copy_of_fixtures();
    let default_directories = sandbox.list("runs");
    for run in saved_by("run") {
        run.assert_is_continued_by(&run.command, &sandbox);
    }
    assert_eq!(sandbox.list("runs"), default_directories);
}

#[test]
fn the_same_command_continues_an_old_sweep() {
    let sandbox = copy_of_fixtures();
    for sweep in saved_by("sweep") {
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
    }
}

#[test]
fn an_old_run_takes_the_names_of_its_start_file_but_overwrites_nothing() {
    let sandbox = copy_of_fixtures();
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
    let sandbox = copy_of_fixtures();
    let old = sandbox.json("resume descent-finished");
    assert_eq!(old["stop_reason"], "local_optimum");
    let more = sandbox.json("resume descent-finished --steps +100");
    assert!(rank(&more) <= rank(&old));
    assert!(more["steps"].as_u64() > old["steps"].as_u64());
}
