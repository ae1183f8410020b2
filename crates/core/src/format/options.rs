//! What a user can say about a file, in place of leaving it to be guessed.

use std::fmt;
use std::str::FromStr;

use super::input::table::Row;

/// How [`read_with`](super::read_with) reads a file. By default the content decides.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format of the file.
    pub from: Option<InputFormat>,
    /// The columns that hold the nodes, which makes the file an edge list.
    pub columns: Option<Columns>,
    /// The sheets to choose among, if the file is a workbook. Without any, all visible ones.
    pub sheets: Vec<String>,
}

/// How [`Nodes::read_with`](crate::Nodes::read_with) reads a table of nodes.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TableOptions {
    /// The heading of the column that counts each node's servers. An empty cell is none.
    pub server_column: Option<String>,
    /// As in [`ReadOptions`].
    pub sheets: Vec<String>,
}

/// A format that can be read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum InputFormat {
    /// An edge on each line, with any separator. A first line of two numbers is an edge too.
    EdgeList,
    /// An edge list below a line of counts, such as `n m`. Matrix Market is one.
    Counted,
    /// An edge list whose header, counts and columns are found as without a format.
    Csv,
    /// A node and its neighbours on each line.
    Adjacency,
    /// The neighbours of the k-th node on the k-th line.
    Neighbours,
    /// The same below a line `n m`, as METIS has it.
    Metis,
    /// An adjacency matrix, with or without labels.
    Matrix,
    /// `p edge N M`, then `e u v` lines, or PACE's `u v` lines.
    Dimacs,
    /// nauty's graph6.
    Graph6,
    /// nauty's sparse6.
    Sparse6,
    /// GraphML.
    GraphMl,
    /// Graphviz's DOT.
    Dot,
    /// BookSim's anynet.
    Anynet,
    /// A topology of NetBench.
    NetBench,
    /// GML.
    Gml,
    /// NetworkX's node-link JSON.
    NodeLink,
    /// The output of `ibnetdiscover`, or a net file of ibsim.
    Ibsim,
    /// Graph Golf's host-switch form.
    HostSwitch,
    /// A group and its voltages, as in `best.lift.json`.
    Lift,
}

impl InputFormat {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::EdgeList,
        Self::Counted,
        Self::Csv,
        Self::Adjacency,
        Self::Neighbours,
        Self::Metis,
        Self::Matrix,
        Self::Dimacs,
        Self::Graph6,
        Self::Sparse6,
        Self::GraphMl,
        Self::Dot,
        Self::Anynet,
        Self::NetBench,
        Self::Gml,
        Self::NodeLink,
        Self::Ibsim,
        Self::HostSwitch,
        Self::Lift,
    ];

    /// The name that `--from` and [`str::parse`] take.
    pub fn name(self) -> &'static str {
        match self {
            Self::EdgeList => "edges",
            Self::Counted => "counted",
            Self::Csv => "csv",
            Self::Adjacency => "adjacency",
            Self::Neighbours => "neighbours",
            Self::Metis => "metis",
            Self::Matrix => "matrix",
            Self::Dimacs => "dimacs",
            Self::Graph6 => "graph6",
            Self::Sparse6 => "sparse6",
            Self::GraphMl => "graphml",
            Self::Dot => "dot",
            Self::Anynet => "anynet",
            Self::NetBench => "netbench",
            Self::Gml => "gml",
            Self::NodeLink => "node-link",
            Self::Ibsim => "ibsim",
            Self::HostSwitch => "host-switch",
            Self::Lift => "lift",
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
pub struct Columns([String; 2]);

impl Columns {
    /// The column, from 0, that is given by its number. pandas names columns from 0, so beside `0` all is a name.
    fn numbered(&self, column: &str) -> Option<usize> {
        let number: usize = column.parse().ok()?;
        (!self.0.iter().any(|column| column == "0")).then(|| number.checked_sub(1))?
    }

    pub(crate) fn has_names(&self) -> bool {
        self.0.iter().any(|column| self.numbered(column).is_none())
    }

    /// The two columns, from 0.
    pub(crate) fn find(&self, header: Option<&Row>) -> Option<[usize; 2]> {
        let find = |column: &String| self.numbered(column).or_else(|| header?.column(column));
        Some([find(&self.0[0])?, find(&self.0[1])?])
    }
}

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
