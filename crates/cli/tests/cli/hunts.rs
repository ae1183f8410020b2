//! The largest graph, hunts for a diameter, and the files of lifts.

use super::Sandbox;

const LARGEST: &str = "largest -d 7 --diameter 5 --chains 2 --steps 20000";
const PETERSEN: &str = r#"{"group": {"metacyclic": [5, 1, 1]}, "orbits": 2,
    "edges": [[0, 0, [1, 0]], [1, 1, [-2, 0]], [0, 1, [0, 0]], [1, 0, [5, 0]]]}"#;

#[test]
fn the_largest_graph_is_an_ordinary_run_whose_lift_is_its_graph() {
    let sandbox = Sandbox::new();
    let result = sandbox.json(&format!("{LARGEST} --out a"));
    assert!(
        result["order"].as_u64() > Some(2000) && result["diameter"] == 5,
        "{result}"
    );
    assert_eq!(
        (&result["pairs_too_far"], &result["published_order"]),
        (&0.into(), &2810.into())
    );
    sandbox.succeeds("convert a/best.lift.json expanded.edges");
    assert_eq!(sandbox.read("expanded.edges"), sandbox.read("a/best.edges"));
    assert_eq!(
        sandbox.json("score a/best.lift.json"),
        sandbox.json("score a/best.edges")
    );

    let status = sandbox.json("status a");
    assert!(status["order"] == result["order"] && status["largest_order"] == result["order"]);
    sandbox.succeeds("run a/config.toml --threads 1 --out again");
    assert_eq!(
        sandbox.read("again/best.lift.json"),
        sandbox.read("a/best.lift.json")
    );
}

#[test]
fn a_search_stops_at_its_target_order_or_the_moore_bound_and_goes_on_if_it_is_extended() {
    let sandbox = Sandbox::new();
    let petersen = sandbox.json("largest -d 3 --diameter 2 --out p");
    sandbox.succeeds("report p");
    assert!(sandbox.read("p/report.html").contains("largest graph"));
    assert!(petersen["order"] == 10 && petersen["stop_reason"] == "optimal");
    let first = sandbox.json(&format!("{LARGEST} --target-order 1700 --out a"));
    assert_eq!(first["stop_reason"], "target");
    let second = sandbox.json("resume a --steps +30000");
    assert!(second["stop_reason"] == "steps" && second["order"].as_u64() > first["order"].as_u64());
}

#[test]
fn a_search_that_fails_returns_and_shows_its_nearest_miss() {
    let sandbox = Sandbox::new();
    let above = sandbox.json("largest -d 8 --diameter 5 --above published --steps 2000");
    assert!(above["order"].as_u64() > Some(5334) && above["pairs_too_far"].as_u64() > Some(0));
    let hunt = sandbox.json("run -n 5400 -d 8 --target-diameter 5 --steps 2000 --out a");
    assert_eq!(
        sandbox.json("status a")["pairs_too_far"],
        hunt["pairs_too_far"]
    );
    let far: Vec<u64> = (sandbox.read("a/history.csv").lines().skip(1))
        .filter_map(|row| row.split(',').nth(9)?.parse().ok())
        .collect();
    assert!(
        far.is_sorted_by(|earlier, later| earlier >= later),
        "{far:?}"
    );
    assert_eq!(far.last().copied(), hunt["pairs_too_far"].as_u64());
    assert!(sandbox.succeeds("status a").contains("hunting diameter 5"));
}

#[test]
fn a_target_steers_annealing() {
    let sandbox = Sandbox::new();
    let run = "run -n 90 -d 4 --method anneal --chains 1 --steps 20000";
    let beyond_four = |flags: &str, out: &str| {
        sandbox.succeeds(&format!("{run} {flags}--out {out}"));
        sandbox.json(&format!("score {out}/best.edges --full"))["hops"][4].as_u64()
    };
    assert!(beyond_four("--target-diameter 4 ", "a") < beyond_four("", "b"));
}

#[test]
fn a_start_that_is_a_lift_keeps_its_symmetry_and_a_plain_one_is_said_to_be_passed_over() {
    let sandbox = Sandbox::new();
    let first = sandbox.json("run -n 333 -d 6 --group Z37:Z9(r=7) --steps 20 --out a");
    let second = sandbox.json("run --start a/best.lift.json --steps 3000 --out b");
    assert!(second["aspl"].as_f64() < first["aspl"].as_f64());
    assert_eq!(
        second["construction"],
        "a Cayley graph of Z_37 ⋊ Z_9 (r = 7)"
    );
    assert!(sandbox.read("b/config.toml").contains("start.lift.json"));
    let (_, log) = sandbox.exits(0, "run --start a/best.edges --method lift --steps 10");
    assert!(log.contains("cannot go on from the start graph"), "{log}");
}

#[test]
fn a_listed_group_can_be_named_and_its_orbit_graph_is_written_as_permutations() {
    let sandbox = Sandbox::new();
    assert!(
        sandbox
            .succeeds("groups -n 28 -d 3")
            .lines()
            .any(|line| line.starts_with("PGL(2, 7)\t"))
    );
    // The Coxeter graph.
    let result =
        sandbox.json("run -n 28 -d 3 --group PGL(2,7) --target-diameter 4 --steps 1e5 --out a");
    assert!(
        result["construction"]
            .as_str()
            .unwrap()
            .contains("PGL(2, 7)"),
        "{result}"
    );
    assert!(sandbox.read("a/best.lift.json").contains("stabilisers"));
    assert_eq!(
        sandbox.json("score a/best.lift.json")["aspl"],
        result["aspl"]
    );
}

#[test]
fn a_sweep_over_cells_keeps_the_largest_graph_of_each() {
    let sandbox = Sandbox::new();
    let config = "problem.degree = 7\nbudget.steps = 3000\n[sweep]\nproblem.diameter = [5, 6]\nsearch.seed = [1, 2]\n";
    sandbox.write("cells.toml", config);
    sandbox.succeeds("sweep cells.toml --out s");
    let rows = sandbox.json("status s")["rows"].clone();
    let largest = [2, 3]
        .map(|job| rows[job]["order"].as_u64())
        .into_iter()
        .max();
    assert_eq!(
        sandbox.json("score s/best/d7-k6.lift.json")["order"].as_u64(),
        largest.flatten()
    );
    assert_eq!(sandbox.json("score s/best/d7-k5.lift.json")["diameter"], 5);
}

#[test]
fn a_lift_that_was_typed_is_read_or_refused_with_its_fault() {
    let sandbox = Sandbox::new();
    sandbox.write("p.json", PETERSEN);
    assert_eq!(sandbox.json("score p.json")["optimal"], true);
    for (right, wrong, words) in [
        ("[5, 1, 1]", "[5, 1, 2]", "r^t ≡ 1"),
        ("[5, 1, 1]", "[4000000000, 4000000000, 1]", "1000000 nodes"),
        ("\"orbits\": 2", "\"orbits\": 1", "edge 2 names orbit 1"),
        ("[1, 0]]", "[0, 0]]", "to itself"),
        ("[1, 0]]", "[1]]", "voltage of edge 1"),
        ("]]]}", "", "not a whole lift"),
    ] {
        sandbox.write("wrong.json", PETERSEN.replace(right, wrong));
        sandbox.refuses("score wrong.json", &["wrong.json", words]);
    }
}

#[test]
fn questions_that_have_no_answer_are_refused() {
    let sandbox = Sandbox::new();
    for (flags, words) in [
        ("-d 4", "--diameter"),
        ("-d 2 --diameter 5", "ring"),
        ("-d 4 --diameter 1", "complete"),
        ("-d 3 --diameter 2 --above 10", "more than 10 nodes"),
        ("-d 3 --diameter 2 --target-order 11", "more than 10 nodes"),
        ("-d 40 --diameter 2 --above published", "no published order"),
        ("-d 4 --diameter 5 --above record", "published"),
        ("-d 4 --diameter 5 --set problem.order=100", "no order"),
    ] {
        sandbox.refuses(&format!("largest {flags}"), &[words]);
    }
    sandbox.refuses(
        "run -n 60 -d 3 --group M_24",
        &["--group", "fewhops groups"],
    );
}
