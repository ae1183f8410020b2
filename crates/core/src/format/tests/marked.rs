//! The grammar of the formats that carry a mark.

use super::{error_of, warnings_of};
use crate::format::read;

const PAW: &str = "<edge source='a' target='b'/><edge source='a' target='c'/>\
                   <edge source='b' target='c'/><edge source='c' target='d'/>";

#[test]
fn dot_has_chains_subgraphs_ports_strings_and_comments() {
    for file in [
        "graph{0--1--2--0 2--3}",
        "// x\n# y\nSTRICT Graph \"G\" /* { */\n{ a -- {b c}; b:p:n -- c:q [label=\"x -- y\", k=<<i>]</i>>] c -- d }",
        "graph { node [shape=box] rankdir=LR; subgraph cluster { a, b -- c; a -- b } \"c\" -- \"d\" + \"\\\n1\" }",
    ] {
        assert_eq!(warnings_of(file), "", "{file}");
    }
    assert!(warnings_of("digraph { a -> b -> c -> a; c -> d }").contains("directions"));
}

#[test]
fn only_the_lengths_of_our_own_table_are_passed_over_in_silence() {
    let table = |third| format!("source,target,{third}\na,b,2\na,c,1.5\nb,c,3\nc,d,2\n");
    assert_eq!(warnings_of(table("length")), "");
    assert!(warnings_of(table("cost")).contains("ignored \"cost\""));
}

#[test]
fn graphml_has_groups_and_foreign_data() {
    let nodes = "<node id='a'><data key='x'><y:node id='z'/></data></node><node id='b'/>\
                 <node id='box'><graph><node id='c'/><node id='d'/></graph></node>";
    let file = format!("<?xml version='1.0'?><graphml><graph>{PAW}{nodes}</graph></graphml>");
    assert_eq!(warnings_of(&file), "took the nodes out of their 1 groups");
    for length in 30..file.len() {
        assert!(read(&file.as_bytes()[..length]).is_err(), "{length}");
    }
}

#[test]
fn sparse6_is_decoded_as_in_its_specification() {
    let graph = read(&b":Fa@x^\n"[..]).unwrap().graph;
    assert_eq!(graph.order(), 7);
    assert!(graph.edges().eq([(0, 1), (0, 2), (1, 2), (5, 6)]));
}

#[test]
fn simulators_files_give_the_graph_of_their_routers() {
    let anynet = "router 0 node 0 node 1 router 1\nnode 2 router 1\nrouter 2 router 1 router 0\nrouter 3 router 2\nrouter 1 router 0";
    assert!(warnings_of(anynet).contains("left out their 3 terminals"));
    let sections = "START PARAMS\nN=4\nEND PARAMS\nSTART NODES\n0 3\nEND NODES\nSTART LINKS\n0 1\n0 2\n1 2\n2 3\n";
    assert_eq!(warnings_of(format!("{sections}END LINKS")), "");
    assert!(error_of(sections).contains("truncated"));
}

#[test]
fn limits_hold_for_nesting_entities_and_declared_sizes() {
    let side =
        |name: &str| -> String { (0..15_000).map(|node| format!("{name}{node} ")).collect() };
    let entity = "<!DOCTYPE g [<!ENTITY a 'x'><!ENTITY b '&a;&a;'>]><graphml><graph>";
    for (file, cause) in [
        (format!("graph {}", "{".repeat(100_000)), "nested deeper"),
        (
            format!("<graphml>{}", "<a>".repeat(100_000)),
            "nested deeper",
        ),
        (
            format!("{entity}<node id='&b;'/>{PAW}</graph></graphml>"),
            "entity",
        ),
        (format!("{entity}&b;{PAW}</graph></graphml>"), "entity"),
        (
            format!("graph {{ {{{}}} -- {{{}}} }}", side("a"), side("b")),
            "at most",
        ),
        ("|V|=1000001\n|E|=0\n".to_owned(), "too large"),
        ("2000000 2000000 1\n1 2\n".to_owned(), "too large"),
        (":~~~~~~~~".to_owned(), "not from 2"),
    ] {
        let error = error_of(&file);
        assert!(error.contains(cause), "{file:.60}: {error}");
    }
}
