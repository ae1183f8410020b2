//! The factors of a direct product: groups of permutations, and of matrices with or without the translations.

use std::collections::HashMap;
use std::hash::Hash;

use super::matrices::{Matrix, Space};
use super::metacyclic::Metacyclic;

/// The image of each point.
pub type Permutation = Vec<u8>;

/// Its elements are numbered as a breadth-first search from the identity meets them.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Factor {
    pub name: String,
    pub order: usize,
    pub(super) generators: Generators,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Generators {
    Permutations(Vec<Permutation>),
    Linear(Space, Vec<Matrix>),
    /// The space ⋊ the matrices. The element a ↦ v + ha has the number h·size + v.
    Affine(Space, Vec<Matrix>),
}

/// All that some maps make of a start.
pub(super) struct Closure<T> {
    pub members: Vec<T>,
    /// For each map, the index of the image of each member.
    pub moves: Vec<Vec<usize>>,
}

impl<T: Clone + Eq + Hash> Closure<T> {
    /// `None` if there are more than `most`.
    pub fn of<Map>(
        start: T,
        maps: &[Map],
        apply: impl Fn(&T, &Map) -> T,
        most: usize,
    ) -> Option<Self> {
        let mut index_of = HashMap::from([(start.clone(), 0)]);
        let (mut members, mut moves) = (vec![start], vec![Vec::new(); maps.len()]);
        let mut visited = 0;
        while visited < members.len() && members.len() <= most {
            for (map, moves) in maps.iter().zip(&mut moves) {
                let next = index_of.entry(apply(&members[visited], map));
                moves.push(*next.or_insert_with_key(|next| {
                    members.push(next.clone());
                    members.len() - 1
                }));
            }
            visited += 1;
        }
        (members.len() <= most).then_some(Self { members, moves })
    }
}

impl Closure<Matrix> {
    pub fn of_matrices(space: Space, generators: &[Matrix], most: usize) -> Option<Self> {
        Self::of(
            space.identity(),
            generators,
            |x, g| space.product(x, g),
            most,
        )
    }
}

/// The number of points, and the image of a point under an element.
pub type Images = (usize, Box<dyn Fn(usize, usize) -> usize>);

impl Factor {
    /// The space ⋊ the group of so many `matrices`.
    pub(super) fn affine(space: Space, generators: Vec<Matrix>, matrices: usize) -> Self {
        let written = Vec::from_iter(generators.iter().map(|matrix| space.written(matrix)));
        let Space { modulus, dimension } = space;
        Self {
            name: format!("Z_{modulus}^{dimension} ⋊ ⟨{}⟩", written.join(", ")),
            order: space.size() * matrices,
            generators: Generators::Affine(space, generators),
        }
    }

    /// The same group, with the same numbers for its elements. `None` unless it acts faithfully on Z_s.
    pub(super) fn on_a_line(group: Metacyclic) -> Option<Self> {
        let (modulus, dimension) = (group.s, 1);
        let space = Space { modulus, dimension };
        let fits = group.t == group.twist() && group.k == 1 && u16::try_from(modulus).is_ok();
        fits.then(|| Self {
            name: group.to_string(),
            order: group.order(),
            generators: Generators::Affine(space, vec![space.matrix_of(&[group.r])]),
        })
    }

    /// Whether it is Z_s ⋊ ⟨r⟩.
    pub fn is_on_a_line(&self) -> bool {
        matches!(self.generators, Generators::Affine(space, _) if space.dimension == 1)
    }

    fn matrices(&self, space: Space, generators: &[Matrix]) -> Closure<Matrix> {
        Closure::of_matrices(space, generators, self.order).expect("the factor knows its order")
    }

    fn permutations(&self, generators: &[Permutation]) -> Closure<Permutation> {
        let identity = (0..generators[0].len()).map(|point| point as u8).collect();
        let product =
            |x: &Permutation, g: &Permutation| g.iter().map(|&a| x[usize::from(a)]).collect();
        Closure::of(identity, generators, product, self.order).expect("the factor knows its order")
    }

    /// For each generator, the number of each element times it.
    pub(super) fn moves(&self) -> Vec<Vec<usize>> {
        let (space, Closure { members, moves }) = match &self.generators {
            Generators::Permutations(generators) => return self.permutations(generators).moves,
            Generators::Linear(space, generators) => {
                return self.matrices(*space, generators).moves;
            }
            Generators::Affine(space, generators) => (*space, self.matrices(*space, generators)),
        };
        // (v, h)·(u, g) = (v + hu, hg).
        let size = space.size();
        let all = |next: &dyn Fn(usize, usize) -> usize| {
            let rows = (0..members.len()).flat_map(|h| (0..size).map(move |v| (h, v)));
            Vec::from_iter(rows.map(|(h, v)| next(h, v)))
        };
        let turns = moves.iter().map(|moves| all(&|h, v| moves[h] * size + v));
        let units = (0..space.dimension as u32).map(|axis| space.modulus.pow(axis) as usize);
        let shifts = units.map(|unit| all(&|h, v| h * size + space.apply(v, &members[h], unit)));
        turns.chain(shifts).collect()
    }

    /// Its elements as permutations, of which x·g is a ↦ x(g(a)).
    pub fn images(&self) -> Images {
        let (space, generators, shifts) = match &self.generators {
            Generators::Permutations(generators) => {
                let members = self.permutations(generators).members;
                return (
                    generators[0].len(),
                    Box::new(move |x, point| members[x][point].into()),
                );
            }
            Generators::Linear(space, generators) => (*space, generators, 1),
            Generators::Affine(space, generators) => (*space, generators, space.size()),
        };
        let members = self.matrices(space, generators).members;
        let image = move |x: usize, point| space.apply(x % shifts, &members[x / shifts], point);
        (space.size(), Box::new(image))
    }
}
