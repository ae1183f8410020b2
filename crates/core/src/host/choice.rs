//! Finds the recipes that suit a problem.

use super::catalogue::Host;
use super::forecast;
use super::recipe::{Fit, Recipe, Size};
use crate::Problem;

/// Up to this crowding, twins fit without effort.
const EASY: f64 = 1.0;
/// Past this crowding, a search of seconds does not fit them.
const HOPELESS: f64 = 8.0;

/// Of each diameter, so many recipes are offered that should work, and as many that may.
const OFFERED: usize = 3;

/// A host is resized by at most this share of its order.
const MAX_RESIZING: f64 = 0.3;

struct Candidate {
    recipe: Recipe,
    aspl: f64,
    crowding: f64,
}

/// The recipes that may work, by diameter and then by expected ASPL. They end with a diameter that is easy to reach.
pub fn recipes(problem: Problem) -> Vec<Recipe> {
    // Past this degree, any graph is optimal.
    if 2 * problem.degree() > problem.order() {
        return Vec::new();
    }
    let size = Size::of(problem);
    let (random_diameter, random_aspl) = forecast::of_random(size);
    let mut candidates = candidates(size);
    candidates.retain(|candidate| match candidate.recipe.fit {
        Fit::Resized => candidate.aspl < random_aspl,
        _ => candidate.recipe.diameter() <= random_diameter,
    });
    candidates.sort_by(|left, right| left.aspl.total_cmp(&right.aspl));
    candidates.sort_by_key(|candidate| candidate.recipe.diameter());
    let mut recipes = Vec::new();
    for alike in
        candidates.chunk_by_mut(|left, right| left.recipe.diameter() == right.recipe.diameter())
    {
        // All graphs of diameter 2 are equally good.
        if alike[0].recipe.diameter() == 2 {
            alike.sort_by(|left, right| left.crowding.total_cmp(&right.crowding));
        }
        let (mut easy, mut hard) = (0, 0);
        for candidate in alike {
            let is_easy = candidate.crowding <= EASY;
            if easy < OFFERED && (is_easy || (easy == 0 && hard < OFFERED)) {
                recipes.push(candidate.recipe.clone());
                *(if is_easy { &mut easy } else { &mut hard }) += 1;
            }
        }
        if easy > 0 {
            break;
        }
    }
    recipes
}

fn candidates(size: Size) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    for host in Host::near(size.order, size.degree) {
        let mut offer = |fit: Fit, crowding: f64| {
            let recipe = Recipe { host, fit };
            let aspl = forecast::aspl(&recipe, size);
            candidates.push(Candidate {
                recipe,
                aspl,
                crowding,
            });
        };
        if host.order() <= size.order {
            let crowding = forecast::crowding(host, size);
            if crowding <= HOPELESS {
                offer(Fit::Twins, crowding);
            }
        }
        if let Some(fit) = annex_for(host, size, host.diameter()) {
            offer(fit, 0.0);
        }
        let change = size.order.abs_diff(host.order()) as f64 / host.order() as f64;
        if change > 0.0 && change <= MAX_RESIZING {
            offer(Fit::Resized, 0.0);
        }
    }
    candidates
}

/// An annex of at most `diameter` that is easy to build.
fn annex_for(host: Host, whole: Size, diameter: u32) -> Option<Fit> {
    let size = whole.of_annex(host)?;
    let ring = Host::Ring(size.order as u32);
    let mut hosts = Host::near(size.order, size.degree);
    hosts.push(ring);
    hosts.retain(|host| {
        host.order() <= size.order && host.degree() <= size.degree && host.diameter() <= diameter
    });
    // The fewer ports it takes and paths it wastes, the more is left to gain by pairing.
    hosts.sort_by_key(|host| {
        let further = size.order - host.order();
        host.degree() + host.wasted_paths() + further * host.degree().pow(2) / size.order
    });
    hosts.into_iter().find_map(|host| {
        let twins = || (forecast::crowding(host, size) <= EASY).then_some(Fit::Twins);
        let fit = annex_for(host, size, diameter).or_else(twins)?;
        Some(Fit::Annex(Box::new(Recipe { host, fit })))
    })
}
