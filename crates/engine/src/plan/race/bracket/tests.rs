use fewhops_core::Graph;
use fewhops_core::support::halt::Halt;

use super::*;
use crate::anneal::chain::Snapshot;
use crate::objective::scorer::{Built, Scorer};
use crate::testing::settings;
use crate::{Budget, Method};

fn outcome(state: State, scored: &Scored) -> Option<Outcome> {
    let merit = Merit {
        shortfall: 0,
        hops: scored.as_prediction(),
    };
    Some(Outcome {
        best: Snapshot {
            merit,
            state,
            work: 0,
        },
        scored: Some(scored.clone()),
        steps: 1,
        is_settled: false,
    })
}

#[test]
fn a_polish_also_goes_on_with_the_best_graph_of_the_run_and_takes_no_credit_for_it() {
    let settings = settings(401, 4, Method::Lift);
    let scorer = Scorer::new(&settings, Budget::steps(1), 1);
    let mut graphs = [1, 2, 3, 4].map(|seed| {
        let built = Built::plain(Graph::random(settings.problem, seed));
        scorer.score(built, "", &Halt::default()).unwrap()
    });
    graphs.sort_by(|left, right| left.as_prediction().total_cmp(&right.as_prediction()));
    let [polished_best, best, polished, champion] = &graphs;
    let context = Context {
        settings: &settings,
        scorer,
        chains: 2,
        spent: 0.0,
        // Nothing can be repaired.
        work_left: 0.0,
        start: None,
        best: Some(best),
        target_diameter: None,
    };
    let candidates = family::named("lifts of nearby orders").candidates(&settings);
    let lineup = Lineup {
        contenders: vec![Contender::new(0, &candidates[0], None)],
        rounds: 0,
        is_varied: true,
    };
    let allowance = Allowance {
        work: 1e9,
        until: 1.0,
        is_last: false,
    };
    let mut bracket = Bracket::new(lineup, allowance, false, None);
    let mut run = |results: &[&Scored]| {
        let (_, states) = bracket.next(&context);
        let outcomes = (states.iter().zip(results)).map(|(state, end)| outcome(state.clone(), end));
        bracket.absorb(&context, outcomes.collect(), &mut Ledger::default());
        Vec::from_iter(states.into_iter().filter_map(|state| state.graph))
    };
    run(&[champion]);
    assert_eq!(
        run(&[polished_best, polished]),
        [best.graph.clone(), champion.graph.clone()]
    );
    assert!(bracket.is_over);
    assert_eq!(bracket.result.unwrap().hops, polished.as_prediction());
}
