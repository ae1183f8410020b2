//! Names come back as the file gave them, through every format that holds them.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::sample::select;

use crate::format::{Format, Parsed, escape_cell, read, unescape_cell, write_named};
use crate::testing::{any_graph, config};
use crate::{Graph, Names};

fn names_of(file: impl AsRef<[u8]>) -> Vec<String> {
    let names = read(file.as_ref()).unwrap().names;
    names
        .iter()
        .flat_map(Names::iter)
        .map(str::to_owned)
        .collect()
}

#[test]
fn names_are_the_labels_unless_those_count_from_zero() {
    for (file, names) in [
        ("0 1\n1.0 2\n", &[][..]),
        ("1 2\n2 3\n", &["1", "2", "3"]),
        ("00 01\n01 02\n00 02\n", &["00", "01", "02"]),
        ("1.0 1.1\n1.1 1.10\n", &["1.0", "1.1", "1.10"]),
        ("source,target\n０,１\n1,5\n", &["0", "1", "5"]),
        ("sw-10 sw-2\nsw-2 7\n", &["7", "sw-2", "sw-10"]),
        ("c a\nc b\n", &["a", "b", "c"]),
        (
            "source sink\nsource target\ntarget sink\n",
            &["sink", "source", "target"],
        ),
        ("source,target,length\n\"0,4\",\"3,4\",3\n", &["0,4", "3,4"]),
        ("source,target\né,a\ne\u{301},b\n", &["a", "b", "é"]),
        (
            "leaf1,spine1\nleaf2,spine2\n",
            &["leaf1", "leaf2", "spine1", "spine2"],
        ),
        (
            "graph { 0 [name=b]; 1 [name=\"a 1\"]; 0 -- 1 }",
            &["b", "a 1"],
        ),
        (
            "graph [ node [ id 0 label \"b&amp;\" ] node [ id 1 label \"a & 1\" ] ]",
            &["b&", "a & 1"],
        ),
        (
            "graph [ node [ id 1 label \"a\" ] node [ id 2 label \"a\" ] ]",
            &["1", "2"],
        ),
        (
            "<graphml><key id='k' attr.name='label'/><graph><node id='0'><data key='k'>b</data></node>\
             <node id='1'><data key='k'>a</data></node></graph></graphml>",
            &["a", "b"],
        ),
        (
            "graph { a\u{a0}b --\u{a0}\"c\" /* x */ + // y\n \"d\" }",
            &["cd", "a\u{a0}b"],
        ),
        ("from,to\n'Total,7\n7,a\n", &["7", "a", "Total"]),
        ("graph { x [name=b]; y [name=a]; x -- y }", &["x", "y"]),
    ] {
        assert_eq!(names_of(file), names, "{file:?}");
    }
    assert_eq!(names_of(b"source,target\n\x80,\xc3\xa9\n"), ["é", "€"]);
    let cyrillic = b"<?xml version='1.0' encoding='windows-1251'?><graphml><graph><node id='\xe0'/><node id='b'/></graph></graphml>";
    assert_eq!(names_of(cyrillic), ["b", "а"]);
}

/// Names made of what formats and spreadsheets treat specially. Cells are trimmed, so none ends in a blank.
fn hostile_name() -> impl Strategy<Value = String> {
    let pieces = "a|b|c|7|0|.|é|漢| |\t|\n|,|;|:|\"|'|\\|=|+|-|@|#|%|&|<|>|(|)|{|}|[|]|--|->|nan|Total|source|target|node|&amp;";
    let pieces = prop::collection::vec(select(pieces.split('|').collect::<Vec<_>>()), 1..4);
    pieces
        .prop_map(|pieces| pieces.concat())
        .prop_filter("ends in a blank", |name| name.trim_end() == name)
}

fn named_edges<'a>(graph: &Graph, names: &'a Names) -> BTreeSet<BTreeSet<&'a str>> {
    graph
        .edges()
        .map(|(u, v)| [names.get(u), names.get(v)].into())
        .collect()
}

fn through(graph: &Graph, names: &Names, format: Format) -> Result<Parsed, TestCaseError> {
    let mut bytes = Vec::new();
    write_named(graph, names, format, &mut bytes).unwrap();
    let text = String::from_utf8(bytes).unwrap();
    let copy = read(text.as_bytes())
        .map_err(|error| TestCaseError::fail(format!("{error} in {text:?}")))?;
    prop_assert_eq!(
        named_edges(&copy.graph, copy.names.as_ref().unwrap()),
        named_edges(graph, names),
        "{:?}",
        text
    );
    Ok(copy)
}

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn named_graphs_read_back(graph in any_graph(12), names in prop::collection::btree_set(hostile_name(), 12)) {
        // A hub gives every node an edge, which an edge list needs.
        let hub = graph.order() as u32;
        let edges: Vec<_> = graph.edges().chain(graph.nodes().map(|node| (node, hub))).collect();
        let joined = Graph::from_edges(graph.order() + 1, &edges).unwrap();
        let names = names.into_iter().take(graph.order()).chain(["hub".to_owned()]);
        let names = Names::new(names.collect()).unwrap();
        through(&joined, &names, Format::Csv)?;
        let with_lone_hub = Graph::from_edges(joined.order(), &edges[..graph.edge_count()]).unwrap();
        for format in [Format::GraphMl, Format::Dot] {
            prop_assert_eq!(through(&with_lone_hub, &names, format)?.graph.order(), joined.order());
        }
        let points = Names::new(joined.nodes().map(|node| format!("{},{}", node % 3, node / 3)).collect()).unwrap();
        through(&joined, &points, Format::EdgeList)?;
    }

    #[test]
    fn an_escaped_name_is_no_formula_and_comes_back(name in hostile_name()) {
        let cell = escape_cell(&name);
        prop_assert!(!cell.starts_with(['=', '+', '-', '@', '\t', ' ', '\n']) || cell.parse::<i64>().is_ok());
        prop_assert_eq!(unescape_cell(&cell), &name);
    }
}
