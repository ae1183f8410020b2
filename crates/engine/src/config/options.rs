//! How to search: the method, the temperatures and the chains. Each is one table of a config file.

use serde::{Deserialize, Serialize};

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
