//! What a short cycle adds to the distance sum, at any diameter. It carries the paper's 3△ + 2□ over to sparse graphs.
//!
//! Two paths of at most k hops between the same nodes waste one path. That path would have reached a new node with
//! the chance e^(−M/n), where M is the Moore count within k hops.

use crate::Problem;

/// The longest cycles are left out if they make less than this share of the variance between edges.
const NEGLIGIBLE: f64 = 0.02;
/// No graph of degree 3 or more within the limits has a lower bound on its diameter above this.
const MOST_HOPS: usize = 20;

/// For each length of cycle from 1, the ordered pairs that such a cycle should push one hop further apart.
///
/// With `far`, a pair that is pushed past so many hops costs that much more.
pub fn cycle_wastes(problem: Problem, far: Option<(u32, f64)>) -> Vec<f32> {
    let (order, degree) = (problem.order() as f64, problem.degree() as f64);
    let paths = |length: usize| degree * (degree - 1.0).powi(length as i32 - 1);
    let deepest = MOST_HOPS.min(problem.diameter_bound() as usize + 1);
    let tails = tails(degree, deepest);
    let mut wastes = vec![0.0; 2 * deepest];
    let mut moore = 0.0;
    for hops in 1..=deepest {
        moore += paths(hops);
        let surcharge = match far {
            Some((limit, surcharge)) if limit as usize == hops => surcharge,
            _ => 0.0,
        };
        let weight = (1.0 + surcharge) * (-moore / order).exp();
        for (length, waste) in (1..).zip(&mut wastes) {
            *waste += weight * clashes(&tails[..hops], length);
        }
    }
    let mut totals = vec![0.0];
    for (length, waste) in (1..).zip(&wastes) {
        totals.push(totals[length - 1] + waste * waste * paths(length));
    }
    let enough = (1.0 - NEGLIGIBLE) * totals[totals.len() - 1];
    wastes.truncate(totals.partition_point(|&total| total < enough).max(1));
    wastes.into_iter().map(|waste| waste as f32).collect()
}

/// The standard deviation of the waste of an edge in a random graph, given the wastes of its cycles.
pub fn spread(problem: Problem, wastes: &[f32]) -> f32 {
    let branching = problem.degree() as f32 - 1.0;
    let variance = |(length, waste): (i32, &f32)| waste * waste * branching.powi(length - 1);
    let cycles = (1..).zip(wastes).skip(2);
    (cycles.map(variance).sum::<f32>() / problem.order() as f32).sqrt()
}

/// About how many nodes lie beyond `diameter` from a node of a random graph.
pub fn far_nodes(problem: Problem, diameter: u32) -> f64 {
    let (order, degree) = (problem.order() as f64, problem.degree() as f64);
    order * (-paths_within(degree, diameter.min(64)) / order).exp()
}

/// The paths of at most `depth` edges from a node of a regular graph without short cycles.
pub(crate) fn paths_within(degree: f64, depth: u32) -> f64 {
    let paths = |turns| degree * (degree - 1.0).powi(turns);
    (0..depth as i32).map(paths).sum()
}

/// For each total length from 0, the pairs of paths that lead away from two nodes of a cycle.
fn tails(degree: f64, count: usize) -> Vec<f64> {
    let tail = |edges: usize| match edges {
        0 => 1.0,
        _ => (degree - 2.0) * (degree - 1.0).powi(edges as i32 - 1),
    };
    let pairs = |edges: usize| (0..=edges).map(move |first| tail(first) * tail(edges - first));
    (0..count).map(|edges| pairs(edges).sum()).collect()
}

/// The ordered pairs of nodes that have a path of at most `tails.len()` hops round each side of a cycle.
fn clashes(tails: &[f64], length: usize) -> f64 {
    let hops = tails.len();
    let with_tails = |(edges, tails): (usize, &f64)| {
        let splits = (2 * (hops - edges) + 1).saturating_sub(length).min(length);
        tails * (length * splits) as f64
    };
    tails.iter().enumerate().map(with_tails).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Graph, Score};

    #[test]
    fn the_far_nodes_are_about_those_of_a_random_graph() {
        for (order, degree, diameter) in [(1024, 8, 4), (2000, 4, 7)] {
            let problem = Problem::new(order, degree).unwrap();
            let histogram = Score::of(&Graph::random(problem, 1)).histogram;
            let far =
                2.0 * histogram[diameter as usize..].iter().sum::<u64>() as f64 / order as f64;
            assert!(
                (far / far_nodes(problem, diameter) - 1.0).abs() < 0.15,
                "{far}"
            );
        }
    }

    #[test]
    fn far_below_the_cube_of_the_degree_the_wastes_are_the_papers() {
        // Each unordered pair counts twice, and a triangle wastes a path at all three of its pairs.
        let wastes = cycle_wastes(Problem::new(10_000, 60).unwrap(), None);
        assert_eq!(wastes.len(), 4);
        assert!(
            (wastes[2] / wastes[3] - 3.0 / 2.0).abs() < 0.01,
            "{wastes:?}"
        );
    }

    #[test]
    fn a_hunt_weighs_the_cycles_that_its_diameter_can_see() {
        let problem = Problem::new(1024, 8).unwrap();
        let [plain, hunting] = [None, Some((4, 20.0))].map(|far| cycle_wastes(problem, far));
        assert_eq!(hunting.len(), 8);
        assert!(hunting[7] > 20.0 * plain[7] && hunting[5] < 20.0 * plain[5]);
    }
}
