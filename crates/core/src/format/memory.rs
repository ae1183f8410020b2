//! Gives edges that a program holds the treatment of those in a file.

use super::collect::cables::Mirroring;
use super::collect::label::Label;
use super::collect::listing::Listing;
use super::{Parsed, ReadError};
use crate::{GraphError, Names};

/// The graph with these nodes and `edges`, whose ends are places in `names`.
///
/// The nodes are numbered as a file's are, so the order in which they were added makes no difference to a search.
pub fn from_memory(
    names: Vec<String>,
    edges: impl IntoIterator<Item = [u32; 2]>,
    is_directed: bool,
) -> Result<Parsed, ReadError> {
    let names = Names::new(names).map_err(ReadError::new)?;
    if names.len() < 2 {
        let cause = "the graph has fewer than two nodes, so there is no distance to measure";
        return Err(ReadError::new(cause));
    }
    let mut places = Vec::from_iter(0..names.len() as u32);
    places.sort_by_cached_key(|&place| Label::text(names.get(place)));
    let mut listing = Listing::default();
    let mut keys = vec![0; names.len()];
    for (node, &place) in (0..).zip(&places) {
        keys[place as usize] = listing.nodes.declare(0, node)?;
    }
    let key = |place: u32| {
        let key = keys.get(place as usize).copied();
        key.ok_or_else(|| ReadError::new(GraphError::NoSuchNode(place)))
    };
    for (count, [from, to]) in (1..).zip(edges) {
        listing.join(count, [key(from)?, key(to)?])?;
    }
    let mut parsed = listing.finish(Mirroring::Expected)?;

    // The listing took each edge for a line.
    for warning in &mut parsed.warnings {
        *warning = warning.replacen("line", "edge", 1);
    }
    let directions = is_directed.then(|| "ignored the directions of the edges".to_owned());
    parsed.warnings.extend(directions);
    let sorted = Names::distinct(places.iter().map(|&place| names.get(place)));
    parsed.names = (sorted != Names::distinct(parsed.graph.nodes())).then_some(sorted);
    Ok(parsed)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edges_in_memory_are_read_as_those_of_a_file() {
        let edges = [[0, 1], [1, 1], [2, 0], [0, 1], [3, 2]];
        for names in [["sw-10", "sw-2", "b", "a"], ["3", "0", "2", "1"]] {
            let line =
                |[from, to]: [u32; 2]| format!("{} {}\n", names[from as usize], names[to as usize]);
            let file = super::super::read(edges.map(line).concat().as_bytes()).unwrap();
            let held = from_memory(names.map(String::from).into(), edges, false).unwrap();
            assert_eq!(
                (held.graph, held.names, held.hardware),
                (file.graph, file.names, file.hardware)
            );
            assert_eq!(
                held.warnings,
                [
                    "edge 4: took a repeated edge as a parallel cable",
                    "edge 2: dropped a loop"
                ]
            );
        }
    }
}
