//! `history.csv`: the course of a run, in rows that grow sparser so that the file stays small.

use std::fs::{self, File};
use std::path::Path;

use anyhow::Context;
use fewhops_engine::Progress;
use serde::{Deserialize, Serialize};

use super::files::{unless_missing, write_whole};

pub const FILE: &str = "history.csv";
const HEADER: [&str; 11] = [
    "seconds",
    "steps",
    "stage",
    "diameter",
    "aspl",
    "gap",
    "temperature",
    "acceptance",
    "exact",
    "pairs_too_far",
    "largest_order",
];

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Row {
    pub seconds: f64,
    pub steps: u64,
    pub stage: String,
    pub diameter: Option<u32>,
    pub aspl: Option<f64>,
    pub gap: Option<f64>,
    pub temperature: f64,
    pub acceptance: f64,
    /// False if the figures are estimates. `None` without a graph, and in rows of the first release.
    #[serde(default)]
    pub exact: Option<bool>,
    #[serde(default)]
    pub pairs_too_far: Option<u64>,
    #[serde(default)]
    pub largest_order: Option<usize>,
}

impl From<&Progress> for Row {
    fn from(progress: &Progress) -> Self {
        let Progress {
            seconds,
            steps,
            diameter,
            aspl,
            gap,
            temperature,
            acceptance,
            ..
        } = *progress;
        Self {
            seconds,
            steps,
            stage: progress.stage.clone(),
            diameter,
            aspl,
            gap,
            temperature,
            acceptance,
            exact: aspl.map(|_| !progress.estimated),
            pairs_too_far: progress.pairs_too_far,
            largest_order: progress.largest_order,
        }
    }
}

/// The whole rows of the file, which a kill or a live run may leave with half a line. No file has no rows.
pub fn read(directory: &Path) -> anyhow::Result<Vec<Row>> {
    let path = directory.join(FILE);
    let bytes = unless_missing(fs::read(&path))
        .with_context(|| format!("cannot read {}", path.display()))?;
    let bytes = bytes.unwrap_or_default();
    let whole_lines = &bytes[..bytes.iter().rposition(|&byte| byte == b'\n').unwrap_or(0)];
    Ok(csv::Reader::from_reader(whole_lines)
        .deserialize()
        .filter_map(Result::ok)
        .collect())
}

/// A row is due if it is the first with a graph or with a larger one, or past the start, or the search time has grown
/// by 0.5% and 20 ms. A run ten times as long thus has 460 rows more.
pub fn is_due(last: Option<&Row>, progress: &Progress) -> bool {
    last.is_none_or(|last| {
        progress.seconds - last.seconds >= (last.seconds * 0.005).max(0.02)
            || last.aspl.is_some() != progress.aspl.is_some()
            || last.largest_order != progress.largest_order
            || (last.stage == "start" && progress.stage != "start")
    })
}

/// Appends to the file.
pub struct History {
    writer: csv::Writer<File>,
    last: Option<Row>,
}

impl History {
    /// Cuts the file back to `seconds`, where the run goes on.
    pub fn open(directory: &Path, seconds: f64) -> anyhow::Result<Self> {
        let mut rows = read(directory)?;
        rows.retain(|row| row.seconds <= seconds);
        let (path, mut builder) = (directory.join(FILE), csv::WriterBuilder::new());
        builder.has_headers(false);
        write_whole(&path, |file| {
            let mut writer = builder.from_writer(file);
            writer.write_record(HEADER)?;
            rows.iter().try_for_each(|row| writer.serialize(row))?;
            writer.flush()
        })?;
        Ok(Self {
            writer: builder.from_writer(File::options().append(true).open(path)?),
            last: rows.pop(),
        })
    }

    pub fn sample(&mut self, progress: &Progress) -> anyhow::Result<()> {
        match is_due(self.last.as_ref(), progress) {
            true => self.add(progress),
            false => Ok(()),
        }
    }

    /// Adds a row unless it repeats the last.
    pub fn add(&mut self, progress: &Progress) -> anyhow::Result<()> {
        let row = Row::from(progress);
        if self.last.as_ref() != Some(&row) {
            self.writer
                .serialize(self.last.insert(row))
                .context("cannot write history.csv")?;
        }
        self.writer.flush().context("cannot write history.csv")
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    fn sample(directory: &Path, times: impl Iterator<Item = u32>) {
        let (mut history, mut progress) =
            (History::open(directory, 0.0).unwrap(), Progress::default());
        for seconds in times {
            progress.seconds = seconds.into();
            history.sample(&progress).unwrap();
        }
    }

    #[test]
    fn sixty_days_take_under_three_thousand_rows() {
        let directory = tempfile::tempdir().unwrap();
        sample(directory.path(), 0..60 * 86_400);
        let rows = read(directory.path()).unwrap();
        assert!((1000..3000).contains(&rows.len()), "{}", rows.len());
        assert!(rows.last().unwrap().seconds > 59.0 * 86_400.0);
    }

    #[test]
    fn half_a_line_is_ignored_and_later_rows_are_cut() {
        let directory = tempfile::tempdir().unwrap();
        let times = || {
            read(directory.path())
                .unwrap()
                .iter()
                .map(|row| row.seconds)
                .collect::<Vec<_>>()
        };
        sample(directory.path(), 1..4);
        let mut file = File::options()
            .append(true)
            .open(directory.path().join(FILE))
            .unwrap();
        write!(file, "4.0,9,anneal,3,2.5,0.1,1.0,0.1").unwrap();
        assert_eq!(times(), [1.0, 2.0, 3.0]);
        History::open(directory.path(), 2.5).unwrap();
        assert_eq!(times(), [1.0, 2.0]);
    }
}
