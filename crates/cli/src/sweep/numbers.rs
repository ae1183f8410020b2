//! The value of `--job`: numbers and ranges of them, such as `0-3,7`.

use std::ops::RangeInclusive;
use std::str::FromStr;

use serde::Deserializer;

use crate::keywords;

#[derive(Clone)]
pub struct JobNumbers(pub Vec<RangeInclusive<usize>>);

impl FromStr for JobNumbers {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let range = |text: &str| {
            let (first, last) = text.split_once('-').unwrap_or((text, text));
            let range = first.trim().parse().ok()?..=last.trim().parse().ok()?;
            (!range.is_empty()).then_some(range)
        };
        let ranges: Option<_> = text.split(',').map(range).collect();
        ranges
            .map(Self)
            .ok_or("expected numbers from 0 and rising ranges, such as 0-3,7")
    }
}

/// A flag may be repeated, and a keyword may not.
pub fn deserialize<'de, D: Deserializer<'de>>(value: D) -> Result<Vec<JobNumbers>, D::Error> {
    keywords::parsed(value).map(Vec::from_iter)
}
