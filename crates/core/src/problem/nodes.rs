//! The table of a network's nodes: their names, ports and positions.

use crate::support::wording::Naming;
use crate::{Names, Position};

/// Past this, a length could no longer be told to a thousandth.
pub(crate) const FURTHEST: f64 = 1e12;

/// Named nodes, which may have ports and positions of their own.
///
/// ```
/// use fewhops_core::{Names, Nodes};
///
/// let names = Names::new(vec!["spine".into(), "leaf".into()])?;
/// let nodes = Nodes::new(names).with_ports(vec![Some(32), None])?;
/// assert_eq!(nodes.names().len(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Nodes {
    names: Names,
    pub(crate) ports: Vec<Option<u32>>,
    pub(crate) positions: Option<Vec<Position>>,
    servers: Option<Vec<u32>>,
}

/// Why a table cannot be read, or why ports or positions do not fit the [`Nodes`].
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct NodesError(String);

impl NodesError {
    pub(crate) fn new(cause: impl ToString) -> Self {
        Self(cause.to_string())
    }
}

impl Nodes {
    /// Nodes without ports or positions.
    pub fn new(names: Names) -> Self {
        Self {
            ports: vec![None; names.len()],
            positions: None,
            servers: None,
            names,
        }
    }

    /// Gives each node its ports. `None` stands for the degree of the problem.
    pub fn with_ports(self, ports: Vec<Option<u32>>) -> Result<Self, NodesError> {
        self.require_one_each(ports.len(), "port counts")?;
        Ok(Self { ports, ..self })
    }

    /// Gives each node its position.
    pub fn with_positions(self, positions: Vec<Position>) -> Result<Self, NodesError> {
        self.require_one_each(positions.len(), "positions")?;
        let is_near = |position: &Position| position.iter().all(|along| along.abs() <= FURTHEST);
        if let Some(node) = positions.iter().position(|position| !is_near(position)) {
            let name = Naming(Some(&self.names)).node(node as u32);
            return Err(NodesError::new(format!(
                "the position of {name} must be numbers within ±{FURTHEST:e}"
            )));
        }
        Ok(Self {
            positions: Some(positions),
            ..self
        })
    }

    /// Gives each node its count of servers, which take none of its `ports`.
    pub fn with_servers(self, servers: Vec<u32>) -> Result<Self, NodesError> {
        self.require_one_each(servers.len(), "counts of servers")?;
        Ok(Self {
            servers: Some(servers),
            ..self
        })
    }

    /// How many servers hang on each node, if that was given.
    pub fn servers(&self) -> Option<&[u32]> {
        self.servers.as_deref()
    }

    /// The names, in the order of the nodes.
    pub fn names(&self) -> &Names {
        &self.names
    }

    pub(crate) fn position_of(&self, name: &str) -> Option<Position> {
        Some(self.positions.as_ref()?[self.names.node(name)? as usize])
    }

    /// The rows whose names pass the test.
    pub(crate) fn filtered(&self, stays: impl Fn(&str) -> bool) -> Self {
        fn pick<T: Copy>(column: &[T], rows: &[u32]) -> Vec<T> {
            rows.iter().map(|&row| column[row as usize]).collect()
        }
        let all = 0..self.names.len() as u32;
        let rows: Vec<u32> = all.filter(|&row| stays(self.names.get(row))).collect();
        let names = rows.iter().map(|&row| self.names.get(row).to_owned());
        Self {
            names: Names::new(names.collect()).expect("the names differ"),
            ports: pick(&self.ports, &rows),
            positions: self.positions.as_ref().map(|all| pick(all, &rows)),
            servers: self.servers.as_ref().map(|all| pick(all, &rows)),
        }
    }

    fn require_one_each(&self, given: usize, what: &str) -> Result<(), NodesError> {
        match self.names.len() {
            order if order == given => Ok(()),
            order => Err(NodesError::new(format!(
                "there are {order} names and {given} {what}; give one for each name"
            ))),
        }
    }
}
