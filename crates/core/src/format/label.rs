//! What a file calls a node.

/// Numbers sort before names, and short names before long ones, so that `sw-2` precedes `sw-10`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Label<'a> {
    Number(i64),
    Name { length: usize, text: &'a str },
}

impl<'a> Label<'a> {
    pub fn new(text: &'a str) -> Self {
        whole_number(text).map_or(
            Self::Name {
                length: text.len(),
                text,
            },
            Self::Number,
        )
    }

    pub fn is_number(self) -> bool {
        matches!(self, Self::Number(_))
    }
}

/// Reads `3`, `3.0`, `3.000e+00` and `1e+05`, but not `3e5`, which may be a hexadecimal name.
pub fn whole_number(text: &str) -> Option<i64> {
    text.parse().ok().or_else(|| {
        let value: f64 = text.parse().ok().filter(|_| text.contains(['.', '+']))?;
        // Larger values may have been rounded, which would merge distinct labels.
        (value.fract() == 0.0 && value.abs() < 1e15).then_some(value as i64)
    })
}
