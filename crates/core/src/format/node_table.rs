//! Reads a table of nodes, in whichever dialect of CSV it was saved.

use std::collections::HashMap;
use std::fmt::Display;
use std::io::Read;

use super::collect::doubts::ROUNDED;
use super::input::cell::{is_placeholder, is_total, unescape_cell};
use super::input::decode_fittest;
use super::input::number::is_rounded;
use super::input::table::{NumberStyle, Row, Table};
use super::input::tally::Tally;
use super::{ReadError, TableOptions};
use crate::problem::nodes::FURTHEST;
use crate::{MAX_ORDER, Names, Nodes, NodesError};

const NAME: &str = "name";
const PORTS: &str = "ports";
const AXES: [&str; 3] = ["x", "y", "z"];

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
        let file = decode_fittest(input, &options.sheets, fitness).map_err(NodesError::new)?;
        let (nodes, mut warnings) =
            read(&file.text, options).map_err(|error| NodesError::new(file.locate(error)))?;
        let guess =
            |line| format!("line {line}: the text is not UTF-8, and was read as Windows-1252");
        warnings.extend(file.guessed_line.map(guess));
        warnings.extend(file.sheet_warning());
        Ok((nodes, warnings))
    }
}

fn split(text: &str) -> Table<'_> {
    Table::new(text, |row: &Row| column(row, NAME).is_some())
}

/// How likely a sheet is to be a node table: 1 if it has names, and 2 with ports or positions.
pub fn fitness(sheet: &str) -> u8 {
    let table = split(sheet);
    let has_more = |header| {
        [PORTS, AXES[0]]
            .iter()
            .any(|name| column(header, name).is_some())
    };
    (table.header()).map_or(0, |index| 1 + u8::from(has_more(&table.sample[index])))
}

fn read(text: &str, options: &TableOptions) -> Result<(Nodes, Vec<String>), NodesError> {
    let table = split(text);
    let mut rows = table.rows();
    let header = table.header().and_then(|index| rows.nth(index));
    let header = header.ok_or(NodesError::new(
        "no column is headed `name`; start the table with a line such as `name,ports,x,y`",
    ))?;
    let mut sheet = Sheet::under(&table, &header, options)?;
    let (mut marked, mut rounded) = (Tally::default(), Tally::default());
    let mut units = None;
    for (index, row) in rows.by_ref().enumerate() {
        if index == 0 && sheet.holds_units(&row) {
            units = Some(row.line.skipped_as("units"));
            continue;
        }
        sheet.add(&row)?;
        if row.is_marked() {
            marked.add(row.line.number);
        }
        if is_rounded(row.cell(sheet.name)) {
            rounded.add(row.line.number);
        }
    }
    let warnings = [
        sheet.unused_columns(&header),
        units,
        rows.warning(),
        marked.warning("took a line that starts with `#` or `%` as a node, since a comment has a blank after its mark"),
        rounded.warning(ROUNDED),
    ];
    Ok((
        sheet.into_nodes()?,
        warnings.into_iter().flatten().collect(),
    ))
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
    /// Of the columns that hold numbers.
    styles: HashMap<usize, NumberStyle>,
    lines: HashMap<String, u32>,
    entries: Vec<Entry>,
}

struct Entry {
    line: u32,
    name: String,
    /// Whether its name is that of a row of sums, and has no apostrophe in front.
    is_total: bool,
    ports: Option<u32>,
    servers: u32,
    position: [Option<f64>; 3],
}

impl Sheet {
    fn under(table: &Table, header: &Row, options: &TableOptions) -> Result<Self, NodesError> {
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
        let (servers, ports) = (servers.transpose()?, column(header, PORTS));
        let axes = AXES.map(|axis| column(header, axis));
        let numeric: Vec<usize> = axes.into_iter().chain([ports, servers]).flatten().collect();
        let styles =
            (numeric.iter()).map(|&column| Ok((column, table.number_style(column, &numeric)?)));
        Ok(Self {
            width: header.cells.len(),
            name: column(header, NAME).expect("the header was found by it"),
            ports,
            servers,
            axes,
            styles: styles
                .collect::<Result<_, ReadError>>()
                .map_err(NodesError::new)?,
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

    /// Whether the row has no name, and words in place of numbers.
    fn holds_units(&self, row: &Row) -> bool {
        let name = row.cell(self.name);
        let mut cells = self.styles.keys().map(|&column| row.cell(column));
        (is_placeholder(name) || name.starts_with(['(', '[']))
            && cells.clone().any(|cell| !cell.is_empty())
            && cells.all(|cell| !cell.contains(char::is_numeric))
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
        // A cell that holds something, with its value if it is a number.
        let filled = |column: Option<usize>| {
            let cell = Some(row.cell(column?)).filter(|cell| !cell.is_empty())?;
            Some((cell, self.styles[&column?].parse(cell)))
        };
        let count = |column, what: &str| {
            filled(column).map(|(cell, value)| {
                let count = value.filter(|&value| f64::from(value as u32) == value);
                let cause =
                    || format!("the {what} of {name:?} must be a whole number, not {cell:?}");
                count
                    .map(|count| count as u32)
                    .ok_or_else(|| at(line, cause()))
            })
        };
        let mut position = [None; 3];
        for (axis, along) in position.iter_mut().enumerate() {
            let Some((cell, value)) = filled(self.axes[axis]) else {
                continue;
            };
            *along = value.filter(|along| along.abs() <= FURTHEST);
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
            is_total: is_total(row.cell(self.name)),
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
        if let Some(Entry { line, name, .. }) = entries.last().filter(|entry| entry.is_total) {
            let cause = format!(
                "{name:?} looks like a sum and not a node; remove the line, or put an apostrophe before the name"
            );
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
