//! Counts what a reader drops or ignores, so that one warning tells of all.

/// How often something happened, and where first.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub count: usize,
    /// The line, unless the owner counts in other places.
    pub first: u32,
}

impl Tally {
    pub fn add(&mut self, line: u32) {
        if self.count == 0 || line < self.first {
            self.first = line;
        }
        self.count += 1;
    }

    pub fn warning(&self, what: &str) -> Option<String> {
        let line = self.first;
        match self.count {
            0 => None,
            1 => Some(format!("line {line}: {what}")),
            count => Some(format!("line {line}: {what}, and {} more", count - 1)),
        }
    }
}
