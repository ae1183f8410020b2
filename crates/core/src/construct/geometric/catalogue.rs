//! The templates, with what is known of each before it is built.

use std::fmt;
use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

use super::{hexagon, incidence, product, quadrangle, slim_fly};
use crate::algebra::field::{MAX_FIELD, is_prime_power};
use crate::construct::polarity::Plane;
use crate::graph::builder::Builder;
use crate::support::halt::{Halt, Halted};

static FIELDS: LazyLock<Vec<u32>> =
    LazyLock::new(|| (2..=MAX_FIELD).filter(|&q| is_prime_power(q)).collect());

/// The quadrangles that have a polarity. The next has two million points.
const POLAR_QUADRANGLES: [u32; 3] = [2, 8, 32];

/// The one hexagon within `MAX_ORDER` that has a polarity, and the largest one within it.
const POLAR_HEXAGON: u32 = 3;
const MAX_HEXAGON_FIELD: u32 = 13;

/// The largest field whose quadrangle, times its dual, is within `MAX_ORDER`.
const MAX_DELORME_FIELD: u32 = 9;

/// A polarity graph, by the size of its field.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Polar {
    Plane(u32),
    Quadrangle(u32),
}

/// Checkpoints hold these, so a new variant goes at the end.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Template {
    Polar(Polar),
    SlimFly(u32),
    /// The star product with a fibre of so many pairs.
    Star(Polar, u32),
    /// The product of the polarity graphs of two quadrangles.
    Kronecker(u32, u32),
    /// The product of a quadrangle and its dual.
    Delorme(u32),
    /// A cycle, or a path of one or two nodes. It serves as a small annex.
    Ring(u32),
    /// The incidence graph of a generalized hexagon.
    Hexagon(u32),
    PolarHexagon,
}

/// A set of nodes that is known to be spread evenly.
#[derive(Debug, Clone, Copy)]
pub struct Spread {
    pub size: usize,
    /// No node has more neighbours in the set.
    pub load: usize,
}

impl Polar {
    pub fn order(self) -> usize {
        match self {
            Self::Plane(q) => Plane::points_over(q),
            Self::Quadrangle(q) => quadrangle::points_over(q),
        }
    }

    fn degree(self) -> usize {
        let (Self::Plane(q) | Self::Quadrangle(q)) = self;
        q as usize + 1
    }

    fn diameter(self) -> u32 {
        match self {
            Self::Plane(_) => 2,
            Self::Quadrangle(_) => 3,
        }
    }

    fn graph(self, halt: &Halt) -> Result<Builder, Halted> {
        match self {
            Self::Plane(q) => plane_graph(q, halt),
            Self::Quadrangle(q) => quadrangle::polarity_graph(q, halt),
        }
    }
}

fn plane_graph(q: u32, halt: &Halt) -> Result<Builder, Halted> {
    let plane = Plane::over(q);
    let all = vec![true; plane.points()];
    let mut links = Vec::new();
    Builder::tabulate(plane.points(), halt, |point| {
        plane.kept_links(point, &all, &mut links);
        let own = (links.len() == q as usize).then_some(point);
        links.iter().map(|link| link.point).chain(own).collect()
    })
}

impl Template {
    /// The templates of at most `degree`. Of the star products on each base, only those next to `order`.
    pub fn near(order: usize, degree: usize) -> Vec<Self> {
        let is_small = |&q: &u32| (q as usize) < degree && Plane::points_over(q) <= 2 * order;
        let fields = FIELDS.iter().copied().take_while(is_small);
        let fields_up_to = |most: u32| fields.clone().filter(move |&q| q <= most);
        let planes = fields.clone().map(Polar::Plane);
        let mut templates = Vec::new();
        for polar in planes.chain(POLAR_QUADRANGLES.map(Polar::Quadrangle)) {
            templates.push(Self::Polar(polar));
            // Four sizes in a row hold both kinds of regular fibre.
            let pairs = (order / (2 * polar.order())) as u32;
            let sizes = pairs.saturating_sub(2).max(1)..=pairs + 1;
            templates.extend(sizes.map(|pairs| Self::Star(polar, pairs)));
        }
        templates.extend(fields_up_to(MAX_HEXAGON_FIELD).map(Self::Hexagon));
        templates.push(Self::PolarHexagon);
        templates.extend(fields.clone().filter(|&q| q > 2).map(Self::SlimFly));
        templates.extend(fields_up_to(MAX_DELORME_FIELD).map(Self::Delorme));
        for q in POLAR_QUADRANGLES {
            templates.extend([1, 2].map(|r| Self::Kronecker(q, r)));
        }
        templates.retain(|template| template.degree() <= degree && template.order() <= 2 * order);
        templates
    }

    pub fn order(self) -> usize {
        match self {
            Self::Polar(polar) => polar.order(),
            Self::SlimFly(q) => 2 * (q * q) as usize,
            Self::Star(base, pairs) => 2 * pairs as usize * base.order(),
            Self::Kronecker(q, r) => quadrangle::points_over(q) * quadrangle::points_over(r),
            Self::Delorme(q) => quadrangle::points_over(q).pow(2),
            Self::Ring(order) => order as usize,
            Self::Hexagon(q) => 2 * hexagon::points_over(q),
            Self::PolarHexagon => hexagon::points_over(POLAR_HEXAGON),
        }
    }

    /// No node has more neighbours.
    pub fn degree(self) -> usize {
        match self {
            Self::Polar(polar) => polar.degree(),
            Self::SlimFly(q) => slim_fly::degree(q),
            Self::Star(base, pairs) => base.degree() + product::fibre_degree(pairs),
            Self::Kronecker(q, r) => ((q + 1) * (r + 1)) as usize,
            Self::Delorme(q) => (q as usize + 1).pow(2),
            Self::Ring(order) => (order as usize - 1).min(2),
            Self::Hexagon(q) => q as usize + 1,
            Self::PolarHexagon => POLAR_HEXAGON as usize + 1,
        }
    }

    /// The degree of most nodes.
    pub fn usual_degree(self) -> usize {
        match self {
            Self::Star(base, pairs) => base.degree() + pairs as usize - 1,
            _ => self.degree(),
        }
    }

    pub fn diameter(self) -> u32 {
        match self {
            Self::Polar(polar) => polar.diameter(),
            Self::SlimFly(_) => 2,
            Self::Star(base, _) => base.diameter() + 1,
            Self::Kronecker(..) | Self::Delorme(_) => 3,
            Self::Ring(order) => order / 2,
            Self::Hexagon(_) => 6,
            Self::PolarHexagon => 5,
        }
    }

    /// About how many of the paths of length 2 from a node end where another path, no longer, does.
    pub fn wasted_paths(self) -> usize {
        let kronecker =
            |q: usize, r: usize| (q + 1) * (r + 1) * (q + r) - q * (q + 1) - r * (r + 1);
        match self {
            Self::Polar(Polar::Plane(q)) => q as usize,
            Self::Polar(Polar::Quadrangle(_)) | Self::Ring(_) => 0,
            Self::Hexagon(_) | Self::PolarHexagon => 0,
            Self::SlimFly(q) => self.degree().pow(2) + 1 - 2 * (q * q) as usize,
            Self::Star(_, pairs) => (pairs as usize - 1) * (pairs as usize).saturating_sub(3),
            Self::Kronecker(q, r) => kronecker(q as usize, r as usize),
            Self::Delorme(q) => kronecker(q as usize, q as usize),
        }
    }

    /// A conic meets a line twice at most. The absolute points of a quadrangle, an ovoid, meet each line once.
    pub fn spread(self) -> Option<Spread> {
        match self {
            Self::Polar(Polar::Plane(q)) => Some(Spread {
                size: q as usize + 1,
                load: 2,
            }),
            Self::Polar(Polar::Quadrangle(_)) | Self::Kronecker(..) => Some(Spread {
                size: self.order() / self.degree(),
                load: 1,
            }),
            _ => None,
        }
    }

    /// Whether the search nearly finds a spread of load 1, so that repeating it beats a search for all the twins.
    pub fn is_twinned_in_rounds(self) -> bool {
        matches!(self, Self::Delorme(_))
    }

    /// The nodes of the [`spread`](Self::spread), given those that are their own neighbours.
    pub fn spread_nodes(self, looped: Vec<u32>) -> Vec<u32> {
        match self {
            Self::Polar(Polar::Plane(q)) => Plane::over(q).conic().collect(),
            _ => looped,
        }
    }

    pub fn graph(self, halt: &Halt) -> Result<Builder, Halted> {
        match self {
            Self::Polar(polar) => polar.graph(halt),
            Self::SlimFly(q) => slim_fly::graph(q, halt),
            Self::Star(base, pairs) => product::star(&base.graph(halt)?, pairs, halt),
            Self::Kronecker(q, r) => {
                let left = quadrangle::polarity_graph(q, halt)?;
                product::kronecker(&left, &quadrangle::polarity_graph(r, halt)?, halt)
            }
            Self::Delorme(q) => quadrangle::times_dual(q, halt),
            Self::Hexagon(q) => {
                let lines = (0..).map(hexagon::points_of_line(q));
                let count = hexagon::points_over(q);
                incidence::graph(count, q, lines.take(count), halt)
            }
            Self::PolarHexagon => {
                Builder::tabulate(self.order(), halt, hexagon::points_of_line(POLAR_HEXAGON))
            }
            Self::Ring(order) => Builder::tabulate(self.order(), halt, |node| {
                let steps = [1, order - 1].into_iter().take(self.degree());
                steps.map(|step| (node + step) % order).collect()
            }),
        }
    }
}

impl fmt::Display for Template {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let hexagon = |q: u32| format!("the generalized hexagon H({q})");
        let geometry = |polar: Polar| match polar {
            Polar::Plane(q) => format!("the projective plane over GF({q})"),
            Polar::Quadrangle(q) => format!("the generalized quadrangle W({q})"),
        };
        f.write_str(&match *self {
            Self::Polar(Polar::Quadrangle(1)) => "a path of 4 nodes with a loop at each end".into(),
            Self::Polar(polar) => format!("the polarity graph of {}", geometry(polar)),
            Self::SlimFly(q) => format!("the McKay–Miller–Širáň graph over GF({q})"),
            Self::Star(base, 1) => format!("the incidence graph of {}", geometry(base)),
            Self::Star(base, pairs) => {
                let (base, nodes) = (Self::Polar(base), 2 * pairs);
                format!("the star product of {base} and a graph on {nodes} nodes")
            }
            Self::Kronecker(q, r) => {
                let [left, right] = [q, r].map(Polar::Quadrangle).map(Self::Polar);
                format!("the Kronecker product of {left} and {right}")
            }
            Self::Delorme(q) => {
                let quadrangle = geometry(Polar::Quadrangle(q));
                format!("Delorme's product of {quadrangle} and its dual")
            }
            Self::Ring(order) => format!("a ring of {order} nodes"),
            Self::Hexagon(q) => format!("the incidence graph of {}", hexagon(q)),
            Self::PolarHexagon => format!("the polarity graph of {}", hexagon(POLAR_HEXAGON)),
        })
    }
}
