//! Lists small groups, and the ways in which their orbits add up to an order.

use std::collections::BTreeSet;

use rand::Rng;
use rand::seq::IndexedRandom;
use serde::{Deserialize, Serialize};

use super::factor::{Action, Factor, Matrix, Space};
use super::table::MOST_ELEMENTS;
use crate::Problem;
use crate::construct::lift::divisors;

/// A search has one bit for each.
pub const MOST_ORBITS: usize = 16;
/// The orders that a stabiliser may have.
const STABILISERS: [usize; 2] = [2, 3];
/// A larger cyclic factor makes too much of a group central.
const MOST_CENTRAL: usize = 4;
/// Past this size, a space has too many matrices for random pairs of them to generate a small group.
const MOST_VECTORS: usize = 625;

/// A group and the sizes of its orbits.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Symmetry {
    pub factors: Vec<Factor>,
    /// Orbits with a node for each element.
    pub full_orbits: usize,
    /// Orbits with a node for each coset of the stabiliser.
    pub short_orbits: usize,
    /// The order of the stabiliser; 1 if there is no short orbit.
    pub stabiliser: usize,
}

impl Symmetry {
    pub fn elements(&self) -> usize {
        self.factors.iter().map(|factor| factor.order).product()
    }

    pub fn orbits(&self) -> usize {
        self.full_orbits + self.short_orbits
    }

    /// Of the graph.
    pub fn order(&self) -> usize {
        self.elements() * self.full_orbits + self.elements() / self.stabiliser * self.short_orbits
    }

    pub fn group_name(&self) -> String {
        let is_product = self.factors.len() > 1;
        let name = |factor: &Factor| match is_product && factor.name.contains('⋊') {
            true => format!("({})", factor.name),
            false => factor.name.clone(),
        };
        self.factors
            .iter()
            .map(name)
            .collect::<Vec<_>>()
            .join(" × ")
    }
}

/// All but the metacyclic groups with full orbits alone, which lifts have. Those with a small centre come first.
///
/// The groups that act on two or more dimensions are found among pairs of `draws` random matrices.
pub fn symmetries(problem: Problem, draws: usize, rng: &mut impl Rng) -> Vec<Symmetry> {
    let multiple = problem.order() * STABILISERS.iter().product::<usize>();
    let sizes: Vec<usize> = divisors(multiple as u32)
        .into_iter()
        .map(|size| size as usize)
        .collect();
    let fits = |order: usize| order <= MOST_ELEMENTS && multiple.is_multiple_of(order);
    let moduli = || sizes.iter().copied().filter(|&size| size > 1 && fits(size));

    let mut factors: Vec<Factor> = moduli()
        .flat_map(|modulus| on_a_line(modulus, &fits))
        .collect();
    let metacyclic = factors.len();
    factors.extend(classical().filter(|factor| fits(factor.order)));
    for (modulus, dimension) in
        moduli().flat_map(|modulus| [2, 3, 4].map(|dimension| (modulus as u32, dimension)))
    {
        let space = Space { modulus, dimension };
        if space.size() <= MOST_VECTORS && fits(space.size()) {
            factors.extend(on_a_space(space, draws, &fits, rng));
        }
    }

    let mut groups: Vec<(Vec<Factor>, bool)> = Vec::new();
    for (index, factor) in factors.iter().enumerate() {
        groups.push((vec![factor.clone()], index < metacyclic));
        let partners = factors[..metacyclic.min(index + 1)].iter();
        let products = partners.filter(|partner| fits(factor.order * partner.order));
        groups.extend(products.map(|partner| (vec![factor.clone(), partner.clone()], false)));
    }
    for (index, factor) in factors.iter().enumerate() {
        for central in (2..=MOST_CENTRAL).filter(|central| fits(factor.order * central)) {
            groups.push((vec![factor.clone(), cyclic(central)], index < metacyclic));
        }
    }
    groups.extend(moduli().map(|modulus| (vec![cyclic(modulus)], true)));
    let with_orbits = |(factors, is_metacyclic): (Vec<Factor>, bool)| {
        orbit_sizes(problem, factors)
            .filter(move |symmetry| !is_metacyclic || symmetry.short_orbits > 0)
    };
    groups.into_iter().flat_map(with_orbits).collect()
}

fn orbit_sizes(problem: Problem, factors: Vec<Factor>) -> impl Iterator<Item = Symmetry> {
    let elements: usize = factors.iter().map(|factor| factor.order).product();
    let short = STABILISERS
        .into_iter()
        .flat_map(|stabiliser| (1..=stabiliser).map(move |orbits| (stabiliser, orbits)));
    [(1, 0)]
        .into_iter()
        .chain(short)
        .filter_map(move |(stabiliser, short_orbits)| {
            let rest = problem
                .order()
                .checked_sub(elements / stabiliser * short_orbits)?;
            let full_orbits = rest / elements;
            let adds_up = elements.is_multiple_of(stabiliser) && rest.is_multiple_of(elements);
            (adds_up && full_orbits + short_orbits <= MOST_ORBITS).then(|| Symmetry {
                factors: factors.clone(),
                full_orbits,
                short_orbits,
                stabiliser,
            })
        })
}

fn affine(name: String, space: Space, generators: Vec<Matrix>, matrices: usize) -> Factor {
    Factor {
        name,
        order: space.size() * matrices,
        space,
        action: Action::Affine,
        generators,
    }
}

fn line(modulus: usize) -> Space {
    Space {
        modulus: modulus as u32,
        dimension: 1,
    }
}

fn cyclic(order: usize) -> Factor {
    affine(format!("Z_{order}"), line(order), Vec::new(), 1)
}

/// Z_k ⋊ ⟨r⟩ for each cyclic group of units.
fn on_a_line(modulus: usize, fits: &impl Fn(usize) -> bool) -> Vec<Factor> {
    let mut known = BTreeSet::new();
    let mut factors = Vec::new();
    for r in 2..modulus {
        let powers = std::iter::successors(Some(r), |&power| {
            (power != 1).then_some(power * r % modulus)
        });
        let powers: BTreeSet<usize> = powers.take(MOST_ELEMENTS / modulus).collect();
        let twist = powers.len();
        if powers.contains(&1) && fits(modulus * twist) && known.insert(powers) {
            let space = line(modulus);
            let name = format!("Z_{modulus} ⋊ Z_{twist} (r = {r})");
            factors.push(affine(
                name,
                space,
                vec![space.matrix(|_, _| r as u32)],
                twist,
            ));
        }
    }
    factors
}

/// Z_k^dimension ⋊ H, for groups H that one or two random matrices generate.
fn on_a_space(
    space: Space,
    draws: usize,
    fits: &impl Fn(usize) -> bool,
    rng: &mut impl Rng,
) -> Vec<Factor> {
    let fits = |matrices: usize| fits(space.size() * matrices);
    let Some(most) = (2..=MOST_ELEMENTS / space.size())
        .rev()
        .find(|&matrices| fits(matrices))
    else {
        return Vec::new();
    };
    let mut pool = BTreeSet::new();
    for _ in 0..draws {
        let powers = (0..8)
            .find_map(|_| space.powers(space.random(rng)))
            .unwrap_or_default();
        let orders: Vec<usize> = (2..=most)
            .filter(|&order| fits(order) && powers.len().is_multiple_of(order))
            .collect();
        if let Some(order) = orders.choose(rng).filter(|_| !powers.is_empty()) {
            pool.insert(powers[powers.len() / order - 1]);
        }
    }
    let pool: Vec<Matrix> = pool.into_iter().collect();
    let pairs = (0..pool.len()).flat_map(|first| (0..=first).map(move |second| [first, second]));
    let mut known = BTreeSet::new();
    let mut factors = Vec::new();
    for generators in pairs.map(|pair| pair.map(|index| pool[index])) {
        let Some(closure) = space.closure(&generators, Action::Affine, most) else {
            continue;
        };
        let matrices = closure.elements.len();
        if fits(matrices) && known.insert(character(space, &closure.elements)) {
            let Space { modulus, dimension } = space;
            let written = generators.map(|matrix| written(space, &matrix)).join(", ");
            let name = format!("Z_{modulus}^{dimension} ⋊ ⟨{written}⟩");
            factors.push(affine(name, space, generators.to_vec(), matrices));
        }
    }
    factors
}

/// The traces of each matrix and of its square. Groups that differ only in their basis have the same.
fn character(space: Space, matrices: &[Matrix]) -> Vec<[u32; 2]> {
    let trace = |matrix: Matrix| {
        (0..space.dimension)
            .map(|at| u32::from(matrix[at][at]))
            .sum::<u32>()
            % space.modulus
    };
    let mut traces: Vec<_> = matrices
        .iter()
        .map(|matrix| [*matrix, space.product(matrix, matrix)].map(trace))
        .collect();
    traces.sort_unstable();
    traces
}

fn written(space: Space, matrix: &Matrix) -> String {
    let row = |row: &[u16; 4]| {
        row[..space.dimension]
            .iter()
            .map(u16::to_string)
            .collect::<Vec<_>>()
            .join(" ")
    };
    format!(
        "[{}]",
        matrix[..space.dimension]
            .iter()
            .map(row)
            .collect::<Vec<_>>()
            .join("; ")
    )
}

/// PSL, PGL and SL in two dimensions, over the odd primes that fit a table.
fn classical() -> impl Iterator<Item = Factor> {
    // Each with a number that is not a square modulo it.
    [(3, 2), (5, 2), (7, 3), (11, 2), (13, 2)]
        .into_iter()
        .flat_map(|(prime, non_square): (u32, u32)| {
            let space = Space {
                modulus: prime,
                dimension: 2,
            };
            let entries = [
                [[1, 1], [0, 1]],
                [[1, 0], [1, 1]],
                [[1, 0], [0, non_square]],
            ];
            let generators =
                entries.map(|entries| space.matrix(|row, column| entries[row][column]));
            let order = (prime * (prime * prime - 1)) as usize;
            let kinds = [
                ("PSL", order / 2, Action::Projective, 2),
                ("PGL", order, Action::Projective, 3),
                ("SL", order, Action::Linear, 2),
            ];
            kinds.map(|(kind, order, action, count)| Factor {
                name: format!("{kind}(2, {prime})"),
                order,
                space,
                action,
                generators: generators[..count].to_vec(),
            })
        })
}
