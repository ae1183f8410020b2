//! How a group moves the nodes of a lift, in the terms of the kernels.
//!
//! An orbit has a node xH for each coset of its stabiliser H. Some element c moves every node round a cycle of the same
//! length, so the nodes of an orbit fall into *rows* xH, cxH, c²xH, …, and an edge maps a row onto another by a rotation.

use rand::Rng;

use crate::algebra::group::{Element, Group};

/// A row, and a place in it.
pub type Place = (u32, u32);

/// The ports that an edge takes at each node of its two orbits.
pub type Widths = [u32; 2];

/// The sizes that decide what a search costs.
#[derive(Debug, Clone, Copy)]
pub struct Rows {
    pub length: u32,
    /// In all orbits together.
    pub count: usize,
    pub orbits: usize,
    pub degree: usize,
}

/// Rows and nodes are numbered within their orbit, from H itself.
pub trait Orbits: Send + Sync {
    fn group(&self) -> &dyn Group;

    fn row_length(&self) -> u32;

    /// The node xH.
    fn node(&self, orbit: usize, x: Element) -> u32;

    /// An x for that node.
    fn element(&self, orbit: usize, node: u32) -> Element;

    /// Lists a voltage for each port that an edge with this one takes at its first end.
    fn links(&self, ends: [usize; 2], voltage: Element, links: &mut Vec<Element>);

    /// Lists where a link takes the first node of each row.
    fn hops(&self, ends: [usize; 2], link: Element, hops: &mut Vec<Place>);

    /// Draws the voltage of an edge whose widths fit. A *folded* edge is its own reverse, and has one end.
    fn random_voltage(
        &self,
        ends: [usize; 2],
        is_folded: bool,
        fits: &dyn Fn(Widths) -> bool,
        rng: &mut dyn Rng,
    ) -> Option<(Element, Widths)>;

    /// Draws another voltage that is the same in a quotient of the group, if it knows one.
    fn random_congruent(&self, _voltage: Element, _rng: &mut dyn Rng) -> Option<Element> {
        None
    }
}
