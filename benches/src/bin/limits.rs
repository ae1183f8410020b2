//! Prints, separated by tabs, each hot kernel's rate beside that of a bare loop over the same kind of memory.

use std::hint::black_box;
use std::time::Instant;

use fewhops_core::bfs::Bfs;
use fewhops_core::halt::Halt;
use fewhops_core::kernel::{Kernel, prefetch};
use fewhops_core::switch::Switch;
use fewhops_core::tables::{Narrow, Reach, Scan, Tables};
use fewhops_core::{Graph, Problem};
use memmap2::MmapMut;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

const ORDER: usize = 10_000;
const DEGREE: usize = 60;
const LINE: usize = 64;

/// The best of several trials, since a limit is a best case.
fn seconds_per_call(mut call: impl FnMut()) -> f64 {
    let trial = |_| {
        let began = Instant::now();
        let calls = std::iter::repeat_with(&mut call)
            .take_while(|()| began.elapsed().as_millis() < 200)
            .count()
            + 1;
        began.elapsed().as_secs_f64() / calls as f64
    };
    (0..5).map(trial).fold(f64::MAX, f64::min)
}

fn memory(bytes: usize) -> MmapMut {
    let mut map = MmapMut::map_anon(bytes).expect("memory for the benchmark");
    #[cfg(target_os = "linux")]
    let _ = map.advise(memmap2::Advice::HugePage);
    map.fill(1);
    map
}

/// Bytes per second of reading a buffer from end to end.
fn streaming_limit(bytes: usize) -> f64 {
    let buffer = memory(bytes);
    let repeats = (1usize << 20).div_ceil(bytes);
    let read = || {
        Kernel::best().run(
            #[inline(always)]
            || {
                (0..repeats).for_each(|_| {
                    _ = black_box(
                        black_box(&buffer[..])
                            .iter()
                            .fold(0, |all, byte| all | byte),
                    )
                })
            },
        )
    };
    (repeats * bytes) as f64 / seconds_per_call(read)
}

/// Bytes per second of changing one cell in each of many random cache lines.
fn scattering_limit(bytes: usize, rng: &mut Pcg64) -> f64 {
    let mut buffer = memory(bytes);
    let places: Vec<usize> = (0..1 << 21).map(|_| rng.random_range(0..bytes)).collect();
    let change = || {
        for (&place, &ahead) in places.iter().zip(&places[32..]) {
            prefetch(&buffer, ahead);
            buffer[place] = buffer[place].wrapping_add(1);
        }
    };
    (places.len() * LINE) as f64 / seconds_per_call(change)
}

/// The cache lines of T3 that one update changes: 4d rows with 2d random cells each, and four columns.
fn lines_per_update() -> f64 {
    let hit = |cells: usize, places: usize| {
        places as f64 * (1.0 - (-(cells as f64) / places as f64).exp())
    };
    4.0 * DEGREE as f64 * hit(2 * DEGREE, 2 * ORDER / LINE) + 4.0 * hit(2 * DEGREE * DEGREE, ORDER)
}

fn row(kernel: &str, limit_name: &str, bytes: f64, seconds: f64, limit: f64) {
    let rate = bytes / seconds;
    println!(
        "{kernel}\t{:.0} µs\t{limit_name}\t{:.1}\t{:.1}\t{:.0}%",
        seconds * 1e6,
        rate / 1e9,
        limit / 1e9,
        100.0 * rate / limit
    );
}

fn main() {
    let (mut rng, halt) = (Pcg64::seed_from_u64(0), Halt::default());
    let graph = Graph::random(Problem::new(ORDER, DEGREE).expect("a feasible problem"), 0);
    let mut tables = Tables::<Narrow>::new(graph, Kernel::best(), &halt).expect("nothing halts");
    let mut scan = Scan::new(ORDER);
    let mut scan_seconds = |tables: &Tables<Narrow>, rng: &mut Pcg64| {
        seconds_per_call(|| {
            let Switch { a, b, .. } = Switch::random(tables.graph(), rng);
            black_box(scan.partners(
                tables,
                (a, b),
                Reach {
                    limit: 7,
                    window: 7,
                    breadth: Some(ORDER.isqrt()),
                },
            ));
        })
    };

    let seconds = scan_seconds(&tables, &mut rng);
    row(
        "Scan, T3 put off",
        "streaming from memory",
        (2 * DEGREE * ORDER) as f64,
        seconds,
        streaming_limit(ORDER * ORDER),
    );

    tables.store_three(&halt).expect("nothing halts");
    // Per side: three rows in, the costs out and twice in again, and the edges of about √n nodes with their costs.
    let (seconds, bytes) = (
        scan_seconds(&tables, &mut rng),
        2 * (10 * ORDER + 8 * ORDER.isqrt() * DEGREE),
    );
    row(
        "Scan, T3 stored",
        "streaming from cache",
        bytes as f64,
        seconds,
        streaming_limit(4 << 20),
    );

    let seconds = seconds_per_call(|| {
        let switch = std::iter::repeat_with(|| Switch::random(tables.graph(), &mut rng))
            .find(|&switch| switch.is_allowed(&tables));
        tables.apply(switch.expect("the draws never end"));
    });
    row(
        "Update, T3 stored",
        "random lines of memory",
        lines_per_update() * LINE as f64,
        seconds,
        scattering_limit(2 * ORDER * ORDER, &mut rng),
    );

    let (mut bfs, sources) = (
        Bfs::new(ORDER, Kernel::best()),
        (0..512).collect::<Vec<u32>>(),
    );
    let seconds = seconds_per_call(|| _ = black_box(bfs.search(tables.graph(), &sources, &halt)));
    // Layer 2 reads a row and an index per port, and layer 3 is full after about a third of the ports.
    let bytes = ORDER * DEGREE * (LINE + 4) * 4 / 3;
    row(
        "BFS from 512 nodes",
        "streaming from cache",
        bytes as f64,
        seconds,
        streaming_limit(ORDER * LINE),
    );
}
