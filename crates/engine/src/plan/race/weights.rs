//! How the time is divided among the arms. One with twice the weight gets half the time.

use super::arm::Arm;
use super::entrants::Role;
use crate::config::tuning::TUNING;
use crate::objective::Merit;
use crate::plan::stage::Context;

/// By arm. One that has nothing to work on has none.
pub fn of(arms: &[Arm], context: &Context) -> Vec<Option<f64>> {
    let is_hunt = |arm: &Arm| matches!(arm.entrant.role, Role::Hunt(_));
    let hunts_alone = context.target_diameter.is_some() && arms.iter().any(is_hunt);
    // These weights need no place among the others.
    let fixed = |arm: &Arm, standing: Merit| match arm.entrant.role {
        _ if hunts_alone => (!is_hunt(arm)).then_some(TUNING.most_weight),
        Role::Hunt(aim) if !context.ranking().holds(context.best_rank(), aim) => {
            Some((standing.shortfall as f64 / TUNING.near_miss).clamp(1.0, TUNING.most_weight))
        }
        _ => None,
    };
    let mut weights = vec![None; arms.len()];
    let mut placed = Vec::new();
    for (index, arm) in arms.iter().enumerate() {
        if let Some(standing) = arm.standing(context) {
            weights[index] = fixed(arm, standing);
            placed.extend(weights[index].is_none().then_some((standing, index)));
        }
    }
    placed.sort_unstable();
    for (place, (_, index)) in (1..).zip(placed) {
        weights[index] = Some(f64::from(place * place));
    }
    weights
}
