//! Writes a graph in the format that is asked for.

use std::io::{self, BufWriter, ErrorKind, Write};

use super::{anynet, csv_file, dimacs, dot, edge_list, graph6, graphml, host_switch, infiniband};
use crate::{Graph, Hardware, Names};

/// A format that [`write()`] can produce.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Sorted `u v` lines with u < v, from 0, as in Graph Golf. It leaves out nodes that have no edges.
    EdgeList,
    /// `p edge N M`, then `e u v` lines, from 1.
    Dimacs,
    /// nauty's graph6, which takes order² / 12 bytes.
    Graph6,
    /// GraphML.
    GraphMl,
    /// BookSim's anynet, with a terminal for each server.
    Anynet,
    /// A table with the header `source,target`. It leaves out nodes that have no edges.
    Csv,
    /// Graphviz's DOT.
    Dot,
    /// The net file of the InfiniBand simulator ibsim, with an adapter for each server.
    Ibsim,
    /// Graph Golf's host-switch form: `servers switches radix`, then edges, with the servers numbered first.
    HostSwitch,
}

impl Format {
    /// Whether it can call the nodes by their names.
    pub fn holds_names(self) -> bool {
        !matches!(
            self,
            Self::Dimacs | Self::Graph6 | Self::Anynet | Self::HostSwitch
        )
    }
}

/// Writes `graph` through a buffer of its own, and flushes it. Where a format has servers, each node gets one.
pub fn write(graph: &Graph, format: Format, output: impl Write) -> io::Result<()> {
    write_fabric(graph, None, &Hardware::default(), format, output)
}

/// Like [`write()`], but with `names` in place of numbers.
///
/// It fails with [`ErrorKind::InvalidInput`] if the format holds no names, or if there is not one for each node.
/// An edge list has no quotes, so names with blanks need another format.
pub fn write_named(
    graph: &Graph,
    names: &Names,
    format: Format,
    output: impl Write,
) -> io::Result<()> {
    write_fabric(graph, Some(names), &Hardware::default(), format, output)
}

/// Like [`write_named`], with as much of the `hardware` as the format holds: the servers in anynet, and the
/// parallel cables too in ibsim's and the host-switch form.
pub fn write_fabric(
    graph: &Graph,
    names: Option<&Names>,
    hardware: &Hardware,
    format: Format,
    output: impl Write,
) -> io::Result<()> {
    let refuse = |cause: &str| Err(io::Error::new(ErrorKind::InvalidInput, cause));
    if names.is_some_and(|names| names.len() != graph.order()) {
        return refuse("there is not one name for each node");
    } else if names.is_some() && !format.holds_names() {
        return refuse("this format holds no names");
    } else if !hardware.fits(graph) {
        return refuse("the cables or servers are not those of this graph");
    }
    let names = match names {
        Some(names) => names,
        None => &Names::distinct(graph.nodes()),
    };
    let mut output = BufWriter::with_capacity(1 << 16, output);
    match format {
        Format::EdgeList => edge_list::write(graph, names, &mut output),
        Format::Dimacs => dimacs::write(graph, &mut output),
        Format::Graph6 => graph6::write(graph, &mut output),
        Format::GraphMl => graphml::write(graph, names, &mut output),
        Format::Anynet => anynet::write(graph, hardware, &mut output),
        Format::Csv => csv_file::write(graph, names, &mut output),
        Format::Dot => dot::write(graph, names, &mut output),
        Format::Ibsim => infiniband::write(graph, names, hardware, &mut output),
        Format::HostSwitch => host_switch::write(graph, hardware, &mut output),
    }?;
    output.flush()
}
