//! Settles what is still open on a table of edges once its columns are chosen: counts, and how cells name nodes.

use std::collections::HashMap;

use super::counts::{self, Counts, FirstLine};
use super::head::{Head, has_pandas_names};
use super::headings;
use crate::format::collect::cables::Mirroring;
use crate::format::collect::doubts::without_domain;
use crate::format::edge_list::{Ends, Layout, Reader, Spelling, split_port};
use crate::format::input::lines::excerpt;
use crate::format::input::number::{is_whole, number};
use crate::format::input::rows::Row;
use crate::format::input::split::Separator;
use crate::format::{Parsed, ReadError};

/// Reads the table, and again if its names show that the cells are to be taken otherwise.
pub fn read(head: &Head, ends: Ends, first_line: FirstLine) -> Result<Parsed, ReadError> {
    let mut spelling = Spelling::default();
    let mut parsed = read_spelled(head, ends, first_line, &spelling)?;
    for revise in [find_marks, find_ports, find_domains] {
        let mut revised = spelling.clone();
        revise(head, ends, &parsed, &mut revised);
        if revised != spelling {
            spelling = revised;
            parsed = read_spelled(head, ends, first_line, &spelling)?;
        }
    }
    if let Some((long, short)) = spelling.short_names.iter().min() {
        let [long, short] = [long, short].map(|name| excerpt(name));
        parsed.warnings.push(format!(
            "took {long} and {short} as one node, and likewise any other neighbour with a domain"
        ));
    }
    Ok(parsed)
}

fn names(parsed: &Parsed) -> impl Iterator<Item = &str> + Clone {
    parsed.names.iter().flat_map(|names| names.iter())
}

/// Where a name starts with `#` or `%`, a row that does is no comment.
fn find_marks(_: &Head, _: Ends, parsed: &Parsed, spelling: &mut Spelling) {
    spelling.has_marks = names(parsed).any(|name| name.starts_with(['#', '%']));
}

/// A port holds one cable, so cells of `device:port` that are taken for nodes give nothing but loose edges.
fn find_ports(_: &Head, ends: Ends, parsed: &Parsed, spelling: &mut Spelling) {
    let devices: Vec<&str> = names(parsed)
        .filter_map(|name| Some(split_port(name)?.0))
        .collect();
    let order = parsed.graph.order();
    spelling.has_ports = ends.ports == [None; 2]
        && 2 * devices.len() > order
        && devices.iter().any(|&device| device != devices[0])
        && parsed.graph.components().len() > (order / 3).max(1);
}

/// A switch knows itself by its short name, and often hears its neighbours with their domain.
fn find_domains(head: &Head, ends: Ends, parsed: &Parsed, spelling: &mut Spelling) {
    let is_discovered = |header: &Row| {
        let is_far = |&column: &usize| headings::is_discovered(header.cell(column));
        ends.columns.iter().any(is_far)
    };
    let (Some(all), true) = (&parsed.names, head.header.is_some_and(is_discovered)) else {
        return;
    };
    let mut long_names: HashMap<&str, Vec<&str>> = HashMap::new();
    for name in all.iter() {
        if let Some(short) = without_domain(name).filter(|short| all.node(short).is_some()) {
            long_names.entry(short).or_default().push(name);
        }
    }
    let unique = long_names.into_iter().filter(|(_, long)| long.len() == 1);
    spelling.short_names = unique
        .map(|(short, long)| (long[0].to_owned(), short.to_owned()))
        .collect();
}

fn read_spelled(
    head: &Head,
    ends: Ends,
    first_line: FirstLine,
    spelling: &Spelling,
) -> Result<Parsed, ReadError> {
    let table = head.table;
    let may_have_counts =
        (ends.columns == [0, 1] || first_line == FirstLine::Counts) && !head.is_certain;
    let counts = match may_have_counts {
        true => Counts::above(head.data(), first_line)?,
        false => None,
    };
    let count_rows = counts.as_ref().map_or(0, |counts| counts.rows.len());
    let data = &head.data()[count_rows..];
    let Some(first) = data.first() else {
        let cause = "is not an edge, and no edges follow; write each as two nodes, such as `0 1`";
        return Err(table.sample[0].line.error(cause));
    };
    // Two numbers on the first line may be counts, which only the other lines can tell.
    let pair = first
        .whole_numbers()
        .and_then(|numbers| numbers.try_into().ok());
    let pair = pair.filter(|_| may_have_counts && counts.is_none());
    let edge_rows = &data[usize::from(pair.is_some())..];
    if head.header.is_none() && ends.width.is_some() {
        refuse_stray_numbers(head, edge_rows)?;
    }
    let has_numbers = |row: &Row| {
        let mut cells = ends.columns.iter().map(|&column| row.cell(column));
        row.is_marked() && ends.columns.contains(&0)
            || cells.all(|cell| cell.is_empty() || is_whole(cell))
    };
    let layout = Layout {
        ends,
        header_width: head.header.filter(|_| head.is_certain).map(Row::width),
        is_numeric: data.iter().all(has_numbers) && !spelling.has_marks,
        is_rectangular: edge_rows
            .iter()
            .all(|row| table.span(row) == table.span(&edge_rows[0])),
        is_matrix: counts.as_ref().is_some_and(Counts::are_of_matrix),
        spelling: spelling.clone(),
    };

    let mut reader = Reader::new(table, &layout);
    reader.listing.warnings = head.warnings();
    reader.listing.warnings.extend(head.ignored_columns(ends));
    let mut rows = table.rows();
    rows.by_ref()
        .take(table.sample.len() - edge_rows.len())
        .for_each(drop);
    reader.list_all(rows, head.refuse_headings())?;
    if let Some(counts) = &counts {
        counts.check(&mut reader.listing)?;
    } else if let Some(pair) = pair
        && counts::is_edge(first.line, pair, edge_rows, first_line, &mut reader.listing)?
    {
        reader.list(first, false)?;
    }
    let mut parsed = reader.finish()?.finish(Mirroring::Expected)?;
    if first_line == FirstLine::Unknown && counts.is_none() {
        doubt_first_row(head, first, &mut parsed)?;
    }
    Ok(parsed)
}

/// Chosen columns can be cut from any row, so a row of counts or of nodes would pass for an edge.
fn refuse_stray_numbers(head: &Head, rows: &[Row]) -> Result<(), ReadError> {
    let is_numbers = |row: &Row| row.texts().all(|cell| number(cell).is_some());
    let shapes: Vec<_> = rows
        .iter()
        .map(|row| (head.table.span(row), is_numbers(row)))
        .collect();
    let is_stray = |shape: &(usize, bool)| {
        let alike = shapes.iter().filter(|&other| other == shape).count();
        shape.1 && alike <= 2 && 2 * alike < shapes.len()
    };
    match shapes.iter().position(is_stray) {
        Some(index) => Err(rows[index].line.error(
            "is unlike the rows of edges; remove the lines that hold counts or lists of nodes",
        )),
        None => Ok(()),
    }
}

/// Refuses or warns if the first row, which was taken as an edge, may be a header.
fn doubt_first_row(head: &Head, first: &Row, parsed: &mut Parsed) -> Result<(), ReadError> {
    let graph = &parsed.graph;
    let names = || format!("{},{}", first.cell(0), first.cell(1));
    if head.is_doubtful && graph.edge_count() > 3 && graph.components().len() == 2 {
        return Err(first.line.error(format!(
            "is either a header or an edge that touches no other; give `--columns {}` or `--from edges`",
            excerpt(&names())
        )));
    }
    let is_csv = matches!(head.table.separator, Separator::Delimiter(_));
    if is_csv && head.header.is_none() && has_pandas_names(first) {
        let degree = graph.max_degree();
        let above_the_rest = graph.degrees().filter(|&own| own == degree).count();
        let is_regular = above_the_rest + 1 >= graph.order();
        // Commas are pandas' default. With another separator it takes a graph that is regular but for this edge.
        let is_likely = head.table.separator == Separator::Delimiter(b',')
            || above_the_rest == 2 && graph.degrees().all(|own| own + 1 >= degree) && degree > 2;
        if is_likely && !is_regular {
            parsed.warnings.push(format!(
                "line {}: took {} as an edge; if it is the header that pandas gives unnamed columns, \
                 give `--columns 0,1`",
                first.line.number,
                excerpt(first.line.text)
            ));
        }
    }
    Ok(())
}
