//! What the readers and writers promise, tested through `read` and `write`.

mod fabrics;
mod layouts;
mod marked;
mod names;
mod node_table;
mod pack;
mod workbooks;

use flate2::{Compression, write::GzEncoder};
use proptest::prelude::*;
use proptest::sample::Index;

use std::io::Write;

use super::input::archive;
use super::*;
use crate::testing::{any_graph, config};

/// A triangle with a tail. Unlike a regular graph, it shows a wrong numbering.
const CLEAN: &str = "0 1\n0 2\n1 2\n2 3\n";
/// `CLEAN` as packed by `xz`.
const XZ: &[u8] = b"\
    \xfd\x37\x7a\x58\x5a\x00\x00\x04\xe6\xd6\xb4\x46\x02\x00\x21\x01\x0c\x00\x00\x00\x8f\x98\x41\x9c\x01\x00\x0f\
    \x30\x20\x31\x0a\x30\x20\x32\x0a\x31\x20\x32\x0a\x32\x20\x33\x0a\x00\xf1\x86\xbc\x08\x38\x35\x5d\x0b\x00\x01\
    \x28\x10\xe5\x0b\x6c\x60\x1f\xb6\xf3\x7d\x01\x00\x00\x00\x00\x04\x59\x5a";

fn written(graph: &Graph, format: Format) -> Vec<u8> {
    let mut bytes = Vec::new();
    write(graph, format, &mut bytes).unwrap();
    bytes
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// Checks that `file` holds the graph `CLEAN`, and returns the warnings.
#[track_caller]
fn warnings_of(file: impl AsRef<[u8]>) -> String {
    let shown = String::from_utf8_lossy(file.as_ref());
    let parsed = read(file.as_ref()).unwrap_or_else(|error| panic!("{shown:?}: {error}"));
    assert_eq!(
        parsed.graph,
        Graph::from_edges(4, &[(0, 1), (0, 2), (1, 2), (2, 3)]).unwrap(),
        "{shown:?}"
    );
    parsed.warnings.join("\n")
}

#[track_caller]
fn error_of(file: impl AsRef<[u8]>) -> String {
    match read(file.as_ref()) {
        Ok(parsed) => panic!("{:?}: {parsed:?}", file.as_ref().escape_ascii().to_string()),
        Err(error) => error.to_string(),
    }
}

#[test]
fn saved_forms_of_a_file_give_the_same_graph_without_warning() {
    for file in [
        CLEAN,
        "\u{feff}0 1\r\n0 2\r\n1 2\r\n2 3",
        "0 1\r0 2\r1 2\r2 3\r",
        "0\t1\n  0   2 \n\n1\t2\n2 3 # tail\n",
        "# a\n% b\nc 7\n0 1\n0 2\nc some words\n1 2\n2 3\n",
        "source,target\n0,1\n0, 2\n,\n\"1\",\"2\"\n2,3,,\n",
        "0;1\n0;2\n1;2\n2;3\n",
        "0 1 {}\n0 2 {'weight': 1}\n1 2 {'colour': 'red', 'weight': 1.0}\n2 3 1\n",
        "0.0 1.0\n0 2.000e+00\n1 2\n2 3.0\n",
        "0 1\n1 0\n0 2\n2 0\n1 2\n2 1\n2 3\n3 2\n",
        "0: 1 2\n1: 0 2\n2: 0, 1, 3\n3: 2\n",
        "0:1 2\n1:2\n2:3\n3:\n",
        "#x.py\n# GMT Mon Jan  1 00:00:00 2024\n# \n0 1 2\n1 2\n2 3\n3\n",
        "1 2\n1 3\n2 3\n3 4\n",
        "-2 -1\n-2 0\n-1 0\n0 1\n",
        "sw-1 sw-2\nsw-1 sw-3\nsw-2 sw-3\nsw-3 sw-10\n",
        "0,0 0,1\n0,0 0,4\n0,1 0,4\n0,4 1,0\n",
        "(0, 0) (0, 1) {}\n(0, 0) (0, 4) {}\n(0, 1) (0, 4) {}\n(0, 4) (1, 0) {}\n",
        "rack a,rack b\nrack a,rack c\nrack b,rack c\nrack c,rack d\n",
        "s:1 s:2\ns:1 s:3\ns:2 s:3\ns:3 s:4\n",
        "c x\np edge 4 4\ne 1 2\ne 1 3\ne 2 3\ne 3 4\n",
        "```csv\nfrom, to\n\"a,1\", \"b,1\" # note\n\"a,1\", \"c,1\"\n\"b,1\", \"c,1\"\n\"c,1\", \"d,1\"\n```\n",
        "Cx\n",
        ">>graph6<<Cx",
    ] {
        assert_eq!(warnings_of(file), "", "{file:?}");
    }
}

#[test]
fn encodings_and_archives_are_seen_through() {
    for text in [format!("\u{feff}{CLEAN}"), CLEAN.to_owned()] {
        for bytes_of in [u16::to_le_bytes, u16::to_be_bytes] {
            warnings_of(text.encode_utf16().flat_map(bytes_of).collect::<Vec<u8>>());
        }
    }
    warnings_of([b"# caf\xe9\n", CLEAN.as_bytes()].concat());
    warnings_of([gzip(b"0 1\n0 2\n"), gzip(b"1 2\n2 3\n")].concat());
    warnings_of([gzip(CLEAN.as_bytes()), vec![0; 512]].concat());
    warnings_of(XZ);
}

#[test]
fn whatever_is_changed_or_skipped_is_told() {
    for (file, warning) in [
        (
            "-5 7\n-5 2000000\n7 2000000\n2000000 9000000000000000000\n",
            "with gaps",
        ),
        (
            ",Source,Target,Type\n0,0,1,x\n1,0,2,x\n2,1,2,x\n3,2,3,x\n",
            "ignored column 1, \"Type\"",
        ),
        (
            "source,target\n0,1,x\n0,2\n1,2\n2,3\n",
            "line 2: ignored a cell",
        ),
        (
            "source,target\n-,-\n0,1\n0,2\n1,2\n2,3\n",
            "line 2: skipped \"-,-\" as units",
        ),
        ("0,1\n0,2\n1,2\n2,3\n", "line 1: took \"0,1\" as an edge"),
        (
            "c d\nc is a node here\na b\na c\nb c\n",
            "line 2: skipped a line that starts with `c`",
        ),
        (
            "A B\nA a\nB a\na b\n",
            "line 2: took \"a\" and \"A\" as different",
        ),
        ("hub 0\nhub 1\n0 1\nhub tail\n", "the first name on line 1"),
        (
            "My graph\n0 1\n0 2\n1 2\n2 3\n",
            "line 1: skipped \"My graph\" as a title",
        ),
        (
            "Links of the new cluster\n\nu,v\n0,1\n0,2\n1,2\n2,3\n",
            "line 3: skipped",
        ),
        ("Graph: small\n0: 1 2\n1: 2\n2: 3\n", "line 1: skipped"),
        (
            "0 1\n0 2\n1 1\n1 2\n2 3\n3 3\n",
            "line 3: dropped a loop, and 1 more",
        ),
        (
            "0 1\n0 2\n1 2\n2 3\n2 1\n0 1\n",
            "line 5: took a repeated edge as a parallel cable, and 1 more",
        ),
        (
            "0 1 1\n0 2 {'weight': 2}\n1 2 0.5\n2 3 1\n",
            "line 2: ignored a weight other than 1, and 1 more",
        ),
    ] {
        let warnings = warnings_of(file);
        assert!(warnings.contains(warning), "{file:?}: {warnings}");
    }
}

#[test]
fn a_weight_is_taken_neither_for_a_node_nor_for_part_of_a_name() {
    for file in ["from to\n0 1 5\n1 2 7\n2 3 9\n", "a\tb 1\nb\td 1\nd\te 1\n"] {
        let graph = read(file.as_bytes()).unwrap().graph;
        assert!(graph.edges().eq([(0, 1), (1, 2), (2, 3)]), "{file:?}");
    }
}

#[test]
fn a_first_line_of_sizes_is_no_edge() {
    let parsed = read(&b"4 5\n1 2\n1 3\n2 3\n3 4\n1 4\n"[..]).unwrap();
    assert_eq!((parsed.graph.order(), parsed.graph.edge_count()), (4, 5));
}

#[test]
fn a_bad_file_is_refused_with_its_cause_and_line() {
    let cases: &[(&[u8], &str, &str)] = &[
        (b"", "", "empty"),
        (b"# nothing\n\n", "", "empty"),
        (b"source,target\n", "line 1:", "no edges"),
        (b"0 1\n1 2\n2", "line 3:", "truncated"),
        (b"0,0 0,1\n0,1 0,2\n0,2", "line 3:", "truncated"),
        (b"0 1 {}\n1 2 {'wei", "line 2:", "truncated"),
        (b"source,target\n#REF!,1\n1,2\n", "line 2:", "spreadsheet"),
        (b"0 1\n1 nan\n", "line 2:", "missing value"),
        (b"0 1 1 0\n1 0 0 1\n", "line 1:", "needs as many rows"),
        (b"0 1 5 7\n1 2 5 7\n", "line 1:", "not two nodes"),
        (b"u v\n0 1\nu v\n0 1\n", "line 3:", "several graphs"),
        (b"4 2 3\n0 4\n1 4\n2 5\n4 5\n", "line 1:", "host-switch"),
        (
            b"p edge 3 3\ne 1 2\ne 2 3\n",
            "line 1:",
            "promises 3 edges, but the file lists 2",
        ),
        (b"p edge 3 1\ne 1 4\n", "line 2:", "nodes are 1 to 3"),
        (
            b"p edge 2 1\ne 1 2\np edge 2 1\ne 1 2\n",
            "line 3:",
            "several graphs",
        ),
        (b"p edge 99999999999 1\ne 1 2\n", "line 1:", "too large"),
        (b"e 1 2\ne 2 3\n", "line 1:", "p edge"),
        (b"1: 2\n2: 1\n\n1: 2\n2: 1\n", "line 4:", "several graphs"),
        (b"1: 2 3\n2: 1 3\n3: 1", "line 2:", "truncated"),
        (b"Cx\nCx\n", "line 2:", "several graphs"),
        (b"DQ\n", "line 1:", "truncated"),
        (
            b"router 0 node 0 router\n router 1 router 0",
            "line 1:",
            "truncated",
        ),
        (
            b"target,length\nsw1,2\nsw2,3\n",
            "line 1:",
            "two columns of nodes",
        ),
        (b"BZh31AY&SY\0", "", "bzip2"),
        (b"0,1\n1,2\n2,0\nTotal,3\n", "line 4:", "total"),
        (b"0 -> 1\n1 -> 2 -> 3\n", "line 2:", "stray"),
        (
            b"edge(0,1)\nedge(1,2)\nedge(2,3)\nedge(3,4)\nedge(4,5)\n",
            "line",
            "two nodes",
        ),
        (b"source,target\n\"a,b\nb,d\n", "line 2:", "quote"),
        (b"source,target\n0,1,2,3\n1,2\n", "line 2:", "not two nodes"),
        (
            b"0 1 2 3 4\n1 2\n2 3 4 5\n3 5\n4 5 6\n5\n",
            "line 1:",
            "--from adjacency",
        ),
        (
            b"here,there\nann,bob\nbob,cy\ncy,ann\n",
            "line 1:",
            "--columns \"here,there\"",
        ),
        (b"1 2 4\n2 3 4\n3 4 1\n4 5 1\n", "", "ambiguous"),
        (b"0 1 2 3\n1 0 1 2\n2 1 0 1\n3 2 1 0\n", "", "distances"),
        (b"1: 2\n2: 1\nGirth: 5\n", "line 3:", "no part of the graph"),
        (b"1 a\n2 b\n3 d\n#\n1 2\n2 3\n", "line 1:", "TGF"),
        (b"# 0\n1 1\n2 1\n# 1\n2 1\n", "line 2:", "LGL"),
        (b"graph {\nsw-1 -- sw-2 }", "line 2:", "quotes"),
        (
            b"graph { a -- b }\ngraph { a -- b }",
            "line 2:",
            "one graph",
        ),
        (
            b"<graphml><graph><hyperedge/></graph></graphml>",
            "line 1:",
            "hyperedge",
        ),
        (b"<?xml version='1.0'?>\n<gexf/>", "line 2:", "not GraphML"),
        (b"0 1\n1 2\0\0\0", "line 2:", "zero byte"),
    ];
    let is_wrong = |(file, line, cause): &(&[u8], &str, &str)| {
        let error = error_of(file);
        (!error.starts_with(line) || !error.contains(cause))
            .then(|| format!("{}: {error}", file.escape_ascii()))
    };
    let wrong: Vec<String> = cases.iter().filter_map(is_wrong).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_header_may_be_of_any_width() {
    assert!(error_of(format!("{}source,target\n", "x,".repeat(300))).starts_with("line 1:"));
}

#[test]
fn an_archive_cut_anywhere_is_refused() {
    for archive in [&gzip(CLEAN.as_bytes()), XZ] {
        for length in 6..archive.len() {
            assert!(
                read(&archive[..length])
                    .unwrap_err()
                    .to_string()
                    .contains("truncated"),
                "{length}"
            );
        }
    }
}

#[test]
fn the_size_limit_holds_before_and_after_unpacking() {
    let error = |bytes: &[u8]| archive::unpack(bytes, 1000).unwrap_err().to_string();
    assert!(error(&[b' '; 1001]).contains("larger than the limit"));
    assert!(error(&gzip(&[b' '; 1001])).contains("expands past the limit"));
    assert_eq!(
        archive::unpack(&gzip(&[b' '; 1000])[..], 1000)
            .unwrap()
            .len(),
        1000
    );
}

#[test]
fn text_is_decoded_or_refused_with_its_line() {
    assert_eq!(text(b"\xff\xfea\0\r\0\n\0\xe9\0").unwrap(), "a\né");
    assert!(
        text(b"a\n\xe9")
            .unwrap_err()
            .to_string()
            .starts_with("line 2:")
    );
}

#[test]
fn anynet_lists_each_link_once_and_a_terminal_per_router() {
    let graph = Graph::from_edges(3, &[(0, 2), (1, 0)]).unwrap();
    assert_eq!(
        written(&graph, Format::Anynet),
        b"router 0 node 0 router 1 router 2\nrouter 1 node 1\nrouter 2 node 2\n"
    );
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn written_graphs_read_back(graph in any_graph(80)) {
        let has_lone_node = graph.degrees().any(|degree| degree == 0);
        let lists = if has_lone_node { &[][..] } else { &[Format::EdgeList, Format::Csv] };
        for format in [Format::Dimacs, Format::Graph6, Format::GraphMl, Format::Dot, Format::Anynet].iter().chain(lists).copied() {
            prop_assert_eq!(&read(&written(&graph, format)[..]).unwrap().graph, &graph);
        }
    }

    #[test]
    fn a_damaged_xz_archive_gives_no_other_graph((place, byte) in any::<(Index, u8)>()) {
        let mut file = XZ.to_vec();
        *place.get_mut(&mut file) = byte;
        prop_assert!(read(&file[..]).map_or(true, |parsed| written(&parsed.graph, Format::EdgeList) == CLEAN.as_bytes()));
    }
}
