//! Where nodes stand, and how far apart.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::{MAX_ORDER, Names};

/// A node's x, y and z.
pub type Position = [f64; 3];

/// A length may exceed its limit by this share, so that 0.1 + 0.2 is within 0.3.
pub(crate) const TOLERANCE: f64 = 1e-9;

#[inline]
pub(crate) fn is_within(length: f64, limit: f64) -> bool {
    length <= limit * (1.0 + TOLERANCE)
}

/// The lowest and the highest corner of the box around the positions.
pub(crate) fn corners(positions: impl Iterator<Item = Position>) -> [Position; 2] {
    positions.fold([[f64::MAX; 3], [f64::MIN; 3]], |[low, high], position| {
        [
            [0, 1, 2].map(|axis| low[axis].min(position[axis])),
            [0, 1, 2].map(|axis| high[axis].max(position[axis])),
        ]
    })
}

/// How the length of an edge follows from the positions of its ends.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Metric {
    /// Along the axes, as cables run in trays.
    #[default]
    Manhattan,
    /// In a straight line.
    Euclidean,
}

impl Metric {
    /// The distance between two positions.
    #[inline]
    pub fn between(self, from: Position, to: Position) -> f64 {
        self.length([from[0] - to[0], from[1] - to[1], from[2] - to[2]])
    }

    #[inline]
    pub(crate) fn length(self, [x, y, z]: [f64; 3]) -> f64 {
        match self {
            Self::Manhattan => x.abs() + y.abs() + z.abs(),
            Self::Euclidean => (x * x + y * y + z * z).sqrt(),
        }
    }
}

impl FromStr for Metric {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match name {
            "manhattan" => Ok(Self::Manhattan),
            "euclidean" => Ok(Self::Euclidean),
            _ => Err("give manhattan or euclidean".into()),
        }
    }
}

/// Nodes at the points of a rectangle. The node at (x, y) has the name `x,y` and the number x · height + y.
///
/// ```
/// let grid: fewhops_core::Grid = "5x10".parse()?;
/// assert_eq!((grid.width(), grid.height(), grid.order()), (5, 10, 50));
/// # Ok::<(), String>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Grid {
    width: usize,
    height: usize,
}

impl Grid {
    /// `None` unless it has from 2 to [`MAX_ORDER`] points.
    pub fn new(width: usize, height: usize) -> Option<Self> {
        let order = width.checked_mul(height)?;
        (2..=MAX_ORDER)
            .contains(&order)
            .then_some(Self { width, height })
    }

    /// The points along x.
    pub fn width(self) -> usize {
        self.width
    }

    /// The points along y.
    pub fn height(self) -> usize {
        self.height
    }

    /// The number of points.
    pub fn order(self) -> usize {
        self.width * self.height
    }

    /// In the order of the nodes.
    pub(crate) fn points(self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.order()).map(move |node| (node / self.height, node % self.height))
    }

    pub(crate) fn node(self, (x, y): (usize, usize)) -> u32 {
        (x * self.height + y) as u32
    }

    pub(crate) fn names(self) -> Names {
        let names = self.points().map(|(x, y)| format!("{x},{y}"));
        Names::new(names.collect()).expect("the points differ")
    }

    pub(crate) fn positions(self) -> Vec<Position> {
        let position = |(x, y)| [x as f64, y as f64, 0.0];
        self.points().map(position).collect()
    }
}

impl FromStr for Grid {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let side = |side: &str| side.trim().parse::<usize>().ok();
        let (width, height) = text
            .split_once(['x', 'X', '×'])
            .and_then(|(width, height)| side(width).zip(side(height)))
            .ok_or("give a width and a height, such as 10x10")?;
        Self::new(width, height).ok_or(format!("a grid must have from 2 to {MAX_ORDER} points"))
    }
}

impl fmt::Display for Grid {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}x{}", self.width, self.height)
    }
}

impl TryFrom<String> for Grid {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<Grid> for String {
    fn from(grid: Grid) -> Self {
        grid.to_string()
    }
}
