//! Prints, separated by tabs, each hot kernel's time beside that of a bare loop over as much of the same memory.

use std::hint::black_box;
use std::time::Instant;

use fewhops_core::graph::swap::Swap;
use fewhops_core::moves::auction::Auctions;
use fewhops_core::moves::tables::{Narrow, Scan, Scope, Tables};
use fewhops_core::score::bfs::Bfs;
use fewhops_core::support::halt::Halt;
use fewhops_core::support::kernel::{Kernel, prefetch};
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

/// The seconds of adding one to a random byte in the level-1 cache, and of reading one.
fn counting_limit(rng: &mut Pcg64) -> f64 {
    let places: Vec<u16> = (0..4096)
        .map(|_| rng.random_range(0..ORDER as u16))
        .collect();
    let mut bytes = [0u8; 1 << 16];
    let count = || {
        for _ in 0..64 {
            for &place in black_box(&places) {
                bytes[usize::from(place)] = bytes[usize::from(place)].wrapping_add(1);
            }
            let read = |&place: &u16| u32::from(bytes[usize::from(place)]);
            black_box(places.iter().map(read).sum::<u32>());
        }
    };
    seconds_per_call(count) / (64 * places.len()) as f64
}

/// Bytes per second of reading random cache lines of a buffer.
fn gathering_limit(bytes: usize, rng: &mut Pcg64) -> f64 {
    let buffer = memory(bytes);
    let lines = buffer.as_chunks::<LINE>().0;
    let places: Vec<u32> = (0..1 << 15)
        .map(|_| rng.random_range(0..lines.len() as u32))
        .collect();
    let read = || {
        Kernel::best().run(
            #[inline(always)]
            || {
                let mut all = [0; LINE];
                for &place in black_box(&places) {
                    all = std::array::from_fn(|byte| all[byte] | lines[place as usize][byte]);
                }
                black_box(all);
            },
        )
    };
    (places.len() * LINE) as f64 / seconds_per_call(read)
}

fn row(kernel: &str, limit_name: &str, seconds: f64, limit: f64) {
    let [ours, bare] = [seconds, limit].map(|seconds| format!("{:.0} µs", seconds * 1e6));
    let share = 100.0 * limit / seconds;
    println!("{kernel}\t{ours}\t{limit_name}\t{bare}\t{share:.0}%");
}

/// An auction counts and reads every walk of two edges, and sums the rows of d nodes for every other node.
fn auction(graph: &Graph, rng: &mut Pcg64) {
    let halt = Halt::default();
    let mut auctions = Auctions::new(graph, Kernel::best(), &halt).expect("nothing halts");
    let seconds = seconds_per_call(|| _ = auctions.hold(0.3, rng.random(), &halt));
    let counting = (ORDER * DEGREE * DEGREE) as f64 * counting_limit(rng);
    let summing = (ORDER / 2 * DEGREE * ORDER / 8) as f64 / streaming_limit(ORDER * ORDER / 8);
    row(
        "Auction",
        "counting bytes, and streaming rows",
        seconds,
        counting + summing,
    );
}

fn main() {
    let (mut rng, halt) = (Pcg64::seed_from_u64(0), Halt::default());
    let graph = Graph::random(Problem::new(ORDER, DEGREE).expect("a feasible problem"), 0);
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .use_current_thread();
    pool.build_global().expect("a pool of this thread alone");
    auction(&graph, &mut rng);

    let mut tables = Tables::<Narrow>::new(graph, Kernel::best(), &halt).expect("nothing halts");
    let mut scan = Scan::new(ORDER);
    let mut scan_seconds = |tables: &Tables<Narrow>, rng: &mut Pcg64| {
        seconds_per_call(|| {
            let Swap { a, b, .. } = Swap::random(tables.graph(), rng);
            black_box(scan.partners(
                tables,
                (a, b),
                Scope {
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
        seconds,
        (2 * DEGREE * ORDER) as f64 / streaming_limit(ORDER * ORDER),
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
        seconds,
        bytes as f64 / streaming_limit(4 << 20),
    );

    let seconds = seconds_per_call(|| {
        let swap = std::iter::repeat_with(|| Swap::random(tables.graph(), &mut rng))
            .find(|&swap| swap.is_allowed(&tables));
        tables.apply(swap.expect("the draws never end"));
    });
    row(
        "Update, T3 stored",
        "random lines of memory",
        seconds,
        lines_per_update() * LINE as f64 / scattering_limit(2 * ORDER * ORDER, &mut rng),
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
        seconds,
        bytes as f64 / streaming_limit(ORDER * LINE),
    );
    row(
        "BFS from 512 nodes",
        "random lines of cache",
        seconds,
        bytes as f64 / gathering_limit(ORDER * LINE, &mut rng),
    );
}
