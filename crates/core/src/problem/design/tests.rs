use proptest::prelude::*;

use super::*;
use crate::testing::{any_design, config};

fn names(names: &[&str]) -> Names {
    Names::new(names.iter().map(|&name| name.to_owned()).collect()).unwrap()
}

fn graph(labels: &[&str], edges: &[(u32, u32)]) -> Option<NamedGraph> {
    let graph = Graph::from_edges(labels.len(), edges).unwrap();
    Some(NamedGraph::new(graph, Some(names(labels))))
}

/// The nodes a to d on a line.
fn line(ports: [u32; 4], places: [f64; 4]) -> Design {
    let nodes = Nodes::new(names(&["a", "b", "c", "d"]))
        .with_ports(ports.map(Some).to_vec())
        .and_then(|nodes| nodes.with_positions(places.map(|x| [x, 0.0, 0.0]).to_vec()));
    Design {
        nodes: Some(nodes.unwrap()),
        ..Design::default()
    }
}

fn verdict(design: &Design) -> Result<(), DesignError> {
    let resolved = design.resolve()?;
    feasibility::check(&resolved.constraints.unwrap(), resolved.names.as_ref())
}

#[test]
fn what_cannot_be_met_is_refused_with_the_nodes_at_fault() {
    let even = [0.0, 1.0, 2.0, 3.0];
    let with = |mut design: Design, change: fn(&mut Design)| {
        change(&mut design);
        design
    };
    let cases = [
        (
            with(line([2; 4], [0.0, 1.0, 2.0, 9.0]), |design| {
                design.max_length = Some(2.0)
            }),
            "problem.max_length: out of reach of the other nodes by edges of at most 2: \"d\"; the first is 7 away",
        ),
        (
            with(line([1, 2, 2, 2], even), |design| {
                design.keep = graph(&["a", "b", "c"], &[(0, 1), (0, 2)])
            }),
            "problem.keep: more kept edges than ports at \"a\" (2 > 1)",
        ),
        (
            with(line([1, 1, 3, 3], even), |design| {
                design.keep = graph(&["a", "b"], &[(0, 1)])
            }),
            "take every port of \"a\", \"b\"",
        ),
        (
            line([1, 1, 1, 2], even),
            "takes 6 free ports and there are 5; give more to \"a\", \"b\", \"c\"",
        ),
        (line([3, 0, 3, 3], even), "there are none at \"b\""),
        (
            with(line([2; 4], even), |design| {
                design.keep = graph(&["a", "e"], &[(0, 1)])
            }),
            "problem.keep: the graph names \"e\", not found in the node table",
        ),
        (
            with(line([2; 4], even), |design| {
                design.start = graph(&["a", "d"], &[(0, 1)]);
                design.max_length = Some(2.0);
                design.max_changes = Some(0);
            }),
            "problem.max_changes: 1 edge of the start graph must go",
        ),
        (
            with(line([3, 1, 3, 3], even), |design| {
                design.max_length = Some(1.0)
            }),
            "found no way to connect \"a\"",
        ),
        (
            with(line([2; 4], even), |design| design.max_changes = Some(1)),
            "problem.max_changes: needs a start graph",
        ),
    ];
    for (design, expected) in cases {
        let message = verdict(&design).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_kept_edge_may_be_long_and_a_length_may_be_a_rounded_sum() {
    let mut design = line([2; 4], [0.1, 0.4, 0.7, 9.0]);
    design.max_length = Some(0.3);
    design.keep = graph(&["d", "a"], &[(0, 1)]);
    assert_eq!(verdict(&design), Ok(()));
}

#[test]
fn a_larger_order_adds_nodes_with_names_that_are_free() {
    for (old, expected) in [
        (["new-1", "x"], ["new-2", "new-3"]),
        (["7", "3"], ["8", "9"]),
    ] {
        let design = Design {
            start: graph(&old, &[(0, 1)]),
            order: Some(4),
            degree: Some(2),
            ..Design::default()
        };
        let resolved = design.resolve().unwrap();
        assert!(resolved.names.unwrap().iter().skip(2).eq(expected));
        assert_eq!(resolved.constraints.unwrap().new_nodes(), [2, 3]);
    }
}

/// The figures are those that ODP prints.
#[test]
fn the_bounds_of_a_grid_are_graph_golfs_however_its_points_are_given() {
    for (grid, degree, length, diameter, aspl) in [
        ("4x4", 3, 2.0, 3, 2.2),
        ("5x10", 4, 2.0, 7, 3.008980),
        ("10x10", 8, 4.0, 5, 2.351111),
        ("20x20", 6, 3.0, 13, 4.893985),
    ] {
        let grid: Grid = grid.parse().unwrap();
        let table = Nodes::new(grid.names()).with_positions(grid.positions());
        for (grid, nodes) in [(Some(grid), None), (None, table.ok())] {
            let design = Design {
                grid,
                nodes,
                degree: Some(degree),
                max_length: Some(length),
                ..Design::default()
            };
            let bounds = design.resolve().unwrap().constraints.unwrap().bounds();
            assert_eq!(bounds.diameter, diameter);
            assert!((bounds.aspl - aspl).abs() < 1e-6, "{}", bounds.aspl);
        }
    }
}

#[test]
fn each_kind_of_violation_is_found() {
    let mut design = line([2; 4], [0.0, 1.0, 2.0, 3.0]);
    design.start = graph(&["a", "b", "c", "d"], &[(0, 1), (1, 2), (2, 3)]);
    design.keep = graph(&["b", "c"], &[(0, 1)]);
    design.max_length = Some(2.0);
    design.max_changes = Some(1);
    let resolved = design.resolve().unwrap();
    let constraints = resolved.constraints.unwrap();
    let star = Graph::from_edges(4, &[(0, 1), (0, 2), (0, 3)]).unwrap();
    assert_eq!(
        constraints.violations(&star, resolved.names.as_ref()),
        [
            "more links than ports at \"a\" (3 > 2)",
            "edges longer than 2: \"a\" to \"d\" (3)",
            "kept edges are missing: \"b\" to \"c\"",
            "it lacks 2 edges of the start graph, and may lack 1",
        ]
    );
    assert!(
        constraints
            .violations(&resolved.start.unwrap(), None)
            .is_empty()
    );
}

/// Every connected graph within the constraints.
fn solutions(constraints: &Constraints) -> impl Iterator<Item = Graph> {
    let order = constraints.problem().order();
    let pairs = (0..order as u32).flat_map(|u| (0..u).map(move |v| (u, v)));
    let pairs: Vec<_> = pairs.collect();
    let graphs = (0u32..1 << pairs.len()).map(move |chosen| {
        let edges = (pairs.iter().zip(0..)).filter(|(_, bit)| chosen >> bit & 1 == 1);
        Graph::from_edges(order, &Vec::from_iter(edges.map(|(&edge, _)| edge))).unwrap()
    });
    graphs.filter(|graph| {
        graph.components().len() == 1 && constraints.violations(graph, None).is_empty()
    })
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn a_tiny_design_is_refused_only_without_a_solution_and_none_beats_its_bounds(design in any_design(5)) {
        let Ok(Resolved { constraints: Some(constraints), .. }) = design.resolve() else {
            return Ok(());
        };
        let verdict = feasibility::check(&constraints, None);
        let mut is_solvable = false;
        for graph in solutions(&constraints) {
            let layers = crate::testing::plain_layers(&graph);
            prop_assert!(crate::score::hops::distance_sum(&layers) / 2 >= constraints.bounds().distance_sum);
            prop_assert!(layers.len() as u32 >= constraints.bounds().diameter);
            is_solvable = true;
        }
        let has_overfull_start = verdict.as_ref().is_err_and(|error| error.key == "search.start");
        prop_assert!(is_solvable == verdict.is_ok() || has_overfull_start, "{verdict:?}");
    }
}
