//! Annealing and descent of plain switches, and the choice of their landscape.

use std::sync::Arc;

use fewhops_core::{Graph, Problem};
use serde::{Deserialize, Serialize};

use super::{Context, Outcome, Purpose, Stage};
use crate::landscape::{Entry, Origin, Rules, Spot, Sweep};
use crate::{Objective, Proposal};

/// The share of the budget at which annealing gives way to descent.
const ANNEAL_UNTIL: f64 = 0.985;
/// A given graph may be too good to survive any heat, so descent has a go at it first.
const POLISH_UNTIL: f64 = 0.25;

/// The rules of the exact objective: on tables if they may be used, else by search.
pub fn exact_rules(on_tables: bool, proposal: Proposal, descends: bool) -> Rules {
    let sweep = descends.then(Sweep::default);
    if on_tables {
        Rules::ExactTables {
            proposal,
            far_row: 0,
            sweep,
        }
    } else {
        Rules::ExactBfs { sweep }
    }
}

/// Whether a random graph has, as good as surely, no pair beyond distance 4, which the tables could not see.
pub fn stays_within_four(problem: Problem) -> bool {
    let (order, degree) = (problem.order() as f64, problem.degree() as f64);
    problem.pairs() as f64 * (-degree * (degree - 1.0).powi(3) / order).exp() < 0.01
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Switching {
    anneals: bool,
    on_cycles: bool,
    /// Whether the exact objective may use tables.
    has_tables: bool,
    last: Option<Purpose>,
    all_settled: bool,
    /// By chain, the best graph of the last stage and its diameter if it was judged.
    graphs: Vec<Option<(Arc<Graph>, Option<u32>)>>,
}

impl Switching {
    pub fn new(anneals: bool, on_cycles: bool, has_tables: bool) -> Self {
        Self {
            anneals,
            on_cycles,
            has_tables,
            last: None,
            all_settled: false,
            graphs: Vec::new(),
        }
    }

    pub fn stretches(&self, purpose: Purpose) -> bool {
        purpose == Purpose::Anneal || !self.anneals
    }

    pub fn is_exhausted(&self) -> bool {
        !self.anneals && self.all_settled
    }

    pub fn next(&mut self, context: &Context) -> (Stage, Vec<Entry>) {
        let (purpose, from, until) = match self.last {
            _ if !self.anneals => (Purpose::Descent, 0.0, 1.0),
            None if context.start.is_some() && !self.on_cycles => {
                (Purpose::Descent, 0.0, POLISH_UNTIL)
            }
            _ if context.spent < ANNEAL_UNTIL => (Purpose::Anneal, 0.0, ANNEAL_UNTIL),
            Some(Purpose::Anneal) => (Purpose::Descent, context.spent, 1.0),
            // The descent has ended early; the cold end of the schedule may still find something.
            _ => (Purpose::Anneal, 0.0, 1.0),
        };
        self.last = Some(purpose);
        self.graphs.resize(context.chains, None);
        let start = context.start.map(|graph| {
            (
                graph.clone(),
                context.best.map(|best| best.quality().diameter),
            )
        });
        let graphs = std::mem::take(&mut self.graphs)
            .into_iter()
            .map(|own| own.or_else(|| start.clone()));
        let entries: Vec<Entry> = graphs
            .map(|graph| self.entry(context, purpose == Purpose::Descent, graph))
            .collect();
        let claims_bind = !entries
            .iter()
            .any(|entry| matches!(entry.rules, Rules::Descent(_)));
        (
            Stage {
                purpose,
                from,
                until,
                work: None,
                claims_bind,
            },
            entries,
        )
    }

    fn entry(
        &self,
        context: &Context,
        descends: bool,
        graph: Option<(Arc<Graph>, Option<u32>)>,
    ) -> Entry {
        let (search, diameter) = (
            &context.settings.search,
            graph.as_ref().and_then(|graph| graph.1),
        );
        // g cannot see a pair at distance 4, so unless g was asked for, the last stage mends any that is left.
        let mends = descends
            && search.objective == Objective::Auto
            && diameter.is_some_and(|diameter| diameter > 3);
        let rules = match (self.on_cycles && !mends, descends) {
            (true, true) => Rules::descent(),
            (true, false) => Rules::cycles(search.proposal),
            (false, _) => {
                // Annealing chains share one landscape, so they all go by the best graph's diameter.
                let diameter = diameter
                    .filter(|_| descends)
                    .or(context.best.map(|best| best.quality().diameter));
                exact_rules(
                    self.has_tables && diameter.is_none_or(|diameter| diameter <= 4),
                    search.proposal,
                    descends,
                )
            }
        };
        Entry {
            rules,
            origin: graph.map_or(Origin::RandomGraph, |(graph, _)| {
                Origin::At(Spot::Graph(graph))
            }),
        }
    }

    pub fn absorb(&mut self, outcomes: Vec<Option<Outcome>>, all_settled: bool) {
        let graph_of = |outcome: Outcome| match outcome.record.spot {
            Spot::Graph(graph) => Some((
                graph,
                outcome.verdict.map(|verdict| verdict.quality().diameter),
            )),
            _ => None,
        };
        self.graphs = outcomes
            .into_iter()
            .map(|outcome| graph_of(outcome?))
            .collect();
        self.all_settled = all_settled;
    }
}
