//! Turns a checkpoint of format 1 into the record of format 2.

mod layout;

use fewhops_core::score::measure::Measure;
use layout::{Body, Entry, Ladder, Origin, Plan, Purpose, Rules, Spot, Tally, Verdict};
use serde_json::{Value, json};

use super::record::{Graphs, Place, Record, SavedChain, SavedState, ScoredGraph};
use crate::solver::Trials;
use crate::{Budget, Progress, Proposal, Rung, Settings};

const UNKNOWN_CONSTRUCTION: &str =
    "a graph from an earlier release, which kept no note of how it was made";

pub fn read(bytes: &[u8]) -> Result<(Record, Graphs), Box<dyn std::error::Error>> {
    let body: Body = postcard::from_bytes(bytes)?;
    let settings: Settings = serde_json::from_str(&body.settings_json)?;
    let budget: Budget = serde_json::from_str(&body.budget_json)?;
    let mut graphs = Graphs::default();
    let ladder = body.ensemble.ladder.as_ref();
    let record = Record {
        version: None,
        start: body.start.as_ref().map(|start| graphs.add(start)),
        budget,
        threads: body.threads,
        explanation: body.explanation.clone(),
        progress: Progress {
            seconds: body.seconds,
            acceptance: body.ensemble.acceptance,
            temperature: body
                .ensemble
                .chains
                .iter()
                .map(|chain| chain.temperature)
                .fold(f64::MAX, f64::min),
            rungs: ladder.map(rungs).unwrap_or_default(),
            round_trips: ladder.map_or(0, |ladder| ladder.round_trips),
            exchanges: body.ensemble.exchanges,
            ..Progress::default()
        },
        finished: body.finished,
        best: body
            .best
            .iter()
            .map(|best| scored(best, &mut graphs))
            .collect(),
        salvaged: body
            .salvaged
            .iter()
            .map(|best| scored(best, &mut graphs))
            .collect(),
        trials: Trials::default(),
        stage: body.purpose.map(|purpose| stage_name(purpose).to_owned()),
        cooling: cooling(&body, budget),
        chains: chains(&body, &settings, &mut graphs),
        settings,
    };
    Ok((record, graphs))
}

fn stage_name(purpose: Purpose) -> &'static str {
    match purpose {
        Purpose::Anneal => "anneal",
        Purpose::Descent => "descent",
        Purpose::Heat => "race",
        Purpose::Final => "final",
        Purpose::Finish => "finish",
    }
}

fn scored(verdict: &Verdict, graphs: &mut Graphs) -> ScoredGraph {
    ScoredGraph {
        graph: graphs.add(&verdict.graph),
        measure: Measure {
            service: None,
            component_sizes: verdict.component_sizes.clone(),
            layers: verdict.layers.clone(),
            triangles: verdict.triangles,
            terms: verdict.terms,
            exact: verdict.exact,
        },
        construction: UNKNOWN_CONSTRUCTION.to_owned(),
        source: None,
    }
}

fn rungs(ladder: &Ladder) -> Vec<Rung> {
    let rung = |(&temperature, (now, earlier)): (&f64, (&Tally, &Tally))| {
        let offers = now.offers + earlier.offers;
        Rung {
            temperature,
            acceptance: (now.moves + earlier.moves) as f64
                / (now.steps + earlier.steps).max(1) as f64,
            swap_rate: (offers > 0).then(|| (now.swaps + earlier.swaps) as f64 / offers as f64),
        }
    };
    let tallies = ladder.tallies.iter().zip(&ladder.earlier);
    ladder.temperatures.iter().zip(tallies).map(rung).collect()
}

fn cooling(body: &Body, budget: Budget) -> Option<Place> {
    let stage = body.stage.as_ref()?;
    let chains = &body.ensemble.chains;
    let steps =
        chains.iter().map(|chain| chain.counters.0).sum::<u64>() as f64 / chains.len() as f64;
    let by_steps = budget.steps.map_or(0.0, |all| steps / all as f64);
    let by_time = budget
        .time
        .map_or(0.0, |time| body.seconds / time.as_secs_f64());
    let by_budget = (by_steps.max(by_time) - stage.from) / (stage.until - stage.from);
    let work = chains
        .iter()
        .map(|chain| chain.counters.2 - chain.work_at_entry)
        .max()?;
    let by_work = stage
        .work
        .map_or(0.0, |limit| work as f64 / limit.max(1) as f64);
    Some(Place {
        progress: by_budget.max(by_work).min(1.0),
        until: stage.until,
    })
}

fn chains(body: &Body, settings: &Settings, graphs: &mut Graphs) -> Vec<SavedChain> {
    let origin = match body.purpose {
        Some(Purpose::Finish) => Some(UNKNOWN_CONSTRUCTION),
        _ => body.start.as_ref().map(|_| "the start graph"),
    };
    let mut chains = Vec::new();
    for (number, chain) in body.ensemble.chains.iter().enumerate() {
        let kept = kept_entry(&body.plan, number);
        let state = chain.entry.as_ref().or(kept.as_ref()).map(|entry| {
            let (family, details) = family_and_details(entry, settings);
            let graph = match &entry.origin {
                Origin::At(Spot::Graph(graph)) => Some(graphs.add(graph)),
                _ => None,
            };
            SavedState {
                family: family.to_owned(),
                details,
                graph,
                origin: origin.map(str::to_owned),
                ..SavedState::default()
            }
        });
        chains.push(SavedChain {
            steps: chain.counters.0,
            work: chain.counters.2,
            temperature: chain.temperature,
            state,
        });
    }
    chains
}

/// Between two stages, the plan holds the chains' graphs.
fn kept_entry(plan: &Plan, chain: usize) -> Option<Entry> {
    let Plan::Direct {
        anneals,
        on_cycles,
        graphs,
        ..
    } = plan
    else {
        return None;
    };
    let (graph, _) = graphs.get(chain)?.clone()?;
    let rules = match (on_cycles, anneals) {
        (true, true) => Rules::Cycles(Proposal::Scan, Default::default()),
        (true, false) => {
            Rules::Descent(Vec::new(), Vec::new(), 0, false, false, Default::default())
        }
        (false, _) => Rules::ExactBfs((!anneals).then_some((0, 0))),
    };
    let origin = Origin::At(Spot::Graph(graph));
    Some(Entry { rules, origin })
}

fn family_and_details(entry: &Entry, settings: &Settings) -> (&'static str, Value) {
    const CYCLES: &str = "cycles";
    const POLARITY: &str = "polarity";
    let exact = |on_tables: bool, proposal: Proposal, sweep: Option<(u64, u64)>| {
        let enumeration =
            sweep.map(|(cursor, tried)| json!({"cursor": cursor, "tried_in_vain": tried}));
        let details =
            json!({"on_tables": on_tables, "proposal": proposal, "enumeration": enumeration});
        ("exact", details)
    };
    let lifts = |order: usize| match order == settings.problem.order() {
        true => "lifts",
        false => "lifts of nearby orders",
    };
    match (&entry.rules, &entry.origin) {
        (Rules::Cycles(proposal, _), _) => (CYCLES, json!({"anneal": {"proposal": proposal}})),
        (Rules::Descent(..), _) => (CYCLES, json!({"descent": {}})),
        (&Rules::ExactTables(proposal, _, sweep), _) => exact(true, proposal, sweep),
        (&Rules::ExactBfs(sweep), _) => exact(false, Proposal::Scan, sweep),
        (Rules::Subset { frozen }, Origin::Plane { q, shape }) => (
            POLARITY,
            json!({"q": q, "frozen": frozen, "choice": {"open": shape}}),
        ),
        (Rules::Subset { frozen }, Origin::At(Spot::Subset { q, points })) => (
            POLARITY,
            json!({"q": q, "frozen": frozen, "choice": {"drawn": points}}),
        ),
        (_, Origin::Group { order, group }) => (
            lifts(*order),
            json!({"open": {"order": order, "group": group}}),
        ),
        (_, Origin::At(Spot::Lift(lift))) => {
            let orbits = lift.darts.len() / lift.darts_per_orbit;
            let order = orbits * lift.group.s as usize * lift.group.t as usize;
            (lifts(order), json!({"drawn": lift}))
        }
        // No release wrote another pair. A state that nobody can read is passed over.
        _ => ("", Value::Null),
    }
}
