//! What a file calls a node.

use std::fmt;

use crate::format::input::number::whole_number;

/// Numbers sort before names, and short names before long ones, so that `sw-2` precedes `sw-10`.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Label {
    Number { value: i64, spelling: Spelling },
    Name { length: usize, text: Box<str> },
}

/// How a number was written.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Spelling {
    /// In a way that is part of its identity, as `011` or the `1.0` beside `1.1`.
    Own(Box<str>),
    Plain,
}

impl Label {
    /// A number that is padded with zeros to `width`.
    pub fn number(value: i64, width: u8) -> Self {
        let spelling = match width > digits(value) {
            true => Spelling::Own(format!("{value:0width$}", width = usize::from(width)).into()),
            false => Spelling::Plain,
        };
        Self::Number { value, spelling }
    }

    /// A label that keeps its spelling.
    pub fn text(text: &str) -> Self {
        match whole_number(text) {
            Some(value) if value >= 0 && value.to_string() == text => Self::number(value, 1),
            Some(value) => Self::Number {
                value,
                spelling: Spelling::Own(text.into()),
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
                spelling: Spelling::Own(text),
                ..
            } => formatter.write_str(text),
            Self::Number { value, .. } => value.fmt(formatter),
        }
    }
}

/// How many digits `value` has without padding.
pub fn digits(value: i64) -> u8 {
    value.unsigned_abs().max(1).ilog10() as u8 + 1
}
