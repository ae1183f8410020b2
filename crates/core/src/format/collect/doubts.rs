//! Finds the labels that hint at a node which was lost, split in two, or is none.

use std::collections::{HashMap, HashSet};

use unicode_normalization::UnicodeNormalization;

use super::label::Label;
use crate::format::ReadError;
use crate::format::input::cell::is_total;
use crate::format::input::lines::excerpt;
use crate::format::input::number::number;

pub const ROUNDED: &str = "took a number that looks rounded by a spreadsheet as a name, which several nodes may have come to share";

/// Whether, among numbers, this is a missing value or the foot of a table.
pub fn is_no_number(name: &str) -> bool {
    ["na", "null", "none", "end"]
        .iter()
        .any(|word| word.eq_ignore_ascii_case(name))
        || is_total(name)
        || number(name).is_some_and(|value| !value.is_finite())
}

/// `sw1` of `sw1.lab.example`, and of the `sw1(SERIAL)` that some switches announce.
pub fn without_domain(name: &str) -> Option<&str> {
    let (short, rest) = name.split_once(['.', '('])?;
    (short.contains(char::is_alphabetic)
        && rest.starts_with(char::is_alphanumeric)
        && rest.contains(char::is_alphabetic))
    .then_some(short)
}

/// Warns of the `small` numbers and the `others`, which come with their first lines. `span` is that of all numbers.
pub fn warnings(
    small: &[(Label, u32)],
    others: &[(Label, u32)],
    span: Option<(i64, i64)>,
) -> Result<Vec<String>, ReadError> {
    let names: Vec<(&str, u32)> = (others.iter())
        .filter_map(|(label, line)| match label {
            Label::Name { text, .. } => Some((&**text, *line)),
            Label::Number { .. } => None,
        })
        .collect();
    let order = small.len() + others.len();
    let mut warnings = Vec::new();
    match (span, names.first()) {
        (Some((low, high)), None) if low.abs_diff(high) >= order as u64 => {
            warnings.push(format!(
                "the nodes are the {order} labels that appear ({low} to {high}, with gaps)"
            ));
        }
        (Some(_), Some(&(name, line))) if names.iter().all(|(name, _)| is_no_number(name)) => {
            let cause = "among numbers is a missing value or a total; correct or remove the line";
            return Err(ReadError::at(line, format!("{name:?} {cause}")));
        }
        (Some(_), Some((_, line))) => {
            warnings.push(format!(
                "the nodes are numbers and names, the first name on line {line}"
            ));
        }
        _ => {}
    }
    if let Some((name, line)) = names.iter().find(|(name, _)| name.contains('\n')) {
        warnings.push(format!(
            "line {line}: the name {} holds a line break",
            excerpt(name)
        ));
    }
    let known: HashSet<&str> = names.iter().map(|&(name, _)| name).collect();
    let twins = [twin_numbers(small, others), twin_names(&names)];
    warnings.extend(twins.into_iter().flatten().map(|(line, [first, second])| {
        format!("line {line}: took {second} and {first} as different nodes")
    }));
    warnings.extend(names.iter().find(|(name, _)| lists_others(name, &known)).map(|(name, line)| {
        format!("line {line}: took {} as one node, though it names others; give each cable a row", excerpt(name))
    }));
    Ok(warnings)
}

/// The first number that has two spellings, as `011` and `11`.
fn twin_numbers(small: &[(Label, u32)], others: &[(Label, u32)]) -> Option<(u32, [String; 2])> {
    let mut seen = HashMap::new();
    others.iter().find_map(|(label, line)| {
        let value = Some(label.value()?);
        let place = small.binary_search_by_key(&value, |(other, _)| other.value());
        let twin = place
            .ok()
            .map(|place| &small[place].0)
            .or(seen.insert(value, label))?;
        Some((
            *line,
            [twin, label].map(|label| excerpt(&label.to_string())),
        ))
    })
}

/// The first two names that are alike but for their spelling, or for the domain of one.
fn twin_names(names: &[(&str, u32)]) -> Option<(u32, [String; 2])> {
    let mut seen = HashMap::with_capacity(names.len());
    let pair = |twin: &str, name: &str, line: u32| (line, [twin, name].map(excerpt));
    let alike = (names.iter())
        .find_map(|&(name, line)| Some(pair(seen.insert(folded(name), name)?, name, line)));
    let with_domain = |&(name, line): &(&str, u32)| {
        Some(pair(seen.get(&folded(without_domain(name)?))?, name, line))
    };
    alike.or_else(|| names.iter().find_map(with_domain))
}

/// A name without its case, the width of its characters, its leading zeros, and the marks that follow a letter.
fn folded(name: &str) -> String {
    let name = match name.is_ascii() {
        true => name.to_ascii_lowercase(),
        false => name.nfkc().flat_map(char::to_lowercase).collect(),
    };
    let mut folded = String::with_capacity(name.len());
    let mut characters = name.chars().peekable();
    while let Some(character) = characters.next() {
        let is_mark = " -_".contains(character) && folded.ends_with(char::is_alphabetic);
        let is_padding = character == '0'
            && !folded.ends_with(|last: char| last.is_ascii_digit() || last == '.')
            && characters.peek().is_some_and(char::is_ascii_digit);
        folded.extend((!is_mark && !is_padding).then_some(character));
    }
    folded
}

/// Whether `name` is like `sw1,sw2`, where those are nodes too. Only a comma or a semicolon needs no second one.
fn lists_others(name: &str, known: &HashSet<&str>) -> bool {
    let count = |marks: &[char]| {
        let parts = name.split(marks).map(str::trim);
        parts
            .filter(|part| part.len() < name.len() && known.contains(part))
            .count()
    };
    count(&[',', ';']) > 0 || count(&['/', '|', '+', '&', '\n']) > 1 || count(&[' ']) > 1
}
