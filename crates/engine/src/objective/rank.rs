//! What is compared when two graphs, or two states of a search, are compared. Lower is better.

use std::cmp::{Ordering, Reverse};

use fewhops_core::problem::constraints::Outlay;
use fewhops_core::score::hops::Hops;
use serde::{Deserialize, Serialize};

/// A sample of 64 nodes gives the ASPL of a random graph of 100,000 nodes to about half this share.
const SAMPLING_ERROR: f64 = 0.0005;

/// The figures of a graph, in the order in which they count. Only [`Ranking`](super::Ranking) makes one.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Rank {
    /// The pairs beyond the diameter that the run is to reach, if there is one.
    pub(super) far_pairs: u64,
    /// In a search for the largest graph, and otherwise 0.
    pub(super) order: usize,
    /// If throughput is the goal.
    pub(super) traffic: Option<Traffic>,
    pub(super) hops: Hops,
    /// Nothing in a prediction that does not know it.
    pub(super) outlay: Outlay,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) struct Traffic {
    /// What it lacks of the least throughput that is asked for. This and the next are 0 if none is.
    pub missing: f64,
    pub switches: usize,
    /// Higher is better. It is 0 where it was not measured.
    pub throughput: f64,
}

impl Traffic {
    fn compare((own, other): (Self, Self)) -> Ordering {
        (own.missing.total_cmp(&other.missing))
            .then(own.switches.cmp(&other.switches))
            .then(other.throughput.total_cmp(&own.throughput))
    }

    fn is_far_ahead((own, other): (Self, Self)) -> bool {
        own.missing == 0.0 && (other.missing > 0.0 || own.switches < other.switches)
    }
}

impl Rank {
    pub const WORST: Self = Self {
        far_pairs: u64::MAX,
        order: 0,
        traffic: None,
        hops: Hops::DISCONNECTED,
        outlay: Outlay::NONE,
    };

    /// The diameter and the ASPL that it rests on.
    pub fn hops(self) -> Hops {
        self.hops
    }

    /// What decides between equal hops.
    pub fn outlay(self) -> Outlay {
        self.outlay
    }

    pub fn far_pairs(self) -> u64 {
        self.far_pairs
    }

    /// In a search for the largest graph.
    pub fn order(self) -> Option<usize> {
        Some(self.order).filter(|&order| order > 0)
    }

    /// What counts before the hops.
    fn reach(self) -> (u64, Reverse<usize>) {
        (self.far_pairs, Reverse(self.order))
    }

    /// For comparing what short trials promise: a low ASPL often comes before the diameter that goes with it.
    pub fn apart_from_diameter(mut self) -> Self {
        self.hops.diameter = 0;
        self
    }

    /// Whether it leads by so much that no error of a prediction could account for it.
    pub fn is_far_ahead_of(self, other: Self) -> bool {
        let by_diameter = (self.reach(), self.hops.diameter) < (other.reach(), other.hops.diameter);
        (self.traffic.zip(other.traffic)).map_or(by_diameter, Traffic::is_far_ahead)
    }

    /// Whether this estimate leads an exact rank by more than a sample can be wrong. Its diameter may be too low.
    pub fn clearly_beats(self, exact: Self) -> bool {
        if self.reach() != exact.reach() {
            return self.reach() < exact.reach();
        } else if exact.traffic.is_some() {
            // A sample does not find the busiest cable.
            return false;
        }
        let (own, exact) = (self.hops, exact.hops);
        let has_lower_aspl = own.aspl * (1.0 + SAMPLING_ERROR) < exact.aspl;
        own.diameter < exact.diameter.saturating_sub(1)
            || (own.diameter <= exact.diameter && has_lower_aspl)
    }
}

impl Ord for Rank {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.reach().cmp(&other.reach()))
            .then_with(|| {
                self.traffic
                    .zip(other.traffic)
                    .map_or(Ordering::Equal, Traffic::compare)
            })
            .then_with(|| self.hops.total_cmp(&other.hops))
            .then_with(|| self.outlay.total_cmp(&other.outlay))
    }
}

impl PartialOrd for Rank {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Eq for Rank {}

/// How two states with the same aim compare.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Merit {
    /// In a hunt, the pairs beyond the aim.
    pub shortfall: u64,
    pub rank: Rank,
}

impl Merit {
    pub const WORST: Self = Self {
        shortfall: u64::MAX,
        rank: Rank::WORST,
    };

    pub fn apart_from_diameter(mut self) -> Self {
        self.rank = self.rank.apart_from_diameter();
        self
    }
}

impl From<Rank> for Merit {
    fn from(rank: Rank) -> Self {
        Self { shortfall: 0, rank }
    }
}
