//! Lines of counts above an edge list: `n`, `n m`, `n n m` or `n d`.

use crate::format::ReadError;
use crate::format::collect::cables::Mirroring;
use crate::format::collect::listing::Listing;
use crate::format::input::lines::{Line, excerpt};
use crate::format::input::table::Row;
use crate::{Graph, GraphError, MAX_ORDER};

/// Above fewer edges, two numbers match the counts by chance too often: `2 1` above `0 1` is a path.
const MIN_EDGES: usize = 4;

/// What is known about a first line that could be an edge.
#[derive(Clone, Copy, PartialEq)]
pub enum FirstLine {
    Unknown,
    Edge,
    Counts,
}

/// Rows at the top of the data that cannot be edges.
pub struct Counts<'a> {
    pub rows: &'a [Row<'a>],
    order: i64,
    size: Option<i64>,
}

impl<'a> Counts<'a> {
    pub fn above(data: &'a [Row<'a>], first_line: FirstLine) -> Result<Option<Self>, ReadError> {
        let numbers = |index: usize| {
            data.get(index)
                .and_then(Row::whole_numbers)
                .unwrap_or_default()
        };
        let below = data.get(1..).unwrap_or_default();
        let pairs_follow = !below.is_empty() && below.iter().all(|row| row.width() == 2);
        let stay_within = |order: i64| {
            let mut nodes = below.iter().flat_map(|row| row.texts().take(2));
            nodes.all(|node| node.parse().is_ok_and(|node: i64| node <= order))
        };
        let is_told = first_line == FirstLine::Counts;
        let is_open = first_line == FirstLine::Unknown;
        let (rows, order, size) = match (&numbers(0)[..], &numbers(1)[..]) {
            (&[order], &[size]) if data.len() > 2 => (2, order, Some(size)),
            (&[order], _) if data.len() > 1 => (1, order, None),
            (&[rows @ 2..=i64::MAX, columns, size], _)
                if rows == columns
                    && (is_told || pairs_follow || is_open && size > 1 && stay_within(rows)) =>
            {
                (1, rows, Some(size))
            }
            (&[_, _], _) => return Ok(None),
            (_, _) if is_told && !data.is_empty() => {
                return Err(data[0]
                    .line
                    .error("is not the counts `n`, `n m` or `n n m` of a square matrix"));
            }
            _ => return Ok(None),
        };
        let rows = &data[..rows];
        Ok(Some(Self { rows, order, size }))
    }

    /// Whether they are `n n m`.
    pub fn are_of_matrix(&self) -> bool {
        self.rows[0].width() == 3
    }

    /// Holds the counts against the edges below them.
    pub fn check(&self, listing: &mut Listing) -> Result<(), ReadError> {
        let line = self.rows[0].line;
        let found = listing.nodes.count() as i64;
        let agrees = match self.size {
            Some(size) => {
                counts_edges(size, listing)
                    && (found == self.order || add_lone_nodes(line, self.order, listing)?)
            }
            None => found == self.order || counts_edges(self.order, listing),
        };
        if !agrees {
            return Err(disagreement(line, self.order, self.size, listing));
        }
        let skipped = self.rows.iter().map(|row| row.line.skipped_as("counts"));
        listing.warnings.extend(skipped);
        Ok(())
    }
}

enum Verdict {
    Edge,
    /// An edge, as it always was read, but perhaps not.
    Doubtful,
    Counts,
    /// The counts of another graph than the one that follows.
    Wrong,
    Ambiguous,
}

/// Decides whether the two numbers on `line` are an edge, from the rows just `below` and the `rest` of the edges.
pub fn is_edge(
    line: Line,
    [first, second]: [i64; 2],
    below: &[Row],
    known: FirstLine,
    rest: &mut Listing,
) -> Result<bool, ReadError> {
    if known != FirstLine::Edge && has_node_lines(first, second, rest) {
        return Err(line.error(format!(
            "holds counts, and {first} lines of nodes stand above the edges; remove those lines"
        )));
    }
    let order = rest.nodes.count() as i64;
    let agrees = || {
        counts_edges(second, rest) && (first == order || is_within(first, rest))
            || first == order && is_max_degree(second, rest)
    };
    // An edge would have a weight like the others.
    let is_narrower = first > 1
        && second > 0
        && below.len() >= MIN_EDGES
        && below.iter().all(|row| row.width() > 2);
    let verdict = match (judge(first, second, rest), known) {
        (Verdict::Edge | Verdict::Doubtful, FirstLine::Edge) => Verdict::Edge,
        (_, FirstLine::Edge) => Verdict::Doubtful,
        (Verdict::Counts, _) => Verdict::Counts,
        (verdict, FirstLine::Unknown) if !is_narrower => verdict,
        _ if agrees() => Verdict::Counts,
        _ => Verdict::Wrong,
    };
    match verdict {
        Verdict::Edge => Ok(true),
        Verdict::Doubtful => {
            let (number, text) = (line.number, excerpt(line.text));
            rest.warnings.push(format!(
                "line {number}: took {text} as an edge; if it holds counts, give `--from counted`"
            ));
            Ok(true)
        }
        Verdict::Counts => {
            if ![first, second].contains(&(rest.nodes.count() as i64)) {
                add_lone_nodes(line, first, rest)?;
            }
            rest.warnings.push(line.skipped_as("counts"));
            Ok(false)
        }
        Verdict::Wrong => Err(disagreement(line, first, Some(second), rest)),
        Verdict::Ambiguous => Err(line.error(
            "is either an edge or the numbers of nodes and edges; give `--from edges` or `--from counted`",
        )),
    }
}

/// Whether there is a line for each node and each edge, and only the last `size` of them keep to `order` nodes.
fn has_node_lines(order: i64, size: i64, rest: &Listing) -> bool {
    order > 2
        && size >= order - 1
        && order.checked_add(size) == Some(rest.listed() as i64)
        && rest.nodes.count() as i64 > order + 1
        && rest.order_of_last(size as usize) as i64 == order
}

fn judge(first: i64, second: i64, rest: &Listing) -> Verdict {
    let order = rest.nodes.count() as i64;
    let listed = rest.listed();
    if first < 2 || second < 1 || listed == 0 {
        return Verdict::Edge;
    }
    let Some((_, highest)) = rest.nodes.span() else {
        // Two numbers above names.
        let agrees = first == order && (counts_edges(second, rest) || is_max_degree(second, rest));
        return if agrees {
            Verdict::Counts
        } else {
            Verdict::Wrong
        };
    };
    let is_apart = |count: i64| count - 1 > highest && highest / 2 < order;
    let is_within = is_within(first, rest);
    if first == order && second >= first && counts_edges(second, rest)
        || second == order && is_apart(first - 1) && counts_edges(first, rest)
    {
        Verdict::Counts
    } else if is_within && second < first {
        judge_descending(first, second, rest)
    } else if is_within && second != first.saturating_add(1) && listed >= MIN_EDGES - 1 {
        // As an edge, the line would be a loop or bring a node far above all others.
        let is_dense = first / 2 < order;
        let is_possible = second <= first.saturating_mul(first);
        let is_cut_off =
            || highest < first || graph_of(rest).is_some_and(|graph| graph.components().len() > 1);
        match is_possible && (is_dense || is_cut_off()) {
            true if counts_edges(second, rest) => Verdict::Counts,
            true => Verdict::Wrong,
            false => Verdict::Edge,
        }
    } else if is_apart(second) && second == listed as i64 {
        Verdict::Wrong
    } else {
        Verdict::Edge
    }
}

/// The line joins the highest node to a lower one, or it is `n d`, or the `n m` of a tree.
fn judge_descending(first: i64, second: i64, rest: &Listing) -> Verdict {
    let Some(graph) = graph_of(rest) else {
        return Verdict::Edge;
    };
    let [order, size, degree] =
        [graph.order(), graph.edge_count(), graph.max_degree()].map(|count| count as i64);
    let free_ports = order * degree - 2 * size;
    let is_small = rest.listed() < MIN_EDGES;
    if first == order && second == size {
        match rest.ascends() {
            _ if is_small => Verdict::Doubtful,
            true => Verdict::Counts,
            false if rest.listed() as i64 == 2 * size => Verdict::Counts,
            // A path or a ring, listed from its highest node down.
            false if degree == 2 => Verdict::Doubtful,
            false => Verdict::Ambiguous,
        }
    } else if second == degree && first == order && free_ports < 2 && degree > 2 {
        Verdict::Counts
    } else if second == degree && free_ports != 2 || second == first - 1 && size < second {
        Verdict::Doubtful
    } else {
        Verdict::Edge
    }
}

fn graph_of(listing: &Listing) -> Option<Graph> {
    let parsed = listing.clone().finish(Mirroring::Free).ok()?;
    Some(parsed.graph)
}

fn is_max_degree(count: i64, listing: &Listing) -> bool {
    graph_of(listing).is_some_and(|graph| graph.max_degree() as i64 == count)
}

/// Where edges are listed in both directions, some count lines and some count edges.
fn counts_edges(count: i64, listing: &Listing) -> bool {
    let listed = listing.listed() as i64;
    let is_edge_count = |graph: Graph| graph.edge_count() as i64 == count;
    count == listed
        || listed % 2 == 0 && count == listed / 2 && graph_of(listing).is_some_and(is_edge_count)
}

/// Whether the labels lie in 0 to `order` − 1 or in 1 to `order`.
fn is_within(order: i64, listing: &Listing) -> bool {
    let fits = |(low, high): (i64, i64)| low >= 0 && high - low.min(1) < order;
    listing.nodes.span().is_some_and(fits) && listing.nodes.count() as i64 <= order
}

/// Declares the nodes that have no edges. False if the labels do not say which those are.
fn add_lone_nodes(line: Line, order: i64, listing: &mut Listing) -> Result<bool, ReadError> {
    if order > MAX_ORDER as i64 {
        return Err(line.error(format!("is too large: {}", GraphError::TooLarge)));
    } else if !is_within(order, listing) {
        return Ok(false);
    }
    let first = listing.nodes.span().map_or(0, |(low, _)| low.min(1));
    for node in first..first + order {
        listing.nodes.declare(line.number, node)?;
    }
    Ok(listing.nodes.count() as i64 == order)
}

fn disagreement(line: Line, order: i64, size: Option<i64>, listing: &Listing) -> ReadError {
    let edges = size
        .map(|size| format!(" and {size} edges"))
        .unwrap_or_default();
    let remedy = match line.words().count() {
        1 => "",
        _ => "; if the line is an edge, move it further down",
    };
    line.error(format!(
        "promises {order} nodes{edges}, but the file lists {} nodes and {} edges, \
         so it is truncated or the counts are wrong{remedy}",
        listing.nodes.count(),
        listing.listed()
    ))
}
