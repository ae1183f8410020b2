//! Chooses the plan and the number of chains from the settings and the budget, and checks them against the machine.

use crate::family::{self, Family, cycles, exact, graph_bytes};
use crate::objective::scorer::Scorer;
use crate::plan::race::Race;
use crate::plan::thrift::Thrift;
use crate::plan::{Course, Direct, Plan};
use crate::{Budget, Error, Machine, Method, Mode, Objective, Settings};

/// The program itself, its buffers and its threads' stacks.
const BASE_BYTES: u64 = 16 << 20;
/// The best graph, its copies for reporting and saving, and one being built.
const SHARED_GRAPHS: u64 = 7;

pub struct Choice {
    /// With the chain count filled in, and with whatever else had to give way to the memory.
    pub settings: Settings,
    pub plan: Plan,
    /// The keys of the families that race.
    pub families: Vec<String>,
    pub memory: u64,
    pub explanation: String,
}

/// What follows from the settings and the budget alone.
struct Layout {
    plan: Plan,
    families: Vec<String>,
    per_chain: u64,
    what: String,
}

/// The settings must have been validated. The machine changes the search only through the settings that it returns.
pub fn choose(mut settings: Settings, budget: Budget, machine: Machine) -> Result<Choice, Error> {
    let scorer = Scorer::new(&settings, budget, machine.threads);
    let shared = shared_bytes(&settings, machine);
    let room = |layout: &Layout| {
        let chains = machine.memory.saturating_sub(shared) / layout.per_chain;
        usize::try_from(chains).unwrap_or(usize::MAX)
    };
    let given = settings
        .chains
        .count
        .or(settings.chains.ladder.as_ref().map(Vec::len));
    let (wanted, fewest) = match settings.chains.mode {
        Mode::Tempering => (given.unwrap_or(machine.threads.max(4)), 2),
        // One long cooling beats several short ones, and an auction keeps all threads busy.
        _ if cycles::holds_auctions(&settings) => (given.unwrap_or(1), 1),
        _ => (given.unwrap_or(machine.threads.max(1)), 1),
    };

    let mut layout = lay_out(&settings, scorer);
    let mut changes = String::new();
    if room(&layout) < wanted && settings.search.tables.is_none() {
        let mut leaner = settings.clone();
        leaner.search.tables = Some(false);
        let without_tables = lay_out(&leaner, scorer);
        if without_tables.per_chain < layout.per_chain {
            (settings, layout) = (leaner, without_tables);
            changes += "; memory is short, so search.tables is set to false";
        }
    }
    let chains = given.unwrap_or(wanted.min(room(&layout)).max(fewest));
    let memory = shared + chains as u64 * layout.per_chain;
    if chains > room(&layout) {
        return Err(Error::Memory {
            needed: memory,
            available: machine.memory,
            remedy: remedy(&settings, room(&layout) >= fewest),
        });
    } else if chains < wanted {
        changes += &format!("; memory is short, so chains.count is set to {chains}");
    }
    settings.chains.count = Some(chains);
    Ok(Choice {
        explanation: format!("{}: {}{changes}", layout.what, settings.method().1),
        settings,
        plan: layout.plan,
        families: layout.families,
        memory,
    })
}

fn shared_bytes(settings: &Settings, machine: Machine) -> u64 {
    let problem = settings.problem;
    let order = problem.order() as u64;
    let scoring_threads = machine.threads.min(problem.order().div_ceil(512)) as u64;
    // A search's rows take whole huge pages.
    let rows = (128 * order).next_multiple_of(if order > 8000 { 2 << 20 } else { 1 });
    let graphs = SHARED_GRAPHS * graph_bytes(problem) + 32 * order + scoring_threads * rows;
    BASE_BYTES + graphs * growth(settings)
}

/// A search for the largest graph seldom gets past twice the order from which it sets out.
fn growth(settings: &Settings) -> u64 {
    1 + u64::from(settings.largest.is_some())
}

fn remedy(settings: &Settings, fewer_would_fit: bool) -> &'static str {
    if fewer_would_fit && settings.chains.ladder.is_some() {
        "use a ladder of fewer rungs"
    } else if fewer_would_fit {
        "use fewer chains"
    } else if is_on_cycles(settings) {
        "free some memory, or set the objective to exact, which needs no n × n table"
    } else if settings.search.tables == Some(true) {
        "free some memory, or drop search.tables"
    } else {
        "free some memory, or use a larger machine"
    }
}

fn is_direct(settings: &Settings) -> bool {
    settings.demand.is_plain() && matches!(settings.method().0, Method::Anneal | Method::Descent)
}

fn is_on_cycles(settings: &Settings) -> bool {
    is_direct(settings)
        && match settings.search.objective {
            Objective::Auto => cycles::is_all_that_matters(settings),
            objective => objective == Objective::Cycles,
        }
}

fn lay_out(settings: &Settings, scorer: Scorer) -> Layout {
    let mut layout = match is_direct(settings) {
        true => lay_out_direct(settings),
        false => lay_out_race(settings, scorer),
    };
    layout.per_chain = layout.per_chain.max(Thrift::memory(settings));
    layout
}

fn lay_out_direct(settings: &Settings) -> Layout {
    let anneals = settings.method().0 == Method::Anneal;
    let on_cycles = is_on_cycles(settings);
    let has_tables = match on_cycles {
        true => exact::stays_within_four(settings.problem),
        false => exact::may_use_tables(settings),
    };
    let (family, objective): (&dyn Family, _) = match (on_cycles, has_tables) {
        (true, _) if cycles::holds_auctions(settings) => (
            &cycles::CycleSwaps,
            "the pairs beyond distance 2, by auctions of edges",
        ),
        (true, _) => (&cycles::CycleSwaps, "3△ + 2□"),
        (false, true) => (&exact::ExactSwaps, "the exact score, from tables"),
        (false, false) if exact::rewires(settings) => {
            (&exact::ExactSwaps, "the exact score, from kept distances")
        }
        (false, false) => (
            &exact::ExactSwaps,
            "the exact score, by breadth-first search",
        ),
    };
    let verb = if anneals { "annealing" } else { "descent on" };
    Layout {
        plan: Plan::new(Course::Direct(Direct::new(anneals, on_cycles, has_tables))),
        families: Vec::new(),
        per_chain: family.memory(settings),
        what: format!("{verb} {objective}"),
    }
}

fn lay_out_race(settings: &Settings, scorer: Scorer) -> Layout {
    let problems = settings.first_problems();
    let (mut families, mut per_chain): (Vec<&dyn Family>, u64) = (Vec::new(), 1);
    for posed in problems.into_iter().map(|problem| settings.posed(problem)) {
        for family in family::suiting(&posed, scorer) {
            per_chain = per_chain.max(family.memory(&posed));
            families.push(family);
        }
    }
    let patches = (families.iter()).any(|&family| !family::binds(family, settings));
    let improvers = family::IMPROVERS.iter().filter(|_| patches);
    let memories = improvers.map(|improver| improver.memory(settings));
    let names: Vec<&str> = families.iter().map(|family| family.name()).collect();
    Layout {
        plan: Plan::new(Course::Race(Race::default())),
        families: Vec::from_iter(families.iter().map(|family| family.key().to_owned())),
        per_chain: memories.fold(per_chain, u64::max) * growth(settings),
        what: format!("racing {}", names.join(", ")),
    }
}
