//! Lists the groups that are worth lifting over, beyond the metacyclic ones.

use std::collections::BTreeSet;

use rand::seq::IndexedRandom;
use rand::{Rng, RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::classical;
use super::factor::{Closure, Factor};
use super::integers::{divisors, power, prime_powers};
use super::matrices::{Matrix, Space};
use super::metacyclic::Metacyclic;
use super::spec::GroupSpec;

/// The largest of the small groups.
const MOST_ELEMENTS: usize = 1536;
/// A larger cyclic factor makes too much of a group central.
const MOST_CENTRAL: u32 = 4;
/// Past this size, a space has too many matrices for random pairs of them to generate a small group.
const MOST_VECTORS: usize = 625;
/// For each order that its cyclic part may have, a plane gets so many random matrices of each kind.
const PLANE_DRAWS: usize = 12;

/// Small groups whose order divides `multiple`. Those with a small centre come first.
///
/// The groups that act on two or more dimensions are found among pairs of `draws` random matrices.
pub fn groups_dividing(multiple: usize, draws: usize, rng: &mut impl Rng) -> Vec<GroupSpec> {
    let fits = |order: usize| order <= MOST_ELEMENTS && multiple.is_multiple_of(order);
    let (cyclic, twisted): (Vec<Metacyclic>, Vec<Metacyclic>) = Metacyclic::dividing(multiple)
        .into_iter()
        .filter(|group| fits(group.order()) && group.t == group.twist())
        .partition(|group| group.t == 1);
    let mut factors: Vec<Factor> = twisted
        .iter()
        .copied()
        .filter_map(Factor::on_a_line)
        .collect();
    let kinds =
        [3, 5, 7, 11, 13].map(|prime| ["PSL", "PGL", "SL", "SL±"].map(|kind| (kind, prime)));
    let linear = kinds
        .into_iter()
        .flatten()
        .filter_map(|(kind, prime)| classical::named(kind, &[2, prime]));
    let central = [3, 5, 7].map(|prime| classical::named("Z∘SL", &[4, 2, prime]));
    factors.extend(
        linear
            .chain(central.into_iter().flatten())
            .filter(|factor| fits(factor.order)),
    );
    for modulus in divisors(multiple as u32).into_iter().skip(1) {
        for space in [2, 3, 4].map(|dimension| Space { modulus, dimension }) {
            if space.size() <= MOST_VECTORS && fits(space.size()) {
                factors.extend(on_a_space(space, draws, &fits, rng));
            }
        }
    }
    let product = |factor: &Factor, partner: &Factor| {
        let fits = fits(factor.order * partner.order);
        fits.then(|| GroupSpec::Product(vec![factor.clone(), partner.clone()]))
    };
    let mut groups = Vec::new();
    for (index, factor) in factors.iter().enumerate() {
        groups.push(match twisted.get(index) {
            Some(&group) => GroupSpec::Metacyclic(group),
            None => GroupSpec::Product(vec![factor.clone()]),
        });
        let partners = factors[..twisted.len().min(index + 1)].iter();
        groups.extend(partners.filter_map(|partner| product(factor, partner)));
    }
    for factor in &factors {
        let centres = cyclic.iter().filter(|centre| centre.s <= MOST_CENTRAL);
        groups.extend(centres.filter_map(|&centre| product(factor, &Factor::on_a_line(centre)?)));
    }
    groups.extend(cyclic.into_iter().map(GroupSpec::Metacyclic));
    groups
}

/// The simple groups of at most `most` elements that are built here, and some of their extensions.
pub fn simple_groups(most: usize) -> Vec<GroupSpec> {
    let special = (5..=32).map(|q| ("PSL", vec![2, q]));
    // Over an even field, PGL is PSL.
    let general = (5..=32).step_by(2).map(|q| ("PGL", vec![2, q]));
    let permuting =
        [("S", 6), ("A", 7), ("S", 7), ("A", 8)].map(|(kind, points)| (kind, vec![points]));
    let kinds = special
        .chain(general)
        .chain(permuting)
        .chain(["PSL", "PSU"].map(|kind| (kind, vec![3, 3])));
    let factors = kinds.filter_map(|(kind, numbers)| classical::named(kind, &numbers));
    Vec::from_iter(
        factors
            .filter(|factor| factor.order <= most)
            .map(|factor| GroupSpec::Product(vec![factor])),
    )
}

/// The groups F_p² ⋊ H, past the small ones, that go into `order` at most `most_orbits` times. H is SL(2, p), or a cyclic
/// group of the matrices [a νb; b a] with or without the reflection b ↦ −b.
pub fn on_planes(order: usize, most_orbits: usize) -> Vec<GroupSpec> {
    let mut factors = Vec::new();
    let squared = prime_powers(order as u32)
        .into_iter()
        .filter(|&(prime, part)| prime > 3 && part > prime);
    for (modulus, _) in squared {
        let (space, mut rng) = (
            Space {
                modulus,
                dimension: 2,
            },
            Pcg64::seed_from_u64(0),
        );
        let most = order / space.size();
        let fits = |matrices: usize| {
            most.is_multiple_of(matrices)
                && matrices * most_orbits >= most
                && space.size() * matrices > MOST_ELEMENTS
        };
        let non_square = (2..modulus).find(|&x| power(x, modulus / 2, modulus) != 1);
        let mut sets = vec![
            [[1, 1, 0, 1], [1, 0, 1, 1]]
                .map(|entries| space.matrix_of(&entries))
                .to_vec(),
        ];
        for (square, units) in [
            (1, modulus - 1),
            (non_square.unwrap_or(1), modulus * modulus - 1),
        ] {
            let cycles = divisors(units)
                .into_iter()
                .filter(|&cycle| fits(cycle as usize) || fits(2 * cycle as usize));
            for cycle in cycles.flat_map(|cycle| [cycle; PLANE_DRAWS]) {
                let [a, b] = [(); 2].map(|()| rng.random_range(0..modulus));
                if a * a % modulus != square * (b * b % modulus) % modulus {
                    let turn = space.power(
                        &space.matrix_of(&[a, square * b, b, a]),
                        (units / cycle) as usize,
                    );
                    sets.extend([
                        vec![turn],
                        vec![turn, space.matrix_of(&[1, 0, 0, modulus - 1])],
                    ]);
                }
            }
        }
        factors.extend(distinct(space, sets.into_iter(), most, &fits));
    }
    Vec::from_iter(
        factors
            .into_iter()
            .map(|factor| GroupSpec::Product(vec![factor])),
    )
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
    let sets = pairs.map(|pair| {
        let mut generators = pair.map(|index| pool[index]).to_vec();
        generators.dedup();
        generators
    });
    distinct(space, sets, most, &fits)
}

/// The space ⋊ each different group of at most `most` matrices that one of the sets generates and that fits.
fn distinct(
    space: Space,
    sets: impl Iterator<Item = Vec<Matrix>>,
    most: usize,
    fits: &impl Fn(usize) -> bool,
) -> Vec<Factor> {
    let mut known = BTreeSet::new();
    let factors = sets.filter_map(|generators| {
        let matrices = Closure::of_matrices(space, &generators, most)?.members;
        let is_new = fits(matrices.len()) && known.insert(character(space, &matrices));
        is_new.then(|| Factor::affine(space, generators, matrices.len()))
    });
    factors.collect()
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
