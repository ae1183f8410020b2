//! Criterion benchmarks of the hot kernels, each beside the literal baseline where it has one.

use std::hint::black_box;

use criterion::{BatchSize, Criterion};
use fewhops_benches::Literal;
use fewhops_core::graph::swap::Swap;
use fewhops_core::moves::tables::{Narrow, Scan, Scope, Tables};
use fewhops_core::support::halt::{Halt, to_the_end};
use fewhops_core::support::kernel::Kernel;
use fewhops_core::{Graph, Problem, Score};
use rand::SeedableRng;
use rand_pcg::Pcg64;

fn build(graph: &Graph, kernel: Kernel, stored: bool) -> Tables<Narrow> {
    to_the_end(|halt: &Halt| {
        let mut tables = Tables::new(graph.clone(), kernel, halt)?;
        if stored {
            tables.store_three(halt)?;
        }
        Ok(tables)
    })
}

fn valid_swap(tables: &Tables<Narrow>, rng: &mut Pcg64) -> Swap {
    std::iter::repeat_with(|| Swap::random(tables.graph(), rng))
        .find(|&swap| swap.is_allowed(tables))
        .expect("the draws never end")
}

fn bench_problem(criterion: &mut Criterion, order: usize, degree: usize) {
    let graph = Graph::random(Problem::new(order, degree).expect("a feasible problem"), 0);
    let (mut group, mut rng) = (
        criterion.benchmark_group(format!("n{order}-d{degree}")),
        Pcg64::seed_from_u64(0),
    );
    group.sample_size(10);

    group.bench_function("build/literal", |bencher| {
        bencher.iter(|| Literal::new(&graph))
    });
    let mut literal = Literal::new(&graph);
    group.bench_function("delta/literal", |bencher| {
        bencher.iter(|| literal.delta(literal.propose(&mut rng)))
    });
    group.bench_function("update/literal", |bencher| {
        bencher.iter(|| literal.apply(literal.propose(&mut rng)))
    });
    drop(literal);

    for (stored, mode) in [(true, "stored"), (false, "put-off")] {
        let mut tables = build(&graph, Kernel::best(), stored);
        group.bench_function(format!("delta/{mode}"), |bencher| {
            bencher.iter(|| tables.delta(valid_swap(&tables, &mut rng)))
        });
        group.bench_function(format!("update/{mode}"), |bencher| {
            bencher.iter(|| tables.apply(valid_swap(&tables, &mut rng)))
        });
        for kernel in Kernel::available() {
            group.bench_function(format!("build/{mode}/{}", kernel.name()), |bencher| {
                bencher.iter(|| build(&graph, kernel, stored))
            });
            let (tables, mut scan) = (build(&graph, kernel, stored), Scan::new(order));
            let scope = Scope {
                limit: 7,
                window: 7,
                breadth: Some(order.isqrt()),
            };
            group.bench_function(format!("scan/{mode}/{}", kernel.name()), |bencher| {
                let scan_edge =
                    |Swap { a, b, .. }| black_box(scan.partners(&tables, (a, b), scope).0.len());
                bencher.iter_batched(
                    || Swap::random(&graph, &mut rng),
                    scan_edge,
                    BatchSize::SmallInput,
                )
            });
        }
    }
    group.bench_function("score", |bencher| bencher.iter(|| Score::of(&graph)));
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    bench_problem(&mut criterion, 2000, 28);
    bench_problem(&mut criterion, 10_000, 60);
    criterion.final_summary();
}
