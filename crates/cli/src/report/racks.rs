//! Lays a room out for drawing: which nodes share a rack, and where on the page each rack stands.

use std::collections::BTreeMap;

use fewhops_core::Position;

use crate::changes::Labels;
use crate::output::length;

/// The longer side of the drawing, in its own units.
const SIZE: f64 = 560.0;
/// A rack is this share of the distance to the next one wide, within these limits.
const FILL: f64 = 0.86;
const WIDTHS: [f64; 2] = [1.2, 72.0];
/// The distance to the next rack is measured from this many.
const MEASURED: usize = 64;

pub type Point = (f64, f64);

pub struct Rack {
    pub centre: Point,
    pub nodes: Vec<u32>,
}

pub struct Layout {
    pub racks: Vec<Rack>,
    /// By node.
    pub rack_of: Vec<usize>,
    pub rack_width: f64,
    /// Of the box around the centres, whose corner is the origin.
    pub size: Point,
    /// Says which way the axes run.
    pub caption: String,
}

impl Layout {
    /// Nodes with the same x and y share a rack. A room of one rack is seen from the front.
    pub fn of(positions: &[Position]) -> Self {
        let along = |axis: usize| positions.iter().map(move |position| position[axis]);
        let low = [0, 1, 2].map(|axis| along(axis).fold(f64::MAX, f64::min));
        let extent = [0, 1, 2].map(|axis| along(axis).fold(f64::MIN, f64::max) - low[axis]);
        let up = if extent[0].max(extent[1]) > 0.0 { 1 } else { 2 };
        let scale = SIZE / extent[0].max(extent[up]).max(1e-9);
        let size = (scale * extent[0], scale * extent[up]);

        let (mut racks, mut rack_of, mut known) = (Vec::new(), Vec::new(), BTreeMap::new());
        for (node, position) in (0..).zip(positions) {
            let centre = (
                scale * (position[0] - low[0]),
                size.1 - scale * (position[up] - low[up]),
            );
            // Rounding lets sums such as 0.1 + 0.2 and 0.3 be one place.
            let place = [centre.0, centre.1].map(|along| (1e3 * along).round() as i64);
            let index = *known.entry(place).or_insert_with(|| {
                let nodes = Vec::new();
                racks.push(Rack { centre, nodes });
                racks.len() - 1
            });
            racks[index].nodes.push(node);
            rack_of.push(index);
        }
        let range = |axis: usize| {
            let [from, to] = [low[axis], low[axis] + extent[axis]].map(length);
            format!("{} from {from} to {to}", ["x", "y", "z"][axis])
        };
        Self {
            rack_width: (FILL * spacing(&racks)).clamp(WIDTHS[0], WIDTHS[1]),
            racks,
            rack_of,
            size,
            caption: format!("Rightward, {}. Upward, {}.", range(0), range(up)),
        }
    }

    pub fn has_shared_racks(&self) -> bool {
        self.racks.len() < self.rack_of.len()
    }
}

/// The usual distance from a rack to the next.
fn spacing(racks: &[Rack]) -> f64 {
    let to_next = |Rack { centre: (x, y), .. }: &Rack| {
        let gaps =
            (racks.iter()).map(|other| (other.centre.0 - x).abs().max((other.centre.1 - y).abs()));
        gaps.filter(|&gap| gap > 0.0).fold(SIZE, f64::min)
    };
    let sample = racks.iter().step_by(racks.len().div_ceil(MEASURED));
    let mut gaps: Vec<f64> = sample.map(to_next).collect();
    gaps.sort_by(f64::total_cmp);
    gaps[gaps.len() / 4]
}

impl Rack {
    /// The names of its nodes, up to the last separator that they share. Failing that, the first and a count of the others.
    pub fn label(&self, labels: Labels) -> String {
        let names = Vec::from_iter(self.nodes.iter().map(|&node| labels.of(node)));
        let [first, others @ ..] = &names[..] else {
            unreachable!("a rack has a node");
        };
        let separators = first.rmatch_indices(|letter: char| !letter.is_alphanumeric());
        let mut stems = separators
            .map(|(index, separator)| (&first[..index], &first[..index + separator.len()]));
        let is_shared = |start: &str| others.iter().all(|name| name.starts_with(start));
        // A stem without a digit, such as `leaf`, is that of a kind of switch and not of a rack.
        match stems.find(|(stem, start)| is_shared(start) && stem.contains(char::is_numeric)) {
            _ if others.is_empty() => first.clone(),
            Some((stem, _)) => stem.to_owned(),
            None => format!("{first} +{}", others.len()),
        }
    }
}
