//! What the engine's tests share.

use fewhops_core::graph::swap::Swap;
use fewhops_core::{Graph, Problem};

use fewhops_core::score::hops::Hops;

use crate::objective::{Rank, Ranking};
use crate::{Budget, Controls, Machine, Method, Mode, Objective, Run, Settings};

pub const MACHINE: Machine = Machine {
    threads: 2,
    memory: 8 << 30,
};

pub fn settings(order: usize, degree: usize, method: Method) -> Settings {
    let mut settings = Settings::new(Problem::new(order, degree).unwrap());
    settings.search.method = method;
    settings.chains.count = Some(2);
    settings
}

pub fn rank(diameter: u32, aspl: f64) -> Rank {
    Ranking::of(&settings(10, 3, Method::Auto)).expect(Hops { diameter, aspl })
}

pub fn finished(settings: &Settings, steps: u64) -> Run {
    let mut run = Run::new(settings.clone(), Budget::steps(steps), MACHINE).unwrap();
    assert!(run.drive(&Controls::default()).unwrap().is_finished());
    run
}

/// A short run of every landscape and mode, none of which meets its bound: name, settings, steps.
pub fn workloads() -> Vec<(&'static str, Settings, u64)> {
    let with = |mut settings: Settings, objective, mode| {
        (settings.search.objective, settings.chains.mode) = (objective, mode);
        settings.chains.count = Some(3);
        settings
    };
    vec![
        (
            "anneal",
            with(
                settings(150, 10, Method::Anneal),
                Objective::Cycles,
                Mode::Independent,
            ),
            3000,
        ),
        (
            "exchange",
            with(
                settings(110, 9, Method::Anneal),
                Objective::Exact,
                Mode::Exchange,
            ),
            2000,
        ),
        (
            "tempering",
            with(
                settings(101, 3, Method::Anneal),
                Objective::Exact,
                Mode::Tempering,
            ),
            3000,
        ),
        (
            "descent",
            with(
                settings(200, 12, Method::Descent),
                Objective::Cycles,
                Mode::Independent,
            ),
            1500,
        ),
        ("auctions", settings(1001, 27, Method::Anneal), 6000),
        ("reassignments", settings(400, 4, Method::Anneal), 300),
        ("polarity", settings(190, 11, Method::Polarity), 9000),
        ("geometric", settings(230, 17, Method::Host), 1500),
        ("lift", settings(211, 4, Method::Lift), 9000),
        (
            "table-groups-and-hunts",
            settings(150, 4, Method::Lift),
            500_000,
        ),
        (
            "race",
            with(
                settings(118, 11, Method::Auto),
                Objective::Auto,
                Mode::Tempering,
            ),
            30_000,
        ),
    ]
}

pub fn one_swap_away(graph: &Graph) -> Vec<Graph> {
    let ports = 2 * graph.edge_count();
    let pairs = (0..ports).flat_map(|first| (0..first).map(move |second| (first, second)));
    let swapped = |swap: Swap| {
        let mut other = graph.clone();
        swap.apply(&mut other);
        other
    };
    (pairs.map(|(first, second)| Swap::at_ports(graph, first, second)))
        .filter(|swap| swap.is_allowed(graph))
        .map(swapped)
        .collect()
}
