//! What a recipe can be expected to give, without building it.

use super::catalogue::{Polar, Template};
use super::recipe::{Fit, Recipe, Size};
use crate::score::waste::paths_within;

/// How hard it is to fit the twins. The search reaches about the same value on all templates, from 2 to 4.
pub fn crowding(template: Template, size: Size) -> f64 {
    /// The crowding at which twins that are chosen in rounds take every port.
    const FULL: f64 = 4.0;
    if size.fits_spread(template) {
        return 0.0;
    }
    let slack = size.degree - template.degree();
    let degree = template.usual_degree() as f64;
    let load = (size.order - template.order()) as f64 * degree / template.order() as f64;
    if load > slack as f64 {
        f64::INFINITY
    } else if template.is_twinned_in_rounds() {
        FULL * load / slack as f64
    } else {
        // The neighbours without room that a node would have, if the twins were placed at random.
        degree * poisson_tail(load, slack) / (slack as f64).sqrt()
    }
}

/// The chance of at least `count`, which is no less than the mean.
fn poisson_tail(mean: f64, count: usize) -> f64 {
    let count = count as f64;
    // The first term by Stirling's formula, and the rest as a geometric series.
    let first =
        (count * (1.0 + (mean / count).ln()) - mean).exp() / (std::f64::consts::TAU * count).sqrt();
    (first / (1.0 - mean / (count + 1.0))).min(1.0)
}

/// The ASPL, if all paths but those of the template end at random nodes.
pub fn aspl(recipe: &Recipe, size: Size) -> f64 {
    let template = recipe.template;
    let (order, template_order) = (size.order as f64, template.order() as f64);
    let template_degree = template.usual_degree() as f64;
    let share = (template_order / order).min(1.0);
    let further = (order - template_order).max(0.0);
    let degree = size.degree as f64;
    let free_ports = template_order * (degree - template_degree).max(0.0);
    let survival = match recipe.fit {
        Fit::Resized { degree, .. } => survival(template, degree, size),
        _ => 1.0,
    };
    let wasted_outside = match &recipe.fit {
        Fit::Twins => further / order * template_degree * template_degree,
        Fit::Annex(_) => further / order * wasted_in_annex(template, size, free_ports),
        Fit::Resized { .. } => 0.0,
    };
    let beyond = |depth: u32| {
        let in_template = share * paths_within(template_degree * survival, depth);
        let useful =
            |wasted: f64, degree: f64| (1.0 - wasted / (degree * degree)).powi(depth as i32 - 1);
        let covered = if depth < template.diameter() {
            in_template * useful(template.wasted_paths() as f64, template_degree) / order
        } else {
            share * share * survival.powi(template.diameter() as i32)
                / (order / template_order).min(1.0)
        };
        let others = paths_within(degree, depth) * useful(wasted_outside, degree) - in_template;
        (1.0 - covered.min(1.0)) * (-others / order).exp()
    };
    2.0 - size.degree as f64 / order + (2..recipe.diameter()).map(beyond).sum::<f64>()
}

/// The share of a node's edges that survive when the template is resized and trimmed to `kept_degree`.
fn survival(template: Template, kept_degree: usize, size: Size) -> f64 {
    let (order, template_order) = (size.order as f64, template.order() as f64);
    let (degree, template_degree) = (size.degree as f64, template.usual_degree() as f64);
    let kept = (template_degree * (order / template_order).min(1.0)).min(kept_degree as f64);
    let split_ports =
        ((order - template_order) * degree - template_order * (degree - kept)).max(0.0);
    (kept - split_ports / template_order) / template_degree
}

/// The pairs that resizing leaves two or more past the template's diameter.
pub fn stranded_pairs(template: Template, kept_degree: usize, size: Size) -> f64 {
    let (order, degree) = (size.order as f64, size.degree as f64);
    let survival = survival(template, kept_degree, size);
    let broken = |length: u32| 1.0 - survival.powi(length as i32);
    let longer_paths = paths_within(degree, template.diameter() + 1);
    let anywhere =
        order * order / 2.0 * broken(template.diameter()) * (-longer_paths / order).exp();
    if !matches!(template, Template::Polar(Polar::Quadrangle(_))) {
        return anywhere;
    }
    // Here two nodes at distance 2 have one path of length 3 and none of length 4. If both break, it takes new edges.
    let template_degree = template.degree() as f64;
    let new_paths = longer_paths - paths_within(template_degree * survival, 4);
    let near_pairs = order * paths_within(template_degree, 2) / 2.0;
    anywhere + near_pairs * broken(2) * broken(3) * (-new_paths / order).exp()
}

/// The paths of length 2 that a node of the annex wastes, because so many of its edges stay within the annex.
fn wasted_in_annex(template: Template, size: Size, free_ports: f64) -> f64 {
    let annex = size
        .of_annex(template)
        .expect("the recipe is for this size");
    let (order, degree) = (annex.order as f64, annex.degree as f64);
    let open_ports = free_ports - order * (size.degree as f64 - degree);
    let inner = (degree - open_ports / order).max(order.sqrt()).min(degree);
    inner * inner - order * (1.0 - (-inner * inner / order).exp())
}

/// The diameter and the ASPL of a random graph, as far as they are below `MAX_DEPTH`.
pub fn of_random(size: Size) -> (u32, f64) {
    /// Past the diameter of any recipe.
    const MAX_DEPTH: u32 = 9;
    let (order, degree) = (size.order as f64, size.degree as f64);
    let beyond = |depth: u32| (-paths_within(degree, depth) / order).exp();
    let diameter = (2..MAX_DEPTH).find(|&depth| beyond(depth) * order * order < 1.0);
    let aspl = 2.0 - degree / order + (2..MAX_DEPTH).map(beyond).sum::<f64>();
    (diameter.unwrap_or(MAX_DEPTH), aspl)
}
