//! Chooses the plan and the number of chains from the settings, the budget and the machine.

use fewhops_core::lift::Rotations;
use fewhops_core::polarity::Plane;
use fewhops_core::{Problem, tables};

use super::Plan;
use super::entrants::{Family, LIFT_BYTES, named_group, nearest_order};
use super::race::Race;
use super::switching::{Switching, stays_within_four};
use crate::judge::Judge;
use crate::landscape::Origin;
use crate::{Budget, Error, Machine, Method, Mode, Objective, Proposal, ScheduleKind, Settings};

/// Tables that only make the exact objective faster are not worth more than this per chain.
const MOST_OPTIONAL_TABLES: u64 = 2 << 30;
/// Up to this order, plain switches can keep up with the constructions.
const SMALL_ORDER: usize = 300;

pub struct Choice {
    pub plan: Plan,
    pub chains: usize,
    pub memory: u64,
    pub explanation: String,
}

/// The settings must have been validated.
pub fn choose(settings: &Settings, budget: Budget, machine: Machine) -> Result<Choice, Error> {
    let (problem, search) = (settings.problem, &settings.search);
    let (method, reason) = resolve_method(settings);
    let switches = matches!(method, Method::Anneal | Method::Descent);
    let suits_cycles = settings.start.is_none() && is_of_diameter_three(problem);
    let on_cycles = switches
        && (search.objective == Objective::Cycles
            || (search.objective == Objective::Auto && suits_cycles));
    let mut families = if switches {
        Vec::new()
    } else {
        families(
            settings,
            method,
            Judge::new(problem, budget, machine.threads),
        )
    };

    // The best graph, its copies for reporting and saving, and one being built; then a chain's current and best.
    let (graph, order) = (
        4 * (2 * problem.edges() + problem.order()) as u64,
        problem.order() as u64,
    );
    let shared = (16 << 20)
        + 7 * graph
        + 32 * order
        + 128 * order * machine.threads.min(problem.order().div_ceil(512)) as u64;
    let lean = families
        .iter()
        .map(|&family| family_memory(settings, family, graph))
        .fold(3 * graph + 128 * order, u64::max);
    let with_tables = lean + tables::memory(problem);
    let per_chain = if on_cycles { with_tables } else { lean };
    let chains = count_chains(settings, machine, shared, per_chain)?;
    let fits = tables::memory(problem) <= MOST_OPTIONAL_TABLES
        && shared + chains as u64 * with_tables <= machine.memory;
    let is_patched = switches
        || problem.order() <= SMALL_ORDER
        || families.iter().any(|family| family.is_patched());
    let has_tables = stays_within_four(problem) && (on_cycles || (fits && is_patched));
    let memory = shared + chains as u64 * if has_tables { with_tables } else { per_chain };

    let (plan, what) = if switches {
        let objective = match (on_cycles, has_tables) {
            (true, _) => "3△ + 2□",
            (false, true) => "the exact score, from tables",
            (false, false) => "the exact score, by breadth-first search",
        };
        let verb = if method == Method::Anneal {
            "annealing"
        } else {
            "descent on"
        };
        (
            Plan::Switching(Switching::new(
                method == Method::Anneal,
                on_cycles,
                has_tables,
            )),
            format!("{verb} {objective}"),
        )
    } else {
        if families.is_empty() || (method == Method::Auto && problem.order() <= SMALL_ORDER) {
            families.push(Family::Switches {
                on_tables: has_tables,
            });
            families.extend(suits_cycles.then_some(Family::Cycles));
        }
        let names: Vec<&str> = families.iter().map(|family| family.name()).collect();
        (
            Plan::Race(Race::new(&families, has_tables)),
            format!("racing {}", names.join(", ")),
        )
    };
    Ok(Choice {
        plan,
        chains,
        memory,
        explanation: format!("{what}: {reason}"),
    })
}

/// `Auto` remains where it means a race of all that suits.
fn resolve_method(settings: &Settings) -> (Method, &'static str) {
    let (search, problem) = (&settings.search, settings.problem);
    let tunes_switches = search.objective == Objective::Cycles
        || search.proposal == Proposal::Uniform
        || settings.schedule.kind != ScheduleKind::Auto
        || settings.chains.ladder.is_some();
    match search.method {
        Method::Auto if search.group.is_some() => (Method::Lift, "a group was named"),
        Method::Auto if search.field.is_some() => (Method::Polarity, "a field was named"),
        Method::Auto if settings.start.is_some() => (Method::Anneal, "there is a graph to improve"),
        Method::Auto if tunes_switches => (Method::Anneal, "the settings are those of annealing"),
        Method::Auto if problem.degree() <= 2 => {
            (Method::Descent, "there is only one connected graph")
        }
        Method::Auto if suits_polarity(problem) => (
            Method::Auto,
            "this order and degree suit a projective plane",
        ),
        Method::Auto => (
            Method::Auto,
            "symmetric graphs usually win at this order and degree",
        ),
        asked => (asked, "as asked"),
    }
}

/// Whether a graph with few short cycles has diameter 3, so that 3△ + 2□ is all that matters.
fn is_of_diameter_three(problem: Problem) -> bool {
    let covered = (problem.degree() as f64).powi(2) / problem.order() as f64;
    covered <= 1.1
        && problem.pairs() as f64 * (1.0 - covered.min(1.0)).powi(problem.degree() as i32) < 10.0
}

fn suits_polarity(problem: Problem) -> bool {
    let (order, degree) = (problem.order() as u64, problem.degree() as u64);
    super::entrants::polarity_obstacle(problem).is_none()
        && 6 * order <= degree.pow(3).max(7 * degree * degree)
}

fn families(settings: &Settings, method: Method, judge: Judge) -> Vec<Family> {
    let problem = settings.problem;
    let mut families = Vec::new();
    if method == Method::Polarity || (method == Method::Auto && suits_polarity(problem)) {
        families.push(Family::Polarity);
    }
    if let Some(group) = named_group(&settings.search) {
        families.push(if nearest_order(problem, group) == Some(problem.order()) {
            Family::Lifts
        } else {
            Family::NearbyLifts
        });
    } else if method != Method::Polarity && problem.degree() > 2 {
        let has_lifts = !Family::Lifts.candidates(settings).is_empty();
        families.extend(has_lifts.then_some(Family::Lifts));
        if (!has_lifts || judge.is_quick(2 * judge.construction_work()))
            && (problem.order() > 1000 || !Family::NearbyLifts.candidates(settings).is_empty())
        {
            families.push(Family::NearbyLifts);
        }
    }
    families
}

/// What one chain takes at most, tables aside.
fn family_memory(settings: &Settings, family: Family, graph: u64) -> u64 {
    let problem = settings.problem;
    let of_candidate = |origin: &Origin| match *origin {
        Origin::Plane { q, .. } => 40 * Plane::points_over(q) as u64 + 5 * graph,
        Origin::Group { order, group } => {
            Rotations::price(group, order / group.order(), problem.degree()).1 + 3 * graph
        }
        _ => 0,
    };
    match family {
        Family::Lifts | Family::NearbyLifts if settings.search.group.is_none() => {
            LIFT_BYTES.min(4096 * problem.order() as u64) + 3 * graph
        }
        _ => family
            .candidates(settings)
            .iter()
            .map(|candidate| of_candidate(&candidate.entry.origin))
            .max()
            .unwrap_or(0),
    }
}

fn count_chains(
    settings: &Settings,
    machine: Machine,
    shared: u64,
    per_chain: u64,
) -> Result<usize, Error> {
    let (chains, tempers) = (&settings.chains, settings.chains.mode == Mode::Tempering);
    let (wanted, fewest) = if tempers {
        (machine.threads.max(4), 2)
    } else {
        (machine.threads.max(1), 1)
    };
    let room =
        usize::try_from(machine.memory.saturating_sub(shared) / per_chain).unwrap_or(usize::MAX);
    let count = chains
        .count
        .or(chains.ladder.as_ref().map(Vec::len))
        .unwrap_or(wanted.min(room).max(fewest));
    if count > room {
        let remedy = match room >= fewest {
            true => "use fewer chains",
            false => "free some memory, or use the method auto, which needs no n × n table",
        };
        return Err(Error::Memory {
            needed: shared + count as u64 * per_chain,
            available: machine.memory,
            remedy,
        });
    }
    Ok(count)
}
