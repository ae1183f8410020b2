//! What is left of a fabric's hops and throughput as cables are lost at random.

use std::ops::ControlFlow;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64;
use serde::Serialize;

use super::connectivity::edge_connectivity;
use super::load::Traffic;
use crate::score::fabric::Fabric;
use crate::score::hops::Hops;
use crate::score::measure::Sources;
use crate::support::halt::to_the_end;

const PERCENTAGES: [usize; 3] = [1, 5, 10];
/// A large fabric gets fewer samples, which differ less: as many as take about so many visits to ports.
const SAMPLES: [u64; 2] = [3, 20];
const VISITS: u64 = 5_000_000_000;

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Failures {
    /// The fewest cables whose loss disconnects the switches.
    pub edge_connectivity: usize,
    pub failures: Vec<Loss>,
}

/// The samples that lose one share of the cables. Hops are between servers if there are any, and else between nodes.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Loss {
    pub percent: usize,
    /// That share, rounded up.
    pub links_lost: usize,
    pub samples: usize,
    /// The samples in which some pair has no path. They have no hops, and a throughput of 0.
    pub disconnected: usize,
    /// The highest of any sample.
    pub diameter: Option<u32>,
    /// This and the next are means over the samples.
    pub aspl: Option<f64>,
    pub throughput: Option<f64>,
    pub throughput_min: Option<f64>,
}

impl Failures {
    /// A sample loses its cables one after another, so that a larger loss includes the smaller ones.
    pub fn measure(
        fabric: &Fabric,
        seed: u64,
        watch: &mut dyn FnMut(f64) -> ControlFlow<()>,
    ) -> ControlFlow<(), Self> {
        let mut cables: Vec<[u32; 2]> = fabric.cables().edges().map(Into::into).collect();
        let order = fabric.graph().order();
        let visits = (PERCENTAGES.len() * order) as u64 * (2 * cables.len() + order) as u64;
        let samples = (VISITS / visits.max(1)).clamp(SAMPLES[0], SAMPLES[1]) as usize;
        let lost = PERCENTAGES.map(|percent| (percent * cables.len()).div_ceil(100));
        let mut outcomes = PERCENTAGES.map(|_| Vec::new());
        let mut rng = Pcg64::seed_from_u64(seed);
        for sample in 0..samples {
            cables.shuffle(&mut rng);
            for (level, outcomes) in outcomes.iter_mut().enumerate() {
                let damaged = fabric.with_cables(cables[lost[level]..].iter().copied());
                let done = (sample * lost.len() + level) as f64;
                let whole = (samples * lost.len()) as f64;
                let load =
                    Traffic::of(&damaged).measure(&mut |share| watch((done + share) / whole))?;
                let hops = to_the_end(|halt| damaged.hops(Sources::All, halt));
                outcomes.push((hops, load.throughput(fabric.server_count())));
            }
        }
        let loss = |level: usize| Loss::of(PERCENTAGES[level], lost[level], &outcomes[level]);
        ControlFlow::Continue(Self {
            edge_connectivity: edge_connectivity(fabric.cables()),
            failures: (0..lost.len()).map(loss).collect(),
        })
    }
}

impl Loss {
    fn of(percent: usize, links_lost: usize, outcomes: &[(Hops, Option<f64>)]) -> Self {
        let hops = || (outcomes.iter().map(|&(hops, _)| hops)).filter(Hops::is_connected);
        let rates = || outcomes.iter().filter_map(|&(_, rate)| rate);
        Self {
            percent,
            links_lost,
            samples: outcomes.len(),
            disconnected: rates().filter(|&rate| rate == 0.0).count(),
            diameter: hops().map(|hops| hops.diameter).max(),
            aspl: mean(hops().map(|hops| hops.aspl).collect()),
            throughput: mean(rates().collect()),
            throughput_min: rates().reduce(f64::min),
        }
    }
}

fn mean(values: Vec<f64>) -> Option<f64> {
    (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64)
}
