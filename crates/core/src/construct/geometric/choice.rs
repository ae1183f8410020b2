//! Finds the recipes that suit a problem.

use std::cmp::Reverse;

use super::catalogue::Template;
use super::forecast;
use super::recipe::{Fit, Recipe, Size};
use crate::{MAX_ORDER, MAX_PORTS, Problem};

/// Up to this crowding, twins fit without effort in 98% of random problems.
const EASY: f64 = 1.5;
/// Just below this crowding they fit in 3%, and effort adds little.
const HOPELESS: f64 = 4.0;

/// Of each diameter, so many sure recipes are offered, and as many doubtful ones that promise more.
const OFFERED: usize = 3;

/// A template is resized by at most this share of its order, and of its degree.
const MAX_RESIZING: f64 = 0.3;

/// A diameter counts as likely if fewer pairs are expected beyond it.
const MAX_STRANDED: f64 = 0.3;

struct Candidate {
    recipe: Recipe,
    aspl: f64,
    crowding: f64,
}

impl Candidate {
    /// Whether it should reach its diameter without effort.
    fn is_sure(&self) -> bool {
        self.crowding <= EASY && !self.recipe.is_resized()
    }
}

/// The recipes that may beat a random graph, by diameter and then by expected ASPL.
///
/// They end with the first diameter that one of them is sure to reach.
pub fn recipes(problem: Problem) -> Vec<Recipe> {
    // Past this degree, any graph is optimal.
    if 2 * problem.degree() > problem.order() {
        return Vec::new();
    }
    let size = Size::of(problem);
    let random = forecast::of_random(size);
    let mut candidates = candidates(size);
    candidates.retain(|candidate| (candidate.recipe.diameter(), candidate.aspl) <= random);
    candidates.sort_by(|left, right| left.aspl.total_cmp(&right.aspl));
    candidates.sort_by_key(|candidate| candidate.recipe.diameter());
    let mut recipes = Vec::new();
    for alike in
        candidates.chunk_by_mut(|left, right| left.recipe.diameter() == right.recipe.diameter())
    {
        // All graphs of diameter 2 are equally good, so the surest comes first, and then the fewest twins.
        if alike[0].recipe.diameter() == 2 {
            alike.sort_by_key(|candidate| Reverse(candidate.recipe.template.order()));
            alike.sort_by(|left, right| {
                left.crowding.max(EASY).total_cmp(&right.crowding.max(EASY))
            });
        }
        let doubtful = alike.iter().take_while(|candidate| !candidate.is_sure());
        let sure = alike.iter().filter(|candidate| candidate.is_sure());
        let offered = doubtful.take(OFFERED).chain(sure.take(OFFERED));
        recipes.extend(offered.map(|candidate| candidate.recipe.clone()));
        if alike.iter().any(Candidate::is_sure) {
            break;
        }
    }
    recipes
}

/// The most nodes with which a template and its twins are sure to have this degree and diameter.
pub fn largest_order(degree: usize, diameter: u32) -> Option<usize> {
    let most = MAX_ORDER.min(MAX_PORTS / degree);
    // A star product is listed only near its own order.
    let orders = std::iter::successors(Some(8), |&order| {
        (order < most).then(|| order + order / 16 + 1)
    });
    let templates = orders.flat_map(|order| Template::near(order, degree));
    let with_twins = |template: Template| {
        let is_sure = |order: usize| forecast::crowding(template, Size { order, degree }) <= EASY;
        let steps = (0..20).rev().map(|bit| 1 << bit);
        steps.fold(template.order(), |order, step| {
            order + step * usize::from(order + step <= most && is_sure(order + step))
        })
    };
    let fits = |template: &Template| template.diameter() <= diameter && template.order() <= most;
    templates.filter(fits).map(with_twins).max()
}

fn candidates(size: Size) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    let highest_degree = (size.degree as f64 / (1.0 - MAX_RESIZING)) as usize;
    for template in Template::near(size.order, highest_degree) {
        let mut offer = |fit: Fit, crowding: f64| {
            let recipe = Recipe { template, fit };
            let aspl = forecast::aspl(&recipe, size);
            candidates.push(Candidate {
                recipe,
                aspl,
                crowding,
            });
        };
        if template.order() <= size.order && template.degree() <= size.degree {
            let crowding = forecast::crowding(template, size);
            if crowding <= HOPELESS {
                offer(Fit::Twins, crowding);
            }
            if let Some(fit) = annex_for(template, size, template.diameter()) {
                offer(fit, 0.0);
            }
        }
        let change = size.order.abs_diff(template.order()) as f64 / template.order() as f64;
        if change <= MAX_RESIZING && (change > 0.0 || template.degree() > size.degree) {
            offer(resizing(template, size), 0.0);
        }
    }
    candidates
}

/// The least trimming that should raise the diameter by one only. If there is none, the least that fits.
fn resizing(template: Template, size: Size) -> Fit {
    let most = template.degree().min(size.degree);
    let least = ((1.0 - MAX_RESIZING) * template.degree() as f64) as usize;
    let suffices =
        |&degree: &usize| forecast::stranded_pairs(template, degree, size) < MAX_STRANDED;
    let trimmed = (least..=most).rev().find(suffices);
    Fit::Resized {
        degree: trimmed.unwrap_or(most),
        diameter: template.diameter() + if trimmed.is_some() { 1 } else { 2 },
    }
}

/// An annex of at most `diameter` that is easy to build.
fn annex_for(template: Template, whole: Size, diameter: u32) -> Option<Fit> {
    let size = whole.of_annex(template)?;
    let ring = Template::Ring(size.order as u32);
    let mut templates = Template::near(size.order, size.degree);
    templates.push(ring);
    templates.retain(|template| {
        template.order() <= size.order
            && template.degree() <= size.degree
            && template.diameter() <= diameter
    });
    // The fewer ports it takes and paths it wastes, the more is left to gain by pairing.
    templates.sort_by_key(|template| {
        let further = size.order - template.order();
        template.degree()
            + template.wasted_paths()
            + further * template.degree().pow(2) / size.order
    });
    templates.into_iter().find_map(|template| {
        let twins = || (forecast::crowding(template, size) <= EASY).then_some(Fit::Twins);
        let fit = annex_for(template, size, diameter).or_else(twins)?;
        Some(Fit::Annex(Box::new(Recipe { template, fit })))
    })
}
