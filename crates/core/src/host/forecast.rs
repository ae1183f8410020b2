//! What a recipe can be expected to give, without building it.

use super::catalogue::Host;
use super::recipe::{Fit, Recipe, Size};

/// How hard it is to fit the twins: the neighbours without room that a node would have if they were placed at random.
pub fn crowding(host: Host, size: Size) -> f64 {
    if size.fits_spread(host) {
        return 0.0;
    }
    let twins = size.order - host.order();
    let slack = size.degree - host.degree();
    // In these hosts few nodes have no neighbour in common, so a single free port takes next to no twins.
    if slack == 0 || (slack == 1 && twins > 1 && host.diameter() == 2) {
        return f64::INFINITY;
    }
    let degree = host.usual_degree() as f64;
    let load = twins as f64 * degree / host.order() as f64;
    if load >= slack as f64 {
        return f64::INFINITY;
    }
    degree * poisson_tail(load, slack)
}

/// The chance of at least `count`, which is above the mean.
fn poisson_tail(mean: f64, count: usize) -> f64 {
    let count = count as f64;
    // The first term by Stirling's formula, and the rest as a geometric series.
    let first =
        (count * (1.0 + (mean / count).ln()) - mean).exp() / (std::f64::consts::TAU * count).sqrt();
    (first / (1.0 - mean / (count + 1.0))).min(1.0)
}

/// The ASPL, if all paths but those of the host end at random nodes.
pub fn aspl(recipe: &Recipe, size: Size) -> f64 {
    let host = recipe.host;
    let (order, host_order) = (size.order as f64, host.order() as f64);
    let host_degree = host.usual_degree() as f64;
    let share = (host_order / order).min(1.0);
    let further = (order - host_order).max(0.0);
    let free_ports = host_order * (size.degree as f64 - host_degree);
    // The share of a node's edges in the host that survive.
    let survival = match recipe.fit {
        Fit::Resized if further == 0.0 => order / host_order,
        Fit::Resized => {
            1.0 - (further * size.degree as f64 - free_ports).max(0.0) / (host_order * host_degree)
        }
        _ => 1.0,
    };
    let wasted_outside = match &recipe.fit {
        Fit::Twins => further / order * host_degree * host_degree,
        Fit::Annex(_) => further / order * wasted_in_annex(host, size, free_ports),
        Fit::Resized => 0.0,
    };
    let beyond = |depth: u32| {
        if depth >= recipe.diameter() {
            return 0.0;
        }
        let in_host = share * paths(host_degree * survival, depth);
        let useful =
            |wasted: f64, degree: f64| (1.0 - wasted / (degree * degree)).powi(depth as i32 - 1);
        let covered = if depth < host.diameter() {
            in_host * useful(host.wasted_paths() as f64, host_degree) / order
        } else {
            share * share * survival.powi(depth as i32 - i32::from(further == 0.0))
        };
        let degree = size.degree as f64;
        let others = paths(degree, depth) * useful(wasted_outside, degree) - in_host;
        (1.0 - covered.min(1.0)) * (-others / order).exp()
    };
    2.0 - size.degree as f64 / order + (2..recipe.diameter()).map(beyond).sum::<f64>()
}

/// The paths of length 2 that a node of the annex wastes, because so many of its edges stay within the annex.
fn wasted_in_annex(host: Host, size: Size, free_ports: f64) -> f64 {
    let annex = size.of_annex(host).expect("the recipe is for this size");
    let (order, degree) = (annex.order as f64, annex.degree as f64);
    let open_ports = free_ports - order * (size.degree as f64 - degree);
    let inner = (degree - open_ports / order).max(order.sqrt()).min(degree);
    inner * inner - order * (1.0 - (-inner * inner / order).exp())
}

/// About the paths of at most `depth` edges from a node.
fn paths(degree: f64, depth: u32) -> f64 {
    (0..depth as i32)
        .map(|turns| degree * (degree - 1.0).powi(turns))
        .sum()
}

/// The diameter and the ASPL of a random graph, as far as they are below `MAX_DEPTH`.
pub fn of_random(size: Size) -> (u32, f64) {
    /// Past the diameter of any recipe.
    const MAX_DEPTH: u32 = 6;
    let (order, degree) = (size.order as f64, size.degree as f64);
    let beyond = |depth: u32| (-paths(degree, depth) / order).exp();
    let diameter = (2..MAX_DEPTH).find(|&depth| beyond(depth) * order * order < 1.0);
    (
        diameter.unwrap_or(MAX_DEPTH),
        2.0 - degree / order + (2..MAX_DEPTH).map(beyond).sum::<f64>(),
    )
}
