//! Edge lists: two nodes on each row.

use std::io::{self, Write};

use super::cell::{is_placeholder, unescape_cell};
use super::column_names::{certain_ends, is_measure};
use super::counts::{self, Counts, FirstLine};
use super::ends::Ends;
use super::head::{Head, has_pandas_names};
use super::label::{is_whole, number, whole_number};
use super::lines::{excerpt, starts_comment};
use super::listing::{Listing, Mirroring};
use super::split::Separator;
use super::table::{Cell, Row, Rows};
use super::tally::Tally;
use super::{Parsed, ReadError};
use crate::{Graph, Names};

const TRUNCATED: &str =
    "does not have two nodes; is the line truncated, or its separator unlike the others?";
const STRAY: &str =
    "has a stray separator, quote or bracket; write each edge as two nodes, such as `0 1`";
const NO_NODE: &str =
    "has a missing value or a spreadsheet's error in place of a node; correct or remove the line";
const TOO_WIDE: &str = "is not two nodes and an optional weight; give `--columns A,B` for a table of edges, \
                        or `--from adjacency`, `neighbours` or `matrix`";

pub fn read(head: &Head, ends: Ends, first_line: FirstLine) -> Result<Parsed, ReadError> {
    if let Some(header) = head.header
        && ends.width.is_none()
        && header.texts().take(2).any(is_measure)
    {
        let cause = "does not start with two columns of nodes; name them `source` and `target`, or give `--columns A,B`";
        return Err(header.line.error(cause));
    }
    let is_plain = ends.columns == [0, 1] || first_line == FirstLine::Counts;
    let counts = match is_plain && !head.is_certain {
        true => Counts::above(head.data(), first_line)?,
        false => None,
    };
    let count_rows = counts.as_ref().map_or(0, |counts| counts.rows.len());
    let data = &head.data()[count_rows..];
    let Some(first) = data.first() else {
        let cause = "is not an edge, and no edges follow; write each as two nodes, such as `0 1`";
        return Err(head.table.sample[0].line.error(cause));
    };
    let mut reader = Reader::new(head, ends, data);
    let mut rows = head.table.rows();
    rows.nth(head.rows.len() + count_rows);
    // Two numbers on the first line may be counts, which only the other lines can tell.
    let pair = first
        .whole_numbers()
        .and_then(|numbers| numbers.try_into().ok());
    let pair = pair.filter(|_| is_plain && counts.is_none() && !head.is_certain);
    if pair.is_none() {
        reader.list(first)?;
    }
    reader.list_all(rows)?;
    if let Some(counts) = &counts {
        counts.check(&mut reader.listing)?;
    } else if let Some(pair) = pair
        && counts::is_edge(first.line, pair, first_line, &mut reader.listing)?
    {
        reader.list(first)?;
    }
    let mut parsed = reader.finish()?;
    if first_line == FirstLine::Unknown && counts.is_none() {
        doubt_first_row(head, first, &mut parsed)?;
    }
    Ok(parsed)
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

struct Reader<'a> {
    head: &'a Head<'a>,
    ends: Ends,
    listing: Listing,
    /// Whether the sample's nodes are all numbers.
    numeric: bool,
    /// Whether each heading has been found to be an edge as well.
    are_edges: Vec<bool>,
    comments: Tally,
    unnamed_cells: Tally,
}

impl<'a> Reader<'a> {
    fn new(head: &'a Head<'a>, ends: Ends, data: &[Row]) -> Self {
        let has_numbers = |row: &Row| {
            ends.columns
                .iter()
                .all(|&column| is_whole(row.cell(column)))
        };
        let numeric = data.iter().all(has_numbers);
        let mut listing = Listing::new(!numeric);
        listing.warnings = head.warnings();
        listing.warnings.extend(ends.ignored(head));
        Self {
            head,
            ends,
            listing,
            numeric,
            are_edges: vec![false; head.rows.len()],
            comments: Tally::default(),
            unnamed_cells: Tally::default(),
        }
    }

    fn list_all(&mut self, mut rows: Rows) -> Result<(), ReadError> {
        let plain_separator = match self.head.table.separator {
            _ if !self.numeric || self.ends.columns != [0, 1] => None,
            Separator::Blanks => Some(b' '),
            Separator::Delimiter(delimiter) => Some(delimiter),
            Separator::Arrow | Separator::Tuple => None,
        };
        loop {
            if let Some(separator) = plain_separator {
                self.list_plain_pairs(&mut rows, separator)?;
            }
            match rows.next() {
                Some(row) => self.list(&row)?,
                None => return Ok(()),
            }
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

    fn list(&mut self, row: &Row) -> Result<(), ReadError> {
        let line = row.line;
        self.refuse_heading(row)?;
        let edge = self
            .nodes(row)
            .and_then(|nodes| Ok((nodes, self.weight(row)?)));
        match edge {
            Ok((nodes, weight)) => {
                self.listing.weight(line.number, weight.unwrap_or(1.0));
                self.listing.edge(line.number, nodes)
            }
            Err(_) if line.text.starts_with("c ") && !line.text.ends_with(',') => {
                self.comments.add(line.number);
                Ok(())
            }
            Err(cause) => Err(line.error(cause)),
        }
    }

    fn refuse_heading(&mut self, row: &Row) -> Result<(), ReadError> {
        let is_same = |heading: &Row| heading.line.text == row.line.text;
        let is_heading = match self.head.rows.iter().position(is_same) {
            Some(_) if has_pandas_names(row) => false,
            Some(index) => {
                self.are_edges[index] = self.are_edges[index] || self.head.recurs(index);
                !self.are_edges[index]
            }
            None => {
                let starts_with_word = row.line.text.starts_with(char::is_alphabetic);
                self.head.table.numeric && starts_with_word && certain_ends(row).is_some()
            }
        };
        if is_heading {
            let cause =
                "is a heading below edges, so the file holds several graphs; keep one per file";
            return Err(row.line.error(cause));
        }
        Ok(())
    }

    /// The two nodes of a row, or what is wrong with them.
    fn nodes<'r>(&self, row: &'r Row) -> Result<[&'r str; 2], &'static str> {
        let cell = |column| {
            row.cells
                .get(column)
                .filter(|cell: &&Cell| !cell.is_empty())
        };
        let [Some(from), Some(to)] = self.ends.columns.map(cell) else {
            return Err(TRUNCATED);
        };
        // Below a header that shows the separator, a name may hold anything.
        let is_trusted = self.head.is_certain && !self.numeric;
        for node in [from, to] {
            if node.starts_with('#') || is_placeholder(node) {
                return Err(NO_NODE);
            } else if !node.quoted && node.starts_with('"') || !is_trusted && node.is_badly_split()
            {
                return Err(STRAY);
            }
        }
        let is_list = |cell: &str| {
            cell.contains([',', ';', ' '])
                && cell
                    .split([',', ';', ' ', '[', ']'])
                    .all(|word| word.is_empty() || is_whole(word))
        };
        if !self.numeric && !is_trusted && to.quoted && is_list(to) && whole_number(from).is_some()
        {
            return Err(TOO_WIDE);
        }
        let nodes = [&**from, &**to];
        match self.head.table.separator {
            Separator::Delimiter(_) => Ok(nodes.map(unescape_cell)),
            // `a -> b c` lists neighbours, and `a -> b -> c` a path.
            Separator::Arrow if row.width() > 2 => Err(STRAY),
            Separator::Arrow if !to.quoted && to.split(' ').count() > from.split(' ').count() => {
                Err(STRAY)
            }
            _ => Ok(nodes),
        }
    }

    /// The weight of a row, or what is wrong with its other cells.
    fn weight(&mut self, row: &Row) -> Result<Option<f64>, &'static str> {
        let unnamed = row
            .cells
            .get(self.ends.width.unwrap_or(2)..)
            .unwrap_or_default();
        let comment = unnamed.iter().position(|cell| starts_comment(cell));
        let are_numbers = || unnamed.iter().all(|cell| number(cell).is_some());
        match &unnamed[..comment.unwrap_or(unnamed.len())] {
            [] => Ok(self.ends.weight.and_then(|column| number(row.cell(column)))),
            [attributes] if attributes.starts_with('{') => weight_attribute(attributes),
            [weight] if self.ends.width.is_none() => number(weight).map(Some).ok_or(TOO_WIDE),
            [_, _, ..] if are_numbers() => Err(TOO_WIDE),
            _ if self.head.is_certain => {
                self.unnamed_cells.add(row.line.number);
                Ok(None)
            }
            _ => Err(TOO_WIDE),
        }
    }

    fn finish(mut self) -> Result<Parsed, ReadError> {
        let warnings = &mut self.listing.warnings;
        warnings.extend(self.comments.warning("skipped a `c` line as a comment"));
        warnings.extend(
            self.unnamed_cells
                .warning("ignored a cell that the header does not name"),
        );
        self.listing.finish(Mirroring::Expected)
    }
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
