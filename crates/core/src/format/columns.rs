//! How the lines of an edge list divide into columns, and which of those hold the edge.

use super::cell::{MISSING, unescape_cell};
use super::label::Label;
use super::lines::{Line, MAX_HEADINGS, starts_comment};

/// In order of preference. A space stands for any run of blanks.
const SEPARATORS: [char; 5] = [' ', '\t', ';', ',', '|'];
const END_NAMES: [[&str; 2]; 4] = [
    ["source", "target"],
    ["source", "destination"],
    ["from", "to"],
    ["src", "dst"],
];
const MAX_COLUMNS: usize = 64;

pub struct Edge<'a> {
    pub ends: [Label<'a>; 2],
    pub weight: Option<f64>,
}

#[derive(Clone, Copy)]
pub struct Columns {
    separator: char,
    /// Without a header, the columns are the two ends and perhaps a weight.
    header: Option<Header>,
}

#[derive(Clone, Copy)]
struct Header {
    line: u32,
    ends: [usize; 2],
    weight: Option<usize>,
}

impl Columns {
    /// Picks the separator under which most of the sample reads as edges. One choice serves the whole file,
    /// because `0,4` is an edge in one file and a node in another.
    pub fn of(sample: &[Line]) -> Self {
        let candidates = SEPARATORS.map(|separator| {
            let header = sample
                .iter()
                .take(MAX_HEADINGS)
                .find_map(|&line| Header::parse(line, separator));
            Self { separator, header }
        });
        let misfits = |columns: &Self| {
            sample
                .iter()
                .filter(|&&line| columns.edge(line).is_err())
                .count()
        };
        let best = candidates
            .iter()
            .min_by_key(|columns| (columns.header.is_none(), misfits(columns)));
        *best.unwrap_or(&candidates[0])
    }

    /// The columns that the user gave by name or by number.
    pub fn chosen(sample: &[Line], names: &[String; 2]) -> Option<Self> {
        let guessed = Self::of(sample);
        let cells = guessed.cells(sample[0]);
        let named = |name: &String| cells.iter().position(|cell| cell == name);
        let column = |name: &String| {
            named(name).or(name
                .parse::<usize>()
                .ok()
                .and_then(|number| number.checked_sub(1)))
        };
        let line = named(&names[0])
            .map(|_| sample[0].number)
            .or(guessed.header_line());
        let header = Header {
            line: line.unwrap_or(0),
            ends: [column(&names[0])?, column(&names[1])?],
            weight: None,
        };
        Some(Self {
            header: Some(header),
            ..guessed
        })
    }

    /// The line that names the columns.
    pub fn header_line(self) -> Option<u32> {
        self.header.map(|header| header.line)
    }

    /// The byte between the two numbers of a plain line, if the ends are the first two columns.
    pub fn plain_separator(self, line: Line) -> Option<u8> {
        let separator = if self.separator == ' ' && line.text.contains('\t') {
            '\t'
        } else {
            self.separator
        };
        self.header
            .is_none_or(|header| header.ends == [0, 1])
            .then_some(separator as u8)
    }

    pub fn cells(self, line: Line<'_>) -> Vec<&str> {
        cells(line.text, self.separator)
    }

    /// The edge on a line, or what is wrong with the line.
    pub fn edge(self, line: Line<'_>) -> Result<Edge<'_>, &'static str> {
        let cells = self.cells(line);
        let cell = |index: usize| cells.get(index).copied().filter(|cell| !cell.is_empty());
        let [Some(from), Some(to)] = self.header.map_or([0, 1], |header| header.ends).map(cell)
        else {
            return Err(
                "does not have two nodes; is the line truncated, or its separator unlike the others?",
            );
        };
        if is_badly_split(from) || is_badly_split(to) {
            return Err(
                "has a stray separator or lacks a node; write each edge as two nodes, such as `0 1`",
            );
        }
        if [from, to]
            .iter()
            .any(|end| end.starts_with('#') || MISSING.contains(end))
        {
            return Err(
                "has a missing value or a spreadsheet's error in place of a node; correct or remove the line",
            );
        }
        let weight = match (self.header, &cells[2..]) {
            (Some(header), _) => header.weight.and_then(cell).and_then(number),
            (None, []) => None,
            (None, [attributes]) if attributes.starts_with('{') => weight_attribute(attributes)?,
            (None, [weight]) if number(weight).is_some() => number(weight),
            _ => {
                return Err(
                    "is not two nodes and an optional weight; name the columns in a `source target` header, \
                            or write adjacency lists as `1: 2 3`",
                );
            }
        };
        Ok(Edge {
            ends: [from, to].map(unescape_cell).map(Label::new),
            weight,
        })
    }
}

impl Header {
    fn parse(line: Line, separator: char) -> Option<Self> {
        let cells = cells(line.text, separator);
        let column = |name: &str| {
            cells
                .iter()
                .position(|cell| cell.eq_ignore_ascii_case(name))
        };
        let ends = END_NAMES
            .iter()
            .find_map(|[from, to]| Some([column(from)?, column(to)?]))?;
        // In "links from A to B" the words are a title's.
        let is_header = ends[0].abs_diff(ends[1]) == 1 || separator != ' ';
        is_header.then(|| Self {
            line: line.number,
            ends,
            weight: column("weight"),
        })
    }
}

/// Splits at `separator`, but not inside quotes, the parentheses of a tuple or NetworkX's `{…}`.
fn cells(mut rest: &str, separator: char) -> Vec<&str> {
    let separates = |character: char| {
        if separator == ' ' {
            character.is_whitespace()
        } else {
            character == separator
        }
    };
    let mut cells = Vec::new();
    while cells.len() < MAX_COLUMNS {
        rest = rest.trim_start_matches(|character: char| {
            character.is_whitespace() && (separator != '\t' || character != '\t')
        });
        if rest.is_empty() || starts_comment(rest) {
            break;
        }
        let closing = match rest.as_bytes()[0] {
            b'"' => rest[1..].find('"'),
            b'(' => rest.find(')'),
            b'{' => rest.rfind('}').or(Some(rest.len())),
            _ => None,
        };
        let enclosed = closing.map_or(0, |position| position + usize::from(rest.starts_with('"')));
        let end = rest[enclosed..]
            .find(separates)
            .map_or(rest.len(), |position| enclosed + position);
        let cell = rest[..end]
            .split(" #")
            .next()
            .unwrap_or_default()
            .trim_end();
        cells.push(
            cell.strip_prefix('"')
                .and_then(|cell| cell.strip_suffix('"'))
                .map_or(cell, str::trim),
        );
        rest = rest[end..].strip_prefix(separates).unwrap_or_default();
    }
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    cells
}

/// Whether a node shows that its line was split at the wrong separator, like the middle of `0,4 2,4` at commas.
fn is_badly_split(node: &str) -> bool {
    let is_two_numbers = node
        .split_once(' ')
        .is_some_and(|(left, right)| number(left).and(number(right)).is_some());
    is_two_numbers || node.starts_with([',', ';', '{']) || node.ends_with([',', ';'])
}

/// Allows a decimal comma.
fn number(text: &str) -> Option<f64> {
    text.parse()
        .or_else(|_| text.replace(',', ".").parse())
        .ok()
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
