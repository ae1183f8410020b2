//! Edge lists and cable lists: two nodes on each row, in columns that are known.

use std::collections::HashMap;
use std::io::{self, Write};

use super::ReadError;
use super::collect::listing::Listing;
use super::input::cell::{is_placeholder, is_total, unescape_cell};
use super::input::lines::{starts_cell_error, starts_comment};
use super::input::number::{is_whole, number};
use super::input::rows::{Row, Rows};
use super::input::split::Separator;
use super::input::table::Table;
use super::input::tally::Tally;
use crate::{Graph, Names};

const TRUNCATED: &str =
    "does not have two nodes; is the line truncated, or its separator unlike the others?";
const STRAY: &str =
    "has a stray separator, quote or bracket; write each edge as two nodes, such as `0 1`";
const NO_NODE: &str = "has a missing value, a total or a spreadsheet's error in place of a node; correct or remove the line";
const UNALIGNED: &str = "does not have one cell for each heading; save the table as CSV";
const TOO_WIDE: &str = "is not two nodes and an optional weight";
const TOO_WIDE_TABLE: &str = "is not two nodes and an optional weight; if each row is an edge, name its two nodes with `--columns A,B`";

/// Which columns hold what.
#[derive(Clone, Copy)]
pub struct Ends {
    pub columns: [usize; 2],
    pub ports: [Option<usize>; 2],
    pub weight: Option<usize>,
    /// How many columns are accounted for. Without a number, there are two and an optional weight.
    pub width: Option<usize>,
}

/// All that has been decided on a table before it is read.
pub struct Layout {
    pub ends: Ends,
    /// The width of a header that leaves no doubt.
    pub header_width: Option<usize>,
    /// Whether the nodes are numbers.
    pub is_numeric: bool,
    /// Whether all rows are equally wide.
    pub is_rectangular: bool,
    /// Whether the rows are the entries of a matrix, in which 0 is no edge.
    pub is_matrix: bool,
    pub spelling: Spelling,
}

/// How a cell becomes a node.
#[derive(Clone, Default, PartialEq)]
pub struct Spelling {
    /// Whether a cell is `device:port`.
    pub has_ports: bool,
    /// Whether a name may start with `#` or `%` even where that starts its line.
    pub has_marks: bool,
    /// The names that stand for another.
    pub short_names: HashMap<String, String>,
}

pub struct Reader<'a> {
    table: &'a Table<'a>,
    layout: &'a Layout,
    pub listing: Listing,
    comments: Tally,
    marked_rows: Tally,
    open_ends: Tally,
    unnamed_cells: Tally,
}

impl<'a> Reader<'a> {
    pub fn new(table: &'a Table<'a>, layout: &'a Layout) -> Self {
        Self {
            table,
            layout,
            listing: Listing::new(!layout.is_numeric),
            comments: Tally::default(),
            marked_rows: Tally::default(),
            open_ends: Tally::default(),
            unnamed_cells: Tally::default(),
        }
    }

    /// Lists `rows`. `check` sees each first, unless it is just two numbers.
    pub fn list_all(
        &mut self,
        mut rows: Rows,
        mut check: impl FnMut(&Row) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        let plain_separator = match self.table.separator {
            _ if !self.layout.is_numeric || self.layout.ends.columns != [0, 1] => None,
            Separator::Blanks => Some(b' '),
            Separator::Delimiter(delimiter) => Some(delimiter),
            _ => None,
        };
        loop {
            if let Some(separator) = plain_separator {
                self.list_plain_pairs(&mut rows, separator)?;
            }
            let Some(row) = rows.next() else {
                self.listing.warnings.extend(rows.warning());
                return Ok(());
            };
            check(&row)?;
            self.list(&row, rows.rest().is_empty())?;
        }
    }

    fn list_plain_pairs(&mut self, rows: &mut Rows, separator: u8) -> Result<(), ReadError> {
        let listing = &mut self.listing;
        while let Some((line, [from, to])) = rows.next_plain_pair(separator) {
            let from = listing.nodes.number(line, from.0.into(), from.1)?;
            let to = listing.nodes.number(line, to.0.into(), to.1)?;
            listing.join(line, [from, to])?;
        }
        Ok(())
    }

    /// Only a row that `ends_file` can have been cut.
    pub fn list(&mut self, row: &Row, ends_file: bool) -> Result<(), ReadError> {
        let Layout { ends, spelling, .. } = self.layout;
        let line = row.line;
        if row.is_marked() && ends.columns.contains(&0) && !spelling.has_marks {
            self.comments.add(line.number);
            return Ok(());
        } else if row.is_marked() {
            self.marked_rows.add(line.number);
        }
        if self.has_open_end(row, ends_file) {
            self.open_ends.add(line.number);
            return Ok(());
        }
        let (cells, weight) =
            match (self.nodes(row)).and_then(|cells| Ok((cells, self.weight(row)?))) {
                Ok(edge) => edge,
                Err(_) if line.text.starts_with("c ") && !line.text.ends_with(',') => {
                    self.comments.add(line.number);
                    return Ok(());
                }
                Err(cause) => return Err(line.error(cause)),
            };
        if self.layout.is_matrix && weight == Some(0.0) {
            self.listing.zeros += 1;
            return Ok(());
        }
        let [(from, from_port), (to, to_port)] = [0, 1].map(|end| {
            let port = ends.ports[end].map_or("", |column| row.cell(column));
            let split = spelling.has_ports.then(|| split_port(cells[end])).flatten();
            let (name, port) =
                split.unwrap_or((cells[end], if is_placeholder(port) { "" } else { port }));
            // pandas writes `7.0` in a column of numbers that has an empty cell.
            let port = unescape_cell(
                port.strip_suffix(".0")
                    .filter(|port| is_whole(port))
                    .unwrap_or(port),
            );
            (
                spelling.short_names.get(name).map_or(name, String::as_str),
                port,
            )
        });
        self.listing.weight(line.number, weight.unwrap_or(1.0));
        self.listing
            .edge(line.number, [from, to], [from_port, to_port])
    }

    /// Whether the row of a cable list is whole, and names no device at one end.
    fn has_open_end(&self, row: &Row, ends_file: bool) -> bool {
        let Layout { ends, .. } = self.layout;
        let (Some(width), Separator::Delimiter(_)) =
            (self.layout.header_width, self.table.separator)
        else {
            return false;
        };
        let is_open =
            |cell: &str| cell.is_empty() || ends.ports != [None; 2] && is_placeholder(cell);
        ends.columns.iter().any(|&column| is_open(row.cell(column)))
            && (width > 2 || !self.layout.is_numeric)
            && self.table.span(row) >= if ends_file { width } else { 2 }
    }

    /// The two cells of a row that hold its nodes, or what is wrong with them.
    fn nodes<'r>(&self, row: &'r Row) -> Result<[&'r str; 2], &'static str> {
        let Layout {
            ends,
            is_numeric,
            header_width,
            ..
        } = *self.layout;
        let cell = |column: usize| row.cells.get(column).filter(|cell| !cell.is_empty());
        let [Some(from), Some(to)] = ends.columns.map(cell) else {
            return Err(TRUNCATED);
        };
        // Below a header that shows the separator, a name may hold anything.
        let is_trusted = header_width.is_some() && !is_numeric;
        for node in [from, to] {
            if starts_cell_error(node)
                || node.starts_with(if is_trusted { "###" } else { "#" })
                || is_placeholder(node)
            {
                return Err(NO_NODE);
            } else if !node.quoted && node.starts_with('"') || !is_trusted && node.is_badly_split()
            {
                return Err(STRAY);
            }
        }
        let is_list = |cell: &str| {
            let mut words = cell.split([',', ';', ' ', '[', ']']);
            cell.contains([',', ';', ' ']) && words.all(|word| word.is_empty() || is_whole(word))
        };
        let nodes = [&**from, &**to];
        match self.table.separator {
            _ if is_total(from) && is_whole(to) => Err(NO_NODE),
            _ if !is_numeric && !is_trusted && to.quoted && is_list(to) && is_whole(from) => {
                Err(TOO_WIDE)
            }
            Separator::Delimiter(_) => Ok(nodes.map(unescape_cell)),
            // `a -> b c` lists neighbours, and `a -> b -> c` a path.
            Separator::Arrow if row.width() > 2 => Err(STRAY),
            Separator::Arrow if !to.quoted && to.split(' ').count() > from.split(' ').count() => {
                Err(STRAY)
            }
            // Between blanks, an empty cell would move the others.
            _ if header_width.is_some_and(|width| row.width() < width)
                && ends.columns != [0, 1] =>
            {
                Err(UNALIGNED)
            }
            _ => Ok(nodes),
        }
    }

    /// The weight of a row, or what is wrong with its other cells.
    fn weight(&mut self, row: &Row) -> Result<Option<f64>, &'static str> {
        let ends = self.layout.ends;
        let too_wide = if self.layout.is_rectangular {
            TOO_WIDE_TABLE
        } else {
            TOO_WIDE
        };
        let unnamed = (row.cells.get(ends.width.unwrap_or(2)..)).unwrap_or_default();
        let comment = unnamed.iter().position(|cell| starts_comment(cell));
        let are_numbers = || unnamed.iter().all(|cell| number(cell).is_some());
        match &unnamed[..comment.unwrap_or(unnamed.len())] {
            [] => Ok(ends.weight.and_then(|column| number(row.cell(column)))),
            [attributes] if attributes.starts_with('{') => weight_attribute(attributes),
            [weight] if ends.width.is_none() => number(weight).map(Some).ok_or(too_wide),
            [_, _, ..] if are_numbers() => Err(too_wide),
            _ if ends.ports != [None; 2] => Err(UNALIGNED),
            _ if self.layout.header_width.is_some() => {
                self.unnamed_cells.add(row.line.number);
                Ok(None)
            }
            _ => Err(too_wide),
        }
    }

    pub fn finish(mut self) -> Result<Listing, ReadError> {
        let Tally { count, first } = self.open_ends;
        if count > 2 && 2 * count > self.listing.listed() {
            return Err(ReadError::at(
                first,
                format!(
                    "this row and {} more lack a node; if an empty or merged cell means the one above it, fill it in, \
                 and otherwise remove those rows",
                    count - 1
                ),
            ));
        }
        let warnings = [
            self.comments
                .warning("skipped a line that starts with `c`, `#` or `%` as a comment"),
            self.marked_rows
                .warning("took a line that starts with `#` or `%` as an edge"),
            self.open_ends
                .warning("skipped a row that lacks a node at one end"),
            self.unnamed_cells
                .warning("ignored a cell that the header does not name"),
        ];
        self.listing.warnings.extend(warnings.into_iter().flatten());
        Ok(self.listing)
    }
}

/// The two parts of `device:port`. A port may hold more colons, and so may a device that goes by its address.
pub fn split_port(cell: &str) -> Option<(&str, &str)> {
    let is_address = |(device, _): &(&str, &str)| {
        device.matches(':').count() > 1
            && device
                .bytes()
                .all(|byte| byte.is_ascii_hexdigit() || byte == b':')
    };
    let (device, port) = cell
        .rsplit_once(':')
        .filter(is_address)
        .or(cell.split_once(':'))?;
    Some((device.trim(), port.trim())).filter(|(device, _)| !device.is_empty())
}

/// The weight in `{'weight': 2, …}`. One that is no plain number counts as other than 1.
fn weight_attribute(attributes: &str) -> Result<Option<f64>, &'static str> {
    let inside = attributes
        .strip_suffix('}')
        .ok_or("lacks its closing `}`; is the line truncated?")?;
    let value = inside
        .split_once("'weight':")
        .and_then(|(_, rest)| rest.split(',').next());
    Ok(value.map(|value| number(value.trim()).unwrap_or(f64::NAN)))
}

pub fn write(graph: &Graph, names: &Names, output: &mut impl Write) -> io::Result<()> {
    for (from, to) in graph.edges() {
        output.write_all(names.get(from).as_bytes())?;
        output.write_all(b" ")?;
        output.write_all(names.get(to).as_bytes())?;
        output.write_all(b"\n")?;
    }
    Ok(())
}
