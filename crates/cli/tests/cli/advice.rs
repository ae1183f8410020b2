//! Results and errors speak plainly, and the commands that they name work.

use crate::{RING, RUN, Sandbox};

/// The arguments of the first command that `text` names.
fn named_command(text: &str) -> &str {
    let (_, rest) = text.split_once("fewhops ").expect(text);
    rest.split(['`', '\n']).next().unwrap()
}

#[test]
fn a_result_says_how_good_it_is_and_names_a_command_that_goes_on() {
    let sandbox = Sandbox::new();
    for (code, command) in [
        (0, format!("{RUN} --steps 100")),
        (0, format!("{RUN} --time 20ms --seed 1")),
        (0, "run -n 17 -d 4 --method descent --steps 1e5".to_owned()),
        (75, format!("{RUN} --wall-limit 0s --seed 2")),
    ] {
        let (text, _) = sandbox.exits(code, &command);
        assert!(
            code == 75 || text.contains("of the best possible"),
            "{text}"
        );
        assert!(
            text.lines().all(|line| line.chars().count() <= 80),
            "{text}"
        );
        let last = text.lines().last().unwrap();
        sandbox.exits(75, &format!("{} --wall-limit 0s", named_command(last)));
    }
}

#[test]
fn an_optimal_graph_with_a_free_port_shows_no_gap() {
    let sandbox = Sandbox::new();
    let result = sandbox.succeeds("run -n 5 -d 3 --out run");
    let status = sandbox.succeeds("status run");
    for text in [result, status, sandbox.succeeds("score run/best.edges")] {
        assert!(text.contains("optimal") && !text.contains("gap"), "{text}");
    }
    sandbox.write("s.toml", "sweep.pairs = [[5, 3]]");
    assert!(
        sandbox
            .succeeds("sweep s.toml")
            .contains("1.300000  0.000000")
    );
}

#[test]
fn a_path_given_to_the_wrong_command_is_answered_with_one_that_works() {
    let sandbox = Sandbox::new();
    let settings = "problem = { order = 10, degree = 3 }\nbudget.steps = 10\n";
    sandbox.write("run.toml", settings);
    sandbox.write("sweep.toml", format!("{settings}sweep.search.seed = [1]"));
    sandbox.write("cables.csv", RING.replace(' ', ","));
    sandbox.succeeds("run run.toml --out single");
    sandbox.succeeds("sweep sweep.toml --out many");
    for (command, paths) in [
        ("run", &["cables.csv", "sweep.toml", "single", "many"][..]),
        ("run run.toml --out", &["many"]),
        ("resume", &["cables.csv", "run.toml", "sweep.toml", "many"]),
        ("sweep", &["cables.csv", "run.toml", "single", "many"]),
        ("status", &["cables.csv", "run.toml", "sweep.toml"]),
    ] {
        for path in paths {
            let (_, message) = sandbox.exits(2, &format!("{command} {path}"));
            assert!(named_command(&message).contains(path), "{message}");
            sandbox.succeeds(named_command(&message));
        }
    }
    sandbox.write("typo.conf", "[problem]\norder 10\n");
    sandbox.refuses("run typo.conf", &["line 2"]);
    sandbox.write("empty.toml", "[sweep]");
    sandbox.refuses("sweep empty.toml", &["is empty", "search.seed = [1, 2]"]);
}

#[test]
fn a_log_tells_the_time_to_the_second() {
    let (_, log) = Sandbox::new().exits(0, "run -n 5 -d 4");
    let time = log.split(' ').next().unwrap();
    assert_eq!(time.len(), "2000-01-01T00:00:00Z".len(), "{log}");
}

#[test]
fn a_result_says_how_its_graph_was_made() {
    let sandbox = Sandbox::new();
    let result = sandbox.json("run -n 96 -d 4 --method lift --steps 100 --out run");
    let construction = result["construction"].as_str().unwrap();
    assert!(construction.contains("lift"), "{construction}");
    let text = sandbox.succeeds("resume run");
    let words: Vec<&str> = text.split_whitespace().collect();
    assert!(words.join(" ").contains(construction), "{text}");
}

#[test]
fn an_estimate_is_marked_wherever_it_is_shown() {
    let sandbox = Sandbox::new();
    sandbox.write("s.toml", "budget.time = '1ms'\nsweep.pairs = [[60000, 4]]");
    let (table, log) = sandbox.exits(0, "sweep s.toml --out out");
    assert!(
        table.contains("  ~") && log.contains("ASPL about"),
        "{table}{log}"
    );
    assert!(sandbox.read("out/results.csv").contains(",time,,false,"));

    let job = format!("out/jobs/{}", sandbox.list("out/jobs")[0]);
    assert!(
        sandbox
            .read(&format!("{job}/history.csv"))
            .contains(",false,")
    );
    assert_eq!(sandbox.json(&format!("status {job}"))["estimated"], true);
    for command in ["status", "resume"] {
        assert!(
            sandbox
                .succeeds(&format!("{command} {job}"))
                .contains("estimate")
        );
    }
}
