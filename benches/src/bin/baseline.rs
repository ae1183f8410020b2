//! Runs the paper's method, written literally, and prints the score of its last graph as JSON.

use std::time::Instant;

use clap::Parser;
use fewhops_benches::Literal;
use fewhops_core::{Graph, Problem, ProblemError, Score};
use rand::SeedableRng;

/// Simulated annealing as Shimizu and Mori state it
#[derive(Parser)]
struct Args {
    order: usize,
    degree: usize,
    seconds: f64,
}

fn main() -> Result<(), ProblemError> {
    let (args, began) = (Args::parse(), Instant::now());
    let mut literal = Literal::new(&Graph::random(Problem::new(args.order, args.degree)?, 0));
    let mut rng = rand_pcg::Pcg64::seed_from_u64(0);
    let has_time = |k: &u64| !k.is_multiple_of(256) || began.elapsed().as_secs_f64() < args.seconds;
    (1..)
        .take_while(has_time)
        .for_each(|k| literal.anneal(k, &mut rng));
    println!("{}", serde_json::json!(Score::of(&literal.graph())));
    Ok(())
}
