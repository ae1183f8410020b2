//! A budget can be given as people write it and can grow, but cannot end a run by surprise.

use crate::{RUN, Sandbox};

#[test]
fn a_total_below_what_is_spent_is_refused_and_changes_nothing() {
    let sandbox = Sandbox::new();
    sandbox.succeeds(&format!("{RUN} --steps 500 --out finished"));
    sandbox.succeeds(&format!("{RUN} --steps 500 --out stopped"));
    sandbox.exits(75, "resume stopped --time 1h --wall-limit 20ms");
    for run in ["finished", "stopped"] {
        let before = sandbox.files(run);
        for limit in ["--time 1us", "--steps 499"] {
            let remedies = ["--time +1d", "--steps +1e6"];
            sandbox.refuses(&format!("resume {run} {limit}"), &remedies);
            sandbox.refuses(&format!("{RUN} --out {run} {limit}"), &remedies);
        }
        assert!(sandbox.files(run) == before, "{run}");
    }
}

#[test]
fn a_finished_run_accepts_its_own_budget_though_it_ran_past_it() {
    let sandbox = Sandbox::new();
    let command = format!("{RUN} --time 1us --out run");
    let result = sandbox.json(&command);
    assert!(result["seconds"].as_f64() > Some(1e-6));
    assert_eq!(sandbox.json(&command), result);
    assert_eq!(sandbox.json("resume run --time 1us"), result);
}

#[test]
fn a_plus_adds_to_the_budget() {
    let sandbox = Sandbox::new();
    let has = |line: &str| sandbox.read("run/config.toml").contains(line);
    sandbox.refuses(&format!("{RUN} --steps +5 --out run"), &["leave out the +"]);
    sandbox.succeeds(&format!("{RUN} --steps 1e2 --time 1h --out run"));
    assert_eq!(sandbox.json("resume run --steps +2e2")["steps"], 300);
    assert!(has("time = \"1h\""));
    assert_eq!(
        sandbox.json(&format!("{RUN} --steps +100 --out run"))["steps"],
        400
    );

    sandbox.exits(75, "resume run --time +1d --wall-limit 0s");
    assert!(has("time = \"1day 1h\"") && !has("steps ="));
    sandbox.refuses("resume run --steps +5", &["--time +1d"]);
    sandbox.refuses("resume run --time +100y", &["at most"]);
    sandbox.write("more.toml", "budget.time = '+1d'");
    sandbox.refuses("run more.toml", &["line 1", "--time"]);
}

#[test]
fn an_earlier_command_takes_back_no_extension() {
    let sandbox = Sandbox::new();
    let first = format!("{RUN} --time 3d --wall-limit 0s --out run");
    for (command, time) in [
        (first.as_str(), "3d"),
        ("resume run --time +2d --wall-limit 0s", "5d"),
        (&first, "5d"),
        (&first.replace("3d", "4d"), "4d"),
        (&first, "4d"),
        ("resume run --time 3d --wall-limit 0s", "3d"),
        (&first.replace("3d", "5d"), "5d"),
    ] {
        sandbox.exits(75, command);
        assert!(
            sandbox
                .read("run/config.toml")
                .contains(&format!("time = \"{time}\"")),
            "{command}"
        );
    }
    assert!(sandbox.exits(75, &first).1.contains("fewhops resume"));
}

#[test]
fn a_lower_budget_refuses_a_sweep_in_mid_search_and_leaves_finished_jobs_alone() {
    let sandbox = Sandbox::new();
    let set_steps = |steps: &str| {
        let table = "search.method = 'anneal'\nsweep.pairs = [[200, 10]]";
        sandbox.write("s.toml", format!("{table}\nbudget.steps = {steps}"));
    };
    set_steps("500");
    sandbox.succeeds("sweep s.toml --out out");
    let job = format!("out/jobs/{}", sandbox.list("out/jobs")[0]);
    let finished = sandbox.files(&job);
    set_steps("100");
    assert!(
        sandbox
            .exits(0, "sweep s.toml --out out")
            .1
            .contains("left as it is")
    );
    assert!(sandbox.files(&job) == finished);

    sandbox.exits(75, &format!("resume {job} --steps 1e9 --wall-limit 0s"));
    let stopped = sandbox.files(&job);
    sandbox.refuses("sweep s.toml --out out", &["job 0", "500 steps", "s.toml"]);
    assert!(sandbox.files(&job) == stopped);
}

#[test]
fn whole_numbers_may_have_an_exponent() {
    let sandbox = Sandbox::new();
    sandbox.write("run.toml", "problem.order = 1e2\nbudget.steps = 2.5e1");
    let result = sandbox.json("run run.toml -d 4 --chains 1");
    assert_eq!(
        (&result["order"], &result["steps"]),
        (&100.into(), &25.into())
    );
    sandbox.exits(
        75,
        &format!("{RUN} --steps 1.000000000000000001e18 --wall-limit 0s --out long"),
    );
    assert!(
        sandbox
            .read("long/config.toml")
            .contains("steps = 1000000000000000001")
    );
    sandbox.refuses("run --grid 0x5 -d 3", &["--grid", "points"]);
    for steps in ["1.5", "1e-3", "1e30", "nan", "inf"] {
        sandbox.refuses(&format!("{RUN} --steps {steps}"), &["whole number"]);
    }
}

#[test]
fn a_capital_m_stays_a_month_and_says_so_once() {
    let sandbox = Sandbox::new();
    let (_, log) = sandbox.exits(75, &format!("{RUN} --time 1M --wall-limit 0s --out run"));
    assert_eq!(log.matches("write `1m`").count(), 1, "{log}");
    assert!(sandbox.read("run/config.toml").contains("1month"));
    let (_, log) = sandbox.exits(0, &format!("{RUN} --steps 0 --wall-limit 2M"));
    assert!(log.contains("write `2m`"), "{log}");
}

#[test]
fn a_target_diameter_is_reached_or_the_pairs_beyond_it_are_counted() {
    let sandbox = Sandbox::new();
    sandbox.refuses(
        "run -n 20 -d 3 --target-diameter 2",
        &["--target-diameter", "3"],
    );
    let reached = sandbox.json("run -n 100 -d 5 --target-diameter 4");
    assert_eq!(reached["stop_reason"], "target");
    assert_eq!(
        (&reached["diameter"], &reached["pairs_too_far"]),
        (&4.into(), &0.into())
    );

    // The bound allows diameter 3, but only a Moore graph would have it, and there is none.
    let missed = "run -n 22 -d 3 --target-diameter 3 --steps 200 --out run";
    let pairs = sandbox.json(missed)["pairs_too_far"].as_u64().unwrap();
    let hops = sandbox.json("score run/best.edges --full")["hops"].clone();
    let beyond = hops.as_array().unwrap().iter().skip(3);
    assert!(pairs > 0);
    assert_eq!(
        pairs,
        beyond.map(|count| count.as_u64().unwrap()).sum::<u64>()
    );
    assert!(
        sandbox
            .succeeds("resume run")
            .contains(&format!("not reached: {pairs} pair"))
    );
    assert!(
        sandbox
            .read("run/config.toml")
            .contains("target_diameter = 3")
    );

    sandbox.write(
        "s.toml",
        "budget.target_diameter = 2\nsweep.pairs = [[10, 3], [11, 3]]",
    );
    sandbox.succeeds("sweep s.toml");
    assert_eq!(
        sandbox.json("status sweeps/s")["rows"][1]["status"],
        "skipped"
    );
}

#[test]
fn all_targets_go_on_from_the_diameter_to_the_aspl() {
    let sandbox = Sandbox::new();
    let run = "run -n 64 -d 4 --chains 1 --steps 1e6 --target-diameter 6 --target-aspl 2.95";
    let either = sandbox.json(&format!("{run} --out run"));
    assert!(either["aspl"].as_f64() > Some(2.95));
    for command in ["resume run", run] {
        let both = sandbox.json(&format!("{command} --all-targets"));
        assert!(both["stop_reason"] == "target" && both["aspl"].as_f64() <= Some(2.95));
    }
    let out_of_reach =
        "run -n 22 -d 3 --steps 200 --target-diameter 3 --target-aspl 9 --all-targets";
    assert_eq!(sandbox.json(out_of_reach)["stop_reason"], "steps");
}
