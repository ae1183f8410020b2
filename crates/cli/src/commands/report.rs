//! `fewhops report`: writes the page of a run or a sweep.

use std::fs::File;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::anyhow;
use serde::Deserialize;

use crate::directory::files::export;
use crate::failure::{Failure, Outcome};
use crate::runner::ThreadFlag;
use crate::sweep::results;
use crate::{keywords, output, report, runner};

#[derive(Default, clap::Args, Deserialize)]
#[serde(default)]
#[command(after_help = "Examples:
  fewhops report big
  fewhops report sweeps/sweep")]
pub struct Args {
    /// The directory of a run or a sweep, which may be live; the page is DIR/report.html
    #[arg(value_name = "DIR")]
    #[serde(deserialize_with = "keywords::path")]
    directory: PathBuf,
    #[command(flatten)]
    #[serde(flatten)]
    threads: ThreadFlag,
}

pub fn run(args: Args) -> Outcome {
    output::print(write(&args, || Ok(()))?.display())?;
    Ok(ExitCode::SUCCESS)
}

/// Makes the page and, unless `before_writing` fails, saves it. Returns its path.
pub fn write(args: &Args, before_writing: impl FnOnce() -> Outcome<()>) -> Outcome<PathBuf> {
    let directory = &args.directory;
    let path = directory.join("report.html");
    let exists = path.symlink_metadata().is_ok();
    if exists && !is_a_report(&path) {
        return Err(Failure::Input(anyhow!(
            "{} was not written by fewhops; move it away",
            path.display()
        )));
    }
    let page = match results::gather(directory)? {
        Some(table) => report::sweep::page(directory, &table)?,
        None => {
            let run = runner::load(directory, args.threads.machine())?
                .ok_or_else(|| runner::no_run_in(directory))?;
            let pool = args.threads.pool().build()?;
            pool.install(move || report::run::page(directory, &run))?
        }
    };
    before_writing()?;
    export(&path, exists, |file| file.write_all(page.as_bytes()))?;
    Ok(path)
}

fn is_a_report(path: &Path) -> bool {
    let mut opening = [0; report::OPENING.len()];
    path.is_file()
        && File::open(path)
            .and_then(|mut file| file.read_exact(&mut opening))
            .is_ok()
        && opening == report::OPENING.as_bytes()
}
