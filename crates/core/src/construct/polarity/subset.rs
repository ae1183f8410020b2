//! The kept points of a plane, with an estimate of how far their graph is from an optimal one.

use rand::Rng;
use rand::seq::SliceRandom;
use serde::{Deserialize, Serialize};

use super::plane::{KeptLink, Plane};
use crate::Problem;
use crate::support::halt::{Halt, Halted};

/// Where the annealing of a subset starts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Outline {
    /// Whole lines through a point that is its own neighbour go. Each lowers every other degree by exactly one.
    Columns,
    Random,
    /// Whole lines through an ordinary point go. This suits orders next to q².
    Pencil,
}

impl Outline {
    pub const ALL: [Self; 3] = [Self::Columns, Self::Random, Self::Pencil];
}

/// All points of the plane, the `order` to keep first.
pub fn starting_points(
    plane: &Plane,
    order: usize,
    outline: Outline,
    rng: &mut impl Rng,
) -> Vec<u32> {
    let mut points: Vec<u32> = (0..plane.points() as u32).collect();
    points.shuffle(rng);
    if outline != Outline::Random {
        let centre = match outline {
            Outline::Columns => plane.points() as u32 - 1,
            _ => plane.q(),
        };
        let (all, mut poles, mut line) = (vec![true; plane.points()], Vec::new(), Vec::new());
        plane.kept_links(centre, &all, &mut poles);
        // For even q, the first column is in no triangle and could not shed links, so it stays first to go.
        poles[1..].shuffle(rng);
        // The pole of a line that goes loses all its links, so the poles go first, and then their centre.
        let mut turn = vec![0; plane.points()];
        for (index, pole) in poles.iter().enumerate() {
            plane.kept_links(pole.point, &all, &mut line);
            line.iter()
                .for_each(|link| turn[link.point as usize] = index + 2);
        }
        poles.iter().for_each(|pole| turn[pole.point as usize] = 0);
        turn[centre as usize] = 1;
        points.sort_by_key(|&point| std::cmp::Reverse(turn[point as usize]));
    }
    points.truncate(order);
    points
}

/// The energy of a triangle. Energies are integers, so that a subset rebuilt from its points has exactly the same one.
const TRIANGLE: i64 = 90;
/// The energy of a link that a point lacks, or that no triangle lets it shed.
const WRONG_PORT: i64 = 8 * TRIANGLE;

#[derive(Debug, Clone, Copy, Default)]
struct LinkCounts {
    links: u16,
    triangles: u16,
}

#[derive(Debug)]
pub struct Subset {
    plane: Plane,
    problem: Problem,
    points: Vec<u32>,
    is_kept: Vec<bool>,
    /// Valid for kept points.
    counts: Vec<LinkCounts>,
    /// Edges less triangles: what is left once every triangle has dropped an edge.
    lean_edges: i64,
    /// The energy of the points whose links cannot be brought to the degree evenly.
    strain: i64,
    weights: Weights,
    /// Of the point that was looked at last.
    links: Vec<KeptLink>,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Effect {
    strain: i64,
    lean_edges: i64,
}

impl LinkCounts {
    fn of(links: &[KeptLink]) -> Self {
        Self {
            links: links.len() as u16,
            triangles: links.iter().filter(|link| link.third.is_some()).count() as u16 / 2,
        }
    }

    /// With a link more (`sign` 1) or less (−1).
    fn with(self, link: &KeptLink, sign: i16) -> Self {
        let triangle = sign * i16::from(link.third.is_some());
        Self {
            links: self.links.wrapping_add_signed(sign),
            triangles: self.triangles.wrapping_add_signed(triangle),
        }
    }
}

#[derive(Debug, Clone, Copy)]
struct Weights {
    degree: i64,
    imbalance: i64,
}

impl Weights {
    /// A point can shed between none and all of its triangles' worth of links, and on average two thirds.
    fn strain(self, counts: LinkCounts) -> i64 {
        let surplus = i64::from(counts.links) - self.degree;
        let triangles = i64::from(counts.triangles);
        let wrong_ports = (-surplus).max(0) + (surplus - triangles).max(0);
        WRONG_PORT * wrong_ports + self.imbalance * (3 * surplus - 2 * triangles).pow(2)
    }
}

impl Subset {
    pub fn new(
        plane: Plane,
        problem: Problem,
        points: Vec<u32>,
        halt: &Halt,
    ) -> Result<Self, Halted> {
        let (order, degree) = (problem.order() as f64, problem.degree() as f64);
        let share = order / plane.points() as f64;
        let lean_degree = f64::from(plane.q() + 1) * share * (1.0 - share / 3.0);
        // Where many triangles must stay whole, points have slack, and evening them out would only cost triangles.
        let imbalance = i64::from(degree - lean_degree < 0.6);
        let degree = degree as i64;
        let mut subset = Self {
            is_kept: vec![false; plane.points()],
            counts: vec![LinkCounts::default(); plane.points()],
            plane,
            problem,
            points,
            lean_edges: 0,
            strain: 0,
            weights: Weights { degree, imbalance },
            links: Vec::new(),
        };
        for index in 0..subset.points.len() {
            halt.check()?;
            subset.toggle(subset.points[index]);
        }
        Ok(subset)
    }

    /// About the nanoseconds of [`effect`](Self::effect).
    pub fn effect_work(problem: Problem, q: u32) -> u64 {
        80 + 5 * u64::from(q) + 22 * (problem.order() as u64 / u64::from(q))
    }

    pub fn plane(&self) -> &Plane {
        &self.plane
    }

    pub fn points(&self) -> &[u32] {
        &self.points
    }

    pub fn is_kept(&self, point: u32) -> bool {
        self.is_kept[point as usize]
    }

    /// In triangles, each of which adds 3 to the distance sum.
    pub fn energy(&self) -> f64 {
        self.energy_after(Effect::default(), Effect::default())
    }

    /// The energy after two effects, but for the little by which one changes the other.
    pub fn energy_after(&self, first: Effect, second: Effect) -> f64 {
        let shortfall =
            self.problem.edges() as i64 - self.lean_edges - first.lean_edges - second.lean_edges;
        (self.strain + first.strain + second.strain + TRIANGLE * shortfall.max(-3 * shortfall))
            as f64
            / TRIANGLE as f64
    }

    /// What it would do to keep a point that is out, or the reverse.
    pub fn effect(&mut self, point: u32) -> Effect {
        self.plane.kept_links(point, &self.is_kept, &mut self.links);
        let (sign, mut strain) = (if self.is_kept(point) { -1 } else { 1 }, 0);
        for link in &self.links {
            let counts = self.counts[link.point as usize];
            strain += self.weights.strain(counts.with(link, sign)) - self.weights.strain(counts);
        }
        let (own, sign) = (LinkCounts::of(&self.links), i64::from(sign));
        Effect {
            strain: strain + sign * self.weights.strain(own),
            lean_edges: sign * i64::from(own.links - own.triangles),
        }
    }

    /// Puts `point` in the place of the point at `index`.
    pub fn swap(&mut self, index: usize, point: u32) {
        let old = std::mem::replace(&mut self.points[index], point);
        self.toggle(old);
        self.toggle(point);
    }

    fn toggle(&mut self, point: u32) {
        let (effect, sign) = (self.effect(point), if self.is_kept(point) { -1 } else { 1 });
        self.strain += effect.strain;
        self.lean_edges += effect.lean_edges;
        self.is_kept[point as usize] ^= true;
        self.counts[point as usize] = LinkCounts::of(&self.links);
        for link in &self.links {
            self.counts[link.point as usize] = self.counts[link.point as usize].with(link, sign);
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_pcg::Pcg64;

    use super::*;

    #[test]
    fn the_running_energy_equals_a_rebuilt_one() {
        let (problem, mut rng) = (Problem::new(120, 7).unwrap(), Pcg64::seed_from_u64(1));
        for (q, outline) in [13, 16, 17].into_iter().zip(Outline::ALL) {
            let points = starting_points(&Plane::over(q), problem.order(), outline, &mut rng);
            let mut subset =
                Subset::new(Plane::over(q), problem, points.clone(), &Halt::default()).unwrap();
            for _ in 0..2000 {
                let point = rng.random_range(0..subset.plane.points() as u32);
                if !subset.is_kept(point) {
                    subset.swap(rng.random_range(0..problem.order()), point);
                }
            }
            assert_ne!(subset.points, points);
            assert_eq!(
                subset.energy(),
                Subset::new(
                    Plane::over(q),
                    problem,
                    subset.points.clone(),
                    &Halt::default()
                )
                .unwrap()
                .energy()
            );
        }
    }
}
