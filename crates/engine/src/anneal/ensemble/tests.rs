use std::collections::BTreeMap;

use fewhops_core::{Graph, Score};

use super::*;
use crate::family::cycles::Rules;
use crate::testing::settings;
use crate::{Method, Proposal, ScheduleKind};

type Edges = Vec<(u32, u32)>;

/// Every labelled cubic graph on six nodes, with its 3△ + 2□: 60 prisms and 10 copies of K₃,₃.
fn all_states() -> BTreeMap<Edges, f64> {
    let pairs: Edges = (0..6)
        .flat_map(|u| (u + 1..6).map(move |v| (u, v)))
        .collect();
    let subsets = (0u32..1 << 15).filter(|bits| bits.count_ones() == 9);
    let graphs = subsets.map(|bits| {
        (0..15)
            .filter(|bit| bits >> bit & 1 == 1)
            .map(|bit| pairs[bit])
            .collect::<Edges>()
    });
    let scored = graphs
        .map(|edges| (Graph::from_edges(6, &edges).unwrap(), edges))
        .filter(|(graph, _)| graph.max_degree() == 3);
    let energy = |score: Score| (3 * score.triangles + 2 * score.squares) as f64;
    scored
        .map(|(graph, edges)| (edges, energy(Score::of(&graph))))
        .collect()
}

/// Runs short epochs, and checks the states that were seen at each temperature against their Boltzmann weights.
fn assert_boltzmann(settings: &Settings, chains: usize, temperatures: &[f64]) -> Ensemble {
    const EPOCHS: usize = 30_000;
    let mut ensemble = Ensemble::new(1, chains);
    ensemble.begin_stage(&[Rules::annealing(Proposal::Uniform).at(None)]);
    let mut visits = vec![BTreeMap::<Edges, f64>::new(); temperatures.len()];
    let mut sample = || {
        ensemble.begin_epoch(
            settings,
            Epoch {
                progress: 0.0,
                is_shared: true,
                is_timed: false,
                steps: 20,
                work: u64::MAX,
            },
        );
        ensemble.run_epoch(settings, &Halt::default()).unwrap();
        for chain in &ensemble.chains {
            let graph = chain.landscape().state().graph.unwrap();
            if let Some(rung) = temperatures
                .iter()
                .position(|&rung| rung == chain.thermostat.temperature)
            {
                *visits[rung].entry(graph.edges().collect()).or_default() += 1.0 / EPOCHS as f64;
            }
        }
    };
    rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .build()
        .unwrap()
        .install(|| (0..EPOCHS).for_each(|_| sample()));
    let states = all_states();
    assert_eq!(states.len(), 70);
    for (visits, temperature) in visits.iter().zip(temperatures) {
        let total: f64 = states
            .values()
            .map(|energy| (-energy / temperature).exp())
            .sum();
        let excess = |(edges, energy): (&Edges, &f64)| {
            visits.get(edges).unwrap_or(&0.0) - (-energy / temperature).exp() / total
        };
        let distance = states.iter().map(|state| excess(state).abs()).sum::<f64>() / 2.0;
        let on_bipartite: f64 = states
            .iter()
            .filter(|(_, energy)| **energy == 18.0)
            .map(excess)
            .sum();
        assert!(
            distance < 0.03 && on_bipartite.abs() < 0.006,
            "T = {temperature}: {distance}, {on_bipartite}"
        );
    }
    ensemble
}

#[test]
fn the_uniform_chain_visits_states_with_their_boltzmann_weights() {
    let mut settings = settings(6, 3, Method::Anneal);
    (settings.schedule.kind, settings.schedule.temperature) = (ScheduleKind::Constant, Some(6.0));
    assert_boltzmann(&settings, 1, &[6.0]);
}

#[test]
fn each_rung_has_its_boltzmann_distribution() {
    let (mut settings, ladder) = (settings(6, 3, Method::Anneal), [2.0, 6.0, 40.0]);
    (settings.chains.mode, settings.chains.ladder) = (Mode::Tempering, Some(ladder.to_vec()));
    let progress = assert_boltzmann(&settings, 3, &ladder).progress();
    assert!(progress.round_trips > 1000);
    assert!(
        progress.rungs[..2]
            .iter()
            .all(|rung| rung.swap_rate.is_some_and(|rate| rate > 0.5 && rate < 1.0))
    );
}

#[test]
fn an_adapting_ladder_evens_out_its_swap_rates() {
    let mut settings = settings(40, 5, Method::Anneal);
    settings.chains.mode = Mode::Tempering;
    (
        settings.schedule.temperature,
        settings.schedule.final_temperature,
    ) = (Some(100.0), Some(1.5));
    let mut ensemble = Ensemble::new(1, 5);
    ensemble.begin_stage(&[Rules::annealing(Proposal::Uniform).at(None)]);
    for _ in 0..2000 {
        ensemble.begin_epoch(
            &settings,
            Epoch {
                progress: 0.0,
                is_shared: true,
                is_timed: false,
                steps: 60,
                work: u64::MAX,
            },
        );
        ensemble.run_epoch(&settings, &Halt::default()).unwrap();
    }
    // Evenly spaced on a log scale, the rates would run from under 0.1 to over 0.8.
    let rates: Vec<f64> = ensemble
        .progress()
        .rungs
        .iter()
        .filter_map(|rung| rung.swap_rate)
        .collect();
    assert!(
        rates.iter().all(|rate| (rate - rates[0]).abs() < 0.25),
        "{rates:?}"
    );
}

#[test]
fn lagging_chains_take_over_the_best_graph_and_then_part_ways() {
    let mut settings = settings(200, 10, Method::Anneal);
    (settings.chains.mode, settings.chains.exchange_every) = (Mode::Exchange, Some(100));
    let mut ensemble = Ensemble::new(1, 3);
    ensemble.begin_stage(&[Rules::annealing(Proposal::Scan).at(None)]);
    let mut states_after = |steps| {
        ensemble.begin_epoch(
            &settings,
            Epoch {
                progress: 1.0,
                is_shared: true,
                is_timed: false,
                steps,
                work: u64::MAX,
            },
        );
        ensemble.run_epoch(&settings, &Halt::default()).unwrap();
        ensemble
            .chains
            .iter()
            .map(|chain| chain.best.clone().unwrap().state)
            .collect::<Vec<_>>()
    };
    let (before, taken, parted) = (states_after(100), states_after(0), states_after(50));
    assert!(
        before[0] != before[1]
            && before.contains(&taken[0])
            && taken.iter().all(|state| *state == taken[0])
    );
    assert!(parted[0] != parted[1] && parted[1] != parted[2]);
    assert_eq!(ensemble.progress().exchanges, 2);
}
