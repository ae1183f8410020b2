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
    assert_says(scratch.run("convert paw paw.dot").code(2), "--format");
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
