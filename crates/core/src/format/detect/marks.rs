//! The marks by which formats show what they are.

use super::foreign;
use crate::format::input::lines::{Line, MAX_HEADINGS};
use crate::format::input::number::{is_whole, whole_number};
use crate::format::input::table::Table;
use crate::format::{InputFormat, ReadError};
use crate::format::{
    adjacency, dimacs, dot, gml, graph6, host_switch, infiniband, lift, netbench, sparse6,
};

/// `None` for a table. It fails for a format that is known and not read.
pub fn format<'a>(
    text: &str,
    sample: &[Line],
    table: impl Fn() -> Result<&'a Table<'a>, ReadError>,
) -> Result<Option<InputFormat>, ReadError> {
    let has_header = |table: &Table| {
        (table.header()).is_some_and(|index| !table.sample[index].line.starts_with_c())
    };
    let format = if sample
        .iter()
        .all(|&line| graph6::is_encoded(graph6::characters(line)))
    {
        // It comes first because it may open with a brace, like JSON.
        InputFormat::Graph6
    } else if sparse6::characters(sample[0]).is_some_and(graph6::is_encoded) {
        InputFormat::Sparse6
    } else if is_graphml(sample[0]) {
        InputFormat::GraphMl
    } else if dot::opens(text) {
        InputFormat::Dot
    } else if gml::opens(text) {
        InputFormat::Gml
    } else if lift::is_one(text) {
        InputFormat::Lift
    } else if is_json_object(text) {
        InputFormat::NodeLink
    } else if table().is_ok_and(has_header) {
        // Below a header, what looks like the mark of a format is a name, such as `rack: 1`.
        return Ok(None);
    } else if is_infiniband(sample) {
        InputFormat::Ibsim
    } else if is_netbench(sample) {
        InputFormat::NetBench
    } else if is_dimacs(sample) {
        InputFormat::Dimacs
    } else if let Some(name) = foreign::name(text, sample) {
        let cause = format!(
            "this looks like {name}, which cannot be read; save the links as an edge list, CSV or GraphML"
        );
        return Err(ReadError::at(sample[0].number, cause));
    } else if foreign::matrix_market_banner(text).is_some() {
        InputFormat::Counted
    } else if is_anynet(sample) {
        InputFormat::Anynet
    } else if has_colons(sample) || is_stamped(text) {
        InputFormat::Adjacency
    } else if is_host_switch(sample) {
        InputFormat::HostSwitch
    } else {
        return Ok(None);
    };
    Ok(Some(format))
}

/// Whether a table can have the mark of this format by chance, so that `--columns` overrules it.
pub fn may_be_chance(format: InputFormat) -> bool {
    use InputFormat::{Adjacency, Anynet, Dimacs, Graph6};
    matches!(format, Adjacency | Anynet | Dimacs | Graph6)
}

/// Any XML with a prologue is, so that the parser can tell what it holds.
fn is_graphml(first: Line) -> bool {
    let Some(tag) = first.text.trim_start().strip_prefix('<') else {
        return false;
    };
    let name = tag.split([' ', '\t', '>']).next().unwrap_or(tag);
    name.ends_with(":graphml")
        || ["?xml", "graphml", "!--", "!DOCTYPE", "gexf"]
            .iter()
            .any(|mark| tag.starts_with(mark))
}

fn is_json_object(text: &str) -> bool {
    let inside = text.trim_start().strip_prefix('{');
    inside.is_some_and(|inside| inside.trim_start().starts_with('"'))
}

fn is_infiniband(sample: &[Line]) -> bool {
    let is_record = |pair: &[Line]| {
        infiniband::is_record(pair[0]) && pair[1].text.trim_start().starts_with('[')
    };
    sample.windows(2).any(is_record)
}

fn is_netbench(sample: &[Line]) -> bool {
    let is_order = |&line: &Line| matches!(netbench::setting(line), Some(("|V|", _)));
    sample.iter().take(netbench::KEYS.len()).any(is_order) || sample[0].text == "START PARAMS"
}

fn is_dimacs(sample: &[Line]) -> bool {
    let is_edge = |line: &Line| matches!(line.first_words(), [Some("e"), Some(_), Some(_), None]);
    let mut top = sample.iter().take(MAX_HEADINGS);
    top.any(|&line| dimacs::header(line).is_some())
        || sample.len() > 1 && sample.iter().all(is_edge)
}

fn is_anynet(sample: &[Line]) -> bool {
    // With a tab or a comma between them, `router 0` and `router 1` are names in a table.
    let items = |line: &Line| {
        let words = line.text.split(' ').filter(|word| !word.is_empty());
        let words: Vec<&str> = words.take(4).collect();
        let is_item = |item: &&[&str]| ["router", "node"].contains(&item[0]) && is_whole(item[1]);
        words.chunks_exact(2).take_while(is_item).count()
    };
    items(&sample[0]) > 0 && sample.iter().any(|line| items(line) == 2)
}

/// Whether most lines have the form `1: 25 26`.
pub fn has_colons(sample: &[Line]) -> bool {
    let lists = sample
        .iter()
        .filter_map(|&line| adjacency::split_at_colon(line));
    2 * lists.count() > sample.len()
}

/// Whether NetworkX's `write_adjlist` left its time stamp. Its multiline lists have it too, and attributes in braces.
fn is_stamped(text: &str) -> bool {
    (text.lines().nth(1)).is_some_and(|line| line.starts_with("# GMT ")) && !text.contains('{')
}

/// Three numbers above pairs. If the first two are equal, they are a matrix's unless the nodes are too many for one.
fn is_host_switch(sample: &[Line]) -> bool {
    let pair = |line: &Line| match line.first_words() {
        [Some(from), Some(to), None] => Some([whole_number(from)?, whole_number(to)?]),
        _ => None,
    };
    let pairs: Option<Vec<[i64; 2]>> = sample[1..].iter().map(pair).collect();
    let (Some([servers, switches, radix]), Some(pairs @ [_, ..])) =
        (host_switch::header(sample[0]), pairs.as_deref())
    else {
        return false;
    };
    let all_have_switch = pairs.iter().all(|&[from, to]| from.max(to) >= servers);
    let is_no_matrix = servers != switches
        || all_have_switch && pairs.iter().flatten().any(|&node| node > servers);
    servers > 0 && switches > 0 && radix > 1 && is_no_matrix
}
