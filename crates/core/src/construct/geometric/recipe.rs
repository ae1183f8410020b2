//! A template, and how it is brought to a problem's order.

use serde::{Deserialize, Serialize};

use super::catalogue::{Spread, Template};
use super::{cost, twins};
use crate::Problem;
use crate::support::wording::count;

/// A way to build a graph for the problem that [`recipes`](super::recipes) made it for.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Recipe {
    #[serde(rename = "host")]
    pub(super) template: Template,
    pub(super) fit: Fit,
}

/// Checkpoints hold these, so a new variant goes at the end.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Fit {
    /// Each further node, if there is any, has the neighbours of a node of the template.
    Twins,
    /// The further nodes form a graph of their own, and each has a neighbour in every layer of a star product.
    Annex(Box<Recipe>),
    /// Nodes are removed or put into edges, and the template is trimmed to `degree`. That likely gives `diameter`.
    Resized { degree: usize, diameter: u32 },
}

/// An order and a degree. Unlike a `Problem`, an annex may have a single node, or more ports than nodes.
#[derive(Debug, Clone, Copy)]
pub(super) struct Size {
    pub order: usize,
    pub degree: usize,
}

impl Size {
    pub fn of(problem: Problem) -> Self {
        Self {
            order: problem.order(),
            degree: problem.degree(),
        }
    }

    /// The nodes of `template` that the problem has room for, and about their degree among themselves.
    fn kept(template: Template, problem: Problem) -> Self {
        let order = template.order().min(problem.order());
        let degree = template.usual_degree() * order / template.order();
        Self { order, degree }
    }

    /// What is left for the annex of `template`, if that can have one.
    pub fn of_annex(self, template: Template) -> Option<Self> {
        let Template::Star(base, pairs) = template else {
            return None;
        };
        let order = self.order.checked_sub(template.order())?;
        let degree = self.degree.checked_sub(2 * pairs as usize)?;
        let room = base.order() * (self.degree - template.degree());
        (1..=room)
            .contains(&order)
            .then_some(Self { order, degree })
    }

    /// Whether twins of the template's evenly spread nodes are enough.
    pub fn fits_spread(self, template: Template) -> bool {
        let slack = self.degree - template.degree();
        let room = |spread: Spread| slack / spread.load * spread.size;
        self.order <= template.order() + template.spread().map_or(0, room)
    }
}

impl Recipe {
    /// The diameter that the graph has at most. For a resized template, that is only likely.
    pub fn diameter(&self) -> u32 {
        match self.fit {
            Fit::Resized { diameter, .. } => diameter,
            _ => self.template.diameter(),
        }
    }

    pub(super) fn is_resized(&self) -> bool {
        matches!(self.fit, Fit::Resized { .. })
    }

    /// The most edges of the template that a node keeps.
    pub(super) fn kept_degree(&self) -> usize {
        match self.fit {
            Fit::Resized { degree, .. } => degree,
            _ => self.template.degree(),
        }
    }

    /// About the nanoseconds of a build without effort.
    pub fn work(&self, problem: Problem) -> u64 {
        let template = self.template;
        let fitting = match self.fit {
            Fit::Twins => twins::work(problem.order() - template.order(), template.degree()),
            Fit::Annex(_) => 0,
            Fit::Resized { degree, .. } => {
                let kept = Size::kept(template, problem);
                let surplus = kept.order * kept.degree.saturating_sub(degree) / 2;
                surplus as u64 * cost::trimmed_edge(problem)
            }
        };
        let template_edges = (template.order() * template.degree() / 2) as u64;
        let linking = template_edges * cost::template_edge(problem)
            + self.loose_edges(problem) * cost::loose_edge(problem);
        20_000 + 300 * problem.order() as u64 + linking + fitting
    }

    /// About the most bytes that a build holds, with its result.
    pub fn memory(&self, problem: Problem) -> u64 {
        let nodes = problem.order().max(self.template.order()) as u64;
        let template_ports = (self.template.order() * self.template.degree()) as u64;
        let ports = 2 * problem.edges() as u64;
        160 * nodes + 4 * template_ports + 8 * ports + 8 * self.loose_edges(problem)
    }

    /// One line on how the graph is made.
    pub fn describe(&self, problem: Problem) -> String {
        let template = self.template;
        let change = problem.order().abs_diff(template.order());
        let nodes = |noun| count(change, noun);
        let mut text = match self.fit {
            _ if change == 0 => template.to_string(),
            _ if problem.order() < template.order() => {
                format!("{template}, less {}", nodes("node"))
            }
            Fit::Twins => format!("{template}, with {}", nodes("twin")),
            Fit::Annex(_) => format!(
                "{template}, with {} joined to each of its layers",
                nodes("more node")
            ),
            Fit::Resized { .. } => format!("{template}, with {} inserted", nodes("node")),
        };
        if self.kept_degree() < template.degree() {
            text += &format!(", trimmed to degree {}", self.kept_degree());
        }
        text
    }

    /// About the edges that are not the template's.
    pub(super) fn loose_edges(&self, problem: Problem) -> u64 {
        let kept = Size::kept(self.template, problem);
        (problem.edges() - kept.order * kept.degree.min(self.kept_degree()) / 2) as u64
    }
}
