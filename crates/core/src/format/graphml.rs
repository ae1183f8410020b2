//! GraphML, for Gephi, yEd, NetworkX and igraph.

use std::io::{self, Write};

use crate::Graph;

pub fn write(graph: &Graph, output: &mut impl Write) -> io::Result<()> {
    writeln!(output, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        output,
        r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#
    )?;
    writeln!(output, r#"  <graph id="G" edgedefault="undirected">"#)?;
    for node in graph.nodes() {
        writeln!(output, r#"    <node id="{node}"/>"#)?;
    }
    for (from, to) in graph.edges() {
        writeln!(output, r#"    <edge source="{from}" target="{to}"/>"#)?;
    }
    writeln!(output, "  </graph>\n</graphml>")
}
