//! The rates at which servers can send: to all others, and each to one other at worst.

use std::ops::ControlFlow;

use serde::Serialize;

use super::load::{Load, Traffic, rounded};
use super::matching;
use crate::score::fabric::Fabric;

/// Rates per server, in units of one cable's rate in one direction. Only the cables between switches limit them, so
/// they may exceed 1. Without servers each node counts as one. They are `None` if no traffic needs a cable.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Rates {
    /// When every server sends equally to all others, each pair's traffic spread evenly over its shortest paths.
    pub throughput: Option<f64>,
    /// What no graph with these switches, ports and servers can pass.
    pub throughput_bound: Option<f64>,
    /// What no routing can pass when each server sends to one other, as far away as can be.
    pub throughput_worst_case_at_most: Option<f64>,
}

impl Rates {
    /// The fabric's load is measured unless it is `known`.
    pub(super) fn watched(
        fabric: &Fabric,
        known: Option<&Load>,
        watch: &mut dyn FnMut(&'static str, f64) -> ControlFlow<()>,
    ) -> ControlFlow<(), Self> {
        let servers = fabric.server_count();
        let throughput = match known {
            Some(load) => load.throughput(servers),
            None => Traffic::of(fabric)
                .measure(&mut |share| watch("throughput", share))?
                .throughput(servers),
        };
        let mut rates = Self::without_worst_case(throughput, fabric);
        rates.add_worst_case(fabric, &mut |share| watch("worst case", share))?;
        ControlFlow::Continue(rates)
    }

    #[doc(hidden)]
    pub fn without_worst_case(throughput: Option<f64>, fabric: &Fabric) -> Self {
        Self {
            throughput,
            throughput_bound: fabric.throughput_bound().map(rounded),
            throughput_worst_case_at_most: None,
        }
    }

    #[doc(hidden)]
    pub fn add_worst_case(
        &mut self,
        fabric: &Fabric,
        watch: &mut dyn FnMut(f64) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.throughput_worst_case_at_most = match self.throughput {
            None | Some(0.0) => self.throughput,
            Some(_) => {
                let hops = matching::longest(fabric.graph(), fabric.servers(), watch)?;
                Some(rounded(2.0 * fabric.cable_count() as f64 / hops as f64))
            }
        };
        ControlFlow::Continue(())
    }
}
