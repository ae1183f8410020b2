//! The orbits of any group with any stabilisers, by tables.
//!
//! An edge with the voltage g from an orbit with the stabiliser H to one with K joins xH to xhgK for every h in H.

use std::collections::BTreeMap;
use std::sync::Arc;

use rand::{Rng, RngExt};

use super::orbits::{Orbits, Place, Widths};
use crate::algebra::group::{Element, Group};

/// So many elements are tried for the longest rows.
const TRIED_ELEMENTS: usize = 48;
/// So many rows are multiplied by a link at once.
const BATCH: usize = 64;

pub struct Cosets {
    group: Arc<dyn Group>,
    length: u32,
    /// Orbits with the same stabiliser share a numbering.
    numberings: Vec<Numbering>,
    numbering_of: Vec<usize>,
    /// For each pair of numberings, one voltage for each different edge.
    voltages: Vec<BTreeMap<Kind, Vec<Element>>>,
}

struct Numbering {
    stabiliser: Vec<Element>,
    /// By element.
    places: Vec<Place>,
    /// By node.
    elements: Vec<Element>,
    /// Those of the first node of each row.
    firsts: Vec<Element>,
}

/// The widths of an edge and, unless it would be a loop, whether it folds if its ends are in one orbit.
type Kind = (Widths, Option<bool>);

impl Cosets {
    /// With the elements of each orbit's stabiliser.
    pub fn new(group: Arc<dyn Group>, stabilisers: &[Vec<Element>]) -> Self {
        let mut distinct = stabilisers.to_vec();
        distinct.sort();
        distinct.dedup();
        let index = |stabiliser| distinct.partition_point(|other| other < stabiliser);
        let numbering_of = stabilisers.iter().map(index).collect();
        let cycle = longest_free_cycle(group.as_ref(), &distinct);
        let number = |stabiliser| Numbering::new(group.as_ref(), &cycle, stabiliser);
        let mut cosets = Self {
            numberings: distinct.into_iter().map(number).collect(),
            length: cycle.len() as u32,
            group,
            numbering_of,
            voltages: Vec::new(),
        };
        let all = &cosets.numberings;
        let pairs = all
            .iter()
            .flat_map(|from| all.iter().map(move |to| (from, to)));
        cosets.voltages = pairs.map(|(from, to)| cosets.edges(from, to)).collect();
        cosets
    }

    fn numbering(&self, orbit: usize) -> &Numbering {
        &self.numberings[self.numbering_of[orbit]]
    }

    fn edges(&self, from: &Numbering, to: &Numbering) -> BTreeMap<Kind, Vec<Element>> {
        let node = |x: Element| to.node(x, self.length) as usize;
        // For each node, the first voltage that joins it to H.
        let mut joined_by = vec![None; to.elements.len()];
        let mut edges: BTreeMap<Kind, Vec<Element>> = BTreeMap::new();
        for &voltage in &to.elements {
            if joined_by[node(voltage)].is_some() {
                continue;
            }
            let ends = from
                .stabiliser
                .iter()
                .map(|&h| self.group.product(h, voltage));
            let width = ends.filter(|&end| joined_by[node(end)].replace(voltage).is_none());
            let width = width.count();
            let widths = [width, width * to.stabiliser.len() / from.stabiliser.len()];
            let folds = joined_by[node(self.group.inverse(voltage))] == Some(voltage);
            let kind = (
                widths.map(|width| width as u32),
                (voltage != 0).then_some(folds),
            );
            edges.entry(kind).or_default().push(voltage);
        }
        edges
    }
}

/// The powers of an element of which none but the identity leaves a node in place.
fn longest_free_cycle(group: &dyn Group, stabilisers: &[Vec<Element>]) -> Vec<Element> {
    let mut fixes_a_node = vec![false; group.order()];
    for &h in stabilisers.iter().flatten().filter(|&&h| h != 0) {
        if !fixes_a_node[h as usize] {
            for x in 0..group.order() as Element {
                fixes_a_node[group.product(group.product(x, h), group.inverse(x)) as usize] = true;
            }
        }
    }
    // Cubes start at the first generators, and soon scatter over the group.
    (0..TRIED_ELEMENTS.min(group.order()))
        .map(|index| group.powers(((index + index.pow(3) / 4 * 7919) % group.order()) as Element))
        .filter(|powers| powers.iter().all(|&x| !fixes_a_node[x as usize]))
        .max_by_key(Vec::len)
        .expect("the identity is tried")
}

impl Numbering {
    fn new(group: &dyn Group, cycle: &[Element], stabiliser: Vec<Element>) -> Self {
        let (mut places, mut elements) = (vec![None; group.order()], Vec::new());
        for first in 0..group.order() as Element {
            if places[first as usize].is_none() {
                let row = (elements.len() / cycle.len()) as u32;
                for (place, x) in (0..).zip(cycle.iter().map(|&c| group.product(c, first))) {
                    elements.push(x);
                    for &h in &stabiliser {
                        places[group.product(x, h) as usize] = Some((row, place));
                    }
                }
            }
        }
        Self {
            stabiliser,
            firsts: elements.iter().copied().step_by(cycle.len()).collect(),
            places: places.into_iter().flatten().collect(),
            elements,
        }
    }

    fn node(&self, x: Element, length: u32) -> u32 {
        let (row, place) = self.places[x as usize];
        row * length + place
    }
}

impl Orbits for Cosets {
    fn group(&self) -> &dyn Group {
        self.group.as_ref()
    }

    fn row_length(&self) -> u32 {
        self.length
    }

    fn node(&self, orbit: usize, x: Element) -> u32 {
        self.numbering(orbit).node(x, self.length)
    }

    fn element(&self, orbit: usize, node: u32) -> Element {
        self.numbering(orbit).elements[node as usize]
    }

    fn links(&self, [from, to]: [usize; 2], voltage: Element, links: &mut Vec<Element>) {
        for &h in &self.numbering(from).stabiliser {
            let link = self.element(to, self.node(to, self.group.product(h, voltage)));
            if !links.contains(&link) {
                links.push(link);
            }
        }
    }

    fn hops(&self, [from, to]: [usize; 2], link: Element, hops: &mut Vec<Place>) {
        let (places, mut buffer) = (&self.numbering(to).places, [0; BATCH]);
        for firsts in self.numbering(from).firsts.chunks(BATCH) {
            let ends = &mut buffer[..firsts.len()];
            ends.copy_from_slice(firsts);
            self.group.multiply_all(ends, link);
            hops.extend(ends.iter().map(|&end| places[end as usize]));
        }
    }

    fn random_voltage(
        &self,
        [from, to]: [usize; 2],
        is_folded: bool,
        fits: &dyn Fn(Widths) -> bool,
        rng: &mut dyn Rng,
    ) -> Option<(Element, Widths)> {
        let pair = self.numbering_of[from] * self.numberings.len() + self.numbering_of[to];
        let mut kinds = self.voltages[pair].iter().filter(|((widths, folds), _)| {
            (from != to || *folds == Some(is_folded)) && fits(*widths)
        });
        let count: usize = kinds.clone().map(|(_, voltages)| voltages.len()).sum();
        let mut index = (count > 0).then(|| rng.random_range(0..count))?;
        kinds.find_map(|(&(widths, _), voltages)| {
            let found = voltages.get(index).map(|&voltage| (voltage, widths));
            index = index.saturating_sub(voltages.len());
            found
        })
    }
}
