//! Feeds the readers damaged files, and stops at the first panic, hang or runaway memory.
//!
//! Usage: `fuzz PARSER SECONDS SEED`. A case depends only on the seed and its number, and a failure prints both.

#[path = "../../src/format/tests/pack.rs"]
mod pack;
mod seeds;

use std::io::Write;
use std::process::ExitCode;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use fewhops_core::format::{self, InputFormat, ReadOptions};
use fewhops_core::{NamedGraph, Names, Nodes};
use flate2::{Compression, write::GzEncoder};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use seeds::{TARGETS, TOKENS, Target};

/// Far above the slowest honest case, a header with a million nodes, even on a busy machine.
const HANG: Duration = Duration::from_secs(60);
/// Twice what those million nodes take.
const MAX_MEMORY_KIB: u64 = 256 * 1024;
const MAX_FILE: usize = 1 << 16;

fn mutate(file: &mut Vec<u8>, target: &Target, rng: &mut Pcg64) {
    let start = rng.random_range(0..=file.len());
    let end = file
        .len()
        .min(start + [0, 1, 1, 2, 8, 64].choose(rng).unwrap());
    let replacement = match rng.random_range(0..16) {
        0 => return file.truncate(start),
        1 => vec![rng.random()],
        2 | 3 => vec![rng.random_range(b' '..=b'~')],
        4 | 5 => vec![rng.random_range(b'0'..=b'9')],
        6 | 7 => Vec::new(),
        8 => {
            let doublings = rng.random_range(1..11);
            file[start..end].repeat(rng.random_range(2..=1 << doublings))
        }
        9 | 10 => {
            let other = target.seeds.choose(rng).unwrap().as_bytes();
            let from = rng.random_range(0..other.len());
            other[from..rng.random_range(from..=other.len())].to_vec()
        }
        _ => {
            let index = rng.random_range(0..TOKENS.split('|').count());
            TOKENS.split('|').nth(index).unwrap().into()
        }
    };
    file.splice(start..end, replacement);
    file.truncate(MAX_FILE);
}

fn case(target: &Target, seed: u64, number: u64) -> (Vec<u8>, ReadOptions) {
    let mut rng = Pcg64::seed_from_u64(seed.rotate_left(32) ^ number);
    let mut file = target.seeds.choose(&mut rng).unwrap().as_bytes().to_vec();
    match rng.random_range(0..64) {
        0 => {
            let mut packer = GzEncoder::new(Vec::new(), Compression::fast());
            packer.write_all(&file).unwrap();
            file = packer.finish().unwrap();
        }
        1 => file = file.iter().flat_map(|&byte| [byte, 0]).collect(),
        _ => {}
    }
    for _ in 0..*[1, 1, 2, 3, 5, 12].choose(&mut rng).unwrap() {
        mutate(&mut file, target, &mut rng);
    }
    match target.name {
        "xlsx" => file = pack::xlsx(&[("a", &file)]),
        "ods" => file = pack::ods(&file),
        _ => {}
    }
    let mut options = ReadOptions::default();
    match rng.random_range(0..16) {
        0..7 => options.from = target.formats.choose(&mut rng).copied(),
        7 => {
            options.columns = ["2,3", "0,1", "source,3"]
                .choose(&mut rng)
                .unwrap()
                .parse()
                .ok()
        }
        _ => {}
    }
    (file, options)
}

/// Returns whether the file was read.
fn check(file: &[u8], options: &ReadOptions) -> bool {
    if options.from == Some(InputFormat::Csv) {
        let _ = Nodes::read(file);
    }
    let Ok(parsed) = format::read_with(file, options) else {
        return false;
    };
    assert!(parsed.graph.order() >= 2);
    // This checks that the names, cables and servers are those of the graph.
    let network = NamedGraph::from(parsed);
    if let Some(names) = network.names().filter(|names| names.len() < 1000) {
        Names::new(names.iter().map(str::to_owned).collect()).unwrap();
    }
    true
}

/// The most memory that this process has had, where the system tells.
fn peak_memory_kib() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?;
    line.trim_end_matches("kB").trim().parse().ok()
}

/// Runs cases while `goes_on` allows their number. Returns how many ran and how many were read, or the failure.
fn fuzz(
    target: &'static Target,
    seed: u64,
    goes_on: impl Fn(u64) -> bool + Send + 'static,
) -> Result<(u64, u64), String> {
    const BATCH: u64 = 100;
    let (sender, receiver) = mpsc::channel();
    // This thread does the work, so that the caller can see it hang.
    let worker = std::thread::spawn(move || {
        let mut read = 0;
        for number in (0..).take_while(|&number| goes_on(number)) {
            let (file, options) = case(target, seed, number);
            let outcome = std::panic::catch_unwind(|| check(&file, &options));
            let shown = || {
                format!(
                    "case {number} panics with {options:?} on \"{}\"",
                    file.escape_ascii()
                )
            };
            read += u64::from(outcome.map_err(|_| shown())?);
            if (number + 1) % BATCH == 0 {
                sender
                    .send((number + 1, read))
                    .map_err(|error| error.to_string())?;
            }
        }
        Ok::<(), String>(())
    });
    let mut done = (0, 0);
    loop {
        let batch = format!("one of the {BATCH} cases from {}", done.0);
        match receiver.recv_timeout(HANG) {
            Ok(_) if peak_memory_kib() > Some(MAX_MEMORY_KIB) => {
                return Err(format!("{batch} takes too much memory"));
            }
            Ok(progress) => done = progress,
            Err(RecvTimeoutError::Timeout) => return Err(format!("{batch} hangs")),
            Err(RecvTimeoutError::Disconnected) => return worker.join().unwrap().map(|()| done),
        }
    }
}

fn arguments() -> Option<(&'static Target, Duration, u64)> {
    let mut arguments = std::env::args().skip(1);
    let name = arguments.next()?;
    let target = TARGETS.iter().find(|target| target.name == name)?;
    let time = Duration::from_secs(arguments.next()?.parse().ok()?);
    Some((target, time, arguments.next()?.parse().ok()?))
}

fn main() -> ExitCode {
    let Some((target, time, seed)) = arguments() else {
        let names: Vec<&str> = TARGETS.iter().map(|target| target.name).collect();
        eprintln!(
            "usage: fuzz PARSER SECONDS SEED\nparsers: {}",
            names.join(" ")
        );
        return ExitCode::from(2);
    };
    let start = Instant::now();
    match fuzz(target, seed, move |_| start.elapsed() < time) {
        Ok((cases, read)) => {
            println!("{cases} cases, of which {read} were read");
            ExitCode::SUCCESS
        }
        Err(failure) => {
            println!("with seed {seed}, {failure}");
            ExitCode::FAILURE
        }
    }
}

#[test]
fn no_damaged_file_makes_a_reader_panic_or_hang() {
    const CASES: u64 = 500;
    for target in TARGETS {
        let (cases, read) = fuzz(target, 1, |number| number < CASES).unwrap();
        // Mutations that broke every file, or none, would test little.
        assert!(
            cases == CASES && (1..CASES).contains(&read),
            "{}: {read}",
            target.name
        );
    }
}
