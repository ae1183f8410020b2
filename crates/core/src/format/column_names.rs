//! What the names in a header say about the columns.

use super::table::Row;

/// These make a row a header wherever they stand.
const CERTAIN_ENDS: [[&str; 2]; 4] = [
    ["source", "target"],
    ["source", "destination"],
    ["from", "to"],
    ["src", "dst"],
];
/// These count as words of a name, in a row that is a heading for other reasons.
const LIKELY_ENDS: [[&str; 2]; 14] = [
    ["src", "dest"],
    ["source", "dest"],
    ["source", "sink"],
    ["origin", "destination"],
    ["u", "v"],
    ["i", "j"],
    ["tail", "head"],
    ["start", "end"],
    ["left", "right"],
    ["first", "second"],
    ["local", "remote"],
    ["parent", "child"],
    ["node", "neighbor"],
    ["node", "neighbour"],
];
/// A column with one of these words tells where on a node its cable ends.
const DETAILS: [&str; 5] = ["port", "interface", "slot", "rack", "type"];
const INDEX_NAMES: [&str; 7] = ["", "id", "idx", "index", "no", "row", "edge id"];
/// No table of edges has more, and comparing all pairs of a matrix's columns would take long.
const MAX_COLUMNS: usize = 256;

pub fn certain_ends(header: &Row) -> Option<[usize; 2]> {
    let columns = |&[from, to]: &[&str; 2]| Some([header.column(from)?, header.column(to)?]);
    let ends = CERTAIN_ENDS.iter().find_map(columns)?;
    // In "links from A to B" the words are a title's.
    let is_prose = !header.line.text.contains([',', ';', '\t', '|', '"']);
    (ends[0].abs_diff(ends[1]) == 1 || !is_prose).then_some(ends)
}

/// The one pair of columns whose names belong together, as `u` and `v` or `Switch A` and `Switch B`.
pub fn likely_ends(header: &Row) -> Option<[usize; 2]> {
    let names: Vec<Vec<String>> = header.texts().take(MAX_COLUMNS).map(words).collect();
    let has = |column: usize, word: &str| names[column].iter().any(|own| own == word);
    let is_detail = |column: usize| DETAILS.iter().any(|word| has(column, word));
    let columns: Vec<usize> = (0..names.len())
        .filter(|&column| names.len() == 2 || !is_detail(column))
        .collect();
    let only_with =
        |word: &str| single(columns.iter().copied().filter(|&column| has(column, word)));
    let mut pairs: Vec<[usize; 2]> = (CERTAIN_ENDS.iter().chain(&LIKELY_ENDS))
        .filter_map(|[from, to]| Some([only_with(from)?, only_with(to)?]))
        .filter(|[from, to]| from != to)
        .collect();
    for &column in &columns {
        let are_twins =
            |&other: &usize| other != column && are_twins(&names[column], &names[other]);
        let twin = single(columns.iter().copied().filter(are_twins));
        pairs.extend(twin.map(|twin| [column, twin]));
    }
    pairs.iter_mut().for_each(|pair| pair.sort_unstable());
    pairs.sort_unstable();
    pairs.dedup();
    single(pairs.into_iter())
}

/// Whether two names differ in just one digit or single letter, as `node1` and `node2`.
fn are_twins(first: &[String], second: &[String]) -> bool {
    let differences = first.iter().zip(second).filter(|(a, b)| a != b);
    first.len() == second.len()
        && single(differences).is_some_and(|(a, b)| a.len() == 1 && b.len() == 1)
}

/// Whether a column of this name holds a property of an edge, and so no node.
pub fn is_measure(name: &str) -> bool {
    ["weight", "length", "cost", "distance"].contains(&name.to_lowercase().as_str())
}

/// Whether a column of this name numbers the rows, as pandas and R write by default.
pub fn is_index(name: &str) -> bool {
    INDEX_NAMES.contains(&name.to_lowercase().as_str()) || name.starts_with("Unnamed: ")
}

/// The runs of letters and of digits in lower case, also split where a capital follows a small letter.
fn words(name: &str) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    let mut previous = ' ';
    for character in name.chars() {
        let continues = previous.is_alphanumeric()
            && previous.is_numeric() == character.is_numeric()
            && !(previous.is_lowercase() && character.is_uppercase());
        previous = character;
        match words.last_mut() {
            _ if !character.is_alphanumeric() => {}
            Some(word) if continues => word.extend(character.to_lowercase()),
            _ => words.push(character.to_lowercase().collect()),
        }
    }
    words
}

fn single<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}
