//! Lists the lifts of an order over groups other than the metacyclic ones, or with short orbits.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use rayon::prelude::*;

use super::symmetry::Symmetry;
use super::voltage::Lift;
use crate::algebra::catalogue::{groups_dividing, on_planes, simple_groups};
use crate::algebra::integers::prime_powers;
use crate::algebra::metacyclic::Metacyclic;
use crate::algebra::spec::GroupSpec;
use crate::algebra::subgroups::Subgroup;

/// With more orbits, rows as short as those of the small groups are slow to search.
const MOST_ORBITS: usize = 16;
/// The same for large groups and large stabilisers.
const FEW_ORBITS: usize = 4;
/// The orders that the stabiliser of a small group may have.
const STABILISERS: [usize; 2] = [2, 3];
/// The largest group whose subgroups are listed, and the largest of those.
const MOST_ELEMENTS: usize = 21_000;
const MOST_STABILISER: usize = 200;
/// The most choices of stabilisers that one group gets.
const MOST_CHOICES: usize = 2000;
/// The random matrices per space among which small groups are looked for. Their pairs take some 5 ms.
pub const MATRICES: usize = 40;

/// Over every kind of group, whether it is promising or not.
pub fn all(order: usize, degree: usize) -> Vec<Lift> {
    let free = |group| Lift::any(Symmetry::free(GroupSpec::Metacyclic(group), order), degree);
    let metacyclic = Metacyclic::dividing(order).into_iter().map(free).collect();
    let small = over_small_groups(order, degree, MATRICES, &mut Pcg64::seed_from_u64(0));
    [
        metacyclic,
        small,
        over_planes(order, degree),
        orbit_graphs(order, degree, true),
    ]
    .concat()
}

/// Over the small groups, but for the metacyclic ones with full orbits alone. See [`groups_dividing`] for `draws`.
pub fn over_small_groups(
    order: usize,
    degree: usize,
    draws: usize,
    rng: &mut impl Rng,
) -> Vec<Lift> {
    let groups = groups_dividing(order * STABILISERS.iter().product::<usize>(), draws, rng);
    let mut lifts = Vec::new();
    for (group, is_metacyclic) in groups.into_iter().map(with_kind) {
        let own = with_small_stabilisers(group.into(), order, degree, MOST_ORBITS);
        lifts.extend(own.filter(|lift| !is_metacyclic || !lift.symmetry.stabilisers.is_empty()));
    }
    lifts
}

/// One with a further cyclic factor counts as metacyclic too, since most of those are.
fn with_kind(group: GroupSpec) -> (GroupSpec, bool) {
    let is_metacyclic = match &group {
        GroupSpec::Metacyclic(_) => true,
        GroupSpec::Product(factors) => {
            factors.len() == 2 && factors[0].is_on_a_line() && factors[1].order <= 4
        }
    };
    (group, is_metacyclic)
}

/// Over the large groups F_p² ⋊ H.
pub fn over_planes(order: usize, degree: usize) -> Vec<Lift> {
    let lift = |group| Lift::any(Symmetry::free(group, order), degree);
    on_planes(order, FEW_ORBITS).into_iter().map(lift).collect()
}

/// Over the simple groups and their kin, with any stabilisers. Unless it `wants_all`, over the first that has some.
pub fn orbit_graphs(order: usize, degree: usize, wants_all: bool) -> Vec<Lift> {
    let mut groups = simple_groups(MOST_ELEMENTS.min(MOST_STABILISER * order));
    groups.retain(|group| FEW_ORBITS * group.order() >= order);
    let lifts = |group: GroupSpec| with_any_stabilisers(group.into(), order, degree);
    match wants_all {
        true => groups.into_par_iter().flat_map_iter(lifts).collect(),
        false => groups
            .into_iter()
            .map(lifts)
            .find(|lifts| !lifts.is_empty())
            .unwrap_or_default(),
    }
}

/// All that are listed for a group that a user names.
pub fn over(group: GroupSpec, order: usize, degree: usize) -> Vec<Lift> {
    let group = Arc::new(group);
    let mut lifts = Vec::from_iter(with_small_stabilisers(
        group.clone(),
        order,
        degree,
        8 * MOST_ORBITS,
    ));
    if group.factors().is_none() {
        lifts.retain(|lift| lift.symmetry.stabilisers.is_empty());
    } else if group.order() <= MOST_ELEMENTS {
        let mut others = with_any_stabilisers(group, order, degree);
        others.retain(|other| lifts.iter().all(|lift| lift.symmetry != other.symmetry));
        lifts.extend(others);
    }
    lifts
}

/// The short orbits share one stabiliser, which is left to chance.
fn with_small_stabilisers(
    group: Arc<GroupSpec>,
    order: usize,
    degree: usize,
    most_orbits: usize,
) -> impl Iterator<Item = Lift> {
    let size = group.order();
    let primes = STABILISERS
        .into_iter()
        .filter(move |&prime| size.is_multiple_of(prime));
    let short = primes.flat_map(|prime| (1..=prime).map(move |count| vec![prime; count]));
    [Vec::new()]
        .into_iter()
        .chain(short)
        .filter_map(move |stabilisers| {
            let in_short: usize = stabilisers.iter().map(|stabiliser| size / stabiliser).sum();
            let symmetry = Symmetry {
                group: group.clone(),
                full_orbits: order.saturating_sub(in_short) / size,
                stabilisers,
            };
            let fits = symmetry.orbits() <= most_orbits && symmetry.order() == order;
            fits.then(|| Lift::any(symmetry, degree))
        })
}

/// Finding them takes tens of milliseconds, and a search over orders asks again and again.
fn subgroups_of(group: &GroupSpec) -> Arc<[Subgroup]> {
    static KNOWN: Mutex<BTreeMap<String, Arc<[Subgroup]>>> = Mutex::new(BTreeMap::new());
    let known = || KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    let found = known().get(&group.to_string()).cloned();
    found.unwrap_or_else(|| {
        let classes: Arc<[Subgroup]> =
            Subgroup::classes(group.build().as_ref(), MOST_STABILISER).into();
        known().insert(group.to_string(), classes.clone());
        classes
    })
}

/// One lift for each choice of up to four classes of subgroups. Those with the fewest orbits come first.
pub fn with_any_stabilisers(group: Arc<GroupSpec>, order: usize, degree: usize) -> Vec<Lift> {
    let subgroups = subgroups_of(&group);
    // An element whose order is a prime above the degree would fix the neighbours of a node that it fixes, and so all.
    let usable = Vec::from_iter(subgroups.iter().filter(|subgroup| {
        let primes = prime_powers(subgroup.elements.len() as u32);
        primes.iter().all(|&(prime, _)| prime as usize <= degree)
    }));
    let order_of = |index: usize| usable[index].elements.len();
    // Ascending lists of subgroups, each with the nodes that it leaves over.
    let (mut lists, mut whole) = (vec![(Vec::<usize>::new(), order)], Vec::new());
    for orbits_left in (0..FEW_ORBITS).rev() {
        for (list, nodes) in std::mem::take(&mut lists) {
            // No edge joins two orbits whose sizes are further apart than the degree.
            let is_near = |&next: &usize| {
                list.last()
                    .is_none_or(|&last| order_of(next) <= degree * order_of(last))
            };
            for next in (list.last().copied().unwrap_or(0)..usable.len()).take_while(is_near) {
                let (size, longer) = (group.order() / order_of(next), || {
                    [&list[..], &[next]].concat()
                });
                match nodes.checked_sub(size) {
                    Some(0) => whole.push(longer()),
                    Some(rest) if rest <= orbits_left * size => lists.push((longer(), rest)),
                    _ => {}
                }
            }
        }
    }
    let lift = |list: Vec<usize>| {
        let (full, short) = list.split_at(list.partition_point(|&index| order_of(index) == 1));
        let symmetry = Symmetry {
            group: group.clone(),
            full_orbits: full.len(),
            stabilisers: short.iter().map(|&index| order_of(index)).collect(),
        };
        let generators = short
            .iter()
            .map(|&index| usable[index].generators.clone())
            .collect();
        Lift {
            generators,
            ..Lift::any(symmetry, degree)
        }
    };
    whole.into_iter().take(MOST_CHOICES).map(lift).collect()
}
