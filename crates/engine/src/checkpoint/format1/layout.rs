//! The body of format 1, field by field as postcard wrote it. It is frozen, and so are its words.
#![expect(
    dead_code,
    reason = "postcard has no field names, so every field must be read to find the next"
)]

use std::sync::Arc;

use fewhops_core::Graph;
use serde::{Deserialize, Serialize};

use crate::{Proposal, StopReason};

type Generator = (u128, u128);
type Hops = (u32, f64);
/// Steps, moves and work.
pub type Counters = (u64, u64, u64);

#[derive(Deserialize)]
pub struct Body {
    pub settings_json: String,
    pub start: Option<Arc<Graph>>,
    pub budget_json: String,
    pub explanation: String,
    memory: u64,
    pub threads: usize,
    pub plan: Plan,
    is_open: bool,
    filled_start: Option<Graph>,
    pub stage: Option<Stage>,
    pub purpose: Option<Purpose>,
    pub ensemble: Ensemble,
    pub best: Option<Verdict>,
    pub salvaged: Option<Verdict>,
    judging: (u64, u64, Option<Hops>),
    pub seconds: f64,
    pub finished: Option<StopReason>,
}

#[derive(Deserialize)]
pub enum Plan {
    Direct {
        anneals: bool,
        on_cycles: bool,
        has_tables: bool,
        last: Option<Purpose>,
        all_settled: bool,
        graphs: Vec<Option<(Arc<Graph>, Option<u32>)>>,
    },
    Race {
        tracks: Vec<(Family, Option<f64>, Hops)>,
        has_tables: bool,
        meet: Option<(usize, Box<Meet>)>,
    },
}

#[derive(Deserialize)]
pub enum Family {
    Polarity,
    Lifts,
    NearbyLifts,
    Swaps(bool),
    Cycles,
}

#[derive(Deserialize)]
pub struct Meet {
    family: Family,
    has_tables: bool,
    allowance: (f64, f64, bool),
    entrants: Vec<(u32, Entry, Hops, u32)>,
    started: usize,
    rounds_left: u32,
    purpose: Purpose,
    champion: Option<Verdict>,
    result: Option<Hops>,
    is_over: bool,
}

#[derive(Clone, Copy, Deserialize)]
pub enum Purpose {
    Anneal,
    Descent,
    Heat,
    Final,
    Finish,
}

#[derive(Deserialize)]
pub struct Stage {
    purpose: Purpose,
    pub from: f64,
    pub until: f64,
    pub work: Option<u64>,
    claims_bind: bool,
}

#[derive(Deserialize)]
pub struct Verdict {
    pub graph: Arc<Graph>,
    pub component_sizes: Vec<usize>,
    pub layers: Vec<u64>,
    pub triangles: u64,
    pub terms: [u128; 3],
    pub exact: bool,
}

#[derive(Deserialize)]
pub struct Ensemble {
    pub chains: Vec<Chain>,
    rng: Generator,
    laps: Vec<(Heat, Counters, u64, u64)>,
    shared_progress: Option<f64>,
    pub ladder: Option<Ladder>,
    ladder_is_current: bool,
    stage_start: Counters,
    exchange_rounds: u64,
    pub exchanges: u64,
    pub acceptance: f64,
}

#[derive(Deserialize)]
enum Heat {
    Fixed(f64),
    Paper(f64),
    Climate(f64),
}

#[derive(Deserialize)]
pub struct Ladder {
    pub temperatures: Vec<f64>,
    replica_at: Vec<usize>,
    last_was_hot: Vec<Option<bool>>,
    pub round_trips: u64,
    round: u64,
    adapts_at: Option<u64>,
    end_acceptance: Option<[f64; 2]>,
    pub tallies: Vec<Tally>,
    pub earlier: Vec<Tally>,
}

#[derive(Deserialize)]
pub struct Tally {
    pub moves: u64,
    pub steps: u64,
    pub swaps: u64,
    pub offers: u64,
    rejection: f64,
}

#[derive(Deserialize)]
pub struct Chain {
    rng: Generator,
    pub entry: Option<Entry>,
    pub temperature: f64,
    expected_moves: f64,
    record: Option<(Hops, Spot, u64)>,
    pub counters: Counters,
    pub work_at_entry: u64,
    is_settled: bool,
}

#[derive(Deserialize)]
pub struct Entry {
    pub rules: Rules,
    pub origin: Origin,
}

/// Whether T3 is stored, scans and swaps.
type Pace = (bool, u64, u64);
type Sweep = (u64, u64);

#[derive(Deserialize)]
pub enum Rules {
    Cycles(Proposal, Pace),
    Descent(Vec<(u32, u32, u32)>, Vec<u64>, u32, bool, bool, Pace),
    ExactTables(Proposal, u32, Option<Sweep>),
    ExactBfs(Option<Sweep>),
    Subset { frozen: bool },
    Lift { pull: f64 },
}

#[derive(Deserialize)]
pub enum Origin {
    At(Spot),
    RandomGraph,
    Plane { q: u32, shape: Shape },
    Group { order: usize, group: Group },
}

#[derive(Deserialize)]
pub enum Spot {
    Graph(Arc<Graph>),
    Subset { q: u32, points: Vec<u32> },
    Lift(VoltageGraph),
}

#[derive(Serialize, Deserialize)]
pub enum Shape {
    Columns,
    Random,
    Pencil,
}

#[derive(Serialize, Deserialize)]
pub struct Group {
    pub s: u32,
    pub t: u32,
    r: u32,
    k: u32,
}

#[derive(Serialize, Deserialize)]
pub struct VoltageGraph {
    pub group: Group,
    multipliers: Vec<u32>,
    pub darts_per_orbit: usize,
    pub darts: Vec<Dart>,
}

#[derive(Serialize, Deserialize)]
pub struct Dart {
    mate: u32,
    voltage: (u32, u32),
}
