//! That neither threads nor interruptions change a run.

use super::*;

/// A speed-up must leave these as they are. A change of behaviour records the new ones.
#[test]
fn fixed_workloads_keep_their_signature_on_any_number_of_threads() {
    for threads in [1, 3] {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        let signature = |(name, settings, steps): (&str, Settings, u64)| {
            let mut run = Run::new(
                settings,
                Budget::steps(steps),
                Machine { threads, ..MACHINE },
            )
            .unwrap();
            pool.install(|| run.drive(&Controls::default())).unwrap();
            assert_solves(&run);
            // The trials show the arms that did not win.
            let trials = run.trials().into_iter();
            let trials = Vec::from_iter(trials.map(|trial| (trial.steps, trial.aspl)));
            let edges = Vec::from_iter(run.best().unwrap().graph.edges());
            let hash = crc32fast::hash(format!("{edges:?} {trials:?}").as_bytes());
            format!("{name} {hash:08x}\n")
        };
        assert_eq!(
            workloads().into_iter().map(signature).collect::<String>(),
            include_str!("../../../fixtures/signature.txt")
        );
    }
}

#[test]
fn a_run_that_is_stopped_and_reloaded_again_and_again_ends_as_one_left_alone() {
    for (name, settings, steps) in workloads() {
        let directory = tempfile::tempdir().unwrap();
        let mut controls = Controls {
            directory: Some(directory.path().to_owned()),
            ..Controls::default()
        };
        let mut run = Run::new(settings.clone(), Budget::steps(steps), MACHINE).unwrap();
        let mut stops = 0;
        while {
            // The first stop does not depend on the speed of the machine.
            controls.wall_limit = Some(Duration::from_micros(700 * stops * stops));
            run.drive(&controls).unwrap() == StopReason::WallLimit
        } {
            run = Run::load(directory.path(), MACHINE).unwrap().unwrap();
            stops += 1;
        }
        let alone = finished(&settings, steps);
        assert!(stops > 0, "{name}");
        assert_eq!(
            (&run.best().unwrap().graph, run.progress().steps),
            (&alone.best().unwrap().graph, alone.progress().steps),
            "{name}"
        );
    }
}
