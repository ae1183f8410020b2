use std::collections::BTreeMap;
use std::path::PathBuf;

use fewhops_core::support::halt::Halt;
use tempfile::{TempDir, tempdir};

use super::encoding::{VERSION, WORKING_VERSION, encode_as};
use super::*;
use crate::testing::{MACHINE, settings, workloads};
use crate::{Budget, Controls, Method, Run, Settings, StopReason};

fn fresh(settings: Settings, steps: u64) -> Solver {
    Solver::new(settings, Budget::steps(steps), MACHINE).unwrap()
}

fn advance(solver: &mut Solver, steps: u64) {
    while solver.progress().steps < steps {
        assert_eq!(solver.finished, None);
        solver.tick(&Halt::default()).unwrap();
    }
}

/// A directory after four saves, and the steps at each.
fn saved_four_times() -> (TempDir, Vec<u64>) {
    let (directory, mut solver) = (
        tempdir().unwrap(),
        fresh(settings(150, 10, Method::Anneal), 2000),
    );
    let mut store = Store::open(directory.path(), false);
    let save_at = |steps| {
        advance(&mut solver, steps);
        store.save(&mut solver).unwrap();
        solver.progress().steps
    };
    let steps = [10, 100, 200, 2000].map(save_at).to_vec();
    (directory, steps)
}

fn contents(directory: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let paths = fs::read_dir(directory)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    paths
        .map(|path| (path.clone(), fs::read(path).unwrap_or_default()))
        .collect()
}

fn steps_in(directory: &Path, name: &str) -> u64 {
    decode(&fs::read(directory.join(name)).unwrap())
        .unwrap()
        .progress()
        .steps
}

fn controls(directory: &Path) -> Controls {
    Controls {
        directory: Some(directory.to_owned()),
        ..Controls::default()
    }
}

#[test]
fn rotation_keeps_the_last_two_checkpoints_and_nothing_else() {
    let (directory, steps) = saved_four_times();
    assert_eq!(
        [PREVIOUS, NEWEST].map(|name| steps_in(directory.path(), name)),
        steps[2..]
    );
    assert_eq!(contents(directory.path()).len(), 3);
}

#[test]
fn every_truncation_and_every_flipped_bit_is_seen_as_damage() {
    let bytes = encode(&fresh(settings(10, 3, Method::Auto), 1));
    assert!(decode(&bytes).is_ok());
    for at in 0..bytes.len() {
        assert!(matches!(decode(&bytes[..at]), Err(Fault::Damaged(_))));
        for bit in 0..8 {
            let mut flipped = bytes.clone();
            flipped[at] ^= 1 << bit;
            assert!(matches!(decode(&flipped), Err(Fault::Damaged(_))));
        }
    }
}

#[test]
fn a_damaged_checkpoint_gives_way_to_the_previous_one_and_costs_no_graph() {
    let (directory, steps) = saved_four_times();
    let (path, best) = (
        directory.path(),
        fs::read(directory.path().join(BEST)).unwrap(),
    );
    fs::write(path.join(NEWEST), b"FEWHOPS\n").unwrap();
    let mut run = Run::load(path, MACHINE).unwrap().unwrap();
    assert!(run.recovery().unwrap().contains(PREVIOUS));
    assert_eq!(run.progress().steps, steps[2]);
    run.handle().interrupt();
    assert_eq!(run.drive(&controls(path)).unwrap(), StopReason::Interrupted);
    assert_eq!(
        [PREVIOUS, NEWEST].map(|name| steps_in(path, name)),
        [steps[2]; 2]
    );
    assert_eq!(fs::read(path.join(BEST)).unwrap(), best);
}

#[test]
fn two_damaged_checkpoints_or_a_newer_one_are_refused_untouched() {
    let (directory, _) = saved_four_times();
    let refusal = || {
        let before = contents(directory.path());
        let message = Run::load(directory.path(), MACHINE)
            .err()
            .unwrap()
            .to_string();
        assert_eq!(contents(directory.path()), before);
        message
    };
    let mut newer = [&b"FEWHOPS\n"[..], &(VERSION + 1).to_le_bytes(), b"unknown"].concat();
    newer.extend(crc32fast::hash(&newer).to_le_bytes());
    fs::write(directory.path().join(NEWEST), newer).unwrap();
    assert!(refusal().contains("upgrade"));
    [NEWEST, PREVIOUS]
        .into_iter()
        .for_each(|name| fs::write(directory.path().join(name), "rubbish").unwrap());
    assert_eq!(refusal().matches("is damaged").count(), 2);
}

#[test]
fn a_failed_write_leaves_every_file_as_it_was() {
    let (directory, _) = saved_four_times();
    let (before, store) = (
        contents(directory.path()),
        Store::open(directory.path(), false),
    );
    let fills_the_disk = |file: &mut dyn Write| {
        file.write_all(&[0; 100_000])
            .and(Err(ErrorKind::StorageFull.into()))
    };
    let error = store
        .write(NEWEST, fills_the_disk, || store.keep_previous())
        .unwrap_err();
    assert!(error.to_string().contains(NEWEST));
    assert_eq!(contents(directory.path()), before);
}

fn fixtures() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures")
}

/// The workloads of a released format, each saved halfway.
fn released() -> impl Iterator<Item = (String, Vec<u8>, Settings, u64)> {
    let versions = fs::read_dir(fixtures())
        .unwrap()
        .map(|entry| entry.unwrap().path());
    versions.filter(|path| path.is_dir()).flat_map(|version| {
        // This problem is no workload any more, since a race now solves it.
        let mut auto = settings(120, 9, Method::Auto);
        (auto.chains.count, auto.chains.mode) = (Some(3), crate::Mode::Tempering);
        workloads()
            .into_iter()
            .chain([("auto", auto, 30_000)])
            .filter_map(move |(name, settings, steps)| {
                let path = version.join(format!("{name}.bin"));
                Some((
                    path.display().to_string(),
                    fs::read(path).ok()?,
                    settings,
                    steps,
                ))
            })
    })
}

fn assert_runs_to_its_end(name: &str, bytes: &[u8], settings: &Settings, steps: u64) {
    let directory = tempdir().unwrap();
    fs::write(directory.path().join(NEWEST), bytes).unwrap();
    let mut run = Run::load(directory.path(), MACHINE).unwrap().unwrap();
    let (before, halfway) = (run.best().unwrap(), run.progress().steps);
    assert_eq!(
        (run.settings(), run.budget()),
        (settings, Budget::steps(steps)),
        "{name}"
    );
    assert!((steps / 2..steps).contains(&halfway), "{name}");
    assert_eq!(before.score, fewhops_core::Score::of(&before.graph));
    assert!(
        run.drive(&controls(directory.path()))
            .unwrap()
            .is_finished()
    );
    assert!(run.progress().steps > halfway, "{name}");
    assert!(
        !before.score.is_better_than(&run.best().unwrap().score),
        "{name}"
    );
}

#[test]
fn the_checkpoints_of_every_released_format_open_and_run_to_their_end() {
    assert!(released().count() >= 7);
    for (name, bytes, settings, steps) in released() {
        assert_runs_to_its_end(&name, &bytes, &settings, steps);
    }
}

#[test]
fn every_chain_of_a_released_format_keeps_its_state() {
    for (name, bytes, ..) in released() {
        let solver = decode(&bytes).unwrap();
        assert!(solver.working.stage.is_some(), "{name}");
        let chains = &solver.working.ensemble.chains;
        assert!(chains.iter().all(|chain| chain.state().is_some()), "{name}");
    }
}

#[test]
fn an_annealing_run_of_format_1_keeps_its_place_in_the_cooling() {
    let mut solver = decode(&fs::read(fixtures().join("v1/anneal.bin")).unwrap()).unwrap();
    let stage = solver.working.stage.unwrap();
    assert!(stage.from.abs() < 1e-9 && stage.until == 0.985, "{stage:?}");
    let before = solver.progress();
    let cycles = |solver: &Solver| {
        let graph = solver.working.ensemble.chains[0]
            .state()
            .unwrap()
            .graph
            .clone();
        let score = fewhops_core::Score::of(&graph.unwrap());
        (3 * score.triangles + 2 * score.squares) as f64
    };
    let cycles_before = cycles(&solver);
    advance(&mut solver, before.steps + 1);
    solver.sync();
    assert!((solver.progress().temperature / before.temperature - 1.0).abs() < 0.1);
    assert!((cycles(&solver) / cycles_before - 1.0).abs() < 0.05);
}

#[test]
fn a_run_goes_on_from_the_record_when_its_working_state_is_dropped() {
    for (name, settings, steps) in workloads() {
        let mut solver = fresh(settings.clone(), steps);
        advance(&mut solver, steps / 2);
        solver.sync();
        let bytes = encode_as(&solver, WORKING_VERSION + 1);
        let reopened = decode(&bytes).unwrap();
        let [old, new] = [&solver, &reopened].map(|solver| {
            let chains = solver.working.ensemble.chains.iter();
            let graphs: Vec<_> = chains
                .map(|chain| chain.state().map(|state| state.graph.clone()))
                .collect();
            let best = solver.reported().unwrap();
            (
                solver.progress(),
                graphs,
                best.graph.clone(),
                best.origin.construction.clone(),
                best.origin.source.is_some(),
            )
        });
        assert_eq!(old, new, "{name}");
        assert_runs_to_its_end(name, &bytes, &settings, steps);
    }
}

#[test]
fn a_working_state_that_does_not_decode_gives_way_to_the_record() {
    let mut solver = fresh(settings(150, 10, Method::Anneal), 2000);
    advance(&mut solver, 1000);
    solver.sync();
    let whole = encode(&solver);
    let body = &whole[..whole.len() - 4];
    for mut bytes in [body[..body.len() - 9].to_vec(), [body, &[7; 9]].concat()] {
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        assert_eq!(decode(&bytes).unwrap().progress(), solver.progress());
    }
}

#[test]
fn a_polished_lift_keeps_its_group_and_voltages_in_the_record() {
    let mut solver = fresh(settings(401, 6, Method::Lift), 1000);
    let (halt, mut rng) = (Halt::default(), crate::landscape::random::generator(0, 0));
    while solver.finished.is_none() {
        solver.tick(&halt).unwrap();
    }
    let best = std::mem::take(&mut solver.incumbents)
        .best()
        .cloned()
        .unwrap();
    let polish = crate::family::improver("polish").state(&solver.settings, &best, 0.0);
    let polish = polish.continuing(best.graph, best.origin);
    let polished =
        crate::family::score(&solver.settings, solver.scorer(), &polish, &mut rng, &halt);
    solver.incumbents.offer(&polished.unwrap());
    let reopened = decode(&encode_as(&solver, WORKING_VERSION + 1)).unwrap();
    let [old, new] = [&solver, &reopened].map(|solver| solver.reported().unwrap().origin.clone());
    assert!(new.construction.contains("then descent"), "{new:?}");
    let source = new.source.unwrap();
    let lift = crate::family::origin(&solver.settings, &source).construction;
    assert!(
        lift.contains("Z_") && new.construction.starts_with(&*lift),
        "{lift}"
    );
    let json = |state: &crate::landscape::state::State| {
        state.to_json().parse::<serde_json::Value>().unwrap()
    };
    assert_eq!(json(&source), json(&old.source.unwrap()));
}

#[test]
#[ignore = "writes the fixtures of a new format version"]
fn record_fixtures() {
    let directory = fixtures().join(format!("v{VERSION}"));
    fs::create_dir(&directory).expect("the fixtures of a released version stay as they are");
    for (name, settings, steps) in workloads() {
        let mut solver = fresh(settings, steps);
        advance(&mut solver, steps / 2);
        solver.sync();
        fs::write(directory.join(format!("{name}.bin")), encode(&solver)).unwrap();
    }
}
