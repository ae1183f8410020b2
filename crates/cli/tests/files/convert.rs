//! `fewhops convert`.

use crate::{PAW, Scratch, assert_says};

#[test]
fn the_format_comes_from_the_flag_or_else_the_name() {
    let scratch = Scratch::with(&[("paw", PAW)]);
    scratch.run("convert paw paw.g6").success();
    assert_eq!(scratch.read("paw.g6"), "Cx\n");
    scratch
        .run("convert paw.g6 paw.txt --format dimacs")
        .success();
    assert!(scratch.read("paw.txt").starts_with("p edge 4 4\n"));
    scratch.run("convert paw.txt -").success().stdout(PAW);
    assert_says(scratch.run("convert paw paw.gml").code(2), "--format");
    assert_says(
        scratch.run("convert paw paw.edges.gz").code(2),
        "never compressed",
    );
}

#[test]
fn a_file_is_replaced_only_by_force_and_only_with_a_whole_graph() {
    let scratch = Scratch::with(&[("paw", PAW), ("cut", "0 1\n1"), ("old", "precious")]);
    assert_says(scratch.run("convert paw old").code(2), "--force");
    scratch.run("convert cut old --force").code(2);
    assert_says(
        scratch.run("convert paw . --force").code(2),
        "not a regular file",
    );
    assert_eq!(scratch.read("old"), "precious");
    scratch.run("convert paw old --force").success();
    assert_eq!(scratch.read("old"), PAW);
}

#[test]
fn a_format_that_cannot_hold_the_graph_is_refused() {
    let scratch = Scratch::with(&[("sparse", "p edge 200000 1\ne 1 2\n")]);
    assert_says(
        scratch.run("convert sparse out.edges").code(2),
        "node 2 has no edges",
    );
    assert_says(scratch.run("convert sparse out.g6").code(2), "limit");
}

const CABLES: &str = "from;to\nleaf 1;=spine\nleaf 1;\"a \"\"<b>\"\"\"\n";

#[test]
fn names_are_written_only_on_request_and_stay_text() {
    let scratch = Scratch::with(&[("cables", CABLES)]);
    let numbered = scratch.run("convert cables - --format csv");
    assert_says(
        numbered.success().stdout("source,target\n0,1\n1,2\n"),
        "--keep-names",
    );
    scratch
        .run("convert cables a.graphml --keep-names")
        .success();
    assert!(
        scratch
            .read("a.graphml")
            .contains("a &quot;&lt;b&gt;&quot;")
    );
    scratch
        .run("convert a.graphml b.dot --keep-names")
        .success();
    assert!(
        scratch
            .read("b.dot")
            .contains(r#""leaf 1" -- "a \"<b>\"";"#)
    );
    scratch
        .run("convert b.dot c.csv --keep-names")
        .success()
        .stderr("");
    assert_eq!(
        scratch.read("c.csv"),
        "source,target\n'=spine,leaf 1\nleaf 1,\"a \"\"<b>\"\"\"\n"
    );
}

#[test]
fn names_that_a_format_cannot_hold_are_refused() {
    let scratch = Scratch::with(&[
        ("cables", CABLES),
        ("grid", "source,target\n\"0,1\",\"0,0\"\n"),
    ]);
    assert_says(
        scratch.run("convert cables out.edges --keep-names").code(2),
        "--format csv",
    );
    assert_says(
        scratch.run("convert cables out.g6 --keep-names").code(2),
        "holds no names",
    );
    scratch
        .run("convert grid - --keep-names")
        .success()
        .stdout("0,0 0,1\n");
}

#[test]
fn an_ambiguous_file_names_the_flags_that_settle_it() {
    let scratch = Scratch::with(&[("both", "1 2 4\n2 3 4\n3 4 1\n4 5 1\n")]);
    assert_says(scratch.run("convert both -").code(2), "`--columns 2,3`");
    scratch
        .run("convert both - --columns 2,3")
        .success()
        .stdout("0 3\n0 4\n1 3\n2 3\n");
    scratch
        .run("convert both - --from edges")
        .success()
        .stdout("0 1\n1 2\n2 3\n3 4\n");
    assert_says(
        scratch.run("convert both - --columns a,b").code(2),
        "lacks the columns",
    );
    assert_says(scratch.run("convert both - --from dot").code(2), "line 1");
}

#[test]
fn servers_and_parallel_cables_reach_the_formats_that_hold_them() {
    let fabric = "3 2 5\n0 3\n1 3\n2 4\n3 4\n3 4\n";
    let scratch = Scratch::with(&[("fabric", fabric), ("odd", "from,to\na@1,b\n")]);
    scratch.run("convert fabric a.ibsim").success().stderr("");
    scratch
        .run("convert a.ibsim - --format host-switch")
        .success()
        .stdout(fabric);
    let anynet = scratch.run("convert fabric - --format anynet").success();
    assert_says(
        anynet.stdout("router 0 node 0 node 1 router 1\nrouter 1 node 2\n"),
        "parallel cables",
    );
    assert_says(
        scratch.run("convert fabric -").success(),
        "servers are left out",
    );
    assert_says(
        scratch.run("convert odd b.ibsim --keep-names").code(2),
        "a@1",
    );
}
