//! How a run fits itself to the threads and the memory.

use super::*;

#[test]
fn the_default_chain_count_shrinks_to_fit_and_an_explicit_one_is_refused() {
    let (mut settings, machine) = (
        settings(10_000, 60, Method::Anneal),
        Machine {
            threads: 8,
            memory: 1_100_000_000,
        },
    );
    settings.chains.count = None;
    let chains = |settings: &Settings| {
        let run = Run::new(settings.clone(), Budget::default(), machine).unwrap();
        run.settings().chains.count
    };
    assert_eq!(chains(&settings), Some(1), "auctions share the threads");
    settings.search.objective = crate::Objective::Cycles;
    assert_eq!(chains(&settings), Some(3));
    settings.chains.count = Some(4);
    let message = Run::new(settings, Budget::default(), machine)
        .err()
        .unwrap()
        .to_string();
    assert!(
        message.contains("1100 MB are available") && message.contains("fewer chains"),
        "{message}"
    );
}

#[test]
fn the_machine_sizes_the_pool() {
    assert_eq!(on_threads(3, rayon::current_num_threads).unwrap(), 3);
    let within = |outer, inner| on_threads(outer, || on_threads(inner, rayon::current_num_threads));
    assert_eq!(within(3, 1).unwrap().unwrap(), 1);
    assert_eq!(within(1, 3).unwrap().unwrap(), 1);
}

#[test]
fn short_memory_changes_a_run_only_through_its_saved_settings() {
    let mut settings = settings(1000, 16, Method::Anneal);
    settings.search.objective = Objective::Exact;
    let budget = Budget::steps(20);
    let roomy = Run::new(settings.clone(), budget, MACHINE).unwrap();
    let memory = roomy.memory() - 1;
    let mut short = Run::new(settings, budget, Machine { memory, ..MACHINE }).unwrap();
    assert_eq!(
        (
            roomy.settings().search.tables,
            short.settings().search.tables
        ),
        (None, Some(false))
    );
    assert!(short.explanation().contains("search.tables"));
    short.drive(&Controls::default()).unwrap();
    assert_eq!(
        short.best().unwrap().graph,
        finished(short.settings(), 20).best().unwrap().graph
    );
}

#[test]
fn the_memory_of_a_race_covers_every_family_in_it() {
    for problem in (290..1000)
        .step_by(7)
        .filter_map(|order| Problem::new(order, 25).ok())
    {
        for method in [Method::Auto, Method::Lift] {
            let mut settings = settings(problem.order(), problem.degree(), method);
            settings.search.tables = Some(false);
            settings.chains.count = Some(100);
            let run = Run::new(settings.clone(), Budget::steps(1), MACHINE).unwrap();
            let racing = (crate::family::FAMILIES.iter())
                .filter(|family| run.explanation().contains(family.name()));
            let largest = racing.map(|family| family.memory(&settings)).max().unwrap();
            assert!(run.memory() > 100 * largest, "{problem:?}");
        }
    }
}

#[test]
fn following_the_remedy_for_short_memory_makes_the_run_fit() {
    let machine = Machine {
        threads: 2,
        memory: 200_000_000,
    };
    let mut settings = settings(10_000, 60, Method::Auto);
    settings.search.proposal = crate::Proposal::Uniform;
    let refusal = Run::new(settings.clone(), Budget::default(), machine)
        .err()
        .unwrap();
    assert!(
        refusal
            .to_string()
            .ends_with("set the objective to exact, which needs no n × n table")
    );
    settings.search.objective = Objective::Exact;
    assert!(Run::new(settings, Budget::default(), machine).is_ok());
}

#[test]
fn threads_beyond_the_cores_do_not_make_a_scoring_look_cheap() {
    let scoring = |threads| {
        let (budget, machine) = (
            Budget::time(Duration::from_secs(2)),
            Machine { threads, ..MACHINE },
        );
        let run = Run::new(
            settings(1_000_000, 3, Method::Anneal),
            budget,
            Machine {
                memory: u64::MAX,
                ..machine
            },
        );
        let scorer = run.unwrap().solver.scorer();
        (
            scorer.is_exact(),
            scorer.work(crate::objective::scorer::Cost::PLAIN),
        )
    };
    assert_eq!(scoring(4000), scoring(Machine::detect().threads));
}
