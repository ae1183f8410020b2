//! `fewhops report`.

use std::fs;

use crate::{Scratch, assert_says, stdout};

const RUN: &str = "run -n 40 -d 4 --method anneal --steps 3000 --threads 1";

fn ring(order: usize) -> String {
    (0..order)
        .map(|node| format!("{node} {}\n", (node + 1) % order))
        .collect()
}

/// The page of the run or sweep that `command` makes.
fn report_of(scratch: &Scratch, command: &str) -> String {
    scratch.run(&format!("{command} --out out")).success();
    scratch.run("report out").success();
    scratch.read("out/report.html")
}

/// The texts of the first row of a table that starts with `name`, but for that name.
fn row<'a>(page: &'a str, name: &str) -> Vec<&'a str> {
    let (_, rest) = page.split_once(&format!(">{name}</td>")).expect(name);
    let (cells, _) = rest.split_once("</tr>").unwrap();
    let text = |cell: &'a str| cell.split_once('>').unwrap().1;
    cells.split_terminator("</td>").map(text).collect()
}

#[test]
fn a_run_has_its_plots_in_one_file() {
    let scratch = Scratch::with(&[]);
    scratch
        .run(&format!("{RUN} --mode tempering --chains 3 --out <b>"))
        .success();
    scratch.run("report <b>").success();
    let page = scratch.read("<b>/report.html");
    for title in [
        "ASPL",
        "Distances",
        "Temperature",
        "Swap rates",
        "The graph",
    ] {
        assert!(page.contains(&format!("<h2>{title}</h2>")), "{title}");
    }
    assert!(page.contains("&lt;b&gt;") && !page.contains("<b>"));
    assert!(!page.contains("src=") && !page.contains("href=") && !page.contains("NaN"));
}

#[test]
fn the_best_graph_has_the_figures_of_score_beside_a_random_graph() {
    let scratch = Scratch::with(&[]);
    let page = report_of(&scratch, RUN);
    let text = stdout(&scratch.run("score out/best.edges --full --json"));
    let score: serde_json::Value = serde_json::from_str(&text).unwrap();
    for (name, figure) in [
        ("Pairs at 2 hops", &score["hops"][1]),
        ("Edge load, highest", &score["edge_load_max"]),
        ("Edge load, mean", &score["edge_load_mean"]),
        ("Algebraic connectivity", &score["algebraic_connectivity"]),
        ("Bisection, at least", &score["bisection_at_least"]),
        ("Bisection, at most", &score["bisection_at_most"]),
    ] {
        let shown: f64 = row(&page, name)[0].parse().unwrap();
        assert!((shown - figure.as_f64().unwrap()).abs() < 0.0051, "{name}");
    }
    assert!(page.contains("<th>random graph</th>") && !page.contains('≈'));
}

#[test]
fn a_start_graph_takes_the_place_of_the_random_one() {
    let scratch = Scratch::with(&[("ring", &ring(12))]);
    let page = report_of(&scratch, "run --start ring -d 3 --steps 100");
    assert!(page.contains("<th>start graph</th>") && !page.contains("random graph</th>"));
    assert_eq!(row(&page, "Pairs at 6 hops"), ["0", "6"]);
    assert_eq!(row(&page, "Edge load, highest")[1], "18.00");
    assert_eq!(row(&page, "Bisection, at most")[1], "2");
    assert!(!page.contains("has only"));

    let scratch = Scratch::with(&[("ring", &ring(12))]);
    let page = report_of(&scratch, "run --start ring -n 14 -d 3 --steps 100");
    assert!(page.contains("The start graph has only 12 of the 14 nodes."));
}

#[test]
fn a_sweep_has_one_plot_for_each_thing_that_varies() {
    for (keys, titles) in [
        ("pairs = [[12, 3], [14, 4]]", &["(order, degree)"][..]),
        ("pairs = [[12, 3], [14, 3], [14, 4]]", &["(order, degree)"]),
        ("pairs = [[12, 3], [14, 3]]", &["problem.order"]),
        (
            "pairs = [[12, 3]]\n'search.seed' = [1, 2]",
            &["search.seed"],
        ),
        (
            "'problem.order' = [12, 14]\n'problem.degree' = [3, 4]",
            &["problem.order", "problem.degree"],
        ),
    ] {
        let config = format!("budget.steps = 10\nsearch.method = 'anneal'\n[sweep]\n{keys}");
        let scratch = Scratch::with(&[("sweep.toml", &config)]);
        let page = report_of(&scratch, "sweep sweep.toml");
        let plots = page.split("<h2>Gap against ").skip(1);
        let found: Vec<&str> = plots.filter_map(|plot| plot.split('<').next()).collect();
        assert_eq!(found, titles, "{keys}");
    }
}

#[test]
fn a_race_shows_its_candidates_in_place_of_a_temperature() {
    for (method, is_race) in [("lift", true), ("anneal", false)] {
        let scratch = Scratch::with(&[]);
        let command = format!("run -n 60 -d 4 --steps 2000 --method {method} --out out");
        scratch.run(&command).success();
        // So short a run may end before it has logged a temperature.
        let history = "seconds,steps,stage,diameter,aspl,gap,temperature,acceptance\n0,1,anneal,5,3.1,0.3,2,0.5\n";
        fs::write(scratch.0.path().join("out/history.csv"), history).unwrap();
        scratch.run("report out").success();
        let page = scratch.read("out/report.html");
        assert_eq!(page.contains("<h2>Temperature</h2>"), !is_race);
        assert_eq!(page.contains("<h2>The race</h2>"), is_race);
        if is_race {
            let leader = row(&page, "lifts");
            assert_eq!(leader[2], row(&page, "ASPL")[0]);
            assert!(page.contains(&format!("Best graph: {}", leader[0])));
        }
    }
}

#[test]
fn the_estimated_part_of_a_history_has_its_own_line() {
    let scratch = Scratch::with(&[]);
    assert!(!report_of(&scratch, RUN).contains("(estimate)"));
    let history = "seconds,steps,stage,diameter,aspl,gap,temperature,acceptance,exact\n0,1,anneal,5,3.1,0.3,2,0.5,false\n";
    fs::write(scratch.0.path().join("out/history.csv"), history).unwrap();
    scratch.run("report out").success();
    assert!(
        scratch
            .read("out/report.html")
            .contains("best graph (estimate)")
    );
}

#[test]
fn an_optimal_graph_with_a_free_port_has_no_gap() {
    let page = report_of(&Scratch::with(&[]), "run -n 7 -d 3 --steps 1000");
    assert!(page.contains("<dd>0.000000<small>optimal"), "{page}");
}

#[test]
fn a_sweep_marks_estimates_and_lists_what_it_skipped() {
    let config = "budget.steps = 10\nproblem.degree = 4\n[sweep]\n'problem.order' = [4, 40]";
    let scratch = Scratch::with(&[("sweep.toml", config)]);
    let page = report_of(&scratch, "sweep sweep.toml");
    assert!(page.contains("<dd>1 of 1<") && row(&page, "0")[1].starts_with("skipped: "));
    assert!(!page.contains('≈'));

    let result = format!("out/{}/result.json", row(&page, "1")[6]);
    let estimated = scratch
        .read(&result)
        .replace(r#""exact": true"#, r#""exact": false"#);
    fs::write(scratch.0.path().join(result), estimated).unwrap();
    scratch.run("report out").success();
    let page = scratch.read("out/report.html");
    assert!(
        row(&page, "1")[2..5]
            .iter()
            .all(|cell| cell.starts_with('≈'))
    );
    assert!(page.contains("A hollow dot is an estimate"));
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
    let ring = ring(12);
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
    let page = report_of(&scratch, "sweep sweep.toml");
    assert!(
        page.contains("Gap against search.start") && page.contains("Gap against search.method")
    );
    assert_eq!(
        page.matches("<svg").count(),
        2,
        "the seed is the spread, not an axis"
    );
    assert_eq!(page.matches(">&lt;i&gt;&amp;.txt</td>").count(), 4);
    assert!(!page.contains("<i>"));
}
