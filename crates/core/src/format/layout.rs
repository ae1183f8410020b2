//! Decides how a file is laid out. It is the only module that chooses between readings.
//!
//! Most formats carry a mark. A bare table of cells does not, so each reading that it allows is tried on the whole
//! file, and it is refused if those that fit best give different graphs.

use super::column_names::certain_ends;
use super::counts::FirstLine;
use super::ends::Ends;
use super::head::Head;
use super::lines::{Line, Lines};
use super::listing::Mirroring;
use super::options::{Columns, InputFormat, ReadOptions};
use super::table::{Row, Table};
use super::{Parsed, ReadError};
use super::{adjacency, anynet, dimacs, dot, edge_list, foreign, graph6, graphml};
use super::{matrix, neighbours, netbench, sparse6};
use crate::MAX_ORDER;

/// From this order on, a matrix has too many columns to be an edge list with weights.
const UNMISTAKABLE_MATRIX: usize = 4;

pub fn read(text: &str, options: &ReadOptions) -> Result<Parsed, ReadError> {
    let lines = Lines::new(text);
    let sample = lines.sample();
    if sample.is_empty() {
        return Err(empty());
    }
    let columns = options.columns.as_ref();
    let format = match options.from {
        None if columns.is_none() => marked_format(text, &sample)?,
        None | Some(InputFormat::EdgeList | InputFormat::Counted | InputFormat::Csv) => {
            options.from
        }
        Some(format) if columns.is_some() => {
            let name = format.name();
            return Err(ReadError::new(format!(
                "`--columns` is for edge lists, and not for `--from {name}`"
            )));
        }
        format => format,
    };
    let is_told = options.from.is_some();
    let table = || table(text, columns);
    let edges = |first_line| choose(edge_readings(&table()?, columns, first_line)?);
    match format {
        Some(InputFormat::Dimacs) => dimacs::read(lines),
        Some(InputFormat::Graph6) => graph6::read(&sample),
        Some(InputFormat::Sparse6) => sparse6::read(&sample),
        Some(InputFormat::GraphMl) => graphml::read(text),
        Some(InputFormat::Dot) => dot::read(text),
        Some(InputFormat::Anynet) => anynet::read(lines),
        Some(InputFormat::NetBench) => netbench::read(lines),
        Some(InputFormat::Adjacency) if adjacency::has_colons(&sample) => {
            adjacency::read_colons(lines)
        }
        Some(InputFormat::Adjacency) => adjacency::read(&table()?, !is_told, Mirroring::AllOrNone),
        Some(InputFormat::Neighbours) => neighbours::read(&table()?, false),
        Some(InputFormat::Metis) => neighbours::read(&table()?, true),
        Some(InputFormat::Matrix) => matrix::read(&table()?, true),
        Some(InputFormat::EdgeList) => edges(FirstLine::Edge),
        Some(InputFormat::Counted) => edges(FirstLine::Counts),
        None if columns.is_none() => read_unmarked(&table()?),
        None | Some(InputFormat::Csv) => edges(FirstLine::Unknown),
    }
}

fn empty() -> ReadError {
    ReadError::new("the file is empty: it lists no edges")
}

fn marked_format(text: &str, sample: &[Line]) -> Result<Option<InputFormat>, ReadError> {
    let format = if graph6::matches(sample) {
        // It comes first because it may open with a bracket, like JSON.
        InputFormat::Graph6
    } else if sparse6::matches(sample) {
        InputFormat::Sparse6
    } else if graphml::matches(sample) {
        InputFormat::GraphMl
    } else if dot::matches(text) {
        InputFormat::Dot
    } else if has_header(sample) {
        return Ok(None);
    } else if let Some(name) = foreign::name(text, sample) {
        let remedy =
            "save it as an edge list, CSV or GraphML, or give `--from` if it is something else";
        let cause = format!("this looks like {name}, which cannot be read; {remedy}");
        return Err(ReadError::at(sample[0].number, cause));
    } else if text.starts_with("%%MatrixMarket") {
        InputFormat::Counted
    } else if netbench::matches(sample) {
        InputFormat::NetBench
    } else if anynet::matches(sample) {
        InputFormat::Anynet
    } else if dimacs::matches(sample) {
        InputFormat::Dimacs
    } else if adjacency::has_colons(sample) || adjacency::is_stamped(text) {
        InputFormat::Adjacency
    } else {
        return Ok(None);
    };
    Ok(Some(format))
}

/// Below a header, what looks like the mark of a format is a name, such as `rack: 1`.
fn has_header(sample: &[Line]) -> bool {
    Table::new(sample[0].text, |row| certain_ends(row).is_some())
        .header()
        .is_some()
}

fn table<'a>(text: &'a str, columns: Option<&Columns>) -> Result<Table<'a>, ReadError> {
    let is_header = |row: &Row| match columns {
        Some(columns) if columns.has_names() => columns.find(Some(row)).is_some(),
        _ => certain_ends(row).is_some(),
    };
    let table = Table::new(text, is_header);
    if table.sample.is_empty() {
        Err(empty())
    } else {
        Ok(table)
    }
}

/// One way to read a table, with the graph that it gives.
struct Reading {
    /// What it takes the file for, and the flag that asks for it.
    description: String,
    /// Whether only a sound graph would bear it out.
    is_speculative: bool,
    parsed: Parsed,
}

impl Reading {
    /// The least is the most credible.
    fn rank(&self) -> u8 {
        match (is_sound(&self.parsed), self.is_speculative) {
            (true, _) => 0,
            (false, false) => 1,
            (false, true) => 2,
        }
    }
}

/// Whether the graph is connected, and the file had no loop or repeated edge. Misreadings rarely manage that.
fn is_sound(parsed: &Parsed) -> bool {
    parsed.dropped_edges == 0 && parsed.graph.components().len() == 1
}

fn if_simple(result: Result<Parsed, ReadError>) -> Option<Parsed> {
    result.ok().filter(|parsed| parsed.dropped_edges == 0)
}

/// The readings of a table as an edge list, or why the likeliest does not fit.
fn edge_readings(
    table: &Table,
    columns: Option<&Columns>,
    first_line: FirstLine,
) -> Result<Vec<Reading>, ReadError> {
    let head = Head::of(table, columns);
    let mut candidates = match columns {
        Some(columns) => vec![Ends::chosen(&head, columns)?],
        None => Ends::candidates(&head),
    };
    if first_line != FirstLine::Unknown {
        // The user has asked for no guessing.
        candidates.truncate(1);
    }
    let mut readings = Vec::new();
    let mut first_error = None;
    for ends in candidates {
        let [from, to] = ends.columns.map(|column| column + 1);
        match edge_list::read(&head, ends, first_line) {
            Ok(parsed) => readings.push(Reading {
                description: format!("edges in columns {from} and {to} (`--columns {from},{to}`)"),
                is_speculative: ends.is_speculative,
                parsed,
            }),
            Err(error) => first_error = first_error.or(Some(error)),
        }
    }
    match first_error {
        Some(error) if readings.is_empty() => Err(error),
        _ => Ok(readings),
    }
}

/// The readings of a table as a row for each node.
fn node_readings(table: &Table, matrix: Option<Parsed>) -> Vec<Reading> {
    let lists = |mirroring| if_simple(adjacency::read(table, true, mirroring));
    // Lists that name each edge only once end in a node alone, which tells them from a table of edges.
    let ends_alone = |_: &Parsed| table.rows().last().is_some_and(|row| row.width() == 1);
    let lists = lists(Mirroring::All).or_else(|| lists(Mirroring::AllOrNone).filter(ends_alone));
    let rows = may_be_neighbours(table).then(|| neighbours::read(table, false));
    let readings = [
        ("a matrix (`--from matrix`)", matrix),
        ("adjacency lists (`--from adjacency`)", lists),
        (
            "rows of neighbours (`--from neighbours`)",
            rows.and_then(if_simple),
        ),
    ];
    let reading = |(description, parsed): (&str, Option<Parsed>)| {
        Some(Reading {
            description: description.to_owned(),
            is_speculative: true,
            parsed: parsed?,
        })
    };
    readings.into_iter().filter_map(reading).collect()
}

/// Spares a long list of weighted edges a second pass.
fn may_be_neighbours(table: &Table) -> bool {
    let is_numbers = table.sample.iter().all(|row| row.whole_numbers().is_some());
    // A blank line may follow each row.
    is_numbers && table.rows().rest().lines().nth(2 * MAX_ORDER).is_none()
}

fn read_unmarked(table: &Table) -> Result<Parsed, ReadError> {
    let is_wide = table.width() > 3;
    // The fault of a file that looks like another format is best told in that format's terms.
    let mut fault = None;
    if neighbours::may_be_metis(table) {
        match neighbours::read(table, true) {
            // Counts that agree, with every edge at both ends, do not come about by chance.
            Ok(parsed) if parsed.dropped_edges == 0 => return Ok(parsed),
            other => {
                fault = other
                    .err()
                    .filter(|_| is_wide && table.sample[0].width() == 2)
            }
        }
    }
    let edges = || edge_readings(table, None, FirstLine::Unknown);
    if table.sample.iter().all(|row| row.width() == 2) {
        return choose(edges()?);
    }
    let resembles_matrix = matrix::resembles(table);
    let has_header = table.header().is_some();
    let matrix = match matrix::read(table, false) {
        Ok(parsed)
            if parsed.graph.order() >= UNMISTAKABLE_MATRIX
                && (resembles_matrix || is_sound(&parsed)) =>
        {
            return Ok(parsed);
        }
        Err(error) if resembles_matrix && !has_header => {
            fault = Some(error);
            None
        }
        other => if_simple(other),
    };
    let has_rows = !has_header && table.sample.iter().any(|row| row.width() > 2);
    let others = if has_rows {
        node_readings(table, matrix)
    } else {
        Vec::new()
    };
    match (edges(), fault) {
        // Two columns of a broken matrix would pass for edges between the nodes 0 and 1.
        (Ok(edges), Some(fault))
            if resembles_matrix && edges.iter().all(|edges| edges.parsed.dropped_edges > 0) =>
        {
            Err(fault)
        }
        (Ok(edges), _) => choose(edges.into_iter().chain(others).collect()),
        (Err(error), fault) if others.is_empty() => Err(fault.unwrap_or(error)),
        (Err(_), _) => choose(others),
    }
}

/// Takes the one graph that the most credible of `readings` give. There is at least one.
fn choose(mut readings: Vec<Reading>) -> Result<Parsed, ReadError> {
    if readings.len() > 1 {
        let best = readings.iter().map(Reading::rank).min();
        // A graph may be disconnected in earnest, which a speculative reading cannot rule out.
        let is_open = readings
            .iter()
            .all(|reading| reading.is_speculative || Some(reading.rank()) != best);
        let is_plausible =
            |reading: &Reading| !reading.is_speculative && reading.parsed.dropped_edges == 0;
        readings.retain(|reading| Some(reading.rank()) == best || is_open && is_plausible(reading));
    }
    let first = &readings[0].parsed.graph;
    if readings[1..]
        .iter()
        .any(|other| other.parsed.graph != *first)
    {
        let descriptions: Vec<&str> = readings
            .iter()
            .map(|reading| &*reading.description)
            .collect();
        return Err(ReadError::new(format!(
            "the layout is ambiguous: the file reads as {}, which are different graphs; give one of these flags",
            descriptions.join(" and as ")
        )));
    }
    Ok(readings.swap_remove(0).parsed)
}
