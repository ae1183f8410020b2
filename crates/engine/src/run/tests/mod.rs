mod budgets;
mod determinism;
mod machine;
mod results;
mod validation;

use std::time::Duration;

use fewhops_core::{Graph, Problem, Score};

use super::*;
use crate::testing::{MACHINE, finished, one_swap_away, settings, workloads};
use crate::{Method, Mode, Objective};

fn assert_solves(run: &Run) {
    let (best, problem) = (run.best().unwrap(), run.settings().problem);
    let rebuilt =
        Graph::from_edges(problem.order(), &best.graph.edges().collect::<Vec<_>>()).unwrap();
    assert_eq!(best.score, Score::of(&rebuilt), "{problem:?}");
    assert!(best.score.connected, "{problem:?}");
    assert_eq!(
        (best.score.edges, best.score.max_degree),
        (problem.edges(), problem.degree())
    );
}

fn small_problems(max_order: usize) -> impl Iterator<Item = Problem> {
    (2..=max_order)
        .flat_map(|order| (1..order).filter_map(move |degree| Problem::new(order, degree).ok()))
}
