//! `fewhops report`.

use std::fs;

use crate::{Scratch, assert_says};

const RUN: &str = "run -n 40 -d 4 --method anneal --steps 3000 --threads 1";

#[test]
fn a_run_has_its_plots_in_one_file() {
    let scratch = Scratch::with(&[]);
    scratch
        .run(&format!("{RUN} --mode tempering --chains 3 --out <b>"))
        .success();
    scratch.run("report <b>").success();
    let page = scratch.read("<b>/report.html");
    for title in ["ASPL", "Distances", "Swap rates", "The graph"] {
        assert!(page.contains(&format!("<h2>{title}</h2>")), "{title}");
    }
    assert!(page.contains("&lt;b&gt;") && !page.contains("<b>"));
    assert!(!page.contains("src=") && !page.contains("href=") && !page.contains("NaN"));
}

#[test]
fn only_a_report_is_replaced() {
    let scratch = Scratch::with(&[]);
    scratch.run(&format!("{RUN} --out run")).success();
    scratch.run("report run").success();
    fs::remove_file(scratch.0.path().join("run/history.csv")).unwrap();
    scratch.run("report run").success();
    fs::write(scratch.0.path().join("run/report.html"), "mine").unwrap();
    assert_says(scratch.run("report run").code(2), "not written by fewhops");
    assert_eq!(scratch.read("run/report.html"), "mine");
}

#[test]
fn a_directory_without_a_run_is_refused() {
    let scratch = Scratch::with(&[]);
    scratch.run("report .").code(2);
    assert!(!scratch.0.path().join("report.html").exists());
}

#[test]
fn swept_values_stay_text_in_plots_and_table() {
    let ring: String = (0..12)
        .map(|node| format!("{node} {}\n", (node + 1) % 12))
        .collect();
    let config = r#"
        problem.degree = 3
        budget.steps = 100
        [sweep]
        "search.start" = ["<i>&.txt", "=a 'b'.txt"]
        "search.method" = ["anneal", "descent"]
        "search.seed" = [1, 2]
    "#;
    let scratch = Scratch::with(&[
        ("<i>&.txt", &ring),
        ("=a 'b'.txt", &ring),
        ("sweep.toml", config),
    ]);
    scratch.run("sweep sweep.toml --out out").success();
    scratch.run("report out").success();
    let page = scratch.read("out/report.html");
    assert!(
        page.contains("Gap against search.start") && page.contains("Gap against search.method")
    );
    assert_eq!(
        page.matches("<svg").count(),
        2,
        "the seed is the spread, not an axis"
    );
    assert_eq!(page.matches("<td>&lt;i&gt;&amp;.txt</td>").count(), 4);
    assert!(!page.contains("<i>"));
}
