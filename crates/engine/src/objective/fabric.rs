//! The cases of the objective that have servers or throughput: what a graph should come to, and which sizes to search.

use fewhops_core::construct::orders::{
    filled, ideal_aspl, ideal_throughput, likely_throughput, mean_cables, server_aspl,
    with_most_groups,
};
use fewhops_core::score::fabric::SERVER_LINKS;
use fewhops_core::score::hops::Hops;
use fewhops_core::score::measure::Service;
use fewhops_core::{Problem, Sizing};

use super::rank::Traffic;
use super::{Rank, Ranking};
use crate::{Demand, Goal};

/// A size that gives the throughput is searched further until it has this share of its ideal one, so that the result
/// is good even if no smaller size is reached.
const GOOD_EFFICIENCY: f64 = 0.9;
/// Up to this order, uneven switches may beat every graph of the regular problem.
const UNEVEN_ORDER: usize = 100;

impl<'a> Ranking<'a> {
    pub(super) fn demand(self) -> &'a Demand {
        &self.settings.demand
    }

    /// Of a fabric of so many switches. Its hops are between servers, if there are any.
    pub fn of_fabric(self, order: usize, hops: Hops, throughput: Option<f64>) -> Rank {
        let mut rank = self.with(order, hops, 0);
        if self.demand().goal() == Goal::Throughput && hops.is_connected() {
            let (throughput, least) = (throughput.unwrap_or(0.0), self.demand().min_throughput());
            rank.traffic = Some(Traffic {
                missing: least.map_or(0.0, |least| (least - throughput).max(0.0)),
                switches: least.map_or(0, |_| order),
                throughput,
            });
        }
        rank
    }

    /// What a graph of the settings' problem should come to, if its busiest edge carries `imbalance` times the mean.
    pub(super) fn expect_of_fabric(self, hops: Hops, imbalance: f64) -> Rank {
        let (problem, demand) = (self.settings.problem, self.demand());
        if !hops.is_connected() {
            return Rank::WORST;
        }
        let (order, degree) = (problem.order(), problem.degree() as f64);
        let links = |sizing: &Sizing| demand.links_spare_ports(*sizing, order, problem.edges());
        let cables = (demand.sizing().filter(links)).map_or(degree, |own| mean_cables(own, order));
        let aspl = hops.aspl - ideal_aspl(order, degree) + ideal_aspl(order, cables);
        let Some(servers) = demand.servers() else {
            return self.of_fabric(order, hops, Some(degree / hops.aspl / imbalance));
        };
        let hops = Hops {
            diameter: hops.diameter + SERVER_LINKS,
            aspl: server_aspl(servers, order, aspl),
        };
        // The busiest cables are at the fullest switches.
        let fullest = servers.div_ceil(order as u64) as f64;
        let throughput = cables / fullest / (hops.aspl - f64::from(SERVER_LINKS)) / imbalance;
        self.of_fabric(order, hops, Some(throughput))
    }

    /// The links from two servers to their switches, if the hops that rank have them.
    pub(super) fn server_links(self) -> u32 {
        self.demand().servers().map_or(0, |_| SERVER_LINKS)
    }

    pub(super) fn meets_bound(self, order: usize, service: Service) -> bool {
        let (bound, demand) = (self.settings.bounds(), self.demand());
        if demand.goal() == Goal::Hops {
            return service.hops.diameter <= bound.diameter && service.hops.aspl <= bound.aspl;
        }
        let Some((own, bound)) = service.throughput.zip(service.throughput_bound) else {
            return false;
        };
        let has_rival = |sizing: Sizing| {
            let is_rival = |other: usize| match demand.min_throughput() {
                Some(least) => other < order && ideal_throughput(sizing, other) >= least,
                None => ideal_throughput(sizing, other) > own * (1.0 + 1e-9),
            };
            let fewest = sizing.fewest_switches().max(2);
            demand.switches().is_none() && (fewest..=order).chain(filled(sizing)).any(is_rival)
        };
        own >= bound
            && Some(own) >= demand.min_throughput()
            && !demand.sizing().is_some_and(has_rival)
    }

    /// The problems on which the servers may do better than `best`.
    pub(super) fn sizes(self, sizing: Sizing, best: Rank) -> Vec<Problem> {
        let demand = self.demand();
        let orders = match (demand.min_throughput(), best.traffic) {
            (Some(least), Some(best)) if demand.switches().is_none() && best.throughput > 0.0 => {
                fewest_switches(sizing, least, best)
            }
            _ => demand.first_orders().to_vec(),
        };
        let mut problems =
            Vec::from_iter(orders.iter().filter_map(|&own| sizing.problem(own).ok()));
        let may_gain = |problem: &Problem| {
            let order = problem.order();
            let ideal = Hops {
                diameter: problem.diameter_bound() + SERVER_LINKS,
                aspl: server_aspl(
                    sizing.servers(),
                    order,
                    ideal_aspl(order, mean_cables(sizing, order)),
                ) + 1e-12,
            };
            demand.goal() == Goal::Throughput || order <= UNEVEN_ORDER || ideal < best.hops
        };
        if problems.iter().any(may_gain) {
            problems.retain(may_gain);
        }
        problems
    }
}

/// The orders to try next for the throughput `least`, going by how near the best graph has come to its ideal.
fn fewest_switches(sizing: Sizing, least: f64, best: Traffic) -> Vec<usize> {
    let likely = |order: usize| likely_throughput(sizing, order);
    let efficiency = (best.throughput / likely(best.switches)).min(1.0);
    let filled = filled(sizing);
    let as_efficient = (filled.iter().copied()).find(|&order| efficiency * likely(order) >= least);
    let mut orders = Vec::from_iter(as_efficient);
    if best.missing > 0.0 {
        orders.push(best.switches);
        orders.extend(filled.iter().find(|&&order| order > best.switches));
    } else {
        let smaller = || {
            filled
                .iter()
                .copied()
                .filter(|&order| order < best.switches)
        };
        if !orders.iter().any(|&order| order < best.switches) {
            // Between two filled orders, some switches have a server fewer and a cable more.
            let between = smaller().next_back().unwrap_or(1) + 1..best.switches;
            let between = Vec::from_iter(between.filter(|&order| likely(order) >= least));
            orders.extend(between.get(between.len() / 2));
        }
        orders.extend(smaller().rfind(|&order| likely(order) >= least));
        orders.extend(
            orders
                .clone()
                .into_iter()
                .map(|order| with_most_groups(sizing, order)),
        );
        orders.retain(|&order| order < best.switches);
        let stays = orders.is_empty()
            || (efficiency < GOOD_EFFICIENCY && as_efficient >= Some(best.switches));
        orders.extend(stays.then_some(best.switches));
    }
    orders.sort_unstable_by(|left, right| right.cmp(left));
    orders.dedup();
    orders
}
