//! Which columns of a table can hold the two ends of its edges.

use std::collections::HashSet;

use super::head::{Head, counts_rows};
use super::headings::{self, is_index, is_measure, is_port};
use crate::MAX_ORDER;
use crate::format::edge_list::{Ends, split_port};
use crate::format::input::number::{is_whole, number};
use crate::format::input::split::is_arrow;
use crate::format::input::table::Row;
use crate::format::{Columns, ReadError};

/// A choice of columns, and whether only a connected simple graph would bear it out.
pub type Candidate = (Ends, bool);

const PLAIN: Ends = Ends {
    columns: [0, 1],
    ports: [None; 2],
    weight: None,
    width: None,
};

fn among(width: usize, columns: [usize; 2]) -> Ends {
    Ends {
        columns,
        width: Some(width),
        ..PLAIN
    }
}

/// The columns that the user gave. They keep their ports if the header would have given the same.
pub fn chosen(head: &Head, chosen: &Columns) -> Result<Ends, ReadError> {
    let first = head.header.unwrap_or(&head.table.sample[0]);
    let widest = head
        .data()
        .iter()
        .map(Row::width)
        .max()
        .unwrap_or(usize::MAX);
    let columns = (chosen.find(head.header))
        .filter(|&[from, to]| from != to && from.max(to) < widest.max(first.width()))
        .ok_or_else(|| {
            first.line.error(format!(
                "lacks the columns `{chosen}`; give two of its names, or numbers from 1"
            ))
        })?;
    let named = head.header.and_then(headings::ends);
    let ports = match named {
        Some(named) if named.nodes == columns => named.ports,
        Some(named)
            if named.nodes == columns.map(|column| column + 1)
                && is_port(first.cell(named.nodes[0])) =>
        {
            named.nodes.map(Some)
        }
        Some(named) if named.nodes == [columns[1], columns[0]] => [named.ports[1], named.ports[0]],
        _ => [None; 2],
    };
    let ends = Ends {
        ports,
        ..among(usize::MAX, columns)
    };
    Ok(shifted(ends, chosen.has_names() && has_unnamed_index(head)))
}

/// Every choice that the header and the cells allow. The first is the one to blame if none fits.
pub fn candidates(head: &Head) -> Result<Vec<Candidate>, ReadError> {
    let Some(header) = head.header else {
        return Ok(unnamed_candidates(head));
    };
    let candidates = named_ends(head, header)
        .map_or_else(|| unnamed_candidates(head), |ends| vec![(ends, false)]);
    let (likeliest, _) = candidates[0];
    let lacks_device = |&column: &usize| {
        let mut cells = head.data().iter().map(|row| row.cell(column));
        is_port(header.cell(column))
            && !cells.all(|cell| cell.is_empty() || split_port(cell).is_some())
    };
    if likeliest.width.is_none() && header.texts().take(2).any(is_measure) {
        let cause = "does not start with two columns of nodes; name them `source` and `target`";
        return Err(header.line.error(cause));
    } else if has_unnamed_index(head) || !likeliest.columns.iter().any(lacks_device) {
        return Ok(candidates);
    }
    let ends = devices_before_ports(head, header, likeliest).ok_or_else(|| {
        header.line.error("has columns of ports, and does not name the device at each end; give those the headings `Device A` and `Device B`")
    })?;
    Ok(vec![(ends, false)])
}

/// The columns just before two of `ports`, whatever they are called, if some name is in both.
fn devices_before_ports(head: &Head, header: &Row, ports: Ends) -> Option<Ends> {
    let before = |port: usize| {
        let column = port.checked_sub(1)?;
        (is_port(header.cell(port))
            && !is_port(header.cell(column))
            && !is_index(header.cell(column)))
        .then_some(column)
    };
    let [near, far] = [before(ports.columns[0])?, before(ports.columns[1])?];
    let is_far_too = |name: &str| head.data().iter().any(|row| row.cell(far) == name);
    let mut names = head.data().iter().map(|row| row.cell(near));
    names
        .any(|name| !name.is_empty() && is_far_too(name))
        .then_some(Ends {
            columns: [near, far],
            ports: ports.columns.map(Some),
            ..ports
        })
}

/// The columns that follow from the header alone.
fn named_ends(head: &Head, header: &Row) -> Option<Ends> {
    let data = head.data();
    let is_shifted = has_unnamed_index(head);
    let has_index = is_index(header.cell(0)) && header.width() > 2;
    let first = usize::from(has_index);
    let is_weight = |column: usize| {
        (data.iter()).all(|row| number(row.cell(column + usize::from(is_shifted))).is_some())
    };
    let is_plain =
        header.width() == first + 2 || header.width() == first + 3 && is_weight(first + 2);
    let is_narrow = header.width() <= 3 && !has_index && !is_shifted;
    // A third column has no name here, and a guessed header may be a mere title.
    let says_little = is_narrow
        && header.width() == 2
        && (!head.is_certain || is_short(head) && counts_rows(data));
    let (columns, ports) = match headings::ends(header) {
        Some(named) if !says_little => (named.nodes, named.ports),
        None if is_plain && !is_narrow => ([first, first + 1], [None; 2]),
        _ => return None,
    };
    let width = Some(header.width());
    Some(shifted(
        Ends {
            columns,
            ports,
            weight: header.column("weight"),
            width,
        },
        is_shifted,
    ))
}

/// Moves all columns past a first one that has no heading.
fn shifted(ends: Ends, is_shifted: bool) -> Ends {
    let shift = |column: usize| column.saturating_add(is_shifted.into());
    Ends {
        columns: ends.columns.map(shift),
        ports: ends.ports.map(|port| port.map(shift)),
        weight: ends.weight.map(shift),
        width: ends.width.map(shift),
    }
}

/// Whether the header has one name fewer than each row has cells.
fn is_short(head: &Head) -> bool {
    let is_short = |header: &Row| {
        head.data()
            .iter()
            .all(|row| row.width() == header.width() + 1)
    };
    head.header.is_some_and(is_short) && !head.data().is_empty()
}

/// Whether the column without a name is plainly a first one that numbers the rows, as from R's `write.table`.
fn has_unnamed_index(head: &Head) -> bool {
    let data = head.data();
    // R quotes its row names, but no numbers. Filtered rows keep their old names.
    let is_quoted_number =
        |row: &Row, column: usize| row.cells[column].quoted && is_whole(row.cell(column));
    let has_row_name = |row: &Row| is_quoted_number(row, 0) && !is_quoted_number(row, 1);
    let has_name = |row: &Row| number(row.cell(1)).is_none() || row.width() > 3;
    is_short(head)
        && (data.iter().all(has_row_name) && is_distinct(head)
            || counts_rows(data) && data.iter().all(has_name))
}

/// Of three columns without telling names, the odd one may be a weight, an index, a keyword or a relation.
fn unnamed_candidates(head: &Head) -> Vec<Candidate> {
    let mut candidates = vec![(PLAIN, false)];
    let data = head.data();
    if data.is_empty() || data.iter().any(|row| row.width() != 3) {
        return candidates;
    }
    let values = |column: usize| data.iter().map(move |row| row.cell(column));
    let is_numbers = |column: usize| values(column).all(is_whole);
    let is_names =
        |column: usize| values(column).all(|cell| number(cell).is_none() && !cell.starts_with('{'));
    let are_alike =
        |a: usize, b: usize| is_numbers(a) && is_numbers(b) || is_names(a) && is_names(b);
    let is_constant = |column: usize| values(column).all(|cell| cell == data[0].cell(column));
    let overlap = |a: usize, b: usize| values(a).any(|cell| values(b).any(|other| other == cell));
    if values(1).all(is_arrow) {
        return vec![(among(3, [0, 2]), false)];
    } else if is_constant(2) {
        return candidates;
    }
    let is_keyword = is_names(0) && is_constant(0) && (is_numbers(1) || overlap(1, 2));
    if are_alike(1, 2) && (is_keyword || is_numbers(0) && is_distinct(head)) {
        candidates.push((among(3, [1, 2]), !counts_rows(data)));
    }
    let is_relation = is_names(1) && !overlap(0, 1) && !overlap(1, 2);
    if is_relation && are_alike(0, 2) && (overlap(0, 2) || is_constant(1) && is_numbers(0)) {
        candidates.push((among(3, [0, 2]), !is_constant(1)));
    }
    candidates
}

/// Whether no value comes twice in the first column. More values than a graph has nodes settle it.
fn is_distinct(head: &Head) -> bool {
    let mut seen = HashSet::new();
    let mut rows = head.all_data().take(MAX_ORDER + 1);
    rows.all(|row| seen.insert(row.cell(0).to_owned()))
}
