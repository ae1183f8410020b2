//! The turns of a grid that a graph on it can keep.

use serde::{Deserialize, Serialize};

use crate::problem::constraints::Adjacency;
use crate::{Constraints, Graph};

/// A graph with a symmetry has fewer edges to choose, and is measured from one node per orbit.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum GridSymmetry {
    #[default]
    None,
    HalfTurn,
    QuarterTurn,
}

impl GridSymmetry {
    /// Those that map the constraints onto themselves, the largest first.
    pub fn all_of(constraints: &Constraints) -> Vec<Self> {
        let terms = constraints.terms();
        let is_blank = terms.start.is_none()
            && terms.kept.is_none()
            && terms.has_equal_ports()
            && !constraints.limits_cost();
        match terms.grid.filter(|_| is_blank) {
            Some(grid) if grid.width() == grid.height() => {
                vec![Self::QuarterTurn, Self::HalfTurn, Self::None]
            }
            Some(_) => vec![Self::HalfTurn, Self::None],
            None => vec![Self::None],
        }
    }

    /// The order of its group.
    pub fn order(self) -> usize {
        match self {
            Self::None => 1,
            Self::HalfTurn => 2,
            Self::QuarterTurn => 4,
        }
    }

    /// Whether it maps the graph onto itself.
    pub fn holds_in(self, constraints: &Constraints, graph: &Graph) -> bool {
        self.images(constraints).iter().all(|image| {
            let mut edges = graph.edges();
            edges.all(|(u, v)| graph.is_edge(image[u as usize], image[v as usize]))
        })
    }

    /// For each element of the group, the image of each node. The identity comes first.
    pub(super) fn images(self, constraints: &Constraints) -> Vec<Vec<u32>> {
        let mut images = vec![Vec::from_iter(constraints.terms().nodes())];
        let Some(grid) = constraints.grid() else {
            return images;
        };
        let (right, top) = (grid.width() - 1, grid.height() - 1);
        let turn = |(x, y): (usize, usize)| match self {
            Self::None => (x, y),
            Self::HalfTurn => (right - x, top - y),
            Self::QuarterTurn => (y, right - x),
        };
        let once: Vec<u32> = grid.points().map(|point| grid.node(turn(point))).collect();
        for turns in 1..self.order() {
            let next = images[turns - 1].iter().map(|&node| once[node as usize]);
            images.push(next.collect());
        }
        images
    }
}
