//! When a run stops, and how it goes on.

use super::*;

#[test]
fn a_larger_budget_extends_a_finished_run_and_never_makes_it_worse() {
    for (name, settings, steps) in workloads() {
        let mut run = finished(&settings, steps / 20);
        let before = run.best().unwrap();
        assert_eq!(
            (run.stop_reason(), run.progress().steps),
            (Some(StopReason::Steps), steps / 20),
            "{name}"
        );
        run.set_budget(Budget::steps(steps / 2)).unwrap();
        assert_eq!(
            (
                run.drive(&Controls::default()).unwrap(),
                run.progress().steps
            ),
            (StopReason::Steps, steps / 2),
            "{name}"
        );
        assert!(
            !before.score.is_better_than(&run.best().unwrap().score),
            "{name}"
        );
    }
}

#[test]
fn a_run_stops_at_the_bound_and_at_its_target() {
    for (order, degree, method) in [
        (2000, 28, Method::Polarity),
        (72, 4, Method::Lift),
        (15, 4, Method::Anneal),
        (32, 5, Method::Auto),
    ] {
        let run = finished(&settings(order, degree, method), 10_000_000);
        assert_eq!(
            (run.stop_reason(), run.best().unwrap().score.optimal),
            (Some(StopReason::Optimal), true)
        );
    }
    let budget = Budget {
        target_aspl: Some(2.4),
        ..Budget::steps(10_000_000)
    };
    let mut run = Run::new(settings(150, 10, Method::Anneal), budget, MACHINE).unwrap();
    assert_eq!(run.drive(&Controls::default()).unwrap(), StopReason::Target);
    assert!(run.best().unwrap().score.aspl.unwrap() <= 2.4);
}

#[test]
fn more_budget_takes_a_descent_past_its_local_optimum() {
    let mut run = finished(&settings(40, 3, Method::Descent), 10_000_000);
    assert_eq!(run.stop_reason(), Some(StopReason::LocalOptimum));
    let before = run.best().unwrap();
    run.set_budget(Budget::steps(5 * run.progress().steps))
        .unwrap();
    assert_eq!(run.drive(&Controls::default()).unwrap(), StopReason::Steps);
    assert!(run.best().unwrap().score.is_better_than(&before.score));
}

#[test]
fn a_hunt_stops_at_its_diameter_and_one_below_the_bound_is_refused() {
    let hunt = |diameter: u32| {
        let budget = Budget {
            target_diameter: Some(diameter),
            ..Budget::steps(3_000_000)
        };
        Run::new(settings(600, 7, Method::Auto), budget, MACHINE)
    };
    assert!(
        hunt(3)
            .err()
            .unwrap()
            .to_string()
            .starts_with("budget.target_diameter")
    );
    let mut run = hunt(4).unwrap();
    assert_eq!(run.drive(&Controls::default()).unwrap(), StopReason::Target);
    assert_eq!(run.best().unwrap().score.diameter, Some(4));
}

#[test]
fn an_estimate_never_meets_a_target_and_a_larger_budget_scores_it_exactly() {
    // Too large for a short budget to try an exact score, however fast the machine.
    let mut settings = settings(70_000, 6, Method::Anneal);
    settings.chains.count = Some(1);
    let machine = Machine {
        threads: 1,
        ..MACHINE
    };
    let hurried = Budget {
        target_aspl: Some(100.0),
        ..Budget::time(Duration::ZERO)
    };
    let mut run = Run::new(settings, hurried, machine).unwrap();
    assert_eq!(run.drive(&Controls::default()).unwrap(), StopReason::Time);
    assert!(run.progress().estimated && !run.best().unwrap().score.exact);
    run.set_budget(Budget {
        time: Some(Duration::from_secs(3600)),
        ..hurried
    })
    .unwrap();
    assert_eq!(run.drive(&Controls::default()).unwrap(), StopReason::Target);
    assert!(!run.progress().estimated && run.best().unwrap().score.exact);
}
