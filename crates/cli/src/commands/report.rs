//! `fewhops report`: writes the page of a run or a sweep.

use std::fs::File;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::anyhow;
use fewhops_engine::Machine;

use crate::directory::files::export;
use crate::failure::{Failure, Outcome};
use crate::sweep::results;
use crate::{output, report, runner};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  fewhops report big
  fewhops report sweeps/sweep")]
pub struct Args {
    /// The directory of a run or a sweep, which may be live; the page is DIR/report.html
    #[arg(value_name = "DIR")]
    directory: PathBuf,
}

pub fn run(Args { directory }: Args) -> Outcome {
    let path = directory.join("report.html");
    let exists = path.symlink_metadata().is_ok();
    if exists && !is_a_report(&path) {
        return Err(Failure::Input(anyhow!(
            "{} was not written by fewhops; move it away",
            path.display()
        )));
    }
    let page = match results::gather(&directory)? {
        Some(table) => report::sweep::page(&directory, &table)?,
        None => {
            let run = runner::load(&directory, Machine::detect())?
                .ok_or_else(|| runner::no_run_in(&directory))?;
            report::run::page(&directory, &run)?
        }
    };
    export(&path, exists, |file| file.write_all(page.as_bytes()))?;
    output::print(path.display())?;
    Ok(ExitCode::SUCCESS)
}

fn is_a_report(path: &Path) -> bool {
    let mut opening = [0; report::OPENING.len()];
    path.is_file()
        && File::open(path)
            .and_then(|mut file| file.read_exact(&mut opening))
            .is_ok()
        && opening == report::OPENING.as_bytes()
}
