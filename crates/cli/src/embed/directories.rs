//! The jobs that work on the directory of a sweep or a run, and hand back no graph.

use serde_json::json;

use super::Answer;
use super::task::Link;
use crate::commands::{report, status, sweep};
use crate::directory::{checkpoint_age, history};
use crate::failure::Outcome;
use crate::runner::{self, Invocation};
use crate::sweep::schedule::End;

pub fn sweep(args: &sweep::Args, link: &Link) -> Outcome<Answer> {
    let invocation = Invocation::new(&args.invocation).stopped_by(link.halt.clone());
    let sweep = args.plan(invocation.machine)?;
    let mut answer = if args.dry_run {
        let mut rows = json!(sweep.manifest.jobs);
        for job in &sweep.jobs {
            rows[job.number]["chains"] = json!(job.chains);
            rows[job.number]["memory"] = json!(job.memory);
        }
        Answer::of(json!({"keys": sweep.manifest.keys, "rows": rows}))
    } else {
        link.commit()?;
        let (table, ends) = args.run_jobs(&sweep, &invocation)?;
        let failed = ends.iter().filter(|&&end| end == End::Failed).count();
        if failed > 0 {
            tracing::warn!("{failed} of {} jobs failed; `error` says why", ends.len());
        }
        Answer::of(table)
    };
    answer.fields["directory"] = json!(sweep.directory.to_string_lossy());
    Ok(answer)
}

pub fn status(args: &status::Args) -> Outcome<Answer> {
    args.standing().map(Answer::of)
}

pub fn history(args: &status::Args) -> Outcome<Answer> {
    checkpoint_age(&args.directory).ok_or_else(|| runner::no_run_in(&args.directory))?;
    Ok(Answer::of(json!({"rows": history::read(&args.directory)?})))
}

pub fn report(args: &report::Args, link: &Link) -> Outcome<Answer> {
    report::write(args, || link.commit()).map(|_| Answer::default())
}
