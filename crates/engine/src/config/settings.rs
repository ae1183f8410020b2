//! What to search for and how. Each type is one table of a config file.

use std::borrow::Cow;
use std::time::Duration;

use fewhops_core::construct::lift::Lift;
use fewhops_core::construct::seating::most_edges;
use fewhops_core::moves::cabling::GridSymmetry;
use fewhops_core::{Bounds, Constraints, Design, Graph, Names, Problem, Sizing};
use serde::{Deserialize, Serialize};

use super::largest::Largest;
use crate::{Demand, Error, Goal};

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

/// The method and its options.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Search {
    /// What is searched.
    pub method: Method,
    /// What swaps are judged by.
    pub objective: Objective,
    /// How swaps are proposed where there are tables.
    pub proposal: Proposal,
    /// Every generator derives from this.
    pub seed: u64,
    /// For [`Method::Lift`]: `[s, t, r]` names Z_s ⋊ Z_t with r^t ≡ 1 mod s, and `[s]` the cyclic group.
    /// Without it, groups race.
    pub group: Option<Vec<u32>>,
    /// In the place of `group`: the name of any group that a construction prints, such as `PSL(2, 7) × Z_2`.
    pub group_name: Option<String>,
    /// For [`Method::Polarity`]: the prime power q. Without it, several race.
    pub field: Option<u32>,
    /// Whether the exact objective may use the paper's tables, which make it faster and change its course.
    /// By default it does where they take at most 2 GiB per chain. A run that is short of memory sets this to false.
    pub tables: Option<bool>,
}

impl Search {
    pub(crate) fn names_group(&self) -> bool {
        self.group.is_some() || self.group_name.is_some()
    }
}

/// What is searched.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// Chooses from order, degree and budget, and races the methods where that is unclear.
    #[default]
    Auto,
    /// Simulated annealing of swaps, then descent.
    Anneal,
    /// First improvement, to a local optimum.
    Descent,
    /// A subgraph of the polarity graph of a projective plane.
    Polarity,
    /// Voltage graphs over cyclic groups and their semidirect products.
    Lift,
    /// The older name of [`Method::Geometric`]. It is saved as `host`, on which the names of run directories depend.
    #[serde(rename(deserialize = "geometric"), alias = "host")]
    Host,
}

impl Method {
    /// A graph of low diameter from finite geometry, brought to the order by twins.
    #[allow(non_upper_case_globals)]
    pub const Geometric: Self = Self::Host;
}

/// What swaps are judged by.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Objective {
    /// `Cycles` from a random start of diameter 3, else `Exact`. From 1,000 nodes, plain annealing counts the pairs
    /// beyond distance 2 in place of the cycles.
    #[default]
    Auto,
    /// Shimizu and Mori's 3△ + 2□.
    Cycles,
    /// The true diameter and distance sum.
    Exact,
}

/// How swaps are proposed where there are tables.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Proposal {
    /// One heavy edge against all partners at once. Fast, but not an exact Boltzmann sampler.
    #[default]
    Scan,
    /// Two uniformly chosen edges and the Metropolis rule, as in the paper.
    Uniform,
}

/// The temperatures of annealing.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Schedule {
    /// The shape of the cooling.
    pub kind: ScheduleKind,
    /// The first temperature if geometric, the only one if constant, and c (11 if not given) in the paper's.
    pub temperature: Option<f64>,
    /// The last temperature of a geometric schedule.
    pub final_temperature: Option<f64>,
}

/// The shape of the cooling.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ScheduleKind {
    /// Finds its own temperatures and fits the cooling to the budget.
    #[default]
    Auto,
    /// c / ln(k + 1) at step k.
    Paper,
    /// From `temperature` to `final_temperature` over the budget.
    Geometric,
    /// `temperature` throughout.
    Constant,
}

/// How many chains run, and how they cooperate.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Chains {
    /// By default one per thread (for tempering one per rung, or at least 4), as far as memory allows.
    /// Plain annealing of a large graph of diameter 3 has one, which uses all threads.
    pub count: Option<usize>,
    /// How chains cooperate.
    pub mode: Mode,
    /// Steps between best-graph exchanges. By default [`Mode::Exchange`] picks an interval and tempering has none.
    pub exchange_every: Option<u64>,
    /// The temperatures of [`Mode::Tempering`], one per chain. Without them the ladder adapts.
    pub ladder: Option<Vec<f64>>,
}

/// How chains cooperate.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Mode {
    /// Each chain anneals alone.
    #[default]
    Independent,
    /// At intervals the lagging chains take over the best graph.
    Exchange,
    /// Replicas on a temperature ladder swap rungs by the Metropolis rule.
    Tempering,
}

/// When a run ends: at the first of these, or at the lower bound. Totals cover all invocations.
///
/// With neither time nor steps, the time is one minute.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Budget {
    /// Search time.
    pub time: Option<Duration>,
    /// Moves tried per chain. A run with only this budget is repeatable.
    pub steps: Option<u64>,
    /// An ASPL that is good enough.
    pub target_aspl: Option<f64>,
    /// A diameter that is good enough. The search then aims at that alone, and not at a low ASPL.
    pub target_diameter: Option<u32>,
    /// In a search for the largest graph, an order that is good enough.
    pub target_order: Option<usize>,
    /// Whether it takes both targets to end the run. Past its diameter, the search then goes on to lower the ASPL.
    pub all_targets: bool,
}

impl Budget {
    pub(crate) const DEFAULT_TIME: Duration = Duration::from_secs(60);

    /// A budget of search time alone.
    pub fn time(time: Duration) -> Self {
        Self {
            time: Some(time),
            ..Self::default()
        }
    }

    /// A budget of steps alone.
    pub fn steps(steps: u64) -> Self {
        Self {
            steps: Some(steps),
            ..Self::default()
        }
    }
}
