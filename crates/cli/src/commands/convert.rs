//! `fewhops convert`: rewrites a graph in another format.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, bail, ensure};
use fewhops_core::format::{self, Format, MAX_BYTES, Parsed};
use fewhops_core::{Graph, Hardware, Names};
use serde::Deserialize;

use crate::directory::files::export;
use crate::failure::{Failure, Outcome};
use crate::{graph_file, keywords};

#[derive(Default, clap::Args, Deserialize)]
#[serde(default)]
#[command(after_help = "Examples:
  fewhops convert best.edges network.graphml
  fewhops convert topology.gph.xz topology.edges
  fewhops convert cables.csv cables.dot --keep-names
  fewhops convert best.host-switch fabric.net --format ibsim
  fewhops convert best.edges - --format anynet")]
pub struct Args {
    /// A graph in any format that `score` reads; `-` is standard input
    #[arg(value_name = "IN")]
    #[serde(deserialize_with = "keywords::path", rename = "graph")]
    pub input: PathBuf,
    /// The file to write; `-` is standard output
    #[arg(value_name = "OUT")]
    #[serde(deserialize_with = "keywords::path", rename = "path")]
    output: PathBuf,
    /// The format to write [default: from the extension of OUT]
    #[arg(long)]
    format: Option<FormatName>,
    /// Write the nodes' names in place of numbers from 0
    #[arg(long)]
    pub keep_names: bool,
    /// Replace OUT if it exists
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    #[serde(flatten)]
    pub read: graph_file::ReadFlags,
}

#[derive(Clone, Copy, clap::ValueEnum, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum FormatName {
    /// `u v` lines, as in Graph Golf (.edges, .edgelist, .txt)
    Edges,
    /// `p edge` and `e` lines (.dimacs, .gph, .col)
    Dimacs,
    /// nauty's format (.g6, .graph6)
    Graph6,
    /// For Gephi, yEd, NetworkX and igraph (.graphml)
    Graphml,
    /// For the BookSim simulator, with the servers (.anynet)
    Anynet,
    /// A table with the columns `source` and `target` (.csv)
    Csv,
    /// For Graphviz (.dot, .gv)
    Dot,
    /// For the InfiniBand simulator ibsim, with the servers (.ibsim)
    Ibsim,
    /// Graph Golf's form with servers and switches (.host-switch)
    HostSwitch,
}

pub fn run(args: Args) -> Outcome {
    convert(&args, || graph_file::read(&args.input, &args.read))
}

/// Writes what `read` gives, which is not called if OUT is refused.
pub fn convert(args: &Args, read: impl FnOnce() -> Outcome<Parsed>) -> Outcome {
    let format = args.format().map_err(Failure::Input)?;
    let destination = args.destination().map_err(Failure::Input)?;
    let parsed = read()?;
    let (graph, hardware) = (&parsed.graph, &parsed.hardware);
    let has_real_names = parsed
        .names
        .as_ref()
        .is_some_and(|names| !names.are_numbers());
    let names = parsed.names.as_ref().filter(|_| args.keep_names);
    check_fit(graph, names, hardware, format).map_err(Failure::Input)?;
    let named = names.map(|names| with_names(&parsed, names, format));
    let named = named.transpose().map_err(Failure::Input)?;
    if has_real_names && !args.keep_names {
        let remedy = match args.holds_names() {
            true => "give --keep-names to keep their names",
            false => "this format holds no names",
        };
        tracing::warn!("the nodes are written as numbers from 0; {remedy}");
    }
    warn_of_losses(graph, hardware, format);
    let write = |output: &mut dyn Write| match &named {
        Some(bytes) => output.write_all(bytes).and_then(|()| output.flush()),
        None => format::write_fabric(graph, None, hardware, format, output),
    };
    match destination {
        Some(path) => export(&path, args.force, |file| write(file))?,
        None => match write(&mut io::stdout().lock()) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => {}
            written => written.context("cannot write to standard output")?,
        },
    }
    Ok(ExitCode::SUCCESS)
}

impl Args {
    pub fn holds_names(&self) -> bool {
        self.format().map_or(true, Format::holds_names)
    }

    fn format(&self) -> anyhow::Result<Format> {
        let extension = self
            .output
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase();
        Ok(match (self.format, extension.as_str()) {
            (_, "gz" | "xz") => {
                bail!("the output is never compressed; write to `-` and pipe it into gzip or xz")
            }
            (Some(FormatName::Edges), _) | (None, "" | "edges" | "edgelist" | "txt") => {
                Format::EdgeList
            }
            (Some(FormatName::Dimacs), _) | (None, "dimacs" | "gph" | "col") => Format::Dimacs,
            (Some(FormatName::Graph6), _) | (None, "g6" | "graph6") => Format::Graph6,
            (Some(FormatName::Graphml), _) | (None, "graphml") => Format::GraphMl,
            (Some(FormatName::Anynet), _) | (None, "anynet") => Format::Anynet,
            (Some(FormatName::Csv), _) | (None, "csv") => Format::Csv,
            (Some(FormatName::Dot), _) | (None, "dot" | "gv") => Format::Dot,
            (Some(FormatName::Ibsim), _) | (None, "ibsim") => Format::Ibsim,
            (Some(FormatName::HostSwitch), _) | (None, "host-switch") => Format::HostSwitch,
            (None, _) => {
                bail!(
                    "`.{extension}` names no format; give --format edges, dimacs, graph6, graphml, anynet, csv, dot, ibsim or host-switch"
                )
            }
        })
    }

    /// The file to write, past any symbolic link; `None` for standard output.
    fn destination(&self) -> anyhow::Result<Option<PathBuf>> {
        let name = self.output.display();
        if self.output == Path::new("-") {
            Ok(None)
        } else if self.output.symlink_metadata().is_ok() {
            let taken =
                |cause: &str| io::Error::new(ErrorKind::AlreadyExists, format!("{name} {cause}"));
            ensure!(
                self.output.is_file(),
                taken("is not a regular file; name a file, or `-` for standard output")
            );
            ensure!(self.force, taken("exists; give --force to replace it"));
            Ok(Some(fs::canonicalize(&self.output)?))
        } else {
            let path = std::path::absolute(&self.output)?;
            let cause = format!("the directory of {name} does not exist; create it");
            ensure!(
                path.parent().is_some_and(Path::is_dir),
                io::Error::new(ErrorKind::NotFound, cause)
            );
            Ok(Some(path))
        }
    }
}

/// Refuses to write a file that would not read back as `graph`.
fn check_fit(
    graph: &Graph,
    names: Option<&Names>,
    hardware: &Hardware,
    format: Format,
) -> anyhow::Result<()> {
    let order = graph.order() as u64;
    let lone_node = (0..order as u32).find(|&node| graph.neighbours(node).is_empty());
    match (format, lone_node) {
        (Format::EdgeList | Format::Csv, Some(node)) => {
            let node = names.map_or(node.to_string(), |names| format!("{:?}", names.get(node)));
            bail!("node {node} has no edges, so an edge list would lose it; use `--format graphml`")
        }
        (Format::Graph6, _) if order * order / 12 > MAX_BYTES => {
            bail!(
                "graph6 of {order} nodes would pass the limit of {MAX_BYTES} bytes; use `--format edges`"
            )
        }
        (Format::Ibsim, _) => Ok(format::write_fabric(
            graph,
            names,
            hardware,
            format,
            io::sink(),
        )?),
        _ => Ok(()),
    }
}

fn warn_of_losses(graph: &Graph, hardware: &Hardware, format: Format) {
    if matches!(format, Format::Ibsim | Format::HostSwitch) {
        return;
    }
    let remedy = "ibsim's and the host-switch format keep them";
    if (hardware.cables.as_ref()).is_some_and(|cables| cables.len() > graph.edge_count()) {
        tracing::warn!("parallel cables are written as one edge; {remedy}");
    }
    if hardware.servers.is_some() && format != Format::Anynet {
        tracing::warn!("the servers are left out; {remedy}");
    }
}

/// The file with names, once it is known to read back with the same names and edges.
fn with_names(parsed: &Parsed, names: &Names, format: Format) -> anyhow::Result<Vec<u8>> {
    let remedy = match format {
        Format::GraphMl => "use `--format dot`, or write numbers in place of names",
        Format::Csv | Format::Dot => "use `--format graphml`",
        _ => "use --format csv, graphml or dot",
    };
    let (graph, mut bytes) = (&parsed.graph, Vec::new());
    if let Err(error) =
        format::write_fabric(graph, Some(names), &parsed.hardware, format, &mut bytes)
    {
        bail!("{error}; {remedy}");
    }
    // Both files number their nodes in the order of the names.
    let is_same = |copy: Parsed| copy.graph == *graph && copy.names.as_ref() == Some(names);
    if !format::read(&bytes[..]).is_ok_and(is_same) {
        let is_plain = |character: char| character.is_alphanumeric() || "-_.".contains(character);
        let odd = names.iter().find(|name| !name.chars().all(is_plain));
        let example = odd.unwrap_or(names.get(0));
        bail!(
            "in this format, names such as {example:?} would not read back as they are; {remedy}"
        );
    }
    Ok(bytes)
}
