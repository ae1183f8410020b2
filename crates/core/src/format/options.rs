//! What a user can say about a file, in place of leaving it to be guessed.

use std::fmt;
use std::str::FromStr;

/// How [`read_with`](super::read_with) reads a file. By default the content decides.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format of the file.
    pub from: Option<InputFormat>,
    /// The columns that hold the nodes, which makes the file an edge list.
    pub columns: Option<Columns>,
}

/// A format that can be read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum InputFormat {
    /// An edge on each line, with any separator.
    EdgeList,
    /// A node and its neighbours on each line.
    Adjacency,
    /// `p edge N M`, then `e u v` lines.
    Dimacs,
    /// nauty's graph6.
    Graph6,
}

impl InputFormat {
    /// Every format.
    pub const ALL: &[Self] = &[Self::EdgeList, Self::Adjacency, Self::Dimacs, Self::Graph6];

    /// The name that `--from` and [`str::parse`] take.
    pub fn name(self) -> &'static str {
        match self {
            Self::EdgeList => "edges",
            Self::Adjacency => "adjacency",
            Self::Dimacs => "dimacs",
            Self::Graph6 => "graph6",
        }
    }
}

impl FromStr for InputFormat {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let mut formats = Self::ALL.iter().copied();
        formats.find(|format| format.name() == name).ok_or_else(|| {
            let names: Vec<&str> = Self::ALL.iter().map(|format| format.name()).collect();
            format!("`{name}` is no format; give one of {}", names.join(", "))
        })
    }
}

/// Two columns, each by its name or by its number from 1. Parse it from `A,B`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Columns(pub(super) [String; 2]);

impl FromStr for Columns {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let columns: Vec<&str> = text.split(',').map(str::trim).collect();
        match columns[..] {
            [a, b] if a != b && !a.is_empty() && !b.is_empty() => Ok(Self([a.into(), b.into()])),
            _ => Err("give two different columns, such as `source,target` or `2,3`".into()),
        }
    }
}

impl fmt::Display for Columns {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0.join(","))
    }
}
