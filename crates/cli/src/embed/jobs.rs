//! One job for each function of the package. Each takes the arguments of the command that it mirrors.

use std::collections::HashMap;
use std::ffi::OsString;
use std::io;
use std::path::Path;

use anyhow::anyhow;
use clap::{Arg, Command, CommandFactory};
use fewhops_core::Constraints;
use fewhops_core::problem::design::feasibility;
use fewhops_engine::{Handle, Run, Settings};
use serde_json::json;

use super::task::{Link, stopped};
use super::{Answer, Held, Task, directories};
use crate::changes::edges_only_in;
use crate::commands::{Cli, compare, convert, largest, resume, run, score};
use crate::config::Request;
use crate::directory::history;
use crate::directory::records::Ending;
use crate::failure::{Failure, Outcome};
use crate::graph_file;
use crate::keywords::{self, Keywords, arguments};
use crate::runner::{self, Display, Invocation, Runner};
use crate::sweep::publish;

/// Starts the `job`, such as `search` or `score`. `keywords` is a JSON object, which the `paths` join.
pub fn start(
    job: String,
    keywords: &str,
    paths: HashMap<String, OsString>,
    held: Held,
) -> io::Result<Task> {
    let mut given: Keywords = serde_json::from_str(keywords)?;
    for (keyword, path) in paths {
        given.insert(keyword, json!(path));
    }
    Task::spawn(move |link| match job.as_str() {
        "search" => arguments(&given)
            .and_then(|args: run::Args| search(&args.request()?, &args.shared, held, link)),
        "largest" => arguments(&given)
            .and_then(|args: largest::Args| search(&args.request()?, &args.shared, held, link)),
        "bounds" => bounds(&arguments(&given)?, held),
        "resume" => resume(&arguments(&given)?, link),
        "score" => score(&arguments(&given)?, held, link),
        "compare" => compare(&arguments(&given)?, &given, held, link),
        "read" => read(&arguments(&given)?),
        "write" => write(arguments(&given)?, held, link),
        "sweep" => directories::sweep(&arguments(&given)?, link),
        "status" => directories::status(&arguments(&given)?),
        "history" => directories::history(&arguments(&given)?),
        "report" => directories::report(&arguments(&given)?, link),
        _ => Err(anyhow!("there is no job `{job}`").into()),
    })
}

/// The help of each flag, by the names of its command and itself.
pub fn help() -> HashMap<String, HashMap<String, String>> {
    let flag = |flag: &Arg| Some((flag.get_long()?.to_owned(), flag.get_help()?.to_string()));
    let flags = |command: &Command| command.get_arguments().filter_map(flag).collect();
    let named = |command: &Command| (command.get_name().to_owned(), flags(command));
    Cli::command().get_subcommands().map(named).collect()
}

fn bounds(args: &run::Args, held: Held) -> Outcome<Answer> {
    let request = args.request()?;
    let settings = request.settings(held.inputs(&request)?)?;
    if let Some(constraints) = &settings.constraints {
        feasibility::check(constraints, settings.names.as_ref())
            .map_err(|error| request.blame(error.into()))?;
    }
    let bounds = settings.bounds();
    let fields = json!({"diameter": bounds.diameter, "aspl": bounds.aspl, "distance_sum": bounds.distance_sum});
    Ok(Answer::of(fields))
}

fn search(
    request: &Request,
    shared: &run::SharedFlags,
    held: Held,
    link: &Link,
) -> Outcome<Answer> {
    let invocation = Invocation::new(&shared.invocation);
    let settings = request.settings(held.inputs(request)?)?;
    if let Some(directory) = request.directory() {
        return search_in(&directory, request, Some(settings), invocation, link);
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
    let mut answer = result(&ending, &run.handle(), run.settings())?;
    answer.fields["history"] = json!(link.history(&run.progress()));
    Ok(answer)
}

fn resume(args: &resume::Args, link: &Link) -> Outcome<Answer> {
    let invocation = Invocation::new(&args.shared.invocation);
    search_in(&args.directory, &args.request()?, None, invocation, link)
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
    publish::after_run(directory);
    let mut answer = result(&ending, &handle, &settings)?;
    answer.fields["history"] = json!(history::read(directory)?);
    answer.fields["directory"] = json!(directory.to_string_lossy());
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
    let mut answer = Answer::of(ending);
    answer.add_graph(&best.graph, settings.names.as_ref());
    answer.fields["server_counts"] = json!(best.hardware.servers);
    let pairs = best.hardware.cables.iter().flat_map(|all| all.windows(2));
    let parallel = pairs.filter(|pair| pair[0].ends == pair[1].ends);
    answer.fields["parallel_cables"] = parallel.map(|pair| json!(pair[0].ends)).collect();
    let constraints = settings.constraints.as_ref();
    answer.fields["positions"] = json!(constraints.and_then(Constraints::positions));
    answer.fields["is_grid"] = json!(constraints.and_then(Constraints::grid).is_some());
    if let Some(start) = &settings.start {
        answer.add_edges("removed_edges", edges_only_in(start, &best.graph));
        answer.add_edges("added_edges", edges_only_in(&best.graph, start));
    }
    Ok(answer)
}

fn score(args: &score::Args, mut held: Held, link: &Link) -> Outcome<Answer> {
    let request = args.request()?;
    let parsed = held.graph_or(&args.file, &args.reading)?;
    let subject = score::Subject::new(parsed.into(), &request, held.inputs(&request)?)?;
    args.threads.pool().build()?.install(|| {
        let score = subject.score(&link.halt).map_err(|_| stopped())?;
        let figures = args.figures(&subject, &score, &mut |_, _| link.halt.flow());
        Ok(Answer::of(figures.continue_value().ok_or_else(stopped)?))
    })
}

/// The `paths` and the graphs that are held go by their places in the table, from 0.
fn compare(args: &compare::Args, given: &Keywords, mut held: Held, link: &Link) -> Outcome<Answer> {
    let mut entries = Vec::new();
    for place in 0.. {
        let keyword = format!("graph {place}");
        entries.push(match (held.parse(&keyword), given.get(&keyword)) {
            (Some(parsed), _) => compare::Entry::Graph(keyword, Box::new(parsed?.into())),
            (None, Some(path)) => compare::Entry::Path(keywords::path(path)?),
            (None, None) => break,
        });
    }
    let inputs = held.inputs(&args.request()?)?;
    let rows = || args.rows(entries, &inputs, &link.halt, &mut |_, _| link.halt.flow());
    let rows = args.threads.pool().build()?.install(rows)?;
    Ok(Answer::of(json!({"rows": rows.ok_or_else(stopped)?})))
}

fn read(args: &convert::Args) -> Outcome<Answer> {
    let parsed = graph_file::read(&args.input, &args.read)?;
    let mut answer = Answer::default();
    answer.add_graph(&parsed.graph, parsed.names.as_ref());
    Ok(answer)
}

fn write(mut args: convert::Args, mut held: Held, link: &Link) -> Outcome<Answer> {
    let keeps_names = args.keep_names;
    args.keep_names &= args.holds_names();
    convert::convert(&args, || {
        let mut parsed = held.graph_or(&args.input, &args.read)?;
        // Numbers that were asked for need no warning.
        parsed.names = parsed.names.filter(|_| keeps_names);
        link.commit().map(|()| parsed)
    })?;
    Ok(Answer::default())
}
