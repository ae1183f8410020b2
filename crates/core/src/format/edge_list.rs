//! Edge lists: two nodes on each line.

use std::io::{self, Write};

use super::columns::{Columns, Edge};
use super::label::{Label, whole_number};
use super::lines::{Line, Lines, MAX_HEADINGS};
use super::listing::{Listing, Lopsided};
use super::{Parsed, ReadError, ReadOptions};
use crate::{Graph, Names};

pub fn read<'a>(
    lines: Lines<'a>,
    sample: &[Line<'a>],
    options: &ReadOptions,
) -> Result<Parsed, ReadError> {
    let layout = Layout::of(&lines, sample, options)?;
    let (listing, first) = (
        layout.list(lines.clone(), layout.first.number)?,
        layout.first,
    );

    // Many programs open with "nodes edges". Read as an edge, that line would add a node.
    if let Ok(Edge {
        ends: [Label::Number(order), Label::Number(size)],
        ..
    }) = layout.columns.edge(first)
        && order < size
        && size == listing.listed() as i64 - 1
        && let Ok(mut parsed) = layout.list(lines, first.number + 1)?.finish(Lopsided::Warn)
        && parsed.graph.order() as i64 == order
    {
        parsed.warnings.push(format!(
            "line {}: took {} as the numbers of nodes and edges",
            first.number,
            first.excerpt()
        ));
        return Ok(parsed);
    }
    listing.finish(Lopsided::Warn)
}

/// What the first lines show about the whole file.
struct Layout<'a> {
    columns: Columns,
    /// Titles and column names.
    headings: Vec<Line<'a>>,
    /// The first line below them.
    first: Line<'a>,
    /// Whether the nodes are numbers, so that `c` cannot be one.
    numeric: bool,
}

impl<'a> Layout<'a> {
    fn of(
        lines: &Lines<'a>,
        sample: &[Line<'a>],
        options: &ReadOptions,
    ) -> Result<Self, ReadError> {
        let columns = match &options.columns {
            Some(chosen) => Columns::chosen(sample, &chosen.0)
                .ok_or_else(|| sample[0].error(format!("lacks the columns {chosen}")))?,
            None => Columns::of(sample),
        };
        let has_names = |&line: &Line| {
            columns
                .edge(line)
                .is_ok_and(|edge| !edge.ends.iter().all(|end| end.is_number()))
        };
        let numeric = !sample[MAX_HEADINGS.min(sample.len() - 1)..]
            .iter()
            .any(has_names);
        let is_heading = |&&line: &&Line| match (columns.header_line(), columns.edge(line)) {
            (Some(header), _) => line.number <= header,
            (None, Err(_)) => line
                .words()
                .take(2)
                .any(|word| whole_number(word).is_none()),
            // Two words above numbers are a title, unless they are nodes that come up again.
            (None, Ok(edge)) => numeric && has_names(&line) && !names_recur(lines, line, &edge),
        };
        let headings: Vec<Line> = sample
            .iter()
            .take(MAX_HEADINGS)
            .take_while(is_heading)
            .copied()
            .collect();
        let Some(&first) = sample.get(headings.len()) else {
            return Err(sample[0].error(
                "is not an edge, and no edges follow; write each as two nodes, such as `0 1`",
            ));
        };
        refuse_host_switch(columns, &sample[headings.len()..])?;
        Ok(Self {
            columns,
            headings,
            first,
            numeric,
        })
    }

    /// Lists the edges from line `start` on.
    fn list(&self, mut lines: Lines<'a>, start: u32) -> Result<Listing<'a>, ReadError> {
        let mut listing = Listing::default();
        let titles = self
            .headings
            .iter()
            .filter(|line| Some(line.number) != self.columns.header_line());
        listing
            .warnings
            .extend(titles.map(|line| line.skipped_as_title()));
        let separator = self.columns.plain_separator(self.first);
        while let Some(line) = lines.next() {
            let edge = self.columns.edge(line);
            // The sample leaves out lines that start with `c`, so an edge of node c may precede `first`.
            let is_above = line.number < start && !line.starts_with_c();
            if is_above || line.starts_with_c() && (self.numeric || edge.is_err()) {
                continue;
            } else if self
                .headings
                .iter()
                .any(|heading| heading.text == line.text)
            {
                return Err(line.error(
                    "repeats the heading, so the file holds several graphs; keep one per file",
                ));
            }
            let edge = edge.map_err(|cause| line.error(cause))?;
            listing.edge(line.number, edge.ends)?;
            listing.weight(line.number, edge.weight.unwrap_or(1.0));
            while let Some((line, ends)) =
                separator.and_then(|separator| lines.next_plain_pair(separator))
            {
                listing.edge(line, ends.map(|end| Label::Number(end.into())))?;
            }
        }
        Ok(listing)
    }
}

fn names_recur(lines: &Lines, line: Line, edge: &Edge) -> bool {
    let others = lines
        .clone()
        .filter(|other| other.text != line.text && !other.starts_with_c());
    let mut words = others
        .filter(|other| other.number > line.number)
        .flat_map(Line::words)
        .map(Label::new);
    words.any(|word| !word.is_number() && edge.ends.contains(&word))
}

/// The files of the order/radix problem open with three numbers and go on with two.
fn refuse_host_switch(columns: Columns, data: &[Line]) -> Result<(), ReadError> {
    let sizes: Option<Vec<i64>> = columns
        .cells(data[0])
        .into_iter()
        .map(whole_number)
        .collect();
    let pairs_follow =
        data.len() > 1 && data[1..].iter().all(|&line| columns.cells(line).len() == 2);
    match sizes.as_deref() {
        Some([(2..), (1..), (2..)]) if pairs_follow && columns.header_line().is_none() => Err(data[0].error(
            "looks like the `hosts switches radix` line of a host-switch file, which is for another problem; \
             remove that line to treat hosts and switches alike",
        )),
        _ => Ok(()),
    }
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
