//! The names of groups. Whatever is printed can be read again, and is how a group is saved.

use std::cell::RefCell;
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::classical;
use super::factor::{Closure, Factor};
use super::group::Group;
use super::matrices::{MOST_DIMENSIONS, Space};
use super::metacyclic::{Metacyclic, MetacyclicGroup};
use super::table::Table;
use crate::MAX_ORDER;

/// The order of the largest group whose table outlives its use.
const MOST_KEPT: usize = 30_000;

/// All that it takes to build a group.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub enum GroupSpec {
    Metacyclic(Metacyclic),
    Product(Vec<Factor>),
}

impl GroupSpec {
    pub fn order(&self) -> usize {
        match self {
            Self::Metacyclic(group) => group.order(),
            Self::Product(factors) => factors
                .iter()
                .fold(1, |all, own| own.order.saturating_mul(all)),
        }
    }

    /// A thread keeps its latest small table, since one group is often tried with many stabilisers in a row.
    pub fn build(&self) -> Arc<dyn Group> {
        thread_local!(static LATEST: RefCell<Option<(Vec<Factor>, Arc<Table>)>> = const { RefCell::new(None) });
        match self {
            Self::Metacyclic(numbers) => Arc::new(MetacyclicGroup::new(*numbers)),
            Self::Product(factors) if self.order() > MOST_KEPT => Arc::new(Table::new(factors)),
            Self::Product(factors) => LATEST.with_borrow_mut(|latest| {
                latest.take_if(|(kept, _)| kept != factors);
                latest
                    .get_or_insert_with(|| (factors.clone(), Table::new(factors).into()))
                    .1
                    .clone()
            }),
        }
    }

    /// Each has one digit of an element's number, the first the lowest. `None` for some metacyclic groups.
    pub fn factors(&self) -> Option<Vec<Factor>> {
        match self {
            Self::Metacyclic(group) => Some(vec![Factor::on_a_line(*group)?]),
            Self::Product(factors) => Some(factors.clone()),
        }
    }

    /// Of a single factor. It goes by the words and the numbers, so punctuation is free and ASCII will do.
    fn read(name: &str) -> Option<Self> {
        let digits = name.split(|letter: char| !letter.is_ascii_digit());
        let numbers = digits
            .filter(|digits| !digits.is_empty())
            .map(|digits| digits.parse().ok());
        let numbers: Vec<u32> = numbers.collect::<Option<_>>()?;
        let is_word =
            |letter: &char| !letter.is_ascii_digit() && !"_(),;=:⋊⟨⟩<>[]".contains(*letter);
        let words: String = name
            .split_whitespace()
            .flat_map(str::chars)
            .filter(is_word)
            .collect();
        let metacyclic = |s, t, r, k: u32| {
            let group = Metacyclic::new(s, t, r).filter(|group| group.order() <= MAX_ORDER)?;
            let is_unit = k == 1 || (k < s && super::integers::gcd(k, s) == 1);
            is_unit.then_some(Self::Metacyclic(Metacyclic { k, ..group }))
        };
        let factor = match (words.replace("+-", "±").as_str(), &numbers[..]) {
            ("Z", &[s]) => return metacyclic(s, 1, 1, 1),
            ("Zmultiplier", &[s, k]) => return metacyclic(s, 1, 1, k),
            ("ZZr", &[s, t, r]) => return metacyclic(s, t, r, 1),
            ("ZZrmultiplier", &[s, t, r, k]) => return metacyclic(s, t, r, k),
            ("Z^", &[modulus, dimension, ref entries @ ..]) => {
                let dimension = dimension as usize;
                affine(Space { modulus, dimension }, entries)?
            }
            (kind, numbers) => classical::named(kind, numbers)?,
        };
        Some(Self::Product(vec![factor]))
    }
}

fn affine(space: Space, entries: &[u32]) -> Option<Factor> {
    let cells = space.dimension.checked_pow(2)?;
    let fits = (2..=MOST_DIMENSIONS).contains(&space.dimension)
        && (2..=MAX_ORDER).contains(&space.size())
        && entries.len().is_multiple_of(cells)
        && entries.len() <= 8 * cells;
    let matrices = fits.then(|| entries.chunks(cells))?;
    let generators = Vec::from_iter(matrices.map(|entries| space.matrix_of(entries)));
    let closure = Closure::of_matrices(space, &generators, MAX_ORDER / space.size())?;
    // A singular matrix never leads back to the identity.
    let is_group = closure.moves.iter().all(|moves| moves.contains(&0));
    is_group.then(|| Factor::affine(space, generators, closure.members.len()))
}

impl FromStr for GroupSpec {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let read = |parts: &[&str]| match parts {
            [only] => Self::read(only),
            _ => {
                let factors = parts.iter().map(|part| Self::read(part)?.factors());
                Some(Self::Product(factors.collect::<Option<Vec<_>>>()?.concat()))
            }
        };
        let spec = read(&Vec::from_iter(name.split(['×', 'x'])));
        spec.filter(|spec| (2..=MAX_ORDER).contains(&spec.order())).ok_or_else(|| {
            format!(
                "{name:?} is no known group of 2 to {MAX_ORDER} elements; name one as `fewhops groups` prints it, such as \"Z_7 ⋊ Z_3 (r = 2)\" or \"PSL(2, 7) × Z_2\""
            )
        })
    }
}

impl fmt::Display for GroupSpec {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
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

impl TryFrom<String> for GroupSpec {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        name.parse()
    }
}

impl From<GroupSpec> for String {
    fn from(spec: GroupSpec) -> Self {
        spec.to_string()
    }
}
