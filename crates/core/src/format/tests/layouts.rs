//! The ways in which programs and people save a graph, each tried on graphs of many shapes.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::format::{ReadOptions, read, read_with};
use crate::{Graph, Problem};

/// Connected graphs: regular ones of degree 2 to 5, trees, and trees with more edges.
fn graphs() -> impl Iterator<Item = Graph> {
    (0..24).map(|seed| {
        let mut rng = Pcg64::seed_from_u64(seed);
        let order = 2 * rng.random_range(4..20);
        let extra = match seed % 8 {
            shape @ 0..4 => {
                return Graph::random(
                    Problem::new(order as usize, shape as usize + 2).unwrap(),
                    seed,
                );
            }
            shape => (shape as u32 - 4) * order / 2,
        };
        let mut nodes: Vec<u32> = (0..order).collect();
        nodes.shuffle(&mut rng);
        let mut edges: Vec<_> = (1..nodes.len())
            .map(|at| (nodes[at], nodes[rng.random_range(0..at)]))
            .collect();
        edges.extend((0..extra).map(|_| (rng.random_range(0..order), rng.random_range(0..order))));
        edges = edges
            .into_iter()
            .filter(|(u, v)| u != v)
            .map(|(u, v)| (u.min(v), u.max(v)))
            .collect();
        edges.sort_unstable();
        edges.dedup();
        Graph::from_edges(order as usize, &edges).unwrap()
    })
}

/// Fills in a pattern whose last line is repeated for each edge, or for each node if it has `{node}` or a list.
fn spell(pattern: &str, graph: &Graph) -> String {
    let (top, row) = pattern.rsplit_once('\n').unwrap_or(("", pattern));
    let list = |items: &mut dyn Iterator<Item = u32>| {
        let separator = [",", "\t"].into_iter().find(|mark| pattern.contains(mark));
        let items: Vec<String> = items.map(|item| item.to_string()).collect();
        items.join(separator.unwrap_or(" "))
    };
    let labels = list(&mut graph.nodes());
    let mut text = top
        .replace("{n}", &graph.order().to_string())
        .replace("{m}", &graph.edge_count().to_string())
        .replace("{2m}", &(2 * graph.edge_count()).to_string())
        .replace("{d}", &graph.max_degree().to_string())
        .replace("{nodes}", &labels)
        .replace("{names}", &format!("sw{}", labels.replace(',', ",sw")));
    text.extend((!top.is_empty()).then_some('\n'));
    if row.contains("{u}") || row.contains("{U}") {
        for (index, (u, v)) in (0..).zip(graph.edges()) {
            let fields = [
                ("{u}", u),
                ("{v}", v),
                ("{U}", u + 1),
                ("{V}", v + 1),
                ("{i}", index),
                ("{I}", index + 1),
                ("{w}", 1 + (7 * index + v) % 9),
            ];
            let fill =
                |row: String, (field, value): &(&str, u32)| row.replace(field, &value.to_string());
            text += &(fields.iter().fold(row.replace("{+}", "\n"), fill) + "\n");
        }
        return text;
    }
    for node in graph.nodes() {
        let neighbours = || graph.neighbours(node).iter().copied();
        let bits = list(
            &mut graph
                .nodes()
                .map(|other| neighbours().any(|own| own == other).into()),
        );
        text += &row
            .replace("{node}", &node.to_string())
            .replace("{all}", &list(&mut neighbours()))
            .replace("{ALL}", &list(&mut neighbours().map(|other| other + 1)))
            .replace(
                "{later}",
                &list(&mut neighbours().filter(|&other| other > node)),
            )
            .replace("{bits}", &bits)
            .replace("{packed}", &bits.replace(' ', ""));
        text.push('\n');
    }
    text
}

fn is_read_as(text: &str, options: &ReadOptions, graph: &Graph) -> Result<bool, String> {
    let parsed = read_with(text.as_bytes(), options).map_err(|error| error.to_string())?;
    Ok(parsed.graph.edges().eq(graph.edges()) && parsed.graph.order() == graph.order())
}

/// Fails with every pattern for which `is_right` is false on some graph.
#[track_caller]
fn assert_all(patterns: &[&str], is_right: impl Fn(&str, &Graph) -> bool) {
    let graphs: Vec<Graph> = graphs().collect();
    let failure = |pattern: &&str| {
        let graph = graphs
            .iter()
            .find(|graph| !is_right(&spell(pattern, graph), graph))?;
        let text = spell(pattern, graph);
        let outcome = read(text.as_bytes()).map(|parsed| parsed.warnings);
        Some(format!("{pattern:?}: {outcome:?} from {text:.200?}"))
    };
    let failures: Vec<String> = patterns.iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn layouts_that_allow_one_reading_are_read() {
    let patterns = [
        "{u} {v}",
        "{V} {U}",
        "{u},{v},1",
        "{U} {V} 1",
        "{u} {v} 0.{w}5",
        "{u};{v};{w},5",
        "\t{u}\t\t{v}",
        "sw{u} sw{v} {w}",
        "leaf {u},leaf {v}",
        "leaf {u}\tleaf {v}",
        "rack #{u},rack #{v}",
        "0,{u} 0,{v}",
        "Elm,+{u} Elm,+{v} {w}",
        "switch {u},switch {v}",
        "node1,node2,note\nsw{u},sw{v},",
        "0,{u};0,{v}",
        "0,{u}|0,{v}",
        "source,target\n{u},{v},1",
        "Links from switch to switch\n{u} {v}",
        "Port to port links\nsw{u},sw{v}",
        "Interface list, port map\nfrom,to\nsw{u},sw{v}",
        "My graph\nsw{u} sw{v} {}",
        // Headers, units and indexes.
        ",0,1\n{i},{u},{v}",
        ",0,1,2\n{i},{u},{v},{w}",
        "\t0\t1\n{i}\t{u}\t{v}",
        ",u,v\n{i},{u},{v}",
        ",x,y\n{i},sw{u},sw{v}",
        "0,1\nsw{u},sw{v}",
        "\"\",\"V1\",\"V2\"\n\"{I}\",{U},{V}",
        "\"V1\" \"V2\"\n\"{I}\" {u} {v}",
        "from to\n{I} sw{u} sw{v}",
        "id;a;b\n{I}0;{u};{v}",
        "{i},sw{u},sw{v}",
        "node1,node2\nsw{u},sw{v}",
        "von;nach\nsw{u};sw{v}",
        "leaf spine\nsw{u} sw{v}",
        "u v weight\nsw{u} sw{v} {w}",
        "Cable,Switch A,Port A,Switch B,Port B\nc{i},sw{u},{w},sw{v},{w}",
        "source_switch,source_port,target_switch,target_port\nsw{u},1,sw{v},2",
        "source,target\n-,-\n{u},{v}",
        "source,target,length\nid,id,m\n{u},{v},3",
        "source,target,length\n(name),(name),(m)\nsw{u},sw{v},3",
        "sep=;\nCables;;\n;;\nnote;Target;Source\n\"two{+}lines\";sw{v};sw{u}",
        "| from | to |\n|---|---|\n| sw{u} | sw{v} |",
        // Counts.
        "{n}\n{u} {v}",
        "{n}\n{m}\n{U} {V}",
        "{n} {m}\n{u} {v}",
        "{n},{m}\n{U},{V}",
        "{n} {m}\n{U} {V} {w}",
        "{n} {m}\nsw{u} sw{v}",
        "{n} {m}\n{u} {v}{+}{v} {u}",
        "{n} {n} {m}\n{V} {U}",
        "{n} {n} {2m}\n{u} {v} 1{+}{v} {u} 1",
        "%%MatrixMarket matrix coordinate real symmetric\n{n} {n} {m}\n{V} {U} 1.0",
        // Arrows and tuples.
        "{u} -> {v}",
        "{u}-{v}",
        "sw-{u} -- sw-{v};",
        "leaf {u}<->leaf {v}",
        "{u},->,{v}",
        "sw{u} to sw{v}",
        "({u}, {v})",
        "[{u} {v}]",
        "('sw{u}', 'sw{v}', {'weight': 1}),",
        // Rows of nodes.
        "{n} {m}\n{ALL}",
        "{n} {m} 0\n{all} ",
        "{n} {m} 010\n7 {ALL}",
        "{node}: {all}",
        "#x.py\n# GMT Mon Jan  1 00:00:00 2024\n# \n{node},{later}",
        "{bits}",
        "{bits},",
        "{packed}",
        "{n}\n{bits}",
        ",{nodes}\n{node},{bits}",
        "\t{nodes}\n{node}\t{bits}",
        "{nodes}\n{node} {bits}",
        "{nodes}\n{bits}",
        "name,{names}\nsw{node},{bits}",
        "sw{node} {bits}",
        // Formats with a mark.
        "p tw {n} {m}\n{U} {V}",
        "p edge {n} {m}\nd 2 L2\nv 1 0 0\nx seed 1\ne {U} {V}",
        "|V|={n}\n|E|={2m}\nToRs=set(0, 1)\n{u} {v}{+}{v} {u}",
        "router {u} node {i} 5 router {v} 2",
    ];
    let options = ReadOptions::default();
    assert_all(&patterns, |text, graph| {
        is_read_as(text, &options, graph) == Ok(true)
    });
}

#[test]
fn other_layouts_are_read_right_or_refused_and_a_flag_settles_them() {
    for (pattern, from, columns) in [
        ("{i},{u},{v}", None, Some("2,3")),
        ("{I} {u} {v}", None, Some("2,3")),
        ("{u} {v} {w}", Some("edges"), None),
        ("{i} {u} {v} {w}", None, Some("2,3")),
        ("{u} pp {v}", None, Some("1,3")),
        ("link {u} {v}", None, Some("2,3")),
        ("sw{u},{w},sw{v},red", None, Some("3,1")),
        (
            "cable,here,there,colour\nc{i},sw{u},sw{v},red",
            None,
            Some("Here,there"),
        ),
        ("{n} {m}\n{V} {U}", Some("counted"), None),
        ("{all}", Some("neighbours"), None),
        ("{ALL},", Some("neighbours"), None),
        ("{node} {later}", Some("adjacency"), None),
        ("{node}\t{all}", Some("adjacency"), None),
    ] {
        let options = ReadOptions {
            from: from.map(|name| name.parse().unwrap()),
            columns: columns.map(|names| names.parse().unwrap()),
            sheets: Vec::new(),
        };
        // Without any counts, the two neighbours of each node of a ring are an edge list.
        let is_pairs = |graph: &Graph| from == Some("neighbours") && graph.max_degree() == 2;
        assert_all(&[pattern], |text, graph| {
            let guessed = is_read_as(text, &ReadOptions::default(), graph);
            (guessed != Ok(false) || is_pairs(graph))
                && is_read_as(text, &options, graph) == Ok(true)
        });
    }
}

#[test]
fn a_first_line_that_may_be_no_edge_is_skipped_or_named() {
    let patterns = [
        "{n} {d}\n{u} {v}",
        "{n} {d}\n{U} {V}",
        "0,1\n{u},{v}",
        "0,1\n{U},{V}",
    ];
    assert_all(&patterns, |text, graph| {
        let is_named = |parsed: crate::format::Parsed| {
            parsed
                .warnings
                .iter()
                .any(|warning| warning.starts_with("line 1:"))
        };
        let is_right = is_read_as(text, &ReadOptions::default(), graph) == Ok(true);
        is_right || read(text.as_bytes()).map_or(true, is_named)
    });
}

#[test]
fn a_file_that_says_its_size_is_refused_when_cut() {
    let patterns = [
        "{n} {m}\n{u} {v}",
        "{n} {m}\n{U} {V} 1",
        "{n} {n} {m}\n{U} {V}",
        "{n}\n{m}\n{u} {v}",
        "{n} {m}\n{ALL}",
        "{bits}",
        ",{nodes}\n{node},{bits}",
        "p tw {n} {m}\n{U} {V}",
        "|V|={n}\n|E|={m}\n{u} {v}",
        "#x.py\n# GMT Mon Jan  1 00:00:00 2024\n# \n{node} {later}",
    ];
    assert_all(&patterns, |text, graph| {
        // The counts of a tree, or of one with two more edges, make as good an edge as any.
        let is_sparse = graph.edge_count() <= graph.order() + 1;
        let lines: Vec<&str> = text.lines().collect();
        let is_refused = |kept: &usize| read(lines[..*kept].join("\n").as_bytes()).is_err();
        is_sparse
            || [lines.len() - 1, 2 * lines.len() / 3]
                .iter()
                .all(is_refused)
    });
}

#[test]
fn a_plain_list_is_read_whichever_edge_comes_first() {
    for graph in graphs()
        .filter(|graph| graph.edge_count() > graph.order())
        .take(8)
    {
        let edges: Vec<(u32, u32)> = graph.edges().collect();
        for (first, base) in (0..edges.len()).flat_map(|first| [(first, 0), (first, 1)]) {
            let rotated = edges[first..].iter().chain(&edges[..first]);
            let text: String = rotated
                .map(|(u, v)| format!("{} {}\n", v + base, u + base))
                .collect();
            assert_eq!(
                is_read_as(&text, &ReadOptions::default(), &graph),
                Ok(true),
                "{text}"
            );
        }
    }
}
