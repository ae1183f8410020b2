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
        Some(InputFormat::EdgeList) => read_edges(&table()?, columns, FirstLine::Edge),
        Some(InputFormat::Counted) => read_edges(&table()?, columns, FirstLine::Counts),
        None if columns.is_none() => read_unmarked(&table()?),
        None | Some(InputFormat::Csv) => {
            choose(edge_readings(&table()?, columns, FirstLine::Unknown)?)
        }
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
    } else if adjacency::has_colons(sample) && !has_header(sample) || adjacency::is_stamped(text) {
        InputFormat::Adjacency
    } else {
        return Ok(None);
    };
    Ok(Some(format))
}

/// Below a header, `rack: 1` is a name.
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

/// One way to read a table.
struct Reading {
    /// What it takes the file for, and the flag that asks for it.
    description: String,
    /// Whether it counts only if it gives a sound graph.
    is_speculative: bool,
    result: Result<Parsed, ReadError>,
}

/// Whether the graph is connected, and the file had no loop or repeated edge. Misreadings rarely manage that.
fn is_sound(parsed: &Parsed) -> bool {
    parsed.dropped_edges == 0 && parsed.graph.components().len() == 1
}

/// The user has said that these are edges, so only `columns` or a header move them from the first two columns.
fn read_edges(
    table: &Table,
    columns: Option<&Columns>,
    first_line: FirstLine,
) -> Result<Parsed, ReadError> {
    let head = Head::of(table, columns);
    let ends = match columns {
        Some(columns) => Ends::chosen(&head, columns)?,
        None => Ends::candidates(&head)[0],
    };
    edge_list::read(&head, ends, first_line)
}

fn edge_readings(
    table: &Table,
    columns: Option<&Columns>,
    first_line: FirstLine,
) -> Result<Vec<Reading>, ReadError> {
    let head = Head::of(table, columns);
    let candidates = match columns {
        Some(columns) => vec![Ends::chosen(&head, columns)?],
        None => Ends::candidates(&head),
    };
    let reading = |ends: Ends| {
        let [from, to] = ends.columns.map(|column| column + 1);
        Reading {
            description: format!("edges in columns {from} and {to} (`--columns {from},{to}`)"),
            is_speculative: ends.is_speculative,
            result: edge_list::read(&head, ends, first_line),
        }
    };
    Ok(candidates.into_iter().map(reading).collect())
}

fn read_unmarked(table: &Table) -> Result<Parsed, ReadError> {
    // Counts that agree, with every edge at both ends, do not come about by chance.
    let metis = neighbours::may_be_metis(table).then(|| neighbours::read(table, true));
    let metis_error = match metis {
        Some(Ok(parsed)) if parsed.dropped_edges == 0 => return Ok(parsed),
        other => other.and_then(Result::err),
    };
    let widths = || table.sample.iter().map(Row::width);
    if widths().all(|width| width == 2) {
        return choose(edge_readings(table, None, FirstLine::Unknown)?);
    }
    let matrix = match matrix::read(table, false) {
        Ok(parsed)
            if parsed.graph.order() >= UNMISTAKABLE_MATRIX
                && (is_sound(&parsed) || matrix::resembles(table)) =>
        {
            return Ok(parsed);
        }
        Err(error) if matrix::resembles(table) && table.header().is_none() && table.width() > 4 => {
            return Err(error);
        }
        other => other,
    };
    let mut readings = edge_readings(table, None, FirstLine::Unknown)?;
    if let Some(error) = metis_error.filter(|_| table.sample[0].width() == 2 && table.width() > 3) {
        readings[0].result = Err(error);
    }
    let mut add = |description: &str, result: Result<Parsed, ReadError>| {
        readings.push(Reading {
            description: description.to_owned(),
            is_speculative: true,
            result,
        });
    };
    let simple = |result: Result<Parsed, ReadError>| {
        result.and_then(|parsed| {
            if parsed.dropped_edges == 0 {
                Ok(parsed)
            } else {
                Err(empty())
            }
        })
    };
    if table.header().is_none() && widths().any(|width| width > 2) {
        add("a matrix (`--from matrix`)", simple(matrix));
        // Lists that name each edge only once end in a node alone, which tells them from a table of edges.
        let lists = simple(adjacency::read(table, true, Mirroring::AllOrNone));
        let ends_alone = || table.rows().last().is_some_and(|row| row.width() == 1);
        if lists.is_ok() && (ends_alone() || adjacency::read(table, true, Mirroring::All).is_ok()) {
            add("adjacency lists (`--from adjacency`)", lists);
        }
        if table.numeric && may_be_neighbours(table) {
            add(
                "rows of neighbours (`--from neighbours`)",
                simple(neighbours::read(table, false)),
            );
        }
    }
    choose(readings)
}

/// No node is twice in a row, and none is in more rows than the widest row has cells.
fn may_be_neighbours(table: &Table) -> bool {
    let is_distinct =
        |row: &Row| row.width() != 3 || row.cell(2) != row.cell(0) && row.cell(2) != row.cell(1);
    table
        .sample
        .iter()
        .all(|row| row.whole_numbers().is_some() && is_distinct(row))
        && table
            .rows()
            .rest()
            .lines()
            .nth(2 * crate::MAX_ORDER)
            .is_none()
}

/// Takes the one graph that the best readings give. If none fits, the first says why.
fn choose(readings: Vec<Reading>) -> Result<Parsed, ReadError> {
    let mut first_error = None;
    let mut fitting = Vec::new();
    for reading in readings {
        match reading.result {
            Ok(parsed) => fitting.push((reading.description, reading.is_speculative, parsed)),
            Err(error) => first_error = first_error.or(Some(error)),
        }
    }
    if fitting.len() > 1 {
        let rank = |(_, is_speculative, parsed): &(String, bool, Parsed)| match is_sound(parsed) {
            true => 0,
            false => 1 + u8::from(*is_speculative),
        };
        let best = fitting.iter().map(rank).min();
        fitting.retain(|reading| Some(rank(reading)) == best);
    }
    if fitting
        .windows(2)
        .any(|pair| pair[0].2.graph != pair[1].2.graph)
    {
        let descriptions: Vec<String> = fitting
            .into_iter()
            .map(|(description, ..)| description)
            .collect();
        return Err(ReadError::new(format!(
            "the layout is ambiguous: the file reads as {}, which are different graphs; give one of these flags",
            descriptions.join(" and as ")
        )));
    }
    let chosen = fitting.into_iter().next().map(|(.., parsed)| parsed);
    chosen.ok_or_else(|| first_error.unwrap_or_else(empty))
}
