//! The generators of a run, which all derive from its seed.

use rand::{RngExt, SeedableRng};

pub type Generator = rand_pcg::Pcg64;

/// The state and the stream both depend on the seed and on `stream`.
pub fn generator(seed: u64, stream: u64) -> Generator {
    let mut mixer = Generator::new(Generator::seed_from_u64(seed).random(), stream.into());
    mixer.advance(u128::from(stream) << 64);
    Generator::new(mixer.random(), mixer.random())
}

/// The Metropolis rule, drawn before the move: how far the energy may rise.
pub fn slack(temperature: f64, rng: &mut Generator) -> f64 {
    -temperature * (1.0 - rng.random::<f64>()).ln()
}
