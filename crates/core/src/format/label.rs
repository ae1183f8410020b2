//! What a file calls a node, and the numbers among those labels.

use std::fmt;

/// Numbers sort before names, and short names before long ones, so that `sw-2` precedes `sw-10`.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Label {
    Number {
        value: i64,
        /// The number is padded with zeros to this width.
        width: u8,
        /// Set where the spelling is the identity, as for `1.0` beside `1.1`.
        spelling: Option<Box<str>>,
    },
    Name {
        length: usize,
        text: Box<str>,
    },
}

impl Label {
    pub fn number(value: i64, width: u8) -> Self {
        Self::Number {
            value,
            width,
            spelling: None,
        }
    }

    /// A label that keeps its spelling.
    pub fn text(text: &str) -> Self {
        match whole_number(text) {
            Some(value) => Self::Number {
                value,
                width: 0,
                spelling: Some(text.into()),
            },
            None => Self::Name {
                length: text.len(),
                text: text.into(),
            },
        }
    }

    pub fn value(&self) -> Option<i64> {
        match self {
            Self::Number { value, .. } => Some(*value),
            Self::Name { .. } => None,
        }
    }
}

impl fmt::Display for Label {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name { text, .. }
            | Self::Number {
                spelling: Some(text),
                ..
            } => formatter.write_str(text),
            Self::Number { value, width, .. } => {
                write!(formatter, "{value:0width$}", width = usize::from(*width))
            }
        }
    }
}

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
