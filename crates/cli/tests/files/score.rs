//! `fewhops score`.

use serde_json::{Value, json};

use crate::{PAW, Scratch, assert_says, stdout};

#[test]
fn a_file_and_standard_input_get_the_same_exact_score() {
    let scratch = Scratch::with(&[("paw.edges", PAW)]);
    let text = stdout(&scratch.run("score paw.edges --json").success().stderr(""));
    let score: Value = serde_json::from_str(&text).unwrap();
    for (key, value) in [
        ("order", 4),
        ("edges", 4),
        ("diameter", 2),
        ("distance_sum", 8),
        ("triangles", 1),
    ] {
        assert_eq!(score[key], json!(value), "{key}");
    }
    scratch
        .command("score - --json --threads 1")
        .write_stdin(PAW)
        .assert()
        .success()
        .stdout(text);
    assert!(stdout(&scratch.run("score paw.edges").success()).contains("1.333333"));
}

#[test]
fn a_disconnected_graph_has_components_and_no_aspl() {
    let scratch = Scratch::with(&[("split", "0 1\n1 2\n3 4\n")]);
    assert!(stdout(&scratch.run("score split").code(1)).contains("2 components, of 3, 2 nodes"));
    let score: Value =
        serde_json::from_str(&stdout(&scratch.run("score split --json").code(1))).unwrap();
    assert_eq!(
        (&score["aspl"], &score["connected"]),
        (&Value::Null, &json!(false))
    );
}

#[test]
fn warnings_and_errors_name_the_file_and_line() {
    let scratch = Scratch::with(&[("loop", "0 1\n1 1\n"), ("cut", "0 1\n1")]);
    assert_says(
        scratch.run("score loop").success(),
        "loop: line 2: dropped a loop",
    );
    assert_says(scratch.run("score cut").code(2).stdout(""), "cut: line 2:");
    assert_says(scratch.run("score absent").code(2), "cannot read absent");
    assert_says(scratch.run("score .").code(2), "directory");
}

#[test]
fn full_adds_the_network_figures_and_keeps_the_rest() {
    let scratch = Scratch::with(&[("paw.edges", PAW)]);
    let score = |flags: &str| -> Value {
        let finished = scratch.run(&format!("score paw.edges {flags}")).success();
        serde_json::from_str(&stdout(&finished)).unwrap()
    };
    let mut full = score("--json --full");
    let mut take = |key: &str| full.as_object_mut().unwrap().remove(key).unwrap();
    assert_eq!(take("hops"), json!([4, 2]));
    assert_eq!(take("edge_load_max"), 3.0);
    assert_eq!(take("edge_load_mean"), 2.0);
    assert!((take("algebraic_connectivity").as_f64().unwrap() - 1.0).abs() < 1e-12);
    assert_eq!(take("bisection_at_least"), 1);
    assert_eq!(take("bisection_at_most"), 2);
    assert_eq!(take("throughput"), 1.0);
    assert_eq!(take("throughput_bound"), 3.0);
    let worst_case = take("throughput_worst_case_at_most").as_f64().unwrap();
    assert!((worst_case - 4.0 / 3.0).abs() < 1e-9);
    assert_eq!(full, score("--json"));

    let text = stdout(&scratch.run("score paw.edges --full").success());
    assert!(text.contains("2 hops        2 pairs (33.33%)"), "{text}");
    assert!(text.contains("at least 1 (spectral bound), at most 2 (best cut found)"));
}

#[test]
fn full_measures_a_disconnected_graph_within_its_components() {
    let scratch = Scratch::with(&[("split", "0 1\n1 2\n3 4\n")]);
    let text = stdout(&scratch.run("score split --full --json").code(1));
    let score: Value = serde_json::from_str(&text).unwrap();
    assert_eq!(score["hops"], json!([3, 1]));
    assert_eq!(score["edge_load_max"], 2.0);
    assert_eq!(score["algebraic_connectivity"], 0.0);
    assert_eq!(score["bisection_at_most"], 0);
}

#[test]
fn a_long_path_keeps_its_text_short_and_its_eigenvalue_legible() {
    let path: String = (1..150).map(|v| format!("{} {v}\n", v - 1)).collect();
    let scratch = Scratch::with(&[("path", &path)]);
    let text = stdout(&scratch.run("score path --full").success());
    assert!(text.contains("20+ hops      8515 pairs"), "{text}");
    assert!(text.contains("4.3863e-4"), "{text}");
}
