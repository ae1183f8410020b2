//! Numbers as people and programs write them.

use super::lines::excerpt;
use crate::format::ReadError;

/// Reads `3`, `3.0`, `3.000e+00`, `1e+05` and full-width digits, but not `3e5`, which may be a hexadecimal name.
pub fn whole_number(text: &str) -> Option<i64> {
    let with_point = || {
        let value: f64 = text.parse().ok().filter(|_| text.contains(['.', '+']))?;
        // Larger values may have been rounded, which would merge distinct labels.
        (value.fract() == 0.0 && value.abs() < 1e15).then_some(value as i64)
    };
    let full_width = || {
        let narrow = |character: char| match character {
            '０'..='９' => char::from_digit(character as u32 - '０' as u32, 10),
            _ => character.is_ascii_digit().then_some(character),
        };
        let digits: Option<String> = text.chars().map(narrow).collect();
        digits?.parse().ok()
    };
    match text.parse() {
        Ok(value) => Some(value),
        Err(_) if text.is_ascii() => with_point(),
        Err(_) => full_width(),
    }
}

pub fn is_whole(text: &str) -> bool {
    whole_number(text).is_some()
}

/// Any number, with a decimal point or a decimal comma.
pub fn number(text: &str) -> Option<f64> {
    let with_comma = |_| text.replace(',', ".").parse();
    text.parse().or_else(with_comma).ok()
}

/// Whether a long number has lost digits, as a spreadsheet shows `4.81516E+11` and keeps 15 digits of any.
pub fn is_rounded(text: &str) -> bool {
    let Some((digits, exponent)) = text.split_once('+') else {
        return text.len() > 15
            && text.bytes().all(|byte| byte.is_ascii_digit())
            && text.trim_end_matches('0').len() <= 15;
    };
    // R writes the exact 100000 as `1e+05`.
    let is_short = |exponent: usize| {
        exponent > 6 && digits.bytes().filter(u8::is_ascii_digit).count() <= exponent
    };
    number(text).is_some() && exponent.parse().is_ok_and(is_short)
}

/// Which of point and comma stands before the decimals. The other may group thousands, and so may a blank.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum NumberStyle {
    /// `1,200.5`
    Point,
    /// `1.200,5`
    Comma,
}

impl NumberStyle {
    /// The finite number that `cell` is in this style.
    pub fn parse(self, cell: &str) -> Option<f64> {
        let (decimal, group) = match self {
            Self::Point => ('.', ','),
            Self::Comma => (',', '.'),
        };
        let narrow = |character: char| match character {
            '−' => '-',
            '！'..='～' => char::from((character as u32 - '！' as u32) as u8 + b'!'),
            _ => character,
        };
        let cell: String = cell.chars().map(narrow).collect();
        let (whole, fraction) = cell.split_at(cell.find(decimal).unwrap_or(cell.len()));
        let groups: Vec<&str> = whole
            .split([group, ' ', '\u{a0}', '\u{202f}', '\'', '’'])
            .collect();
        let first = groups[0].trim_start_matches(['-', '+']);
        let is_thousand =
            |group: &&str| group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit());
        let is_grouped = (1..=3).contains(&first.len())
            && !first.starts_with('0')
            && groups[1..].iter().all(is_thousand);
        let plain = groups.concat() + &fraction.replacen(decimal, ".", 1);
        let value: f64 = plain.parse().ok()?;
        (value.is_finite() && (groups.len() == 1 || is_grouped)).then_some(value)
    }
}

/// What some cells show of their style: the first of each kind, with its line.
#[derive(Default)]
pub struct Evidence {
    point: Option<(u32, String)>,
    comma: Option<(u32, String)>,
    /// A cell that is another number in each style.
    either: Option<(u32, String)>,
}

impl Evidence {
    pub fn add(&mut self, line: u32, cell: &str) {
        if !cell.contains(['.', ',']) {
            return;
        }
        let kind = match (
            NumberStyle::Point.parse(cell),
            NumberStyle::Comma.parse(cell),
        ) {
            (Some(_), None) => &mut self.point,
            (None, Some(_)) => &mut self.comma,
            (Some(_), Some(_)) => &mut self.either,
            (None, None) => return,
        };
        kind.get_or_insert_with(|| (line, cell.to_owned()));
    }

    /// The style that the cells show, or else those `beside` them. Without either, a point stands before decimals,
    /// unless it `may_group`.
    pub fn style(
        self,
        beside: impl FnOnce() -> Self,
        may_group: bool,
    ) -> Result<NumberStyle, ReadError> {
        let (line, cell) = match (self.point, self.comma, self.either) {
            (Some((line, point)), Some((other_line, comma)), _) => {
                let [point, comma] = [&*point, &*comma].map(excerpt);
                let cause = format!(
                    "{point} has a decimal point, and {comma} on line {other_line} a decimal comma; write the column in one style"
                );
                return Err(ReadError::at(line, cause));
            }
            (_, Some(_), _) => return Ok(NumberStyle::Comma),
            (Some(_), ..) | (.., None) => return Ok(NumberStyle::Point),
            (.., Some(either)) => either,
        };
        let beside = beside();
        match (beside.point, beside.comma) {
            (None, Some(_)) if may_group || cell.contains(',') => Ok(NumberStyle::Comma),
            (Some(_), None) => Ok(NumberStyle::Point),
            (None, None) if !may_group && cell.contains('.') => Ok(NumberStyle::Point),
            _ => Err(ReadError::at(
                line,
                format!(
                    "{} is ambiguous, since its mark may group thousands or start decimals; \
                 write thousands without a mark, or decimals with other than three digits",
                    excerpt(&cell)
                ),
            )),
        }
    }
}
