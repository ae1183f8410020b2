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
        "graph { subgraph x { subgraph s { b } } subgraph y { a -- subgraph s { c } } a -- b -- c -- d }",
        "graph { { edge [weight=5] } a -- b -- c -- a; edge [weight=5]; c -- d [weight=1] }",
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
fn a_weight_is_told_however_it_is_declared() {
    let graphml = |keys: &str, data: &str| {
        let edges = PAW.replacen("/>", &format!(">{data}</edge>"), 1);
        format!("<g:graphml xmlns:g='x'>{keys}<graph>{edges}</graph></g:graphml>")
    };
    let data = "<data key='k'>2.5</data>";
    for file in [
        graphml(
            "<key id='k' for='edge' attr.name='weight'/><key id='l' for='edge' attr.name='weight'/>",
            data,
        ),
        graphml("<key id='k' for='all' attr.name='weight'/>", data),
        graphml(
            "<key id='k' for='edge' attr.name='weight'><default>2</default></key>",
            "",
        ),
        "graph { edge [weight=5]; { a -- b -- c -- a } c -- d [weight=1] }".to_owned(),
    ] {
        assert!(warnings_of(&file).contains("ignored a weight"), "{file}");
    }
}

#[test]
fn gml_and_json_are_read_whole_or_not_at_all() {
    let gml = "# x\nCreator \"y\"\ngraph\n[ label \"a ] b\" edge [ source 0 target 1 graphics [ source 3 ] ]\n\
               node [ id 0 x -1.5E3 ] node [ id 1 ] node [id 2] node[id 3] edge [ target 2 source 0 ]\n\
               edge [ source 1 target 2 weight 1.0 ] edge [ source 2 target 3 ] ]";
    let links = r#""links": [{"source": 0, "target": 1}, {"source": 0, "target": 2},
        {"source": 1, "target": 2, "weight": 1}, {"source": 2, "target": 3, "x": [{"]": "\""}]}]"#;
    let by_id =
        format!(r#"{{{links}, "nodes": [{{"id": 3}}, {{"id": 2}}, {{"id": 1}}, {{"id": 0}}]}}"#);
    let by_place = format!(
        r#"{{"nodes": [{{"id": [0, 0]}}, {{"id": [0, 1]}}, {{"id": [1, 0]}}, {{"id": [1, 1]}}], {links}}}"#
    );
    for file in [gml, &by_id, &by_place] {
        assert_eq!(warnings_of(file), "", "{file}");
        for length in 30..file.len() {
            assert!(read(&file.as_bytes()[..length]).is_err(), "{file:.length$}");
        }
    }
    assert!(error_of(by_id.replace("\"source\": 2,", "")).starts_with("line 2:"));
}

#[test]
fn metis_may_end_in_the_blank_rows_of_lone_nodes() {
    let graph = read(&b"4 3\n2 3\n1 3\n1 2\n\n"[..]).unwrap().graph;
    assert!(graph.order() == 4 && graph.edges().eq([(0, 1), (0, 2), (1, 2)]));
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
    assert_eq!(warnings_of(anynet), "");
    let servers = read(anynet.as_bytes()).unwrap().hardware.servers;
    assert_eq!(servers, Some(vec![2, 1, 0, 0]));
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
        (
            format!("graph [ {}", "a [ ".repeat(100_000)),
            "nested deeper",
        ),
        (format!("{{\"a\": {}", "[".repeat(100_000)), "nested deeper"),
        ("5 2000000 4\n0 5\n".to_owned(), "too large"),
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
