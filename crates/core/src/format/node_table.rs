//! Reads a table of nodes, in whichever dialect of CSV it was saved.

use std::collections::HashMap;
use std::fmt::Display;
use std::io::Read;

use crate::format::table::{Row, Table, decode, number, whole_number};
use crate::format::{TableOptions, unescape_cell};
use crate::problem::nodes::FURTHEST;
use crate::{MAX_ORDER, Names, Nodes, NodesError};

const NAME: &str = "name";
const PORTS: &str = "ports";
const AXES: [&str; 3] = ["x", "y", "z"];
/// What spreadsheets call a last row of sums.
const TOTALS: [&str; 4] = ["total", "totals", "grand total", "sum"];

impl Nodes {
    /// Reads a table with the column `name`, and optionally `ports`, `x`, `y` and `z`.
    /// It comes with warnings for the user, on what was skipped.
    ///
    /// ```
    /// let (nodes, _) = fewhops_core::Nodes::read("Name;Ports;x\r\nleaf 1;8;0,5\r\n".as_bytes())?;
    /// assert_eq!(nodes.names().get(0), "leaf 1");
    /// # Ok::<(), fewhops_core::NodesError>(())
    /// ```
    pub fn read(input: impl Read) -> Result<(Self, Vec<String>), NodesError> {
        Self::read_with(input, &TableOptions::default())
    }

    /// Like [`Nodes::read`], with what `options` say.
    pub fn read_with(
        input: impl Read,
        options: &TableOptions,
    ) -> Result<(Self, Vec<String>), NodesError> {
        let file = decode(input).map_err(NodesError::new)?;
        let table = Table::new(&file.text, |row: &Row| column(row, NAME).is_some());
        let header = table.header().and_then(|index| table.rows().nth(index));
        let header = header.ok_or(NodesError::new(
            "no column is headed `name`; start the table with a line such as `name,ports,x,y`",
        ))?;
        let mut sheet = Sheet::under(&header, options)?;
        for row in table
            .rows()
            .filter(|row| row.line.number > header.line.number)
        {
            sheet.add(&row)?;
        }
        let guess =
            |line| format!("line {line}: the text is not UTF-8, and was read as Windows-1252");
        let mut warnings = Vec::from_iter(file.guessed_line.map(guess));
        warnings.extend(sheet.unused_columns(&header));
        Ok((sheet.into_nodes()?, warnings))
    }
}

/// A heading may have any case, and a unit as in `x (m)`.
fn is_headed(cell: &str, name: &str) -> bool {
    let bare = cell.split(['(', '[']).next().unwrap_or(cell);
    bare.trim().eq_ignore_ascii_case(name)
}

fn column(header: &Row, name: &str) -> Option<usize> {
    header.cells.iter().position(|cell| is_headed(cell, name))
}

fn at(line: u32, cause: impl Display) -> NodesError {
    NodesError::new(format!("line {line}: {cause}"))
}

/// Where the columns are, and what the rows so far have held.
struct Sheet {
    width: usize,
    name: usize,
    ports: Option<usize>,
    servers: Option<usize>,
    axes: [Option<usize>; 3],
    lines: HashMap<String, u32>,
    entries: Vec<Entry>,
}

struct Entry {
    line: u32,
    name: String,
    ports: Option<u32>,
    servers: u32,
    position: [Option<f64>; 3],
}

impl Sheet {
    fn under(header: &Row, options: &TableOptions) -> Result<Self, NodesError> {
        for name in [NAME, PORTS].into_iter().chain(AXES) {
            if header
                .cells
                .iter()
                .filter(|cell| is_headed(cell, name))
                .count()
                > 1
            {
                let cause = format!("two columns are headed `{name}`; rename or remove one");
                return Err(at(header.line.number, cause));
            }
        }
        let servers = options.server_column.as_ref().map(|name| {
            let cause =
                format!("no column is headed `{name}`; name the one that counts the servers");
            (header.column(name).or(column(header, name))).ok_or(at(header.line.number, cause))
        });
        Ok(Self {
            servers: servers.transpose()?,
            width: header.cells.len(),
            name: column(header, NAME).expect("the header was found by it"),
            ports: column(header, PORTS),
            axes: AXES.map(|axis| column(header, axis)),
            lines: HashMap::new(),
            entries: Vec::new(),
        })
    }

    /// Other columns are the user's own business, unless one may be a misspelling of a column that is missing.
    fn unused_columns(&self, header: &Row) -> Option<String> {
        let used = [Some(self.name), self.ports, self.servers]
            .into_iter()
            .chain(self.axes)
            .flatten();
        let used: Vec<usize> = used.collect();
        let unused = (0..self.width)
            .filter(|index| !used.contains(index) && !header.cell(*index).is_empty());
        let list =
            crate::support::wording::listing(unused, |index| format!("{:?}", header.cell(index)))?;
        let lacks_some = self.ports.is_none() || self.axes[..2].contains(&None);
        lacks_some
            .then(|| format!("ignored the columns {list}; only name, ports, x, y and z are read"))
    }

    fn add(&mut self, row: &Row) -> Result<(), NodesError> {
        let line = row.line.number;
        let name = unescape_cell(row.cell(self.name));
        if row.cells.len() > self.width {
            let cause = "there are more cells than headings; quote a name or a number that holds the separator";
            return Err(at(line, cause));
        } else if name.is_empty() {
            return Err(at(
                line,
                "the name is missing; give one, or remove the line",
            ));
        } else if self.entries.len() == MAX_ORDER {
            return Err(at(
                line,
                format!("a network may have at most {MAX_ORDER} nodes"),
            ));
        } else if let Some(first) = self.lines.insert(name.to_owned(), line) {
            let cause = format!(
                "the name {name:?} occurs twice, first on line {first}; give each node its own"
            );
            return Err(at(line, cause));
        }
        let filled =
            |column: Option<usize>| Some(row.cell(column?)).filter(|cell| !cell.is_empty());
        let count = |column, what: &str| {
            filled(column).map(|cell| {
                let ports = whole_number(&cell.replace(",0", ".0")).filter(|_| !is_grouped(cell));
                (ports.and_then(|ports| u32::try_from(ports).ok())).ok_or_else(|| {
                    at(
                        line,
                        format!("the {what} of {name:?} must be a whole number, not {cell:?}"),
                    )
                })
            })
        };
        let mut position = [None; 3];
        for (axis, along) in position.iter_mut().enumerate() {
            let Some(cell) = filled(self.axes[axis]) else {
                continue;
            };
            *along = number(&cell.replace('−', "-")).filter(|along| along.abs() <= FURTHEST);
            if along.is_none() {
                let axis = AXES[axis];
                let cause = format!(
                    "{axis} of {name:?} must be a plain number within ±{FURTHEST:e}, not {cell:?}"
                );
                return Err(at(line, cause));
            }
        }
        self.entries.push(Entry {
            line,
            name: name.to_owned(),
            ports: count(self.ports, PORTS).transpose()?,
            servers: count(self.servers, "servers").transpose()?.unwrap_or(0),
            position,
        });
        Ok(())
    }

    fn into_nodes(self) -> Result<Nodes, NodesError> {
        let entries = self.entries;
        if entries.is_empty() {
            return Err(NodesError::new(
                "the table lists no nodes; add a line for each",
            ));
        }
        let is_total = |entry: &&Entry| TOTALS.contains(&entry.name.to_lowercase().as_str());
        if let Some(Entry { line, name, .. }) = entries.last().filter(is_total) {
            let cause =
                format!("{name:?} looks like a sum and not a node; remove the line, or move it up");
            return Err(at(*line, cause));
        }
        let is_used =
            [0, 1, 2].map(|axis| entries.iter().any(|entry| entry.position[axis].is_some()));
        for Entry {
            line,
            name,
            position,
            ..
        } in &entries
        {
            if let Some(axis) = (0..3).find(|&axis| is_used[axis] && position[axis].is_none()) {
                let axis = AXES[axis];
                return Err(at(
                    *line,
                    format!("{name:?} has no {axis}, and other nodes have; give it one"),
                ));
            }
        }
        let ports = entries.iter().map(|entry| entry.ports).collect();
        let positions = (entries.iter()).map(|entry| entry.position.map(Option::unwrap_or_default));
        let positions = positions.collect();
        let servers = entries.iter().map(|entry| entry.servers).collect();
        let names = Names::new(entries.into_iter().map(|entry| entry.name).collect());
        let mut nodes = Nodes::new(names.map_err(NodesError::new)?).with_ports(ports)?;
        if self.servers.is_some() {
            nodes = nodes.with_servers(servers)?;
        }
        match is_used.contains(&true) {
            true => nodes.with_positions(positions),
            false => Ok(nodes),
        }
    }
}

/// Whether it is like `1,000` or `1.000`, which is one or a thousand by the locale.
fn is_grouped(cell: &str) -> bool {
    cell.ends_with(",000") || cell.ends_with(".000")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: impl AsRef<[u8]>) -> Result<Nodes, String> {
        let read = Nodes::read(text.as_ref());
        read.map(|(nodes, _)| nodes)
            .map_err(|error| error.to_string())
    }

    #[test]
    fn a_table_reads_alike_however_it_was_saved() {
        let clean = read("name,ports,x,y\nleaf 1,8,0.5,-2\nspine,,3,4\n").unwrap();
        assert_eq!(clean.ports, [Some(8), None]);
        assert_eq!(
            clean.positions,
            Some(vec![[0.5, -2.0, 0.0], [3.0, 4.0, 0.0]])
        );
        let tabbed = "\u{feff}name\tports\tx\ty\r\nleaf 1\t8\t0.5\t-2\r\nspine\t\t3\t4\r\n";
        let utf16: Vec<u8> = tabbed.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(read(utf16).as_ref(), Ok(&clean));
        for text in [
            "Room 2;;;\r\n;;;\r\nName;Ports;X (m);Y (m)\r\nleaf 1;8,0;0,5;-2\r\nspine;;3;4\r\n;;;\r\n",
            ",y,x,rack,name,ports,z\n0,-2.0,0.5,\"a, b\",leaf 1,8.0,\n1,4.0,3.0,c,spine,,",
            "\"name\", \"ports\", \"x\", \"y\"\r\"leaf 1\", 8, 0.5, -2\r\"spine\", , 3, 4\r",
        ] {
            assert_eq!(read(text).as_ref(), Ok(&clean), "{text}");
        }
    }

    #[test]
    fn a_mistake_is_refused_with_its_line() {
        for (text, expected) in [
            ("a,4\nb,4\n", "no column is headed `name`"),
            ("name,ports\n", "lists no nodes"),
            (
                "name\na\nb\na\n",
                "line 4: the name \"a\" occurs twice, first on line 2",
            ),
            ("name,ports\na,4\n,4\n", "line 3: the name is missing"),
            ("name,ports\na,4.5\n", "line 2: the ports of \"a\""),
            ("name,ports\na,-1\n", "line 2: the ports of \"a\""),
            ("name,x,y\na,1,2\nb,1\n", "line 3: \"b\" has no y"),
            ("name,x\na,NaN\n", "line 2: x of \"a\""),
            (
                "name,x,y\na,1,5,2\n",
                "line 2: there are more cells than headings",
            ),
            (
                "name,ports\na,4\nTotal,4\n",
                "line 3: \"Total\" looks like a sum",
            ),
            ("name,x,X\na,1,2\n", "two columns are headed `x`"),
        ] {
            let message = read(text).unwrap_err();
            assert!(message.contains(expected), "{message}");
        }
    }
}
