//! A program written against what the second release added to the public API. It must build and pass as it stands.

use std::borrow::Cow;
use std::fmt::Debug;
use std::ops::ControlFlow;

use fewhops_core::format::{self, Columns, Format, InputFormat, Parsed, ReadOptions};
use fewhops_core::{
    Bounds, Constraints, Design, DesignError, Effort, Graph, Grid, Metric, NamedGraph, Names,
    NamesError, Network, Nodes, NodesError, Placed, Position, Problem, Resolved, Score,
};
use fewhops_engine::Method::Host;
use fewhops_engine::{Budget, Controls, Error, Machine, Method, Run, Settings, StopReason, Trial};

fn is_copy<T: Copy + Send + Sync + PartialEq + Debug>() {}
fn is_value<T: Clone + Send + Sync + PartialEq + Debug>() {}
fn is_saved<T: serde::Serialize + serde::de::DeserializeOwned>() {}
fn is_error<T: std::error::Error + Clone + Eq + Send + Sync + 'static>() {}

fn ring() -> NamedGraph {
    let Parsed { graph, names, .. } = format::read(&b"a b\nb c\nc d\nd e\ne a\n"[..]).unwrap();
    NamedGraph::new(graph, names)
}

#[test]
fn types_keep_their_traits() {
    is_copy::<(Bounds, Effort, Grid, Metric, Position, InputFormat)>();
    is_value::<(Constraints, Design, NamedGraph, Names, Network, Nodes)>();
    is_value::<(Columns, ReadOptions, Trial)>();
    is_saved::<(Constraints, Grid, Metric, Names)>();
    is_error::<DesignError>();
    is_error::<NamesError>();
    is_error::<NodesError>();
}

#[test]
fn graphs_have_names_formats_and_network_figures() {
    let ring = ring();
    let graph: &Graph = ring.graph();
    let names = &Names::new(Vec::from(["a", "b", "c", "d", "e"].map(String::from))).unwrap();
    assert_eq!(
        (names.len(), names.get(1), names.node("c")),
        (5, "b", Some(2))
    );
    assert!(!names.is_empty() && !names.are_numbers() && names.iter().len() == 5);
    let repeated = Names::new(vec!["a".to_owned(); 2]).unwrap_err();
    assert!(repeated == NamesError::Repeated("a".to_owned()) && repeated != NamesError::TooMany);

    for written in [Format::EdgeList, Format::Csv, Format::GraphMl, Format::Dot] {
        let mut bytes = Vec::new();
        format::write_named(graph, names, written, &mut bytes).unwrap();
        assert_eq!(
            format::read(&bytes[..]).unwrap().names.as_ref(),
            Some(names)
        );
    }
    let mut options = ReadOptions::default();
    options.from = Some("csv".parse::<InputFormat>().unwrap());
    options.columns = Some("u,v".parse::<Columns>().unwrap());
    let parsed = format::read_with(&b"id,u,v\n7,a,b\n8,b,c\n"[..], &options).unwrap();
    assert_eq!((parsed.graph.order(), parsed.warnings.len()), (3, 0));
    assert_eq!(options.columns.unwrap().to_string(), "u,v");
    let formats = {
        use InputFormat::*;
        [
            EdgeList, Counted, Csv, Adjacency, Neighbours, Metis, Matrix, Dimacs, Graph6, Sparse6,
            GraphMl, Dot, Anynet, NetBench,
        ]
    };
    for known in formats {
        assert!(InputFormat::ALL.contains(&known) && known.name().parse() == Ok(known));
    }
    let escaped: Cow<str> = format::escape_cell("=a");
    assert_eq!(format::unescape_cell(&escaped), "=a");

    let network = Network::of(graph);
    assert_eq!(
        (&network.hops, network.edge_load_max, network.edge_load_mean),
        (&vec![5u64, 5], Some(3.0), Some(3.0))
    );
    assert_eq!(
        (network.bisection_at_least, network.bisection_at_most),
        (2u64, 2u64)
    );
    assert!(network.algebraic_connectivity > Some(1.38));
    for effort in [Effort::Full, Effort::Quick] {
        let watch = |_: &'static str, _: f64| ControlFlow::Continue(());
        assert_eq!(
            Network::measure(graph, effort, watch).unwrap().hops,
            network.hops
        );
    }
}

#[test]
fn a_design_is_resolved_scored_and_searched() {
    let table = b"name,ports,x,y\na,2,0,0\nb,2,1,0\nc,2,2,0\nd,2,2,1\ne,2,0,1\n";
    let (nodes, warnings): (Nodes, Vec<String>) = Nodes::read(&table[..]).unwrap();
    let positions: Vec<Position> = vec![
        [0., 0., 0.],
        [1., 0., 0.],
        [2., 0., 0.],
        [2., 1., 0.],
        [0., 1., 0.],
    ];
    let built = Nodes::new(nodes.names().clone())
        .with_ports(vec![Some(2u32); 5])
        .unwrap();
    assert_eq!(
        (built.with_positions(positions.clone()).unwrap(), warnings),
        (nodes.clone(), vec![])
    );

    let mut design = Design::default();
    (design.order, design.degree, design.grid) = (Some(5usize), None::<usize>, None::<Grid>);
    (design.nodes, design.start, design.keep) = (Some(nodes), Some(ring()), Some(ring()));
    (design.max_length, design.metric) = (Some(2.0), Metric::Manhattan);
    (design.keep_degrees, design.max_changes) = (false, Some(1usize));
    let Resolved {
        problem,
        names,
        start,
        constraints,
        ..
    } = design.resolve().unwrap();
    let (own, start): (Constraints, Graph) = (constraints.unwrap(), start.unwrap());
    assert_eq!(
        (own.problem(), own.ports(), own.free_ports(&start)),
        (problem, &[2u32; 5][..], 0)
    );
    assert_eq!(
        (own.positions(), own.grid(), own.metric()),
        (Some(&positions[..]), None, Metric::Manhattan)
    );
    assert_eq!(
        (own.length(3, 4), own.max_length(), own.max_changes()),
        (Some(2.0), Some(2.0), Some(1))
    );
    assert_eq!((own.kept(), own.start()), (Some(&start), Some(&start)));
    assert_eq!(
        (own.new_nodes(), own.start_as_given()),
        (&[0u32; 0][..], Some(start.clone()))
    );
    assert!(
        own.restricts()
            && !own.keeps_degrees()
            && own.violations(&start, names.as_ref()).is_empty()
    );
    let Bounds {
        diameter,
        aspl,
        distance_sum,
        ..
    } = own.bounds();
    assert_eq!((diameter, aspl, distance_sum), (2u32, 1.5, 15u64));

    let Placed {
        graph,
        constraints,
        violations,
        ..
    } = design.place(&ring()).unwrap();
    let score = Score::under(&constraints, &graph);
    assert_eq!(
        (score.longest_edge, score.total_length, violations),
        (Some(2.0), Some(6.0), Vec::<String>::new())
    );

    let settings = Settings::for_design(&design).unwrap();
    assert_eq!(
        (&settings.names, &settings.constraints),
        (&names, &Some(own))
    );
    assert_eq!(
        (settings.bounds(), settings.free_ports(&start)),
        (Bounds::of(problem), 0)
    );
    assert_eq!(settings.start_as_given(), Some(start));
    let mut run = Run::new(settings, Budget::steps(10), Machine::detect()).unwrap();
    assert_eq!(
        run.drive(&Controls::default()).unwrap(),
        StopReason::Optimal
    );
    assert_eq!(run.start_score().unwrap().distance_sum, Some(15));

    (design.start, design.keep) = (None, None);
    let refusal: DesignError = design.resolve().unwrap_err();
    assert!(refusal.key == "problem.max_changes" && !refusal.reason.is_empty());
    assert!(!matches!(Error::from(refusal), Error::Violation(_)));
}

#[test]
fn a_grid_and_a_metric_are_parsed() {
    let grid = Grid::new(3, 4).unwrap();
    assert_eq!((grid.width(), grid.height(), grid.order()), (3, 4, 12));
    assert_eq!(
        ("3x4".parse(), Grid::try_from(grid.to_string())),
        (Ok(grid), Ok(grid))
    );
    assert_eq!(String::from(grid), "3x4");
    assert_eq!("euclidean".parse(), Ok(Metric::Euclidean));
    assert_eq!(Metric::Euclidean.between([0.0; 3], [3.0, 4.0, 0.0]), 5.0);
}

#[test]
fn a_race_hunts_a_diameter_and_lists_its_trials() {
    let mut settings = Settings::new(Problem::new(60, 9).unwrap());
    settings.search.method = Host;
    settings.search.tables = None::<bool>;
    assert!(matches!(settings.search.method, Method::Host));
    assert_eq!(serde_json::to_string(&Host).unwrap(), "\"host\"");
    let mut budget = Budget::steps(1000);
    budget.target_diameter = Some(2u32);
    let mut run = Run::new(settings, budget, Machine::detect()).unwrap();
    assert!(run.is_race());
    assert!(run.drive(&Controls::default()).unwrap().is_finished());
    assert_eq!(run.best().unwrap().score.diameter, Some(2));
    let fields = |trial: Trial| -> (String, String, u64, Option<u32>, Option<f64>) {
        (
            trial.family,
            trial.candidate,
            trial.steps,
            trial.diameter,
            trial.aspl,
        )
    };
    assert!(
        run.trials()
            .into_iter()
            .map(fields)
            .all(|trial| !trial.0.is_empty())
    );
}
