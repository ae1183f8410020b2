//! Pairs free ports so that the new edges close few short cycles and bring parted nodes back within distance 3.

use rand::seq::SliceRandom;
use rand::{Rng, RngExt};

use super::trim::Triangles;
use crate::graph::builder::Builder;
use crate::support::halt::{Halt, Halted};

/// The partners that are looked at for one port, and of those the ones whose cycles are counted.
const LOOKED_AT: usize = 4096;
const COUNTED: usize = 128;

#[derive(Clone, Copy)]
struct Port {
    node: u32,
    /// The node that lost its edge to this port. A partner within distance 2 of it repairs that.
    parted_from: Option<u32>,
}

/// `parted` lists dropped edges, the end with the free port first. Ports that find no partner stay free.
pub fn link_free_ports(
    builder: &mut Builder,
    parted: &[(u32, u32)],
    triangles: &Triangles,
    rng: &mut impl Rng,
    halt: &Halt,
) -> Result<(), Halted> {
    let mut lost = vec![Vec::new(); builder.nodes().len()];
    parted
        .iter()
        .for_each(|&(node, other)| lost[node as usize].push(other));
    let mut ports = Vec::new();
    for node in builder.nodes() {
        ports.extend((0..builder.free_ports(node)).map(|_| Port {
            node,
            parted_from: lost[node as usize].pop(),
        }));
    }
    ports.shuffle(rng);
    // The hardest ports choose first, from the end, and look at the easiest first.
    ports.sort_by_key(|port| (port.parted_from.is_some(), builder.free_ports(port.node)));
    let mut ports = std::collections::VecDeque::from(ports);

    let (mut own, mut wanted) = (vec![0u8; lost.len()], vec![0u8; lost.len()]);
    while let Some(port) = ports.pop_back() {
        halt.check()?;
        mark_near(builder, port.node, &mut own);
        port.parted_from
            .inspect(|&other| mark_near(builder, other, &mut wanted));
        let unrepaired = |other: &Port| {
            let own_end = port.parted_from.is_some() && wanted[other.node as usize] == 0;
            u8::from(own_end)
                + u8::from(other.parted_from.is_some_and(|far| own[far as usize] == 0))
        };
        let is_new = |other: &Port| own[other.node as usize] < ADJACENT;
        let candidates = || {
            ports
                .iter()
                .enumerate()
                .take(LOOKED_AT)
                .filter(|(_, other)| is_new(other))
        };
        let fewest = candidates().map(|(_, other)| unrepaired(other)).min();
        let overlap = |node: u32| {
            builder
                .neighbours(node)
                .iter()
                .chain([&node])
                .filter(|&&next| own[next as usize] > 0)
                .count()
        };
        let shortlist = candidates()
            .filter(|(_, other)| Some(unrepaired(other)) == fewest)
            .take(COUNTED);
        let chosen = shortlist
            .min_by_key(|(_, other)| overlap(other.node))
            .map_or(0, |(index, _)| index);
        let Some(partner) = ports.swap_remove_front(chosen) else {
            break;
        };
        if let Some((c, e)) = (fewest != Some(0))
            .then(|| detour(builder, [port, partner], triangles, rng))
            .flatten()
        {
            builder.unlink(c, e);
            builder.link(port.node, c);
            builder.link(partner.node, e);
        } else if fewest.is_some() {
            builder.link(port.node, partner.node);
        }
    }
    Ok(())
}

/// For two ports that do not suit each other: an edge ce whose ends suit them, and stay within distance 3.
fn detour(
    builder: &Builder,
    ports: [Port; 2],
    triangles: &Triangles,
    rng: &mut impl Rng,
) -> Option<(u32, u32)> {
    let marks_of = |node: u32| {
        let mut marks = vec![0; builder.nodes().len()];
        mark_near(builder, node, &mut marks);
        marks
    };
    let (own, wanted) = (
        ports.map(|port| marks_of(port.node)),
        ports.map(|port| port.parted_from.map(marks_of)),
    );
    let suits = |side: usize, node: u32| {
        own[side][node as usize] == 0
            && wanted[side]
                .as_ref()
                .is_none_or(|marks| marks[node as usize] == 1)
    };
    let ends = std::iter::repeat_with(|| rng.random_range(builder.nodes())).take(LOOKED_AT);
    ends.filter(|&c| suits(0, c) && own[1][c as usize] == 1)
        .find_map(|c| {
            builder
                .neighbours(c)
                .iter()
                .find(|&&e| suits(1, e) && !triangles.has_edge(c, e))
                .map(|&e| (c, e))
        })
}

const ADJACENT: u8 = 2;

/// Marks `node` and its neighbours as `ADJACENT`, the nodes at distance 2 with 1, and the rest with 0.
fn mark_near(builder: &Builder, node: u32, marks: &mut [u8]) {
    marks.fill(0);
    let first = builder.neighbours(node);
    first
        .iter()
        .flat_map(|&middle| builder.neighbours(middle))
        .for_each(|&end| marks[end as usize] = 1);
    first
        .iter()
        .chain([&node])
        .for_each(|&next| marks[next as usize] = ADJACENT);
}
