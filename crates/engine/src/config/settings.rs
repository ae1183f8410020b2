//! What to search for, and what follows from that.

use std::borrow::Cow;

use fewhops_core::construct::lift::Lift;
use fewhops_core::construct::seating::most_edges;
use fewhops_core::moves::cabling::GridSymmetry;
use fewhops_core::{Bounds, Constraints, Design, Graph, Names, Problem, Sizing};
use serde::{Deserialize, Serialize};

use super::largest::Largest;
use super::options::{Chains, Method, Objective, Proposal, Schedule, ScheduleKind, Search};
use crate::{Budget, Demand, Error, Goal};

/// Up to this order, a grid's symmetries race. At 400 nodes one long cooling with the largest already does well.
pub(crate) const RACED_GRID_ORDER: usize = 128;

/// Everything that decides the course of a run, but for its [`Budget`].
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Settings {
    /// The order and degree.
    pub problem: Problem,
    /// A graph to improve, of the problem's order and at most its degree. Without one, chains start at random.
    #[serde(default)]
    pub start: Option<Graph>,
    /// The nodes' names. The search does not use them, and a checkpoint keeps them.
    #[serde(default)]
    pub names: Option<Names>,
    /// Ports, lengths, kept edges and changes. They go with the problem and the start graph, so
    /// [`for_design`](Self::for_design) sets all three.
    #[serde(default)]
    pub constraints: Option<Constraints>,
    /// Makes it a search for the largest graph, which sets out from the problem's order.
    /// [`for_largest`](Self::for_largest) sets both.
    #[serde(default)]
    pub largest: Option<Largest>,
    /// The start graph as a lift, if it was given as one.
    #[doc(hidden)]
    #[serde(default)]
    pub lift: Option<Lift>,
    /// The diameter to reach. The solver copies it from the budget or from `largest`, since graphs rank by it.
    #[serde(skip)]
    pub(crate) aim: Option<u32>,
    /// The goal and the servers. With a [`Sizing`], the problem is only the first that is searched.
    #[serde(default)]
    pub demand: Demand,
    /// The method.
    pub search: Search,
    /// The temperatures.
    pub schedule: Schedule,
    /// How many chains run, and how they cooperate.
    pub chains: Chains,
}

impl Settings {
    /// The defaults for `problem`.
    pub fn new(problem: Problem) -> Self {
        Self {
            problem,
            start: None,
            names: None,
            constraints: None,
            largest: None,
            lift: None,
            aim: None,
            demand: Demand::default(),
            search: Search::default(),
            schedule: Schedule::default(),
            chains: Chains::default(),
        }
    }

    /// The defaults for a network as it is described. [`Run::new`](crate::Run::new) refuses one that cannot be met.
    pub fn for_design(design: &Design) -> Result<Self, Error> {
        Self::for_goal(design, Goal::Hops)
    }

    /// The same with a goal. If the design's nodes have servers, only the paths between those count.
    pub fn for_goal(design: &Design, goal: Goal) -> Result<Self, Error> {
        let resolved = design.resolve()?;
        let servers = design.servers(resolved.names.as_ref(), resolved.problem.order())?;
        Ok(Self {
            demand: Demand::seated(
                goal,
                servers,
                resolved.problem,
                resolved.constraints.as_ref(),
            )?,
            start: resolved.start,
            names: resolved.names,
            constraints: resolved.constraints,
            ..Self::new(resolved.problem)
        })
    }

    /// The defaults for a search for the largest graph of a degree and a diameter, with more nodes than `above`.
    pub fn for_largest(degree: usize, diameter: u32, above: Option<usize>) -> Result<Self, Error> {
        let largest = Largest { diameter, above };
        Ok(Self {
            largest: Some(largest),
            ..Self::new(largest.first_problem(degree)?)
        })
    }

    pub(crate) fn aimed_by(self, budget: Budget) -> Self {
        let aim = self
            .largest
            .map(|largest| largest.diameter)
            .or(budget.target_diameter);
        Self { aim, ..self }
    }

    /// The start graph as a lift, if the search goes on within its symmetry.
    pub(crate) fn start_lift(&self) -> Option<&Lift> {
        let fits = |lift: &&Lift| (lift.symmetry.order(), lift.degree) == self.problem.into();
        let is_free = self.restriction().is_none() && !self.search.names_group();
        let may_lift = matches!(self.search.method, Method::Auto | Method::Lift);
        self.lift
            .as_ref()
            .filter(|lift| fits(lift) && is_free && may_lift)
    }

    /// Whether there is a start graph that the method cannot go on from, so that it only stands as the first result.
    pub fn passes_over_start(&self) -> bool {
        let rewires = matches!(self.method().0, Method::Anneal | Method::Descent);
        self.start.is_some() && !rewires && self.start_lift().is_none()
    }

    /// The defaults for servers that the search seats, on so many `switches` or on as many as serve them best.
    ///
    /// With `min_throughput` the goal is throughput, and the fewest switches that give this much rank first.
    pub fn for_sizing(
        sizing: Sizing,
        switches: Option<usize>,
        goal: Goal,
        min_throughput: Option<f64>,
    ) -> Result<Self, Error> {
        let (demand, problem) = Demand::sized(sizing, switches, goal, min_throughput)?;
        Ok(Self {
            demand,
            ..Self::new(problem)
        })
    }

    /// The lower bounds of the problem as it is posed. With servers, they are on the hops between those.
    pub fn bounds(&self) -> Bounds {
        let of_nodes = || {
            (self.constraints.as_ref())
                .map_or_else(|| Bounds::of(self.problem), Constraints::bounds)
        };
        self.demand.bounds().unwrap_or_else(of_nodes)
    }

    /// The start graph without the nodes that are to be added.
    pub fn start_as_given(&self) -> Option<Graph> {
        (self.constraints.as_ref()).map_or_else(|| self.start.clone(), Constraints::start_as_given)
    }

    /// The ports that no edge of `graph` uses.
    pub fn free_ports(&self, graph: &Graph) -> usize {
        if let Some(sizing) = self.demand.sizing() {
            let cables = self.demand.hardware(graph, None).cables;
            let taken = 2 * cables.map_or(graph.edge_count(), |all| all.len());
            return graph.order() * sizing.radix() as usize - sizing.servers() as usize - taken;
        }
        let ports = graph.order() * self.problem.degree();
        let of_regular = ports.saturating_sub(2 * graph.edge_count());
        (self.constraints.as_ref()).map_or(of_regular, |own| own.free_ports(graph))
    }

    /// The constraints or, without any, those that only count changes from the start graph.
    #[doc(hidden)]
    pub fn rules(&self) -> Constraints {
        let regular = || Constraints::regular_from(self.problem, self.start.as_ref());
        self.constraints.clone().unwrap_or_else(regular)
    }

    /// The settings as a family sees them when it searches at another order or degree.
    pub(crate) fn posed(&self, problem: impl Into<Option<Problem>>) -> Cow<'_, Self> {
        let mut settings = Cow::Borrowed(self);
        if let Some(other) = problem.into().filter(|&other| other != self.problem) {
            settings.to_mut().problem = other;
        }
        settings
    }

    /// The order and degree at which constructions are made.
    pub(crate) fn blueprint(&self) -> Problem {
        (self.restriction().and_then(Constraints::blueprint)).unwrap_or(self.problem)
    }

    /// That, and the problem itself if it is another.
    pub(crate) fn first_problems(&self) -> Vec<Problem> {
        let mut problems = vec![self.blueprint(), self.problem];
        problems.dedup();
        problems
    }

    /// The constraints, if they rule out some graph of the order and degree.
    pub(crate) fn restriction(&self) -> Option<&Constraints> {
        self.constraints.as_ref().filter(|own| own.restricts())
    }

    /// Whether the graph is of a size that the run may report.
    pub(crate) fn has_size_for(&self, graph: &Graph) -> bool {
        let (order, degree) = (graph.order(), graph.max_degree());
        let Some(sizing) = self.demand.sizing() else {
            let has_order = order == self.problem.order() || self.largest.is_some();
            return has_order && degree <= self.problem.degree();
        };
        self.demand
            .switches()
            .is_none_or(|switches| switches == order)
            && sizing.problem(order).is_ok()
            && degree <= sizing.radix() as usize
            && graph.edge_count() <= most_edges(sizing, order)
    }

    /// Passes a graph that meets the constraints.
    pub(crate) fn check(&self, graph: &Graph) -> Result<(), Error> {
        let violations = |own: &Constraints| own.violations(graph, self.names.as_ref());
        match self.constraints.as_ref().map(violations) {
            Some(found) if !found.is_empty() => Err(Error::Violation(found.join("; "))),
            _ => Ok(()),
        }
    }

    /// The method that the settings come to, and why. `Auto` remains where it means a race of all that suits.
    pub(crate) fn method(&self) -> (Method, &'static str) {
        let search = &self.search;
        let tunes_swaps = search.objective == Objective::Cycles
            || search.proposal == Proposal::Uniform
            || self.schedule.kind != ScheduleKind::Auto
            || self.chains.ladder.is_some();
        match search.method {
            Method::Auto if search.names_group() => (Method::Lift, "a group was named"),
            Method::Auto if self.start_lift().is_some() && !tunes_swaps => {
                (Method::Lift, "the start graph is a lift")
            }
            Method::Auto if search.field.is_some() => (Method::Polarity, "a field was named"),
            Method::Auto if self.start.is_some() => (Method::Anneal, "there is a graph to improve"),
            Method::Auto if tunes_swaps => (Method::Anneal, "the settings are those of annealing"),
            Method::Auto if let Some(constraints) = self.restriction() => {
                let has_choices = GridSymmetry::all_of(constraints).len() > 1;
                match constraints.blueprint() {
                    Some(_) => (Method::Auto, "constructions can be placed and repaired"),
                    None if has_choices && self.problem.order() <= RACED_GRID_ORDER => {
                        (Method::Auto, "the grid has several symmetries")
                    }
                    None => (Method::Anneal, "no construction comes near the constraints"),
                }
            }
            Method::Auto if self.problem.degree() <= 2 && self.demand.is_plain() => {
                (Method::Descent, "there is only one connected graph")
            }
            Method::Auto => (Method::Auto, "these suit the order and degree"),
            asked => (asked, "as asked"),
        }
    }
}
