use std::collections::BTreeMap;
use std::path::PathBuf;

use fewhops_core::halt::Halt;
use tempfile::{TempDir, tempdir};

use super::encoding::VERSION;
use super::*;
use crate::plan::choose;
use crate::testing::{MACHINE, settings, workloads};
use crate::{Budget, Controls, Method, Run, Settings, StopReason};

fn fresh(settings: Settings, steps: u64) -> State {
    let budget = Budget::steps(steps);
    let choice = choose(&settings, budget, MACHINE).unwrap();
    State::new(settings, budget, choice, MACHINE.threads)
}

fn advance(state: &mut State, steps: u64) {
    while state.progress().steps < steps {
        state.tick(&Halt::default()).unwrap();
    }
}

/// A directory after four saves, and the steps at each.
fn saved_four_times() -> (TempDir, Vec<u64>) {
    let (directory, mut state) = (
        tempdir().unwrap(),
        fresh(settings(150, 10, Method::Anneal), 2000),
    );
    let mut store = Store::open(directory.path(), false);
    let save_at = |steps| {
        advance(&mut state, steps);
        store.save(&mut state).unwrap();
        state.progress().steps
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

#[test]
fn the_checkpoints_of_every_released_format_open_and_run_to_their_end() {
    for (version, (name, settings, steps)) in
        (1..=VERSION).flat_map(|version| workloads().into_iter().map(move |load| (version, load)))
    {
        let directory = tempdir().unwrap();
        fs::copy(
            fixtures().join(format!("v{version}/{name}.bin")),
            directory.path().join(NEWEST),
        )
        .unwrap();
        let mut run = Run::load(directory.path(), MACHINE).unwrap().unwrap();
        let (before, halfway) = (run.best().unwrap(), run.progress().steps);
        assert!(
            *run.settings() == settings && (steps / 2..steps).contains(&halfway),
            "{name}"
        );
        assert_eq!(before.score, fewhops_core::Score::of(&before.graph));
        assert!(
            run.drive(&controls(directory.path()))
                .unwrap()
                .is_finished()
        );
        assert!(
            run.progress().steps > halfway
                && !before.score.is_better_than(&run.best().unwrap().score),
            "{name}"
        );
    }
}

#[test]
#[ignore = "writes the fixtures of a new format version"]
fn record_fixtures() {
    let directory = fixtures().join(format!("v{VERSION}"));
    fs::create_dir(&directory).expect("the fixtures of a released version stay as they are");
    for (name, settings, steps) in workloads() {
        let mut state = fresh(settings, steps);
        advance(&mut state, steps / 2);
        state.sync();
        fs::write(directory.join(format!("{name}.bin")), encode(&state)).unwrap();
    }
}
