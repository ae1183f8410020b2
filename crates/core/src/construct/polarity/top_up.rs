//! Pairs free ports so that the new edges close few short cycles and bring parted nodes back within distance 3.

use rand::seq::SliceRandom;
use rand::{Rng, RngExt};

use super::trim::Triangles;
use crate::graph::ball::Ball;
use crate::graph::builder::Builder;
use crate::graph::neighbours::Neighbours;
use crate::support::halt::{Halt, Halted};

/// The partners that are looked at for one port, and of those the ones whose cycles are counted.
const LOOKED_AT: usize = 4096;
const COUNTED: usize = 128;

#[derive(Clone, Copy)]
struct FreePort {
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
    let mut lost = vec![Vec::new(); builder.order()];
    for &(node, other) in parted {
        lost[node as usize].push(other);
    }
    let mut ports = Vec::new();
    for node in builder.nodes() {
        ports.extend((0..builder.free_ports(node)).map(|_| FreePort {
            node,
            parted_from: lost[node as usize].pop(),
        }));
    }
    ports.shuffle(rng);
    // The hardest ports choose first, from the end, and look at the easiest first.
    ports.sort_by_key(|port| (port.parted_from.is_some(), builder.free_ports(port.node)));
    let mut ports = std::collections::VecDeque::from(ports);

    let [mut own, mut wanted] = [(); 2].map(|()| Ball::new(builder.order(), 2));
    while let Some(port) = ports.pop_back() {
        halt.check()?;
        own.move_to(builder, port.node);
        if let Some(other) = port.parted_from {
            wanted.move_to(builder, other);
        }
        let unrepaired = |other: &FreePort| {
            u8::from(port.parted_from.is_some() && !wanted.contains(other.node))
                + u8::from(other.parted_from.is_some_and(|far| !own.contains(far)))
        };
        let looked_at = ports.iter().enumerate().take(LOOKED_AT);
        let candidates = looked_at.filter(|(_, other)| own.is_stranger(other.node));
        let fewest = candidates.clone().map(|(_, other)| unrepaired(other)).min();
        let cycles = |node: u32| own.overlap(builder, node) + u32::from(own.contains(node));
        let chosen = candidates
            .filter(|(_, other)| Some(unrepaired(other)) == fewest)
            .take(COUNTED)
            .min_by_key(|(_, other)| cycles(other.node))
            .map_or(0, |(index, _)| index);
        let Some(partner) = ports.swap_remove_front(chosen) else {
            break;
        };
        if fewest != Some(0)
            && let Some((c, e)) = detour(builder, [port, partner], triangles, rng)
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
    ports: [FreePort; 2],
    triangles: &Triangles,
    rng: &mut impl Rng,
) -> Option<(u32, u32)> {
    let around = |node: u32| Ball::around(builder, node, 2);
    let own = ports.map(|port| around(port.node));
    let wanted = ports.map(|port| port.parted_from.map(around));
    let is_at_two = |ball: &Ball, node: u32| ball.contains(node) && ball.is_stranger(node);
    let suits = |side: usize, node: u32| {
        let repairs = |ball| is_at_two(ball, node);
        !own[side].contains(node) && wanted[side].as_ref().is_none_or(repairs)
    };
    let ends = std::iter::repeat_with(|| rng.random_range(builder.nodes())).take(LOOKED_AT);
    ends.filter(|&c| suits(0, c) && is_at_two(&own[1], c))
        .flat_map(|c| builder.neighbours(c).iter().map(move |&e| (c, e)))
        .find(|&(c, e)| suits(1, e) && !triangles.has_edge(c, e))
}
