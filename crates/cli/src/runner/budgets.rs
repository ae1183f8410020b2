//! Remembers the budgets that a run has had, so that an earlier command, typed again, takes back no extension.

use std::path::Path;

use fewhops_engine::{Budget, Run};

use crate::config::Request;
use crate::directory::files::read_json;
use crate::directory::records::write_json;
use crate::failure::Outcome;
use crate::output::shell_word;

const FILE: &str = "budgets.json";

/// The budget with which `run` or `sweep` continues the saved run in `directory`.
pub fn next(directory: &Path, request: &Request, run: &Run) -> Outcome<Budget> {
    let (asked, saved) = (request.budget(), run.budget());
    let is_earlier = former(directory).iter().any(|&old| is_same(old, asked));
    let raises = (saved.time.is_some() && asked.time > saved.time)
        || (saved.steps.is_some() && asked.steps > saved.steps);
    if !is_earlier || raises || is_same(asked, saved) || request.adds_to_budget() {
        return request.budget_for(run);
    }
    tracing::warn!(
        "the run keeps the budget that it was given after this one; `fewhops resume {}` can change that",
        shell_word(directory)
    );
    Ok(request.with_targets(saved))
}

pub fn note_change(directory: &Path, old: Budget, new: Budget) -> anyhow::Result<()> {
    if is_same(old, new) {
        return Ok(());
    }
    write_json(
        &directory.join(FILE),
        &[former(directory), vec![old]].concat(),
    )
}

/// A damaged list is not worth a run, and counts as empty.
fn former(directory: &Path) -> Vec<Budget> {
    read_json(&directory.join(FILE))
        .ok()
        .flatten()
        .unwrap_or_default()
}

fn is_same(one: Budget, other: Budget) -> bool {
    (one.time, one.steps) == (other.time, other.steps)
}
