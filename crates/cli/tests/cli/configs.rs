//! Configs and flags: what is accepted, what is refused, and what a run leaves behind.

use std::fs;
use std::path::Path;

use assert_cmd::assert::OutputAssertExt;

use crate::{RING, RUN, Sandbox};

#[test]
fn every_example_config_is_accepted() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../configs");
    let entries = [root.clone(), root.join("paper")]
        .into_iter()
        .flat_map(|directory| directory.read_dir().unwrap());
    let configs: Vec<_> = entries
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_file())
        .collect();
    assert!(configs.len() >= 11);
    for config in configs {
        // As a sweep, because a dry run checks every setting and searches nothing.
        let (sandbox, text) = (Sandbox::new(), fs::read_to_string(config).unwrap());
        let sweep = if text.contains("[sweep]") {
            ""
        } else {
            "[sweep]\nsearch.seed = [0]"
        };
        sandbox.write("example.toml", text + sweep);
        sandbox.succeeds("sweep example.toml --dry-run");
    }
}

#[test]
fn mistakes_are_refused_with_their_place_and_nothing_is_written() {
    let sandbox = Sandbox::new();
    for (lines, words) in [
        ("[search]\nsed = 1", &["line 5", "search.sed", "seed"][..]),
        ("[serch]\nx = 1", &["line 5", "search"]),
        ("seed = 1", &["line 4", "[search]"]),
        (
            "[search]\nmethod = 'aneal'",
            &["line 5", "anneal", "polarity"],
        ),
        ("[search]\nmethod = 3", &["line 5", "anneal"]),
        ("[search]\nseed = -1", &["line 5", "whole number"]),
        ("[budget]\ntime = 60", &["line 5", "90s"]),
        ("[budget]\ntime = 60s", &["line 5"]),
        ("[chains]\ncount = 0", &["line 5", "chains.count"]),
        (
            "[search]\nstart = \"C:\\graphs\\g.txt\"",
            &["line 5", "single quotes"],
        ),
        ("[sweep]\n'search.seed' = [1]", &["fewhops sweep"]),
    ] {
        sandbox.write(
            "bad.toml",
            format!("[problem]\norder = 20\ndegree = 3\n{lines}\n"),
        );
        sandbox.refuses("run bad.toml", words);
    }
    sandbox.refuses("run -n 5 -d 5", &["impossible"]);
    sandbox.refuses("run -n 5", &["degree"]);
    sandbox.refuses("run -n 9 -d 4 --mode temper", &["--mode", "tempering"]);
    sandbox.refuses("run -n 9 -d 4 --set seed", &["KEY=VALUE"]);
    sandbox.refuses("run --start missing.edges", &["missing.edges"]);
    sandbox.refuses(
        "run -n 1000000 -d 150 --method anneal --objective cycles --chains 8",
        &["MB"],
    );
    sandbox.refuses("resume nowhere", &["nowhere"]);
    assert_eq!(sandbox.list("."), ["bad.toml"]);
}

#[test]
fn a_windows_config_loads_with_paths_relative_to_it_and_flags_on_top() {
    let sandbox = Sandbox::new();
    let text =
        "\u{feff}[search]\r\nstart = 'ring.edges'\r\nseed = 1\r\n[output]\r\ndirectory = 'out'\r\n";
    sandbox.write(
        "work/run.toml",
        text.encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>(),
    );
    sandbox.write("work/ring.edges", RING);
    let result = sandbox
        .json("run work/run.toml -d 3 --steps 50 --seed 18446744073709551615 --set chains.count=3");
    assert_eq!(
        (&result["order"], &result["min_degree"]),
        (&10.into(), &3.into())
    );
    let saved = sandbox.read("work/out/config.toml");
    assert!(
        saved.contains("seed = 18446744073709551615") && saved.contains("count = 3"),
        "{saved}"
    );
}

#[test]
fn the_saved_config_repeats_a_moved_run_whose_start_file_is_gone_and_whose_copy_was_damaged() {
    let sandbox = Sandbox::new();
    sandbox.succeeds(&format!("{RUN} --steps 0 --out random"));
    sandbox.succeeds("run --start random/best.edges --steps 300 --threads 2 --out first");
    fs::remove_dir_all(sandbox.path("random")).unwrap();
    fs::rename(sandbox.path("first"), sandbox.path("moved")).unwrap();
    sandbox.write("moved/start.dimacs", "damaged");
    sandbox.succeeds("resume moved");
    sandbox.succeeds("run moved/config.toml --threads 1 --out again");
    assert_eq!(
        sandbox.read("again/best.edges"),
        sandbox.read("moved/best.edges")
    );
}

#[test]
fn the_default_directory_depends_on_the_search_settings_alone() {
    let sandbox = Sandbox::new();
    sandbox.succeeds(&format!("{RUN} --steps 10 --threads 2"));
    sandbox.succeeds(&format!(
        "{RUN} --steps 20 --threads 1 --seed 0 --checkpoint-every 1h"
    ));
    // Users' runs are found by this name, so it has to stay the same in every release.
    assert_eq!(sandbox.list("runs"), ["n200-d10-acd8d3c75d21"]);
    sandbox.succeeds(&format!("{RUN} --steps 10 --seed 1"));
    assert_eq!(sandbox.list("runs").len(), 2);
}

#[test]
fn the_result_is_the_score_of_the_graph_on_disk() {
    let sandbox = Sandbox::new();
    let result = sandbox.json(&format!("{RUN} --steps 200 --out run"));
    assert_eq!(
        result,
        sandbox
            .read("run/result.json")
            .parse::<serde_json::Value>()
            .unwrap()
    );
    assert_eq!(
        result["distance_sum"],
        sandbox.json("score run/best.edges")["distance_sum"]
    );
    assert!(sandbox.succeeds("run -n 10 -d 3").contains("optimal"));
    assert_eq!(
        sandbox.json(&format!("{RUN} --target-aspl 2.9"))["stop_reason"],
        "target"
    );
}

#[test]
fn results_checkpoints_and_the_citation_have_the_version() {
    let (sandbox, version) = (Sandbox::new(), env!("CARGO_PKG_VERSION"));
    assert_eq!(sandbox.json("run -n 10 -d 3 --out run")["version"], version);
    let checkpoint = fs::read(sandbox.path("run/checkpoint.bin")).unwrap();
    assert!(String::from_utf8_lossy(&checkpoint).contains(&format!(r#""version":"{version}""#)));
    let citation = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../CITATION.cff");
    assert!(
        fs::read_to_string(citation)
            .unwrap()
            .contains(&format!("\nversion: {version}\n"))
    );
}

#[test]
fn tempering_reports_its_ladder() {
    let sandbox = Sandbox::new();
    let text = sandbox.succeeds(&format!(
        "{RUN} --mode tempering --chains 3 --steps 2000 --out run"
    ));
    for text in [text, sandbox.succeeds("status run")] {
        assert!(
            text.contains("swap rate") && text.contains("round trips"),
            "{text}"
        );
    }
    assert!(sandbox.json("resume run")["rungs"][1]["swap_rate"].is_number());
}

#[test]
fn every_command_has_examples_and_completions() {
    let sandbox = Sandbox::new();
    let completions = sandbox.succeeds("completions bash");
    for command in ["run", "resume", "status", "sweep", "completions"] {
        assert!(
            sandbox
                .succeeds(&format!("{command} --help"))
                .contains("Examples:")
                && completions.contains(command)
        );
    }
    sandbox.command("completions tcsh").assert().code(2);
}

#[test]
fn every_method_that_the_help_names_runs() {
    let sandbox = Sandbox::new();
    let help = sandbox.succeeds("run --help");
    for method in ["auto", "anneal", "descent", "polarity", "lift", "geometric"] {
        assert!(help.contains(method), "{method}");
        let result = sandbox.json(&format!("run -n 60 -d 9 --method {method} --steps 20"));
        assert_eq!(result["edges"], 270, "{method}");
    }
    let directories = sandbox.list("runs");
    sandbox.succeeds("run -n 60 -d 9 --method host --steps 20");
    assert_eq!(sandbox.list("runs"), directories);
}
