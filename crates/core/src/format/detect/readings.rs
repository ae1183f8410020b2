//! Tries each reading that a bare table allows on the whole file, and refuses it if the best differ or none fits.

use super::counts::FirstLine;
use super::head::Head;
use super::{edges, ends};
use crate::MAX_ORDER;
use crate::format::collect::cables::Mirroring;
use crate::format::input::lines::MAX_HEADINGS;
use crate::format::input::number::{is_whole, number};
use crate::format::input::table::{Row, Table};
use crate::format::{Columns, Parsed, ReadError, adjacency, matrix, neighbours};

/// From this order on, a matrix has too many columns to be an edge list with weights.
const UNMISTAKABLE_MATRIX: usize = 4;

/// Reads a table that is known to list edges.
pub fn edges(
    table: &Table,
    columns: Option<&Columns>,
    first_line: FirstLine,
) -> Result<Parsed, ReadError> {
    choose(edge_readings(table, columns, first_line)?)
}

/// Reads a table of which nothing is known.
pub fn any(table: &Table) -> Result<Parsed, ReadError> {
    let result = likeliest(table);
    let as_lists = || adjacency::read(table, false, Mirroring::AllOrNone);
    let unknown = |remedy: &str| {
        let cause = format!(
            "starts a text of unknown format, which does not have two nodes on each line; {remedy}"
        );
        Err(table.sample[0].line.error(cause))
    };
    match result {
        _ if table.header().is_some() => result,
        Ok(parsed) if is_accidental(&parsed) => Err(table.sample[0].line.error(
            "starts a text of unknown format, whose lines make no network; \
             if each is an edge all the same, put the header `source` and `target` above them",
        )),
        Err(_) if is_ragged(table) && !resembles_matrix(table) && !may_be_metis(table) => {
            match table.numeric && as_lists().is_ok_and(|lists| is_sound(&lists)) {
                true => unknown("if each is a node and its neighbours, give `--from adjacency`"),
                false => unknown("save the links as an edge list, CSV or GraphML"),
            }
        }
        _ => result,
    }
}

/// Whether the graph is what any text of short lines gives: pieces without a cycle, or with syntax for names.
fn is_accidental(parsed: &Parsed) -> bool {
    let Some(names) = (parsed.names.as_ref()).filter(|names| !names.iter().all(is_whole)) else {
        return false;
    };
    let pieces = parsed.graph.components().len();
    let is_forest = parsed.graph.edge_count() + pieces == parsed.graph.order();
    let is_syntax =
        |name: &str| name.contains(['=', '{', '}', '<', '>', ';', '$']) || name.ends_with(':');
    pieces > 2 && is_forest || pieces > 1 && names.iter().any(is_syntax)
}

/// Whether more rows differ from the rest than a title or a cut would explain.
fn is_ragged(table: &Table) -> bool {
    let rows = &table.sample[MAX_HEADINGS.min(table.sample.len() / 4)..];
    let is_pair = |row: &Row| {
        row.width() == 2
            || row.cell(2).ends_with('}')
            || row.width() == 3 && number(row.cell(2)).is_some()
    };
    let spans: Vec<usize> = rows
        .iter()
        .map(|row| if is_pair(row) { 2 } else { table.span(row) })
        .collect();
    let alike = |span: &usize| spans.iter().filter(|&other| other == span).count();
    let fitting = spans
        .iter()
        .filter(|&&span| span > 1)
        .map(alike)
        .max()
        .unwrap_or(0);
    fitting == 0 || rows.len() - fitting > (rows.len() / 8).max(1)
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
    parsed.oddities == 0 && parsed.graph.components().len() == 1
}

fn if_simple(result: Result<Parsed, ReadError>) -> Option<Parsed> {
    result.ok().filter(|parsed| parsed.oddities == 0)
}

/// The readings of a table as an edge list, or why the likeliest does not fit.
fn edge_readings(
    table: &Table,
    columns: Option<&Columns>,
    first_line: FirstLine,
) -> Result<Vec<Reading>, ReadError> {
    let head = Head::of(table, columns);
    let mut candidates = match columns {
        Some(columns) => vec![(ends::chosen(&head, columns)?, false)],
        None => ends::candidates(&head)?,
    };
    if first_line != FirstLine::Unknown {
        // The user has asked for no guessing.
        candidates.truncate(1);
    }
    let mut readings = Vec::new();
    let mut first_error = None;
    for (ends, is_speculative) in candidates {
        let [from, to] = ends.columns.map(|column| column + 1);
        match edges::read(&head, ends, first_line) {
            Ok(parsed) => readings.push(Reading {
                description: format!("edges in columns {from} and {to} (`--columns {from},{to}`)"),
                is_speculative,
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

/// Whether the first row could be METIS's header. Few edges need a line for each node, which may be blank.
fn may_be_metis(table: &Table) -> bool {
    let Some((first, below)) = table.sample.split_first() else {
        return false;
    };
    let are_pairs = below.iter().all(|row| row.width() == 2);
    let has_line_for_each = |order: i64| {
        let lines = table
            .rows()
            .rest()
            .lines()
            .filter(|line| !line.starts_with(['%', '#']));
        let order = order.min(MAX_ORDER as i64) as usize;
        (order + 1..2 * order).contains(&lines.take(2 * order).count())
    };
    let fits = |neighbours::Header { order, size, .. }| match size {
        // Pairs can only be neighbours in rings.
        Some(size) if are_pairs => size == order || size < order && has_line_for_each(order),
        Some(size) => size >= order - 1 || has_line_for_each(order),
        None => !are_pairs,
    };
    table.numeric && neighbours::Header::parse(first).is_some_and(fits)
}

/// Whether the sample has a row of zeros and ones, or a diagonal of zeros, so that a fault is best told as a matrix's.
fn resembles_matrix(table: &Table) -> bool {
    let is_bit = |cell: &str| matches!(number(cell), Some(0.0 | 1.0));
    let is_bits =
        |row: &Row| matrix::is_packed(row) || row.width() > 3 && row.texts().skip(1).all(is_bit);
    let is_hollow =
        |(index, row): (usize, &Row)| row.width() > 3 && number(row.cell(index)) == Some(0.0);
    let sample = &table.sample;
    sample.len() > 1
        && (sample.last().is_some_and(is_bits) || sample.iter().enumerate().all(is_hollow))
}

fn likeliest(table: &Table) -> Result<Parsed, ReadError> {
    let is_wide = table.width() > 3;
    // The fault of a file that looks like another format is best told in that format's terms.
    let mut fault = None;
    if may_be_metis(table) {
        match neighbours::read(table, true) {
            // Counts that agree, with every edge at both ends, do not come about by chance.
            Ok(parsed) if parsed.oddities == 0 => return Ok(parsed),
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
    let resembles_matrix = resembles_matrix(table);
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
            if resembles_matrix && edges.iter().all(|edges| edges.parsed.oddities > 0) =>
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
            |reading: &Reading| !reading.is_speculative && reading.parsed.oddities == 0;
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
