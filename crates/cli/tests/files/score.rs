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
