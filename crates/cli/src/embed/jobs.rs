//! One job for each function of the package. Each takes the arguments of the command that it mirrors.

use std::ffi::OsString;
use std::io;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use anyhow::anyhow;
use clap::Parser;
use fewhops_core::format::Parsed;
use fewhops_core::problem::design::feasibility;
use fewhops_core::{Constraints, Effort, NamedGraph, Network};
use fewhops_engine::{Handle, Run, Settings};
use serde_json::json;

use super::task::{Link, stopped};
use super::{Answer, Held, Task};
use crate::changes::edges_only_in;
use crate::commands::{convert, resume, run, score};
use crate::config::Request;
use crate::directory::records::Ending;
use crate::failure::{Failure, Outcome};
use crate::graph_file::{self, ReadFlags};
use crate::runner::{self, Display, Invocation, Runner};

#[derive(Parser)]
#[command(no_binary_name = true)]
enum Job {
    Search(run::Args),
    Bounds(run::Args),
    Resume(resume::Args),
    Score(score::Args),
    Write(convert::Args),
    Read {
        file: PathBuf,
        #[command(flatten)]
        flags: ReadFlags,
    },
}

/// Starts the job that the first of the `arguments` names: `search`, `bounds`, `resume`, `score`, `write` or `read`.
pub fn start(arguments: Vec<OsString>, held: Held) -> io::Result<Task> {
    Task::spawn(move |link| match parse(arguments)? {
        Job::Search(args) => search(&args, held, link),
        Job::Bounds(args) => bounds(&args, held),
        Job::Resume(args) => {
            let invocation = Invocation::new(&args.shared.invocation);
            search_in(&args.directory, &args.request()?, None, invocation, link)
        }
        Job::Score(args) => score(&args, held, link),
        Job::Write(args) => write(args, held, link),
        Job::Read { file, flags } => {
            let parsed = graph_file::read(&file, &flags)?;
            let mut answer = Answer::default();
            answer.add_graph(&parsed.graph, parsed.names.as_ref())?;
            Ok(answer)
        }
    })
}

fn parse(arguments: Vec<OsString>) -> Outcome<Job> {
    Job::try_parse_from(arguments).map_err(|error| {
        // The paragraphs after the first are on the shell's syntax.
        let text = error.to_string();
        let cause = text.split("\n\n").next().unwrap_or_default();
        Failure::input(anyhow!("{}", cause.trim_start_matches("error: ")))
    })
}

fn settings(request: &Request, held: Held) -> Outcome<Settings> {
    let files = runner::load_inputs(request, || request.directory())?;
    request.settings(held.inputs()?.or(files))
}

fn bounds(args: &run::Args, held: Held) -> Outcome<Answer> {
    let request = args.request()?;
    let settings = settings(&request, held)?;
    if let Some(constraints) = &settings.constraints {
        feasibility::check(constraints, settings.names.as_ref())
            .map_err(|error| request.blame(error.into()))?;
    }
    let bounds = settings.bounds();
    Answer::of(
        json!({"diameter": bounds.diameter, "aspl": bounds.aspl, "distance_sum": bounds.distance_sum}),
    )
}

fn search(args: &run::Args, held: Held, link: &Link) -> Outcome<Answer> {
    let invocation = Invocation::new(&args.shared.invocation);
    let request = args.request()?;
    let settings = settings(&request, held)?;
    if let Some(directory) = request.directory() {
        return search_in(&directory, &request, Some(settings), invocation, link);
    }
    if request.adds_to_budget() {
        let cause = "only a run in a directory has a budget that could grow; leave out the +, or give --out";
        return Err(Failure::input(anyhow!(cause)));
    }
    let mut run = Run::new(settings, request.budget(), invocation.machine)
        .map_err(|error| request.blame(error))?;
    link.commit()?;
    let invocation = invocation.stopped_by(link.halt.clone());
    let ending = runner::drive_unsaved(&mut run, &invocation, relay(link))?;
    result(&ending, &run.handle(), run.settings())
}

fn search_in(
    directory: &Path,
    request: &Request,
    settings: Option<Settings>,
    invocation: Invocation,
    link: &Link,
) -> Outcome<Answer> {
    // Opening a run may take long, so the caller need not wait for it. It writes nothing but the lock.
    link.halt.check().map_err(|_| stopped())?;
    let runner = Runner::open(directory, request, settings, invocation.machine)?;
    link.commit()?;
    let handle = runner.run().handle();
    let mut settings = runner.run().settings().clone();
    settings.names = runner.names().cloned();
    let ending = runner.drive(&invocation.stopped_by(link.halt.clone()), relay(link))?;
    let mut answer = result(&ending, &handle, &settings)?;
    answer.add("directory", directory.to_string_lossy())?;
    Ok(answer)
}

fn relay(link: &Link) -> Display {
    let link = link.clone();
    Display::Relay(Box::new(move |progress| link.report(progress)))
}

fn result(ending: &Ending, run: &Handle, settings: &Settings) -> Outcome<Answer> {
    let best = run
        .best()
        .ok_or_else(|| anyhow!("the search was stopped before it had scored a graph"))?;
    let mut answer = Answer::of(ending)?;
    answer.add_graph(&best.graph, settings.names.as_ref())?;
    let constraints = settings.constraints.as_ref();
    answer.add("positions", constraints.and_then(Constraints::positions))?;
    answer.add("is_grid", constraints.and_then(Constraints::grid).is_some())?;
    if let Some(start) = &settings.start {
        answer.add_edges("removed_edges", edges_only_in(start, &best.graph));
        answer.add_edges("added_edges", edges_only_in(&best.graph, start));
    }
    Ok(answer)
}

/// The graph that is held, or else the one in `file`.
fn graph(held: &mut Held, file: &Path, flags: &ReadFlags) -> Outcome<Parsed> {
    match held.graph.take() {
        Some(graph) => graph.parse("graph"),
        None => graph_file::read(file, flags),
    }
}

fn score(args: &score::Args, mut held: Held, link: &Link) -> Outcome<Answer> {
    let parsed = graph(&mut held, &args.file, &args.reading)?;
    let subject = args.subject(NamedGraph::new(parsed.graph, parsed.names), held.inputs()?)?;
    let watch = |_, _| match link.halt.check() {
        Ok(()) => ControlFlow::Continue(()),
        Err(_) => ControlFlow::Break(()),
    };
    // Never rayon's global pool, whose threads a forked child would wait for in vain.
    args.pool().build()?.install(|| {
        let score = subject.score(&link.halt).map_err(|_| stopped())?;
        let measure = || Network::measure(subject.graph(), Effort::Full, watch).ok_or_else(stopped);
        let network = args.full.then(measure).transpose()?;
        Answer::of(subject.figures(&score, network.as_ref()))
    })
}

fn write(mut args: convert::Args, mut held: Held, link: &Link) -> Outcome<Answer> {
    let keeps_names = args.keep_names;
    args.keep_names &= args.holds_names();
    convert::convert(&args, || {
        let mut parsed = graph(&mut held, &args.input, &args.read)?;
        // Numbers that were asked for need no warning.
        parsed.names = parsed.names.filter(|_| keeps_names);
        link.commit().map(|()| parsed)
    })?;
    Ok(Answer::default())
}
