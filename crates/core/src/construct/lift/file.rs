//! The published form of a lift, as `best.lift.json` holds it. `docs/records.md` describes it.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::symmetry::Symmetry;
use super::voltage::{Dart, Lift, VoltageGraph};
use crate::algebra::factor::Images;
use crate::algebra::group::Element;
use crate::algebra::metacyclic::Metacyclic;
use crate::algebra::spec::GroupSpec;
use crate::algebra::subgroups::Subgroup;
use crate::{MAX_ORDER, MAX_PORTS};

/// Each stabiliser takes tables of the group's size, and so does each pair of them.
const MOST_TABLE_ENTRIES: usize = 1 << 26;
/// A node of a short orbit may stand for at most so many elements.
const MOST_STABILISER: usize = 1 << 14;

/// [p, q] in a metacyclic group, and otherwise the image of each point.
type Written = Vec<i64>;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct LiftFile {
    group: GroupEntry,
    orbits: usize,
    /// For each orbit, the generators of its stabiliser.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    stabilisers: Vec<Vec<Written>>,
    edges: Vec<(usize, usize, Written)>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum GroupEntry {
    Metacyclic([u32; 3]),
    /// By its name.
    Permutations(String),
}

/// Translates between the number of an element and its written form.
enum Notation {
    Pairs(Metacyclic),
    /// For each factor, its order and how it permutes its own run of the points.
    Permutations(Vec<(usize, Images)>),
}

impl Notation {
    fn of_permutations(group: &GroupSpec) -> Option<Self> {
        let factors = group.factors()?.into_iter();
        Some(Self::Permutations(
            factors
                .map(|factor| (factor.order, factor.images()))
                .collect(),
        ))
    }

    fn write(&self, element: Element) -> Written {
        let factors = match self {
            Self::Pairs(group) => {
                return vec![(element % group.s).into(), (element / group.s).into()];
            }
            Self::Permutations(factors) => factors,
        };
        let (mut written, mut rest) = (Written::new(), element as usize);
        for (order, (points, image)) in factors {
            let first = written.len();
            written.extend((0..*points).map(|point| (first + image(rest % order, point)) as i64));
            rest /= order;
        }
        written
    }

    fn read(&self, written: &[i64]) -> Option<Element> {
        let factors = match (self, written) {
            (Self::Pairs(Metacyclic { s, t, .. }), &[p, q]) => {
                return Some(
                    q.rem_euclid((*t).into()) as u32 * s + p.rem_euclid((*s).into()) as u32,
                );
            }
            (Self::Pairs(_), _) => return None,
            (Self::Permutations(factors), _) => factors,
        };
        let (mut element, mut place, mut first) = (0, 1, 0);
        for (order, (points, image)) in factors {
            let own = written.get(first..first + points)?;
            let is_it = |&x: &usize| {
                (0..*points).all(|point| (first + image(x, point)) as i64 == own[point])
            };
            element += place * (0..*order).find(is_it)?;
            (place, first) = (place * order, first + points);
        }
        (first == written.len()).then_some(element as Element)
    }
}

impl LiftFile {
    /// A bundle is written as its edges. Loops are left out, as they are in the graph.
    pub fn of(graph: &VoltageGraph) -> Self {
        let Lift {
            symmetry,
            generators,
            darts,
            ..
        } = graph.lift();
        let (group, notation) = match *symmetry.group {
            GroupSpec::Metacyclic(own) if generators.is_empty() => (
                GroupEntry::Metacyclic([own.s, own.t, own.r]),
                Notation::Pairs(own),
            ),
            ref other => (
                GroupEntry::Permutations(other.to_string()),
                Notation::of_permutations(other).expect("only such groups get stabilisers"),
            ),
        };
        let mut stabilisers = vec![Vec::new(); symmetry.full_orbits * generators.len().min(1)];
        stabilisers.extend(
            generators
                .iter()
                .map(|own| own.iter().map(|&x| notation.write(x)).collect()),
        );
        let mut edges = Vec::new();
        for (index, dart) in (0..).zip(darts).filter(|(index, dart)| *index <= dart.mate) {
            let from = dart.orbit as usize;
            // The other links of a dart at a short orbit follow from its stabiliser.
            let count = if from < symmetry.full_orbits {
                dart.width
            } else {
                1
            };
            let links = graph.links_of_dart(index).take(count as usize);
            let proper = links.filter(|&(to, voltage)| (to, voltage) != (from, 0));
            edges.extend(proper.map(|(to, voltage)| (from, to, notation.write(voltage))));
        }
        edges.sort();
        Self {
            group,
            orbits: symmetry.orbits(),
            stabilisers,
            edges,
        }
    }

    /// An edge that is listed twice counts once. Ports that no edge takes become loops, which the graph leaves out.
    pub fn read(&self) -> Result<Lift, String> {
        let (group, notation) = self.group()?;
        let element = |written: &Written, place: String| {
            let read = notation.read(written);
            read.ok_or_else(|| format!("{place} is not an element of {group} in its written form"))
        };
        let mut generators = Vec::new();
        for (orbit, own) in self.stabilisers.iter().enumerate() {
            let read = |written| element(written, format!("a generator of stabiliser {orbit}"));
            generators.push(own.iter().map(read).collect::<Result<Vec<_>, _>>()?);
        }
        generators.drain(..generators.iter().take_while(|own| own.is_empty()).count());
        let symmetry = self.symmetry(group.clone(), &generators)?;
        let (orbits, generators) = symmetry.build(|_| generators);
        let (mut darts, mut ports) = (Vec::new(), vec![BTreeSet::new(); self.orbits]);
        for (number, (from, to, written)) in (1..).zip(&self.edges) {
            if *from.max(to) >= self.orbits {
                return Err(format!(
                    "edge {number} names orbit {}, but the orbits are 0 to {}",
                    from.max(to),
                    self.orbits - 1
                ));
            }
            let voltage = element(written, format!("the voltage of edge {number}"))?;
            if from == to && orbits.node(*to, voltage) == 0 {
                return Err(format!(
                    "edge {number} joins each node of orbit {to} to itself; remove it"
                ));
            }
            let first = darts.len();
            for (orbit, other, voltage) in [
                (*from, *to, voltage),
                (*to, *from, orbits.group().inverse(voltage)),
            ] {
                let mut links = Vec::new();
                orbits.links([orbit, other], voltage, &mut links);
                let is_new =
                    |&&link: &&Element| ports[orbit].insert((other, orbits.node(other, link)));
                let width = links.iter().filter(is_new).count() as u32;
                darts.extend((width > 0).then_some(Dart {
                    orbit: orbit as u32,
                    width,
                    mate: 0,
                    voltage,
                }));
            }
            // The second end of a folded edge is its first.
            for (dart, mate) in (first..darts.len()).zip((first..darts.len()).rev()) {
                darts[dart].mate = mate as u32;
            }
        }
        let degree = ports.iter().map(BTreeSet::len).max().unwrap_or(0);
        if degree == 0 || degree.saturating_mul(symmetry.order()) > MAX_PORTS {
            return Err(format!(
                "its graph must have from 1 to {} edges",
                MAX_PORTS / 2
            ));
        }
        for (orbit, taken) in (0..).zip(&ports).filter(|(_, taken)| taken.len() < degree) {
            let (width, mate) = ((degree - taken.len()) as u32, darts.len() as u32);
            darts.push(Dart {
                orbit,
                width,
                mate,
                voltage: 0,
            });
        }
        Ok(Lift {
            symmetry,
            degree,
            generators,
            darts,
        })
    }

    fn group(&self) -> Result<(GroupSpec, Notation), String> {
        match &self.group {
            GroupEntry::Metacyclic(_) if self.stabilisers.iter().any(|own| !own.is_empty()) => {
                Err("stabilisers need a group of permutations".to_owned())
            }
            &GroupEntry::Metacyclic([s, t, r]) => {
                let group = Metacyclic::new(s, t, r);
                let group =
                    group.ok_or("the group must be [s, t, r] with s, t ≥ 1 and r^t ≡ 1 mod s")?;
                Ok((GroupSpec::Metacyclic(group), Notation::Pairs(group)))
            }
            GroupEntry::Permutations(name) => {
                let group: GroupSpec = name.parse()?;
                let notation = Notation::of_permutations(&group);
                Ok((
                    group,
                    notation.ok_or("write this group as \"metacyclic\": [s, t, r]")?,
                ))
            }
        }
    }

    fn symmetry(&self, group: GroupSpec, generators: &[Vec<Element>]) -> Result<Symmetry, String> {
        let too_large = || format!("its graph must have from 1 to {MAX_ORDER} nodes");
        if ![0, self.orbits].contains(&self.stabilisers.len()) {
            return Err(format!(
                "it has {} orbits, and must list a stabiliser for each or for none",
                self.orbits
            ));
        } else if !(1..=MAX_ORDER).contains(&self.orbits) || group.order() > MAX_ORDER {
            return Err(too_large());
        } else if generators.len().pow(2) > MOST_TABLE_ENTRIES / group.order() {
            return Err("it has too many stabilisers for so large a group".to_owned());
        }
        let built = (!generators.is_empty()).then(|| group.build());
        let order_of = |own: &Vec<Element>| {
            let subgroup = Subgroup::generated(built.as_deref()?, own, MOST_STABILISER)?;
            Some(subgroup.elements.len())
        };
        let stabilisers = generators.iter().map(order_of).collect::<Option<_>>();
        let symmetry = Symmetry {
            group: group.into(),
            full_orbits: self.orbits - generators.len(),
            stabilisers: stabilisers.ok_or(format!(
                "a stabiliser may have at most {MOST_STABILISER} elements"
            ))?,
        };
        (symmetry.order() <= MAX_ORDER)
            .then_some(symmetry)
            .ok_or_else(too_large)
    }
}
