//! Names groups, and lists the small ones that are built from matrices.

use std::collections::BTreeSet;

use rand::Rng;
use rand::seq::IndexedRandom;
use serde::{Deserialize, Serialize};

use super::factor::{Action, Factor, Matrix, Space};
use super::integers::divisors;
use super::metacyclic::Metacyclic;

/// The largest group that is listed.
const MOST_ELEMENTS: usize = 1536;
/// A larger cyclic factor makes too much of a group central.
const MOST_CENTRAL: u32 = 4;
/// Past this size, a space has too many matrices for random pairs of them to generate a small group.
const MOST_VECTORS: usize = 625;

/// All that it takes to build a group.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum GroupSpec {
    Metacyclic(Metacyclic),
    Product(Vec<Factor>),
}

impl GroupSpec {
    pub fn order(&self) -> usize {
        match self {
            Self::Metacyclic(group) => group.order(),
            Self::Product(factors) => factors.iter().map(|factor| factor.order).product(),
        }
    }

    /// One with a further cyclic factor counts too, since most of those are.
    pub fn is_metacyclic(&self) -> bool {
        match self {
            Self::Metacyclic(_) => true,
            Self::Product(factors) => {
                factors.len() == 2
                    && factors[0].space.dimension == 1
                    && factors[1].order == factors[1].space.size()
            }
        }
    }
}

impl std::fmt::Display for GroupSpec {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let factors = match self {
            Self::Metacyclic(group) => return group.fmt(formatter),
            Self::Product(factors) => factors,
        };
        let name = |factor: &Factor| match factors.len() > 1 && factor.name.contains('⋊') {
            true => format!("({})", factor.name),
            false => factor.name.clone(),
        };
        formatter.write_str(&Vec::from_iter(factors.iter().map(name)).join(" × "))
    }
}

/// Small groups whose order divides `multiple`. Those with a small centre come first.
///
/// The groups that act on two or more dimensions are found among pairs of `draws` random matrices.
pub fn groups_dividing(multiple: usize, draws: usize, rng: &mut impl Rng) -> Vec<GroupSpec> {
    let fits = |order: usize| order <= MOST_ELEMENTS && multiple.is_multiple_of(order);
    let (cyclic, twisted): (Vec<Metacyclic>, Vec<Metacyclic>) = Metacyclic::dividing(multiple)
        .into_iter()
        .filter(|group| fits(group.order()) && group.t == group.twist())
        .partition(|group| group.t == 1);
    let mut factors: Vec<Factor> = twisted.iter().copied().map(on_a_line).collect();
    factors.extend(classical().filter(|factor| fits(factor.order)));
    for modulus in divisors(multiple as u32).into_iter().skip(1) {
        for space in [2, 3, 4].map(|dimension| Space { modulus, dimension }) {
            if modulus as usize <= MOST_VECTORS
                && space.size() <= MOST_VECTORS
                && fits(space.size())
            {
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
        groups.extend(centres.filter_map(|&centre| product(factor, &on_a_line(centre))));
    }
    groups.extend(cyclic.into_iter().map(GroupSpec::Metacyclic));
    groups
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

/// Z_s ⋊ ⟨r⟩.
fn on_a_line(group: Metacyclic) -> Factor {
    let (modulus, dimension) = (group.s, 1);
    let space = Space { modulus, dimension };
    let generators = vec![space.matrix(|_, _| group.r)];
    affine(group.to_string(), space, generators, group.t as usize)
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
    for pair in pairs {
        let mut generators = pair.map(|index| pool[index]).to_vec();
        generators.dedup();
        let Some(closure) = space.closure(&generators, Action::Affine, most) else {
            continue;
        };
        let matrices = closure.elements.len();
        if fits(matrices) && known.insert(character(space, &closure.elements)) {
            let Space { modulus, dimension } = space;
            let written = Vec::from_iter(generators.iter().map(|matrix| written(space, matrix)));
            let name = format!("Z_{modulus}^{dimension} ⋊ ⟨{}⟩", written.join(", "));
            factors.push(affine(name, space, generators, matrices));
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
    let row = |row: &[u16; 4]| row.map(|entry| entry.to_string())[..space.dimension].join(" ");
    let rows = matrix.each_ref().map(row);
    format!("[{}]", rows[..space.dimension].join("; "))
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

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use rand_pcg::Pcg64;

    use super::*;
    use crate::algebra::group::Group;
    use crate::algebra::metacyclic::MetacyclicGroup;
    use crate::algebra::table::Table;

    fn listed(multiple: usize) -> Vec<GroupSpec> {
        groups_dividing(multiple, 24, &mut Pcg64::seed_from_u64(1))
    }

    #[test]
    fn every_listed_group_is_a_group_of_its_stated_order() {
        let mut rng = Pcg64::seed_from_u64(1);
        for spec in [720, 1008, 300].into_iter().flat_map(listed) {
            let group: Box<dyn Group> = match &spec {
                GroupSpec::Metacyclic(numbers) => Box::new(MetacyclicGroup::new(*numbers)),
                GroupSpec::Product(factors) => Box::new(Table::new(factors)),
            };
            assert_eq!(group.order(), spec.order());
            for _ in 0..20 {
                let [x, y, z] = [(); 3].map(|()| group.random(&mut rng));
                assert!(group.product(0, x) == x && group.product(x, group.inverse(x)) == 0);
                let (left, right) = (group.product(x, y), group.product(y, z));
                assert_eq!(group.product(left, z), group.product(x, right), "{spec}");
            }
        }
    }

    #[test]
    fn the_catalogue_has_affine_projective_and_product_groups() {
        let has = |order, part: &str| {
            let is_it = |spec: &GroupSpec| spec.order() == order && spec.to_string().contains(part);
            listed(order).iter().any(is_it)
        };
        assert!(has(72, "Z_3^2 ⋊") && has(1320, "PGL(2, 11)") && has(120, "PSL(2, 5) × Z_2"));
    }

    #[test]
    fn a_group_of_one_matrix_prints_it_once() {
        let names = Vec::from_iter(listed(12).iter().map(GroupSpec::to_string));
        let name = names.iter().find(|name| name.starts_with("Z_2^2 ⋊"));
        assert_eq!(name.unwrap().matches('[').count(), 1, "{names:?}");
    }
}
