//! The question of the largest graph of a degree and a diameter, and the windows of orders in which it is searched.

use std::ops::Range;

use fewhops_core::construct::geometric::largest_order;
use fewhops_core::score::waste::far_nodes;
use fewhops_core::{MAX_ORDER, MAX_PORTS, Problem};
use serde::{Deserialize, Serialize};

use super::tuning::TUNING;
use crate::Error;
use crate::error::require;

/// Good lifts are common at an order whose random graph has at most this many nodes too far from each node.
const EASY_FAR_NODES: f64 = 4.0;
/// The fewest orders in a window.
const NARROWEST: usize = 8;

/// What a search for the largest graph is asked, beside the degree.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Largest {
    /// No two nodes may be further apart.
    pub diameter: u32,
    /// Only larger orders are searched.
    pub above: Option<usize>,
}

impl Largest {
    /// No graph of this degree and diameter has more nodes.
    pub fn moore_bound(self, degree: usize) -> usize {
        let layer = |depth: u32| {
            degree
                .saturating_sub(1)
                .saturating_pow(depth)
                .saturating_mul(degree)
        };
        (0..self.diameter.min(64))
            .map(layer)
            .fold(1, usize::saturating_add)
    }

    /// The largest order that is possible and within the limits.
    pub(crate) fn ceiling(self, degree: usize) -> usize {
        self.moore_bound(degree)
            .min(MAX_ORDER)
            .min(MAX_PORTS / degree)
    }

    /// Where the search sets out: at the largest order that is easy to reach, by a lift or by geometry.
    pub(crate) fn first_problem(self, degree: usize) -> Result<Problem, Error> {
        require(
            (3..=MAX_PORTS.isqrt() / 2).contains(&degree),
            "problem.degree",
            format!(
                "must be from 3 to {}; at degree 2 the largest graph is a ring",
                MAX_PORTS.isqrt() / 2
            ),
        )?;
        require(
            (2..=64).contains(&self.diameter),
            "problem.diameter",
            "must be from 2 to 64; at diameter 1 the largest graph is complete",
        )?;
        let (ceiling, above) = (self.ceiling(degree), self.above.unwrap_or(0));
        require(
            above < ceiling,
            "problem.above",
            format!(
                "no graph of this degree and diameter that fewhops can hold has more than {ceiling} nodes; give less"
            ),
        )?;
        let problem = |order: usize| Problem::new(order, degree).expect("it is within the limits");
        let most = ceiling.min(self.moore_bound(degree) / 4);
        let is_easy = |order: usize| {
            order <= most && far_nodes(problem(order), self.diameter) <= EASY_FAR_NODES
        };
        let steps = (0..20).rev().map(|bit| 1 << bit);
        let easy = steps.fold(degree + 1, |order, step| {
            order + step * usize::from(is_easy(order + step))
        });
        let built = largest_order(degree, self.diameter).unwrap_or(0);
        Ok(problem(easy.max(built).max(above + 1).min(ceiling)))
    }

    /// The orders from this problem's on that share an arm of the race. Windows end at fixed orders, so that an arm
    /// keeps what it has learnt until a graph is found within its own.
    pub(crate) fn window(self, problem: Problem) -> Range<usize> {
        let width = |order: usize| NARROWEST.max((TUNING.window * order as f64) as usize);
        let mut end = 0;
        while end < problem.order() + width(problem.order()) / 2 {
            end += width(end);
        }
        problem.order()..end.min(self.ceiling(problem.degree()) + 1)
    }

    /// The first problem of each window that is searched from `order` on. The highest comes first, to climb fast.
    pub(crate) fn windows_from(self, order: usize, degree: usize) -> Vec<Problem> {
        let ceiling = self.ceiling(degree);
        let problem = |order: usize| {
            Problem::new(order, degree)
                .ok()
                .filter(|_| order <= ceiling)
        };
        let all = std::iter::successors(problem(order.min(ceiling)), |&last| {
            problem(self.window(last).end)
        });
        let mut problems = Vec::from_iter(all.take(TUNING.windows as usize));
        problems.reverse();
        problems
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_follow_each_other_and_stay_while_the_best_graph_is_below_them() {
        let largest = Largest {
            diameter: 7,
            above: None,
        };
        let problems = largest.windows_from(20_000, 6);
        assert_eq!(problems.last().unwrap().order(), 20_000);
        assert!(
            problems
                .windows(2)
                .all(|pair| largest.window(pair[1]).end == pair[0].order())
        );
        assert!(largest.windows_from(20_050, 6).contains(&problems[0]));
        let petersen = Largest {
            diameter: 2,
            above: None,
        };
        assert_eq!(petersen.window(petersen.windows_from(9, 3)[0]), 9..11);
    }
}
