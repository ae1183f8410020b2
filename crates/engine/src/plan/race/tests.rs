use fewhops_core::Graph;
use fewhops_core::support::halt::Halt;

use super::entrants::{Entrant, Role};
use super::ledger::Ledger;
use super::selection::{Contender, survivors};
use super::*;
use crate::anneal::chain::Snapshot;
use crate::family::{self, Candidate};
use crate::objective::Merit;
use crate::objective::scored::Scored;
use crate::objective::scorer::Built;
use crate::plan::stage::Purpose;
use crate::testing::{rank, settings};
use crate::{Budget, Method, Settings};

fn context<'a>(settings: &'a Settings, chains: usize, best: Option<&'a Scored>) -> Context<'a> {
    Context {
        settings,
        scorer: Scorer::new(settings, Budget::steps(1), 1),
        chains,
        spent: 0.0,
        work_left: 1e12,
        start: None,
        best,
        target_diameter: None,
    }
}

fn merit(shortfall: u64, diameter: u32, aspl: f64) -> Merit {
    let rank = rank(diameter, aspl);
    Merit { shortfall, rank }
}

/// Random graphs that pass for those of `source`, the best first.
fn graphs<const N: usize>(settings: &Settings, source: &State) -> [Scored; N] {
    let scorer = context(settings, 1, None).scorer;
    let mut graphs = std::array::from_fn(|seed| {
        let built = Built::plain(Graph::random(settings.problem, seed as u64));
        let origin = family::origin(settings, source);
        scorer
            .score(settings, built, origin, &Halt::default())
            .unwrap()
    });
    graphs.sort_by_key(|scored| scored.rank);
    graphs
}

fn outcome(state: &State, merit: Merit, scored: Option<&Scored>) -> Option<Outcome> {
    let (state, scored) = (state.clone(), scored.cloned());
    let best = Snapshot {
        merit,
        state,
        work: 0,
    };
    Some(Outcome {
        best,
        scored,
        steps: 1,
    })
}

/// The candidates that survive, of contenders given as (class, prediction, score).
fn surviving(
    rows: &[(u32, Merit, Option<Rank>)],
    keep: usize,
    ledger: &Ledger,
    best: Rank,
) -> Vec<usize> {
    let contender = |(index, &(class, prediction, score)): (usize, &_)| {
        let mut contender = Contender::new(index, class, State::new("", ()));
        (contender.prediction, contender.score) = (prediction, score);
        contender
    };
    let kept = survivors(
        rows.iter().enumerate().map(contender).collect(),
        keep,
        ledger,
        best,
    );
    kept.iter().map(|contender| contender.candidate).collect()
}

#[test]
fn the_diameter_counts_only_for_a_contender_that_holds_the_best_graph() {
    let rows = [merit(0, 6, 4.85), merit(0, 7, 4.78), merit(0, 6, 4.80)].map(|own| (0, own, None));
    assert_eq!(
        surviving(&rows, 3, &Ledger::default(), rank(6, 4.80)),
        [2, 1, 0]
    );
}

#[test]
fn in_a_hunt_the_nearest_survive_whatever_their_aspl() {
    let rows = [merit(30, 5, 3.49), merit(2, 5, 3.53), merit(8, 5, 3.51)].map(|own| (0, own, None));
    assert_eq!(
        surviving(&rows, 2, &Ledger::default(), rank(5, 3.50)),
        [1, 2]
    );
}

#[test]
fn the_best_of_each_class_survives_while_there_is_room() {
    let rows = [(0, 4.1), (0, 4.2), (1, 4.4), (1, 4.3)]
        .map(|(class, aspl)| (class, merit(0, 6, aspl), None));
    let kept = |keep| surviving(&rows, keep, &Ledger::default(), Rank::WORST);
    assert_eq!([kept(2), kept(1)], [vec![0, 3], vec![0]]);
}

#[test]
fn a_score_is_never_ranked_against_a_prediction() {
    // Patching makes every score worse than every prediction.
    let rows = [(4.1, Some(4.9)), (4.2, None), (4.3, Some(4.8))]
        .map(|(aspl, score)| (0, merit(0, 6, aspl), score.map(|aspl| rank(6, aspl))));
    assert_eq!(
        surviving(&rows, 3, &Ledger::default(), Rank::WORST),
        [2, 1, 0]
    );
}

#[test]
fn a_candidate_that_keeps_arriving_at_its_best_goes_last_until_it_improves() {
    let rows = [3.5, 3.6].map(|aspl| (0, merit(0, 5, aspl), None));
    let mut ledger = Ledger::default();
    ledger.remember(1, rows[1].1, true);
    let mut order_after = |aspl: f64, has_gained: bool| {
        (0..TUNING.stagnation as u32 - 1)
            .for_each(|_| ledger.remember(0, merit(0, 5, aspl), has_gained));
        (
            ledger.best_first()[0],
            surviving(&rows, 1, &ledger, Rank::WORST)[0],
        )
    };
    assert_eq!(order_after(3.5, true), (0, 0));
    assert_eq!(order_after(3.5, false), (0, 0), "it set out from there");
    assert_eq!(order_after(3.5, true), (1, 1));
    assert_eq!(order_after(3.4, true), (0, 0));
}

#[test]
fn brackets_get_round_to_every_candidate_and_revisit_the_best_most() {
    let candidate = |index: u32| Candidate {
        class: index % 3,
        state: State::new("", ()),
        least_work: 100,
    };
    let (candidates, settings) = (
        Vec::from_iter((0..300).map(candidate)),
        settings(10, 3, Method::Auto),
    );
    let (mut ledger, mut rng) = (Ledger::default(), generator(1, 0));
    for turn in 0..45 {
        let lineup = lineup::draw(
            &candidates,
            &ledger,
            Some(turn),
            3e4,
            &context(&settings, 2, None),
            &mut rng,
        );
        for Contender { candidate, .. } in lineup.contenders {
            ledger.remember(
                candidate,
                merit(0, 5, 3.0 + candidate.abs_diff(40) as f64),
                false,
            );
        }
    }
    assert!((0..300).all(|index| ledger.trials(index) > 0));
    assert_eq!((0..300).max_by_key(|&index| ledger.trials(index)), Some(40));
}

#[test]
fn many_chains_get_distinct_trials_and_no_more_than_two_share_a_final() {
    let settings = settings(1200, 6, Method::Lift);
    for chains in [2, 64] {
        let (context, mut race) = (context(&settings, chains, None), Race::default());
        loop {
            let (stage, states) = race.next(&context);
            if stage.purpose == Purpose::Final {
                assert_eq!(states.len(), chains / 2);
                break;
            }
            assert_eq!(states.len(), chains);
            let outcomes = states
                .iter()
                .map(|state| outcome(state, merit(0, 6, 4.0), None));
            race.absorb(&context, outcomes.collect());
        }
    }
}

#[test]
fn an_arm_weighs_its_place_squared_and_a_hunt_its_shortfall() {
    let settings = settings(1024, 8, Method::Auto);
    let arm = |(role, result): (Role, Merit)| {
        let (key, problem) = ("exact".to_owned(), settings.problem);
        let mut arm = Arm::new(Entrant { key, role, problem });
        arm.result = result;
        arm
    };
    let arms = [
        (Role::Search, merit(0, 5, 3.6)),
        (Role::Search, merit(0, 5, 3.5)),
        (Role::Search, Merit::WORST),
        (Role::Hunt(4), merit(8, 5, 3.7)),
        (Role::Hunt(4), merit(8000, 5, 3.7)),
    ];
    let (arms, mut context) = (arms.map(arm), context(&settings, 2, None));
    assert_eq!(
        weights::of(&arms, &context),
        [4.0, 1.0, 9.0, 2.0, 40.0].map(Some)
    );
    context.target_diameter = Some(4);
    assert_eq!(
        weights::of(&arms, &context),
        [40.0, 40.0, 40.0, 1.0, 4.0].map(Some)
    );
}

#[test]
fn the_last_bracket_of_a_family_that_patches_leaves_a_polish_whose_gain_is_to_its_credit() {
    // A prime order has only the lifts of nearby orders.
    let mut settings = settings(401, 4, Method::Lift);
    settings.search.group = Some(vec![400]);
    let mut source = family::suiting(&settings, context(&settings, 2, None).scorer)[0]
        .candidates(&settings)
        .remove(0)
        .state;
    source.problem = Some(settings.problem);
    let [polished, best, second, mut random] = graphs(&settings, &source);
    random.origin.source = None;
    let (mut context, mut race) = (context(&settings, 2, Some(&random)), Race::default());
    context.work_left = 1e8;
    let mut run = |context: &Context, results: [&Scored; 2]| {
        let (stage, states) = race.next(context);
        let outcomes = results.map(|end| outcome(&states[0], end.rank.into(), Some(end)));
        let line = race.absorb(context, outcomes.into());
        (stage, line, race.arms[0].result.rank)
    };
    let (stage, ..) = run(&context, [&best, &second]);
    assert_eq!(
        (stage.purpose, stage.until),
        (Purpose::Final, 1.0 - TUNING.polish_share)
    );
    (context.spent, context.best) = (stage.until, Some(&polished));
    let (stage, line, credited) = run(&context, [&polished, &second]);
    assert_eq!(
        (stage.purpose, stage.until, credited),
        (Purpose::Polish, 1.0, polished.rank)
    );
    let line = line.unwrap();
    assert!(line.starts_with(&*polished.origin.construction));
    assert!(
        line.ends_with(&format!("{:.6}", polished.hops().aspl)),
        "{line}"
    );
}

#[test]
fn a_first_arm_with_slow_trials_leaves_time_for_the_others() {
    // Every lift of this order has 53 orbits or more.
    let settings = settings(15_052, 6, Method::Lift);
    let mut context = context(&settings, 2, None);
    context.work_left = 5e9;
    let mut race = Race::default();
    race.next(&context);
    assert!(race.arms.len() > 2 && !race.arms.iter().any(|arm| arm.took_the_rest));
}
