//! Refuses settings that are out of range, contradict each other or do not suit the problem.

use fewhops_core::Constraints;
use fewhops_core::problem::design::feasibility;

use crate::config::tuning;
use crate::error::require;
use crate::family::FAMILIES;
use crate::{Budget, Error, Method, Mode, Objective, Proposal, ScheduleKind, Settings};

const MOST_CHAINS: usize = 4096;

fn is_temperature(value: f64) -> bool {
    (1e-9..=1e12).contains(&value)
}

pub fn validate(settings: &Settings) -> Result<(), Error> {
    tuning::check()?;
    validate_largest(settings)?;
    validate_names(settings)?;
    validate_constraints(settings)?;
    validate_start(settings)?;
    validate_demand(settings)?;
    validate_method(settings)?;
    validate_schedule(settings)?;
    validate_chains(settings)
}

pub fn validate_budget(budget: Budget, settings: &Settings) -> Result<(), Error> {
    let most = settings
        .largest
        .map(|largest| largest.ceiling(settings.problem.degree()));
    require(
        budget.target_order <= most,
        "budget.target_order",
        match most {
            Some(most) => format!(
                "no graph of this degree and diameter that fewhops can hold has more than {most} nodes; give less"
            ),
            None => "belongs to a search for the largest graph; drop it".to_owned(),
        },
    )?;
    for (key, is_set) in [
        ("budget.target_diameter", budget.target_diameter.is_some()),
        ("budget.target_aspl", budget.target_aspl.is_some()),
    ] {
        require(
            most.is_none() || !is_set,
            key,
            "a search for the largest graph stops only at a target order; drop it",
        )?;
    }
    let bound = settings.bounds().diameter;
    require(
        budget.target_diameter.is_none() || settings.demand.is_plain(),
        "budget.target_diameter",
        "a hunt counts the hops between all nodes, and neither servers nor load; drop this, or those",
    )?;
    require(
        budget.target_diameter.is_none_or(|target| target >= bound),
        "budget.target_diameter",
        format!("no graph of this problem has a diameter below {bound}; ask for at least that"),
    )?;
    let is_aspl = budget
        .target_aspl
        .is_none_or(|target| target.is_finite() && target >= 1.0);
    require(
        is_aspl,
        "budget.target_aspl",
        "must be a number of at least 1",
    )
}

fn validate_largest(settings: &Settings) -> Result<(), Error> {
    let Some(largest) = settings.largest else {
        return Ok(());
    };
    require(
        largest.first_problem(settings.problem.degree())? == settings.problem
            && settings.start.is_none()
            && settings.constraints.is_none()
            && settings.names.is_none(),
        "problem.diameter",
        "a search for the largest graph takes no order, start graph, nodes or limits; drop those",
    )?;
    require(
        matches!(settings.method().0, Method::Auto | Method::Lift),
        "search.method",
        "the largest graph is searched by the methods auto and lift, with their own settings; drop the others",
    )
}

fn validate_names(settings: &Settings) -> Result<(), Error> {
    require(
        settings
            .names
            .as_ref()
            .is_none_or(|names| names.len() == settings.problem.order()),
        "problem.order",
        "there must be one name per node; give the order of the named graph or none",
    )
}

fn validate_constraints(settings: &Settings) -> Result<(), Error> {
    let Some(constraints) = &settings.constraints else {
        return Ok(());
    };
    require(
        constraints.problem() == settings.problem && constraints.start() == settings.start.as_ref(),
        "problem",
        "the constraints are those of another problem or start graph; make the settings anew from a design",
    )?;
    if !constraints.restricts() {
        return Ok(());
    }
    let search = &settings.search;
    let rewires = matches!(
        search.method,
        Method::Auto | Method::Anneal | Method::Descent
    );
    let may_construct = constraints.blueprint().is_some();
    for (key, is_dropped, why) in [
        (
            "search.method",
            rewires || may_construct,
            "this construction takes its edges from algebra",
        ),
        (
            "search.group",
            !search.names_group() || may_construct,
            "a lift takes its edges from the group",
        ),
        (
            "search.field",
            search.field.is_none() || may_construct,
            "a polarity graph takes its edges from the field",
        ),
        (
            "search.objective",
            search.objective != Objective::Cycles,
            "cycles weighs any swap of a regular graph",
        ),
    ] {
        let demands = demands(constraints);
        require(
            is_dropped,
            key,
            format!("{why}, so it cannot honour {demands}; drop this setting"),
        )?;
    }
    Ok(feasibility::check(constraints, settings.names.as_ref())?)
}

/// What the constraints ask for, in words.
fn demands(constraints: &Constraints) -> String {
    let ports = constraints.ports();
    let kinds = [
        (ports.iter().any(|&own| own != ports[0]), "unequal ports"),
        (constraints.keeps_degrees(), "kept degrees"),
        (constraints.limits_lengths(), "a longest edge"),
        (constraints.limits_cost(), "a limit on cost"),
        (constraints.kept().is_some(), "kept edges"),
        (constraints.max_changes().is_some(), "a limit on changes"),
    ];
    let asked = kinds.into_iter().filter(|&(is_asked, _)| is_asked);
    Vec::from_iter(asked.map(|(_, kind)| kind)).join(" or ")
}

fn validate_start(settings: &Settings) -> Result<(), Error> {
    let (Some(start), problem) = (&settings.start, settings.problem) else {
        return Ok(());
    };
    let (order, degree) = (start.order(), start.max_degree());
    require(
        order == problem.order(),
        "problem.order",
        format!("the start graph has {order} nodes; give that order or none"),
    )?;
    require(
        degree <= problem.degree(),
        "problem.degree",
        format!(
            "the start graph has a node with {degree} links; give at least that degree or none"
        ),
    )
}

fn validate_demand(settings: &Settings) -> Result<(), Error> {
    let (demand, search) = (&settings.demand, &settings.search);
    let is_own = match (demand.sizing(), demand.fixed_servers()) {
        (Some(sizing), _) => {
            let first = demand
                .first_orders()
                .first()
                .and_then(|&order| sizing.problem(order).ok());
            first == Some(settings.problem)
                && settings.start.is_none()
                && settings.constraints.is_none()
        }
        (_, servers) => servers.is_none_or(|own| own.len() == settings.problem.order()),
    };
    require(
        is_own,
        "problem",
        "the servers are those of another problem; make the settings anew",
    )?;
    require(
        demand.is_plain() || search.objective != Objective::Cycles,
        "search.objective",
        "cycles counts neither servers nor load; drop this setting",
    )?;
    let is_sized = demand.sizing().is_none() || demand.switches().is_some();
    require(
        is_sized || (search.group.is_none() && search.field.is_none()),
        "problem.order",
        "a group or a field suits only some numbers of switches; give that number too",
    )
}

fn validate_method(settings: &Settings) -> Result<(), Error> {
    let search = &settings.search;
    if !matches!(
        settings.method().0,
        Method::Auto | Method::Anneal | Method::Descent
    ) {
        let remedy = "belongs to the methods anneal and descent, which take no group or field; use one of those or drop it";
        require(
            search.objective != Objective::Cycles,
            "search.objective",
            format!("cycles {remedy}"),
        )?;
        require(
            search.proposal == Proposal::Scan,
            "search.proposal",
            format!("uniform {remedy}"),
        )?;
    }
    let posed = settings.posed(settings.blueprint());
    FAMILIES.iter().try_for_each(|family| family.check(&posed))
}

fn validate_schedule(settings: &Settings) -> Result<(), Error> {
    let schedule = &settings.schedule;
    let (first, last) = ("schedule.temperature", "schedule.final_temperature");
    for (key, value) in [
        (first, schedule.temperature),
        (last, schedule.final_temperature),
    ] {
        require(
            value.is_none_or(is_temperature),
            key,
            "must be a positive number, from 1e-9 to 1e12",
        )?;
    }
    let (has_first, is_geometric) = (
        schedule.temperature.is_some(),
        schedule.kind == ScheduleKind::Geometric,
    );
    match schedule.kind {
        ScheduleKind::Auto => require(
            !has_first,
            first,
            "the schedule auto finds its own; set schedule.kind to geometric, constant or paper",
        )?,
        ScheduleKind::Geometric | ScheduleKind::Constant => {
            require(has_first, first, "this schedule needs it")?
        }
        ScheduleKind::Paper => {}
    }
    require(
        schedule.final_temperature.is_some() == is_geometric,
        last,
        "the geometric schedule needs it, and no other takes it",
    )?;
    require(
        schedule.final_temperature <= schedule.temperature,
        last,
        "must not be above schedule.temperature",
    )
}

fn validate_chains(settings: &Settings) -> Result<(), Error> {
    let (chains, kind) = (&settings.chains, settings.schedule.kind);
    let (tempers, count) = (
        chains.mode == Mode::Tempering,
        chains.count.or(chains.ladder.as_ref().map(Vec::len)),
    );
    if let Some(ladder) = &chains.ladder {
        require(
            tempers,
            "chains.ladder",
            "belongs to the mode tempering; use that or drop the ladder",
        )?;
        require(
            ladder.len() >= 2 && ladder.iter().copied().all(is_temperature),
            "chains.ladder",
            "needs at least 2 temperatures, from 1e-9 to 1e12",
        )?;
        require(
            count == Some(ladder.len()),
            "chains.count",
            format!(
                "the ladder has {} rungs; give that count or none",
                ladder.len()
            ),
        )?;
        require(
            kind == ScheduleKind::Auto,
            "schedule.kind",
            "a given ladder takes the place of the schedule; drop one of them",
        )?;
    }
    require(
        count.is_none_or(|count| (1..=MOST_CHAINS).contains(&count)),
        "chains.count",
        format!("must be from 1 to {MOST_CHAINS}"),
    )?;
    if tempers {
        require(
            count != Some(1),
            "chains.count",
            "tempering needs at least 2 chains",
        )?;
        let has_ends = matches!(kind, ScheduleKind::Auto | ScheduleKind::Geometric);
        require(
            has_ends,
            "schedule.kind",
            "tempering takes auto, or geometric for the two ends of its ladder",
        )?;
    }
    if let Some(every) = chains.exchange_every {
        require(
            every > 0,
            "chains.exchange_every",
            "must be at least 1 step",
        )?;
        require(
            chains.mode != Mode::Independent,
            "chains.exchange_every",
            "belongs to the modes exchange and tempering; use one of those or drop it",
        )?;
    }
    Ok(())
}
