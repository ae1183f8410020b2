//! Graphs without squares, cut from the polarity graph of a projective plane.
//!
//! A [`Subset`] of the plane's points is annealed until its degrees are nearly right. [`realise`] then drops
//! edges of triangles, and rewires what is still wrong.

mod plane;
mod subset;
mod top_up;
mod trim;

pub use plane::Plane;
use rand::Rng;
pub use subset::{Effect, Outline, Subset, starting_points};

pub use crate::algebra::field::{MAX_FIELD, is_prime_power};
use crate::graph::builder::Builder;
use crate::support::halt::{Halt, Halted};
use crate::{Graph, Problem};

/// The graph of the problem's order and degree that lies closest to the given points' part of the plane.
pub fn realise(
    problem: Problem,
    plane: &Plane,
    points: &[u32],
    rng: &mut impl Rng,
    halt: &Halt,
) -> Result<Graph, Halted> {
    let (mut node_of, mut is_kept) = (vec![0; plane.points()], vec![false; plane.points()]);
    for (node, &point) in (0..).zip(points) {
        (node_of[point as usize], is_kept[point as usize]) = (node, true);
    }
    let (mut builder, mut triangles, mut links) = (Builder::empty(problem), Vec::new(), Vec::new());
    for (node, &point) in (0..).zip(points) {
        halt.check()?;
        plane.kept_links(point, &is_kept, &mut links);
        for link in links.iter().filter(|link| link.point > point) {
            builder.link(node, node_of[link.point as usize]);
            if let Some(third) = link.third.filter(|&third| third > link.point) {
                triangles.push([node, node_of[link.point as usize], node_of[third as usize]]);
            }
        }
    }
    let triangles = trim::Triangles::new(triangles, points.len(), rng);
    let parted = trim::drop_surplus(&mut builder, &triangles, rng, halt)?;
    top_up::link_free_ports(&mut builder, &parted, &triangles, rng, halt)?;
    builder.complete(rng, halt)
}

/// The prime powers whose planes suit the problem, the most promising first.
pub fn suitable_fields(problem: Problem) -> Vec<u32> {
    let (order, degree) = (problem.order() as f64, problem.degree() as f64);
    // Keeping a share f of the points leaves (q + 1)·f links per node, of which a share f/3 goes with the triangles.
    let misfit = |q: u32| {
        let share = order / Plane::points_over(q) as f64;
        let links = f64::from(q + 1) * share;
        let surplus = links * (1.0 - share / 3.0) - degree;
        let lacking = (degree + (links * (1.0 - share)).sqrt() / 2.0 - links).max(0.0);
        surplus.abs() + 4.0 * lacking + 2.0 * surplus.max(0.0)
    };
    let mut fields: Vec<u32> = (2..=MAX_FIELD)
        .filter(|&q| is_prime_power(q) && Plane::points_over(q) >= problem.order())
        .collect();
    fields.sort_by(|&left, &right| misfit(left).total_cmp(&misfit(right)));
    fields
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use rand_pcg::Pcg64;

    use super::*;
    use crate::Score;
    use crate::testing::assert_solves;

    fn realised(order: usize, degree: usize, q: u32, outline: Outline) -> Graph {
        let (problem, plane, mut rng) = (
            Problem::new(order, degree).unwrap(),
            Plane::over(q),
            Pcg64::seed_from_u64(1),
        );
        let points = starting_points(&plane, order, outline, &mut rng);
        let graph = realise(problem, &plane, &points, &mut rng, &Halt::default()).unwrap();
        assert_solves(&graph, problem);
        graph
    }

    #[test]
    fn any_subset_gives_the_right_degrees() {
        for outline in Outline::ALL {
            for (order, degree, q) in [
                (7, 2, 2),
                (50, 3, 7),
                (57, 8, 7),
                (51, 5, 8),
                (60, 20, 9),
                (199, 9, 19),
                (300, 11, 32),
            ] {
                realised(order, degree, q, outline);
            }
        }
    }

    #[test]
    fn dropping_only_edges_of_triangles_leaves_no_square() {
        let score = Score::of(&realised(23 * 23, 22, 23, Outline::Columns));
        assert_eq!((score.squares, score.diameter), (0, Some(3)));
    }
}
