//! Refuses settings that are out of range, contradict each other or do not suit the problem.

use fewhops_core::polarity::{MAX_FIELD, Plane, is_prime_power};

use super::entrants::{named_group, nearest_order, polarity_obstacle};
use crate::{Budget, Error, Method, Mode, Objective, Proposal, ScheduleKind, Settings};

const MOST_CHAINS: usize = 4096;

fn require(holds: bool, key: &'static str, reason: impl Into<String>) -> Result<(), Error> {
    if holds {
        Ok(())
    } else {
        Err(Error::Setting {
            key,
            reason: reason.into(),
        })
    }
}

fn is_temperature(value: f64) -> bool {
    (1e-9..=1e12).contains(&value)
}

pub fn validate(settings: &Settings) -> Result<(), Error> {
    validate_start(settings)?;
    validate_method(settings)?;
    validate_schedule(settings)?;
    validate_chains(settings)
}

pub fn validate_budget(budget: Budget) -> Result<(), Error> {
    let is_aspl = budget
        .target_aspl
        .is_none_or(|target| target.is_finite() && target >= 1.0);
    require(
        is_aspl,
        "budget.target_aspl",
        "must be a number of at least 1",
    )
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

fn validate_method(settings: &Settings) -> Result<(), Error> {
    let (search, problem) = (&settings.search, settings.problem);
    let (has_group, has_field) = (search.group.is_some(), search.field.is_some());
    require(
        !has_group || matches!(search.method, Method::Auto | Method::Lift),
        "search.group",
        "belongs to the method lift; use that or drop the group",
    )?;
    let is_polarity = search.method == Method::Polarity
        || (search.method == Method::Auto && has_field && !has_group);
    require(
        !has_field || is_polarity,
        "search.field",
        "belongs to the method polarity; use that or drop the field",
    )?;
    if is_polarity || has_group || search.method == Method::Lift {
        let remedy = "belongs to the methods anneal and descent; use one of those or drop it";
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
    if let Some(obstacle) = polarity_obstacle(problem).filter(|_| is_polarity) {
        return require(
            false,
            "search.method",
            format!("{obstacle}; the methods lift and auto serve any order and degree"),
        );
    }
    if let Some(q) = search.field {
        require(
            q <= MAX_FIELD && is_prime_power(q),
            "search.field",
            format!("must be a prime power of at most {MAX_FIELD}"),
        )?;
        let points = Plane::points_over(q);
        require(
            points >= problem.order(),
            "search.field",
            format!("its plane has only {points} points; use a larger field"),
        )?;
    }
    if has_group {
        let group = named_group(search).filter(|group| group.order() > 1);
        require(
            group.is_some(),
            "search.group",
            "must be [s] with s ≥ 2, or [s, t, r] with r^t ≡ 1 mod s",
        )?;
        let fits = group
            .and_then(|group| nearest_order(problem, group))
            .is_some();
        require(
            fits,
            "search.group",
            "s·t must divide the order, or a number within a tenth of it whose product with the degree is even",
        )?;
    }
    Ok(())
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
